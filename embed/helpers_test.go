package embed_test

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/spectrum"
)

const km = embed.Kilometer

var modes = []embed.Mode{embed.Opaque, embed.Transparent}

func TestMain(m *testing.M) {
	// A fixed seed, unless the command line gives another.
	if err := flag.Set("rapid.seed", "1"); err != nil {
		log.Fatal(err)
	}
	os.Exit(m.Run())
}

// plant makes a spec from fibers written as "A-B 100", each node with 10 compute.
// A third part of a name, as in "A-B-2", tells parallel fibers apart.
func plant(slots int, fibers ...string) embed.SubstrateSpec {
	spec := embed.SubstrateSpec{Grid: spectrum.NewGrid(slots)}
	for _, text := range fibers {
		var f embed.Fiber
		var length float64
		if _, err := fmt.Sscan(text, &f.Name, &length); err != nil {
			panic(err)
		}
		ends := strings.Split(f.Name, "-")[:2]
		f.From, f.To, f.Length = ends[0], ends[1], embed.Length(length*1000+0.5)
		spec.Fibers = append(spec.Fibers, f)
		for _, end := range ends {
			if !slices.ContainsFunc(spec.Nodes, func(n embed.Node) bool { return n.Name == end }) {
				spec.Nodes = append(spec.Nodes, embed.Node{Name: end, Compute: 10})
			}
		}
	}
	return spec
}

func edited(spec embed.SubstrateSpec, edit func(*embed.SubstrateSpec)) embed.SubstrateSpec {
	edit(&spec)
	return spec
}

// blocks makes blocks from pairs of first slot and width.
func blocks(pairs ...int) []spectrum.Block {
	var all []spectrum.Block
	for pair := range slices.Chunk(pairs, 2) {
		all = append(all, spectrum.Block{First: pair[0], Slots: pair[1]})
	}
	return all
}

// network makes a request from nodes written as "a", or "a@A,B" with candidates,
// each with 1 compute.
func network(mode embed.Mode, nodes string, links ...embed.VirtualLink) *embed.Request {
	req := &embed.Request{Mode: mode, Links: links}
	for text := range strings.FieldsSeq(nodes) {
		name, candidates, pinned := strings.Cut(text, "@")
		n := embed.VirtualNode{Name: name, Compute: 1}
		if pinned {
			n.Candidates = strings.Split(candidates, ",")
		}
		req.Nodes = append(req.Nodes, n)
	}
	return req
}

func gbps(name string, rate float64) embed.VirtualLink {
	ends := strings.Split(name, "-")
	return embed.VirtualLink{Name: name, From: ends[0], To: ends[1], Bandwidth: embed.Bandwidth(rate * 1000)}
}

func slots(name string, n int) embed.VirtualLink {
	l := gbps(name, 0)
	l.Slots = n
	return l
}

type fataler interface {
	Helper()
	Fatal(args ...any)
}

func newState(t fataler, spec embed.SubstrateSpec) *embed.State {
	t.Helper()
	sub, err := embed.NewSubstrate(spec)
	if err != nil {
		t.Fatal(err)
	}
	return embed.NewState(sub)
}

// describe writes the links of an embedding as "a-b: A-B B-C, 16QAM, slots 0-1".
func describe(e *embed.Embedding) []string {
	var lines []string
	for _, l := range e.Links {
		lines = append(lines, fmt.Sprintf("%s: %s, %s, %v", l.Name, strings.Join(l.Fibers, " "), l.Modulation, l.Block))
	}
	return lines
}

func reasonOf(err error) embed.Reason {
	if b, ok := errors.AsType[*embed.BlockedError](err); ok {
		return b.Reason
	}
	return ""
}

// snapshot is everything that a state shows.
type snapshot struct {
	Compute map[string][2]int64 // and regenerators
	Free    map[string]spectrum.Mask
	Ports   map[string][]string
}

func snapshotOf(state *embed.State) snapshot {
	spec := state.Substrate().Spec()
	s := snapshot{map[string][2]int64{}, map[string]spectrum.Mask{}, map[string][]string{}}
	for _, n := range spec.Nodes {
		s.Compute[n.Name] = [2]int64{state.FreeCompute(n.Name), state.FreeRegenerators(n.Name)}
		s.Ports[n.Name] = state.FreePorts(n.Name)
	}
	for _, f := range spec.Fibers {
		s.Free[f.Name] = state.FreeSlots(f.Name)
	}
	return s
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got error: %v\nwant one with: %s", err, part)
	}
}

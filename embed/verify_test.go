package embed_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vone-operator/vone/embed"
)

// A sample is a right embedding for a test to spoil.
type sample struct {
	spec embed.SubstrateSpec
	req  *embed.Request
	*embed.Embedding
}

func newSample() *sample {
	return &sample{
		spec: plant(16, "A-B 100", "B-C 100", "C-D 100"),
		req:  network(embed.Opaque, "a c d", gbps("a-c", 100), slots("c-d", 2)),
		Embedding: &embed.Embedding{
			Nodes: []embed.Placement{{"a", "A", 1}, {"c", "C", 1}, {"d", "D", 1}},
			Links: []embed.Lightpath{
				{Name: "a-c", Path: []string{"A", "B", "C"}, Fibers: []string{"A-B", "B-C"}, Length: 200 * km, Modulation: "16QAM", Block: blocks(4, 2)[0]},
				{Name: "c-d", Path: []string{"C", "D"}, Fibers: []string{"C-D"}, Length: 100 * km, Modulation: "", Block: blocks(4, 2)[0]},
			},
		},
	}
}

func TestVerifyAcceptsARightEmbedding(t *testing.T) {
	for _, mode := range modes {
		s := newSample()
		s.req.Mode = mode
		if err := embed.Verify(newState(t, s.spec), s.req, s.Embedding); err != nil {
			t.Errorf("%v: %v", mode, err)
		}
	}
}

func TestVerifyAndRecheckNameEachViolation(t *testing.T) {
	for want, spoil := range map[string]func(*sample){
		`nodes "c" and "d" share the host "C"`:        func(s *sample) { s.Nodes[2].Host = "C" },
		`host "Z" is not in the substrate`:            func(s *sample) { s.Nodes[0].Host = "Z" },
		`host "A" is down`:                            func(s *sample) { s.spec.Nodes[0].Availability = embed.Down },
		`takes 1 compute, but host "A" has 0 free`:    func(s *sample) { s.spec.Nodes[0].Compute = 0 },
		`node "a": has 1 compute, but needs 2`:        func(s *sample) { s.req.Nodes[0].Compute = 2 },
		`host "A" is not one of its candidates`:       func(s *sample) { s.req.Nodes[0].Candidates = []string{"B"} },
		`host "A" does not match its selector`:        func(s *sample) { s.req.Nodes[0].Selector = func(map[string]string) bool { return false } },
		`node "d" has no host`:                        func(s *sample) { s.Nodes = s.Nodes[:2] },
		`node "x" is not in the request`:              func(s *sample) { s.Nodes = append(s.Nodes, embed.Placement{Name: "x", Host: "B"}) },
		`link "c-d" has no lightpath`:                 func(s *sample) { s.Links = s.Links[:1] },
		`link "c-d" is not in the request`:            func(s *sample) { s.req.Links = s.req.Links[:1] },
		`3 nodes and 0 fibers do not make a path`:     func(s *sample) { s.Links[0].Fibers = nil },
		`fiber "Z" is not in the substrate`:           func(s *sample) { s.Links[0].Fibers[1] = "Z" },
		`fiber "C-D" does not join "B" and "C"`:       func(s *sample) { s.Links[0].Fibers[1] = "C-D" },
		`passes "A" twice`:                            func(s *sample) { s.Links[0].Path[2] = "A" },
		`fiber "B-C" is down`:                         func(s *sample) { s.spec.Fibers[1].Availability = embed.Down },
		`passes "B", which is down`:                   func(s *sample) { s.spec.Nodes[1].Availability = embed.Down },
		`runs from "D" to "C"`:                        func(s *sample) { s.Links[1].Path = []string{"D", "C"} },
		`slots 15-16, is not within the grid's`:       func(s *sample) { s.Links[0].Block.First = 15 },
		`slots -1-0, is not within the grid's`:        func(s *sample) { s.Links[0].Block.First = -1 },
		`reserved on fiber "B-C"`:                     func(s *sample) { s.spec.Fibers[1].Reserved = blocks(5, 1) },
		`link "a-c": its block, slot 4, is too`:       func(s *sample) { s.Links[0].Block.Slots = 1 },
		`link "c-d": its block, slots 4-5, is too`:    func(s *sample) { s.spec.Grid.GuardSlots = 1 },
		`is not a multiple of 12.5 GHz wide`:          func(s *sample) { s.spec.Grid.SlotWidth, s.Links[0].Block.Slots = 6250, 5 },
		`is 375.001 km long, but 16QAM reaches 375`:   func(s *sample) { s.spec.Fibers[0].Length = 275_001 },
		`modulation "X" is not in the substrate`:      func(s *sample) { s.Links[0].Modulation = "X" },
		`link "a-c": must have a modulation`:          func(s *sample) { s.Links[0].Modulation = "" },
		`takes 980µs, but its limit is 979µs`:         func(s *sample) { s.req.Links[0].MaxLatency = 979 * time.Microsecond },
		`must match link "a-c" at slots 4-5`:          func(s *sample) { s.req.Mode, s.Links[1].Block.First = embed.Transparent, 5 },
		`must match link "a-c" with 16QAM`:            func(s *sample) { s.req.Mode, s.Links[1].Modulation = embed.Transparent, "QPSK" },
		`links "a-c" and "c-d" share slot 5 of fiber`: func(s *sample) { s.Links[1].Fibers[0], s.Links[1].Block.First = "B-C", 5 },
	} {
		s := newSample()
		spoil(s)
		state := newState(t, s.spec)
		wantError(t, embed.Verify(state, s.req, s.Embedding), want)
		wantError(t, embed.Recheck(state, s.req, s.Embedding), want)
	}
}

func TestRecheckToleratesWhatOnlyANewEmbeddingMustAvoid(t *testing.T) {
	for want, spoil := range map[string]func(*sample){
		`host "A" is cordoned`:                    func(s *sample) { s.spec.Nodes[0].Availability = embed.Cordoned },
		`passes "B", which is cordoned`:           func(s *sample) { s.spec.Nodes[1].Availability = embed.Cordoned },
		`fiber "A-B" is cordoned`:                 func(s *sample) { s.spec.Fibers[0].Availability = embed.Cordoned },
		`claims to be 200 km long, but is 150 km`: func(s *sample) { s.spec.Fibers[0].Length = 50 * km },
		`slots 4-6, is wider than it needs`:       func(s *sample) { s.Links[0].Block.Slots = 3 },
		`the more efficient 16QAM covers 200 km`:  func(s *sample) { s.Links[0].Modulation, s.Links[0].Block.Slots = "8QAM", 3 },
		`slots 4-7, is wider than it needs`: func(s *sample) {
			s.req.Mode, s.Links[0].Block.Slots, s.Links[1].Block.Slots = embed.Transparent, 4, 4
		},
	} {
		s := newSample()
		spoil(s)
		state := newState(t, s.spec)
		wantError(t, embed.Verify(state, s.req, s.Embedding), want)
		if err := embed.Recheck(state, s.req, s.Embedding); err != nil {
			t.Errorf("Recheck: %v", err)
		}
	}
}

// The lint rule sees only imports, and the plant can be reached without one.
func TestVerifyAsksThePlantOnlyWhatIsFree(t *testing.T) {
	files, _ := filepath.Glob("verify*.go")
	files = slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") })
	var uses []string
	for _, name := range files {
		source, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		uses = append(uses, regexp.MustCompile(`\.(plant|left)\.\w+`).FindAllString(string(source), -1)...)
	}
	slices.Sort(uses)
	if want := []string{".left.Compute", ".left.Free", ".left.Ports", ".left.Regenerators", ".plant.Unreserved"}; !slices.Equal(slices.Compact(uses), want) {
		t.Errorf("Verify uses %v, want only %v", slices.Compact(uses), want)
	}
}

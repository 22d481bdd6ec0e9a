package embed_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/internal/testnet"
)

// smallMesh draws a substrate on which neither spectrum nor reach binds.
func smallMesh(rng *rand.Rand, nodes, risks int) embed.SubstrateSpec {
	var fibers []string
	for i := range nodes + 1 + rng.IntN(nodes) {
		from := i % nodes
		fibers = append(fibers, fmt.Sprintf("N%d-N%d-%d %d", from, (from+1+rng.IntN(nodes-1))%nodes, i, 1+rng.IntN(40)))
	}
	spec := plant(64, fibers...)
	for risk := range risks {
		for _, i := range rng.Perm(len(fibers))[:2] {
			spec.Fibers[i].Risks = append(spec.Fibers[i].Risks, fmt.Sprint("r", risk))
		}
	}
	return spec
}

// everyPath returns the simple paths that continue one.
func everyPath(spec embed.SubstrateSpec, so embed.Lightpath, to string) (paths []embed.Lightpath) {
	if so.End() == to {
		return []embed.Lightpath{so}
	}
	for _, f := range spec.Fibers {
		if next, ok := map[string]string{f.From: f.To, f.To: f.From}[so.End()]; ok && !slices.Contains(so.Path, next) {
			on := so
			on.Path, on.Fibers, on.Length = append(slices.Clip(so.Path), next), append(slices.Clip(so.Fibers), f.Name), so.Length+f.Length
			paths = append(paths, everyPath(spec, on, to)...)
		}
	}
	return paths
}

// leastDiverse tries every routing of a request whose nodes are pinned. It returns 0 if none is diverse.
func leastDiverse(sub *embed.Substrate, req *embed.Request) (least embed.Length) {
	e, hosts := &embed.Embedding{}, map[string]string{}
	for _, n := range req.Nodes {
		e.Nodes, hosts[n.Name] = append(e.Nodes, embed.Placement{Name: n.Name, Host: n.Candidates[0]}), n.Candidates[0]
	}
	var choices [][]embed.Lightpath
	for _, l := range req.Links {
		starts := []embed.Lightpath{{Name: l.Name}}
		if l.Protected {
			starts = []embed.Lightpath{{Name: l.Name, Link: l.Name, Role: embed.Working}, {Name: l.Name + ":backup", Link: l.Name, Role: embed.Backup}}
		}
		for _, start := range starts {
			start.Path = []string{hosts[l.From]}
			choices = append(choices, everyPath(sub.Spec(), start, hosts[l.To]))
		}
	}
	var try func(links []embed.Lightpath, length embed.Length)
	try = func(links []embed.Lightpath, length embed.Length) {
		switch {
		case least > 0 && length >= least:
		case len(links) < len(choices):
			for _, l := range choices[len(links)] {
				try(append(links, l), length+l.Length)
			}
		default:
			if e.Links = links; embed.CheckProtection(sub, req, e) == nil {
				least = length
			}
		}
	}
	try(nil, 0)
	return least
}

func TestJointFindsWhatExhaustiveSearchFinds(t *testing.T) {
	survivable := func(req *embed.Request) *embed.Request {
		req.Survivable = true
		return req
	}
	pair := network(embed.Opaque, "a@N0 b@N1", protected(slots("a-b", 1)))
	for name, c := range map[string]struct {
		req          *embed.Request
		nodes, risks int
	}{
		"a pair":             {pair, 8, 0},
		"a pair among risks": {pair, 8, 4},
		"two links":          {survivable(network(embed.Opaque, "a@N0 b@N1", slots("a-b", 1), slots("a-b-2", 1))), 8, 3},
		"a ring":             {survivable(network(embed.Opaque, "a@N0 b@N1 c@N2", slots("a-b", 1), slots("b-c", 1), slots("c-a", 1))), 6, 0},
		"a ring among risks": {survivable(network(embed.Opaque, "a@N0 b@N1 c@N2", slots("a-b", 1), slots("b-c", 1), slots("c-a", 1))), 6, 2},
	} {
		t.Run(name, func(t *testing.T) {
			rng, exist, found := rand.New(rand.NewPCG(1, 2)), 0, 0
			for i := range 200 {
				state, req := newState(t, smallMesh(rng, c.nodes, c.risks)), *c.req
				req.Diversity = embed.Diversity(i % 2)
				least := leastDiverse(state.Substrate(), &req)
				e, err := embed.Joint.Embed(t.Context(), state, &req)
				if least > 0 {
					exist++
				}
				isExact := c.req == pair && c.risks == 0
				if b, ok := errors.AsType[*embed.BlockedError](err); ok {
					if least > 0 && (isExact || b.Proven || b.Reason.Permanent()) {
						t.Fatalf("case %d has a routing, but: %v", i, err)
					}
					continue
				}
				if err := errors.Join(err, embed.Verify(state, &req, e)); err != nil || least == 0 {
					t.Fatalf("case %d: %v, least length %v", i, err, least)
				}
				if found++; isExact && e.Links[0].Length+e.Links[1].Length != least {
					t.Errorf("case %d: %v is longer than %v", i, describe(e), least)
				}
			}
			if t.Logf("found %d of %d", found, exist); exist < 30 || found*100 < exist*99 {
				t.Fail()
			}
		})
	}
}

// diversify gives a substrate risks, and has a request ask for protection and avoid things.
func diversify(rng *rand.Rand, spec embed.SubstrateSpec, req *embed.Request) {
	req.Survivable, req.Diversity = rng.IntN(3) == 0, embed.Diversity(rng.IntN(2))
	for i := range req.Links {
		req.Links[i].Protected = rng.IntN(2) == 0
		if rng.IntN(5) == 0 {
			req.Links[i].Avoid = &embed.Avoid{Nodes: []string{spec.Nodes[rng.IntN(len(spec.Nodes))].Name}, Risks: []string{"duct"}}
		}
	}
}

func TestDiverseNetworksVerifyAndAreRepaired(t *testing.T) {
	placed, regenerated, repaired := 0, 0, 0
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 3))
		g := testnet.Generator{Source: rng, Nodes: 9, Slots: 80, VirtualNodes: 4, Optical: seed%2 == 0, Ports: seed%5 == 4}
		spec := inDuct(g.Spec(), "f0", "f3")
		state := newState(t, spec)
		for range 10 {
			req := g.Request(spec, embed.Opaque)
			diversify(rng, spec, req)
			e, err := embed.Joint.Embed(t.Context(), state, req)
			if reasonOf(err) != "" || len(req.Links) == 0 {
				continue
			}
			if err := errors.Join(err, state.Commit(req, e)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if placed++; slices.ContainsFunc(e.Links, func(l embed.Lightpath) bool { return l.Role != "" && l.Segment > 1 }) {
				regenerated++
			}

			broken := newState(t, cut(spec, e.Links[0].Fibers[0]))
			mended, _, err := embed.Repair(t.Context(), embed.Joint, broken, req, embed.Previous{Embedding: e, Request: req})
			if err != nil && (reasonOf(err) == "" || embed.InService(broken, req, e)) {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if err == nil {
				if repaired++; embed.Recheck(broken, req, mended) != nil {
					t.Fatalf("seed %d: %v", seed, embed.Recheck(broken, req, mended))
				}
			}
		}
	}
	if t.Logf("%d placed, %d regenerated, %d repaired", placed, regenerated, repaired); min(placed, regenerated, repaired) == 0 {
		t.Fail()
	}
}

package embed_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/internal/testnet"
)

type rapidSource struct{ *rapid.T }

func (s rapidSource) IntN(n int) int { return rapid.IntRange(0, n-1).Draw(s.T, "n") }

func generator(t *rapid.T) testnet.Generator {
	return testnet.Generator{Source: rapidSource{t}, Nodes: 8, Slots: 80, VirtualNodes: 4}
}

// anyGenerator also draws optics, regenerators and ports, which the paper does not have.
func anyGenerator(t *rapid.T) testnet.Generator {
	g := generator(t)
	g.Optical, g.Ports = rapid.Bool().Draw(t, "optical"), rapid.Bool().Draw(t, "ports")
	return g
}

func drawJob(g testnet.Generator, spec embed.SubstrateSpec) (embed.Algorithm, *embed.Request) {
	mode := modes[g.IntN(len(modes))]
	algorithms := embed.Algorithms(mode)
	return algorithms[g.IntN(len(algorithms))], g.Request(spec, mode)
}

func TestResultsVerifyAndReleaseRestoresTheState(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := anyGenerator(t)
		spec := g.Spec()
		state := newState(t, spec)
		empty := snapshotOf(state)
		var held []*embed.Embedding
		owners := map[string]bool{}

		for range 25 {
			before := snapshotOf(state)
			algorithm, req := drawJob(g, spec)
			e, err := algorithm.Embed(t.Context(), state, req)
			if diff := cmp.Diff(before, snapshotOf(state)); diff != "" {
				t.Fatalf("%s changed the state:\n%s", algorithm, diff)
			}
			if err != nil {
				if reasonOf(err) == "" || reasonOf(err) == embed.InvalidSpec {
					t.Fatalf("%s: %v", algorithm, err)
				}
				continue
			}
			if err := state.Commit(req, e); err != nil {
				t.Fatalf("%s: %v", algorithm, err)
			}
			held = append(held, e)
			for site, port := range e.Ports() {
				if owners[site+" "+port] {
					t.Fatalf("%s gave out %s of %s twice", algorithm, port, site)
				}
				owners[site+" "+port] = true
			}
			for _, l := range e.Links {
				for _, fiber := range l.Fibers {
					for slot := l.Block.First; slot < l.Block.End(); slot++ {
						key := fmt.Sprint(fiber, " ", slot)
						if owners[key] {
							t.Fatalf("%s gave out %s twice", algorithm, key)
						}
						owners[key] = true
					}
				}
			}
		}

		for _, e := range testnet.Shuffled(g, held) {
			state.Release(e)
		}
		if diff := cmp.Diff(empty, snapshotOf(state)); diff != "" {
			t.Fatalf("releasing everything left:\n%s", diff)
		}
	})
}

func TestTheOrderOfListsChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := anyGenerator(t)
		spec := g.Spec()
		mixed := spec
		mixed.Nodes, mixed.Fibers = testnet.Shuffled(g, spec.Nodes), testnet.Shuffled(g, spec.Fibers)
		mixed.Modulations = testnet.Shuffled(g, spec.Modulations)
		state, mixedState := newState(t, spec), newState(t, mixed)

		for range 15 {
			algorithm, req := drawJob(g, spec)
			mixedReq := &embed.Request{Mode: req.Mode, Nodes: testnet.Shuffled(g, req.Nodes), Links: testnet.Shuffled(g, req.Links)}
			for i := range mixedReq.Nodes {
				mixedReq.Nodes[i].Candidates = testnet.Shuffled(g, mixedReq.Nodes[i].Candidates)
			}
			want, wantErr := algorithm.Embed(t.Context(), state, req)
			got, gotErr := algorithm.Embed(t.Context(), mixedState, mixedReq)
			if diff := cmp.Diff(want, got); diff != "" || fmt.Sprint(wantErr) != fmt.Sprint(gotErr) {
				t.Fatalf("%s: errors %v and %v:\n%s", algorithm, wantErr, gotErr, diff)
			}
			if want != nil {
				state.Hold(want)
				mixedState.Hold(got)
			}
		}
	})
}

func TestNoAlgorithmPlacesWhatAnotherCallsImpossible(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := anyGenerator(t)
		spec := g.Spec()
		state := newState(t, spec)
		for range 20 {
			_, req := drawJob(g, spec)
			var reasons []embed.Reason
			var errs []error
			for _, algorithm := range embed.Algorithms(req.Mode) {
				_, err := algorithm.Embed(t.Context(), state, req)
				// That is a limit of the algorithm, and said to be one.
				if err == nil || !strings.Contains(err.Error(), "Joint does") {
					reasons, errs = append(reasons, reasonOf(err)), append(errs, err)
				}
			}
			if slices.ContainsFunc(reasons, embed.Reason.Permanent) && len(slices.Compact(slices.Clone(reasons))) > 1 {
				t.Fatalf("the algorithms disagree: %q", errs)
			}
		}
	})
}

func TestFrugalPlacesWhatThePaperWouldAndVerifies(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := anyGenerator(t)
		spec := g.Spec()
		state := newState(t, spec)
		for range 10 {
			algorithm, req := drawJob(g, spec)
			_, rival := algorithm.Embed(t.Context(), state, req)
			e, err := embed.Frugal().Embed(t.Context(), state, req)
			if err == nil {
				err = state.Commit(req, e)
			} else if reasonOf(err) != "" && (rival != nil || algorithm == embed.Joint) {
				continue
			}
			if err != nil {
				t.Fatalf("%v, where %s says %v", err, algorithm, rival)
			}
		}
	})
}

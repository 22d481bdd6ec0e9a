//go:build cgo && !noilp && (linux || darwin) && (amd64 || arm64)

package ilp_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/ilp"
	"github.com/vone-operator/vone/embed/internal/testnet"
	"github.com/vone-operator/vone/embed/spectrum"
)

// patient keeps a slow machine from changing an answer.
var patient = ilp.Embedder{TimeLimit: 5 * time.Minute}

func newState(t *testing.T, spec embed.SubstrateSpec) *embed.State {
	t.Helper()
	sub, err := embed.NewSubstrate(spec)
	if err != nil {
		t.Fatal(err)
	}
	return embed.NewState(sub)
}

func TestTheObjectiveEqualsExhaustiveSearch(t *testing.T) {
	for _, mode := range []embed.Mode{embed.Opaque, embed.Transparent} {
		t.Run(mode.String(), func(t *testing.T) {
			t.Parallel()
			solved, refuted := 0, 0
			for seed := range uint64(110) {
				g := testnet.Generator{Source: rand.New(rand.NewPCG(seed, 3)), Nodes: 5, Slots: 10, VirtualNodes: 3}
				spec := g.Spec()
				state := newState(t, spec)
				for step := range 10 {
					req := g.Request(spec, mode)
					want, got := optimum(state, req), none
					e, err := patient.Embed(t.Context(), state, req)
					blocked, _ := errors.AsType[*embed.BlockedError](err)
					switch {
					case err == nil && e.Optimality == embed.Optimal:
						got = objective(state, mode, e)
						solved += min(len(req.Links), 1)
						state.Hold(e)
					case blocked != nil && strings.HasPrefix(blocked.Message, "ILP proved"):
						refuted++
					case blocked == nil || !blocked.Reason.Permanent():
						t.Fatalf("seed %d, step %d: %+v, %v", seed, step, e, err)
					}
					if got != want {
						t.Fatalf("seed %d, step %d: the objective is %d (%v), want %d", seed, step, got, err, want)
					}
				}
			}
			if solved < 120 || refuted < 30 {
				t.Errorf("%d solved and %d refuted: too few of one kind to mean much", solved, refuted)
			}
		})
	}
}

// ILP verifies its own answers, so this is about what it misses.
func TestWithOpticsItPlacesWhatAHeuristicDoes(t *testing.T) {
	isolated, solved := patient, 0
	isolated.Isolated = true
	for seed := range uint64(60) {
		g := testnet.Generator{Source: rand.New(rand.NewPCG(seed, 6)), Nodes: 5, Slots: 30, VirtualNodes: 3, Optical: true, Ports: seed%3 == 0}
		spec, mode := g.Spec(), embed.Mode(seed%2)
		state := newState(t, spec)
		for step := range 5 {
			req := g.Request(spec, mode)
			e, err := patient.Embed(t.Context(), state, req)
			_, isBlocked := errors.AsType[*embed.BlockedError](err)
			for _, rival := range embed.Algorithms(mode)[:3] {
				if _, rivalErr := rival.Embed(t.Context(), state, req); err != nil && (!isBlocked || rivalErr == nil) {
					t.Fatalf("seed %d, step %d: %v, where %s says %v", seed, step, err, rival, rivalErr)
				}
			}
			if err != nil || !slices.ContainsFunc(e.Links, func(l embed.Lightpath) bool { return l.Carriers > 0 }) {
				continue
			}
			if same, err := isolated.Embed(t.Context(), state, req); !cmp.Equal(e, same) {
				t.Fatalf("seed %d, step %d: in a child: %v\n%s", seed, step, err, cmp.Diff(e, same))
			}
			state.Hold(e)
			solved++
		}
	}
	if solved < 30 {
		t.Errorf("only %d were solved with a mode", solved)
	}
}

func TestTheOrderOfListsChangesNothing(t *testing.T) {
	for seed := range uint64(20) {
		g := testnet.Generator{Source: rand.New(rand.NewPCG(seed, 4)), Nodes: 6, Slots: 20, VirtualNodes: 3}
		spec, mode := g.Spec(), embed.Mode(seed%2)
		req := g.Request(spec, mode)
		want, _ := patient.Embed(t.Context(), newState(t, spec), req)

		spec.Nodes, spec.Fibers = testnet.Shuffled(g, spec.Nodes), testnet.Shuffled(g, spec.Fibers)
		req.Nodes, req.Links = testnet.Shuffled(g, req.Nodes), testnet.Shuffled(g, req.Links)
		got, _ := patient.Embed(t.Context(), newState(t, spec), req)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatalf("seed %d:\n%s", seed, diff)
		}
	}
}

func TestIsolationChangesNoAnswer(t *testing.T) {
	isolated := patient
	isolated.Isolated = true
	solved, refuted := 0, 0
	for seed := range uint64(30) {
		g := testnet.Generator{Source: rand.New(rand.NewPCG(seed, 3)), Nodes: 5, Slots: 10, VirtualNodes: 3}
		spec := g.Spec()
		state := newState(t, spec)
		for step := range 10 {
			req := g.Request(spec, embed.Mode(seed%2))
			want, wantErr := patient.Embed(t.Context(), state, req)
			got, err := isolated.Embed(t.Context(), state, req)
			if diff := cmp.Diff(want, got) + cmp.Diff(wantErr, err); diff != "" {
				t.Fatalf("seed %d, step %d:\n%s", seed, step, diff)
			}
			if err == nil {
				state.Hold(got)
				solved += min(len(req.Links), 1)
			} else if strings.Contains(err.Error(), "ILP proved") {
				refuted++
			}
		}
	}
	if solved < 20 || refuted < 5 {
		t.Errorf("%d solved and %d refuted: too few of one kind to mean much", solved, refuted)
	}
}

// rings returns a ring of one-slot links, and a ring of fibers to put it on.
func rings(mode embed.Mode, nodes, sites int) (*embed.Request, embed.SubstrateSpec) {
	req, spec := &embed.Request{Mode: mode}, embed.SubstrateSpec{Grid: spectrum.NewGrid(8)}
	for i := range nodes {
		req.Nodes = append(req.Nodes, embed.VirtualNode{Name: fmt.Sprint(i)})
		req.Links = append(req.Links, embed.VirtualLink{Name: fmt.Sprint(i), From: fmt.Sprint(i), To: fmt.Sprint((i + 1) % nodes), Slots: 1})
	}
	for i := range sites {
		spec.Nodes = append(spec.Nodes, embed.Node{Name: fmt.Sprint(i)})
		spec.Fibers = append(spec.Fibers, embed.Fiber{Name: fmt.Sprint(i), From: fmt.Sprint(i), To: fmt.Sprint((i + 1) % sites)})
	}
	return req, spec
}

func TestLimits(t *testing.T) {
	for _, mode := range []embed.Mode{embed.Opaque, embed.Transparent} {
		req, spec := rings(mode, 3, 6)
		_, err := ilp.Embedder{TimeLimit: time.Nanosecond}.Embed(t.Context(), newState(t, spec), req)
		if want := "SolverTimeout: in 1ns ILP found neither"; err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%v: got %v, want %s", mode, err, want)
		}

		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := patient.Embed(ctx, newState(t, spec), req); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: got %v, want the context's error", mode, err)
		}

		req, spec = rings(mode, 64, 1000)
		req.Links = append(req.Links, req.Links[:20]...)
		for i := range req.Links {
			req.Links[i].Name = fmt.Sprint(i)
		}
		spec.Fibers = append(spec.Fibers, spec.Fibers...)
		for i := range spec.Fibers {
			spec.Fibers[i].Name = fmt.Sprint(i)
		}
		_, err = patient.Embed(t.Context(), newState(t, spec), req)
		if err == nil || !strings.HasPrefix(err.Error(), "ModelTooLarge") || !strings.Contains(err.Error(), "the limit is 200000") {
			t.Errorf("%v: got %v, want ModelTooLarge", mode, err)
		}
	}
}

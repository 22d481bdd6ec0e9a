package room_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/internal/testnet"
	"github.com/vone-operator/vone/embed/room"
)

// refusals fills random substrates with networks of every kind, and calls do for each request that does not fit.
func refusals(t *testing.T, seeds uint64, movable bool, do func(seed uint64, p room.Problem)) {
	t.Helper()
	for seed := range seeds {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := testnet.Generator{Source: rng, Nodes: 7, Slots: 18, VirtualNodes: 3, Optical: seed%2 == 0, Ports: seed%5 == 4}
		spec := g.Spec()
		p := room.Problem{State: embed.NewState(testnet.Substrate(t, spec))}
		for range 40 {
			req := g.Request(spec, []embed.Mode{embed.Opaque, embed.Opaque, embed.Transparent}[rng.IntN(3)])
			if req.Mode == embed.Opaque && len(req.Links) > 0 {
				req.Links[0].Protected, req.Survivable = rng.IntN(4) == 0, rng.IntN(8) == 0
			}
			if e, err := embed.Joint.Embed(t.Context(), p.State, req); err == nil {
				p.State.Hold(e)
				p.Networks = append(p.Networks, room.Network{Embedding: e, Request: req, Movable: movable && rng.IntN(5) > 0, Priority: rng.IntN(4)})
			} else if room.CanHelp(err) {
				p.Request, p.Priority, p.Preempt = req, rng.IntN(4), !movable || rng.IntN(3) == 0
				do(seed, p)
			}
			if i := rng.IntN(4*len(p.Networks) + 1); i < len(p.Networks) {
				p.State.Release(p.Networks[i].Embedding)
				p.Networks = slices.Delete(p.Networks, i, i+1)
			}
		}
	}
}

func meet(a, b embed.Lightpath) bool {
	return a.Block.First < b.Block.End() && b.Block.First < a.Block.End() &&
		slices.ContainsFunc(a.Fibers, func(f string) bool { return slices.Contains(b.Fibers, f) })
}

func same(a, b embed.Lightpath) bool { return a.Block == b.Block && slices.Equal(a.Fibers, b.Fibers) }

func without(all, some []embed.Lightpath) []embed.Lightpath {
	return slices.DeleteFunc(slices.Clone(all), func(a embed.Lightpath) bool {
		return slices.ContainsFunc(some, func(b embed.Lightpath) bool { return same(a, b) })
	})
}

func anyMeet(some, others []embed.Lightpath) bool {
	return slices.ContainsFunc(some, func(a embed.Lightpath) bool {
		return slices.ContainsFunc(others, func(b embed.Lightpath) bool { return meet(a, b) })
	})
}

func checkMove(p room.Problem, plan *room.Plan, m room.Move) error {
	n := p.Networks[m.Network]
	left, added := without(n.Embedding.Links, m.To.Links), without(m.To.Links, n.Embedding.Links)
	switch {
	case !n.Movable:
		return errors.New("it has not consented")
	case !reflect.DeepEqual(n.Embedding.Nodes, m.To.Nodes):
		return errors.New("its hosts change")
	case slices.ContainsFunc(p.Networks, func(o room.Network) bool { return anyMeet(added, o.Embedding.Links) }):
		return errors.New("it takes a slot that is lit")
	case !anyMeet(left, plan.Embedding.Links) && plan.Embedding.Usage().Regenerators == 0:
		return errors.New("it was not in the way")
	}
	for _, a := range left {
		if a.Role == embed.Backup && slices.ContainsFunc(left, func(b embed.Lightpath) bool { return b.Link == a.Link && b.Role == embed.Working }) {
			return errors.New("both routes of a link move")
		}
	}
	return embed.CheckProtection(p.State.Substrate(), n.Request, m.To)
}

func check(p room.Problem, plan *room.Plan) error {
	if len(plan.Moves) > room.MaxMoves {
		return fmt.Errorf("%d networks move", len(plan.Moves))
	}
	for _, m := range plan.Moves {
		if err := checkMove(p, plan, m); err != nil {
			return fmt.Errorf("network %d moves, but: %w", m.Network, err)
		}
	}
	if slices.ContainsFunc(plan.Evicted, func(i int) bool { return !p.Preempt || p.Networks[i].Priority >= p.Priority }) {
		return fmt.Errorf("of %v, one must not be evicted", plan.Evicted)
	}
	state := p.State.Clone()
	if err := plan.GiveWay(state, slices.Clone(p.Networks)); err != nil {
		return err
	}
	return state.Commit(p.Request, plan.Embedding)
}

func TestEveryPlanKeepsTheRules(t *testing.T) {
	counts := map[string]int{}
	refusals(t, 150, true, func(seed uint64, p room.Problem) {
		plan, err := room.Make(t.Context(), p)
		if errors.Is(err, room.ErrNoRoom) {
			return
		}
		if again, _ := room.Make(t.Context(), p); err == nil && !reflect.DeepEqual(plan, again) {
			err = errors.New("a second search gives another plan")
		} else if err == nil {
			err = check(p, plan)
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		counts["evicted"] += len(plan.Evicted)
		for _, m := range plan.Moves {
			req := p.Networks[m.Network].Request
			counts[req.Mode.String()]++
			counts["regenerated"] += int(min(1, m.To.Usage().Regenerators))
			if req.IsDiverse() {
				counts["diverse"]++
			}
		}
	})
	for _, kind := range []string{"evicted", "Opaque", "Transparent", "regenerated", "diverse"} {
		if counts[kind] < 3 {
			t.Errorf("too few to prove anything: %v", counts)
		}
	}
	t.Log(counts)
}

// harm returns the priorities of victims, the highest first.
func harm(p room.Problem, victims []int) (priorities []int) {
	for _, i := range victims {
		priorities = append(priorities, p.Networks[i].Priority)
	}
	slices.Sort(priorities)
	slices.Reverse(priorities)
	return priorities
}

// leastHarm tries every set of the candidates, and returns nil if none lets Joint embed the request.
func leastHarm(t *testing.T, p room.Problem, candidates []int) (least []int) {
	for set := 1; set < 1<<len(candidates); set++ {
		var victims []int
		state := p.State.Clone()
		for bit, i := range candidates {
			if set&(1<<bit) != 0 {
				victims = append(victims, i)
				state.Release(p.Networks[i].Embedding)
			}
		}
		if h := harm(p, victims); least == nil || slices.Compare(h, least) < 0 {
			if _, err := embed.Joint.Embed(t.Context(), state, p.Request); err == nil {
				least = h
			}
		}
	}
	return least
}

func TestVictimsAreAsFewAndLowAsExhaustiveSearchFinds(t *testing.T) {
	possible, asMild := 0, 0
	refusals(t, 200, false, func(seed uint64, p room.Problem) {
		var candidates []int
		for i, n := range p.Networks {
			if n.Priority < p.Priority {
				candidates = append(candidates, i)
			}
		}
		if len(candidates) > 8 {
			return
		}
		least := leastHarm(t, p, candidates)
		if least == nil {
			return
		}
		possible++
		if plan, err := room.Make(t.Context(), p); err == nil && slices.Compare(harm(p, plan.Evicted), least) <= 0 {
			asMild++
		} else {
			t.Logf("seed %d: %v would do, and got %+v, %v", seed, least, plan, err)
		}
	})
	if t.Logf("%d of %d", asMild, possible); possible < 100 || 100*asMild < 99*possible {
		t.Error("too few")
	}
}

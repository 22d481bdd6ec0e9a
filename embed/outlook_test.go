package embed_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/internal/testnet"
	"github.com/vone-operator/vone/embed/sim"
)

// carrying returns a state that holds, on each fiber, blocks from pairs of first slot and width.
func carrying(t *testing.T, spec embed.SubstrateSpec, held map[string][]int) *embed.State {
	t.Helper()
	state := newState(t, spec)
	for fiber, pairs := range held {
		for _, b := range blocks(pairs...) {
			state.Hold(&embed.Embedding{Links: []embed.Lightpath{{Fibers: []string{fiber}, Block: b}}})
		}
	}
	return state
}

func TestJointSparesTheLastChoicesOfOtherPairs(t *testing.T) {
	for name, c := range map[string]struct {
		held map[string][]int
		want string
	}{
		"the only slot from A to C": {map[string][]int{"A-B": {1, 1, 2, 1, 4, 1, 5, 1, 6, 1, 7, 1}, "B-C": {1, 1, 2, 1, 3, 1, 4, 1, 5, 1, 6, 1, 7, 1}}, "slot 3"},
	} {
		state := carrying(t, plant(8, "A-B 100", "B-C 100"), c.held)
		e, err := embed.Joint.Embed(t.Context(), state, network(embed.Opaque, "a@A b@B", slots("a-b", 1)))
		if err != nil || !strings.HasSuffix(describe(e)[0], c.want) {
			t.Errorf("%s: %v, %v", name, describe(e), err)
		}
	}
}

func TestWhatWasHeldAndReleasedLeavesNoTrace(t *testing.T) {
	s := testnet.Scenario(t, "rsa-nsfnet")
	for _, c := range testnet.Cases(t, s, embed.Joint, 300, 20, 20) {
		want, _ := embed.Joint.Embed(t.Context(), c.State, c.Request)
		for width := range 12 {
			e := &embed.Embedding{Links: make([]embed.Lightpath, 200)}
			for i := range e.Links {
				e.Links[i].Block.Slots = width
			}
			c.State.Hold(e)
			c.State.Release(e)
		}
		if got, _ := embed.Joint.Embed(t.Context(), c.State, c.Request); !cmp.Equal(want, got) {
			t.Fatal(cmp.Diff(want, got))
		}
	}
}

func TestJointBlocksFarLessThanWithFlatPrices(t *testing.T) {
	spec := testnet.Scenario(t, "rsa-nsfnet").Substrate.Spec()
	spec.Grid.Slots = 20
	s := sim.Scenario{Substrate: testnet.Substrate(t, spec), Requests: 6000, Traffic: sim.Traffic{
		Shape: sim.Ring, Nodes: sim.Range[int]{Min: 2, Max: 2}, Slots: sim.Range[int]{Min: 1, Max: 1}, Pinned: true,
	}}
	joint, err := s.Run(t.Context(), embed.Joint, 110)
	if err != nil {
		t.Fatal(err)
	}
	if frugal, _ := s.Run(t.Context(), embed.Frugal(), 110); 3*joint.Blocked > 2*frugal.Blocked {
		t.Errorf("Joint blocks %d, and with flat prices %d", joint.Blocked, frugal.Blocked)
	}
}

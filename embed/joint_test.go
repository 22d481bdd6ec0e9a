package embed_test

import (
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/internal/testnet"
)

func TestJointPlacesWhateverAHeuristicWouldAndMore(t *testing.T) {
	for _, mode := range modes {
		alone := 0
		for seed := range uint64(40) {
			g := testnet.Generator{Source: rand.New(rand.NewPCG(seed, 5)), Nodes: 10, Slots: 70, VirtualNodes: 5}
			spec := g.Spec()
			state := newState(t, spec)
			for step := range 40 {
				req, others := g.Request(spec, mode), 0
				for _, algorithm := range embed.Algorithms(mode) {
					if _, err := algorithm.Embed(t.Context(), state, req); err == nil && algorithm != embed.Joint {
						others++
					}
				}
				e, err := embed.Joint.Embed(t.Context(), state, req)
				if err == nil {
					err, alone = state.Commit(req, e), alone+1-min(others, 1)
				} else if others == 0 {
					continue
				}
				if err != nil {
					t.Fatalf("%v, seed %d, step %d: %v", mode, seed, step, err)
				}
			}
		}
		if alone < 20 {
			t.Errorf("%v: Joint placed only %d that no heuristic did", mode, alone)
		}
	}
}

func TestJointByHand(t *testing.T) {
	type spec = embed.SubstrateSpec
	for name, c := range map[string]struct {
		spec spec
		req  *embed.Request
		want []string
	}{
		"it chooses hosts that are in reach": {
			edited(plant(8, "A-B 4000", "B-C 10", "A-D 4000"), func(s *spec) { s.Nodes[2].Compute = 2 }),
			network(embed.Opaque, "a@A,B b", gbps("a-b", 10)), []string{"a-b: B-C, 16QAM, slot 0"},
		},
		"it fills a gap of the right size": {
			edited(plant(16, "A-B 1"), func(s *spec) { s.Fibers[0].Reserved = blocks(5, 1, 8, 1) }),
			network(embed.Opaque, "a b", slots("a-b", 2)), []string{"a-b: A-B, , slots 6-7"},
		},
		"it looks beyond the K shortest paths": {
			edited(plant(2, "A-B 1", "A-C 5", "C-B 5"), func(s *spec) { s.KPaths, s.Fibers[0].Reserved = 1, blocks(0, 1) }),
			network(embed.Opaque, "a@A b@B", slots("a-b", 2)), []string{"a-b: A-C C-B, , slots 0-1"},
		},
		"it makes way for a link that has no choice": {
			plant(1, "A-B 1", "B-C 1", "A-D 900", "D-B 900"),
			network(embed.Opaque, "a@A b@B c@C", slots("a-b", 1), within(slots("a-c", 1), 100_000)),
			[]string{"a-b: A-D D-B, , slot 0", "a-c: A-B B-C, , slot 0"},
		},
		"it keeps a sparse transparent network off the hubs": {
			plant(1, "A-B 1", "A-C 1", "A-D 1", "B-C 1", "B-D 1", "C-D 1", "D-E 1", "E-F 1"),
			network(embed.Transparent, "a@A,E b", slots("a-b", 1)), []string{"a-b: E-F, , slot 0"},
		},
		"it leaves a host the fibers that its node needs": {
			plant(1, "A-B 1", "B-C 1", "A-D 1", "D-E 1", "E-C 1", "C-F 1", "A-F 1"),
			network(embed.Transparent, "a@A b@B c@C f@F", slots("a-c", 1), slots("b-c", 1), slots("c-f", 1)),
			[]string{"a-c: A-D D-E E-C, , slot 0", "b-c: B-C, , slot 0", "c-f: C-F, , slot 0"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			e, err := embed.Joint.Embed(t.Context(), newState(t, c.spec), c.req)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(c.want, describe(e)); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

func TestJointBlocksLessThanThePapersBest(t *testing.T) {
	for _, c := range []struct {
		scenario string
		load     float64
		rival    embed.Algorithm
		share    float64
	}{
		{"transparent-dt14", 110, embed.LaLRCLaSP, 0.1},
		{"opaque-dt14", 120, embed.LRCKSPFF, 0.1},
		{"rsa-nsfnet", 330, embed.FF, 0.7},
	} {
		t.Run(c.scenario, func(t *testing.T) {
			t.Parallel()
			s := testnet.Scenario(t, c.scenario)
			s.Requests = 3000
			rival, err := s.Run(t.Context(), c.rival, c.load)
			if err != nil {
				t.Fatal(err)
			}
			joint, err := s.Run(t.Context(), embed.Joint, c.load)
			if err != nil || joint.Blocking >= c.share*rival.Blocking || joint.BandwidthBlocking >= c.share*rival.BandwidthBlocking {
				t.Errorf("%v\nJoint: %+v\n%s: %+v", err, joint, c.rival, rival)
			}
		})
	}
}

package embed_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/internal/testnet"
)

// withPorts gives the nodes, in the order of the spec, so many ports each.
func withPorts(spec embed.SubstrateSpec, counts ...int) embed.SubstrateSpec {
	spec.Nodes = slices.Clone(spec.Nodes)
	for i, n := range counts {
		spec.Nodes[i].Ports = testnet.Ports(n)
	}
	return spec
}

func portsOf(e *embed.Embedding) (lines []string) {
	for _, l := range e.Links {
		lines = append(lines, fmt.Sprintf("%s %s/%s %s/%s", l.Name, l.Path[0], l.FromPort, l.End(), l.ToPort))
	}
	return lines
}

func TestEveryAlgorithmHoldsPortsLikeCompute(t *testing.T) {
	for _, mode := range modes {
		for _, algorithm := range embed.Algorithms(mode) {
			t.Run(fmt.Sprint(mode, " ", algorithm), func(t *testing.T) {
				state := newState(t, withPorts(plant(40, "A-B 100", "B-C 100", "A-C 100"), 10, 1, 1))
				req := network(mode, "a@A b@B,C", slots("a-b", 1))
				var ends []string
				for i := range 2 {
					e, err := algorithm.Embed(t.Context(), state, req)
					if err == nil {
						err = state.Commit(req, e)
					}
					if err != nil || e.Links[0].FromPort != fmt.Sprint("p", i+1) {
						t.Fatalf("network %d: %v, %+v", i, err, e)
					}
					ends = append(ends, e.Links[0].End())
				}
				if _, err := algorithm.Embed(t.Context(), state, req); reasonOf(err) != embed.InsufficientPorts || ends[0] == ends[1] {
					t.Errorf("after networks at %v: %v", ends, err)
				}
				_, err := algorithm.Embed(t.Context(), state, network(mode, "a b@B c", slots("a-b", 1), slots("b-c", 1)))
				wantError(t, err, `ExceedsSubstrate: node "b" needs 2 ports; the most on a host that it may use is 1`)
			})
		}
	}
}

func TestSegmentsAndBackupsTakePorts(t *testing.T) {
	// No format reaches from A to D, and B is on the shorter way.
	far := edited(plant(80, "A-B 2000", "B-D 2000", "A-C 2500", "C-D 2500"), func(s *embed.SubstrateSpec) {
		s.Nodes[1].Regenerators, s.Nodes[3].Regenerators = 9, 9
	})
	protected := slots("a-b", 1)
	protected.Protected = true
	ring := plant(8, "A-B 100", "B-C 100", "A-C 100")
	for name, c := range map[string]struct {
		spec embed.SubstrateSpec
		req  *embed.Request
		want []string
	}{
		"a regeneration takes two": {withPorts(far, 1, 2, 1, 1), network(embed.Opaque, "a@A d@D", gbps("a-d", 10)),
			[]string{"a-d A/p1 B/p1", "a-d:2 B/p2 D/p1"}},
		"and goes where there are two": {withPorts(far, 1, 1, 1, 2), network(embed.Opaque, "a@A d@D", gbps("a-d", 10)),
			[]string{"a-d A/p1 C/p1", "a-d:2 C/p2 D/p1"}},
		"beside those of a node": {withPorts(far, 2, 2, 1, 2), network(embed.Opaque, "a@A b@B d@D", gbps("a-b", 10), gbps("a-d", 10)),
			[]string{"a-b A/p1 B/p1", "a-d A/p2 C/p1", "a-d:2 C/p2 D/p1"}},
		"or waits": {withPorts(far, 1, 1, 1, 1), network(embed.Opaque, "a@A d@D", gbps("a-d", 10)), nil},
		"a backup has its own, where any are listed": {withPorts(ring, 2), network(embed.Opaque, "a@A b@B", protected),
			[]string{"a-b A/p1 B/", "a-b:backup A/p2 B/"}},
	} {
		t.Run(name, func(t *testing.T) {
			state := newState(t, c.spec)
			e, err := embed.Joint.Embed(t.Context(), state, c.req)
			if c.want == nil {
				wantError(t, err, "InsufficientPorts")
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(c.want, portsOf(e)); diff != "" || state.Commit(c.req, e) != nil {
				t.Errorf("%v (-want +got):\n%s", embed.Verify(state, c.req, e), diff)
			}
		})
	}
}

func TestVerifyChecksPorts(t *testing.T) {
	state, req := newState(t, withPorts(plant(8, "A-B 100"), 3)), network(embed.Opaque, "a@A b@B", slots("a-b", 1), slots("a-b-2", 1))
	state.Hold(&embed.Embedding{Links: []embed.Lightpath{{Path: []string{"A"}, FromPort: "p3"}}})
	for want, spoil := range map[string]func(*embed.Lightpath){
		`link "a-b": has no port at "A"`:                 func(l *embed.Lightpath) { l.FromPort = "" },
		`link "a-b": "A" has no port "p4"`:               func(l *embed.Lightpath) { l.FromPort = "p4" },
		`link "a-b": "B" has no port "p1"`:               func(l *embed.Lightpath) { l.ToPort = "p1" },
		`link "a-b": port "p3" of "A" is in use`:         func(l *embed.Lightpath) { l.FromPort = "p3" },
		`links "a-b" and "a-b-2" share port "p2" of "A"`: func(l *embed.Lightpath) { l.FromPort = "p2" },
	} {
		e, err := embed.FF.Embed(t.Context(), state, req)
		if err != nil {
			t.Fatal(err)
		}
		spoil(&e.Links[0])
		wantError(t, embed.Verify(state, req, e), want)
	}
}

func TestTheLimitsOfPorts(t *testing.T) {
	newState(t, withPorts(plant(8, "A-B 100"), embed.MaxPorts))
	_, err := embed.NewSubstrate(withPorts(plant(8, "A-B 100"), embed.MaxPorts+1))
	wantError(t, err, `node "A": 4097 ports: the limit is 4096`)
	_, err = embed.NewSubstrate(edited(plant(8, "A-B 100"), func(s *embed.SubstrateSpec) { s.Nodes[1].Ports = []string{"x", "y", "x"} }))
	wantError(t, err, `node "B": port "x" is listed twice`)
}

func TestALinkKeepsItsPortsWhileItsHostsStay(t *testing.T) {
	changes := 0
	rapid.Check(t, func(t *rapid.T) {
		g := anyGenerator(t)
		g.Ports = true
		spec := g.Spec()
		state := newState(t, spec)
		for range 12 {
			algorithm, req := drawJob(g, spec)
			if len(req.Links) > 0 && algorithm == embed.Joint && req.Mode == embed.Opaque {
				req.Links[0].Protected = g.IntN(2) == 0
			}
			// With the first ports taken meanwhile, a link that chose anew would get others.
			first := &embed.Embedding{}
			for _, n := range spec.Nodes {
				if free := state.FreePorts(n.Name); len(free) > 2 {
					first.Links = append(first.Links, embed.Lightpath{Path: []string{n.Name}, FromPort: free[0]})
				}
			}
			state.Hold(first)
			old, err := algorithm.Embed(t.Context(), state, req)
			if state.Release(first); err != nil || len(old.Links) == 0 {
				continue
			}

			var e *embed.Embedding
			hit, after := old.Links[g.IntN(len(old.Links))], state
			switch g.IntN(3) {
			case 0:
				state.Hold(old)
				e, err = embed.Move(t.Context(), state, req, old, hit.Name)
				state.Release(old)
			case 1:
				cut := spec
				cut.Fibers = slices.DeleteFunc(slices.Clone(spec.Fibers), func(f embed.Fiber) bool { return f.Name == hit.Fibers[0] })
				after = newState(t, cut)
				e, _, err = embed.Repair(t.Context(), algorithm, after, req, embed.Previous{Embedding: old, Request: req})
			default:
				grown := *req
				grown.Links = append(slices.Clone(req.Links), req.Links[0])
				grown.Links[0].Name = "a-new-one"
				e, _, err = embed.Amend(t.Context(), algorithm, state, &grown, embed.Previous{Embedding: old, Request: req})
				req = &grown
			}
			if reasonOf(err) != "" {
				continue
			} else if err != nil || embed.Recheck(after, req, e) != nil {
				t.Fatalf("%v, %v", err, embed.Recheck(after, req, e))
			}
			was := hostPorts(old)
			for end, port := range hostPorts(e) {
				if before, stays := was[end]; stays && before != port {
					t.Fatalf("%s has gone from %s to %s", end, before, port)
				}
			}
			if changes++; after == state {
				state.Hold(e)
			}
		}
	})
	if changes < 100 {
		t.Errorf("only %d changes were checked", changes)
	}
}

// hostPorts returns the port of each route at each of its two hosts.
func hostPorts(e *embed.Embedding) map[string]string {
	ports := map[string]string{}
	for _, route := range e.Routes() {
		first, last := route[0], route[len(route)-1]
		ports[first.Name+" at "+first.Path[0]], ports[first.Name+" at "+last.End()] = first.FromPort, last.ToPort
	}
	return ports
}

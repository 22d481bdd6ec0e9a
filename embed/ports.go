package embed

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/vone-operator/vone/embed/internal/explain"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/internal/prose"
)

// The ports of a site are all alike to a search. So it only counts them, and they
// get their names afterwards.

// Ports yields the node and the port of each end of l that has one.
func (l *Lightpath) Ports() iter.Seq2[string, string] {
	return func(yield func(node, port string) bool) {
		if len(l.Path) > 0 && (l.FromPort == "" || yield(l.Path[0], l.FromPort)) && l.ToPort != "" {
			yield(l.End(), l.ToPort)
		}
	}
}

// FreePorts returns those of a node's ports that no lightpath has.
func (s *State) FreePorts(node string) (free []string) {
	if site, ok := s.sub.nodeIndex[node]; ok {
		for i, port := range s.left.Sites[site].Ports {
			if s.left.Ports.At(site).Has(i) {
				free = append(free, port)
			}
		}
	}
	return free
}

// WithPorts returns e with a free port at each end of a lightpath whose node lists any,
// or a [*BlockedError]. An [Embedder] calls it last. The state must hold neither e nor old.
//
// A link keeps the ports that it has in old, which may be nil, wherever it still ends at the same node.
func (s *State) WithPorts(e, old *Embedding) (*Embedding, error) {
	e, lacking := s.patch(e, old)
	if lacking == nil {
		return e, nil
	}
	need := len(slices.DeleteFunc(e.ends(), func(other end) bool { return other.node != lacking.node }))
	return nil, blocked(InsufficientPorts, "link %q has no port at %q, where the network needs %s and finds %d free",
		lacking.LinkName(), lacking.node, prose.Count(need, "port"), len(s.FreePorts(lacking.node)))
}

// An end is one of the two of a lightpath.
type end struct {
	*Lightpath
	node, fiber string
	port        *string
}

func (e *Embedding) ends() (ends []end) {
	for i := range e.Links {
		if l := &e.Links[i]; len(l.Path) > 0 && len(l.Fibers) > 0 {
			ends = append(ends, end{l, l.Path[0], l.Fibers[0], &l.FromPort}, end{l, l.End(), l.Fibers[len(l.Fibers)-1], &l.ToPort})
		}
	}
	return ends
}

// heirs tell whether an end of a link may have the port of an earlier one at its node. The closest match comes first.
var heirs = []func(was, is end) bool{
	func(was, is end) bool { return was.routeName() == is.routeName() && was.fiber == is.fiber },
	func(was, is end) bool { return is.Role == "" && was.fiber == is.fiber }, // a backup that is all that stays
	func(was, is end) bool { return was.routeName() == is.routeName() },
	func(_, _ end) bool { return true },
}

// patch is WithPorts, but gives as many ports as it can and returns the first end that is left without.
func (s *State) patch(e, old *Embedding) (_ *Embedding, lacking *end) {
	if !s.left.ListsPorts() {
		return e, nil
	}
	patched, left := &Embedding{e.Nodes, slices.Clone(e.Links), e.Optimality}, s.left.Clone()
	ends := patched.ends()
	for _, is := range ends {
		*is.port = ""
	}
	before, had := map[[2]string][]end{}, map[[2]string]bool{}
	if old != nil {
		for _, was := range old.ends() {
			key := [2]string{was.node, was.LinkName()}
			before[key], had[[2]string{was.node, *was.port}] = append(before[key], was), true
		}
	}
	for _, isHeir := range heirs {
		for _, is := range ends {
			for _, was := range before[[2]string{is.node, is.LinkName()}] {
				if *is.port == "" && isHeir(was, is) && left.IsPortFree(was.node, *was.port) {
					*is.port = *was.port
					left.TakePort(is.node, *is.port)
				}
			}
		}
	}
	for _, is := range ends {
		site, ok := s.sub.nodeIndex[is.node]
		if !ok || *is.port != "" || len(left.Sites[site].Ports) == 0 {
			continue
		}
		// Another link's old port is still lit.
		*is.port = left.NextPort(site, func(port string) bool { return had[[2]string{is.node, port}] })
		if left.TakePort(is.node, *is.port); *is.port == "" && lacking == nil {
			lacking = &is
		}
	}
	return patched, lacking
}

// solveWithPorts is solve on a plant that lists ports.
func (t *translation) solveWithPorts(ctx context.Context, embed plant.Embedder, state *State) (*Embedding, error) {
	if e, isLimited, err := t.solveWithinPorts(ctx, embed, state); !isLimited || !isRefusal(err) {
		return e, err
	}
	// What would be found with any number of them tells whether it is ports that are lacking, and where.
	e, err := t.solve(ctx, embed, state.sub)
	if err != nil {
		return nil, err
	}
	e, err = state.WithPorts(e, nil)
	if b, ok := errors.AsType[*BlockedError](err); ok {
		return nil, &explain.Refusal{Reason: string(b.Reason), Message: b.Message}
	}
	return e, err
}

func isRefusal(err error) bool {
	_, ok := errors.AsType[*explain.Refusal](err)
	return ok
}

// solveWithinPorts keeps nodes and regenerators from the sites that lack the ports for them, and reports whether there are any.
func (t *translation) solveWithinPorts(ctx context.Context, embed plant.Embedder, state *State) (_ *Embedding, isLimited bool, _ error) {
	whole, nodes, limited := t.State, t.Nodes, *t.State
	defer func() { t.State, t.Nodes = whole, nodes }()
	t.State, t.Nodes, limited.Regenerators = &limited, slices.Clone(nodes), slices.Clone(whole.Regenerators)
	for i := range t.Nodes {
		n := &t.Nodes[i]
		n.Allowed = slices.DeleteFunc(slices.Clone(n.Allowed), func(site int) bool { return !t.HasPorts(site, n.Degree) })
		isLimited = isLimited || len(n.Allowed) < len(nodes[i].Allowed)
	}
	for _, site := range t.Depots {
		if t.Regenerates && !t.HasPorts(site, 2) {
			t.Regenerators[site], isLimited = 0, true
		}
	}

	// Only regenerators can now overbook a site. Each try leaves fewer there.
	const mostTries = 16
	for range mostTries {
		e, err := t.solve(ctx, embed, state.sub)
		if err != nil {
			return nil, isLimited, err
		}
		e, lacking := state.patch(e, nil)
		if lacking == nil {
			return e, isLimited, nil
		}
		taken := 0
		for _, l := range e.linksWhere(func(l *Lightpath) bool { return l.End() == lacking.node }) {
			taken += l.Regenerators
		}
		site := state.sub.nodeIndex[lacking.node]
		relays := (len(state.FreePorts(lacking.node)) - t.portsOfGuest(site)) / 2
		t.Regenerators[site], isLimited = int64(min(taken-1, relays*e.mostRegenerators())), true
	}
	return nil, true, &explain.Refusal{Reason: string(InsufficientPorts)}
}

// portsOfGuest returns those that the virtual node on a site needs, if the answer has one there.
func (t *translation) portsOfGuest(site int) int {
	if node := slices.Index(t.answer.Hosts, site); node >= 0 {
		return t.Nodes[node].Degree
	}
	return 0
}

// mostRegenerators returns the most that any one lightpath holds.
func (e *Embedding) mostRegenerators() (most int) {
	for i := range e.Links {
		most = max(most, e.Links[i].Regenerators)
	}
	return most
}

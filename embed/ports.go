package embed

import (
	"iter"
	"slices"

	"github.com/vone-operator/vone/embed/internal/prose"
)

// Ports yields the node and the name of each port that e holds.
func (e *Embedding) Ports() iter.Seq2[string, string] {
	return func(yield func(node, port string) bool) {
		for i := range e.Links {
			l := &e.Links[i]
			if len(l.Path) > 0 && ((l.FromPort != "" && !yield(l.Path[0], l.FromPort)) || (l.ToPort != "" && !yield(l.End(), l.ToPort))) {
				return
			}
		}
		for _, p := range e.Parked {
			if !yield(p.Node, p.Port) {
				return
			}
		}
	}
}

// FreePorts returns those of a node's ports that no lightpath has.
func (s *State) FreePorts(node string) (free []string) {
	if site, ok := s.sub.nodeIndex.find(node); ok {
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
// A link keeps the ports that it has in old, which may be nil, wherever it still ends at the same
// node. Those of a route that a protected link now lacks are parked.
func (s *State) WithPorts(e, old *Embedding) (*Embedding, error) {
	e, lacking := s.patch(e, old)
	if lacking == nil {
		if old != nil && s.left.ListsPorts() {
			e.Parked = s.park(e, old)
		}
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

// formerEnds has those of routes that are parked too.
func (e *Embedding) formerEnds() []end {
	ends := e.ends()
	for _, p := range e.Parked {
		ends = append(ends, end{&Lightpath{Link: p.Link, Role: p.Role}, p.Node, "", &p.Port})
	}
	return ends
}

// park returns the ports that the routes which e lacks had at its hosts, as far as they are still free.
func (s *State) park(e, old *Embedding) (parked []ParkedPort) {
	taken := map[[2]string]bool{}
	for node, port := range e.Ports() {
		taken[[2]string{node, port}] = true
	}
	for _, was := range old.formerEnds() {
		if was.Role == "" || e.lightpath(was.routeName()) != nil || taken[[2]string{was.node, *was.port}] || !s.left.IsPortFree(was.node, *was.port) {
			continue
		}
		for _, twin := range e.Routes() {
			if twin[0].Link == was.Link && twin[0].Role != "" && (twin[0].Path[0] == was.node || twin[len(twin)-1].End() == was.node) {
				parked = append(parked, ParkedPort{was.Link, was.Role, was.node, *was.port})
			}
		}
	}
	return parked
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
	patched, left := &Embedding{Nodes: e.Nodes, Links: slices.Clone(e.Links), Optimality: e.Optimality}, s.left.Clone()
	ends := patched.ends()
	for _, is := range ends {
		*is.port = ""
	}
	before, had := map[[2]string][]end{}, map[[2]string]bool{}
	if old != nil {
		for _, was := range old.formerEnds() {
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
		site, ok := s.sub.nodeIndex.find(is.node)
		if !ok || *is.port != "" || left.Sites[site].Ports == nil {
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

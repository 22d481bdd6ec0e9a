package embed

import (
	"context"
	"slices"
)

// Draining returns the nodes and fibers that e uses and that are [Draining], each by name.
func (s *Substrate) Draining(e *Embedding) (nodes, fibers []string) {
	for _, p := range e.Nodes {
		if s.nodeDrains(p.Host) {
			nodes = append(nodes, p.Host)
		}
	}
	for i := range e.Links {
		nodes, fibers = appendIf(nodes, e.Links[i].Path, s.nodeDrains), appendIf(fibers, e.Links[i].Fibers, s.fiberDrains)
	}
	slices.Sort(nodes)
	slices.Sort(fibers)
	return slices.Compact(nodes), slices.Compact(fibers)
}

func appendIf(to, names []string, is func(string) bool) []string {
	for _, name := range names {
		if is(name) {
			to = append(to, name)
		}
	}
	return to
}

func (s *Substrate) nodeDrains(name string) bool {
	i, ok := s.nodeIndex.find(name)
	return ok && s.spec.Nodes[i].Availability == Draining
}

func (s *Substrate) fiberDrains(name string) bool {
	i, ok := s.fiberIndex.find(name)
	return ok && s.spec.Fibers[i].Availability == Draining
}

func (s *Substrate) drains(l *Lightpath) bool {
	return slices.ContainsFunc(l.Path, s.nodeDrains) || slices.ContainsFunc(l.Fibers, s.fiberDrains)
}

// Drain returns an embedding of req that has less than old on what is [Draining], or a
// [*BlockedError] that tells why nothing can leave. Call it again until nothing is left:
// the routes of a protected link go one at a time. If nothing is left, it returns old.
//
// It keeps the rules of [Move], except that hosts change if they drain, or if the
// network cannot leave otherwise. A link whose host is not up takes both routes along.
func Drain(ctx context.Context, state *State, req *Request, old *Embedding) (*Embedding, error) {
	if err := req.Validate(); err != nil {
		return nil, err
	}
	sub, m := state.sub, move{state: state, req: req, old: old}
	if nodes, fibers := sub.Draining(old); len(nodes)+len(fibers) == 0 {
		return old, nil
	}
	var refusal error
	for _, step := range sub.drainSteps(req, old) {
		m.hosts = slices.DeleteFunc(slices.Clone(old.Nodes), func(p Placement) bool { return step.host(p.Host) })
		e, err := m.of(ctx, step.lightpath)
		if !isBlocked(err) {
			return e, err
		}
		if refusal == nil {
			refusal = err
		}
	}
	return nil, refusal
}

// A drainStep says what is to leave. The lightpaths that end at a host go with it.
type drainStep struct {
	host      func(string) bool
	lightpath func(*Lightpath) bool
}

// drainSteps lists what to try: all that must leave, then more than that, and then only a part.
func (s *Substrate) drainSteps(req *Request, e *Embedding) []drainStep {
	// Each of the parts costs a search, and a large network has hundreds.
	const mostParts = 16
	noHost, never := func(string) bool { return false }, func(*Lightpath) bool { return false }
	routes := map[string]bool{}
	var parts []drainStep
	for _, p := range e.Nodes {
		if s.nodeDrains(p.Host) {
			parts = append(parts, drainStep{func(host string) bool { return host == p.Host }, never})
		}
	}
	for _, l := range e.linksWhere(s.drains) {
		if route := l.routeName(); !routes[route] {
			routes[route] = true
			parts = append(parts, drainStep{noHost, func(l *Lightpath) bool { return l.routeName() == route && s.drains(l) }})
		}
	}

	steps := []drainStep{{s.nodeDrains, func(l *Lightpath) bool { return s.drains(l) && (l.Role != Backup || !routes[l.Link]) }}}
	if !slices.ContainsFunc(req.Links, func(l VirtualLink) bool { return l.Protected }) {
		if req.Survivable {
			steps = append(steps, drainStep{s.nodeDrains, always})
		}
		if slices.ContainsFunc(req.Nodes, func(n VirtualNode) bool { return len(n.Candidates) != 1 }) {
			steps = append(steps, drainStep{func(string) bool { return true }, always})
		}
	}
	if len(parts) > 1 {
		steps = append(steps, parts[:min(len(parts), mostParts)]...)
	}
	return steps
}

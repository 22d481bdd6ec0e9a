package embed

import (
	"context"
	"slices"
)

// Move returns an embedding of req in which the named lightpaths of old are lit
// elsewhere, or a [*BlockedError]. The state must hold old.
//
// It makes before it breaks: no new lightpath shares a slot with one of old, nor if it
// can be helped a frequency at a port. Hosts
// and their ports stay, and so does one route of each protected link. Other lightpaths move only if
// they must: those of a transparent network that changes its block, and the segments
// beside one that cannot be replaced alone. What passed [CheckProtection] still does.
func Move(ctx context.Context, state *State, req *Request, old *Embedding, lightpaths ...string) (*Embedding, error) {
	if err := req.Validate(); err != nil {
		return nil, err
	}
	m := move{state: state, req: req, old: old, hosts: old.Nodes, pinned: true}
	return m.of(ctx, func(l *Lightpath) bool { return slices.Contains(lightpaths, l.Name) })
}

// A move is an amendment during which all that it replaces stays lit.
type move struct {
	state *State
	req   *Request
	old   *Embedding
	// hosts are those that may be kept, and pinned means that all must be.
	hosts  []Placement
	pinned bool
	// retunes keeps new lightpaths off the frequencies that old ones have at their ports.
	retunes bool
}

func always(*Lightpath) bool { return true }

// of moves some lightpaths, or all if a transparent network has no other way.
func (m move) of(ctx context.Context, leaves func(*Lightpath) bool) (*Embedding, error) {
	leaving := m.old.linksWhere(leaves)
	e, err := m.retune(ctx, leaving)
	if isBlocked(err) && m.req.Mode == Transparent && len(leaving) < len(m.old.Links) {
		return m.retune(ctx, m.old.linksWhere(always))
	}
	return e, err
}

// retune is replace, on other frequencies if it can: only then can a port carry old and new at once.
func (m move) retune(ctx context.Context, leaving []Lightpath) (*Embedding, error) {
	if apart := m; m.state.left.ListsPorts() {
		apart.retunes = true
		if e, err := apart.replace(ctx, leaving); !isBlocked(err) {
			return e, err
		}
	}
	return m.replace(ctx, leaving)
}

// replace amends the embedding as if others held the slots of the lightpaths that leave.
// Should more leave, it starts again with those as well.
func (m move) replace(ctx context.Context, leaving []Lightpath) (*Embedding, error) {
	exposed := m.req.IsDiverse() && CheckProtection(m.state.sub, m.req, m.old) != nil
	aim := wholeGoal
	if exposed {
		aim = m.routesAsBefore
	}
	for {
		a := newAmendment(ctx, m.stateFor(leaving), m.req, Previous{&Embedding{Nodes: m.hosts, Links: m.old.Links}, m.req}, keepLinks, aim)
		a.old.Embedding = m.old // for the words of a refusal
		if m.pinned && len(a.kept.Nodes) < len(m.old.Nodes) {
			return nil, blocked(InsufficientSpectrum, "a host takes no new lightpath")
		}
		e, err := a.complete(ctx, Joint)
		if err != nil {
			return nil, err
		}
		more := m.old.linksWhere(func(l *Lightpath) bool { return !l.isAmong(e.Links) && !l.isAmong(leaving) })
		if len(more) > 0 {
			leaving = append(leaving, more...)
			continue
		}
		if err := m.checkDiversity(e, leaving, exposed); err != nil {
			return nil, err
		}
		return e, nil
	}
}

// stateFor returns the state with only those slots of the embedding taken that leave.
func (m move) stateFor(leaving []Lightpath) *State {
	state := m.state.fork()
	// Whoever has overbooked a host, it is no reason for this network to leave it.
	for host, free := range state.left.Compute {
		state.left.Compute[host] = max(free, 0)
	}
	lit := &Embedding{Links: slices.Clone(leaving)}
	for _, end := range lit.ends() {
		if site, ok := state.sub.nodeIndex.find(end.node); ok && m.retunes && *end.port != "" && state.sub.spec.Grid.Contains(end.Block) {
			for _, arc := range state.sub.plant.Graph.Arcs(site) {
				state.left.Free.At(arc.Edge).Remove(end.Block)
			}
		}
		// Old and new need their regenerators and ports only once.
		end.Regenerators, *end.port = 0, ""
	}
	state.free(m.old)
	state.Hold(lit)
	return state
}

// routesAsBefore asks a network that has lost its protection for no more routes than it has.
func (m move) routesAsBefore(req *Request, standing *Embedding) *goal {
	g := wholeGoal(req, standing)
	g.survivable, g.strands = false, slices.DeleteFunc(g.strands, func(s strand) bool { return m.old.lightpath(s.name()) == nil })
	return g
}

// checkDiversity lets both routes of a link move at once only with a host that is out of service.
func (m move) checkDiversity(e *Embedding, left []Lightpath, exposed bool) error {
	if !m.req.IsDiverse() {
		return nil
	}
	sub := m.state.sub
	mustGo := func(node string) bool { return sub.spec.Nodes[sub.nodeIndex.at(m.old.host(node))].Availability != Up }
	for _, l := range m.req.Links {
		moves := func(role Role) bool {
			return slices.ContainsFunc(left, func(p Lightpath) bool { return p.Link == l.Name && p.Role == role })
		}
		if moves(Working) && moves(Backup) && !mustGo(l.From) && !mustGo(l.To) {
			return blocked(NoDiversePath, "link %q: both its routes would move at once", l.Name)
		}
	}
	if err := CheckProtection(sub, m.req, e); err != nil && !exposed {
		return blocked(NoDiversePath, "%v", err)
	}
	return nil
}

func (e *Embedding) linksWhere(is func(*Lightpath) bool) (found []Lightpath) {
	for i := range e.Links {
		if is(&e.Links[i]) {
			found = append(found, e.Links[i])
		}
	}
	return found
}

// isAmong reports whether one of the others is the same light, whatever its name.
func (l *Lightpath) isAmong(others []Lightpath) bool {
	return slices.ContainsFunc(others, func(o Lightpath) bool {
		return o.Block == l.Block && o.Modulation == l.Modulation && o.routeName() == l.routeName() && slices.Equal(o.Fibers, l.Fibers)
	})
}

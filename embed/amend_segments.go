package embed

import (
	"context"
	"slices"
)

// keepRegenerated makes routes again of the segments that are kept. Where some are
// not, it lights new ones across the gap.
func (a *amendment) keepRegenerated(ctx context.Context, routes [][]Lightpath) {
	broken := func(route []Lightpath) (n int) {
		for _, l := range route {
			if a.kept.lightpath(l.Name) == nil {
				n++
			}
		}
		return n
	}
	// Whole routes get their regenerators first.
	slices.SortStableFunc(routes, func(x, y []Lightpath) int { return broken(x) - broken(y) })
	for _, old := range routes {
		m := mending{want: a.linkOf(&old[0]), old: old, held: map[string]int{}, whole: a.req.IsDiverse()}
		for _, l := range old {
			m.sound = append(m.sound, clonePointer(a.kept.lightpath(l.Name)))
		}
		for _, l := range a.old.Links {
			if l.Link == m.want.Name {
				m.held[l.End()] = max(m.held[l.End()], l.Regenerators)
			}
		}
		a.kept.Links = slices.DeleteFunc(a.kept.Links, func(l Lightpath) bool { return l.routeName() == old[0].routeName() })
		m.left = a.leftOver()
		a.kept.Links = append(a.kept.Links, m.run(ctx)...)
	}
}

// A mending is the repair of one regenerated link.
type mending struct {
	want *VirtualLink
	// left is what is free without the link, and held has the regenerators that it had at each site.
	left *State
	held map[string]int
	// sound has, for each old segment, what it has become, or nil if it is a gap.
	old   []Lightpath
	sound []*Lightpath
	// whole allows no gap, since a bridge would know nothing of the other routes.
	whole bool
}

// run widens the gaps until they can be bridged. It returns nil once no segment is left.
func (m *mending) run(ctx context.Context) []Lightpath {
	for i, l := range m.old[:len(m.old)-1] {
		if pair := m.sound[i : i+2]; pair[0] != nil && pair[1] != nil && !m.mayTake(l.End(), max(pair[0].Carriers, pair[1].Carriers, 1)) {
			clear(pair)
		}
	}
	if m.whole && slices.Contains(m.sound, nil) {
		return nil
	}
	for sound := m.sound; slices.ContainsFunc(sound, func(l *Lightpath) bool { return l != nil }); {
		back, forth := widen(sound, +1), widen(sound, -1)
		for _, try := range [][]*Lightpath{sound, back, forth} {
			if route := m.bridge(ctx, try); route != nil && m.accepts(route) {
				return route
			}
		}
		if !slices.Contains(sound, nil) {
			break
		}
		sound = widen(back, -1)
	}
	return nil
}

// widen gives up each segment that has a gap so many places on.
func widen(sound []*Lightpath, step int) []*Lightpath {
	less := slices.Clone(sound)
	for i := range sound {
		if i+step >= 0 && i+step < len(sound) && sound[i+step] == nil {
			less[i] = nil
		}
	}
	return less
}

// mayTake reports whether the link can have so many regenerators at a site. A cordoned one gives no more.
func (m *mending) mayTake(site string, n int) bool {
	sub := m.left.sub
	return int64(n) <= m.left.FreeRegenerators(site) && (sub.spec.Nodes[sub.nodeIndex.at(site)].Availability == Up || n <= m.held[site])
}

// accepts refuses a route that breaks a rule, or comes back to where it has stopped before.
func (m *mending) accepts(route []Lightpath) bool {
	if !carries(m.left, m.want, route) {
		return false
	}
	stops := []string{route[0].Path[0]}
	for _, l := range route {
		if slices.Contains(stops, l.End()) || (l.Regenerators > 0 && !m.mayTake(l.End(), l.Regenerators)) {
			return false
		}
		stops = append(stops, l.End())
	}
	return true
}

// doublesBack reports whether new segments pass through a site at which a kept one ends.
func doublesBack(across *Embedding, sound []*Lightpath) bool {
	return slices.ContainsFunc(across.Links, func(l Lightpath) bool {
		passed := l.Path[1 : len(l.Path)-1]
		return slices.ContainsFunc(sound, func(kept *Lightpath) bool {
			return kept != nil && (slices.Contains(passed, kept.Path[0]) || slices.Contains(passed, kept.End()))
		})
	})
}

// bridge returns some segments with new ones in their gaps. It returns nil if that fails, or none is left.
func (m *mending) bridge(ctx context.Context, sound []*Lightpath) (route []Lightpath) {
	left, rest, kept := m.left.fork(), *m.want, &Embedding{}
	for _, l := range sound {
		if l == nil {
			continue
		}
		if kept.Links = append(kept.Links, *l); rest.MaxLatency > 0 {
			rest.MaxLatency = max(1, rest.MaxLatency-l.Length.Latency())
		}
	}
	if len(kept.Links) == 0 {
		return nil
	}
	left.Hold(kept)
	for i := 0; i < len(sound); i++ {
		if sound[i] != nil {
			route = append(route, *sound[i])
			continue
		}
		from := m.old[i].Path[0]
		for i+1 < len(sound) && sound[i+1] == nil {
			i++
		}
		ends := []VirtualNode{{Name: rest.From, Candidates: []string{from}}, {Name: rest.To, Candidates: []string{m.old[i].End()}}}
		across, err := Joint.Embed(ctx, left, &Request{Nodes: ends, Links: []VirtualLink{rest}})
		if err != nil {
			return nil
		}
		if doublesBack(across, sound) {
			return nil
		}
		left.Hold(across)
		route = append(route, across.Routes()[0]...)
	}
	return route
}

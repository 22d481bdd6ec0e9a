package beam

import (
	"cmp"
	"slices"

	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/internal/scratch"
)

// chooseOrder decides in which order nodes are placed: those with one possible
// host first, and then always the one most tied to those before it.
func (s *Search) chooseOrder() {
	type rank struct{ choices, tied, weight int }
	var ranks [plant.MaxNodes]rank
	for node := range s.Nodes {
		ranks[node].choices = s.setAside(node)
		for _, link := range s.linksAt[node] {
			ranks[node].weight += s.Links[link].Widths[0]
		}
	}
	sooner := func(a, b rank) bool {
		return cmp.Or(min(a.choices, 2)-min(b.choices, 2), b.tied-a.tied, b.weight-a.weight, a.choices-b.choices) < 0
	}

	s.order, s.unrouted = s.order[:0], scratch.Filled(s.unrouted, len(s.Nodes)+1, 0)
	var ordered [plant.MaxNodes]bool
	for depth := range s.Nodes {
		next := unplaced
		for node := range s.Nodes {
			if !ordered[node] && (next == unplaced || sooner(ranks[node], ranks[next])) {
				next = node
			}
		}
		s.order, ordered[next] = append(s.order, next), true
		for _, link := range s.linksAt[next] {
			if l := &s.Links[link]; !ordered[l.other(next)] {
				ranks[l.other(next)].tied += l.Widths[0]
				s.unrouted[depth] += min(s.leastPrice, Never/int64(l.Widths[0])) * int64(l.Widths[0])
			}
		}
	}
	for depth := len(s.Nodes) - 1; depth >= 0; depth-- {
		s.unrouted[depth] += s.unrouted[depth+1]
	}
}

// setAside returns the number of hosts that a node could have. If there is only
// one, it keeps paths from taking the fibers that the node will need there.
func (s *Search) setAside(node int) (choices int) {
	s.needs[node], s.hostCosts[node] = len(s.linksAt[node]), s.Nodes[node].Cost
	only, least := unplaced, int64(Never)
	for host, cost := range s.Nodes[node].Cost {
		if cost < Never && s.spare[host] >= s.needs[node] {
			choices, only = choices+1, host
		}
		least = min(least, cost)
	}
	s.leastHostCosts[node] = least
	if choices == 1 {
		s.spare[only] -= s.needs[node]
		s.needs[node] = 0
		pinned := scratch.Filled(s.prices.take(s.hosts), s.hosts, Never)
		pinned[only] = s.Nodes[node].Cost[only]
		s.hostCosts[node] = pinned
	}
	return choices
}

// listLinks lists the links at each node, widest first.
func (s *Search) listLinks() {
	for node := range s.Nodes {
		s.linksAt[node], s.neighbors[node] = s.linksAt[node][:0], 0
	}
	for i := range s.Links {
		l := &s.Links[i]
		if l.fixedWidth = 0; l.Formats == nil && len(l.Widths) == 1 && l.Limit.Length >= plant.Unlimited.Length {
			l.fixedWidth = int64(l.Widths[0])
		}
		s.linksAt[l.From], s.linksAt[l.To] = append(s.linksAt[l.From], i), append(s.linksAt[l.To], i)
		s.neighbors[l.From] |= 1 << l.To
		s.neighbors[l.To] |= 1 << l.From
	}
	for node := range s.Nodes {
		slices.SortStableFunc(s.linksAt[node], func(a, b int) int { return s.Links[b].Widths[0] - s.Links[a].Widths[0] })
	}
}

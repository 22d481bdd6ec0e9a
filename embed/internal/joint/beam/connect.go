package beam

import "slices"

// extend routes the links of the newest node to the nodes before it.
func (s *Search) extend(depth int, effort Effort) bool {
	if s.Diversity == nil {
		return s.connectAll(depth, effort.RipUps)
	}
	// A new host is a new way for a site's failure to cut the network, so that needs a look too.
	if s.connectAll(depth, effort.RipUps) && (!s.Diversity.Sites || s.worstConflict().count == 0) {
		return true
	}
	s.Narrowed = s.Narrowed || effort.RipUps == 0
	return effort.RipUps > 0 && s.negotiate(effort.Width*bargainsPerPlace)
}

func (s *Search) connectAll(depth, ripUps int) bool {
	node := s.order[depth]
	s.pending = s.pending[:0]
	for _, link := range s.linksAt[node] {
		if s.current.hosts[s.Links[link].other(node)] != unplaced {
			s.pending = append(s.pending, link)
		}
	}
	for try := 0; ; try++ {
		var stuck int
		if s.Disjoint && try == 0 {
			stuck = s.connectNearestFirst(node)
		} else {
			stuck = slices.IndexFunc(s.pending, func(link int) bool { return !s.connect(link, node) })
		}
		if stuck < 0 {
			return true
		}
		link := s.pending[stuck]
		if l := &s.Links[link]; depth >= s.Failure.Placed {
			s.Failure = Failure{depth + 1, link, s.current.hosts[l.From], s.current.hosts[l.To]}
		}
		if try == ripUps || (try > 0 && stuck == 0) {
			return false
		}
		// Start again with all links, the one that failed first.
		copy(s.pending[1:], s.pending[:stuck])
		s.pending[0] = link
		for link, r := range s.current.routes {
			if r != nil && try == 0 && !slices.Contains(s.pending, link) {
				s.pending = append(s.pending, link)
			}
			s.lift(link)
		}
	}
}

// connectNearestFirst routes the pending links of a node in a layer, and returns the place of one that is stuck, or -1.
// In that order no detour takes the fiber of a shorter link. Each must leave what the rest will cost.
func (s *Search) connectNearestFirst(node int) (stuck int) {
	costs, rest := s.leastCosts[:0], int64(0)
	for i, link := range s.pending {
		cost := s.viewFrom(s.current.hosts[s.Links[link].other(node)]).price[s.current.hosts[node]]
		for costs, rest = append(costs, cost), rest+cost; i > 0 && cost < costs[i-1]; i-- {
			costs[i], costs[i-1], s.pending[i], s.pending[i-1] = costs[i-1], cost, s.pending[i-1], link
		}
	}
	s.leastCosts = costs
	allowance := s.allowance
	defer func() { s.allowance = allowance }()
	for i, link := range s.pending {
		rest -= costs[i]
		if s.allowance = allowance - rest; !s.connect(link, node) {
			return i
		}
	}
	return -1
}

// connect routes a link, unless its twin has brought it along.
func (s *Search) connect(link, newest int) bool {
	if s.Diversity != nil {
		return s.current.routes[link] != nil || s.connectDiversely(link)
	}
	return s.connectOn(link, newest, s.Links[link].Open)
}

// connectOn routes a link on some fibers, or on any if that is nil. It goes towards
// the end that is not the newest node, since the view from there is at hand.
func (s *Search) connectOn(link, newest int, open []bool) bool {
	l := &s.Links[link]
	from, to := l.From, l.To
	if s.open = open; to == newest {
		from, to = to, from
	}
	r := s.route(l, s.current.hosts[from], s.current.hosts[to])
	if r == nil && l.Demand != nil {
		r = s.regenerate(l, s.current.hosts[l.From], s.current.hosts[l.To])
	}
	if r != nil {
		s.light(link, r)
	}
	return r != nil
}

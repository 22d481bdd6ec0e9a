package beam

import "github.com/vone-operator/vone/embed/internal/plant"

// A tie is a link from the node in question to one that is placed.
type tie struct {
	*Link
	// from is the view from the placed end, which is on host.
	from *view
	host int
	// price and width are those of the view and the link, at hand.
	price []int64
	width int64
}

// A prospect is the least that a node will cost, and the host where it does.
type prospect struct {
	cost int64
	host int
}

// tiesOf returns the ties of a node. They are good until the next call.
func (s *Search) tiesOf(node int) []tie {
	s.ties = s.ties[:0]
	for _, i := range s.linksAt[node] {
		l := &s.Links[i]
		if host := s.current.hosts[l.other(node)]; host != unplaced {
			v := s.viewFrom(host)
			s.ties = append(s.ties, tie{l, v, host, v.price, l.fixedWidth})
		}
	}
	return s.ties
}

// estimate returns a lower bound on the cost of putting a node on a host and
// routing its ties, or Never.
func (s *Search) estimate(node, host int, ties []tie) int64 {
	s.Work += estimateWork * (1 + len(ties))
	cost := s.hostCosts[node][host]
	if cost >= Never || !s.isVacant(node, host) {
		return Never
	}
	for i := range ties {
		t := &ties[i]
		switch price := t.price[host]; {
		case price >= Never:
			return Never
		case t.width > 0:
			cost += price * t.width
		case t.Formats != nil:
			if cost += t.estimateInOwnFormats(host, price); cost >= Never {
				return Never
			}
		case t.from.floors.LengthTo(host) > t.Limit.Length:
			return Never
		default:
			cost += price * int64(t.Widths[t.from.format[host]])
		}
	}
	return cost
}

func (s *Search) isVacant(node, host int) bool {
	return !s.taken[host] && (!s.Disjoint || s.spare[host] >= s.needs[node])
}

func (t *tie) estimateInOwnFormats(host int, price int64) int64 {
	switch floor := t.from.floors.To(host); {
	case floor.Within(t.Limit):
		return price * int64(t.Widths[plant.FirstThatWorks(t.Formats, floor)])
	case t.Demand != nil && floor.Length <= t.Demand.LatencyLimit().Length:
		return price*int64(t.Widths[0]) + min(floor.Times(t.Limit)-1, plant.MaxSites)*regeneratorCost
	}
	return Never
}

// leastEstimate returns the least estimate for a node on any host, or enough if
// that is less. It looks outwards from one tie, and only as far as could pay.
func (s *Search) leastEstimate(node int, enough int64) prospect {
	ties, least, floor := s.tiesOf(node), prospect{enough, unplaced}, s.leastHostCosts[node]
	if len(ties) == 0 {
		for host := 0; host < s.hosts && least.cost > floor; host++ {
			if cost := s.estimate(node, host, nil); cost < least.cost {
				least = prospect{cost, host}
			}
		}
		return least
	}
	// Each other tie takes one fiber at least. By the triangle inequality, it
	// also costs no less than the first, less the way between their hosts.
	first, width := &ties[0], int64(ties[0].Widths[0])
	var otherWidths, between int64
	for i := 1; i < len(ties); i++ {
		t := &ties[i]
		price := first.price[t.host]
		if price >= Never {
			return least
		}
		otherWidths, between = otherWidths+int64(t.Widths[0]), between+price*int64(t.Widths[0])
	}
	for _, host := range first.from.nearest[1:] {
		price := first.price[host]
		if floor+price*width+max(s.leastPrice*otherWidths, price*otherWidths-between) >= least.cost {
			break
		}
		if cost := s.estimate(node, host, ties); cost < least.cost {
			least = prospect{cost, host}
		}
	}
	return least
}

// lookAhead returns a lower bound on the cost of the nodes from that place in
// the order on, and the share of it that is due to the first of them. It returns
// Never as soon as the bound reaches enough. The current prospects must hold, except for the nodes
// that have a bit in changed, and where a host has no more room.
func (s *Search) lookAhead(depth int, enough int64, changed uint64) (all, first int64) {
	all = s.unrouted[depth]
	for i, node := range s.order[depth:] {
		least := &s.current.prospects[node]
		if changed&(1<<node) != 0 || !s.isVacant(node, least.host) {
			*least = s.leastEstimate(node, enough-all)
		}
		if all += least.cost; all >= enough {
			return Never, Never
		}
		if i == 0 {
			first = least.cost
		}
	}
	return all, first
}

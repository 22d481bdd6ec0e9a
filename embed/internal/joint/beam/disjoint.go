package beam

import (
	"slices"

	"github.com/vone-operator/vone/embed/internal/graph"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/internal/scratch"
)

// An arrival is the cheapest way to a host that one search has found so far.
type arrival struct {
	visit         int
	from, fiber   int32
	price, length int64
}

// routeDisjoint is route for a Disjoint problem. With no slots to choose, it is
// plain A*, over the unlit fibers and the hosts that can spare two.
func (s *Search) routeDisjoint(l *Link, from, to int) *Route {
	v, bound := s.viewFrom(to), s.allowance-s.current.cost
	ahead, queue := v.price, &s.pathQueue
	s.arrivals[from] = arrival{}
	sifted := l.Formats != nil || s.open != nil
	if !sifted && ahead[from] < bound && s.followView(l, v, from, to) {
		return s.retrace(from, to)
	}
	if s.visit++; sifted {
		s.suffered = scratch.Resize(s.suffered, s.hosts)
		s.suffered[from] = plant.Impairment{}
	}
	s.arrivals[from].visit = s.visit
	queue.Reset()
	for queue.Push(from, ahead[from]); queue.Len() > 0 && queue.Least() < bound; {
		host, estimate := queue.Pop()
		here := s.arrivals[host]
		if estimate > here.price+ahead[host] {
			continue
		}
		steps := s.steps[host]
		if sifted {
			if host != from {
				s.suffered[host] = s.suffered[here.from].Plus(s.Plant.On(int(here.fiber)))
			}
			steps = s.bearable(l, host, s.suffered[host], v, &l.Limit)
		}
		for _, step := range steps {
			next, price, length := int(step.to), here.price+step.price, here.length+step.length
			there := &s.arrivals[next]
			switch {
			case price+ahead[next] >= bound, s.lit[step.fiber], next != to && s.spare[next] < 2:
			case there.visit == s.visit && there.price <= price, length+v.floors.LengthTo(next) > l.Limit.Length:
			default:
				there.visit, there.from, there.fiber, there.price, there.length = s.visit, int32(host), step.fiber, price, length
				if next == to {
					bound = price
				} else {
					queue.Push(next, price+ahead[next])
				}
			}
		}
		s.Work += settleWork + arcWork*len(s.steps[host])
	}
	if s.arrivals[to].visit != s.visit {
		return nil
	}
	return s.retrace(from, to)
}

// followView notes the arrivals along the cheapest path of all, and reports whether the link can take it. It mostly can.
func (s *Search) followView(l *Link, v *view, from, to int) bool {
	var here arrival
	for host := from; host != to; {
		step := v.back[host]
		if s.Work += arcWork; s.lit[step.fiber] || (int(step.to) != to && s.spare[step.to] < 2) {
			return false
		}
		here = arrival{from: int32(host), fiber: step.fiber, price: here.price + step.price, length: here.length + step.length}
		host = int(step.to)
		s.arrivals[host] = here
	}
	return here.length <= l.Limit.Length
}

// retrace turns the arrivals from one host to another into a route.
func (s *Search) retrace(from, to int) *Route {
	hops := 0
	for host := to; host != from; host = int(s.arrivals[host].from) {
		hops++
	}
	end, fibers, hosts := s.arrivals[to], s.ints.take(hops), s.ints.take(hops)
	for i, at := 0, end; i < hops; i, at = i+1, s.arrivals[at.from] {
		fibers[i], hosts[i] = int(at.fiber), int(at.from)
	}
	if from < to {
		slices.Reverse(fibers)
	}
	r := &s.routes.take(1)[0]
	*r = Route{Path: graph.Path{Edges: fibers, Length: end.length}, cost: end.price, transits: hosts[:hops-1]}
	return r
}

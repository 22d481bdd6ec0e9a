package beam

import (
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/internal/scratch"
)

// A view is the whole substrate as seen from one host, spectrum aside.
type view struct {
	// price is that of one slot on the cheapest path to each host.
	price []int64
	// nearest lists the hosts that have a price, cheapest first.
	nearest []int
	// back has the first step of that path from each host.
	back   []step
	floors plant.Floors
	// format is the best that could reach each of those hosts.
	format []uint8
}

// firstFormat returns the first that could take l to a host.
func (l *Link) firstFormat(v *view, host int) int {
	if l.Formats == nil {
		return int(v.format[host])
	}
	return plant.FirstThatWorks(l.Formats, v.floors.To(host))
}

// viewFrom computes a view when it is first needed.
func (s *Search) viewFrom(root int) *view {
	if v := &s.views[root]; v.price != nil {
		return v
	}
	return s.survey(root)
}

// survey is Dijkstra's algorithm on prices.
func (s *Search) survey(root int) *view {
	price, nearest := scratch.Filled(s.prices.take(s.hosts), s.hosts, Never), s.ints.take(s.hosts)[:0]
	price[root] = 0
	back := s.stepLists.take(s.hosts)
	queue := &s.pathQueue
	queue.Reset()
	for queue.Push(root, 0); queue.Len() > 0; {
		host, here := queue.Pop()
		if here > price[host] {
			continue
		}
		nearest = append(nearest, host)
		for _, step := range s.steps[host] {
			if next := here + step.price; next < price[step.to] {
				price[step.to], back[step.to] = next, step
				back[step.to].to = int32(host)
				queue.Push(int(step.to), next)
			}
		}
	}
	v := &s.views[root]
	*v = view{price: price, nearest: nearest, back: back, floors: s.Plant.FloorsFrom(root), format: s.formats.take(s.hosts)}
	clear(v.format)
	if len(s.Formats) > 1 {
		for _, host := range nearest {
			v.format[host] = uint8(plant.FirstThatWorks(s.Formats, plant.Impairment{Length: v.floors.LengthTo(host)}))
		}
	}
	s.Work += viewWork * s.hosts
	return v
}

// A step leads from a host along a fiber that has a price.
type step struct {
	to, fiber int32
	price     int64
	length    int64
}

// listSteps lists the steps from each host, and notes the least price of any.
func (s *Search) listSteps() {
	s.steps, s.leastPrice = scratch.Filled(s.steps, s.hosts, nil), Never
	for host := range s.steps {
		arcs := s.Plant.Graph.Arcs(host)
		steps := s.stepLists.take(len(arcs))[:0]
		for _, arc := range arcs {
			if price := s.Price[arc.Edge]; price < Never {
				steps = append(steps, step{int32(arc.To), int32(arc.Edge), price, s.Plant.On(arc.Edge).Length})
				s.leastPrice = min(s.leastPrice, price)
			}
		}
		s.steps[host] = steps
	}
}

package beam

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/spectrum"
)

// halfDone returns the search of a random problem, with some nodes placed and
// their links routed where they fit, and the next node to place.
func halfDone(rng *rand.Rand, disjoint bool) (s *Search, next int) {
	const hosts, nodes, slots = 14, 5, 8
	cost := func() int64 {
		if rng.IntN(8) == 0 {
			return Never
		}
		return 1 + rng.Int64N(40)
	}
	pair := func(n int) (a, b int) {
		order := rng.Perm(n)
		return order[0], order[1]
	}
	s = &Search{Problem: Problem{Disjoint: disjoint, Formats: []plant.Format{{Limit: plant.Impairment{Length: 15}}, {Limit: plant.Unlimited}}}}
	if disjoint {
		s.Formats = s.Formats[1:]
	}
	edges := make([]plant.Fiber, 10+rng.IntN(35))
	for i := range edges {
		edges[i].A, edges[i].B = pair(hosts)
		edges[i].Length = rng.Int64N(20)
		s.Price = append(s.Price, cost())
	}
	s.Plant = plant.New(spectrum.NewGrid(slots), 1, nil, s.Formats, make([]plant.Site, hosts), edges)
	s.Free, s.Nodes = s.Plant.Empty().Free, make([]Node, nodes)
	for i := range s.Nodes {
		for range hosts {
			s.Nodes[i].Cost = append(s.Nodes[i].Cost, cost())
		}
	}
	for range 1 + rng.IntN(8) {
		l := Link{Widths: []int{1}, Limit: plant.Unlimited}
		if l.From, l.To = pair(nodes); !disjoint {
			width := 1 + rng.IntN(3)
			l.Widths, l.Limit = []int{width, 2 * width}, plant.Impairment{Length: 10 + rng.Int64N(60)}
		}
		s.Links = append(s.Links, l)
	}

	s.prepare()
	s.allowance = Never
	placed := rng.IntN(nodes)
	for depth, host := range rng.Perm(hosts)[:placed] {
		s.place(s.order[depth], host)
		s.extend(depth, Effort{})
	}
	return s, s.order[placed]
}

func TestLeastEstimateMissesNoHost(t *testing.T) {
	found := 0
	for seed := range uint64(2000) {
		s, node := halfDone(rand.New(rand.NewPCG(seed, 1)), seed%2 == 0)
		want, ties := int64(Never), s.tiesOf(node)
		for host := range s.hosts {
			want = min(want, s.estimate(node, host, ties))
		}
		if got := s.leastEstimate(node, Never).cost; got != want {
			t.Fatalf("seed %d: got %d, want %d", seed, got, want)
		}
		if want < Never && len(ties) > 1 {
			found++
		}
	}
	if found < 200 {
		t.Errorf("only %d cases had several ties and a host", found)
	}
}

// cheapestDisjoint is the Bellman-Ford algorithm on the unlit fibers.
func cheapestDisjoint(s *Search, from, to int) int64 {
	price := slices.Repeat([]int64{Never}, s.hosts)
	price[from] = 0
	for range s.hosts {
		for host := range s.hosts {
			for _, arc := range s.Plant.Graph.Arcs(host) {
				if !s.lit[arc.Edge] && (host == from || s.spare[host] >= 2) {
					price[arc.To] = min(price[arc.To], price[host]+s.Price[arc.Edge])
				}
			}
		}
	}
	return price[to]
}

func TestDisjointRoutesAreTheCheapest(t *testing.T) {
	detours := 0
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 2))
		s, _ := halfDone(rng, true)
		s.current.cost = 0
		ends := rng.Perm(s.hosts)
		got, want := int64(Never), cheapestDisjoint(s, ends[0], ends[1])
		if r := s.route(&s.Links[0], ends[0], ends[1]); r != nil {
			got = r.cost
		}
		if got != want {
			t.Fatalf("seed %d: got %d, want %d", seed, got, want)
		}
		if s.viewFrom(ends[1]).price[ends[0]] < want && want < Never {
			detours++
		}
	}
	if detours < 100 {
		t.Errorf("only %d cases needed a detour", detours)
	}
}

func TestARivalMayLagByAThirdOfWhatIsLeft(t *testing.T) {
	var p pace
	p.follow(&partial{score: 900, parent: &partial{score: 600, parent: &partial{score: 300}}}, 3)
	for depth, want := range []int64{509, 709, 900} {
		if got := p.limit(depth, 900); got != want {
			t.Errorf("at depth %d the limit is %d, want %d", depth, got, want)
		}
		if got := p.limit(depth, Never); got != Never {
			t.Errorf("with nothing to beat, the limit at depth %d is %d", depth, got)
		}
	}
}

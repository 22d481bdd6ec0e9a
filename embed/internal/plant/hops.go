package plant

import (
	"iter"
	"sync"

	"github.com/vone-operator/vone/embed/internal/graph"
)

// hopLength outweighs the length of any path that a format can cross.
const hopLength = 1 << 34

// LongestDetour is that of a probe.
const LongestDetour = 2

// A Probe is a path that a later lightpath is likely to want.
type Probe struct {
	Fibers []int
	// Pair numbers its two ends, and Detour counts its hops beyond the fewest between them.
	Pair, Detour int
}

// Probes stand for the traffic to come.
type Probes struct {
	All   []Probe
	Pairs int
	// On lists, by fiber, those that pass it.
	On [][]int
}

// byHops is the plant as it is when hops count before length.
type byHops struct {
	graph  *graph.Graph
	probes func() *Probes
}

func newByHops(p *Plant, edges []graph.Edge) func() *byHops {
	return sync.OnceValue(func() *byHops {
		longer := make([]graph.Edge, len(edges))
		for i, e := range edges {
			e.Length += hopLength
			longer[i] = e
		}
		h := &byHops{graph: graph.New(len(p.Sites), longer)}
		h.probes = sync.OnceValue(func() *Probes { return newProbes(h.graph, p.Up) })
		return h
	})
}

// FewestHops yields the first k paths between two sites, by hops and then by length. The caller must not change them.
func (p *Plant) FewestHops(from, to, k int) iter.Seq[graph.Path] {
	return func(yield func(graph.Path) bool) {
		for path := range p.byHops().graph.Paths(from, to, k) {
			if path.Length -= hopLength * int64(len(path.Edges)); !yield(path) {
				return
			}
		}
	}
}

// Probes returns the first few paths between each pair of sites, or between an even sample of them.
func (p *Plant) Probes() *Probes { return p.byHops().probes() }

func newProbes(g *graph.Graph, sites []int) *Probes {
	const mostPairs, paths = 300, 8
	probes, pairs := &Probes{On: make([][]int, len(g.Open()))}, len(sites)*(len(sites)-1)/2
	passed := 0
	for i, a := range sites {
		for _, b := range sites[:i] {
			if passed++; passed*mostPairs/pairs == (passed-1)*mostPairs/pairs {
				continue
			}
			fewest := 0
			for path := range g.Paths(a, b, paths) {
				if fewest == 0 {
					fewest = len(path.Edges)
				} else if len(path.Edges) > fewest+LongestDetour {
					break
				}
				for _, fiber := range path.Edges {
					probes.On[fiber] = append(probes.On[fiber], len(probes.All))
				}
				probes.All = append(probes.All, Probe{path.Edges, probes.Pairs, len(path.Edges) - fewest})
			}
			probes.Pairs++
		}
	}
	return probes
}

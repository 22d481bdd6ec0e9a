package beam

import (
	"context"
	"slices"
	"sort"

	"github.com/vone-operator/vone/embed/internal/graph"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/internal/scratch"
)

// For each place in the beam, a step routes up to triesPerPlace candidates, and
// surplusPerPlace of them once the beam is full. In a layer, the next layer is a better bet than more tries.
const (
	triesPerPlace   = 8
	triesInLayer    = 4
	surplusPerPlace = 1
)

// The work that each kind of step counts for: roughly its nanoseconds.
const (
	viewWork     = 50
	arcWork      = 10
	settleWork   = 20
	estimateWork = 3
)

// A Search solves problems, and reuses its memory. The zero value is ready.
type Search struct {
	Problem
	// Work counts the effort spent, in units of about a nanosecond.
	Work int
	// Failure is for explaining why nothing was found.
	Failure Failure
	// Narrowed tells whether the last search dropped anything for lack of width.
	Narrowed bool
	// Short is set when a segment is passed over for lack of regenerators.
	Short bool
	// Placed is the number of nodes for which the last search found hosts.
	Placed int

	// hosts counts the sites, and words those of a mask.
	hosts, words int
	linksAt      [plant.MaxNodes][]int
	// neighbors has a bit for each node that a node has a link to.
	neighbors [plant.MaxNodes]uint64
	order     []int
	// unrouted is a lower bound on the links between the nodes from each place
	// in the order on.
	unrouted []int64
	steps    [][]step // by host
	// leastPrice is that of the cheapest step.
	leastPrice int64
	views      []view
	ties       []tie

	current partial
	entered *partial
	taken   []bool // by host
	lit     []bool // by fiber, if the problem is Disjoint
	// mostWork is the value of Work at which the search gives up.
	mostWork int
	// allowance is the cost that the current partial must stay below.
	allowance int64
	// spare is the number of fibers at each host that no link has or will need.
	spare []int
	// needs is what each node takes from spare when it is placed: nothing if it
	// has only one possible host, where its fibers are set aside from the start.
	needs [plant.MaxNodes]int
	// hostCosts are those of Nodes, but Never elsewhere for such a node.
	hostCosts [plant.MaxNodes][]int64
	// leastHostCosts has the least of each node's costs.
	leastHostCosts [plant.MaxNodes]int64

	beam, children []*partial
	candidates     graph.Queue
	pace           pace
	// pending are the links to route, and leastCosts what each will cost at least.
	pending    []int
	leastCosts []int64

	pathQueue       graph.Queue
	labels          []label
	starts, reached []uint64
	visited         []int
	arrivals        []arrival
	visit           int
	edges           []int
	// These are only for a link with its own formats. suffered goes with arrivals.
	suffered      []plant.Impairment
	bearableSteps []step

	relaying
	diversifying
	// open has the only fibers for the route that is sought, or is nil.
	open []bool

	prices        arena[int64]
	formats       arena[uint8]
	stepLists     arena[step]
	ints          arena[int]
	flags         arena[bool]
	prospectLists arena[prospect]
	routes        arena[Route]
	routeLists    arena[*Route]
	partials      arena[partial]
}

// An Effort bounds one search.
type Effort struct {
	// Width is the number of partial embeddings kept.
	Width int
	// RipUps is how often the links of one are routed anew if the last does not fit.
	RipUps int
	// Work is the value of Search.Work at which the search narrows to a single
	// partial embedding. It gives up at twice that.
	Work int
}

// Solve returns the cheapest solution that it finds below a cost, or nil. That cost is Never, or
// that of the last solution. It leaves Free and Regenerators in no particular state.
func (s *Search) Solve(ctx context.Context, effort Effort, below int64) *Solution {
	s.prepare()
	s.mostWork = 2 * effort.Work
	score, next := s.lookAhead(0, below, ^uint64(0))
	if score >= below {
		return nil
	}
	root := s.keep()
	root.score, root.next = score, next
	s.beam = append(s.beam[:0], root)
	for depth := range s.order {
		s.Placed = depth
		if s.Work > effort.Work {
			effort.Width, effort.RipUps = 1, 0
		}
		if s.grow(ctx, depth, effort, s.pace.limit(depth, below)); len(s.beam) == 0 {
			return nil
		}
	}
	best := s.beam[0]
	s.pace.follow(best, len(s.order))
	return &Solution{Hosts: best.hosts, Routes: best.routes, Cost: best.cost}
}

func (s *Search) prepare() {
	s.hosts, s.words, s.Narrowed, s.Placed = len(s.Nodes[0].Cost), s.Free.Words(), false, 0
	s.views = scratch.Filled(s.views, s.hosts, view{})
	s.taken = scratch.Filled(s.taken, s.hosts, false)
	s.current = partial{hosts: scratch.Filled(s.current.hosts, len(s.Nodes), unplaced), routes: scratch.Filled(s.current.routes, len(s.Links), nil),
		prospects: scratch.Resize(s.current.prospects, len(s.Nodes))}
	s.entered = nil
	s.prices.reset()
	s.formats.reset()
	s.ints.reset()
	s.flags.reset()
	s.prospectLists.reset()
	s.routes.reset()
	s.routeLists.reset()
	s.partials.reset()
	s.stepLists.reset()

	s.listSteps()
	s.spare = scratch.Filled(s.spare, s.hosts, len(s.Links))
	if s.Disjoint {
		s.lit, s.arrivals = scratch.Filled(s.lit, len(s.Price), false), scratch.Filled(s.arrivals, s.hosts, arrival{})
		for host, steps := range s.steps {
			s.spare[host] = len(steps)
		}
	} else {
		s.visited, s.reached = scratch.Filled(s.visited, s.hosts, 0), scratch.Resize(s.reached, s.hosts*s.words)
	}
	s.listLinks()
	if s.Diversity != nil {
		s.listStrands()
	}
	s.chooseOrder()
	s.Work += 5 * (3*len(s.Price) + s.hosts*len(s.Nodes))
}

// grow replaces the beam by the best ways to place one more node. Routing is
// dear, so it tries them in order of their estimates, and only the first few.
func (s *Search) grow(ctx context.Context, depth int, effort Effort, below int64) {
	node := s.order[depth]
	s.candidates.Reset()
	for i, p := range s.beam {
		s.enter(p)
		base, ties := p.score-p.next, s.tiesOf(node)
		for host := range s.hosts {
			if cost := s.estimate(node, host, ties); cost < Never && base+cost < below {
				s.candidates.Push(i*s.hosts+host, base+cost)
			}
		}
	}
	s.Work += arcWork * s.candidates.Len()

	s.children = s.children[:0]
	width, surplus, mostTries := effort.Width, 0, triesPerPlace*effort.Width
	if s.Disjoint && effort.RipUps == 0 {
		mostTries = triesInLayer * effort.Width
	}
	if depth == len(s.order)-1 {
		width = 1
	}
	for tries := 0; s.candidates.Len() > 0 && s.Work < s.mostWork && ctx.Err() == nil; tries++ {
		if surplus >= surplusPerPlace*effort.Width || tries >= mostTries {
			s.Narrowed = true
			break
		}
		// Once the beam is full, a child must beat the worst in it.
		if len(s.children) == width {
			below, s.Narrowed = s.children[width-1].score, true
			surplus++
		}
		candidate, estimate := s.candidates.Pop()
		if estimate >= below {
			break
		}
		if child := s.childOf(s.beam[candidate/s.hosts], depth, candidate%s.hosts, estimate, effort, below); child != nil {
			at := sort.Search(len(s.children), func(i int) bool { return s.children[i].score > child.score })
			s.children = slices.Insert(s.children[:min(len(s.children), width-1)], at, child)
		}
	}
	s.beam = append(s.beam[:0], s.children...)
}

// childOf returns a partial with the next node on a host, if that scores below a bound. The estimate is its least score.
func (s *Search) childOf(parent *partial, depth, host int, estimate int64, effort Effort, below int64) *partial {
	s.enter(parent)
	node := s.order[depth]
	s.place(node, host)
	// What the later nodes cost the parent, they cost the child at least.
	rest, changed := parent.score-parent.cost-parent.next, s.neighbors[node]
	copy(s.current.prospects, parent.prospects)
	// With a bound to beat, a closer look at those nodes often spares the routing.
	if below < Never {
		if rest, _ = s.lookAhead(depth+1, below-(estimate-rest), changed); rest >= Never {
			return nil
		}
		changed = 0
	}
	if s.allowance = below - rest; !s.extend(depth, effort) {
		return nil
	}
	rest, next := s.lookAhead(depth+1, below-s.current.cost, changed)
	if s.current.cost+rest >= below {
		return nil
	}
	child := s.keep()
	child.score, child.next, child.parent = s.current.cost+rest, next, parent
	return child
}

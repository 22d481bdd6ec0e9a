package joint

import (
	"math"

	"github.com/vone-operator/vone/embed/internal/joint/beam"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/internal/scratch"
	"github.com/vone-operator/vone/embed/spectrum"
)

// Joint prices a resource by the share of it that is taken, and exponentially
// by how full it is. So whatever is scarce on a network dominates its choices.
// The constants were chosen by simulation, on substrates short of compute, short
// of spectrum, long-haul and tiny alike.

// wholePrice is the price of all the slots of an empty fiber.
const wholePrice = 1 << 24

// A tariff is the prices of one mode.
type tariff struct {
	// The price of a full fiber or host is about e to this power times that of an empty one.
	fiberGrowth, hostGrowth float64
	// hostWeight is the price of a whole host, relative to a whole fiber.
	hostWeight float64
	// climb is what a block at the top of the grid costs more than one at the bottom, in halves of that.
	climb int64
	// sparesHubs makes a fiber dearer the more others meet at its ends, for a request
	// whose nodes have three links at most on average.
	sparesHubs bool
}

var (
	opaqueTariff = tariff{fiberGrowth: 2.5, hostGrowth: 3, hostWeight: 1}
	// For transparent networks, what is free in the layer matters more than totals. Their links
	// share no fiber, so one with many fits only among hubs.
	transparentTariff = tariff{fiberGrowth: 1, hostGrowth: 3, hostWeight: 0.25, climb: 8, sparesHubs: true}
	// flatTariff prices every fiber alike, and no host.
	flatTariff = tariff{climb: 3}
)

// unitPrice returns the price of one unit of a resource.
func unitPrice(free, capacity int64, growth float64) float64 {
	used := float64(capacity-free) / float64(capacity)
	// This stands for math.Exp, whose last bit differs between processors. For
	// the same reason, the conversion forbids a fused multiply-add.
	x := 1 + float64(growth*used/32)
	for range 5 {
		x *= x
	}
	return wholePrice / float64(capacity) * x
}

// prices are what one request would pay, or beam.Never.
type prices struct {
	// fibers has the price of one slot, and hosts that of one unit of compute.
	fibers []int64
	hosts  []float64
	// nodes has a row for each virtual node, with its cost on each host.
	nodes []int64
	climb int64
}

func (c *prices) set(p *plant.Problem, t tariff) {
	c.fibers, c.climb = scratch.Resize(c.fibers, len(p.Graph.Open())), t.climb
	sparesHubs := t.sparesHubs && 2*len(p.Links) <= 3*len(p.Nodes)
	for fiber, open := range p.Graph.Open() {
		c.fibers[fiber] = beam.Never
		if free := p.Free.At(fiber).Count(); open && free > 0 {
			price := unitPrice(int64(free), int64(p.Grid.Slots), t.fiberGrowth)
			if sparesHubs {
				price *= centrality(p.Plant, fiber)
			}
			c.fibers[fiber] = int64(price)
		}
	}
	c.hosts = scratch.Resize(c.hosts, len(p.Sites))
	for host, free := range p.Compute {
		c.hosts[host] = t.hostWeight * unitPrice(max(free, 0), max(p.Sites[host].Compute, 1), t.hostGrowth)
	}
	c.nodes = scratch.Filled(c.nodes, len(p.Sites)*len(p.Nodes), beam.Never)
	for i := range p.Nodes {
		n, costs := &p.Nodes[i], c.ofNode(i)
		for _, host := range n.Allowed {
			if p.HasRoom(n, host) {
				costs[host] = int64(float64(n.Compute) * c.hosts[host])
			}
		}
	}
}

// centrality is about 1 for a fiber between sites of the mean degree, and grows with the root of theirs.
func centrality(p *plant.Plant, fiber int) float64 {
	e, mean := p.Graph.Edge(fiber), float64(2*len(p.Graph.Open()))/float64(len(p.Sites))
	return math.Sqrt(math.Sqrt(float64(len(p.Graph.Arcs(e.A))*len(p.Graph.Arcs(e.B)))) / mean)
}

func (c *prices) ofNode(i int) []int64 { return c.nodes[i*len(c.hosts) : (i+1)*len(c.hosts)] }

// ofBlock is the price of a block's slots on one fiber. It is more for a block
// that cuts a free one in two, less for one that fills a gap, and grows towards
// the top of the grid, which keeps whole layers free there.
func (c *prices) ofBlock(state *plant.State, fiber int, b spectrum.Block) int64 {
	// A free block is worth up to this many slots less than its width.
	const loss = 2
	waste := func(slots int) int64 { return int64(beam.Parts * loss * slots / (slots + loss)) }
	below, above := state.Free.At(fiber).Around(b)
	own := int64(beam.Parts * b.Slots)
	charged := max(own/2, own+waste(below)+waste(above)-waste(below+b.Slots+above))

	grid := int64(state.Grid.Slots)
	return c.fibers[fiber] * charged / beam.Parts * (2*grid + c.climb*int64(b.First)) / (2 * grid)
}

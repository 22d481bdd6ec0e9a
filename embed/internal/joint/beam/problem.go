// Package beam chooses hosts and lightpaths together, by beam search: it places
// one virtual node at a time, routes each link as soon as both its ends are
// placed, and keeps only the most promising partial embeddings.
//
// It knows nothing of what its prices stand for. All its arithmetic is in
// integers and its effort is counted, not timed, so it is deterministic.
package beam

import (
	"math"

	"github.com/vone-operator/vone/embed/internal/graph"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/spectrum"
)

// Never is the cost of what is not allowed. Hundreds of them can be summed.
const Never = math.MaxInt64 >> 10

// A Problem is a request, and what it would cost to use each host and fiber.
type Problem struct {
	Plant *plant.Plant
	// Price is the cost of one slot on each fiber, or Never.
	Price []int64
	Free  plant.Masks
	// Disjoint says that a fiber with a price has one free slot, whatever Free
	// says, and so room for one link. The search then keeps enough fibers at each
	// host for the links yet to be routed.
	Disjoint bool
	// Formats are for the links that have none of their own, the narrowest first.
	// In the last, only a link's own limit counts.
	Formats []plant.Format
	// Regenerators has those that are free at each host.
	Regenerators []int64

	// Diversity may be nil.
	Diversity *plant.Diversity

	Nodes []Node
	Links []Link
}

// A Node needs a host of its own.
type Node struct {
	// Cost is that of each host, or Never.
	Cost []int64
}

// A Link needs a lightpath.
type Link struct {
	From, To int
	// Widths has the slots needed in each format.
	Widths []int
	Limit  plant.Impairment
	// Formats, if set, take the place of the problem's. Without them only length
	// counts, which spares most searches the other parts of an impairment.
	Formats []plant.Format
	// Open, if set, has the only fibers that it may use.
	Open []bool
	// Demand is set, and Formats too, if it may be regenerated.
	Demand *plant.Demand

	// fixedWidth is its width if that is the same on every path, or else 0.
	fixedWidth int64
}

func (l *Link) other(node int) int { return l.From + l.To - node }

// A Route is a link's path and block.
type Route struct {
	graph.Path
	Block spectrum.Block
	cost  int64
	// transits are the hosts that it passes, if the problem is Disjoint.
	transits []int
	// Relay is nil unless the link goes on.
	Relay *Relay
}

// A Relay is where a route is regenerated. The routes of a link lead away from the
// host of From, and the first has the cost of all.
type Relay struct {
	Host         int
	Regenerators int64
	Next         *Route
}

// A Solution has a host for each node and a route for each link. It is good
// until the next search.
type Solution struct {
	Hosts  []int
	Routes []*Route
	Cost   int64
}

// A Failure is the link on which a search failed when it got farthest.
type Failure struct {
	// Placed is the number of nodes that had hosts; 0 if no link failed.
	Placed   int
	Link     int
	From, To int
}

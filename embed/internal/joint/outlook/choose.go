package outlook

import (
	"cmp"
	"math"
	"slices"

	"github.com/vone-operator/vone/embed/internal/graph"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/internal/scratch"
	"github.com/vone-operator/vone/embed/spectrum"
)

const (
	// mostPaths are tried, if they cost no more than dearest times the cheapest.
	mostPaths = 16
	dearest   = 4
	// negligible is the share of the cheapest price below which a probe is passed over.
	negligible = 0.0003
	// These are shares of a price: what an empty fiber is cheaper than a full one, and the most that untidiness adds.
	emptyRebate, perGap, forHeight = 0.4, 0.15, 0.08
)

// A candidate is a path that has room for a link.
type candidate struct {
	plant.Lightpath
	// price is that of its slots.
	price float64
}

// chooser is the memory of Choose.
type chooser struct {
	candidates []candidate
	mask       spectrum.Mask
	// loss is by first slot.
	loss []float64
	// counted has, by probe, the last candidate whose loss includes it.
	counted []int
}

// Choose returns the best lightpath for a link between two sites, among the paths of fewest
// hops and that of one which fits. It follows Expect. The caller must not change the path.
func (o *Outlook) Choose(l *plant.Link, from, to int, free *plant.Masks, fits plant.Lightpath) plant.Lightpath {
	o.free, o.candidates = free, o.candidates[:0]
	o.propose(l, fits.Path)
	for path := range o.FewestHops(from, to, mostPaths) {
		if !slices.Equal(path.Edges, fits.Edges) {
			o.propose(l, path)
		}
	}
	slices.SortStableFunc(o.candidates, func(a, b candidate) int { return cmp.Compare(a.price, b.price) })

	o.survey()
	o.counted = scratch.Filled(o.counted, len(o.probes.All), -1)
	least := math.Inf(1)
	for i, c := range o.candidates {
		if c.price >= least || c.price > dearest*o.candidates[0].price {
			break
		}
		o.findStarts(&c)
		o.countLoss(i)
		for first := o.mask.Next(0); first >= 0; first = o.mask.Next(first + 1) {
			if c.Block.First = first; c.price+o.loss[first] < least {
				if cost := c.price + o.loss[first] + float64(c.price*o.untidiness(&c)); cost < least {
					fits, least = c.Lightpath, cost
				}
			}
		}
	}
	return fits
}

// propose makes a candidate of a path, if the link may take it and there is room.
func (o *Outlook) propose(l *plant.Link, path graph.Path) {
	suffered, open := o.Along(path), l.Within.Graph.Open()
	format := o.Best(&l.Demand, suffered)
	if !suffered.Within(format.Limit) || !suffered.Within(l.Limit) || slices.ContainsFunc(path.Edges, func(fiber int) bool { return !open[fiber] }) {
		return
	}
	c := candidate{Lightpath: plant.Lightpath{Path: path, Format: format, Block: spectrum.Block{Slots: o.Width(&l.Demand, format)}}}
	if o.findStarts(&c); o.mask.Next(0) < 0 {
		return
	}
	for _, fiber := range path.Edges {
		perSlot := 1 - emptyRebate*float64(o.free.At(fiber).Count())/float64(o.Grid.Slots)
		c.price += float64(perSlot * float64(c.Block.Slots))
	}
	o.candidates = append(o.candidates, c)
}

// findStarts leaves in mask the first slots that a candidate could have.
func (o *Outlook) findStarts(c *candidate) {
	o.mask = o.free.Common(o.mask, c.Edges)
	o.mask.KeepStarts(c.Block.Slots)
}

// countLoss follows findStarts, and sums what each would destroy on the probes that share a fiber with a candidate.
func (o *Outlook) countLoss(place int) {
	c := &o.candidates[place]
	width := c.Block.Slots
	o.loss = scratch.Filled(o.loss, o.Grid.Slots, 0)
	for _, fiber := range c.Edges {
		for _, i := range o.probes.On[fiber] {
			if o.counted[i] == place {
				continue
			}
			o.counted[i] = place
			probe := &o.probes.All[i]
			worth, share := &o.worth[probe.Pair], discount(probe.Detour)
			if share*(worth[0]+worth[1]+worth[2]+worth[3]) < negligible*o.candidates[0].price {
				continue
			}
			for _, b := range o.blocks[o.firstBlock[i]:o.firstBlock[i+1]] {
				for first := o.mask.Next(max(0, b.First-width+1)); first >= 0 && first < b.End(); first = o.mask.Next(first + 1) {
					left := worth.dot(&o.holds[max(0, first-b.First)]) + worth.dot(&o.holds[max(0, b.End()-first-width)])
					o.loss[first] += float64(share * (worth.dot(&o.holds[b.Slots]) - left))
				}
			}
		}
	}
}

// untidiness decides where choices are plenty. It is a share of the price, for leaving free
// slots beside a block and for being far from slot 0.
func (o *Outlook) untidiness(c *candidate) float64 {
	gaps := 0.0
	// With one width, any gap is as good as another.
	if len(o.widths) > 1 || o.widths[0].Slots > 1 {
		for _, fiber := range c.Edges {
			below, above := o.free.At(fiber).Around(c.Block)
			gaps += float64(below)/float64(below+2) + float64(above)/float64(above+2)
		}
	}
	return perGap*gaps/float64(len(c.Edges)*c.Block.Slots) + forHeight*float64(c.Block.First)/float64(o.Grid.Slots)
}

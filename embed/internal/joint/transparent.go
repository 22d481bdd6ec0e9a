package joint

import (
	"cmp"
	"context"
	"slices"

	"github.com/vone-operator/vone/embed/internal/joint/beam"
	"github.com/vone-operator/vone/embed/internal/paper"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/internal/scratch"
	"github.com/vone-operator/vone/embed/spectrum"
)

const (
	transparentWidth = 12
	// rivalWidth is for a layer that has to beat a lower one, and finalWidth for the winner.
	rivalWidth = 5
	finalWidth = 44
	// layersCompared counts from the lowest layer that works. More would save
	// fibers, but spread networks over layers that large ones need empty.
	layersCompared = 8
)

// transparent is Joint for transparent requests.
type transparent struct {
	walk paper.Layers
	// layers are those worth searching, for blocks of this width.
	layers []layer
	width  int
}

// A layer is one first slot, and how its last search went.
type layer struct {
	first, fibers int
	// placed is the number of nodes that found hosts; all, until it is searched.
	placed int
}

// oneSlot is what a link takes of a layer, which is a grid of one slot.
var oneSlot = []int{1}

// find is a beam search in each layer, from the lowest and the most efficient
// format. If all of a format fail, the most promising get wider ones.
func (x *transparent) find(ctx context.Context, t attempt) bool {
	s, formats := t.search, t.SharedFormats(t.Links)
	for f := range formats {
		s.Disjoint, s.Formats = true, formats[f:f+1]
		for i := range t.Links {
			s.Links[i].Widths, s.Links[i].Limit = oneSlot, t.Links[i].LimitIn(&formats[f])
			if t.Optics != nil && t.Links[i].Slots == 0 {
				s.Links[i].Formats = s.Formats
			}
		}
		x.listLayers(t, t.SharedWidth(t.Links, &formats[f]))
		if x.searchLowest(ctx, t) || x.searchHarder(ctx, t) {
			return true
		}
	}
	return false
}

// listLayers lists the layers that have the degrees for the request, and a fiber
// that the layer below lacks.
func (x *transparent) listLayers(t attempt, width int) {
	need := paper.DegreesOf(t.Problem)
	x.layers, x.width = x.layers[:0], width
	for first := range x.walk.All(t.State, width) {
		if (first == 0 || x.walk.Gained(first)) && x.walk.Meets(&need) {
			x.layers = append(x.layers, layer{first: first, fibers: x.walk.Fibers(), placed: len(t.Nodes)})
		}
	}
}

// searchLowest takes the cheapest of the first few layers that work. If that has
// a detour, a wider search of the same layer tries to shorten it.
func (x *transparent) searchLowest(ctx context.Context, t attempt) bool {
	s, effort := t.search, t.firstEffort(transparentWidth)
	best, compared, winner := int64(beam.Never), 0, 0
	s.Work = 0
	for i := 0; i < len(x.layers) && compared < layersCompared && s.Work < effort.Work && ctx.Err() == nil; i++ {
		if cost := x.searchLayer(ctx, t, &x.layers[i], effort, best); cost < best {
			best, winner = cost, i
		}
		if best < beam.Never {
			compared, effort.Width = compared+1, min(effort.Width, rivalWidth)
		}
	}
	effort.Width = t.firstEffort(transparentWidth).Width * x.finalWidth(t.Widths) / transparentWidth
	if best < beam.Never && len(t.answer.Fibers) > len(t.Links) && s.Work < effort.Work && effort.Width > 0 {
		x.searchLayer(ctx, t, &x.layers[winner], effort, best)
	}
	return best < beam.Never
}

// finalWidth goes by what a detour wastes: the block's width, against the mean of those held. It is 0 if that is not worth a search.
func (x *transparent) finalWidth(held plant.Widths) int {
	slots, lightpaths := x.width, 1
	for _, w := range held {
		slots, lightpaths = slots+w.Slots*w.Lightpaths, lightpaths+w.Lightpaths
	}
	if width := finalWidth * x.width * lightpaths / max(slots, 1); width > 2*transparentWidth {
		return min(width, 2*finalWidth)
	}
	return 0
}

// searchHarder widens the search round by round, each time on the quarter of
// the layers that got farthest.
func (x *transparent) searchHarder(ctx context.Context, t attempt) bool {
	const rounds, width = 3, 16
	s, effort, layers := t.search, t.firstEffort(width), x.layers
	s.Work = 0
	for range rounds {
		slices.SortStableFunc(layers, func(a, b layer) int { return cmp.Or(b.placed-a.placed, b.fibers-a.fibers) })
		// A layer that is still unsearched shows that width is too dear already.
		if len(layers) > 0 && layers[0].placed < len(t.Nodes) {
			effort = widened(effort)
		}
		layers = layers[:min(len(layers), max(len(layers)/4, 4))]
		for i := 0; i < len(layers) && s.Work < effort.Work && ctx.Err() == nil; i++ {
			if x.searchLayer(ctx, t, &layers[i], effort, beam.Never) < beam.Never {
				return true
			}
		}
	}
	return false
}

// searchLayer adopts an embedding in the layer if it finds one that costs less
// than best. It returns the new best cost.
func (x *transparent) searchLayer(ctx context.Context, t attempt, y *layer, effort beam.Effort, best int64) int64 {
	s, block := t.search, spectrum.Block{First: y.first, Slots: x.width}
	s.Price = scratch.Resize(s.Price, len(t.prices.fibers))
	for fiber, price := range t.prices.fibers {
		s.Price[fiber] = beam.Never
		if price < beam.Never && x.walk.Has(y.first, fiber) {
			s.Price[fiber] = t.prices.ofBlock(t.State, fiber, block)
		}
	}
	found := s.Solve(ctx, effort, best)
	if y.placed = s.Placed; found == nil {
		return best
	}
	t.adopt(found)
	t.ShareBlock(t.Links, t.answer.Lightpaths, y.first)
	return found.Cost
}

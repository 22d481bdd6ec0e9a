// Package outlook chooses the lightpath that takes the least from later requests.
//
// Each pair of sites has a few likely paths. What those could still carry, in blocks of the
// widths that the state holds, are the pair's choices. A choice is worth more the fewer
// are left, and a lightpath costs its slots and the worth of the choices that it destroys.
//
// Each product is converted before it is added, which forbids a fused multiply-add.
// So every processor gives the same answer.
package outlook

import (
	"cmp"
	"slices"

	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/internal/scratch"
	"github.com/vone-operator/vone/embed/spectrum"
)

// The constants were chosen by simulation, on the public benchmarks. Blocking changes little with any of them.
const (
	// lastChoice is the worth of a pair's last one, in slots of a full fiber, if there are as many pairs as fibers.
	lastChoice = 30
	// perDetour is what a choice counts for with each hop beyond the fewest.
	perDetour = 0.15
	// perRemainder is what the rest of a free block counts for, beside the choices that it holds.
	perRemainder = 0.5
)

// classes is the number of widths that are expected: those that hold the most slots.
const classes = 4

// A perWidth has a figure for each of them.
type perWidth [classes]float64

func (a *perWidth) dot(b *perWidth) float64 {
	return float64(a[0]*b[0]) + float64(a[1]*b[1]) + float64(a[2]*b[2]) + float64(a[3]*b[3])
}

// An Outlook reuses its memory. The zero value is ready.
type Outlook struct {
	*plant.Plant
	probes *plant.Probes
	free   *plant.Masks

	widths plant.Widths
	shares perWidth
	// holds has the choices that a free block of each length gives.
	holds []perWidth
	// blocks has the free ones of every probe, those of one from its place in firstBlock on.
	blocks     []spectrum.Block
	firstBlock []int
	// worth is that of one choice, by pair.
	worth []perWidth

	chooser
}

// Expect takes the widths to come from those that a state holds. It reports whether there are any.
func (o *Outlook) Expect(state *plant.State) bool {
	o.Plant, o.probes = state.Plant, state.Probes()
	o.widths = slices.DeleteFunc(append(o.widths[:0], state.Widths...), func(c plant.WidthCount) bool { return c.Lightpaths <= 0 || c.Slots <= 0 })
	slices.SortFunc(o.widths, func(a, b plant.WidthCount) int {
		return cmp.Or(b.Slots*b.Lightpaths-a.Slots*a.Lightpaths, a.Slots-b.Slots)
	})
	o.widths = o.widths[:min(len(o.widths), classes)]
	slices.SortFunc(o.widths, func(a, b plant.WidthCount) int { return a.Slots - b.Slots })

	all := 0
	for _, c := range o.widths {
		all += c.Lightpaths
	}
	o.shares, o.holds = perWidth{}, scratch.Filled(o.holds, o.Grid.Slots+1, perWidth{})
	for i, c := range o.widths {
		o.shares[i] = float64(c.Lightpaths) / float64(all)
		for length := c.Slots; length < len(o.holds); length++ {
			o.holds[length][i] = float64(length/c.Slots) + float64(perRemainder*float64(length%c.Slots)/float64(c.Slots))
		}
	}
	return all > 0
}

// survey finds the choices of each pair, and what one is worth.
func (o *Outlook) survey() {
	o.blocks, o.firstBlock = o.blocks[:0], o.firstBlock[:0]
	o.worth = scratch.Filled(o.worth, o.probes.Pairs, perWidth{})
	for _, probe := range o.probes.All {
		o.firstBlock, o.mask = append(o.firstBlock, len(o.blocks)), o.free.Common(o.mask, probe.Fibers)
		var choices perWidth
		for b := range o.mask.Blocks() {
			if b.Slots >= o.widths[0].Slots {
				o.blocks = append(o.blocks, b)
				for i, n := range &o.holds[b.Slots] {
					choices[i] += n
				}
			}
		}
		for i, n := range &choices {
			o.worth[probe.Pair][i] += float64(n * discount(probe.Detour))
		}
	}
	o.firstBlock = append(o.firstBlock, len(o.blocks))

	// More pairs share the fibers, so each matters less.
	weight := lastChoice * float64(len(o.probes.On)) / float64(o.probes.Pairs)
	for pair := range o.worth {
		for i, choices := range &o.worth[pair] {
			scarcity := 1 / (choices + 1)
			o.worth[pair][i] = weight * o.shares[i] * scarcity * scarcity
		}
	}
}

// discount is what a choice on a longer path counts for.
func discount(detour int) float64 {
	return [plant.LongestDetour + 1]float64{1, perDetour, perDetour * perDetour}[detour]
}

// Forget lets go of the plant.
func (o *Outlook) Forget() {
	o.Plant, o.probes, o.free = nil, nil, nil
	clear(o.candidates)
}

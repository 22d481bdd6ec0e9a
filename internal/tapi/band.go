package tapi

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vone-operator/vone/embed/spectrum"
)

// A Band is a range of frequencies. One that is not stated is zero.
type Band struct{ Lower, Upper spectrum.MHz }

// Everything stands for a band that could be any.
var Everything = Band{0, 1 << 40}

// BandOf returns that of a block.
func BandOf(grid spectrum.Grid, b spectrum.Block) Band {
	return Band{grid.Start + spectrum.MHz(b.First)*grid.SlotWidth, grid.Start + spectrum.MHz(b.End())*grid.SlotWidth}
}

// String returns b as in "191.325 to 191.375 THz".
func (b Band) String() string { return fmt.Sprintf("%v to %v THz", b.Lower.THz(), b.Upper.THz()) }

// Overlaps is false for bands that only touch.
func (b Band) Overlaps(c Band) bool { return b.Lower < c.Upper && c.Lower < b.Upper }

// Bands are in order, and apart from each other.
type Bands []Band

// Union returns what any of some bands covers.
func Union(lists ...[]Band) (all Bands) {
	sorted := slices.Concat(lists...)
	slices.SortFunc(sorted, func(a, b Band) int { return cmp.Compare(a.Lower, b.Lower) })
	for _, b := range sorted {
		switch last := len(all) - 1; {
		case b.Lower >= b.Upper:
		case last >= 0 && b.Lower <= all[last].Upper:
			all[last].Upper = max(all[last].Upper, b.Upper)
		default:
			all = append(all, b)
		}
	}
	return all
}

// Without returns what is left of bs.
func (bs Bands) Without(others Bands) (left Bands) {
	for _, b := range bs {
		for len(others) > 0 && others[0].Lower < b.Upper {
			if others[0].Lower > b.Lower {
				left = append(left, Band{b.Lower, others[0].Lower})
			}
			if b.Lower = max(b.Lower, others[0].Upper); others[0].Upper > b.Upper {
				break
			}
			others = others[1:]
		}
		if b.Lower < b.Upper {
			left = append(left, b)
		}
	}
	return left
}

// Blocks returns the slots of a grid that bs touch.
func (bs Bands) Blocks(grid spectrum.Grid) []spectrum.Block {
	whole, touched := BandOf(grid, spectrum.Block{Slots: grid.Slots}), spectrum.NewMask(grid.Slots)
	for _, b := range bs {
		if b.Overlaps(whole) {
			first := int((max(b.Lower, whole.Lower) - grid.Start) / grid.SlotWidth)
			end := int((min(b.Upper, whole.Upper) - grid.Start + grid.SlotWidth - 1) / grid.SlotWidth)
			touched.Add(spectrum.Block{First: first, Slots: end - first})
		}
	}
	return slices.Collect(touched.Blocks())
}

// band returns the edges in order, since the models do not enforce one.
func (s spectrumBand) band() Band {
	if s.Lower == 0 || s.Upper == 0 {
		return Band{}
	}
	return Band{spectrum.MHz(min(s.Lower, s.Upper)), spectrum.MHz(max(s.Lower, s.Upper))}
}

func bandsOf(list []spectrumBand) Bands {
	bands := make([]Band, len(list))
	for i, s := range list {
		bands[i] = s.band()
	}
	return Union(bands)
}

// A Pool is the spectrum of a port of the line system.
type Pool struct {
	// Supportable is empty if it is not stated.
	Supportable, Taken Bands
	// Fixed means that it supports only the channels of a fixed grid.
	Fixed bool
}

func (s *poolSpec) pool() Pool {
	p := Pool{Supportable: bandsOf(s.Pool.Supportable), Taken: bandsOf(s.Pool.Occupied)}
	p.Fixed = p.Supportable != nil && !slices.ContainsFunc(s.Pool.Supportable, func(b spectrumBand) bool { return !strings.HasSuffix(b.Constraint.GridType, "WDM") })
	if available := bandsOf(s.Pool.Available); available != nil {
		p.Taken = Union(p.Taken, p.Supportable.Without(available))
	}
	return p
}

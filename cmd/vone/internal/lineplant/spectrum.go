package lineplant

import (
	"fmt"
	"slices"

	"github.com/vone-operator/vone/embed/spectrum"
	"github.com/vone-operator/vone/internal/tapi"
)

// addSpectrum lays a grid over the band that the fibers have between them, as far as every port has it too.
// On each fiber it reserves what others have lit, and what the fiber lacks.
func (r *reading) addSpectrum() error {
	var stated tapi.Bands
	fixed := false
	for _, links := range r.linksOf {
		for _, edge := range edgesOf(links) {
			stated, fixed = tapi.Union(stated, edge.Supportable), fixed || edge.Fixed
		}
	}
	grid := spectrum.NewGrid(384)
	band := tapi.BandOf(grid, spectrum.Block{Slots: grid.Slots})
	if stated != nil {
		band = hull(stated)
	}
	widest := band
	for _, port := range r.Line.Ports {
		for _, uuid := range port.ServicePoints {
			p := r.Points[uuid]
			if fixed = fixed || p.Fixed; p.Supportable != nil {
				band = tapi.Band{Lower: max(band.Lower, hull(p.Supportable).Lower), Upper: min(band.Upper, hull(p.Supportable).Upper)}
			}
		}
	}
	const raster = 6250
	grid.Start = (band.Lower + raster - 1) / raster * raster
	if grid.Slots = min(int((band.Upper-grid.Start)/grid.SlotWidth), spectrum.MaxSlots); grid.Slots < 1 {
		return fmt.Errorf("of the fibers' band, %v, there is no slot that all ports support", widest)
	}
	if band != widest {
		r.Assumed = append(r.Assumed, fmt.Sprintf("only the band that all ports support, %v", band))
	}
	if fixed {
		r.Warnings = append(r.Warnings, "some ports have a fixed grid, and may refuse the flexible channels that vone asks for")
	}

	r.Grid, r.Reserved = &grid, map[string][]spectrum.Block{}
	for name, links := range r.linksOf {
		r.Reserved[name] = r.unusable(links).Blocks(grid)
	}
	return nil
}

func hull(bands tapi.Bands) tapi.Band {
	return tapi.Band{Lower: bands[0].Lower, Upper: bands[len(bands)-1].Upper}
}

func edgesOf(links []*tapi.Link) (edges []*tapi.Edge) {
	for _, l := range links {
		edges = append(edges, l.Ends...)
	}
	return edges
}

// unusable looks at both ends of a fiber, since a channel may show only at the one that sends it.
func (r *reading) unusable(links []*tapi.Link) tapi.Bands {
	var taken, lacking, own, foreign tapi.Bands
	edges := edgesOf(links)
	for _, edge := range edges {
		if taken = tapi.Union(taken, edge.Taken); edge.Supportable != nil {
			lacking = tapi.Union(lacking, tapi.Bands{tapi.Everything}.Without(edge.Supportable))
		}
	}
	for _, s := range r.Services {
		isHere := slices.ContainsFunc(edges, func(e *tapi.Edge) bool { return slices.Contains(s.Edges, e) }) ||
			(s.Edges == nil && slices.ContainsFunc(links, func(l *tapi.Link) bool { return slices.Contains(s.Asked, l.UUID) }))
		if !isHere {
			continue
		}
		if _, isOurs := s.IDOn(r.substrate); isOurs {
			own = append(own, s.Taken())
		} else {
			foreign = append(foreign, s.Taken())
		}
	}
	return tapi.Union(taken.Without(tapi.Union(own)), foreign, lacking)
}

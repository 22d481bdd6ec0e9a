package embed

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/optics"
)

func (s *SubstrateSpec) validateOptics() error {
	switch {
	case s.Optics == nil:
		return nil
	case len(s.Modulations) > 0:
		return errors.New("cannot stand beside modulations")
	}
	return s.Optics.Validate()
}

func (f *Fiber) validateQuality() error {
	if x := f.GSNRDB; x != nil && !(*x >= 1 && *x <= 100) {
		return fmt.Errorf("gsnrDB %v must be from 1 to 100", *x)
	}
	if x := f.DispersionPsNm; x != nil && !(*x >= 0 && *x <= 1e7) {
		return fmt.Errorf("dispersionPsNm %v must be from 0 to 10000000", *x)
	}
	return nil
}

func sortedSystem(system *optics.System) *optics.System {
	if system == nil {
		return nil
	}
	c := *system
	c.Modes = slices.SortedFunc(slices.Values(c.Modes), func(a, b optics.Mode) int { return strings.Compare(a.Name, b.Name) })
	return &c
}

func clonePointer[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

// wear is what a signal suffers on a fiber or a path, before the search rounds it.
type wear struct {
	length Length
	noise  optics.Noise
	// dispersion is in fs/nm.
	dispersion int64
}

func (w wear) plus(v wear) wear {
	return wear{w.length + v.length, w.noise + v.noise, w.dispersion + v.dispersion}
}

func (s *SubstrateSpec) wearOf(f *Fiber) wear {
	if s.Optics == nil {
		return wear{length: f.Length}
	}
	// No mode gets across this much.
	const deafening = 100
	noise, dispersion := min(s.Optics.Line.Fiber(f.Length.Kilometers()), deafening), s.Optics.Line.DispersionPsNmKm*f.Length.Kilometers()
	if f.GSNRDB != nil {
		noise = optics.NoiseOf(*f.GSNRDB)
	}
	if f.DispersionPsNm != nil {
		dispersion = *f.DispersionPsNm
	}
	return wear{f.Length, noise, int64(math.Round(dispersion * 1000))}
}

// mode returns the one of that name, or nil.
func (s *Substrate) mode(name string) *optics.Mode {
	if s.modes == nil {
		return nil
	}
	return s.modes[name]
}

// Measure sets the Length, GSNRDB and MarginDB of l from those of its fibers that the substrate has.
func (s *Substrate) Measure(l *Lightpath) {
	var sum wear
	for _, name := range l.Fibers {
		if fiber, ok := s.fiberIndex.find(name); ok {
			sum = sum.plus(s.wears[fiber])
		}
	}
	l.Length = sum.length
	s.rate(l, sum.noise)
}

func (s *Substrate) rate(l *Lightpath, noise optics.Noise) {
	l.GSNRDB, l.MarginDB = 0, 0
	if m := s.mode(l.Modulation); m != nil {
		// To add 0 turns -0 into it.
		round := func(dB float64) float64 { return math.Round(dB*100)/100 + 0 }
		l.GSNRDB, l.MarginDB = round(s.spec.Optics.GSNR(m, noise)), round(s.spec.Optics.Spare(m, noise))
	}
}

// tune gives l, which has its fibers, a format for a demand.
func (s *Substrate) tune(l *Lightpath, d *plant.Demand, format *plant.Format) {
	if l.Modulation, l.Carriers = format.Name, 0; format.Carrier != nil {
		l.Carriers = d.Carriers(format)
	}
	s.Measure(l)
}

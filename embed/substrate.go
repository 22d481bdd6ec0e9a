package embed

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/vone-operator/vone/embed/internal/graph"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/optics"
	"github.com/vone-operator/vone/embed/spectrum"
)

// A Substrate is a fiber plant, checked and indexed. It is immutable and safe
// for concurrent use, and it caches paths, so share one among its states.
type Substrate struct {
	// The lists of spec are sorted by name, and a place in them is the index
	// of a node or fiber everywhere. So ties by index are ties by name.
	spec       SubstrateSpec
	nodeIndex  index
	fiberIndex index
	wears      []wear // by fiber
	modes      map[string]*optics.Mode

	plant *plant.Plant
	handle
}

// handle gives package ilp the plant. The alias keeps the field unexported.
type handle = plant.Handle

// The algorithms keep arrays of these sizes.
const (
	_ = uint(plant.MaxSites - MaxNodes)
	_ = uint(plant.MaxNodes - MaxVirtualNodes)
)

// NewSubstrate checks spec and returns its substrate, which keeps no reference
// to it. An error names the first node, fiber or setting at fault.
func NewSubstrate(spec SubstrateSpec) (*Substrate, error) {
	if len(spec.Modulations) == 0 && spec.Optics == nil {
		spec.Modulations = paperModulations
	}
	spec.KPaths = cmp.Or(spec.KPaths, defaultKPaths)
	spec = spec.sortedCopy()
	if err := spec.validate(); err != nil {
		return nil, err
	}
	s := &Substrate{spec: spec, nodeIndex: indexByName(spec.Nodes), fiberIndex: indexByName(spec.Fibers)}
	for i := range spec.Fibers {
		s.wears = append(s.wears, spec.wearOf(&spec.Fibers[i]))
	}
	if spec.Optics != nil {
		s.modes = map[string]*optics.Mode{}
		for i, m := range spec.Optics.Modes {
			s.modes[m.Name] = &spec.Optics.Modes[i]
		}
	}
	s.plant = s.newPlant()
	s.handle = s.plant.Handle()
	return s, nil
}

func (s *Substrate) newPlant() *plant.Plant {
	var formats []plant.Format
	for _, m := range s.spec.Modulations {
		formats = append(formats, m.format())
	}
	if system := s.spec.Optics; system != nil {
		for i := range system.Modes {
			formats = append(formats, plant.ModeFormat(system, &system.Modes[i], s.spec.Grid))
		}
	}
	sites := make([]plant.Site, len(s.spec.Nodes))
	for i, n := range s.spec.Nodes {
		if sites[i] = (plant.Site{Name: n.Name, Compute: n.Compute, Regenerators: int64(n.Regenerators), Ports: n.Ports}); n.Availability != Up {
			sites[i].Outage = n.Availability.String()
		}
	}
	fibers := make([]plant.Fiber, len(s.spec.Fibers))
	for i, f := range s.spec.Fibers {
		edge := graph.Edge{A: s.nodeIndex.at(f.From), B: s.nodeIndex.at(f.To), Length: int64(f.Length), Closed: f.Availability != Up}
		noise := int64(math.Ceil(float64(s.wears[i].noise) * plant.Billionths))
		fibers[i] = plant.Fiber{Edge: edge, Name: f.Name, Risks: f.Risks, Reserved: f.Reserved, Noise: noise, Dispersion: s.wears[i].dispersion}
	}
	return plant.New(s.spec.Grid, s.spec.KPaths, s.spec.Optics, formats, sites, fibers)
}

// withOnly returns s as it would be if it had no other format than the named one.
// A mode's carrier then fills a signal of so many slots.
func (s *Substrate) withOnly(name string, signal int) *Substrate {
	c := *s
	format := *s.plant.Format(name)
	if m := s.mode(name); m != nil {
		whole, system := *m, *s.spec.Optics
		whole.WidthGHz, whole.RateGbps = (s.spec.Grid.SlotWidth * spectrum.MHz(signal)).GHz(), float64(max(s.Rate(name, signal), Gbps))/float64(Gbps)
		system.Modes = []optics.Mode{whole}
		c.modes = map[string]*optics.Mode{name: &system.Modes[0]}
		c.spec.Optics, format = &system, plant.ModeFormat(&system, &whole, s.spec.Grid)
	} else {
		c.spec.Modulations = []Modulation{*s.modulation(name)}
	}
	c.plant = s.plant.WithFormats([]plant.Format{format})
	c.handle = c.plant.Handle()
	return &c
}

// impairment sums that of those of the fibers that the substrate has.
func (s *Substrate) impairment(fibers []string) (sum plant.Impairment) {
	for _, name := range fibers {
		if fiber, ok := s.fiberIndex.find(name); ok {
			sum = sum.Plus(s.plant.On(fiber))
		}
	}
	return sum
}

// Spec returns a copy of the substrate's description, with its defaults filled
// in and its lists sorted by name.
func (s *Substrate) Spec() SubstrateSpec { return s.spec.sortedCopy() }

func (s SubstrateSpec) sortedCopy() SubstrateSpec {
	s.Modulations = sortedByName(s.Modulations)
	s.Optics = sortedSystem(s.Optics)
	s.Nodes = sortedByName(s.Nodes)
	s.Fibers = sortedByName(s.Fibers)
	for i := range s.Nodes {
		s.Nodes[i].Labels = maps.Clone(s.Nodes[i].Labels)
		s.Nodes[i].Ports = slices.Clone(s.Nodes[i].Ports)
		slices.SortFunc(s.Nodes[i].Ports, plant.ComparePorts)
	}
	for i := range s.Fibers {
		f := &s.Fibers[i]
		f.Risks = slices.Clone(f.Risks)
		f.Reserved, f.GSNRDB, f.DispersionPsNm = slices.Clone(f.Reserved), clonePointer(f.GSNRDB), clonePointer(f.DispersionPsNm)
	}
	return s
}

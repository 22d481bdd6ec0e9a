// Package plant is what every algorithm works on: the substrate, what is free on
// it, a request and its answer, all in dense indexes. Indexes are in order of
// name, so a tie by index is a tie by name.
//
// It also has the one answer to "what can this path carry, in which format, and
// how wide?": a path adds up an [Impairment], and each [Format] has a limit for it.
package plant

import (
	"slices"
	"sort"
	"strings"

	"github.com/vone-operator/vone/embed/internal/graph"
	"github.com/vone-operator/vone/embed/optics"
	"github.com/vone-operator/vone/embed/spectrum"
)

// The sizes that arrays on the stack are made for.
const (
	MaxSites = 1000
	MaxNodes = 64
)

// A Plant is a substrate. Nothing may change it.
type Plant struct {
	Grid   spectrum.Grid
	KPaths int
	Sites  []Site
	// Graph has the fibers. Those that take no new lightpath are closed.
	Graph *graph.Graph
	// Up lists the sites in service.
	Up []int
	// Degree counts the open fibers at each site.
	Degree     []int
	Unreserved Masks

	// Depots lists the sites in service that have regenerators.
	Depots []int
	// Optics is nil if formats go by distance.
	Optics *optics.System

	fibers      []Fiber
	impairments []Impairment // by fiber
	risks       risks
	detours     *detours
	quality     *quality
	byHops      func() *byHops
	// formats are in order of name, and useful in order of efficiency.
	formats, useful []Format
	limit           Impairment
	ladders         *ladders
}

// A Site is a substrate node.
type Site struct {
	Name         string
	Compute      int64
	Regenerators int64
	// Ports are in the order of [ComparePorts]. If it is nil, there is no limit.
	Ports []string
	// Outage is a word for why it takes nothing new, or empty if it is in service.
	Outage string
}

// A Fiber joins two sites.
type Fiber struct {
	graph.Edge
	Name     string
	Risks    []string
	Reserved []spectrum.Block
	// Noise and Dispersion are those of its [Impairment].
	Noise, Dispersion int64
}

// New returns the plant of a valid substrate whose lists are sorted by name.
func New(grid spectrum.Grid, kPaths int, system *optics.System, formats []Format, sites []Site, fibers []Fiber) *Plant {
	p := &Plant{Grid: grid, KPaths: kPaths, Optics: system, fibers: fibers, risks: newRisks(fibers), Sites: sites, Unreserved: newMasks(len(fibers), grid.Slots)}
	edges := make([]graph.Edge, len(fibers))
	for i, f := range fibers {
		edges[i], p.impairments = f.Edge, append(p.impairments, Impairment{f.Length, f.Noise, f.Dispersion})
		edges[i].Closed = f.Closed || sites[f.A].Outage != "" || sites[f.B].Outage != ""
		p.Unreserved.At(i).Add(spectrum.Block{Slots: grid.Slots})
		for _, reserved := range f.Reserved {
			p.Unreserved.At(i).Remove(reserved)
		}
	}
	p.Graph, p.byHops = graph.New(len(sites), edges), newByHops(p, edges)
	if system != nil {
		p.quality = newQuality(len(sites), edges, fibers)
	}
	for i, site := range sites {
		if site.Regenerators > 0 && site.Outage == "" {
			p.Depots = append(p.Depots, i)
		}
		if p.Degree = append(p.Degree, len(p.Graph.Arcs(i))); site.Outage == "" {
			p.Up = append(p.Up, i)
		}
	}
	return p.WithFormats(formats)
}

// SiteNamed returns the index of a site, if there is one of that name.
func (p *Plant) SiteNamed(name string) (int, bool) {
	return slices.BinarySearchFunc(p.Sites, name, func(s Site, name string) int { return strings.Compare(s.Name, name) })
}

// FiberNamed returns the index of a fiber, if there is one of that name.
func (p *Plant) FiberNamed(name string) (int, bool) {
	i := sort.Search(len(p.fibers), func(i int) bool { return p.fibers[i].Name >= name })
	return i, i < len(p.fibers) && p.fibers[i].Name == name
}

// A Handle is embedded in a public type. It lets the library's other packages reach
// that type's plant, and adds nothing to its API.
type Handle struct{ plant *Plant }

// Handle returns one for p.
func (p *Plant) Handle() Handle { return Handle{p} }

func (h Handle) handle() Handle { return h }

// Of returns the plant of a value that embeds a [Handle].
func Of(owner interface{ handle() Handle }) *Plant { return owner.handle().plant }

// Package testnet makes substrates, states and requests for tests.
package testnet

import (
	"fmt"
	"slices"
	"time"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/optics"
	"github.com/vone-operator/vone/embed/spectrum"
)

// A Source gives numbers from 0 to n-1, as a seeded rand.Rand does.
type Source interface{ IntN(n int) int }

// A Generator draws small cases that use every part of the model and are rich
// in ties.
type Generator struct {
	Source
	// The most nodes and slots of a substrate, and nodes of a request.
	Nodes, Slots, VirtualNodes int
	// Optical gives most substrates regenerators, and most of them optics.
	Optical bool
	// Ports gives most nodes a few.
	Ports bool
}

func (g Generator) oneIn(n int) bool { return g.IntN(n) == n-1 }

func pick[T any](g Generator, from ...T) T { return from[g.IntN(len(from))] }

// Shuffled returns the items in a random order.
func Shuffled[T any](src Source, items []T) []T {
	items = slices.Clone(items)
	for i := range items {
		j := src.IntN(i + 1)
		items[i], items[j] = items[j], items[i]
	}
	return items
}

func (g Generator) availability() embed.Availability {
	if g.oneIn(25) {
		return pick(g, embed.Cordoned, embed.Down)
	}
	return embed.Up
}

// Spec draws a substrate, which may have parallel fibers and islands.
func (g Generator) Spec() embed.SubstrateSpec {
	spec := embed.SubstrateSpec{Grid: spectrum.NewGrid(g.Slots - g.IntN(g.Slots*2/3)), KPaths: 1 + g.IntN(6)}
	spec.Grid.SlotWidth = pick[spectrum.MHz](g, 12_500, 12_500, 6_250, 50_000)
	spec.Grid.GuardSlots = pick(g, 0, 0, 1)
	if g.oneIn(4) {
		for i := range 1 + g.IntN(4) {
			spec.Modulations = append(spec.Modulations, embed.Modulation{
				Name:       fmt.Sprint("m", i),
				Efficiency: pick[embed.Efficiency](g, 1000, 2000, 2500, 4000),
				Reach:      pick[embed.Length](g, 200, 400, 900, 2000) * embed.Kilometer,
			})
		}
	}

	nodes := g.Nodes - g.IntN(g.Nodes/2+1)
	for i := range nodes {
		spec.Nodes = append(spec.Nodes, embed.Node{
			Name:         fmt.Sprint("s", i),
			Compute:      pick[int64](g, 20, 20, 40, 8, 0),
			Labels:       map[string]string{"zone": pick(g, "east", "west")},
			Availability: g.availability(),
		})
	}
	for i := range nodes + g.IntN(nodes+1) {
		from := i % nodes
		f := embed.Fiber{
			Name:         fmt.Sprint("f", i),
			From:         spec.Nodes[from].Name,
			To:           spec.Nodes[(from+1+g.IntN(nodes-1))%nodes].Name,
			Length:       pick[embed.Length](g, 100, 100, 200, 375, 0, 650, 1400) * embed.Kilometer,
			Availability: g.availability(),
		}
		for range g.IntN(3) {
			first := g.IntN(spec.Grid.Slots)
			slots := 1 + g.IntN(min(spec.Grid.Slots-first, 1+spec.Grid.Slots/4))
			f.Reserved = append(f.Reserved, spectrum.Block{First: first, Slots: slots})
		}
		spec.Fibers = append(spec.Fibers, f)
	}
	if g.Optical {
		g.equip(&spec)
	}
	for i := 0; g.Ports && i < len(spec.Nodes); i++ {
		spec.Nodes[i].Ports = Ports(pick(g, 0, 1, 2, 3, 5, 8))
	}
	return spec
}

// Ports returns the names p1 to pn.
func Ports(n int) (names []string) {
	for i := range n {
		names = append(names, fmt.Sprint("p", i+1))
	}
	return names
}

// equip adds regenerators, and modes whose limits on noise and dispersion cross.
func (g Generator) equip(spec *embed.SubstrateSpec) {
	for i := range spec.Nodes {
		spec.Nodes[i].Regenerators = pick(g, 0, 1, 2, 5, 20)
	}
	if g.oneIn(4) {
		spec.Modulations = []embed.Modulation{
			{Name: "near", Efficiency: 4000, Reach: 200 * embed.Kilometer}, {Name: "far", Efficiency: 2000, Reach: 700 * embed.Kilometer},
		}
		return
	}
	spec.Modulations, spec.Optics = nil, optics.NewSystem(nil)
	for i := range 1 + g.IntN(5) {
		baud := pick(g, 10.0, 25, 32)
		spec.Optics.Modes = append(spec.Optics.Modes, optics.Mode{
			Name: fmt.Sprint("m", i), RateGbps: pick(g, 25.0, 50, 100), BaudGBd: baud, WidthGHz: baud + pick(g, 0.0, 5.5),
			RequiredOSNRDB: pick(g, 14.0, 18, 20, 22), TxOSNRDB: pick(g, 40.0, 30), MaxDispersionPsNm: pick(g, 0.0, 3400, 7000, 12000),
		})
	}
	for i := range spec.Fibers {
		if g.oneIn(4) {
			spec.Fibers[i].GSNRDB = new(pick(g, 20.0, 25, 30))
		}
		if g.oneIn(6) {
			spec.Fibers[i].DispersionPsNm = new(pick(g, 0.0, 3400))
		}
	}
}

// Request draws a request, which may have parallel links and be disconnected.
func (g Generator) Request(spec embed.SubstrateSpec, mode embed.Mode) *embed.Request {
	req := &embed.Request{Mode: mode}
	nodes := g.VirtualNodes - g.IntN(g.VirtualNodes)
	for i := range nodes {
		n := embed.VirtualNode{Name: fmt.Sprint("v", i), Compute: int64(g.IntN(4))}
		if g.oneIn(6) {
			for range 1 + g.IntN(3) {
				n.Candidates = append(n.Candidates, pick(g, spec.Nodes...).Name)
			}
		}
		if g.oneIn(10) {
			zone := pick(g, "east", "west")
			n.Selector = func(labels map[string]string) bool { return labels["zone"] == zone }
		}
		req.Nodes = append(req.Nodes, n)
	}
	if nodes == 1 {
		return req
	}

	scale := max(2, spec.Grid.Slots/10)
	for i := range nodes - g.IntN(3) {
		from := i % nodes
		l := embed.VirtualLink{
			Name: fmt.Sprint("l", i),
			From: req.Nodes[from].Name,
			To:   req.Nodes[(from+1+g.IntN(nodes-1))%nodes].Name,
		}
		if g.oneIn(3) {
			l.Slots = 1 + g.IntN(scale)
		} else {
			l.Bandwidth = embed.Bandwidth(1+g.IntN(2*scale)) * 12_500 * embed.Mbps
		}
		if g.oneIn(8) {
			l.MaxLatency = pick[time.Duration](g, 490, 980, 5000) * time.Microsecond
		}
		req.Links = append(req.Links, l)
	}
	return req
}

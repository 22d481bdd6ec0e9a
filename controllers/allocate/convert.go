package allocate

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/utils/ptr"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/optics"
	"github.com/vone-operator/vone/embed/spectrum"
	"github.com/vone-operator/vone/internal/selector"
)

// Decimals in a spec become integers here, once.

// scaled returns x units in whole steps. Something never rounds to nothing,
// since 0 can mean "no limit".
func scaled[T ~int64](x float64, unit T) T {
	n := T(math.Round(x * float64(unit)))
	if n == 0 && x > 0 {
		return 1
	}
	return n
}

const (
	gigahertz spectrum.MHz = 1000
	terahertz              = 1000 * gigahertz
)

var availabilities = map[v1alpha1.State]embed.Availability{
	v1alpha1.StateCordoned: embed.Cordoned,
	v1alpha1.StateDraining: embed.Draining,
	v1alpha1.StateDown:     embed.Down,
}

// Grid returns the library's model of a grid, with its defaults.
func Grid(in v1alpha1.Grid) spectrum.Grid {
	grid := spectrum.NewGrid(int(in.Slots))
	grid.SlotWidth = cmp.Or(scaled(in.SlotWidthGHz, gigahertz), grid.SlotWidth)
	grid.Start = cmp.Or(scaled(in.StartTHz, terahertz), grid.Start)
	grid.GuardSlots = int(in.GuardSlots)
	return grid
}

// Substrate returns the library's model of a substrate, or what is wrong with it.
func Substrate(spec *v1alpha1.SubstrateNetworkSpec) (*embed.Substrate, error) {
	out := embed.SubstrateSpec{Grid: Grid(spec.Grid), KPaths: int(spec.KPaths), Optics: system(spec.Optics)}
	for _, m := range spec.Modulations {
		out.Modulations = append(out.Modulations, embed.Modulation{
			Name:       m.Name,
			Efficiency: scaled(m.SpectralEfficiency, embed.BitPerHz),
			Reach:      scaled(m.ReachKm, embed.Kilometer),
		})
	}
	for _, n := range spec.Nodes {
		out.Nodes = append(out.Nodes, embed.Node{
			Name: n.Name, Compute: n.Compute, Labels: n.Labels, Availability: availabilities[n.State], Regenerators: int(n.Regenerators), Ports: n.Ports,
		})
	}
	for _, f := range spec.Fibers {
		fiber := embed.Fiber{
			Name: f.Name, From: f.From, To: f.To,
			Length: scaled(f.LengthKm, embed.Kilometer), Availability: availabilities[f.State],
			Risks: f.Risks, GSNRDB: f.GSNRDB, DispersionPsNm: f.DispersionPsNm,
		}
		for _, r := range f.Reserved {
			fiber.Reserved = append(fiber.Reserved, block(r))
		}
		out.Fibers = append(out.Fibers, fiber)
	}
	return embed.NewSubstrate(out)
}

func system(in *v1alpha1.Optics) *optics.System {
	if in == nil {
		return nil
	}
	s, line := optics.NewSystem(nil), ptr.Deref(in.Line, v1alpha1.Line{})
	s.MarginDB, s.AddDropOSNRDB = ptr.Deref(in.MarginDB, s.MarginDB), ptr.Deref(in.AddDropOSNRDB, s.AddDropOSNRDB)
	s.Line = optics.Line{
		LossDBPerKm:      ptr.Deref(line.LossDBPerKm, s.Line.LossDBPerKm),
		NoiseFigureDB:    ptr.Deref(line.NoiseFigureDB, s.Line.NoiseFigureDB),
		DispersionPsNmKm: ptr.Deref(line.DispersionPsNmKm, s.Line.DispersionPsNmKm),
		EffectiveAreaUm2: ptr.Deref(line.EffectiveAreaUm2, s.Line.EffectiveAreaUm2),
	}
	for _, m := range in.Modes {
		s.Modes = append(s.Modes, optics.Mode{
			Name: m.Name, RateGbps: m.RateGbps, BaudGBd: m.BaudGBd, WidthGHz: m.WidthGHz, RequiredOSNRDB: m.RequiredOSNRDB,
			TxOSNRDB: ptr.Deref(m.TxOSNRDB, optics.DefaultTxOSNRDB), PenaltyDB: ptr.Deref(m.PenaltyDB, 0), MaxDispersionPsNm: ptr.Deref(m.MaxDispersionPsNm, 0),
		})
	}
	return s
}

func block(r v1alpha1.SlotRange) spectrum.Block {
	return spectrum.Block{First: int(r.FirstSlot), Slots: int(r.Slots)}
}

// Request returns the library's model of a network, or an [embed.BlockedError]
// that says what is wrong with it.
func Request(spec *v1alpha1.VirtualOpticalNetworkSpec) (*embed.Request, error) {
	req := &embed.Request{Mode: modeOf(spec), Survivable: spec.Survivable}
	if spec.Diversity == v1alpha1.DiversitySite {
		req.Diversity = embed.SiteDiversity
	}
	for _, n := range spec.Nodes {
		node := embed.VirtualNode{Name: n.Name, Compute: n.Compute, Candidates: n.Candidates}
		if n.NodeSelector != nil {
			hosts, err := selector.Parse("nodeSelector", n.NodeSelector)
			if err != nil {
				return nil, &embed.BlockedError{Reason: embed.InvalidSpec, Message: fmt.Sprintf("node %q: %v", n.Name, err)}
			}
			node.Selector = func(set map[string]string) bool { return hosts.Matches(labels.Set(set)) }
		}
		req.Nodes = append(req.Nodes, node)
	}
	for _, l := range spec.Links {
		link := embed.VirtualLink{Name: l.Name, From: l.From, To: l.To, Protected: l.Protection == v1alpha1.ProtectionDedicated, Avoid: (*embed.Avoid)(l.Avoid)}
		if l.BandwidthGbps != nil {
			link.Bandwidth = scaled(*l.BandwidthGbps, embed.Gbps)
		}
		if l.Slots != nil {
			link.Slots = int(*l.Slots)
		}
		if l.MaxLatencyMs != nil {
			link.MaxLatency = scaled(*l.MaxLatencyMs, time.Millisecond)
		}
		req.Links = append(req.Links, link)
	}
	if err := req.Validate(); err != nil {
		return nil, err
	}
	return req, nil
}

func modeOf(spec *v1alpha1.VirtualOpticalNetworkSpec) embed.Mode {
	if spec.Mode == v1alpha1.ModeTransparent {
		return embed.Transparent
	}
	return embed.Opaque
}

func algorithmFor(spec *v1alpha1.VirtualOpticalNetworkSpec) string {
	return cmp.Or(spec.Algorithm, string(embed.Default(modeOf(spec))))
}

// digest identifies what a spec asks for, whatever the order of its lists.
// Ledgers store it, so a field added to the spec must be omitted when empty.
func digest(spec *v1alpha1.VirtualOpticalNetworkSpec) string {
	spec = spec.DeepCopy()
	spec.Priority, spec.Movable = 0, false // They ask nothing of an embedding.
	slices.SortFunc(spec.Nodes, func(a, b v1alpha1.VirtualNode) int { return strings.Compare(a.Name, b.Name) })
	slices.SortFunc(spec.Links, func(a, b v1alpha1.VirtualLink) int { return strings.Compare(a.Name, b.Name) })
	for _, n := range spec.Nodes {
		slices.Sort(n.Candidates)
	}
	for _, l := range spec.Links {
		if l.Avoid != nil {
			slices.Sort(l.Avoid.Nodes)
			slices.Sort(l.Avoid.Fibers)
			slices.Sort(l.Avoid.Risks)
		}
	}
	text, err := json.Marshal(spec)
	if err != nil {
		panic(err) // The spec came from JSON.
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:8])
}

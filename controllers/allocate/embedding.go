package allocate

import (
	"fmt"
	"strings"
	"time"

	"k8s.io/utils/ptr"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/spectrum"
)

// publishedEmbedding returns an entry as a status shows it. It depends on the
// ledger alone, so a status can be put right whatever became of the substrate.
func publishedEmbedding(e *ledger.Entry, l *ledger.Ledger) *v1alpha1.Embedding {
	out := &v1alpha1.Embedding{Generation: e.Generation, Algorithm: e.Algorithm, Optimality: string(e.Embedding.Optimality)}
	for _, p := range e.Embedding.Nodes {
		out.Nodes = append(out.Nodes, v1alpha1.NodePlacement{Name: p.Name, SubstrateNode: p.Host, Compute: p.Compute})
	}
	grid := spectrum.Grid{SlotWidth: l.SlotWidth, Start: l.Start}
	for _, p := range e.Embedding.Links {
		channel := grid.Channel(p.Block)
		shown := v1alpha1.Lightpath{
			Name:       p.Name,
			Link:       p.Link,
			Role:       v1alpha1.Role(p.Role),
			Segment:    int32(p.Segment),
			Path:       p.Path,
			Fibers:     p.Fibers,
			FromPort:   p.FromPort,
			ToPort:     p.ToPort,
			LengthKm:   p.Length.Kilometers(),
			LatencyMs:  float64(p.Length.Latency().Round(time.Microsecond).Microseconds()) / 1000,
			Modulation: p.Modulation,
			SlotRange:  v1alpha1.SlotRange{FirstSlot: int32(p.Block.First), Slots: int32(p.Block.Slots)},
			Frequency: v1alpha1.Frequency{
				ITUN: int32(channel.N), ITUM: int32(channel.M), CenterTHz: channel.Center.THz(), WidthGHz: channel.Width.GHz(),
			},
		}
		if p.Carriers > 0 {
			shown.Carriers, shown.GSNRDB, shown.MarginDB = int32(p.Carriers), new(p.GSNRDB), new(p.MarginDB)
		}
		out.Links = append(out.Links, shown)
	}
	return out
}

// Embedding returns the library's model of what a status shows.
func Embedding(in *v1alpha1.Embedding) *embed.Embedding {
	e := &embed.Embedding{Optimality: embed.Optimality(in.Optimality)}
	for _, p := range in.Nodes {
		e.Nodes = append(e.Nodes, embed.Placement{Name: p.Name, Host: p.SubstrateNode, Compute: p.Compute})
	}
	type segment struct {
		link   string
		role   v1alpha1.Role
		number int32
	}
	carriers := map[segment]int32{}
	for _, p := range in.Links {
		if p.Segment > 0 {
			carriers[segment{p.Link, p.Role, p.Segment}] = max(p.Carriers, 1)
		}
	}
	for _, p := range in.Links {
		regenerators := carriers[segment{p.Link, p.Role, p.Segment + 1}]
		if regenerators > 0 {
			regenerators = max(regenerators, p.Carriers)
		}
		e.Links = append(e.Links, embed.Lightpath{
			Name: p.Name, Path: p.Path, Fibers: p.Fibers, Length: scaled(p.LengthKm, embed.Kilometer),
			Modulation: p.Modulation, Block: block(p.SlotRange), FromPort: p.FromPort, ToPort: p.ToPort,
			Link: p.Link, Role: embed.Role(p.Role), Segment: int(p.Segment), Regenerators: int(regenerators),
			Carriers: int(p.Carriers), GSNRDB: ptr.Deref(p.GSNRDB, 0), MarginDB: ptr.Deref(p.MarginDB, 0),
		})
	}
	return e
}

func summarize(e *embed.Embedding) *v1alpha1.EmbeddingSummary {
	const most = 4
	var hosts []string
	for _, p := range e.Nodes[:min(most, len(e.Nodes))] {
		hosts = append(hosts, p.Host)
	}
	if len(e.Nodes) > most {
		hosts = append(hosts, fmt.Sprint("+", len(e.Nodes)-most))
	}
	used := e.Usage()
	return &v1alpha1.EmbeddingSummary{Hosts: strings.Join(hosts, ","), Slots: used.Slots, Regenerators: used.Regenerators}
}

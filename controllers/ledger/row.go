package ledger

import (
	"time"

	"k8s.io/apimachinery/pkg/types"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/spectrum"
)

// These types are format 1, and with signal format 2. They mirror types in memory, so that those can
// change without changing what is stored. Fields that tend to repeat together
// are adjacent, which compresses better.

type header struct {
	SlotWidth spectrum.MHz `json:"slotWidthMHz"`
	Start     spectrum.MHz `json:"startMHz"`
}

type row struct {
	Namespace  string    `json:"namespace"`
	Name       string    `json:"name"`
	UID        types.UID `json:"uid"`
	Spec       string    `json:"spec"`
	Pending    string    `json:"pending,omitempty"`
	Revision   int64     `json:"revision"`
	Generation int64     `json:"generation"`
	Algorithm  string    `json:"algorithm"`
	claim
	Served   *served `json:"served,omitempty"`
	Retiring []claim `json:"retiring,omitempty"`
	Change   string  `json:"change,omitempty"`
	// These are of format 2.
	EvictedFor types.UID `json:"evictedFor,omitempty"`
	Promise    *promise  `json:"promise,omitempty"`
}

// A promise marks a row that is no entry yet.
type promise struct {
	SubstrateGeneration int64 `json:"substrateGeneration"`
	Priority            int32 `json:"priority,omitempty"`
}

type served struct {
	Transparent bool     `json:"transparent,omitempty"`
	Links       []demand `json:"links,omitempty"`
	// These are of format 2.
	Survivable bool `json:"survivable,omitempty"`
	Sites      bool `json:"sites,omitempty"`
}

type demand struct {
	Name       string          `json:"name"`
	From       string          `json:"from"`
	To         string          `json:"to"`
	Bandwidth  embed.Bandwidth `json:"mbps,omitempty"`
	Slots      int             `json:"slots,omitempty"`
	MaxLatency time.Duration   `json:"maxLatencyNs,omitempty"`
	// These are of format 2.
	Protected bool   `json:"protected,omitempty"`
	Avoid     *avoid `json:"avoid,omitempty"`
}

type avoid struct {
	Nodes  []string `json:"nodes,omitempty"`
	Fibers []string `json:"fibers,omitempty"`
	Risks  []string `json:"risks,omitempty"`
}

type claim struct {
	Nodes      []placement      `json:"nodes"`
	Links      []lightpath      `json:"links,omitempty"`
	Optimality embed.Optimality `json:"optimality,omitempty"`
	// This is of format 2, as a protected link is.
	Parked []parkedPort `json:"parked,omitempty"`
}

type parkedPort struct {
	Link string     `json:"link"`
	Role embed.Role `json:"role"`
	Node string     `json:"node"`
	Port string     `json:"port"`
}

type placement struct {
	Name    string `json:"name"`
	Host    string `json:"host"`
	Compute int64  `json:"compute"`
}

type lightpath struct {
	Name       string       `json:"name"`
	Path       []string     `json:"path"`
	Fibers     []string     `json:"fibers"`
	Meters     embed.Length `json:"meters"`
	Modulation string       `json:"modulation,omitempty"`
	Slots      int          `json:"slots"`
	First      int          `json:"first"`
	signal
}

// signal is what format 2 adds.
type signal struct {
	Link         string     `json:"link,omitempty"`
	Role         embed.Role `json:"role,omitempty"`
	Segment      int        `json:"segment,omitempty"`
	Regenerators int        `json:"regenerators,omitempty"`
	Carriers     int        `json:"carriers,omitempty"`
	GSNRDB       float64    `json:"gsnrDB,omitempty"`
	MarginDB     float64    `json:"marginDB,omitempty"`
	FromPort     string     `json:"fromPort,omitempty"`
	ToPort       string     `json:"toPort,omitempty"`
}

func signalOf(l *embed.Lightpath) signal {
	return signal{l.Link, l.Role, l.Segment, l.Regenerators, l.Carriers, l.GSNRDB, l.MarginDB, l.FromPort, l.ToPort}
}

func newRow(key types.NamespacedName, e *Entry) row {
	r := row{
		Namespace: key.Namespace, Name: key.Name, UID: e.UID, Spec: e.Spec, Pending: e.Pending,
		Revision: e.Revision, Generation: e.Generation, Algorithm: e.Algorithm, claim: newClaim(e.Embedding), Change: e.Change,
		EvictedFor: e.EvictedFor,
	}
	for _, old := range e.Retiring {
		r.Retiring = append(r.Retiring, newClaim(old))
	}
	if e.Served != nil {
		r.Served = &served{Transparent: e.Served.Mode == embed.Transparent, Survivable: e.Served.Survivable, Sites: e.Served.Diversity == embed.SiteDiversity}
		for _, l := range e.Served.Links {
			r.Served.Links = append(r.Served.Links, demand{l.Name, l.From, l.To, l.Bandwidth, l.Slots, l.MaxLatency, l.Protected, (*avoid)(l.Avoid)})
		}
	}
	return r
}

func (r *row) entry() *Entry {
	e := &Entry{
		UID: r.UID, Spec: r.Spec, Pending: r.Pending,
		Revision: r.Revision, Generation: r.Generation, Algorithm: r.Algorithm, Embedding: r.embedding(), Change: r.Change,
		EvictedFor: r.EvictedFor,
	}
	for _, old := range r.Retiring {
		e.Retiring = append(e.Retiring, old.embedding())
	}
	if r.Served != nil {
		req := embed.Request{Survivable: r.Served.Survivable}
		if r.Served.Sites {
			req.Diversity = embed.SiteDiversity
		}
		if r.Served.Transparent {
			req.Mode = embed.Transparent
		}
		for _, l := range r.Served.Links {
			req.Links = append(req.Links, embed.VirtualLink{
				Name: l.Name, From: l.From, To: l.To, Bandwidth: l.Bandwidth, Slots: l.Slots, MaxLatency: l.MaxLatency, Protected: l.Protected, Avoid: (*embed.Avoid)(l.Avoid),
			})
		}
		e.Serve(&req)
	}
	return e
}

func newClaim(e *embed.Embedding) claim {
	c := claim{Nodes: make([]placement, len(e.Nodes)), Links: make([]lightpath, len(e.Links)), Optimality: e.Optimality}
	for i, p := range e.Nodes {
		c.Nodes[i] = placement(p)
	}
	for i, l := range e.Links {
		c.Links[i] = lightpath{l.Name, l.Path, l.Fibers, l.Length, l.Modulation, l.Block.Slots, l.Block.First, signalOf(&l)}
	}
	for _, p := range e.Parked {
		c.Parked = append(c.Parked, parkedPort(p))
	}
	return c
}

func (c claim) embedding() *embed.Embedding {
	e := &embed.Embedding{Optimality: c.Optimality}
	for _, p := range c.Nodes {
		e.Nodes = append(e.Nodes, embed.Placement(p))
	}
	for _, p := range c.Parked {
		e.Parked = append(e.Parked, embed.ParkedPort(p))
	}
	for _, l := range c.Links {
		e.Links = append(e.Links, embed.Lightpath{
			Name: l.Name, Path: l.Path, Fibers: l.Fibers, Length: l.Meters, Modulation: l.Modulation,
			Block: spectrum.Block{First: l.First, Slots: l.Slots},
			Link:  l.Link, Role: l.Role, Segment: l.Segment, Regenerators: l.Regenerators, Carriers: l.Carriers, GSNRDB: l.GSNRDB, MarginDB: l.MarginDB,
			FromPort: l.FromPort, ToPort: l.ToPort,
		})
	}
	return e
}

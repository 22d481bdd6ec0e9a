// Package ledger is the record of who holds what on one substrate, and its
// stored form. It refers to everything by name, so that no edit to the
// substrate can change what it means.
package ledger

import (
	"maps"
	"slices"
	"strings"

	"k8s.io/apimachinery/pkg/types"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/spectrum"
)

// A Ledger is one revision of the record. No two of its entries share a slot or a port.
// Once encoded it must not change: make the next revision with [Ledger.Next].
type Ledger struct {
	Revision int64
	// SlotWidth and Start are those of the grid on which the blocks were lit.
	SlotWidth, Start spectrum.MHz
	Entries          map[types.NamespacedName]*Entry
	// Promises may be nil.
	Promises map[types.NamespacedName]*Promise

	// data is the stored form, and textBytes its size before compression.
	data      []byte
	textBytes int
	format    int32
	// runs are those of the last revision that was encoded.
	runs []*run
}

// An Entry is what one network holds. Revisions share entries, so an entry is
// replaced and never changed.
type Entry struct {
	UID types.UID
	// Revision is that of the ledger in which the entry last changed.
	Revision int64

	// Generation and Spec, a digest, identify the spec that Embedding serves.
	Generation int64
	Spec       string
	// Served has the mode and links of that spec, and its nodes pinned where they
	// are: enough to repair the embedding when the spec is gone. It may be nil.
	Served *embed.Request
	// Pending is the digest of a later spec that does not fit yet.
	Pending string

	Algorithm string
	Embedding *embed.Embedding
	// Retiring are earlier embeddings that the network's status may still show.
	Retiring []*embed.Embedding
	// Change tells how Embedding came to replace them, for an event.
	Change string

	// EvictedFor is the network that is promised its room. It holds all until its status has given that up.
	EvictedFor types.UID
}

// A Promise is the entry that a network will have. It may overlap what is retiring or
// evicted, so it is no claim, and no status shows it. It only keeps others from the room.
type Promise struct {
	Entry
	// SubstrateGeneration and Priority are those that it was made on.
	SubstrateGeneration int64
	Priority            int32
}

// New returns an empty ledger.
func New() *Ledger {
	return &Ledger{Entries: map[types.NamespacedName]*Entry{}}
}

// Next returns a copy of l with the next revision, for the caller to change.
func (l *Ledger) Next() *Ledger {
	return &Ledger{Revision: l.Revision + 1, SlotWidth: l.SlotWidth, Start: l.Start, Entries: maps.Clone(l.Entries), Promises: maps.Clone(l.Promises), runs: l.runs}
}

// Promise records one.
func (l *Ledger) Promise(key types.NamespacedName, p *Promise) {
	if l.Promises == nil {
		l.Promises = map[types.NamespacedName]*Promise{}
	}
	l.Promises[key] = p
}

// Serve sets Served from the request that Embedding was made for.
func (e *Entry) Serve(req *embed.Request) {
	e.Served = &embed.Request{Mode: req.Mode, Survivable: req.Survivable, Diversity: req.Diversity}
	for _, p := range e.Embedding.Nodes {
		e.Served.Nodes = append(e.Served.Nodes, embed.VirtualNode{Name: p.Name, Compute: p.Compute, Candidates: []string{p.Host}})
	}
	e.Served.Links = slices.SortedFunc(slices.Values(req.Links), func(a, b embed.VirtualLink) int { return strings.Compare(a.Name, b.Name) })
}

// Footprint returns all that the entry holds. A status shows one embedding at a
// time, so at each site that is the most compute, and the most regenerators, that any of them takes.
func (e *Entry) Footprint() *embed.Embedding {
	if len(e.Retiring) == 0 {
		return e.Embedding
	}
	all := &embed.Embedding{Nodes: slices.Clone(e.Embedding.Nodes), Links: slices.Clone(e.Embedding.Links), Parked: slices.Clone(e.Embedding.Parked)}
	for _, old := range e.Retiring {
		all.Parked = append(all.Parked, old.Parked...)
		spare := regeneratorsOf(all)
		for _, l := range old.Links {
			shared := min(l.Regenerators, spare[l.End()])
			l.Regenerators, spare[l.End()] = l.Regenerators-shared, spare[l.End()]-shared
			all.Links = append(all.Links, l)
		}
		for _, p := range old.Nodes {
			if i := slices.IndexFunc(all.Nodes, func(q embed.Placement) bool { return q.Host == p.Host }); i >= 0 {
				all.Nodes[i].Compute = max(all.Nodes[i].Compute, p.Compute)
			} else {
				all.Nodes = append(all.Nodes, p)
			}
		}
	}
	return all
}

func regeneratorsOf(e *embed.Embedding) map[string]int {
	bySite := map[string]int{}
	for _, l := range e.Links {
		bySite[l.End()] += l.Regenerators
	}
	return bySite
}

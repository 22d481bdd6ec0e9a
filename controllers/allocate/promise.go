package allocate

import (
	"slices"

	"k8s.io/apimachinery/pkg/types"
	"k8s.io/apimachinery/pkg/util/sets"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/allocate/internal/cause"
	"github.com/vone-operator/vone/controllers/allocate/internal/space"
	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/spectrum"
)

// Safety does not rest on a promise. It becomes an entry only if it then fits beside
// every claim, as any other embedding must.

var errMakingRoom = &cause.Error{
	Reason:  v1alpha1.ReasonMakingRoom,
	Message: "room is promised to it, and it waits until the networks that are there have given that up",
}

// settlePromise breaks a promise whose network is gone, or asks for something else.
func settlePromise(d *draft, n *network, p *ledger.Promise, gone sets.Set[types.UID]) {
	switch {
	case p.UID != n.UID && gone.Has(p.UID):
		d.breakPromise(n.key)
	case p.UID != n.UID || p.Generation > n.Generation:
		n.undecided = true
	case n.terminating() || (p.Generation != n.Generation && p.Spec != digest(&n.Spec)):
		d.breakPromise(n.key)
	}
}

// breakPromises breaks those to some of the networks.
func breakPromises(d *draft, networks []*network, of func(*network) bool) {
	for _, n := range networks {
		if len(d.Promises) > 0 && !n.undecided && of(n) {
			d.breakPromise(n.key)
		}
	}
}

// A standing is what has become of a network's promise.
type standing int

const (
	// unpromised is also for a promise that no plan could replace.
	unpromised standing = iota
	pending
	// outdated means that it was broken, since its room is no longer as planned.
	outdated
	kept
)

// redeem gives n what it was promised, if the way is clear.
func (d *desk) redeem(n *network) standing {
	p := d.draft.Promises[n.key]
	if p == nil {
		return unpromised
	}
	e := p.Entry
	e.Generation = n.Generation
	req, err := d.screen(n)
	switch {
	case err != nil || d.checkTenancy(n, e.Embedding.Usage(), false) != nil || checkSize(n, &e, d.model.spec.Grid, space.ForRepair) != nil:
		d.draft.breakPromise(n.key)
		return unpromised
	case p.SubstrateGeneration != d.model.generation:
	case embed.Recheck(d.held.state, req, e.Embedding) == nil:
		if n.entry != nil {
			e.Retiring = []*embed.Embedding{n.entry.Embedding}
		}
		enter(d.draft, d.model.spec.Grid, n, e)
		d.admitted(n)
		return kept
	case embed.Recheck(d.held.soon(d.networks), req, e.Embedding) == nil:
		return pending
	}
	d.draft.breakPromise(n.key)
	return outdated
}

// earmark returns the part of a network's promise that is free in a state, which holds
// the network's footprint. The rest comes from its victims, and from those that move.
func earmark(state *embed.State, l *ledger.Ledger, key types.NamespacedName, footprint *embed.Embedding) *embed.Embedding {
	p := l.Promises[key]
	claims, covered := claimsOf(p.Embedding), siteClaims{}
	if footprint != nil {
		covered = claimsOf(footprint)
	}
	for _, e := range l.Entries {
		if e.EvictedFor == p.UID {
			for c, amount := range claimsOf(e.Embedding) {
				covered[c] += amount
			}
		}
	}
	for c, amount := range claims {
		claims[c] = max(0, min(amount-covered[c], c.free(state)))
	}

	part := claims.embedding()
	for site, port := range p.Embedding.Ports() {
		if slices.Contains(state.FreePorts(site), port) {
			part.Parked = append(part.Parked, embed.ParkedPort{Node: site, Port: port})
		}
	}
	for _, want := range p.Embedding.Links {
		for _, fiber := range want.Fibers {
			for free := range state.FreeSlots(fiber).Blocks() {
				if first, end := max(free.First, want.Block.First), min(free.End(), want.Block.End()); first < end {
					part.Links = append(part.Links, embed.Lightpath{Fibers: []string{fiber}, Block: spectrum.Block{First: first, Slots: end - first}})
				}
			}
		}
	}
	return part
}

package allocate

import (
	"maps"
	"slices"

	"k8s.io/apimachinery/pkg/types"
	"k8s.io/apimachinery/pkg/util/sets"

	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
)

// holdings are what is taken, from the substrate and from each namespace's quota.
type holdings struct {
	state       *embed.State
	byNetwork   map[types.NamespacedName]holding
	byNamespace map[string]embed.Usage
}

// A holding is what is kept for one network. Any of its parts may be nil.
type holding struct {
	entry            *ledger.Entry
	promise, standby *embed.Embedding
	// footprint covers the entry and the standby, and earmark what of the promise was free.
	footprint, earmark *embed.Embedding
	// most is the most that the network's status may show.
	most embed.Usage
}

func newHoldings(sub *embed.Substrate) *holdings {
	return &holdings{embed.NewState(sub), map[types.NamespacedName]holding{}, map[string]embed.Usage{}}
}

// catchUp makes h, which has only claims, what a ledger holds and promises. It touches only the entries that differ.
func (h *holdings) catchUp(l *ledger.Ledger) {
	for key, held := range h.byNetwork {
		if held.entry == nil || held.entry != l.Entries[key] {
			h.release(key)
		}
	}
	if len(h.byNetwork) < len(l.Entries) {
		for key, e := range l.Entries {
			if h.byNetwork[key].entry == nil {
				h.take(key, holding{entry: e}, l)
			}
		}
	}
	for _, key := range slices.SortedFunc(maps.Keys(l.Promises), compareKeys) {
		h.release(key)
		h.hold(key, l, nil)
	}
}

// hold takes what a ledger has for a network, and a standby, which may be nil.
func (h *holdings) hold(key types.NamespacedName, l *ledger.Ledger, standby *embed.Embedding) {
	held := holding{entry: l.Entries[key], standby: standby}
	if p := l.Promises[key]; p != nil {
		held.promise = p.Embedding
	}
	h.take(key, held, l)
}

func (h *holdings) take(key types.NamespacedName, held holding, l *ledger.Ledger) {
	var all []*embed.Embedding
	if held.entry != nil {
		all = append(append(all, held.entry.Embedding), held.entry.Retiring...)
	}
	if held.footprint = unionOf(append(all, held.standby)...); held.footprint != nil {
		h.state.Hold(held.footprint)
	}
	if held.promise != nil {
		held.earmark = earmark(h.state, l, key, held.footprint)
		h.state.Hold(held.earmark)
	}
	for _, e := range append(all, held.standby, held.promise) {
		if e != nil {
			held.most = held.most.Max(e.Usage())
		}
	}
	h.byNetwork[key], h.byNamespace[key.Namespace] = held, h.byNamespace[key.Namespace].Plus(held.most)
}

// unionOf returns all that a network holds which may show any one of some embeddings. It passes over nil.
func unionOf(all ...*embed.Embedding) *embed.Embedding {
	if all = slices.DeleteFunc(all, func(e *embed.Embedding) bool { return e == nil }); len(all) == 0 {
		return nil
	}
	return (&ledger.Entry{Embedding: all[0], Retiring: all[1:]}).Footprint()
}

func (h *holdings) release(key types.NamespacedName) {
	held := h.byNetwork[key]
	delete(h.byNetwork, key)
	h.byNamespace[key.Namespace] = h.byNamespace[key.Namespace].Minus(held.most)
	h.state.Release(held.earmark)
	h.state.Release(held.footprint)
}

// keepOnlyClaims lets go of standbys and promises.
func (h *holdings) keepOnlyClaims() {
	for key, held := range h.byNetwork {
		if held.standby != nil || held.promise != nil {
			h.release(key)
			h.take(key, holding{entry: held.entry}, nil)
		}
	}
}

// soon returns the state once all that is on its way out has gone: what is retiring or
// evicted, and what those of some networks hold that are being deleted.
func (h *holdings) soon(networks []*network) *embed.State {
	state, deleted := embed.NewState(h.state.Substrate()), sets.New[types.NamespacedName]()
	for _, n := range networks {
		if n.terminating() {
			deleted.Insert(n.key)
		}
	}
	for key, held := range h.byNetwork {
		var staying *embed.Embedding
		if held.entry != nil && held.entry.EvictedFor == "" && !deleted.Has(key) {
			staying = held.entry.Embedding
		}
		if all := unionOf(staying, held.promise, held.standby); all != nil {
			state.Hold(all)
		}
	}
	return state
}

// credit lets a network that is not to blame for an overbooked site stay there:
// until undo is called, the state has that network's share free. The network
// must not be held, and those to blame are among the others that are disrupted.
func (h *holdings) credit(n *network, others []*network) (undo func()) {
	if n.entry == nil {
		return func() {}
	}
	owed := siteClaims{}
	for c, amount := range claimsOf(n.entry.Embedding) {
		if short := amount - c.free(h.state); short > 0 && short <= disruptedShare(others, c, n) {
			owed[c] = -short
		}
	}
	credit := owed.embedding()
	h.state.Hold(credit)
	return func() { h.state.Release(credit) }
}

// disruptedShare returns what disrupted networks, except one, hold at a site.
func disruptedShare(networks []*network, c siteClaim, except *network) (held int64) {
	for _, n := range networks {
		if n != except && n.disruption != nil {
			held += claimsOf(n.entry.Embedding)[c]
		}
	}
	return held
}

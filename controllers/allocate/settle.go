package allocate

import (
	"k8s.io/apimachinery/pkg/api/equality"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/apimachinery/pkg/util/sets"

	"github.com/vone-operator/vone/controllers/ledger"
)

// settle brings the ledger up to date with the networks, short of embedding
// anything. It frees only what no status shows or can come to show.
func settle(d *draft, networks []*network, gone sets.Set[types.UID]) {
	for _, n := range networks {
		if p := d.Promises[n.key]; p != nil {
			settlePromise(d, n, p, gone)
		}
		if e := d.Entries[n.key]; e != nil && !n.undecided {
			settleEntry(d, n, e, gone)
		}
	}
	if len(gone) == 0 {
		return
	}
	present := make(map[types.NamespacedName]bool, len(networks))
	for _, n := range networks {
		present[n.key] = true
	}
	for key, e := range d.base.Entries {
		if !present[key] && gone.Has(e.UID) {
			d.free(key)
		}
	}
	for key, p := range d.base.Promises {
		if !present[key] && gone.Has(p.UID) {
			d.breakPromise(key)
		}
	}
}

func settleEntry(d *draft, n *network, e *ledger.Entry, gone sets.Set[types.UID]) {
	switch {
	case e.UID != n.UID && gone.Has(e.UID):
		inherit(d, n, *e)
	case e.UID != n.UID || e.Generation > n.Generation:
		// The ledger knows a later network than the snapshot does.
		n.undecided = true
	case n.terminating() && n.Status.Embedding == nil:
		d.free(n.key)
	case e.EvictedFor != "" && n.Status.Embedding == nil && n.Status.LedgerRevision == e.Revision:
		d.free(n.key)
	case n.terminating(), e.EvictedFor != "":
		n.entry = e
	default:
		n.entry = e
		retire(d, n)
		revokeMove(d, n)
		noteEdit(d, n)
	}
}

// inherit gives a network the entry of a vanished one of the same name, if it
// asks for the same: that is a restore from a backup.
func inherit(d *draft, n *network, e ledger.Entry) {
	spec := digest(&n.Spec)
	e.UID, e.Retiring, e.Change, e.EvictedFor, d.freed = n.UID, nil, "", "", true
	switch {
	case n.terminating() || (spec != e.Spec && !isPending(&e, spec)):
		d.free(n.key)
		return
	case spec == e.Spec:
		e.Generation, e.Pending = n.Generation, ""
	default:
		e.Generation = 0 // The spec that it serves is older than this object.
	}
	d.record(n, e)
}

// retire frees the old embeddings of a network whose status shows the new one.
func retire(d *draft, n *network) {
	e := *n.entry
	if len(e.Retiring) == 0 || n.Status.LedgerRevision != e.Revision ||
		!equality.Semantic.DeepEqual(n.Status.Embedding, publishedEmbedding(&e, d.Ledger)) {
		return
	}
	e.Retiring, e.Change, d.freed = nil, "", true
	d.replace(n, e)
}

// noteEdit records whether the embedding still serves what the spec asks for.
func noteEdit(d *draft, n *network) {
	if n.entry.Generation == n.Generation {
		return
	}
	e := *n.entry
	switch spec := digest(&n.Spec); {
	case spec == e.Spec:
		e.Generation, e.Pending = n.Generation, ""
		n.undone = true
	case isPending(&e, spec):
		return
	case e.Pending == "" && !d.space.ReserveNote(len(spec)):
		e.Pending = anyEdit
	default:
		e.Pending = spec
	}
	d.record(n, e)
}

// anyEdit stands for the digest of a pending spec in a ledger that is nearly
// full. Unlike digests, it compresses to nothing.
const anyEdit = "*"

func isPending(e *ledger.Entry, spec string) bool { return e.Pending == spec || e.Pending == anyEdit }

package controllers

import (
	"context"
	"fmt"

	"k8s.io/apimachinery/pkg/api/equality"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/allocate"
	"github.com/vone-operator/vone/controllers/internal/bulk"
	"github.com/vone-operator/vone/controllers/internal/linesystem"
	"github.com/vone-operator/vone/controllers/internal/outbox"
)

// publish writes the statuses that have changed, and lets released networks go.
func (w *worker) publish(ctx context.Context, snap allocate.Snapshot, verdicts []allocate.Verdict, line linesystem.Standing) {
	var letters []outbox.Letter
	for i := range verdicts {
		v := &verdicts[i]
		n := v.Network
		changed := line.Stamp(&n.Status, &v.Status) || !v.Unchanged
		// A network that an adoption could not fence is owed a write, even if it only waits.
		if v.Status.Embedding == nil && n.DeletionTimestamp == nil && w.store.sealed {
			v.Status.LedgerRevision, changed = max(v.Status.LedgerRevision, w.store.history.Since), true
		}
		switch {
		case v.Released && hasFinalizer(n):
			letters = append(letters, outbox.Letter{To: n, Large: bulk.IsLarge(n), Send: func(ctx context.Context) error {
				return client.IgnoreNotFound(w.writeFinalizer(ctx, n, false))
			}})
		case changed && !equality.Semantic.DeepEqual(n.Status, v.Status):
			letters = append(letters, outbox.Letter{To: n, Large: bulk.IsLarge(n), Send: func(ctx context.Context) error { return w.writeVerdict(ctx, snap, v) }})
		}
	}
	w.outboxes.statuses.Send(ctx, letters)
}

func (w *worker) writeVerdict(ctx context.Context, snap allocate.Snapshot, v *allocate.Verdict) error {
	n, err := w.writeStatus(ctx, v.Network, v.Status)
	if err != nil {
		return err
	}
	w.announce(n, v)
	w.metrics.gaveWay(w.name, gaveWay(n, v))
	w.announceCandidates(n, &v.Network.Status, snap)
	if !showsEmbedding(v.Network) && showsEmbedding(n) {
		w.metrics.becameReady(w.name, w.networks.age(n))
	}
	return nil
}

// writeStatus fails if the network has changed since it was read.
func (w *worker) writeStatus(ctx context.Context, old *network, status v1alpha1.VirtualOpticalNetworkStatus) (*network, error) {
	// The answer is decoded into the object, so it must share no memory with
	// the cache or the ledger.
	n := old.DeepCopy()
	status.DeepCopyInto(&n.Status)
	if err := w.writer.Status().Update(ctx, n); err != nil {
		return nil, fmt.Errorf("writing the status: %w", err)
	}
	w.networks.wrote(old, n.ObjectMeta, n.Status)
	return n, nil
}

func (w *worker) writeFinalizer(ctx context.Context, n *network, present bool) error {
	written, err := w.setFinalizer(ctx, "VirtualOpticalNetwork", n, present)
	if err == nil {
		w.networks.wrote(n, written.ObjectMeta, n.Status)
	}
	return err
}

package controllers

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"k8s.io/apimachinery/pkg/labels"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/allocate"
	"github.com/vone-operator/vone/controllers/internal/bulk"
	"github.com/vone-operator/vone/controllers/internal/linesystem"
	"github.com/vone-operator/vone/controllers/internal/outbox"
	"github.com/vone-operator/vone/controllers/ledger"
)

// A worker serves one substrate. All that it keeps between passes can be lost.
type worker struct {
	cluster
	name        string
	selector    labels.Selector
	restoreWait time.Duration
	// wake asks for another pass. Of several delays only the shortest counts.
	wake func(after time.Duration)

	lines *linesystem.Controller

	networks  networkView
	store     ledgerStore
	allocator allocate.Allocator
	outboxes  *outboxes
	fence     fenceRecord
	// lastReport is the substrate's status as last written.
	lastReport atomic.Pointer[report]
	// failingSince is zero unless the last pass failed.
	failingSince time.Time
}

// outboxes are apart so that a write of one kind that is refused holds up no other.
type outboxes struct {
	finalizers, statuses                outbox.Outbox
	substrateFinalizer, substrateStatus outbox.Outbox
}

func newOutboxes(wake func(time.Duration), complain func(context.Context, client.Object, error)) *outboxes {
	all := &outboxes{}
	for _, o := range []*outbox.Outbox{&all.finalizers, &all.statuses, &all.substrateFinalizer, &all.substrateStatus} {
		o.Wake, o.Complain = wake, complain
	}
	return all
}

func (o *outboxes) stuckNetworks() int { return o.finalizers.Stuck() + o.statuses.Stuck() }

func (o *outboxes) stuckObjects() int {
	return o.stuckNetworks() + max(o.substrateFinalizer.Stuck(), o.substrateStatus.Stuck())
}

// A sequel is what should follow a pass.
type sequel int

const (
	wait   sequel = iota // for the next event
	again                // at once
	forget               // the substrate: it is gone, or another manager's
)

// serve runs a pass, and has the substrate say so if passes keep failing.
func (w *worker) serve(ctx context.Context) (sequel, error) {
	start := time.Now()
	next, err := w.pass(ctx)
	switch {
	case err == nil || outbox.IsStale(err) || ctx.Err() != nil:
		w.failingSince = time.Time{}
	case w.failingSince.IsZero():
		w.failingSince = start
	case time.Since(w.failingSince) >= outbox.StuckAfter:
		w.reportNotServed(ctx, err)
	}
	return next, err
}

// pass moves a substrate and its networks one step towards their specs. No write
// but that of the ledger can make it fail.
func (w *worker) pass(ctx context.Context) (sequel, error) {
	// 1. Read the networks, and only then the ledger. A commit counts as that read, since
	// it succeeds only on the ledger that it was made from.
	presumed := w.store.seemsCurrent(ctx)
	snap, err := w.read(ctx, presumed)
	if errors.Is(err, errNotSelected) {
		return forget, nil
	} else if err != nil {
		return wait, err
	}
	w.metrics.track(w.name, snap.Substrate != nil)
	deserted := snap.Substrate == nil && len(snap.Networks) == 0

	// 2. Admit nothing without finalizers and a ledger that covers every status.
	snap.Substrate = w.guardSubstrate(ctx, snap.Substrate)
	if w.mustAdopt(snap) {
		return w.adopt(ctx, snap.Substrate)
	}
	if snap.Ledger == nil && snap.LedgerErr == nil {
		snap.Ledger = ledger.New()
	}
	reread := w.addFinalizers(ctx, &snap)
	var awaited int
	snap.Gone, awaited = w.confirmGone(ctx, snap)

	// 3. Decide, and hold before publishing.
	decision, err := w.allocator.Decide(ctx, snap)
	if err != nil {
		return wait, err
	}
	if decision.Ledger != nil {
		if err := w.store.commit(ctx, decision.Ledger, w.store.history); err != nil {
			return wait, err
		}
		snap.Ledger = decision.Ledger
	} else if (presumed || reread) && w.store.ledger != nil {
		// Rule 1 also holds for a network that was read as the answer to a write.
		if same, err := w.store.unchanged(ctx); !same {
			return again, err
		}
	}

	// 4. Publish.
	line := w.lines.StandingOf(ctx, w.name)
	w.publish(ctx, snap, decision.Verdicts, line)
	w.metrics.decided(w.name, decision, snap.Ledger, w.outboxes.stuckObjects())
	err = w.finishSubstrate(ctx, snap, decision.Substrate, awaited, line)
	switch {
	case decision.Unfinished:
		return again, err
	case deserted:
		return forget, err
	}
	return wait, err
}

func inService(s *v1alpha1.SubstrateNetwork) bool { return s != nil && s.DeletionTimestamp == nil }

// addFinalizers leaves in snap only the networks that have a finalizer or are
// being deleted. It reports whether it has added any.
func (w *worker) addFinalizers(ctx context.Context, snap *allocate.Snapshot) (added bool) {
	isBare := func(n *network) bool { return n.DeletionTimestamp == nil && !hasFinalizer(n) }
	var letters []outbox.Letter
	for _, n := range snap.Networks {
		if isBare(n) {
			letters = append(letters, outbox.Letter{To: n, Large: bulk.IsLarge(n), Send: func(ctx context.Context) error { return w.writeFinalizer(ctx, n, true) }})
		}
	}
	w.outboxes.finalizers.Send(ctx, letters)
	for i, n := range snap.Networks {
		if isBare(n) {
			snap.Networks[i] = w.networks.latest(n)
			added = added || snap.Networks[i] != n
		}
	}
	snap.Networks = slices.DeleteFunc(snap.Networks, isBare)
	return added
}

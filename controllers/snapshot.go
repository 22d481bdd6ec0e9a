package controllers

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/apimachinery/pkg/util/sets"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/allocate"
)

var errNotSelected = errors.New("the substrate is another manager's")

// read returns what a decision needs. The ledger comes after the networks, by rule 1.
// The substrate comes after the ledger, or a lightpath on a fiber that was added
// in between would seem broken. If the ledger is presumed, the one last read stands for it.
func (w *worker) read(ctx context.Context, presumed bool) (allocate.Snapshot, error) {
	var snap allocate.Snapshot
	if w.selector != nil {
		// This spares reading the ledger of another manager.
		if _, err := w.getSelected(ctx, metadataOf("SubstrateNetwork")); err != nil {
			return snap, err
		}
	}
	var cached v1alpha1.VirtualOpticalNetworkList
	if err := w.cache.List(ctx, &cached, client.MatchingFields{substrateField: w.name}, client.UnsafeDisableDeepCopy); err != nil {
		return snap, fmt.Errorf("listing networks: %w", err)
	}
	snap.Networks = w.networks.merge(cached.Items)

	var err error
	if snap.Ledger = w.store.ledger; !presumed {
		snap.Ledger, err = w.store.read(ctx)
	}
	if unreadable, ok := errors.AsType[unreadableError](err); ok {
		snap.LedgerErr = unreadable.error
	} else if err != nil {
		return snap, err
	}

	substrate := &v1alpha1.SubstrateNetwork{}
	if exists, err := w.getSelected(ctx, substrate); !exists {
		return snap, err
	}
	snap.Substrate = substrate
	if snap.Namespaces, err = w.selectedNamespaces(ctx, substrate.Spec.NamespaceSelector); err != nil {
		return snap, fmt.Errorf("listing namespaces: %w", err)
	}
	return snap, nil
}

// getSelected reads the substrate. A missing one has no labels, so every manager
// tends to its networks.
func (w *worker) getSelected(ctx context.Context, into client.Object) (exists bool, err error) {
	switch err := w.live.Get(ctx, client.ObjectKey{Name: w.name}, into); {
	case apierrors.IsNotFound(err):
		return false, nil
	case err != nil:
		return false, fmt.Errorf("reading the substrate: %w", err)
	case w.selector != nil && !w.selector.Matches(labels.Set(into.GetLabels())):
		return false, errNotSelected
	}
	return true, nil
}

// confirmGone asks the API server about each network that the ledger has and the
// snapshot has not. The cache may just be behind. It also counts the claims that
// still wait for a restore, and asks nothing about those.
func (w *worker) confirmGone(ctx context.Context, snap allocate.Snapshot) (gone sets.Set[types.UID], awaited int) {
	gone = sets.New[types.UID]()
	if snap.Ledger == nil {
		return gone, 0
	}
	if countHeld(snap) == len(snap.Ledger.Entries) && len(snap.Ledger.Promises) == 0 {
		return gone, 0
	}
	seen := make(map[types.NamespacedName]types.UID, len(snap.Networks))
	for _, n := range snap.Networks {
		seen[client.ObjectKeyFromObject(n)] = n.UID
	}
	type absentee struct {
		key types.NamespacedName
		uid types.UID
	}
	var missing []absentee
	for key, p := range snap.Ledger.Promises {
		if e := snap.Ledger.Entries[key]; seen[key] != p.UID && (e == nil || e.UID != p.UID) {
			missing = append(missing, absentee{key, p.UID})
		}
	}
	for key, e := range snap.Ledger.Entries {
		switch {
		case seen[key] == e.UID:
		case seen[key] == "" && w.store.history.awaits(e) && (snap.Substrate == nil || inService(snap.Substrate)):
			awaited++
		default:
			missing = append(missing, absentee{key, e.UID})
		}
	}
	if awaited > 0 {
		w.wake(time.Until(w.store.history.AwaitUntil))
	}

	var mu sync.Mutex
	slices.SortFunc(missing, func(a, b absentee) int { return strings.Compare(a.key.String(), b.key.String()) })
	inParallel(missing, func(a absentee) {
		var n network
		key := a.key
		if err := w.live.Get(ctx, key, &n); client.IgnoreNotFound(err) != nil {
			ctrl.LoggerFrom(ctx).Error(err, "Could not look for a network", "network", key)
			w.wake(conflictDelay)
			return
		}
		// If the snapshot lacks what has the name now, that is the network
		// itself, or a restored one that has yet to inherit the claim.
		if n.Spec.SubstrateRef.Name != w.name || seen[key] == n.UID {
			mu.Lock()
			defer mu.Unlock()
			gone.Insert(a.uid)
		}
	})
	return gone, awaited
}

// countHeld counts the networks of a snapshot that its ledger has.
func countHeld(snap allocate.Snapshot) (held int) {
	for _, n := range snap.Networks {
		if holds(snap.Ledger, n) {
			held++
		}
	}
	return held
}

package controllers

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/dustin/go-humanize/english"
	"k8s.io/apimachinery/pkg/api/equality"
	"k8s.io/apimachinery/pkg/api/meta"
	"k8s.io/apimachinery/pkg/types"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/allocate"
	"github.com/vone-operator/vone/controllers/internal/bulk"
	"github.com/vone-operator/vone/controllers/internal/condition"
	"github.com/vone-operator/vone/controllers/internal/linesystem"
	"github.com/vone-operator/vone/controllers/internal/outbox"
)

// maxSubstrateBytes bounds a substrate with the lists in its status. The rest of
// what etcd takes is kept for edits of its spec.
const maxSubstrateBytes = bulk.MaxObject - 128<<10

// guardSubstrate gives a substrate in service its finalizer, and returns it as it
// is then. Should that fail, a deletion is no worse than a forced one.
func (w *worker) guardSubstrate(ctx context.Context, s *v1alpha1.SubstrateNetwork) *v1alpha1.SubstrateNetwork {
	if s == nil || (s.DeletionTimestamp != nil && hasFinalizer(s)) {
		return s
	}
	if !inService(s) || hasFinalizer(s) {
		w.outboxes.substrateFinalizer.Send(ctx, nil)
		return s
	}
	var latest atomic.Pointer[v1alpha1.SubstrateNetwork]
	latest.Store(s)
	w.outboxes.substrateFinalizer.Send(ctx, []outbox.Letter{{To: s, Send: func(ctx context.Context) error {
		written, err := w.setFinalizer(ctx, "SubstrateNetwork", s, true)
		if err == nil && written.Generation == s.Generation {
			latest.Store(&v1alpha1.SubstrateNetwork{TypeMeta: s.TypeMeta, ObjectMeta: written.ObjectMeta, Spec: s.Spec, Status: s.Status})
		}
		return err
	}}})
	return latest.Load()
}

// finishSubstrate publishes the substrate's status, or lets it go if it is
// deleted and carries nothing.
func (w *worker) finishSubstrate(ctx context.Context, snap allocate.Snapshot, status v1alpha1.SubstrateNetworkStatus, awaited int, line linesystem.Standing) error {
	s := snap.Substrate
	if !inService(s) && snap.Ledger != nil && len(snap.Ledger.Entries) == 0 {
		// Without its empty ledger, a line system could not darken the last networks.
		if line == linesystem.Absent {
			if err := w.store.delete(ctx); err != nil {
				return err
			}
		}
		if s != nil && hasFinalizer(s) {
			w.outboxes.substrateFinalizer.Send(ctx, []outbox.Letter{{To: s, Send: func(ctx context.Context) error {
				_, err := w.setFinalizer(ctx, "SubstrateNetwork", s, false)
				return client.IgnoreNotFound(err)
			}}})
			return nil
		}
	}
	if s == nil {
		return nil
	}
	if line != linesystem.Absent {
		w.lines.HoldDrained(s, &status, func() { w.wake(0) })
	}
	if awaited > 0 {
		status.Conditions = condition.WithRemark(status.Conditions, fmt.Sprintf("until %s it keeps the claims of %s that a restore may bring back",
			w.store.history.AwaitUntil.Format(time.RFC3339), english.Plural(awaited, "network", "")))
	}
	if stuck := w.outboxes.stuckNetworks(); stuck > 0 {
		status.Conditions = condition.WithRemark(status.Conditions, fmt.Sprintf("%s cannot be written, and the events with reason %s say why",
			english.Plural(stuck, "network", ""), v1alpha1.EventWriteFailed))
	}
	w.writeSubstrateStatus(ctx, s, status)
	return nil
}

// reportRebuilding has the substrate, which may be nil, say that an adoption takes time.
func (w *worker) reportRebuilding(ctx context.Context, s *v1alpha1.SubstrateNetwork) {
	w.reportHalt(ctx, s, v1alpha1.ReasonLedgerRebuilding, "nothing is admitted, repaired or released until the ledger is rebuilt from the statuses")
}

func (w *worker) reportNotServed(ctx context.Context, cause error) {
	s := &v1alpha1.SubstrateNetwork{}
	if exists, _ := w.getSelected(ctx, s); exists { // The pass has an error to report already.
		w.reportHalt(ctx, s, v1alpha1.ReasonNotServed, "nothing is admitted, repaired or released: "+cause.Error())
	}
}

func (w *worker) reportHalt(ctx context.Context, s *v1alpha1.SubstrateNetwork, reason, message string) {
	if s == nil {
		return
	}
	status := s.Status
	// An error may differ each time, and each write would start the next pass.
	if shown := meta.FindStatusCondition(status.Conditions, v1alpha1.ConditionReady); shown != nil && shown.Reason == reason {
		message = shown.Message
	}
	status.ObservedGeneration, status.Conditions = s.Generation, condition.For(status.Conditions, s.Generation, reason, message, false)
	condition.SetDrainUnknown(&status.Conditions, &s.Spec)
	w.metrics.halted(w.name, &status)
	w.writeSubstrateStatus(ctx, s, status)
}

// A report is a status that the worker has written.
type report struct {
	uid    types.UID
	status v1alpha1.SubstrateNetworkStatus
	at     time.Time
}

func (w *worker) writeSubstrateStatus(ctx context.Context, s *v1alpha1.SubstrateNetwork, status v1alpha1.SubstrateNetworkStatus) {
	var letters []outbox.Letter
	status = fitted(status, maxSubstrateBytes-bulk.Substrate(s))
	switch last := w.lastReport.Load(); {
	case equality.Semantic.DeepEqual(s.Status, status):
	case last != nil && last.uid == s.UID && time.Since(last.at) < outbox.MaxRetryDelay && equality.Semantic.DeepEqual(last.status, status):
		// Another manager counts differently. Unchecked, the two would overwrite each other at full speed.
		w.wake(outbox.MaxRetryDelay - time.Since(last.at))
	default:
		letters = append(letters, outbox.Letter{To: s, Send: func(ctx context.Context) error {
			next := s.DeepCopy()
			status.DeepCopyInto(&next.Status)
			if err := w.writer.Status().Update(ctx, next); err != nil {
				return fmt.Errorf("writing the status: %w", err)
			}
			w.lastReport.Store(&report{s.UID, status, time.Now()})
			w.announceReadiness(next, s.Status.Conditions, status.Conditions)
			return nil
		}})
	}
	w.outboxes.substrateStatus.Send(ctx, letters)
}

// fitted leaves out the lists for which there is no room, and says so.
func fitted(status v1alpha1.SubstrateNetworkStatus, room int) v1alpha1.SubstrateNetworkStatus {
	nodes, fibers := bulk.Size(status.Nodes), bulk.Size(status.Fibers)
	left := "status.fibers is"
	switch {
	case nodes+fibers <= room || len(status.Nodes)+len(status.Fibers) == 0:
		return status
	case nodes > room:
		status.Nodes, left = nil, "status.nodes and status.fibers are"
	}
	status.Fibers = nil
	status.Conditions = condition.WithRemark(status.Conditions, left+" left out for lack of room in the object, but the metrics have all")
	return status
}

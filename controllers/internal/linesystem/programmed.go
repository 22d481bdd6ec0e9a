package linesystem

import (
	"context"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/types"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/bulk"
	"github.com/vone-operator/vone/controllers/internal/condition"
	"github.com/vone-operator/vone/controllers/internal/outbox"
)

// The condition Programmed has two writers. The allocator's worker makes it false in the very
// write that publishes other lightpaths, so it is never true of an earlier embedding. While the
// network is ready, all else is the keeper's.

type networkStatus = v1alpha1.VirtualOpticalNetworkStatus

// A Standing is what the allocator's worker knows of a substrate's line system.
type Standing int

// The standings.
const (
	Absent Standing = iota
	Present
	Failing
)

var (
	lighting = programmed(v1alpha1.ReasonLighting, "it waits for the line system")
	notReady = programmed(v1alpha1.ReasonLineSystemNotReady, "it waits until the line system can be used")
)

func programmed(reason, message string) metav1.Condition {
	c := metav1.Condition{Type: v1alpha1.ConditionProgrammed, Status: metav1.ConditionFalse, Reason: reason, Message: condition.Shorten(message)}
	if reason == v1alpha1.ReasonLit {
		c.Status = metav1.ConditionTrue
	}
	return c
}

func programmedOf(s *networkStatus) *metav1.Condition {
	return meta.FindStatusCondition(s.Conditions, v1alpha1.ConditionProgrammed)
}

func isReady(s *networkStatus) bool {
	return meta.IsStatusConditionTrue(s.Conditions, v1alpha1.ConditionReady)
}

// Stamp sets Programmed in a status that is to replace another, and reports whether that has changed it.
func (s Standing) Stamp(was, is *networkStatus) (changed bool) {
	c := lighting
	switch shown := programmedOf(was); {
	case s == Absent && shown == nil:
		return false
	case s == Absent:
		is.Conditions = slices.Clone(is.Conditions)
		return meta.RemoveStatusCondition(&is.Conditions, c.Type)
	case !isReady(is):
		c = programmed(meta.FindStatusCondition(is.Conditions, v1alpha1.ConditionReady).Reason, "the present spec is not in effect")
	case shown != nil && isReady(was) && isSameLight(was.Embedding, is.Embedding):
		c = *shown
	case s == Failing:
		c = notReady
	}
	c.ObservedGeneration = is.ObservedGeneration
	is.Conditions = slices.Clone(is.Conditions)
	return meta.SetStatusCondition(&is.Conditions, c)
}

func isSameLight(was, is *v1alpha1.Embedding) bool {
	if was == nil || is == nil || was == is {
		return was == is
	}
	return slices.EqualFunc(was.Links, is.Links, func(a, b v1alpha1.Lightpath) bool {
		return a.Name == b.Name && a.Frequency == b.Frequency && a.FromPort == b.FromPort && a.ToPort == b.ToPort && slices.Equal(a.Fibers, b.Fibers)
	})
}

// awaitsVerdict reports whether the worker has published something that the keeper has yet to judge.
func awaitsVerdict(was, is *networkStatus) bool {
	return isReady(is) && (!isReady(was) || was.LedgerRevision != is.LedgerRevision || programmedOf(was) == nil)
}

// verdicts returns the condition of each network that is not wholly lit: its first fault, if it has one.
func (r *round) verdicts() map[types.NamespacedName]metav1.Condition {
	all, faulty := map[types.NamespacedName]metav1.Condition{}, map[types.NamespacedName]bool{}
	for _, l := range r.held.wanted {
		switch f, unlit := r.unlit[l]; {
		case !unlit || faulty[l.network]:
		case f == waiting:
			all[l.network] = lighting
		default:
			all[l.network], faulty[l.network] = programmed(f.reason, fmt.Sprintf("link %q: %s", l.Name, f.message)), f.isFault()
		}
	}
	return all
}

// publishNetworks writes Programmed where it has changed. Without a round, what the line system last said stands.
func (k *keeper) publishNetworks(ctx context.Context, r *round) error {
	var cached v1alpha1.VirtualOpticalNetworkList
	if err := k.Cache.List(ctx, &cached, client.MatchingFields{k.SubstrateField: k.name}, client.UnsafeDisableDeepCopy); err != nil {
		return fmt.Errorf("listing networks: %w", err)
	}
	var verdicts map[types.NamespacedName]metav1.Condition
	if r != nil {
		verdicts = r.verdicts()
	}
	var letters []outbox.Letter
	for i := range cached.Items {
		n := &cached.Items[i]
		key, shown := client.ObjectKeyFromObject(n), programmedOf(&n.Status)
		c, unlit := verdicts[key]
		switch {
		case shown == nil || !isReady(&n.Status) || n.Status.Embedding == nil:
			continue
		case r == nil && k.failing.Load() && shown.Reason == v1alpha1.ReasonLighting:
			c = notReady
		case r == nil || !r.held.shows(n):
			continue
		case !unlit:
			c = programmed(v1alpha1.ReasonLit, "the line system has lit "+english.Plural(len(n.Status.Embedding.Links), "lightpath", ""))
		}
		if c.ObservedGeneration = n.Status.ObservedGeneration; c.Reason != shown.Reason || c.Message != shown.Message {
			letters = append(letters, outbox.Letter{To: n, Large: bulk.IsLarge(n), Send: func(ctx context.Context) error { return k.writeProgrammed(ctx, n, c) }})
		}
	}
	k.networks.Send(ctx, letters)
	return nil
}

// shows reports whether the status of n has the very entry that h has.
func (h *holdings) shows(n *network) bool {
	e := h.Entries[client.ObjectKeyFromObject(n)]
	return e != nil && e.UID == n.UID && e.Revision == n.Status.LedgerRevision && e.EvictedFor == ""
}

// writeProgrammed fails if the network has changed since it was read.
func (k *keeper) writeProgrammed(ctx context.Context, old *network, c metav1.Condition) error {
	n := old.DeepCopy()
	meta.SetStatusCondition(&n.Status.Conditions, c)
	if err := k.Status.Update(ctx, n); err != nil {
		return fmt.Errorf("writing the status: %w", err)
	}
	if c.Reason != programmedOf(&old.Status).Reason && !slices.Contains([]string{lighting.Reason, notReady.Reason, suspended.reason}, c.Reason) {
		k.Recorder.Eventf(n, nil, eventType(&c), c.Reason, "Light", "%s", c.Message)
	}
	return nil
}

package linesystem

import (
	"sync"

	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/types"

	"github.com/vone-operator/vone/api/v1alpha1"
)

// drains has, by substrate, what is known of the light on its parts that are draining.
type drains struct {
	mu sync.Mutex
	// dark has the spec in which they were last seen dark. They take nothing new, so they stay so.
	dark map[string]specID
	// waiting has the workers to wake.
	waiting map[string]func()
}

type specID struct {
	uid        types.UID
	generation int64
}

// HoldDrained keeps Drained false, in a status that is to be a substrate's next, until the
// line system has darkened what the ledger has let go. It calls wake when that may be.
func (c *Controller) HoldDrained(s *v1alpha1.SubstrateNetwork, next *v1alpha1.SubstrateNetworkStatus, wake func()) {
	shown := meta.FindStatusCondition(s.Status.Conditions, v1alpha1.ConditionDrained)
	if !meta.IsStatusConditionTrue(next.Conditions, v1alpha1.ConditionDrained) ||
		(shown != nil && shown.Status == metav1.ConditionTrue && shown.ObservedGeneration == s.Generation) {
		return
	}
	c.drains.mu.Lock()
	defer c.drains.mu.Unlock()
	if c.drains.dark[s.Name] == (specID{s.UID, s.Generation}) {
		return
	}
	c.drains.waiting[s.Name] = wake
	held := meta.FindStatusCondition(next.Conditions, v1alpha1.ConditionDrained)
	if held.Status, held.Reason, held.Message = metav1.ConditionFalse, v1alpha1.ReasonStillLit,
		"the ledger holds nothing there, but the line system has not been seen to darken it"; shown != nil && shown.Status == metav1.ConditionFalse {
		held.LastTransitionTime = shown.LastTransitionTime
	}
}

func (d *drains) note(s *v1alpha1.SubstrateNetwork, r *round) {
	draining := map[string]bool{}
	for _, n := range s.Spec.Nodes {
		draining[n.Name] = n.State == v1alpha1.StateDraining
	}
	for _, f := range s.Spec.Fibers {
		if (f.State == v1alpha1.StateDraining || draining[f.From] || draining[f.To]) && (r.occupies == nil || r.occupies[place{fiber: f.Name}] || r.held.uses(f.Name)) {
			return
		}
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.dark[s.Name] = (specID{s.UID, s.Generation}); d.waiting[s.Name] != nil {
		d.waiting[s.Name]()
		delete(d.waiting, s.Name)
	}
}

func (d *drains) forget(substrate string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	delete(d.dark, substrate)
	delete(d.waiting, substrate)
}

package allocate

import (
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/types"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/allocate/internal/tenancy"
	"github.com/vone-operator/vone/controllers/ledger"
)

// A network is what one decision has found out about a virtual optical network.
// It is all that one stage tells the next.
type network struct {
	*v1alpha1.VirtualOpticalNetwork
	key types.NamespacedName

	// entry is nil if it holds nothing.
	entry *ledger.Entry
	// priority is that of its spec, within what its namespace may have.
	priority int32
	// undecided networks are left exactly as they are.
	undecided bool
	// undone means that its spec has just become again the one that its entry serves.
	undone bool
	// disruption is why its embedding no longer keeps the rules.
	disruption error
	// exposure is why it would not survive what it asked to. If it is disrupted as well,
	// lit tells whether each link still has a route that works.
	exposure error
	lit      bool
	// draining means that its embedding is on a node or fiber that is Draining.
	draining bool
	// refusal is why it lacks the embedding that it needs.
	refusal *refusal
	// settled means that it has all that it asks for, and that its status says just so.
	settled bool
}

func networksOf(snap Snapshot, rules tenancy.Rules) []*network {
	networks, all := make([]*network, len(snap.Networks)), make([]network, len(snap.Networks))
	for i, obj := range snap.Networks {
		all[i] = network{VirtualOpticalNetwork: obj, key: keyOf(obj), priority: min(obj.Spec.Priority, rules.MaxPriority(obj.Namespace))}
		networks[i] = &all[i]
	}
	return networks
}

func keyOf(obj metav1.Object) types.NamespacedName {
	return types.NamespacedName{Namespace: obj.GetNamespace(), Name: obj.GetName()}
}

// shown returns the Ready condition that the status has, or nil.
func (n *network) shown() *metav1.Condition {
	return meta.FindStatusCondition(n.Status.Conditions, v1alpha1.ConditionReady)
}

func (n *network) terminating() bool { return n.DeletionTimestamp != nil }

// current reports whether the network has an embedding for its present spec.
func (n *network) current() bool { return n.entry != nil && n.entry.Pending == "" }

func (n *network) needsRoom() bool {
	return !n.undecided && !n.terminating() && !n.evicted() && (n.lacksService() || n.draining)
}

// lacksService reports whether it has less than its present spec asks for.
func (n *network) lacksService() bool { return !n.current() || n.needsRepair() }

func (n *network) evicted() bool { return n.entry != nil && n.entry.EvictedFor != "" }

// publishing reports whether its status has yet to show its last change.
func (n *network) publishing() bool { return n.entry != nil && len(n.entry.Retiring) > 0 }

func (n *network) needsRepair() bool { return n.disruption != nil || n.exposure != nil }

// isServed reports whether every link of its present spec carries traffic, whatever else is amiss.
func (n *network) isServed() bool { return n.current() && (n.disruption == nil || n.lit) }

// memoOf returns what some of the networks are to be remembered by. It updates an earlier memo
// in place, since few change from one decision to the next.
func memoOf[M ~map[types.UID]V, V comparable](memo M, networks []*network, of func(*network) (V, bool)) M {
	if memo == nil {
		memo = make(M, len(networks))
	}
	count := 0
	for _, n := range networks {
		value, has := of(n)
		if !has {
			delete(memo, n.UID)
			continue
		}
		if count++; memo[n.UID] != value {
			memo[n.UID] = value
		}
	}
	if len(memo) > count { // Some network has gone.
		return memoOf(M(nil), networks, of)
	}
	return memo
}

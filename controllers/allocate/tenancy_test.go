package allocate

import (
	"strings"
	"testing"

	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/fixture"
)

var gold = &metav1.LabelSelector{MatchLabels: map[string]string{"tier": "gold"}}

func (w *world) setQuotas(quotas ...v1alpha1.Quota) { w.editSubstrate().Quotas = quotas }

func slotQuota(namespace string, slots int64) v1alpha1.Quota {
	return v1alpha1.Quota{Namespace: namespace, Slots: &slots}
}

func TestOnlySelectedNamespacesGetIn(t *testing.T) {
	w := newWorld(t, 8, "A-B")
	w.editSubstrate().NamespaceSelector = gold
	n := w.add("net", 2, "a-b")
	w.expect("NamespaceNotAllowed")
	w.says(n.Status.Conditions, `namespace "team" does not match the namespaceSelector of substrate "plant"`)
	if stalled := w.Substrate.Status.StalledNetworks; stalled != 1 {
		t.Errorf("%d networks are stalled, want 1", stalled)
	}

	w.Namespaces = map[string]labels.Set{"team": {"tier": "tin"}}
	w.expect("NamespaceNotAllowed")
	w.Namespaces["team"]["tier"] = "gold"
	w.expect("Embedded; A-B 0+2")
}

func TestAWaitingNetworkLearnsThatItsNamespaceIsOut(t *testing.T) {
	w := newWorld(t, 2, "A-B")
	w.editSubstrate().NamespaceSelector, w.Namespaces = gold, map[string]labels.Set{"team": gold.MatchLabels}
	w.add("first", 2, "a-b")
	w.add("second", 2, "a-b")
	w.expect("Embedded; A-B 0+2", "InsufficientSpectrum")
	w.Namespaces = nil
	w.expect("Embedded; A-B 0+2", "NamespaceNotAllowed")
}

func TestTighteningEvictsNothingAndStopsNoRepair(t *testing.T) {
	for reason, tighten := range map[string]func(*world){
		"NamespaceNotAllowed": func(w *world) { w.editSubstrate().NamespaceSelector = gold },
		"QuotaExceeded":       func(w *world) { w.setQuotas(slotQuota("team", 0)) },
	} {
		t.Run(reason, func(t *testing.T) {
			w := newWorld(t, 8, "A-B", "A-C", "C-B")
			n := w.add("net", 2, "a-b")
			w.expect("Embedded; A-B 0+2")
			tighten(w)
			w.add("late", 1, "a-b")
			w.expect("Embedded; A-B 0+2", reason)

			w.editSubstrate().Fibers[0].State = v1alpha1.StateDown
			w.expect("Embedded; A-C C-B 0+2", reason)
			*edit(n).Links[0].Slots = 5
			w.expect(reason+"; A-C C-B 0+2", reason)

			// The refused edit does not stand in the way of the next repair.
			fibers := w.editSubstrate().Fibers
			fibers[0].State, fibers[1].State = v1alpha1.StateUp, v1alpha1.StateDown
			w.expect(reason+"; A-B 0+2", reason)
		})
	}
}

func TestAQuotaCountsSlotsOverFibersWithinOneCommit(t *testing.T) {
	w := newWorld(t, 20, "A-B", "B-C")
	w.setQuotas(slotQuota("team", 10))
	first := w.add("first", 3, "a-c")
	second := w.add("second", 3, "a-c")
	w.add("exact", 4, "a-b")
	w.add("elsewhere", 9, "a-b").Namespace = "other"
	w.step()
	w.shows("Embedded; A-B B-C 0+3", "QuotaExceeded", "Embedded; A-B 3+4", "Embedded; A-B 7+9")
	w.says(second.Status.Conditions, `slots summed over fibers: the embedding found takes 6; namespace "team" has a quota of 10, and its other networks hold 6`)

	terminate(first)
	w.expect("Embedded; A-B B-C 0+3", "Embedded; A-B 3+4", "Embedded; A-B 7+9")
}

func TestTheStarIsTheQuotaOfEachOtherNamespace(t *testing.T) {
	w := newWorld(t, 20, "A-B")
	w.setQuotas(v1alpha1.Quota{Namespace: "*", Compute: new(int64(3))}, v1alpha1.Quota{Namespace: "free"})
	for i, namespace := range []string{"team", "team", "other", "free", "free"} {
		w.add(strings.Repeat("n", i+1), 1, "a-b").Namespace = namespace
	}
	w.expect("Embedded; A-B 0+1", "QuotaExceeded", "Embedded; A-B 1+1", "Embedded; A-B 2+1", "Embedded; A-B 3+1")
	w.says(w.Networks[1].Status.Conditions, "compute: the network needs at least 2")
	w.setQuotas()
	w.expect("Embedded; A-B 0+1", "Embedded; A-B 4+1", "Embedded; A-B 1+1", "Embedded; A-B 2+1", "Embedded; A-B 3+1")
}

func TestOnlyARequestBeyondTheWholeQuotaStalls(t *testing.T) {
	w := newWorld(t, 20, "A-B")
	w.setQuotas(slotQuota("team", 4))
	w.add("held", 2, "a-b")
	w.add("waits", 4, "a-b")
	w.add("stalls", 5, "a-b")
	w.expect("Embedded; A-B 0+2", "QuotaExceeded", "QuotaExceeded")
	for i, want := range []bool{false, false, true} {
		if n := w.Networks[i]; meta.IsStatusConditionTrue(n.Status.Conditions, v1alpha1.ConditionStalled) != want {
			t.Errorf("%s: Stalled should be %v: %v", n.Name, want, n.Status.Conditions)
		}
	}
}

func TestJointGivesUpADetourToKeepAQuota(t *testing.T) {
	for quota, want := range map[int64]string{8: "Embedded; A-C C-B 0+4", 4: "Embedded; A-B 18+4"} {
		w := newWorld(t, 40, "A-B", "A-C", "C-B")
		w.setQuotas(slotQuota("team", quota))
		w.add("busy", 18, "a-b").Namespace = "other"
		w.add("net", 4, "a-b").Spec.Algorithm = ""
		w.expect("Embedded; A-B 0+18", want)
	}
}

func TestALostLedgerChangesNothingForARefusedEdit(t *testing.T) {
	demands := map[string]func(*v1alpha1.VirtualLink, int32){
		"slots":     func(l *v1alpha1.VirtualLink, slots int32) { l.Slots = &slots },
		"bandwidth": func(l *v1alpha1.VirtualLink, slots int32) { l.Slots, l.BandwidthGbps = nil, new(50*float64(slots)) },
	}
	for history, rewrite := range map[string]func(*von){
		"as it was":      func(*von) {},
		"restored":       func(n *von) { n.Generation = 1 },
		"edited by hand": func(n *von) { n.Generation, n.Status.ObservedGeneration = 1, 1 },
	} {
		for demand, ask := range demands {
			t.Run(history+" in "+demand, func(t *testing.T) {
				w := newWorld(t, 30, "A-B", "A-C", "C-B")
				w.setQuotas(slotQuota("team", 2))
				n := w.add("net", 0, "a-b")
				ask(&n.Spec.Links[0], 2)
				w.expect("Embedded; A-B 0+2")
				ask(&edit(n).Links[0], 20)
				w.expect("QuotaExceeded; A-B 0+2")

				rewrite(n)
				w.Ledger, w.allocator = Rebuild(w.Substrate, w.Networks), Allocator{}
				w.expect("QuotaExceeded; A-B 0+2")
				w.editSubstrate().Fibers[0].State = v1alpha1.StateDown
				w.expect("QuotaExceeded; A-C C-B 0+2")
				w.editSubstrate().NamespaceSelector = gold
				ask(&edit(n).Links[0], 2)
				w.expect("Embedded; A-C C-B 0+2")
			})
		}
	}
}

func TestARestoredNetworksRefusedMoveIsNoRepair(t *testing.T) {
	w := newWorld(t, 8, "A-B", "B-C")
	w.setQuotas(slotQuota("team", 2))
	n := w.add("net", 2, "a-b")
	w.expect("Embedded; A-B 0+2")
	edit(n).Nodes[1].Candidates = []string{"C"}
	w.expect("QuotaExceeded; A-B 0+2")
	n.Generation = 1
	w.Ledger, w.allocator = Rebuild(w.Substrate, w.Networks), Allocator{}
	w.expect("QuotaExceeded; A-B 0+2")
}

func TestAnEditCountsOnceAndMayShrinkAboveTheQuota(t *testing.T) {
	w := newWorld(t, 20, "A-B")
	w.setQuotas(slotQuota("team", 6))
	n := w.add("net", 4, "a-b")
	w.expect("Embedded; A-B 0+4")
	*edit(n).Links[0].Slots = 6
	w.expect("Embedded; A-B 0+6")
	w.setQuotas(slotQuota("team", 1))
	*edit(n).Links[0].Slots = 5
	w.expect("Embedded; A-B 0+5")
}

func TestQuotaIsFreeOnlyOnceNoStatusShowsIt(t *testing.T) {
	w := newWorld(t, 20, "A-B")
	w.setQuotas(slotQuota("team", 6))
	n := w.add("net", 6, "a-b")
	w.expect("Embedded; A-B 0+6")
	*edit(n).Links[0].Slots = 2
	w.add("next", 4, "a-b")
	w.step()
	w.shows("Embedded; A-B 0+2", "QuotaExceeded")
	w.expect("Embedded; A-B 0+2", "Embedded; A-B 2+4")
}

func TestAnInvalidSelectorAdmitsNobodyAndNamesNobody(t *testing.T) {
	w := newWorld(t, 8, "A-B")
	w.add("running", 2, "a-b")
	w.expect("Embedded; A-B 0+2")
	w.editSubstrate().NamespaceSelector = &metav1.LabelSelector{MatchExpressions: []metav1.LabelSelectorRequirement{
		{Key: "team", Operator: metav1.LabelSelectorOpIn, Values: []string{"team", "secret bank"}},
	}}
	late := w.add("late", 2, "a-b")
	w.expect("Embedded; A-B 0+2", "NamespaceNotAllowed")
	w.says(w.Substrate.Status.Conditions, "InvalidSpec: namespaceSelector.matchExpressions[0].values[1]: a valid label must")
	if message := fixture.Ready(late.Status.Conditions).Message; strings.Contains(message, "secret") {
		t.Errorf("a tenant is told: %s", message)
	}
	w.editSubstrate().Fibers[0].State = v1alpha1.StateDown
	w.expect("Disrupted; A-B 0+2", "NamespaceNotAllowed")
}

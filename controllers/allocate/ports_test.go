package allocate

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"k8s.io/apimachinery/pkg/api/meta"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/fixture"
	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed/ilp"
)

func patchedWorld(t *testing.T, ports int) *world {
	t.Helper()
	w := newWorld(t, 8, "A-B", "B-C", "A-C")
	fixture.Patch(&w.Substrate.Spec, ports)
	return w
}

func TestANetworkWaitsForAPort(t *testing.T) {
	w := patchedWorld(t, 2)
	first, _, last := w.add("first", 1, "a-b"), w.add("second", 1, "a-b"), w.add("last", 1, "a-c")
	w.expect("Embedded; A-B 0+1 p1>p1", "Embedded; A-B 1+1 p2>p2", "InsufficientPorts")
	w.says(last.Status.Conditions, `link "a-c" has no port at "A", where the network needs 1 port and finds 0 free`)
	if got, want := w.Substrate.Status.Ports, (v1alpha1.PortUse{Capacity: 6, Used: 4, UsedPercent: 66.7}); got != want {
		t.Errorf("the substrate says %+v", got)
	}
	terminate(first)
	w.expect("Embedded; A-B 1+1 p2>p2", "Embedded; A-C 0+1 p1>p1")
}

func TestPortsOutlastEditsRepairsDrainsAndOtherAlgorithms(t *testing.T) {
	w := patchedWorld(t, 2)
	first, n := w.add("first", 1, "a-b"), w.add("n", 1, "a-b")
	w.expect("Embedded; A-B 0+1 p1>p1", "Embedded; A-B 1+1 p2>p2")
	terminate(first)
	w.expect("Embedded; A-B 1+1 p2>p2")
	edit(n).Links[0].Slots = new(int32(8))
	w.expect("Embedded; A-B 0+8 p2>p2")
	w.editSubstrate().Fibers[0].State = v1alpha1.StateDown
	w.expect("Embedded; A-C B-C 0+8 p2>p2")
	fibers := w.editSubstrate().Fibers
	fibers[0].State, fibers[1].State = "", v1alpha1.StateDraining
	w.expect("Embedded; A-B 0+8 p2>p2")
	if edit(n).Algorithm = "LRC-KSP-FF"; ilp.Available() == nil {
		n.Spec.Algorithm = ilp.Name
	}
	w.expect("Embedded; A-B 0+8 p2>p2")
}

func TestListingPortsMovesNoLightpath(t *testing.T) {
	w := patchedWorld(t, 0)
	w.add("old", 1, "a-b")
	w.add("young", 1, "a-b")
	w.expect("Embedded; A-B 0+1", "Embedded; A-B 1+1")
	fixture.Patch(w.editSubstrate(), 1)
	w.expect("Embedded; A-B 0+1 p1>p1", "Disrupted; A-B 1+1")
	fixture.Patch(w.editSubstrate(), 3)
	w.expect("Embedded; A-B 0+1 p1>p1", "Embedded; A-B 1+1 p2>p2")
	w.editSubstrate().Nodes[0].Ports = []string{"p2", "p3"}
	w.expect("Embedded; A-B 0+1 p3>p1", "Embedded; A-B 1+1 p2>p2")
	if format := w.Ledger.Encode().Format; format != 2 {
		t.Errorf("with ports the format is %d", format)
	}
	fixture.Patch(w.editSubstrate(), 0)
	w.expect("Embedded; A-B 0+1", "Embedded; A-B 1+1")
	if format := w.Ledger.Encode().Format; format != 1 {
		t.Errorf("without ports the format is %d", format)
	}
}

func TestLosingTheBackupsPortLeavesTheWorkingRoute(t *testing.T) {
	w := patchedWorld(t, 2)
	n := w.add("n", 1, "a-b")
	n.Spec.Algorithm, n.Spec.Links[0].Protection = "", v1alpha1.ProtectionDedicated
	const whole = "Embedded; A-B 0+1 p1>p1; A-C B-C 0+1 p2>p2"
	w.expect(whole)
	w.editSubstrate().Nodes[0].Ports = []string{"p1"}
	w.expect("Embedded; A-B 0+1 p1>p1")
	if meta.IsStatusConditionTrue(n.Status.Conditions, v1alpha1.ConditionProtected) {
		t.Error("it counts as protected")
	}
	fixture.Patch(w.editSubstrate(), 2)
	w.expect(whole)
}

func TestABackupThatIsCutKeepsItsPorts(t *testing.T) {
	w := patchedWorld(t, 3)
	first, n := w.add("first", 1, "a-b"), w.add("n", 1, "a-b")
	n.Spec.Algorithm, n.Spec.Links[0].Protection = "", v1alpha1.ProtectionDedicated
	const whole = "Embedded; A-B 1+1 p2>p2; A-C B-C 0+1 p3>p3"
	w.expect("Embedded; A-B 0+1 p1>p1", whole)
	terminate(first)
	w.editSubstrate().Fibers[1].State = v1alpha1.StateDown
	w.expect("Embedded; A-B 1+1 p2>p2")
	stored, err := ledger.Decode(w.Ledger.Encode())
	if err != nil {
		t.Fatal(err)
	}
	w.Ledger = stored
	w.add("second", 1, "a-b")
	w.add("third", 1, "a-b")
	w.expect("Embedded; A-B 1+1 p2>p2", "Embedded; A-B 0+1 p1>p1", "InsufficientPorts")
	w.editSubstrate().Fibers[1].State = ""
	w.expect(whole, "Embedded; A-B 0+1 p1>p1", "InsufficientPorts")
}

func TestAMoveChangesItsFrequenciesSoThatItsPortsCanCarryBoth(t *testing.T) {
	w := patchedWorld(t, 1)
	w.add("n", 2, "a-b")
	w.expect("Embedded; A-B 0+2 p1>p1")
	w.editSubstrate().Fibers[0].State = v1alpha1.StateDraining
	w.expect("Embedded; A-C B-C 2+2 p1>p1")
}

func TestNoLightpathEndsAtAnEmptyListOfPorts(t *testing.T) {
	w := patchedWorld(t, 0)
	w.Substrate.Spec.Nodes[1].Ports = []string{}
	w.add("pinned", 1, "a-b")
	w.add("free", 1, "a-b").Spec.Nodes[1].Candidates = nil
	w.expect("ExceedsSubstrate", "Embedded; A-C 0+1")
}

func TestAnEvictionForAPortTakesTheLowestPriority(t *testing.T) {
	w := patchedWorld(t, 2)
	w.Substrate.Spec.Preemption = v1alpha1.PreemptionLowerPriority
	w.add("middle", 1, "a-b").Spec.Priority = -1
	w.add("low", 1, "a-b").Spec.Priority = -2
	w.expect("Embedded; A-B 0+1 p1>p1", "Embedded; A-B 1+1 p2>p2")
	w.add("high", 1, "a-c")
	w.step()
	// The port at C is promised too, though nobody had it.
	w.add("later", 1, "c-b").Spec.Priority = -3
	w.expect("Embedded; A-B 0+1 p1>p1", "Preempted", "Embedded; A-C 0+1 p2>p1", "Embedded; B-C 0+1 p2>p2")
}

func TestPortsSurviveTheLedgerAndItsLoss(t *testing.T) {
	w := patchedWorld(t, 2)
	first, twin := w.add("first", 1, "a-b"), w.add("twin", 1, "a-c")
	w.expect("Embedded; A-B 0+1 p1>p1", "Embedded; A-C 0+1 p2>p1")
	stored, err := ledger.Decode(w.Ledger.Encode())
	if err != nil {
		t.Fatal(err)
	}
	for _, l := range []*ledger.Ledger{stored, Rebuild(w.Substrate, w.Networks)} {
		if diff := cmp.Diff(w.Ledger.Entries[keyOf(twin)].Embedding, l.Entries[keyOf(twin)].Embedding); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	}
	twin.Status.Embedding.Links[0].FromPort = "p1"
	if l := Rebuild(w.Substrate, w.Networks); l.Entries[keyOf(first)] == nil || l.Entries[keyOf(twin)] != nil {
		t.Errorf("of two statuses with one port, the ledger has %v", l.Entries)
	}
}

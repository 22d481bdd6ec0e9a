package allocate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/embed"
)

func TestThePublishedEmbedding(t *testing.T) {
	w := newWorld(t, 200, "A-B")
	w.Substrate.Spec.Fibers[0].LengthKm = 306.3
	n := w.add("n", 1, "a-b")
	n.Spec.Links[0].Slots, n.Spec.Links[0].BandwidthGbps = nil, new(100.0)
	w.expect("Embedded; A-B 0+2")

	want := &v1alpha1.Embedding{
		Generation: 1,
		Algorithm:  "FF",
		Nodes:      []v1alpha1.NodePlacement{{Name: "a", SubstrateNode: "A", Compute: 1}, {Name: "b", SubstrateNode: "B", Compute: 1}},
		Links: []v1alpha1.Lightpath{{
			Name: "a-b", Path: []string{"A", "B"}, Fibers: []string{"A-B"}, LengthKm: 306.3, LatencyMs: 1.501, Modulation: "16QAM",
			SlotRange: v1alpha1.SlotRange{Slots: 2},
			Frequency: v1alpha1.Frequency{ITUN: -282, ITUM: 2, CenterTHz: 191.3375, WidthGHz: 25},
		}},
	}
	if diff := cmp.Diff(want, n.Status.Embedding); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestOldestFirstAndNoneHoldsUpAnother(t *testing.T) {
	w := newWorld(t, 8, "A-B")
	first := w.add("first", 6, "a-b")
	w.add("big", 5, "a-b")
	w.add("later", 4, "a-b")
	w.add("small", 2, "a-b")
	w.expect("Embedded; A-B 0+6", "InsufficientSpectrum", "InsufficientSpectrum", "Embedded; A-B 6+2")

	// The status is withdrawn a whole step before the spectrum is given away.
	terminate(first)
	w.step()
	w.shows("Terminating", "InsufficientSpectrum", "InsufficientSpectrum", "Embedded; A-B 6+2")
	w.expect("Embedded; A-B 0+5", "InsufficientSpectrum", "Embedded; A-B 6+2")
}

func TestConditionsFollowKstatus(t *testing.T) {
	w := newWorld(t, 8, "A-B")
	w.add("ready", 8, "a-b")
	w.add("waiting", 8, "a-b")
	w.add("stalled", 9, "a-b")
	w.add("invalid", 1, "a-b").Spec.Nodes[0].NodeSelector = &metav1.LabelSelector{
		MatchExpressions: []metav1.LabelSelectorRequirement{{Key: "k", Operator: "Near"}},
	}
	w.expect("Embedded; A-B 0+8", "InsufficientSpectrum", "ExceedsSubstrate", "InvalidSpec")

	for i, want := range []string{"Ready=True ", "Ready=False Reconciling=True ", "Ready=False Stalled=True ", "Ready=False Stalled=True "} {
		got := ""
		for _, c := range w.Networks[i].Status.Conditions {
			got += fmt.Sprintf("%s=%s ", c.Type, c.Status)
		}
		if got != want {
			t.Errorf("%s has %s, want %s", w.Networks[i].Name, got, want)
		}
	}
	if s := w.Substrate.Status; s.EmbeddedNetworks != 1 || s.WaitingNetworks != 1 || s.StalledNetworks != 2 {
		t.Errorf("the substrate counts %+v", s)
	}
}

func TestAnEditHoldsOldAndNewUntilItIsPublished(t *testing.T) {
	w := newWorld(t, 4, "A-B", "B-C")
	mover := w.add("mover", 4, "a-b")
	heir := w.add("heir", 4, "a-b")
	w.expect("Embedded; A-B 0+4", "InsufficientSpectrum")

	edit(mover).Nodes[0].Candidates = []string{"C"}
	for range 3 {
		w.allocator = Allocator{}
		if w.commit(); w.Ledger.Entries[keyOf(heir)] != nil {
			t.Fatal("spectrum that a status still shows was given away")
		}
	}
	w.expect("Embedded; B-C 0+4", "Embedded; A-B 0+4")
}

func TestAnEditThatDoesNotFitKeepsTheOldEmbedding(t *testing.T) {
	w := newWorld(t, 8, "A-B")
	n, other := w.add("n", 4, "a-b"), w.add("other", 4, "a-b")
	w.expect("Embedded; A-B 0+4", "Embedded; A-B 4+4")

	edit(n).Links[0].Slots = new(int32(6))
	w.expect("InsufficientSpectrum; A-B 0+4", "Embedded; A-B 4+4")
	if got := n.Status.Embedding.Generation; got != 1 {
		t.Errorf("the embedding claims generation %d", got)
	}

	edit(n).Links[0].Slots = new(int32(4))
	w.expect("Embedded; A-B 0+4", "Embedded; A-B 4+4")

	edit(n).Links[0].Slots = new(int32(6))
	terminate(other)
	w.expect("Embedded; A-B 0+6")
	if got := n.Status.Embedding.Generation; got != 4 {
		t.Errorf("the embedding claims generation %d", got)
	}
}

func TestReorderedListsMoveNothing(t *testing.T) {
	w := newWorld(t, 8, "A-B", "B-C")
	first := w.add("first", 2, "a-b", "b-c")
	n := w.add("n", 2, "a-b", "b-c")
	w.step()
	terminate(first)
	w.expect("Embedded; A-B 2+2; B-C 2+2")

	slices.Reverse(edit(n).Links)
	slices.Reverse(edit(n).Nodes)
	slices.Reverse(w.editSubstrate().Fibers)
	w.expect("Embedded; A-B 2+2; B-C 2+2")
}

func TestOnlyCertainNewsFreesAClaim(t *testing.T) {
	w := newWorld(t, 4, "A-B")
	holder := w.add("holder", 4, "a-b")
	w.add("next", 4, "a-b")
	w.expect("Embedded; A-B 0+4", "InsufficientSpectrum")

	w.Networks = w.Networks[1:] // as a lagging cache would have it
	w.expect("InsufficientSpectrum")
	w.Gone.Insert(holder.UID)
	w.expect("Embedded; A-B 0+4")
}

func TestAnOutdatedCopyOfANetworkIsLeftAlone(t *testing.T) {
	w := newWorld(t, 4, "A-B")
	n := w.add("n", 1, "a-b")
	old := n.DeepCopy()
	edit(n).Links[0].Slots = new(int32(2))
	w.expect("Embedded; A-B 0+2")

	w.Networks[0] = old
	if d := w.commit(); d.Ledger != nil || len(d.Verdicts) > 0 || d.Unfinished {
		t.Errorf("decided %+v", d)
	}
}

func TestASubstrateThatIsNotReady(t *testing.T) {
	for name, c := range map[string]struct {
		spoil         func(*world)
		running, says string
	}{
		"missing":    {func(w *world) { w.Substrate = nil }, "SubstrateNotReady", "does not exist"},
		"deleted":    {func(w *world) { terminate(w.Substrate) }, "Embedded", "is being deleted"},
		"invalid":    {func(w *world) { w.editSubstrate().Fibers[0].To = "Z" }, "Embedded", `fiber "A-B": its end "Z" is not a node`},
		"shifted":    {func(w *world) { w.editSubstrate().Grid.StartTHz = 193.1 }, "Embedded", "set them back to 12.5 and 191.325"},
		"unledgered": {func(w *world) { w.Ledger, w.LedgerErr = nil, errors.New("torn") }, "Embedded", "ledger that cannot be read"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, 4, "A-B")
			running := w.add("running", 1, "a-b")
			w.expect("Embedded; A-B 0+1")
			before := running.Status.Embedding.DeepCopy()

			c.spoil(w)
			late := w.add("late", 1, "a-b")
			w.expect(c.running+"; A-B 0+1", "SubstrateNotReady")
			w.says(late.Status.Conditions, c.says)
			if diff := cmp.Diff(before, running.Status.Embedding); diff != "" {
				t.Errorf("the running network changed:\n%s", diff)
			}

			w.Networks = w.Networks[:1]
			terminate(running)
			w.expect()
		})
	}
}

func TestTheSubstrateReportsItsUse(t *testing.T) {
	w := newWorld(t, 10, "A-B", "B-C")
	w.Substrate.Spec.Fibers[0].Reserved = []v1alpha1.SlotRange{{FirstSlot: 4, Slots: 2}}
	w.add("n", 2, "a-b")
	w.expect("Embedded; A-B 0+2")

	s := w.Substrate.Status
	got := fmt.Sprint(s.Compute, s.Nodes, s.Spectrum, s.Fibers)
	const want = "{30 2 6.7} [{A {10 1 10} {0 0 0} {0 0 0}} {B {10 1 10} {0 0 0} {0 0 0}} {C {10 0 0} {0 0 0} {0 0 0}}] {18 2 11.1 12.5} [{A-B {8 2 25 33.3}} {B-C {10 0 0 0}}]"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAFullLedgerAdmitsNoMoreButLetsNetworksLeave(t *testing.T) {
	const limit = 900
	w := newWorld(t, 100, "A-B")
	w.allocator.maxLedgerBytes = limit
	w.Substrate.Spec.Nodes[0].Compute, w.Substrate.Spec.Nodes[1].Compute = 100, 100
	for i := range 100 {
		w.add(fmt.Sprint("n", i), 1, "a-b")
	}
	for w.step() {
	}
	admitted := len(w.Ledger.Entries)
	if size := len(w.Ledger.Encode().Data); admitted < 5 || admitted > 90 || size > limit {
		t.Fatalf("%d networks take %d bytes", admitted, size)
	}
	next := w.Networks[admitted]
	w.says(next.Status.Conditions, "LedgerFull")

	for _, n := range w.Networks[:admitted] {
		terminate(n)
	}
	for w.step() {
	}
	w.says(next.Status.Conditions, "Embedded")
}

type embedderFunc func(context.Context, *embed.State, *embed.Request) (*embed.Embedding, error)

func (f embedderFunc) Embed(ctx context.Context, s *embed.State, r *embed.Request) (*embed.Embedding, error) {
	return f(ctx, s, r)
}

func TestAFaultyEmbedderFailsOnlyItsOwnRequest(t *testing.T) {
	w := newWorld(t, 8, "A-B")
	w.allocator.Embedders = map[string]embed.Embedder{
		"FF": embedderFunc(func(ctx context.Context, state *embed.State, req *embed.Request) (*embed.Embedding, error) {
			switch req.Links[0].Slots {
			case 2:
				panic("boom")
			case 3:
				state = embed.NewState(state.Substrate())
			}
			return embed.FF.Embed(ctx, state, req)
		}),
	}
	w.add("first", 1, "a-b")
	crashes, lies := w.add("crashes", 2, "a-b"), w.add("lies", 3, "a-b")
	w.add("last", 1, "a-b")
	w.expect("Embedded; A-B 0+1", "EmbedderFailed", "EmbedderFailed", "Embedded; A-B 1+1")
	w.says(crashes.Status.Conditions, "crashed: boom")
	w.says(lies.Status.Conditions, "overlaps spectrum that is in use")
}

func TestALongQueueIsDecidedInPartsAndRetriedOnlyWhenThereIsRoom(t *testing.T) {
	w := newWorld(t, 8, "A-B")
	attempts := 0
	w.allocator.Budget = time.Nanosecond
	w.allocator.Embedders = map[string]embed.Embedder{
		"FF": embedderFunc(func(ctx context.Context, state *embed.State, req *embed.Request) (*embed.Embedding, error) {
			attempts++
			return embed.FF.Embed(ctx, state, req)
		}),
	}
	w.add("holder", 7, "a-b")
	small := w.add("small", 1, "a-b")
	for i := range 50 {
		w.add(fmt.Sprint("n", i), 2, "a-b")
	}
	if d := w.commit(); len(d.Verdicts) > 2 || !d.Unfinished {
		t.Fatalf("one decision gave %d verdicts", len(d.Verdicts))
	}
	for w.step() {
	}
	if attempts != 52 {
		t.Errorf("52 networks took %d attempts", attempts)
	}

	// With every round out of time, a newcomer still gets its turn.
	w.editSubstrate()
	newcomer := w.add("newcomer", 9, "a-b")
	w.step()
	w.says(newcomer.Status.Conditions, "ExceedsSubstrate")
	if got := w.Substrate.Status.WaitingNetworks; got != 50 {
		t.Errorf("%d networks are counted as waiting", got)
	}
	w.remove(newcomer)
	for w.step() {
	}

	// The release changes what every message could say, but not the reason.
	w.allocator.Budget, w.writes, attempts = 0, 0, 0
	terminate(small)
	for w.step() {
	}
	if attempts != 50 || w.writes != 1+maxReworded {
		t.Errorf("after one release: %d attempts and %d writes", attempts, w.writes)
	}
}

func TestRebuildRestoresTheLedgerFromStatuses(t *testing.T) {
	w := newWorld(t, 8, "A-B")
	w.Substrate.Spec.Grid = v1alpha1.Grid{Slots: 8, SlotWidthGHz: 6.25, StartTHz: 193.1}
	first := w.add("first", 2, "a-b")
	w.add("second", 2, "a-b")
	edited := w.add("edited", 2, "a-b")
	w.step()
	terminate(first)
	edit(edited).Links[0].Slots = new(int32(8))
	w.expect("Embedded; A-B 2+2", "InsufficientSpectrum; A-B 4+2")

	// A status that shows another's slots is not believed.
	w.add("impostor", 2, "a-b").Status = *w.Networks[0].Status.DeepCopy()
	old := w.Ledger
	w.Ledger = Rebuild(w.Substrate, w.Networks)
	if w.Ledger.SlotWidth != old.SlotWidth || w.Ledger.Start != old.Start {
		t.Errorf("the grid came back as %v from %v", w.Ledger.SlotWidth, w.Ledger.Start)
	}
	w.expect("Embedded; A-B 2+2", "InsufficientSpectrum; A-B 4+2", "Embedded; A-B 0+2")
}

package ledger

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"k8s.io/apimachinery/pkg/types"
	"sigs.k8s.io/yaml"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/spectrum"
)

var moving = types.NamespacedName{Namespace: "team-a", Name: "moving"}

// sample uses every field.
func sample() *Ledger {
	lit := func(host string, compute int64, first int) *embed.Embedding {
		return &embed.Embedding{
			Nodes: []embed.Placement{{Name: "a", Host: "berlin", Compute: compute}, {Name: "b", Host: host, Compute: 2}},
			Links: []embed.Lightpath{{
				Name: "a-b", Path: []string{"berlin", host}, Fibers: []string{"berlin-" + host},
				Length: 306_300, Modulation: "16QAM", Block: spectrum.Block{First: first, Slots: 2},
			}},
		}
	}
	l := &Ledger{Revision: 7, SlotWidth: 12_500, Start: 191_325_000, Entries: map[types.NamespacedName]*Entry{
		moving: {
			UID: "uid-1", Revision: 7, Generation: 3, Spec: "0123456789abcdef", Pending: "fedcba9876543210", Algorithm: "FF",
			Embedding: lit("hamburg", 4, 6), Retiring: []*embed.Embedding{lit("leipzig", 5, 0)}, Change: "Amended",
		},
		{Namespace: "team-b", Name: "lone"}: {
			UID: "uid-2", Revision: 2, Generation: 1, Spec: "1111111111111111", Algorithm: "ILP",
			Embedding: &embed.Embedding{Nodes: []embed.Placement{{Name: "x", Host: "ulm"}}, Optimality: embed.Optimal},
		},
	}}
	l.Entries[moving].Serve(&embed.Request{Mode: embed.Transparent, Links: []embed.VirtualLink{
		{Name: "a-b", From: "a", To: "b", Bandwidth: 100 * embed.Gbps, MaxLatency: 5 * time.Millisecond},
	}})
	return l
}

// regenerated is sample with all that format 2 adds.
func regenerated() *Ledger {
	l := sample()
	for i, e := range []*embed.Embedding{l.Entries[moving].Embedding, l.Entries[moving].Retiring[0]} {
		first, second := e.Links[0], e.Links[0]
		first.Path, first.Link, first.Segment, first.Regenerators = []string{"berlin", "ulm"}, "a-b", 1, 2+i
		first.Carriers, first.GSNRDB, first.MarginDB = 2+i, 21.95, 0.45
		second.Name, second.Path, second.Link, second.Segment = "a-b:2", []string{"ulm", second.End()}, "a-b", 2
		second.Carriers, second.GSNRDB = 1, 26.5
		e.Links = []embed.Lightpath{first, second}
	}
	return l
}

func wantLedger(t *testing.T, want *Ledger, spec v1alpha1.AllocationLedgerSpec) {
	t.Helper()
	got, err := Decode(spec)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got, cmpopts.IgnoreUnexported(Ledger{})); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestRoundTripInTheOldestFormatThatHoldsAll(t *testing.T) {
	retiring := regenerated()
	retiring.Entries[moving].Embedding = sample().Entries[moving].Embedding
	promising, evicting := sample(), sample()
	promised := *sample().Entries[moving]
	promised.UID, promised.Retiring = "uid-3", nil
	promising.Promise(types.NamespacedName{Namespace: "team-c", Name: "urgent"}, &Promise{Entry: promised, SubstrateGeneration: 4, Priority: 7})
	promising.Promise(moving, &Promise{Entry: promised})
	evicting.Entries[moving].EvictedFor = "uid-3"
	for l, format := range map[*Ledger]int32{sample(): 1, regenerated(): 2, retiring: 2, promising: 2, evicting: 2} {
		if wantLedger(t, l, l.Encode()); l.Encode().Format != format {
			t.Errorf("got format %d, want %d", l.Encode().Format, format)
		}
	}
}

// Users have ledgers like these, so the files must never change.
func TestStoredLedgersOpen(t *testing.T) {
	for file, want := range map[string]*Ledger{"format1.yaml": sample(), "format2.yaml": regenerated()} {
		var stored v1alpha1.AllocationLedger
		text, err := os.ReadFile("testdata/" + file)
		if err == nil {
			err = yaml.UnmarshalStrict(text, &stored)
		}
		if err != nil {
			t.Fatal(err)
		}
		wantLedger(t, want, stored.Spec)
	}
}

func TestDecodeRefusesWhatItCannotReadWhole(t *testing.T) {
	type spec = v1alpha1.AllocationLedgerSpec
	for name, c := range map[string]struct {
		spoil func(*spec)
		want  string
	}{
		"newer":      {func(s *spec) { s.Format = 3 }, "it has format 3"},
		"empty":      {func(s *spec) { s.Data = nil }, "damaged"},
		"truncated":  {func(s *spec) { s.Data = s.Data[:len(s.Data)-2] }, "damaged"},
		"flipped":    {func(s *spec) { s.Data[len(s.Data)/2] ^= 1 }, "damaged"},
		"miscounted": {func(s *spec) { s.Networks = 3 }, "should hold 3 networks"},
		"at its end": {func(s *spec) { s.Revision = maxRevision + 1 }, "its revision is damaged"},
	} {
		s := sample().Encode()
		c.spoil(&s)
		if _, err := Decode(s); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

func TestFootprintCountsAHostOnce(t *testing.T) {
	got := sample().Entries[moving].Footprint()
	want := []embed.Placement{{Name: "a", Host: "berlin", Compute: 5}, {Name: "b", Host: "hamburg", Compute: 2}, {Name: "b", Host: "leipzig", Compute: 2}}
	if diff := cmp.Diff(want, got.Nodes); diff != "" || len(got.Links) != 2 {
		t.Errorf("%d lightpaths, and nodes (-want +got):\n%s", len(got.Links), diff)
	}
}

func TestFootprintCountsTheMostRegeneratorsAtASite(t *testing.T) {
	if got := regenerated().Entries[moving].Footprint().Usage().Regenerators; got != 3 {
		t.Errorf("an embedding with 2 and one with 3 hold %d", got)
	}
}

func TestACommitCompressesOnlyWhatHasChanged(t *testing.T) {
	key := func(i int) types.NamespacedName {
		return types.NamespacedName{Namespace: "team", Name: fmt.Sprint("n", i)}
	}
	entry := func(i int) *Entry {
		return &Entry{Spec: fmt.Sprint(i), Embedding: &embed.Embedding{Nodes: []embed.Placement{{Name: "a", Host: "A"}}}}
	}
	l := New()
	for i := range 3000 {
		l.Entries[key(i)] = entry(i)
	}
	l.Encode()
	for name, change := range map[string]func(*Ledger){
		"a new entry": func(l *Ledger) { l.Entries[key(-1)] = entry(-1) },
		"a changed":   func(l *Ledger) { l.Entries[key(7)] = entry(8) },
		"a freed":     func(l *Ledger) { delete(l.Entries, key(7)) },
	} {
		next, fresh := l.Next(), New()
		change(next)
		fresh.Entries = next.Entries
		if read, err := Decode(next.Encode()); err != nil || !bytes.Equal(next.Encode().Data, fresh.Encode().Data) || read.Weight() != next.Weight() {
			t.Fatalf("%s: it is not as if compressed anew: %v", name, err)
		}
		again := slices.DeleteFunc(slices.Clone(next.runs), func(r *run) bool {
			return slices.ContainsFunc(l.runs, func(old *run) bool { return &old.data[0] == &r.data[0] })
		})
		if len(again) != 1 || len(next.runs) < 4 {
			t.Errorf("%s: %d of %d runs were compressed", name, len(again), len(next.runs))
		}
	}
}

package linesystem

import (
	"net/http"
	"slices"
	"testing"
	"time"

	"k8s.io/apimachinery/pkg/types"

	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/internal/tapi/tapitest"
)

// slowly lights n on the direct way, and then has each write take a minute.
func (r *rig) slowly() {
	r.Helper()
	r.hold("n", "a-b"+direct)
	r.after(time.Second, "n"+direct)
	r.server.Behave(tapitest.Behavior{CreateTime: time.Minute, DeleteTime: time.Minute})
}

func TestAMoveMakesBeforeItBreaksThoughAnotherWaitsForItsSlots(t *testing.T) {
	test := func(r *rig) {
		const other = " A/p2 A-B B/p2 0+8"
		r.slowly()
		r.hold("n", "a-b"+around)
		r.hold("other", "a-b"+other)
		r.after(55*time.Second, "n"+direct, "n"+around+"?")
		r.after(30*time.Second, "n"+direct+"?", "n"+around)
		r.says("other", "Lighting")
		r.after(3*time.Minute, "n"+around, "other"+other)
	}
	story(t, test, tapitest.Lenient)
	story(t, test, tapitest.Lenient, tapitest.Terse)
}

func TestWhereOldAndNewCannotStandTogetherThereIsABreak(t *testing.T) {
	for name, c := range map[string]struct {
		to    string
		quirk tapitest.Quirk
	}{
		"a port takes one service":      {around, tapitest.OnePerPort},
		"a block is widened":            {" A/p1 A-B B/p1 0+6", tapitest.Lenient},
		"their bands meet at the ports": {" A/p1 A-C C-B B/p1 3+4", tapitest.Lenient},
	} {
		t.Run(name, func(t *testing.T) {
			story(t, func(r *rig) {
				r.slowly()
				r.hold("n", "a-b"+c.to)
				r.after(55*time.Second, "n"+direct+"?")
				r.says("n", "Lighting")
				r.after(2*time.Minute, "n"+c.to)
			}, c.quirk)
		})
	}
}

func TestAHiccupIsNoReasonForABreak(t *testing.T) {
	for _, status := range []int{http.StatusConflict, http.StatusInternalServerError, http.StatusServiceUnavailable} {
		story(t, func(r *rig) {
			r.slowly()
			r.server.Behave(tapitest.Behavior{CreateTime: time.Minute, Fault: failWrites(hiccups-1, tapitest.Fault{Status: status})})
			r.hold("n", "a-b"+around)
			r.after(time.Minute, "n"+direct, "n"+around+"?")
		})
	}
}

func TestNetworksThatHaveSwappedTheirSlotsAreBothLitAgain(t *testing.T) {
	story(t, func(r *rig) {
		r.hold("m", "a-b A/p2 A-B B/p2 4+4")
		r.hold("n", "a-b"+direct)
		time.Sleep(time.Second)
		r.commit(func(entries map[types.NamespacedName]*ledger.Entry) {
			entries[keyOf("m")], entries[keyOf("n")] = &ledger.Entry{Embedding: embedding("a-b A/p2 A-B B/p2 0+4")}, &ledger.Entry{Embedding: embedding("a-b A/p1 A-B B/p1 4+4")}
		})
		r.after(time.Second, "m A/p2 A-B B/p2 0+4", "n A/p1 A-B B/p1 4+4")
	})
}

func TestTheOldStaysWhileTheNewIsOccupiedUnlessItIsInTheWay(t *testing.T) {
	story(t, func(r *rig) {
		const foreign = "legacy A/ A-C C/ 4+1"
		r.lightForeign(foreign)
		r.hold("n", "a-b"+direct)
		time.Sleep(time.Second)
		r.hold("n", "a-b"+around)
		r.after(long, "n"+direct, foreign)
		r.hold("other", "a-b A/p2 A-B B/p2 0+1")
		r.after(time.Minute, "other A/p2 A-B B/p2 0+1", foreign)
	})
}

func TestTheOldGoesWhenTheNewHasBeenUnlitForTenMinutes(t *testing.T) {
	story(t, func(r *rig) {
		r.slowly()
		r.server.Behave(tapitest.Behavior{CreateTime: time.Hour})
		r.hold("n", "a-b"+around)
		r.after(handoverTime, "n"+direct, "n"+around+"?")
		r.after(2*interval, "n"+around+"?")
		r.says("n", "Dark")
	})
}

func TestAPortIsDarkBeforeAnotherNetworkIsLitAtIt(t *testing.T) {
	story(t, func(r *rig) {
		r.slowly()
		r.free("n")
		r.hold("other", "a-b"+around)
		r.after(55*time.Second, "n"+direct+"?")
		r.after(2*time.Minute, "other"+around)
	})
}

func TestTheRoutesOfAProtectedLinkBreakOneAtATime(t *testing.T) {
	for name, c := range map[string]struct {
		working, backup string
		quirk           tapitest.Quirk
	}{
		"both are widened":         {"A/p1 A-B B/p1 0+6", "A/p2 A-C C-B B/p2 0+6", tapitest.Lenient},
		"a port takes one service": {"A/p1 A-B B/p1 8+4", "A/p2 A-C C-B B/p2 8+4", tapitest.OnePerPort},
	} {
		t.Run(name, func(t *testing.T) {
			story(t, func(r *rig) {
				protect := func(working, backup string) {
					e := embedding("a-b "+working, "a-b:backup "+backup)
					e.Links[0].Role, e.Links[1].Role = embed.Working, embed.Backup
					r.commit(func(entries map[types.NamespacedName]*ledger.Entry) {
						entries[keyOf("n")] = &ledger.Entry{Embedding: e}
					})
				}
				protect("A/p1 A-B B/p1 0+4", "A/p2 A-C C-B B/p2 0+4")
				time.Sleep(time.Second)
				r.server.Behave(tapitest.Behavior{CreateTime: 8 * time.Second, DeleteTime: 3 * time.Second})
				protect(c.working, c.backup)
				for second := range 120 {
					if time.Sleep(time.Second); !slices.ContainsFunc(r.server.Channels(), func(c tapitest.Channel) bool { return c.IsLit() }) {
						t.Fatalf("after %d s, nothing is lit", second)
					}
				}
				r.after(0, "n "+c.working, "n "+c.backup)
			}, c.quirk)
		})
	}
}

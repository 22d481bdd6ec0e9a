package linesystem

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vone-operator/vone/controllers/internal/fixture"
	"github.com/vone-operator/vone/internal/tapi/tapitest"
)

// careless is a line system that would hold two services for one lightpath, or on one slot.
var careless = []tapitest.Quirk{tapitest.Lenient, tapitest.ReplaceUUIDs}

func (r *rig) wrote(creates, deletes int) {
	r.Helper()
	if got := r.server.Counts(); got.Creates != creates || got.Deletes != deletes || got.Overlaps > 0 {
		r.Fatalf("%+v, want %d creates and %d deletes", got, creates, deletes)
	}
}

func TestACrashBetweenACreateAndItsRecord(t *testing.T) {
	story(t, func(r *rig) {
		r.server.Behave(tapitest.Behavior{CreateTime: time.Minute})
		r.hold("n", "a-b"+direct)
		r.hold("gone", "a-b A/p2 A-B B/p2 8+4")
		time.Sleep(time.Second) // Neither has been answered.
		r.crash(0)
		r.free("gone")
		r.start()
		r.after(2*time.Minute, "n"+direct)
		r.says("n", "Lit")
		r.wrote(2, 1)
	}, append(careless, tapitest.Blocking)...)
}

func TestACreateWhoseAnswerIsLostIsNotRepeated(t *testing.T) {
	story(t, func(r *rig) {
		r.server.Behave(tapitest.Behavior{Fault: failWrites(1, tapitest.Fault{LoseAnswer: true})})
		r.hold("n", "a-b"+direct)
		r.after(long, "n"+direct)
		r.wrote(1, 0)
	}, careless...)
}

func TestACreateThatTimesOutButLands(t *testing.T) {
	// A write is given up after 3 minutes.
	late := tapitest.Fault{Delay: 3*time.Minute + doubtTime - time.Second}
	t.Run("its slots stay dark for another", func(t *testing.T) {
		story(t, func(r *rig) {
			r.server.Behave(tapitest.Behavior{Fault: failWrites(1, late)})
			r.hold("n", "a-b"+direct)
			time.Sleep(time.Second)
			r.free("n")
			r.hold("next", "a-b A/p2 A-B B/p2 2+4")
			r.after(late.Delay - 2*time.Second)
			r.after(time.Minute, "next A/p2 A-B B/p2 2+4")
			r.wrote(2, 1)
		}, careless...)
	})
	t.Run("even if a second create has come and gone", func(t *testing.T) {
		story(t, func(r *rig) {
			r.server.Behave(tapitest.Behavior{Fault: failWrites(1, late)})
			r.hold("n", "a-b"+direct)
			r.after(3*time.Minute+10*time.Second, "n"+direct)
			r.free("n")
			r.hold("next", "a-b A/p2 A-B B/p2 2+4")
			r.after(2*time.Minute, "next A/p2 A-B B/p2 2+4")
			r.wrote(3, 2)
		}, careless...)
	})
	t.Run("a twin is removed", func(t *testing.T) {
		story(t, func(r *rig) {
			r.server.Behave(tapitest.Behavior{Fault: failWrites(1, late)})
			r.hold("n", "a-b"+direct)
			r.after(long, "n"+direct)
			r.wrote(2, 1)
		}, careless...)
	})
}

func TestADeleteThatTakesMinutesWhileItsSlotIsGivenAway(t *testing.T) {
	for name, quirk := range map[string]tapitest.Quirk{"answered at once": tapitest.Lenient, "answered when done": tapitest.Blocking, "with no route to go by": tapitest.Terse} {
		t.Run(name, func(t *testing.T) {
			story(t, func(r *rig) {
				r.hold("n", "a-b"+direct)
				time.Sleep(time.Second)
				r.server.Behave(tapitest.Behavior{DeleteTime: 5 * time.Minute})
				r.crash(0)
				r.free("n")
				r.hold("next", "a-b A/p2 A-B B/p2 3+4")
				r.start()
				r.after(5*time.Minute-time.Second, "n"+direct+"?")
				r.says("next", "Lighting")
				r.after(interval+time.Second, "next A/p2 A-B B/p2 3+4")
				r.wrote(2, 1)
			}, tapitest.Lenient, quirk)
		})
	}
}

func TestALightpathThatComesBackDuringItsDeleteIsLitAgain(t *testing.T) {
	story(t, func(r *rig) {
		r.hold("n", "a-b"+direct)
		time.Sleep(time.Second)
		r.server.Behave(tapitest.Behavior{Fault: failWrites(1, tapitest.Fault{Delay: time.Minute})})
		r.free("n")
		time.Sleep(time.Second)
		r.hold("n", "a-b"+direct)
		r.after(30*time.Second, "n"+direct)
		r.says("n", "Lighting")
		r.after(time.Minute, "n"+direct)
		r.says("n", "Lit")
	})
}

func TestANetworkDeletedWhileTheLineSystemIsUnreachableLeavesNoOrphan(t *testing.T) {
	story(t, func(r *rig) {
		r.hold("n", "a-b"+direct)
		time.Sleep(time.Second)
		r.server.Behave(tapitest.Behavior{Fault: unreachable})
		r.free("n")
		r.crash(0)
		r.start()
		r.after(time.Minute, "n"+direct)
		if ready := fixture.Ready(r.status().Conditions); ready.Reason != "Unreachable" {
			t.Errorf("%+v", ready)
		}
		r.server.Behave(tapitest.Behavior{})
		r.after(interval + time.Second)
	})
}

func TestAlreadyDeletedIsNoFault(t *testing.T) {
	story(t, func(r *rig) {
		r.hold("n", "a-b"+direct)
		time.Sleep(time.Second)
		r.server.Behave(tapitest.Behavior{Fault: func(request *http.Request) tapitest.Fault {
			r.server.Meddle(func(*tapitest.Channel) bool { return request.Method != http.MethodDelete })
			return tapitest.Fault{}
		}})
		r.free("n")
		r.after(time.Second)
		if r.wrote(1, 1); r.status().Faults != nil || r.status().LeftoverServices != 0 {
			t.Errorf("%+v", r.status())
		}
	})
}

func TestADeleteThatKeepsFailingIsShown(t *testing.T) {
	story(t, func(r *rig) {
		r.hold("n", "a-b"+direct)
		time.Sleep(time.Second)
		r.server.Behave(tapitest.Behavior{Fault: failWrites(6, tapitest.Fault{Status: http.StatusConflict})})
		r.free("n")
		r.after(30*time.Second, "n"+direct)
		if faults := r.status().Faults; len(faults) != 1 || !strings.HasPrefix(faults[0].Message, "it cannot be deleted: 409") {
			t.Errorf("%+v", faults)
		}
		r.after(time.Minute)
	})
}

func TestALostLedgerDarkensNothing(t *testing.T) {
	story(t, func(r *rig) {
		r.hold("n", "a-b"+direct)
		r.hold("forgotten", "a-b A/p2 A-B B/p2 8+4")
		both := []string{"n" + direct, "forgotten A/p2 A-B B/p2 8+4"}
		r.after(time.Second, both...)
		for _, lost := range []error{ErrLedgerLost, ErrLedgerUnreadable} {
			r.change(func() { r.lost = lost })
			r.replaceLedger()
			r.after(long, both...)
		}

		// A new cluster has an empty ledger before its networks are restored.
		r.crash(0)
		r.change(func() { r.lost = nil })
		r.replaceLedger()
		r.start()
		r.after(restoreWait-time.Minute, both...)
		r.hold("n", "a-b"+direct)
		r.after(time.Minute-time.Second, both...)
		r.after(2*interval, "n"+direct)
		r.wrote(2, 1)
	})
}

func TestADeleteWaitsForAFreshLedger(t *testing.T) {
	story(t, func(r *rig) {
		ports := []string{"A/p1 A-B B/p1 0+1", "A/p2 A-B B/p2 1+1", "A/p3 A-C C/p1 0+1", "A/p4 A-C C/p2 1+1", "B/p3 C-B C/p3 0+1"}
		hold := func() {
			for i, text := range ports {
				r.hold(string(rune('a'+i)), "l "+text)
			}
		}
		hold()
		time.Sleep(time.Second)
		// Four deletes take all the places, and the ledger comes back before the fifth's turn.
		r.server.Behave(tapitest.Behavior{Fault: failWrites(4, tapitest.Fault{Delay: 2 * time.Second})})
		r.replaceLedger()
		time.Sleep(time.Second)
		r.mu.Lock()
		r.lost = ErrLedgerLost // No event tells of it.
		r.mu.Unlock()
		time.Sleep(time.Minute)
		r.wrote(5, 4)
	})
}

func TestTwoManagersAtOnce(t *testing.T) {
	for name, quirks := range map[string][]tapitest.Quirk{"by UUID": nil, "by refusal": {tapitest.ReplaceUUIDs}, "careless": careless} {
		t.Run(name, func(t *testing.T) {
			story(t, func(r *rig) {
				r.start()
				// Both decide before either's write lands.
				r.server.Behave(tapitest.Behavior{CreateTime: time.Minute, Fault: failWrites(100, tapitest.Fault{Delay: time.Second})})
				r.hold("n", "a-b"+direct)
				r.after(2*time.Minute, "n"+direct)
				r.hold("n", "a-b"+around)
				time.Sleep(30 * time.Second)
				if !slices.ContainsFunc(r.server.Channels(), func(c tapitest.Channel) bool { return c.IsLit() }) {
					t.Error("the refusal of the second create has cost the old channel")
				}
				r.after(2*time.Minute, "n"+around)
				r.says("n", "Lit")
				r.free("n")
				r.after(time.Minute)
			}, quirks...)
		})
	}
}

func TestALineSystemThatIsBusyIsLeftAlone(t *testing.T) {
	story(t, func(r *rig) {
		r.server.Behave(tapitest.Behavior{Fault: failWrites(1, tapitest.Fault{Status: http.StatusTooManyRequests, RetryAfter: 2 * time.Minute})})
		r.hold("n", "a-b"+direct)
		time.Sleep(time.Second)
		before := r.server.Counts()
		if r.after(2*time.Minute - 2*time.Second); r.server.Counts() != before {
			t.Errorf("%+v, and before the pause %+v", r.server.Counts(), before)
		}
		r.after(3*time.Second, "n"+direct)
	})
}

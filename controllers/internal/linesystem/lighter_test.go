package linesystem

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"k8s.io/apimachinery/pkg/types"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/fixture"
	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/internal/tapi/tapitest"
)

const (
	direct = " A/p1 A-B B/p1 0+4"
	around = " A/p1 A-C C-B B/p1 4+4"
)

func TestEveryQuirkIsLitMovedAndDarkened(t *testing.T) {
	all := slices.DeleteFunc(slices.Clone(tapitest.Quirks), func(q tapitest.Quirk) bool { return q == tapitest.OwnChoice })
	cases := map[string][]tapitest.Quirk{
		"none": nil,
		// With neither its UUID nor its name, a service could not be told from a stranger's.
		"all but dropped names":  slices.DeleteFunc(slices.Clone(all), func(q tapitest.Quirk) bool { return q == tapitest.DropNames }),
		"all but replaced UUIDs": slices.DeleteFunc(slices.Clone(all), func(q tapitest.Quirk) bool { return q == tapitest.ReplaceUUIDs }),
	}
	for _, q := range all {
		cases[string(q)] = []tapitest.Quirk{q}
	}
	for name, quirks := range cases {
		t.Run(name, func(t *testing.T) {
			story(t, func(r *rig) {
				first, second := []string{"n" + direct}, []string{"n" + around}
				if slices.Contains(quirks, tapitest.OneWay) {
					first, second = append(first, "n B/p1 A-B A/p1 0+4"), append(second, "n B/p1 C-B A-C A/p1 4+4")
				}
				r.server.Behave(tapitest.Behavior{CreateTime: 2 * time.Second, DeleteTime: 2 * time.Second})
				r.hold("n", "a-b"+direct)
				time.Sleep(time.Second)
				r.says("n", "Lighting")
				r.after(5*time.Second, first...)
				r.says("n", "Lit")
				r.hold("n", "a-b"+around)
				r.after(interval, second...)
				r.says("n", "Lit")
				r.free("n")
				r.after(5 * time.Second)
				if s := r.status(); r.server.Counts().Overlaps > 0 || s.LeftoverServices+s.ForeignServices > 0 || s.ForeignChannels != nil {
					t.Errorf("%+v, %+v", r.server.Counts(), s)
				}
			}, quirks...)
		})
	}
}

func TestAnIdleSystemIsOnlyRead(t *testing.T) {
	story(t, func(r *rig) {
		r.hold("n", "a-b"+direct, "a-b:backup A/p2 A-C C-B B/p2 0+4")
		time.Sleep(time.Minute)
		before, status := r.server.Counts(), r.status()
		r.line.Status = status
		time.Sleep(10 * interval)
		if before.Reads += 10; r.server.Counts() != before || before.Creates != 2 || !cmp.Equal(status, r.status()) || status.LitLightpaths != 2 {
			t.Errorf("%+v, want %+v\n%s", r.server.Counts(), before, cmp.Diff(status, r.status()))
		}
	})
}

// Line systems keep it, so a later release must make the same.
func TestTheNameOfAServiceNeverChanges(t *testing.T) {
	story(t, func(r *rig) {
		r.hold("n", "a-b"+direct)
		r.after(time.Second, "n"+direct)
		if got := r.server.Channels()[0].Name; got != "vone/plant/team/n/a-b/96044d97-c754-8fc4-8350-a811ff6e1497" {
			t.Error(got)
		}
	})
}

func TestTurningOrRenumberingALightpathIsNoBreak(t *testing.T) {
	story(t, func(r *rig) {
		r.hold("n", "a-b:backup"+around)
		r.after(time.Second, "n"+around)
		r.hold("n", "a-b B/p1 C-B A-C A/p1 4+4")
		r.after(time.Minute, "n"+around)
		if counts := r.server.Counts(); counts.Creates != 1 || counts.Deletes != 0 {
			t.Errorf("%+v", counts)
		}
	})
}

func TestAServiceThatIsRemovedBehindOurBackIsMadeAgain(t *testing.T) {
	story(t, func(r *rig) {
		r.hold("n", "a-b"+direct)
		r.after(time.Second, "n"+direct)
		r.server.Meddle(func(*tapitest.Channel) bool { return false })
		r.after(interval, "n"+direct)
	})
}

func TestWhatIsReadBackMustBeWhatWasAsked(t *testing.T) {
	for want, c := range map[string]struct {
		lightpath string
		meddle    func(*tapitest.Channel)
	}{
		`Mismatch: link "a-b": the line system has it at 191.325 to 191.375 THz, and not at 191.375 to 191.425 THz`: {lightpath: " A/p1 A-B B/p1 4+4"},
		`Mismatch: link "a-b": the line system has it on another route than A-C, C-B`:                               {lightpath: " A/p1 A-C C-B B/p1 0+4"},
		`Dark: link "a-b": the line system reports it as DISABLED`:                                                  {direct, func(c *tapitest.Channel) { c.Disabled = true }},
	} {
		story(t, func(r *rig) {
			r.hold("n", "a-b"+c.lightpath)
			time.Sleep(time.Second)
			if c.meddle != nil {
				r.server.Meddle(func(ch *tapitest.Channel) bool { c.meddle(ch); return true })
			}
			time.Sleep(long)
			r.says("n", want)
			if s, counts := r.status(), r.server.Counts(); s.FaultyLightpaths != 1 || s.Faults[0].Service != "vone/plant/team/n/a-b" || counts.Creates != 1 || counts.Deletes != 0 {
				t.Errorf("%+v, %+v", s, counts)
			}
		}, tapitest.OwnChoice)
	}
}

func TestNothingIsLitOverAServiceThatHasStrayed(t *testing.T) {
	story(t, func(r *rig) {
		r.hold("secret", "a-b A/p2 A-B B/p2 8+4")
		r.after(time.Second, "secret A/p2 A-B B/p2 0+4")
		r.hold("n", "a-b"+direct)
		r.after(time.Minute, "secret A/p2 A-B B/p2 0+4")
		r.says("n", `Occupied: link "a-b": another channel is in its way at fiber "A-B"`)
	}, tapitest.OwnChoice)
}

func TestForeignChannelsAreListedAndLeftAlone(t *testing.T) {
	for name, quirks := range map[string][]tapitest.Quirk{"plain": {tapitest.Lenient}, "in the pools only": {tapitest.Lenient, tapitest.Terse}} {
		t.Run(name, func(t *testing.T) {
			story(t, func(r *rig) {
				// The second is vone's for another substrate, and the last has no service.
				foreign := []string{"legacy A/p4 A-B B/p4 3+2", "vone/other/team/n/a-b/x A/p3 A-C C/p3 0+1", "alien A/ A-B B/ 10+2"}
				for _, text := range foreign {
					r.lightForeign(text)
				}
				foreign[1] = "n A/p3 A-C C/p3 0+1"
				r.hold("n", "a-b"+direct)
				r.hold("beside", "a-b A/p2 A-B B/p2 5+5")
				r.after(long, append(foreign, "beside A/p2 A-B B/p2 5+5")...)
				r.says("n", `Occupied: link "a-b": another channel is in its way at fiber "A-B"`)
				s := r.status()
				if got := fmt.Sprint(s.ForeignServices, s.ForeignChannels); got != "2 [{A-B [{3 2} {10 2}]} {A-C [{0 1}]}]" {
					t.Errorf("the status has %s", got)
				}
				r.server.Meddle(func(c *tapitest.Channel) bool { return c.Name != "legacy" })
				time.Sleep(2 * interval)
				r.says("n", "Lit")
			}, quirks...)
		})
	}
}

func TestAForeignServiceOnAPortIsInTheWay(t *testing.T) {
	story(t, func(r *rig) {
		r.lightForeign("legacy A/p1 A-C C/p1 3+1")
		r.hold("n", "a-b"+direct)
		r.after(time.Minute, "legacy A/p1 A-C C/p1 3+1")
		r.says("n", `Occupied: link "a-b": another channel is in its way at port "p1" of "A"`)
		if got := fmt.Sprint(r.status().ForeignPorts); got != "[A/p1 C/p1]" {
			t.Errorf("the foreign ports are %s", got)
		}
	}, tapitest.Lenient)
}

func TestATenantIsToldNoneOfTheLineSystemsWords(t *testing.T) {
	story(t, func(r *rig) {
		r.lightForeign("confidential A/p1 A-C C/p1 8+1")
		r.hold("n", "a-b"+direct)
		time.Sleep(time.Minute)
		r.says("n", `Refused: link "a-b": the line system has answered 409 in-use; it is asked again`)
		if told, s := fmt.Sprint(r.verdicts()), r.status(); strings.Contains(told, "confidential") || !strings.Contains(s.Faults[0].Message, "confidential") {
			t.Errorf("the tenant reads %s, and the operator %v", told, s.Faults)
		}
		// It backs off: 1, 2, 4, 8, 16 and 32 s.
		if creates := r.server.Counts().Creates; creates != 6 {
			t.Errorf("%d creates in a minute", creates)
		}
	}, tapitest.OnePerPort)
}

func TestAnEditOfTheLineSystemDarkensNothing(t *testing.T) {
	for want, edit := range map[string]func(*v1alpha1.LineSystemSpec){
		`Unmapped: link "a-b": the LineSystem leaves out fiber "A-B"`:                      func(s *v1alpha1.LineSystemSpec) { s.Fibers = s.Fibers[1:] },
		`Unmapped: link "a-b": the LineSystem leaves out port "p1" of "A"`:                 func(s *v1alpha1.LineSystemSpec) { s.Ports = nil },
		`Unmapped: link "a-b": the line system lacks a link that is given for fiber "A-B"`: func(s *v1alpha1.LineSystemSpec) { s.Fibers[0].Links[0] = "typo" },
		`Mismatch: link "a-b": the line system has it at other ports`: func(s *v1alpha1.LineSystemSpec) {
			s.Ports[0].ServicePoints, s.Ports[1].ServicePoints = s.Ports[1].ServicePoints, s.Ports[0].ServicePoints
		},
	} {
		story(t, func(r *rig) {
			r.hold("n", "a-b"+direct)
			r.after(time.Second, "n"+direct)
			r.change(func() { edit(&r.line.Spec) })
			r.after(long, "n"+direct)
			r.says("n", want)
			if ready := fixture.Ready(r.status().Conditions); strings.HasPrefix(want, "Unmapped") != strings.Contains(ready.Message, "cannot be lit") {
				t.Errorf("the line system says: %s", ready.Message)
			}
		})
	}
}

func TestASpecMustNameEachThingOnce(t *testing.T) {
	port := func(name string, uuids ...string) v1alpha1.LinePort {
		return v1alpha1.LinePort{Node: "A", Name: name, ServicePoints: uuids}
	}
	for want, spec := range map[string]v1alpha1.LineSystemSpec{
		`port "p1" of "A" is listed twice`:                      {Ports: []v1alpha1.LinePort{port("p1", "x"), port("p1", "y")}},
		`port "p2" of "A" has "x", and so has port "p1" of "A"`: {Ports: []v1alpha1.LinePort{port("p1", "x"), port("p2", "y", "x")}},
		`fiber "g" has "x", and so has fiber "f"`:               {Fibers: []v1alpha1.LineFiber{{Name: "f", Links: []string{"x"}}, {Name: "g", Links: []string{"x"}}}},
	} {
		if _, err := newLegend(&spec); fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSuspendReadsAndChangesNothing(t *testing.T) {
	story(t, func(r *rig) {
		r.hold("old", "a-b"+direct)
		r.after(time.Second, "old"+direct)
		r.change(func() { r.line.Spec.Suspend = true })
		r.free("old")
		r.hold("n", "a-b A/p2 A-B B/p2 8+4")
		r.after(long, "old"+direct)
		r.says("n", "Suspended")
		if s := r.status(); s.PendingLightpaths != 1 || s.LeftoverServices != 1 {
			t.Errorf("%+v", s)
		}
		r.change(func() { r.line.Spec.Suspend = false })
		r.after(time.Second, "n A/p2 A-B B/p2 8+4")
	})
}

func TestWhatIsRetiringOrEvictedIsNeitherLitNorDarkened(t *testing.T) {
	story(t, func(r *rig) {
		r.hold("n", "a-b"+direct)
		r.after(time.Second, "n"+direct)
		r.commit(func(entries map[types.NamespacedName]*ledger.Entry) {
			entries[keyOf("n")] = &ledger.Entry{Embedding: embedding("a-b" + around), Retiring: []*embed.Embedding{embedding("a-b" + direct), embedding("a-b A/p1 A-B B/p1 8+4")}}
			entries[keyOf("victim")] = &ledger.Entry{Embedding: embedding("a-b A/p2 A-B B/p2 12+4"), EvictedFor: "x"}
		})
		r.after(long, "n"+direct, "n"+around)
	})
}

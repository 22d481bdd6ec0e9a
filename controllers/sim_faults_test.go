package controllers

import (
	"errors"
	"slices"
	"strings"
	"time"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/runtime/schema"

	"github.com/vone-operator/vone/controllers/internal/outbox"
)

// faults are those that last.
type faults struct{ refusals []refusedPaths }

type refusedPaths struct {
	prefix string
	until  time.Time
}

func (s *simulation) fault(kind, detail string) {
	s.counts[countFaults]++
	s.counts["faults: "+kind]++
	s.log("FAULT: %s: %s", kind, detail)
}

func (s *simulation) aWhile() time.Duration {
	return time.Duration(s.rng.Int64N(int64(pick(s, 300*time.Millisecond, 2*time.Second, 12*time.Second))))
}

func (s *simulation) injectFault() {
	i := s.rng.IntN(len(s.managers))
	switch m := s.managers[i]; s.rng.IntN(6) {
	case 0:
		s.fault("crash", m.name)
		m.kill()
		// What it has sent may still arrive.
		for _, c := range s.calls {
			if c.from == m {
				c.answer, c.notBefore = nil, time.Now().Add(s.aWhile())
			}
		}
		s.managers[i] = s.newManager(m.ctx, m.name)
	case 1:
		s.fault("frozen manager", m.name)
		m.frozenUntil = time.Now().Add(s.aWhile())
	case 2:
		s.fault("stale cache", m.name)
		m.deafUntil = time.Now().Add(s.aWhile())
	case 3:
		s.refuse(pick(s, substratePath, ledgerPath, pick(s, simNamespaces...)+"/", path(s.anyName()), path(s.anyName())), s.aWhile())
	default:
		s.spoilLedger()
	}
}

// spoilLedger deletes the ledger, or puts back a copy from any earlier moment.
func (s *simulation) spoilLedger() {
	var copies []storeEvent
	for _, e := range s.store.events {
		if e.path == ledgerPath && e.after != nil {
			copies = append(copies, e)
		}
	}
	if len(copies) == 0 || s.chance(350) {
		s.fault("deleted ledger", "")
		if l := s.store.ledger(); l != nil {
			_, _ = s.store.delete(l)
		}
		return
	}
	// Recent copies are the ones most easily taken for the real thing.
	old := pick(s, copies[max(0, len(copies)-pick(s, 5, 50, len(copies))):]...).after
	s.fault("ledger rolled back", "to version "+old.GetResourceVersion())
	restored := clone(old.(*storedLedger))
	restored.ResourceVersion = ""
	if s.store.ledger() != nil && s.chance(500) {
		_, _ = s.store.updateLedger(restored)
		return
	}
	_, _ = s.store.delete(restored) // It may be gone already.
	_, _ = s.store.create(restored)
}

// refuse has the store refuse the managers' writes to all paths with a prefix.
func (s *simulation) refuse(prefix string, d time.Duration) {
	s.fault("refused writes", prefix)
	s.refusals = append(s.refusals, refusedPaths{prefix, time.Now().Add(d)})
}

func (s *simulation) refusal(path string) error {
	if slices.ContainsFunc(s.refusals, func(r refusedPaths) bool { return strings.HasPrefix(path, r.prefix) && time.Now().Before(r.until) }) {
		return apierrors.NewForbidden(schema.GroupResource{}, path, errors.New("denied by policy"))
	}
	return nil
}

// disturb does something to one call, and reports whether that is all for now.
func (s *simulation) disturb(c *call) bool {
	switch roll := s.rng.IntN(3); {
	case c.answer == nil:
		return false
	case c.do != nil && strings.Contains(c.writes, "/") && s.chance(250):
		// The worst moment to lose the ledger is while one of its claims is being published.
		s.fault("slow call", c.name)
		c.notBefore, c.trap = time.Now().Add(outbox.WriteTimeout/2), true
		s.spoilLedger()
		return true
	case roll == 0 && c.writes != "" && c.do != nil:
		s.fault("late write", c.name)
		c.tell(errWire)
		c.notBefore = time.Now().Add(s.aWhile())
		return true
	case roll == 1:
		s.fault("slow call", c.name)
		c.notBefore = time.Now().Add(s.aWhile())
		return true
	default:
		s.fault("lost answer", c.name)
		c.tell(errWire)
		return false
	}
}

// springTraps lets the writes through that waited for the next ledger to come into use.
func (s *simulation) springTraps() {
	for _, c := range s.calls {
		if c.trap {
			c.notBefore = time.Time{}
		}
	}
}

func (s *simulation) heal() {
	s.log("the faults end")
	s.refusals = nil
	for _, m := range s.managers {
		m.frozenUntil, m.deafUntil = time.Time{}, time.Time{}
	}
	for _, c := range s.calls {
		c.notBefore = time.Time{}
	}
}

package linesystem

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"k8s.io/apimachinery/pkg/types"

	"github.com/vone-operator/vone/controllers/allocate"
	"github.com/vone-operator/vone/controllers/internal/fixture"
	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/internal/tapi/tapitest"
)

var (
	firstSeed  = flag.Uint64("seed", 1, "the first seed of the simulation")
	seeds      = flag.Uint64("seeds", 5, "how many seeds to simulate")
	operations = flag.Int("operations", 80, "the operations of each seed")
)

// A simulation changes a ledger at random, under two managers and a line system that both fail.
// The seed fixes the operations, but not how the goroutines take turns.
type simulation struct {
	*rig
	rng      *rand.Rand
	state    *embed.State
	requests map[types.NamespacedName]*embed.Request

	// These are shared with the server.
	shared sync.Mutex
	dice   *rand.Rand
	outage bool
	// freed has when the ledger last let go of each service, by the UUID that was asked for.
	freed  map[string]time.Time
	counts map[string]int
}

// longestDelay is that of a request, which then lands just after the client has given up.
const longestDelay = 3*time.Minute + doubtTime/2

func TestSimulation(t *testing.T) {
	kinds := [][]tapitest.Quirk{
		nil,
		{tapitest.ReplaceUUIDs, tapitest.BareNumbers, tapitest.Blocking},
		{tapitest.OneWay, tapitest.NMC, tapitest.DropNames, tapitest.Split},
		{tapitest.OnePerPort, tapitest.Terse, tapitest.ErrorObject},
		{tapitest.Lenient},
	}
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) { simulate(t, seed, kinds[seed%uint64(len(kinds))]) })
		})
	}
}

func simulate(t *testing.T, seed uint64, quirks []tapitest.Quirk) {
	substrate := fixture.Substrate("plant", 8, "A-B", "C-B", "C-D", "A-D", "A-C")
	fixture.Patch(&substrate.Spec, 4)
	sub, err := allocate.Substrate(&substrate.Spec)
	if err != nil {
		t.Fatal(err)
	}
	s := &simulation{
		rig: newRig(t, substrate, quirks...), rng: rand.New(rand.NewPCG(seed, 0)), dice: rand.New(rand.NewPCG(seed, 1)),
		state: embed.NewState(sub), requests: map[types.NamespacedName]*embed.Request{}, freed: map[string]time.Time{}, counts: map[string]int{},
	}
	// One that refuses nothing shows whether the manager keeps rule 1 by itself, which takes a single manager that remembers.
	lenient := slices.Contains(quirks, tapitest.Lenient)
	if s.start(); !lenient {
		s.start()
	}
	s.behave(0)
	for range *operations {
		s.operate()
		if s.rng.IntN(8) == 0 {
			s.disturb(!lenient)
		}
		time.Sleep(time.Duration(s.rng.IntN(40_000)) * time.Millisecond)
		s.checkSlots()
	}

	s.server.Behave(tapitest.Behavior{Accepted: s.accepted})
	s.change(func() { s.lost = nil })
	time.Sleep(3 * long)
	s.checkEqual(slices.Contains(quirks, tapitest.OneWay))
	if lenient && s.server.Counts().Overlaps > 0 {
		t.Errorf("%+v", s.server.Counts())
	}
	s.shared.Lock()
	defer s.shared.Unlock()
	t.Logf("%v: %v %+v", quirks, s.counts, s.server.Counts())
	if s.counts["deletes checked"] < *operations/20 {
		t.Errorf("too little has happened: %v", s.counts)
	}
}

func (s *simulation) count(what string) {
	s.shared.Lock()
	defer s.shared.Unlock()
	s.counts[what]++
}

// operate adds, frees, moves or resizes one network.
func (s *simulation) operate() {
	key := keyOf(fmt.Sprint("n", s.rng.IntN(10)))
	var old, e *embed.Embedding
	if entry := s.ledger.Entries[key]; entry != nil {
		old = entry.Embedding
	}
	req, err := s.requests[key], error(nil)
	switch what := s.rng.IntN(4); {
	case old == nil:
		req = &embed.Request{Nodes: []embed.VirtualNode{{Name: "a"}, {Name: "b"}}}
		req.Links = []embed.VirtualLink{{Name: "a-b", From: "a", To: "b", Slots: 1 + s.rng.IntN(4), Protected: s.rng.IntN(5) == 0}}
		e, err = embed.Joint.Embed(s.Context(), s.state, req)
	case what == 0:
		e, err = embed.Move(s.Context(), s.state, req, old, "a-b")
	case what == 1:
		req = &embed.Request{Nodes: req.Nodes, Links: slices.Clone(req.Links)}
		req.Links[0].Slots = 1 + s.rng.IntN(4)
		without := s.state.Clone()
		without.Release(old)
		e, _, err = embed.Amend(s.Context(), embed.Joint, without, req, embed.Previous{Embedding: old, Request: s.requests[key]})
	}
	if err != nil {
		return
	}
	s.count("changes")
	s.state.Release(old)
	s.commit(func(entries map[types.NamespacedName]*ledger.Entry) {
		s.shared.Lock()
		defer s.shared.Unlock()
		before := s.heldIDs()
		if delete(entries, key); e != nil {
			s.state.Hold(e)
			entries[key], s.requests[key] = &ledger.Entry{Embedding: e}, req
		}
		after := s.heldIDs()
		for id := range before {
			if !after[id] {
				s.freed[id] = time.Now()
			}
		}
		for id := range after {
			if !before[id] {
				s.freed["back "+id] = time.Now()
			}
		}
	})
}

// heldIDs returns the part of each UUID that is the same for both ways. The ledger must be locked.
func (s *simulation) heldIDs() map[string]bool {
	ids := map[string]bool{}
	for id := range holdingsOf(s.substrate.Name, s.ledger).byID {
		ids[eitherWay(id.String())] = true
	}
	return ids
}

func eitherWay(uuid string) string { return uuid[:22] + uuid[23:] }

func (s *simulation) disturb(mayCrash bool) {
	switch s.rng.IntN(6) {
	case 0:
		if mayCrash {
			s.count("crashes")
			s.crash(s.rng.IntN(len(s.managers)))
			s.start()
		}
	case 1:
		s.count("outages")
		s.setOutage(true)
		time.AfterFunc(time.Duration(s.rng.IntN(300))*time.Second, func() { s.setOutage(false) })
	case 2:
		s.count("lost ledgers")
		s.change(func() { s.lost = ErrLedgerLost })
		time.Sleep(time.Duration(s.rng.IntN(120)) * time.Second)
		s.change(func() {
			s.lost, s.ledger.UID, s.ledger.Created, s.ledger.Ledger = nil, s.ledger.UID+"'", time.Now(), s.ledger.Next()
		})
	case 3:
		s.count("removed behind our back")
		left := s.rng.IntN(4)
		s.server.Meddle(func(*tapitest.Channel) bool { left--; return left != -1 })
	default:
		s.behave([]time.Duration{0, 0, 5 * time.Second, 4 * time.Minute}[s.rng.IntN(4)])
	}
}

func (s *simulation) setOutage(on bool) {
	s.shared.Lock()
	defer s.shared.Unlock()
	s.outage = on
}

func (s *simulation) behave(slowness time.Duration) {
	s.server.Behave(tapitest.Behavior{CreateTime: slowness / 2, DeleteTime: slowness, Accepted: s.accepted, Fault: func(r *http.Request) (f tapitest.Fault) {
		s.shared.Lock()
		defer s.shared.Unlock()
		switch roll := s.dice.IntN(60); {
		case s.outage:
			return tapitest.Fault{Drop: true}
		case roll == 0:
			f.LoseAnswer = true
		case roll == 1:
			f.Status, f.RetryAfter = http.StatusServiceUnavailable, 3*time.Second
		case roll == 2:
			f.Status = http.StatusInternalServerError
		case roll == 3 && r.Method != http.MethodGet:
			f.Delay = longestDelay
		default:
			return tapitest.Fault{Delay: time.Duration(s.dice.IntN(300)) * time.Millisecond}
		}
		s.counts["faults on the wire"]++
		return f
	}})
}

// accepted checks that no delete costs a lightpath that the ledger holds, unless that has been
// let go and has come back while the request was on its way.
func (s *simulation) accepted(method string, c tapitest.Channel) {
	if method != http.MethodDelete {
		return
	}
	s.shared.Lock()
	defer s.shared.Unlock()
	s.counts["deletes checked"]++
	id := eitherWay(c.Name[strings.LastIndex(c.Name, "/")+1:])
	switch freed, back := s.freed[id], s.freed["back "+id]; {
	case freed.After(back) || (!freed.IsZero() && freed.Equal(back)):
	case !freed.IsZero() && time.Since(back) <= longestDelay:
		s.counts["deletes overtaken by the same lightpath"]++
	default:
		s.Errorf("%s is deleted, but the ledger has held it for %v", c.Name, time.Since(back))
	}
}

func (s *simulation) checkSlots() {
	channels := s.server.Channels()
	for i, a := range channels {
		for _, b := range channels[:i] {
			// The two ways of a lightpath have the same ports.
			isPair := a.Ports == [2]string{b.Ports[1], b.Ports[0]} && eitherWay(a.UUID) == eitherWay(b.UUID)
			if a.Lower < b.Upper && b.Lower < a.Upper && !isPair && s.meet(a, b) {
				s.Fatalf("two channels share a slot: %s and %s", s.describe(a), s.describe(b))
			}
		}
	}
}

// meet reports whether two channels pass a fiber in the same direction.
func (s *simulation) meet(a, b tapitest.Channel) bool {
	hops := func(c tapitest.Channel) (hops []string) {
		at := c.Ports[0][:1]
		for _, fiber := range c.Fibers {
			if len(s.line.Spec.Fibers[0].Links) == 1 {
				hops = append(hops, fiber)
			} else {
				hops, at = append(hops, at+fiber), strings.Trim(fiber, at+"-")
			}
		}
		return hops
	}
	return slices.ContainsFunc(hops(a), func(hop string) bool { return slices.Contains(hops(b), hop) })
}

func (s *simulation) checkEqual(oneWay bool) {
	var want []string
	for _, key := range slices.Collect(maps.Keys(s.ledger.Entries)) {
		for _, l := range s.ledger.Entries[key].Embedding.Links {
			from, to, block := l.Path[0]+"/"+l.FromPort, l.End()+"/"+l.ToPort, fmt.Sprint(l.Block.First, "+", l.Block.Slots)
			if from < to || oneWay {
				want = append(want, strings.Join(slices.Concat([]string{key.Name, from}, l.Fibers, []string{to, block}), " "))
			}
			if to < from || oneWay {
				want = append(want, strings.Join(slices.Concat([]string{key.Name, to}, reversed(l.Fibers), []string{from, block}), " "))
			}
		}
	}
	s.after(0, want...)
}

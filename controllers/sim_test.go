package controllers

import (
	"flag"
	"fmt"
	"hash/fnv"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/vone-operator/vone/controllers/internal/outbox"
)

// The simulation runs two real reconcilers against a store in memory, on a fake
// clock. Each of their calls blocks until a scheduler serves it, so one seed fixes
// all that happens. Storms of operations and faults alternate with calms.

var (
	firstSeed = flag.Uint64("seed", 1, "the first seed of the simulation")
	seeds     = flag.Int("seeds", 4, "the number of seeds to simulate")
	showTrace = flag.Bool("trace", false, "print every step of the simulation")
)

// One seed has these storms, and so more than 10,000 steps.
const (
	storms     = 5
	stormSteps = 2000
)

func TestSimulation(t *testing.T) {
	var mu sync.Mutex
	total := map[string]int{}
	t.Run("seed", func(t *testing.T) {
		for i := range uint64(*seeds) {
			t.Run(fmt.Sprint(*firstSeed+i), func(t *testing.T) {
				t.Parallel()
				counts, _ := simulate(t, *firstSeed+i)
				mu.Lock()
				defer mu.Unlock()
				for what, count := range counts {
					total[what] += count
				}
			})
		}
	})
	for _, what := range slices.Sorted(maps.Keys(total)) {
		t.Logf("%9d %s", total[what], what)
	}
	if !t.Failed() && (total[countSteps] < 10_000**seeds || total[countFaults] < 100**seeds || total[countEmbeddings] < 50**seeds || min(total[countRegenerated], total[countProtected]) < 3**seeds ||
		min(total[countMoves], total[countDrained], total[countEvictions]) < *seeds) {
		t.Error("too little happened to prove anything")
	}
}

func TestASeedReplaysItsSimulation(t *testing.T) {
	_, first := simulate(t, *firstSeed)
	if _, second := simulate(t, *firstSeed); first != second {
		t.Error("two runs of one seed took different steps")
	}
}

const (
	countSteps       = "steps"
	countFaults      = "faults"
	countEmbeddings  = "embeddings published"
	countRegenerated = "embeddings published with a regenerator"
	countProtected   = "embeddings published with a backup"
	countMoves       = "moves to make room"
	countDrained     = "moves for a drain"
	countEvictions   = "evictions"
)

// simulate returns what happened how often, and a digest of all steps.
func simulate(t *testing.T, seed uint64) (counts map[string]int, digest uint64) {
	s := &simulation{rng: rand.New(rand.NewPCG(seed, seed)), counts: map[string]int{}}
	synctest.Test(t, func(t *testing.T) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.start(t.Context())
		defer s.stop()
		for i := 0; i < storms && s.breach == nil; i++ {
			s.storm()
			s.calm()
		}
	})
	if *showTrace {
		t.Log("\n" + strings.Join(s.trace, "\n"))
	}
	if s.breach != nil {
		t.Errorf("%v\nreplay: go test ./controllers -run 'TestSimulation$' -seed %d -seeds 1 -trace -v\nthe last steps:\n%s",
			s.breach, seed, strings.Join(s.trace[max(0, len(s.trace)-40):], "\n"))
	}
	sum := fnv.New64()
	for _, line := range s.trace {
		sum.Write([]byte(line))
	}
	return s.counts, sum.Sum64()
}

// A simulation is one seed's world. The scheduler holds mu, except while it lets
// the managers run.
type simulation struct {
	mu       sync.Mutex
	rng      *rand.Rand
	store    *memoryStore
	managers [2]*simManager
	// calls wait to be served. Those that have just arrived are not in order yet.
	calls, arrived []*call
	faults
	witness

	trace  []string
	counts map[string]int
	breach error
}

func (s *simulation) log(format string, args ...any) {
	s.trace = append(s.trace, time.Now().Format("04:05.000 ")+fmt.Sprintf(format, args...))
}

func (s *simulation) fail(format string, args ...any) {
	if s.breach == nil {
		s.breach = fmt.Errorf(format, args...)
	}
}

func (s *simulation) chance(perThousand int) bool { return s.rng.IntN(1000) < perThousand }

func pick[T any](s *simulation, items ...T) T { return items[s.rng.IntN(len(items))] }

// pause lets time pass, and the managers run until each waits for something.
func (s *simulation) pause(d time.Duration) {
	s.mu.Unlock()
	synctest.Wait()
	time.Sleep(d)
	synctest.Wait()
	s.mu.Lock()
	slices.SortFunc(s.arrived, func(a, b *call) int { return strings.Compare(a.name, b.name) })
	s.calls, s.arrived = append(s.calls, s.arrived...), nil
}

// step does one thing, and lets up to 20 ms pass.
func (s *simulation) step(do func()) {
	s.counts[countSteps]++
	do()
	s.pause(time.Duration(s.rng.IntN(20_000)) * time.Microsecond)
}

// moves returns all that the managers and the network between them may do next.
func (s *simulation) moves(stormy bool) (moves []func()) {
	for _, c := range s.calls {
		if c.isReady() {
			moves = append(moves, func() { s.serve(c, stormy) })
		}
	}
	for _, m := range s.managers {
		moves = append(moves, m.moves()...)
	}
	return moves
}

func (s *simulation) storm() {
	// Some storms are mild, so that long chains of events get through.
	operations, faults := pick(s, 30, 80, 200), pick(s, 2, 8, 20)
	for range stormSteps {
		switch moves := s.moves(true); {
		case s.breach != nil:
			return
		case s.chance(faults):
			s.step(s.injectFault)
		case len(moves) == 0 || s.chance(operations):
			s.step(s.operate)
			s.pause(time.Duration(s.rng.IntN(50)) * time.Millisecond)
		default:
			s.step(pick(s, moves...))
		}
	}
}

// calm ends the faults, and checks that all work gets done. First it leaves one
// namespace unwritable, which must not keep the others from being served.
func (s *simulation) calm() {
	s.heal()
	if s.chance(500) {
		namespace := pick(s, simNamespaces...)
		s.refuse(namespace+"/", time.Hour)
		if s.chance(500) {
			s.step(s.spoilLedger)
		}
		for range 5 {
			s.step(s.operate)
		}
		s.settle()
		s.checkServed(namespace)
		s.heal()
	}
	s.settle()
	s.checkServed("")
	s.checkLedger()
}

// settle runs for longer than any wait or back-off, in fewer steps than a busy loop takes.
func (s *simulation) settle() {
	const limit = 10_000
	end := time.Now().Add(simRestoreWait + 3*outbox.MaxRetryDelay)
	for steps := 0; s.breach == nil; {
		moves := s.moves(false)
		switch {
		case len(moves) == 0 && time.Now().After(end):
			return
		case len(moves) == 0:
			s.pause(100 * time.Millisecond)
		case steps == limit:
			s.fail("no progress: the managers are still busy after %d steps", limit)
		default:
			steps++
			s.step(pick(s, moves...))
		}
	}
}

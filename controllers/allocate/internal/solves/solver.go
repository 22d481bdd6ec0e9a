// Package solves runs a slow embedder in the background, for a few networks at a time.
//
// While it works on a network, others come and take room. So Joint finds that
// network a standby at its first turn, which they must leave alone. The network
// gets the standby if the solver's own answers keep coming too late.
package solves

import (
	"context"

	"k8s.io/apimachinery/pkg/types"

	"github.com/vone-operator/vone/controllers/allocate/internal/cause"
	"github.com/vone-operator/vone/controllers/allocate/internal/job"
	"github.com/vone-operator/vone/controllers/allocate/internal/sight"
	"github.com/vone-operator/vone/embed"
)

// maxOutdated is the number of late answers after which the standby is taken.
const maxOutdated = 2

// A Solver has the solves of one substrate. In each decision, call Resume, then Ask
// and End for the networks that have a turn, and then Start.
type Solver struct {
	clock  *sight.Clock
	solves map[types.UID]*solve
	// runs include those that were given up, until they have ended.
	runs    []*run
	arrived int
}

// New returns a solver that notes on a clock when it gives up a standby.
func New(clock *sight.Clock) *Solver { return &Solver{clock: clock, solves: map[types.UID]*solve{}} }

// A solve is one generation of a network, from its first turn until its answer.
type solve struct {
	Question
	// place orders the solves that wait for a run.
	place int
	// run is nil while it waits for one.
	run *run
	// outdated counts the answers whose room was gone when they came.
	outdated int

	// standby is a quick answer. Its room is kept from others, in memory only.
	standby job.Answer
	// looked is when a standby was last looked for.
	looked sight.Sight
}

// A Question is a job for one generation of a network.
type Question struct {
	UID        types.UID
	Namespace  string
	Generation int64
	// Retry means that it has been refused before.
	Retry bool
	Job   job.Job
}

// Ask begins the solve of a question or looks in on it. The state must not hold the
// network, and allowed tells whether the network may have a standby.
//
// If the solve is not done, an error in the answer is the last run's, worth showing meanwhile.
func (s *Solver) Ask(ctx context.Context, q Question, state *embed.State, allowed func(*embed.Embedding) bool) (a job.Answer, done bool) {
	v := s.solves[q.UID]
	if v == nil {
		v = &solve{Question: q}
		s.solves[q.UID] = v
		s.requeue(v, q.Retry)
	}
	if v.Job = q.Job; v.standby.Embedding == nil && !s.clock.IsCurrent(v.looked) {
		v.looked = s.SightOf(q.UID)
		if a := q.Job.With(embed.Joint).Run(ctx, state); a.Err == nil && allowed(a.Embedding) {
			v.standby = a
		}
	}
	if v.run == nil || !v.run.finished() {
		return job.Answer{}, false
	}
	return s.collect(v, state)
}

// collect takes the answer of a finished run, if it still holds.
func (s *Solver) collect(v *solve, state *embed.State) (a job.Answer, done bool) {
	a, sameSubstrate := v.run.answer, s.clock.SameSubstrate(v.run.saw)
	if a.Err != nil {
		// Otherwise there may be more room by now.
		if done = s.clock.IsCurrent(v.run.saw) || (sameSubstrate && cause.Of(a.Err).Final); !done {
			s.requeue(v, true)
		}
		return a, done
	}
	// Others may have taken its ports, but any will do.
	if patched, err := state.WithPorts(a.Embedding, v.Job.Old.Embedding); err == nil {
		a.Embedding = patched
	}
	// Only a whole embedding is checked as strictly as a changed substrate requires.
	if (sameSubstrate || a.Extent == embed.Whole) && v.Job.Check(state, a) == nil {
		return a, true
	}
	// A run that used all its time would use it again.
	if v.outdated++; v.standby.Embedding != nil && (v.outdated >= maxOutdated || a.Embedding.Optimality == embed.Feasible) {
		e := *v.standby.Embedding
		e.Optimality = embed.Feasible
		return job.Answer{Embedding: &e, Extent: v.standby.Extent, Took: a.Took}, true
	}
	v.run = nil
	return job.Answer{}, false
}

// End forgets the solve of a network, if it has one.
func (s *Solver) End(uid types.UID) {
	v := s.solves[uid]
	if v == nil {
		return
	}
	if v.run != nil {
		v.run.cancel()
	}
	s.dropStandby(v)
	delete(s.solves, uid)
}

// Package sim runs dynamic traffic over a substrate: requests arrive by a
// Poisson process, hold what they get for an exponential time, and leave.
//
// A seed fixes the arrivals, whatever becomes of them, so embedders are
// compared on the very same requests. Memory depends on the load, and not on
// the number of requests.
package sim

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/vone-operator/vone/embed"
)

// MaxLoad is the highest load, in Erlangs, that may be offered.
const MaxLoad = 1e6

// warmUp is the time before requests count, in mean holding times.
const warmUp = 10

// A Scenario is a substrate and its traffic. Several runs may use one at once.
type Scenario struct {
	Substrate *embed.Substrate
	Mode      embed.Mode
	Traffic   Traffic
	// Requests are counted in each run, after a warm-up of ten holding times.
	Requests int
	Seed     uint64
	// Threshold, if set, ends a run as soon as it is statistically clear on which side of it blocking lies.
	Threshold float64
	// Progress, if set, is told now and then how many more requests were counted.
	Progress func(requests int)
}

// Validate returns the first fault, under the name that its field has in a
// scenario file.
func (s *Scenario) Validate() error {
	if s.Requests < 1 {
		return fmt.Errorf("requests: %d must be at least 1", s.Requests)
	}
	if err := s.Traffic.validate(len(s.hosts())); err != nil {
		return fmt.Errorf("traffic.%w", err)
	}
	if s.Mode != embed.Opaque && (s.Traffic.Protected > 0 || s.Traffic.Survivable) {
		return errors.New("traffic: protected and survivable need mode Opaque")
	}
	return nil
}

func (s *Scenario) hosts() []string { return s.Substrate.Hosts(&embed.VirtualNode{}) }

// Run offers a load, in Erlangs, to an embedder. Every embedding must pass
// [embed.Verify]. A request that it refuses may have movable ones moved, as in the operator.
func (s *Scenario) Run(ctx context.Context, embedder embed.Embedder, load float64) (Result, error) {
	_, isOurs := embedder.(embed.Algorithm)
	return s.run(ctx, &network{embedder: embedder, state: embed.NewState(s.Substrate), recycles: isOurs && s.Traffic.Movable == 0}, load)
}

// RunCeiling offers a load to an ideal that admits whatever fits in the summed
// compute and the summed spectrum, with each link one hop at the best format.
// It is a yardstick and no bound: an embedder can block less by refusing other requests.
func (s *Scenario) RunCeiling(ctx context.Context, load float64) (Result, error) {
	return s.run(ctx, &pool{s.Substrate, capacityOf(s.Substrate)}, load)
}

func (s *Scenario) run(ctx context.Context, sys system, load float64) (Result, error) {
	if err := s.Validate(); err != nil {
		return Result{}, err
	}
	if !(load > 0 && load <= MaxLoad) {
		return Result{}, fmt.Errorf("load %v must be above 0 and at most %v", load, MaxLoad)
	}
	var (
		rng      = newRand(s.Seed)
		requests = generator{Traffic: &s.Traffic, rng: rng, hosts: s.hosts(), weights: s.Traffic.weights(), req: embed.Request{Mode: s.Mode}}
		tally    = newTally(s.Requests, load, s.Threshold)
		leaving  departures
		inUse    embed.Usage
		reporter = reporter{report: s.Progress}
	)
	for now := 0.0; tally.requests < s.Requests && !tally.isClear; {
		now += rng.ExpFloat64() / load
		req, leaves := requests.next(), now+rng.ExpFloat64()
		for leaving.due(now) {
			inUse = inUse.Minus(sys.release(leaving.pop()))
		}

		a, err := sys.admit(ctx, req, requests.movable)
		var reason embed.Reason
		if err != nil {
			blocked, ok := errors.AsType[*embed.BlockedError](err)
			if !ok {
				return Result{}, err
			}
			reason = blocked.Reason
		}
		if now >= warmUp {
			tally.count(req, a.embedding, reason, a.took, inUse)
			tally.moves += a.moves
			reporter.add(a.took)
		}
		if err == nil {
			leaving.push(leaves, a.lease)
			inUse = inUse.Plus(a.Usage).Plus(a.detours)
		}
	}
	reporter.flush()
	return tally.result(load, capacityOf(s.Substrate)), nil
}

// newRand uses ChaCha8, whose streams for neighboring seeds are unrelated.
func newRand(seed uint64) *rand.Rand {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	return rand.New(rand.NewChaCha8(key))
}

// A reporter passes progress on in portions of a few milliseconds.
type reporter struct {
	report   func(requests int)
	requests int
	work     time.Duration
}

func (r *reporter) add(took time.Duration) {
	r.requests++
	if r.work += took + time.Microsecond; r.work > 10*time.Millisecond {
		r.flush()
	}
}

func (r *reporter) flush() {
	if r.report != nil {
		r.report(r.requests)
	}
	r.requests, r.work = 0, 0
}

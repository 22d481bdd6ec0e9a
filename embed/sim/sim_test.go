package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/spectrum"
)

// line is a scenario of one-slot requests for two nodes, on nodes in a row.
func line(t *testing.T, nodes, slots, requests int) *Scenario {
	t.Helper()
	spec := embed.SubstrateSpec{Grid: spectrum.NewGrid(slots)}
	for i := range nodes {
		spec.Nodes = append(spec.Nodes, embed.Node{Name: fmt.Sprint(i), Compute: 100})
		if i > 0 {
			spec.Fibers = append(spec.Fibers, embed.Fiber{Name: fmt.Sprint(i), From: fmt.Sprint(i - 1), To: fmt.Sprint(i), Length: 80 * embed.Kilometer})
		}
	}
	sub, err := embed.NewSubstrate(spec)
	if err != nil {
		t.Fatal(err)
	}
	return &Scenario{Substrate: sub, Requests: requests, Seed: 1, Traffic: Traffic{
		Shape: Ring, Nodes: Range[int]{Min: 2, Max: 2}, Compute: Range[int64]{Min: 1, Max: 1}, Slots: Range[int]{Min: 1, Max: 1},
	}}
}

func erlangB(load float64, servers int) float64 {
	b := 1.0
	for n := 1; n <= servers; n++ {
		b = load * b / (float64(n) + load*b)
	}
	return b
}

func run(t *testing.T, s *Scenario, embedder embed.Embedder, load float64) Result {
	t.Helper()
	r, err := s.Run(t.Context(), embedder, load)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

var ignoreTimes = cmpopts.IgnoreFields(Result{}, "MeanEmbed", "P99Embed")

func TestOneFiberFollowsErlangB(t *testing.T) {
	const slots = 20
	s := line(t, 2, slots, 100_000)
	for _, load := range []float64{14, 25} {
		r, want := run(t, s, embed.FF, load), erlangB(load, slots)
		if math.Abs(r.Blocking-want) > 1.5*r.BlockingCI95 || r.BlockingCI95 > want/5 {
			t.Errorf("at %v Erlangs blocking is %v ± %v, want %v", load, r.Blocking, r.BlockingCI95, want)
		}
		carried := load * (1 - want)
		if math.Abs(r.SpectrumUtilization-carried/slots) > 0.01 || math.Abs(r.ComputeUtilization-carried/100) > 0.002 {
			t.Errorf("at %v Erlangs utilization is %v and %v, with %v carried", load, r.SpectrumUtilization, r.ComputeUtilization, carried)
		}
		if r.MeanLongestPath != 80*embed.Kilometer || r.BandwidthBlocking != r.Blocking || r.BlockedBy[embed.InsufficientSpectrum] != r.Blocked {
			t.Errorf("got %+v", r)
		}

		// Here there is nothing for an ideal to do better.
		ceiling, err := s.RunCeiling(t.Context(), load)
		ceiling.MeanLongestPath = r.MeanLongestPath
		if diff := cmp.Diff(r, ceiling, ignoreTimes); diff != "" || err != nil {
			t.Errorf("the ceiling differs: %v\n%s", err, diff)
		}
	}
}

func TestTheConfidenceIntervalCoversTheTruth(t *testing.T) {
	const runs, slots, load = 200, 20, 18
	s, covered := line(t, 2, slots, 5000), 0
	for s.Seed = range uint64(runs) {
		r, err := s.RunCeiling(t.Context(), load)
		if err != nil {
			t.Fatal(err)
		}
		if math.Abs(r.Blocking-erlangB(load, slots)) <= r.BlockingCI95 {
			covered++
		}
	}
	// An interval that took the requests for independent would cover about 60%.
	if covered < runs*90/100 || covered > runs*99/100 {
		t.Errorf("%d of %d intervals cover Erlang B, want about 95%%", covered, runs)
	}
}

func TestNoBlockingGivesAnUpperBound(t *testing.T) {
	if r := run(t, line(t, 2, 50, 1000), embed.FF, 1); r.Blocked != 0 || math.Abs(r.BlockingCI95-0.003) > 0.0001 {
		t.Errorf("%d blocked, with a bound of %v", r.Blocked, r.BlockingCI95)
	}
}

// A spy notes every request, and passes it on or answers with err.
type spy struct {
	seen []string
	err  error
}

func (s *spy) Embed(ctx context.Context, state *embed.State, req *embed.Request) (*embed.Embedding, error) {
	if s.seen = append(s.seen, fmt.Sprint(*req)); s.err != nil {
		return nil, s.err
	}
	return embed.FF.Embed(ctx, state, req)
}

func TestArrivalsDependOnTheSeedAlone(t *testing.T) {
	s := line(t, 6, 20, 200)
	s.Traffic.Shape, s.Traffic.LinkProbability, s.Traffic.Nodes.Max, s.Traffic.Pinned = Random, 0.5, 5, true
	reported := 0
	s.Progress = func(n int) { reported += n }
	taking, refusing, reseeded := &spy{}, &spy{err: errPoolCompute}, &spy{}
	run(t, s, taking, 10)
	run(t, s, refusing, 10)
	s.Seed++
	run(t, s, reseeded, 10)
	if !slices.Equal(taking.seen, refusing.seen) || slices.Equal(taking.seen[:50], reseeded.seen[:50]) {
		t.Error("the arrivals must differ by seed, and by nothing else")
	}
	if warmUp := len(taking.seen) - 200; warmUp < 70 || warmUp > 130 || reported != 600 {
		t.Errorf("%d requests of warm-up, want about 100; %d reported, want 600", warmUp, reported)
	}
}

func TestAnEmbeddersFailureEndsTheRun(t *testing.T) {
	if _, err := line(t, 2, 1, 10).Run(t.Context(), &spy{err: context.Canceled}, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRequestsFollowTheirTraffic(t *testing.T) {
	const draws = 7000
	g := generator{rng: rand.New(rand.NewPCG(1, 1)), req: embed.Request{Mode: embed.Transparent}, Traffic: &Traffic{
		Shape: Random, LinkProbability: 0.5, Nodes: Range[int]{Min: 3, Max: 3},
		Bandwidth: Range[embed.Bandwidth]{Min: 12_500, Max: 37_500, Step: 12_500},
	}}
	triangles, rates := 0, map[embed.Bandwidth]int{}
	for range draws {
		req := g.next()
		if err := req.Validate(); err != nil || len(req.Links) < 2 || req.Links[0].Bandwidth != req.Links[1].Bandwidth {
			t.Fatalf("%v: %+v", err, req)
		}
		triangles += len(req.Links) - 2
		rates[req.Links[0].Bandwidth]++
	}
	// Of the four connected graphs on three nodes, one is the triangle.
	if math.Abs(float64(triangles)/draws-0.25) > 0.02 || len(rates) != 3 || math.Abs(float64(rates[37_500])/draws-1.0/3) > 0.02 {
		t.Errorf("%d triangles, and rates %v", triangles, rates)
	}

	g.Shape = Ring
	for nodes, want := range map[int]int{1: 0, 2: 1, 3: 3, 7: 7} {
		g.Nodes = Range[int]{Min: nodes, Max: nodes}
		if got := len(g.next().Links); got != want {
			t.Errorf("a ring of %d has %d links", nodes, got)
		}
	}
}

func TestCapacity(t *testing.T) {
	for _, start := range []float64{0.3, 12, 5000} {
		r, ok, err := Capacity(func(load float64) (Result, error) { return Result{Load: load, Blocking: erlangB(load, 20)}, nil }, 0.01, start)
		// Erlang B tables give 12.03 Erlangs for 20 servers at 1%.
		if err != nil || !ok || r.Load > 12.04 || r.Load < 11.9 {
			t.Errorf("from %v: %v Erlangs, %v, %v", start, r.Load, ok, err)
		}
	}
	if _, ok, err := Capacity(func(load float64) (Result, error) { return Result{Load: load, Blocking: 0.04}, nil }, 0.01, 50); ok || err != nil {
		t.Errorf("blocking that never falls: %v, %v", ok, err)
	}
	if _, _, err := Capacity(func(load float64) (Result, error) { return Result{Load: load}, nil }, 0.01, 50); err == nil {
		t.Error("blocking that never rises gave no error")
	}
}

func TestCapacityDoesNotChaseChance(t *testing.T) {
	runs := map[float64]int{}
	for start := 5.0; start < 25; start++ {
		for _, noise := range []float64{0, 0.002} {
			r, _, _ := Capacity(func(load float64) (Result, error) {
				runs[noise]++
				return Result{Load: load, Blocking: erlangB(load, 20), BlockingCI95: noise}, nil
			}, 0.01, start)
			if r.Load > 12.04 || r.Load < 11.9 {
				t.Errorf("from %v, ± %v: %v Erlangs", start, noise, r.Load)
			}
		}
	}
	if runs[0.002] >= runs[0] {
		t.Errorf("runs by the width of the interval: %v", runs)
	}
}

func TestAQuietSpellIsNotClearOfTheThreshold(t *testing.T) {
	const load, batch = 10, 1000
	tally := newTally(30*batch, load, 0.01)
	// Refusals come in bursts, so at 1% these batches would differ far more than they do.
	for _, blocked := range []int{0, 9, 2, 0, 7, 1, 4} {
		for i := range batch {
			var reason embed.Reason
			if i < blocked {
				reason = embed.InsufficientCompute
			}
			tally.count(&embed.Request{}, nil, reason, 0, embed.Usage{})
		}
	}
	if tally.isClear {
		t.Errorf("%d of %d are taken to be clearly below 1%%", tally.blocked, tally.requests)
	}
}

func TestReusedEmbeddingsChangeNoResult(t *testing.T) {
	s := line(t, 8, 24, 3000)
	s.Traffic.Shape, s.Traffic.LinkProbability, s.Traffic.Nodes, s.Traffic.Pinned = Random, 0.5, Range[int]{Min: 1, Max: 5}, true
	// An embedder of another's may keep what it returns, so that is never reused.
	keeper := &keeper{copies: map[*embed.Embedding]string{}}
	want := run(t, s, keeper, 8)
	if diff := cmp.Diff(want, run(t, s, embed.FF, 8), ignoreTimes); diff != "" || want.Blocked == 0 {
		t.Errorf("%d blocked (-kept +reused):\n%s", want.Blocked, diff)
	}
	for e, was := range keeper.copies {
		if is := fmt.Sprint(*e); is != was {
			t.Fatalf("%s has become %s", was, is)
		}
	}
}

// A keeper is first fit, and keeps its answers with their text.
type keeper struct{ copies map[*embed.Embedding]string }

func (k *keeper) Embed(ctx context.Context, state *embed.State, req *embed.Request) (*embed.Embedding, error) {
	e, err := embed.FF.Embed(ctx, state, req)
	if _, seen := k.copies[e]; err == nil && !seen {
		k.copies[e] = fmt.Sprint(*e)
	}
	return e, err
}

func TestHistogram(t *testing.T) {
	for _, unit := range []time.Duration{1, time.Microsecond, time.Second} {
		var h histogram
		for i := range time.Duration(100) {
			h.add((i + 1) * unit)
		}
		if got := h.quantile(0.99, 100); got < 99*unit || got > 103*unit {
			t.Errorf("the 99th of 100 steps of %v is %v", unit, got)
		}
	}
}

func TestWeightsMakeValuesLikelier(t *testing.T) {
	const draws = 20_000
	rng, weights, counts := rand.New(rand.NewPCG(1, 1)), []float64{14, 0, 5, 1, 0}, map[int]float64{}
	for range draws {
		counts[Range[int]{Min: 2, Max: 10, Step: 2}.draw(rng, weights)] += 1.0 / draws
	}
	if diff := cmp.Diff(map[int]float64{2: 0.7, 6: 0.25, 8: 0.05}, counts, cmpopts.EquateApprox(0, 0.01)); diff != "" {
		t.Errorf("shares (-want +got):\n%s", diff)
	}
}

// On one fiber, a request can only be refused beside enough free slots if they are scattered.
func TestMovesGatherScatteredSlots(t *testing.T) {
	s := line(t, 2, 16, 5000)
	s.Traffic.Slots = Range[int]{Min: 1, Max: 4}
	fixed := run(t, s, embed.FF, 4)
	s.Traffic.Movable = 1
	movable := run(t, s, embed.FF, 4)
	if fixed.Moves != 0 || movable.Moves == 0 || movable.Blocked >= fixed.Blocked {
		t.Errorf("with nothing movable: %+v\nwith all: %+v", fixed, movable)
	}
	if diff := cmp.Diff(movable, run(t, s, embed.FF, 4), ignoreTimes); diff != "" {
		t.Errorf("one seed gave two results:\n%s", diff)
	}
}

func TestARunEndsOnceItIsClearOfItsThreshold(t *testing.T) {
	const requests, load = 30_000, 12
	sub, err := embed.NewSubstrate(embed.SubstrateSpec{
		Grid: spectrum.NewGrid(20), Nodes: []embed.Node{{Name: "a"}, {Name: "b"}}, Fibers: []embed.Fiber{{Name: "a-b", From: "a", To: "b"}},
	})
	if err != nil {
		t.Fatal(err)
	}
	s := Scenario{Substrate: sub, Requests: requests, Traffic: Traffic{Shape: Ring, Nodes: Range[int]{Min: 2, Max: 2}, Slots: Range[int]{Min: 1, Max: 1}}}
	exact := erlangB(load, 20)
	for threshold, early := range map[float64]bool{exact / 10: true, exact: false, 10 * exact: true} {
		s.Threshold = threshold
		r, err := s.Run(t.Context(), embed.FF, load)
		if err != nil || (r.Requests < requests/2) != early || (early && (r.Blocking < threshold) != (exact < threshold)) {
			t.Errorf("against %.4f: %.4f after %d requests, %v", threshold, r.Blocking, r.Requests, err)
		}
	}
}

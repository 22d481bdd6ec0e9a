package sim

import (
	"math"
	"math/bits"
	"time"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/vone-operator/vone/embed"
)

// A Result is what one run measured. Shares are fractions.
type Result struct {
	Load              float64
	Requests, Blocked int
	// Blocking is the share of requests that were blocked.
	Blocking float64
	// BlockingCI95 is half the width of its 95% confidence interval, by batch
	// means. If nothing was blocked, it is an upper bound.
	BlockingCI95 float64
	// BandwidthBlocking weighs each request by the summed demand of its links.
	BandwidthBlocking float64
	BlockedBy         map[embed.Reason]int
	// Moves counts the networks that were moved to admit the counted requests.
	Moves int
	// MeanLongestPath is over the embedded requests that have links.
	MeanLongestPath embed.Length
	// Utilization is averaged over time.
	ComputeUtilization, SpectrumUtilization float64
	// MeanEmbed and P99Embed are all that differs between equal runs.
	MeanEmbed, P99Embed time.Duration
}

// A tally sums up counted requests in constant memory.
type tally struct {
	planned, requests, blocked int
	moves                      int
	batches                    []batch
	blockedBy                  map[embed.Reason]int
	// current is the batch that is being filled, which ends before request number batchEnd.
	current, batchEnd int
	// isClear means that blocking is known to be above the threshold, or below it.
	threshold float64
	isClear   bool

	offered, refused float64 // demand
	longest          float64
	routed           int
	compute, slots   float64 // in use
	took             time.Duration
	durations        histogram
}

type batch struct{ requests, blocked int }

func newTally(requests int, load, threshold float64) *tally {
	// Batch means are nearly independent if a batch lasts several holding times.
	const holdingTimes, fewest, most = 10, 4, 30
	batches := min(max(int(min(float64(requests)/load/holdingTimes, most)), fewest), requests)
	t := &tally{planned: requests, batches: make([]batch, batches), blockedBy: map[embed.Reason]int{}, threshold: threshold}
	t.batchEnd = t.endOf(0)
	return t
}

func (t *tally) endOf(batch int) int {
	return ((batch+1)*t.planned + len(t.batches) - 1) / len(t.batches)
}

// nextBatch follows the last request of one.
func (t *tally) nextBatch() {
	t.current++
	t.batchEnd = t.endOf(t.current)
	// It is asked after every batch, so one answer must be far surer than 95%.
	const fewest, confidence = 4, 0.9975
	if t.threshold > 0 && t.current >= fewest {
		n := float64(t.requests)
		// At the threshold, batches would vary as much more as they would block more.
		growth := max(1, t.threshold*n/float64(max(t.blocked, 1)))
		spread := max(t.standardError()*math.Sqrt(growth), math.Sqrt(t.threshold*(1-t.threshold)/n))
		t.isClear = math.Abs(float64(t.blocked)/n-t.threshold) > t.studentsT(confidence)*spread
	}
}

// standardError is that of blocking, by the batches that are full.
func (t *tally) standardError() float64 {
	means := make([]float64, t.current)
	for i, b := range t.batches[:t.current] {
		means[i] = float64(b.blocked) / float64(b.requests)
	}
	return stat.StdErr(stat.StdDev(means, nil), float64(t.current))
}

func (t *tally) studentsT(p float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(t.current - 1)}.Quantile(p)
}

func (t *tally) count(req *embed.Request, e *embed.Embedding, blockedBy embed.Reason, took time.Duration, inUse embed.Usage) {
	b := &t.batches[t.current]
	t.requests++
	b.requests++
	t.took += took
	t.durations.add(took)
	// Poisson arrivals see time averages.
	t.compute += float64(inUse.Compute)
	t.slots += float64(inUse.Slots)

	demand := 0.0
	for i := range req.Links {
		demand += float64(req.Links[i].Bandwidth) + float64(req.Links[i].Slots)
	}
	t.offered += demand
	if blockedBy != "" {
		t.blocked++
		b.blocked++
		t.blockedBy[blockedBy]++
		t.refused += demand
	} else if e != nil && len(e.Links) > 0 {
		var longest embed.Length
		for i := range e.Links {
			longest = max(longest, e.Links[i].Length)
		}
		t.longest += float64(longest)
		t.routed++
	}
	if t.requests == t.batchEnd {
		t.nextBatch()
	}
}

func (t *tally) result(load float64, capacity embed.Usage) Result {
	n := float64(t.requests)
	return Result{
		Load:                load,
		Requests:            t.requests,
		Blocked:             t.blocked,
		Blocking:            float64(t.blocked) / n,
		BlockingCI95:        t.halfWidth(),
		BandwidthBlocking:   ratio(t.refused, t.offered),
		BlockedBy:           t.blockedBy,
		Moves:               t.moves,
		MeanLongestPath:     embed.Length(math.Round(ratio(t.longest, float64(t.routed)))),
		ComputeUtilization:  ratio(t.compute/n, float64(capacity.Compute)),
		SpectrumUtilization: ratio(t.slots/n, float64(capacity.Slots)),
		MeanEmbed:           t.took / time.Duration(t.requests),
		P99Embed:            t.durations.quantile(0.99, t.requests),
	}
}

func (t *tally) halfWidth() float64 {
	n := float64(t.requests)
	if t.blocked == 0 || t.blocked == t.requests {
		return 1 - math.Pow(0.05, 1/n) // about 3/n
	}
	p, byBatches := float64(t.blocked)/n, t.studentsT(0.975)*t.standardError()
	// Batches may agree by chance; blocking is never steadier than coin tosses.
	return min(max(byBatches, 1.96*math.Sqrt(p*(1-p)/n)), 1)
}

func ratio(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return part / whole
}

// A histogram counts durations to within 3%: each power of two has 32 buckets.
type histogram [64 << bucketBits]int

const bucketBits = 5

func (h *histogram) add(d time.Duration) {
	shift := max(bits.Len64(uint64(d))-bucketBits-1, 0)
	h[shift<<bucketBits+int(d>>shift)]++
}

// quantile returns the upper edge of the bucket that holds the quantile q.
func (h *histogram) quantile(q float64, count int) time.Duration {
	bucket := 0
	for left := int(math.Ceil(q * float64(count))); left > h[bucket]; bucket++ {
		left -= h[bucket]
	}
	shift := max(bucket>>bucketBits-1, 0)
	return time.Duration(bucket-shift<<bucketBits+1)<<shift - 1
}

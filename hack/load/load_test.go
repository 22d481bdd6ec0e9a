// Package load_test measures a real manager process with thousands of networks.
package load_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
)

// BenchmarkBurst compares the manager, from its start until 2,000 networks are
// Ready, with a bare client that only makes the same finalizer and status writes.
func BenchmarkBurst(b *testing.B) {
	for b.Loop() {
		b.ReportMetric(measureBurst(b, ""), "%of-bare")
	}
}

func measureBurst(b *testing.B, manager string) (percent float64) {
	const networks = 2000
	r := newRig(b)
	defer r.stop()
	r.use(manager)
	r.create("burst", networks, ordinary)
	start := time.Now()
	r.startManager()
	managed := r.awaitAll("burst", networks).Sub(start)
	r.manager.Stop()

	r.create("bare", networks, ordinary)
	done, fresh := r.list("burst"), r.list("bare")
	start = time.Now()
	r.inParallel(networks, func(i int) error {
		n, before := &fresh[i], fresh[i].DeepCopy()
		n.Finalizers = []string{v1alpha1.Finalizer}
		if err := r.api.Patch(b.Context(), n, client.MergeFromWithOptions(before, client.MergeFromWithOptimisticLock{})); err != nil {
			return err
		}
		n.Status = done[i].Status
		return r.api.Status().Update(b.Context(), n)
	})
	bare := time.Since(start)

	b.ReportMetric(networks/managed.Seconds(), "ready/s")
	b.ReportMetric(2*networks/bare.Seconds(), "bare-writes/s")
	return 100 * bare.Seconds() / managed.Seconds()
}

// BenchmarkHolding shows how the cost of the manager grows with what it holds.
func BenchmarkHolding(b *testing.B) {
	for _, networks := range []int{500, 5000} {
		b.Run(fmt.Sprint(networks), func(b *testing.B) {
			for b.Loop() {
				r := newRig(b)
				r.startManager()
				r.create("held", networks, ordinary)
				r.await("held", networks, v1alpha1.ReasonEmbedded)
				b.ReportMetric(float64(r.ledgerBytes()>>10), "ledger-KiB")
				b.ReportMetric(r.writesDuring(func() {}), "idle-writes")
				b.ReportMetric(r.timeOneMore("held"), "ms-to-ready")
				r.measureRelease()
				r.overfill()
				b.ReportMetric(r.peakMiB(), "peak-MiB")
			}
		})
	}
}

// timeOneMore returns the median of the milliseconds from creating a network to seeing it Ready.
func (r *rig) timeOneMore(prefix string) float64 {
	const rounds = 21
	var times []float64
	for i := range rounds {
		group := fmt.Sprint(prefix, "-more", i)
		// To begin a watch takes the API server longer the more networks there are.
		stream, err := r.api.Watch(r.Context(), &v1alpha1.VirtualOpticalNetworkList{}, client.MatchingLabels{groupLabel: group})
		r.must(err)
		time.Sleep(time.Second)
		start := time.Now()
		r.create(group, 1, ordinary)
		for event := range stream.ResultChan() {
			if n, ok := event.Object.(*von); ok && n.Status.Embedding != nil {
				break
			}
		}
		times = append(times, math.Round(1000*time.Since(start).Seconds()))
		stream.Stop()
	}
	return median(times)
}

// measureRelease frees one place for which 1,000 networks wait.
func (r *rig) measureRelease() {
	const waiting = 1000
	r.create("gate", 1, gated)
	r.await("gate", 1, v1alpha1.ReasonEmbedded)
	r.create("queue", waiting, gated)
	r.await("queue", waiting, v1alpha1.ReasonInsufficientSpectrum)
	r.ReportMetric(r.writesDuring(func() {
		r.must(r.api.Delete(r.Context(), &r.list("gate")[0]))
		r.await("queue", 1, v1alpha1.ReasonEmbedded)
	}), "writes/release")
}

// overfill goes past the ledger's limit, and checks that networks can still leave.
func (r *rig) overfill() {
	const networks = 450
	r.create("bulky", networks, bulky)
	r.await("bulky", 1, v1alpha1.ReasonLedgerFull)
	r.ReportMetric(float64(r.ledgerBytes()>>10), "full-KiB")
	r.must(r.api.DeleteAllOf(r.Context(), &von{}, client.InNamespace(namespace), client.MatchingLabels{groupLabel: "bulky"}))
	r.create("after", 1, ordinary)
	r.await("after", 1, v1alpha1.ReasonEmbedded)
	for deadline := time.Now().Add(patience); len(r.list("bulky")) > 0; time.Sleep(time.Second) {
		if time.Now().After(deadline) {
			r.Fatal("networks cannot leave a full ledger")
		}
	}
}

// BenchmarkCostlyTenant measures the manager's memory with 30 networks of each
// kind that costs it most.
func BenchmarkCostlyTenant(b *testing.B) {
	const networks = 30
	for _, c := range []struct {
		name, reason string
		draw         func(*rand.Rand) spec
	}{
		{"selectors", "NoMatchingNode", selective},
		{"candidates", "NoMatchingNode", choosy},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				r := newRig(b)
				r.startManager()
				r.create("costly", networks, c.draw)
				r.await("costly", networks, c.reason)
				b.ReportMetric(r.peakMiB(), "peak-MiB")
			}
		})
	}
}

// BenchmarkCostlySolve measures how long requests that strain ILP wait for their
// answers, and the memory of the manager with its children.
func BenchmarkCostlySolve(b *testing.B) {
	for _, networks := range []int{1, 3} {
		for _, links := range []int{120, 256} {
			b.Run(fmt.Sprintf("%dx%d-links", networks, links), func(b *testing.B) {
				for b.Loop() {
					r := newRig(b)
					r.startManager()
					r.create("first", 1, ordinary)
					r.await("first", 1, v1alpha1.ReasonEmbedded)
					start := time.Now()
					b.ReportMetric(r.peakWithChildrenMiB(func() {
						r.create("costly", networks, bundled(links))
						r.await("costly", networks, v1alpha1.ReasonEmbedded, v1alpha1.ReasonSolverTimeout, v1alpha1.ReasonModelTooLarge)
					}), "peak-MiB")
					b.ReportMetric(time.Since(start).Seconds(), "s-to-answer")
					b.Log(r.list("costly")[0].Status.Conditions[0].Message)
				}
			})
		}
	}
}

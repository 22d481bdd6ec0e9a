package load_test

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"testing"
	"time"

	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/hack/internal/localcluster"
	"github.com/vone-operator/vone/internal/tapi/tapitest"
)

// addLineSystem gives each node so many ports.
func (r *rig) addLineSystem(ports int) *localcluster.LineSystem {
	var s v1alpha1.SubstrateNetwork
	r.must(r.api.Get(r.Context(), client.ObjectKey{Name: substrateName}, &s))
	for i := range s.Spec.Nodes {
		for port := range ports {
			s.Spec.Nodes[i].Ports = append(s.Spec.Nodes[i].Ports, fmt.Sprint("p", port+1))
		}
	}
	r.must(r.api.Update(r.Context(), &s))
	line, err := localcluster.ServeLineSystem(&s)
	r.must(err)
	r.Cleanup(line.Close)
	_, err = r.cluster.Kubectl(r.Context(), line.Manifest, "create", "-f", "-")
	r.must(err)
	return line
}

// BenchmarkLighting lights 5,000 lightpaths, and then watches a minute go by.
func BenchmarkLighting(b *testing.B) {
	const networks, links = 1000, 5
	for b.Loop() {
		r := newRig(b)
		line := r.addLineSystem(240)
		r.create("lit", networks, func(rng *rand.Rand) spec {
			s := ordinary(rng)
			s.Links = s.Links[:links]
			return s
		})
		start := time.Now()
		r.startManager()
		for s := (&v1alpha1.LineSystem{}); s.Status.LitLightpaths < networks*links; time.Sleep(time.Second) {
			if r.must(r.api.Get(b.Context(), client.ObjectKey{Name: substrateName}, s)); time.Since(start) > patience {
				b.Fatalf("%+v\n%s", s.Status, r.manager.Output())
			}
		}
		b.ReportMetric(time.Since(start).Seconds(), "s-to-lit")
		b.ReportMetric(float64(line.Counts().Reads), "reads")
		b.ReportMetric(float64(line.Counts().Creates), "creates")

		var before, after tapitest.Counts
		b.ReportMetric(r.writesDuring(func() {
			before = line.Counts()
			time.Sleep(time.Minute)
			after = line.Counts()
		})+float64(after.Creates+after.Deletes-before.Creates-before.Deletes), "idle-writes")
		b.ReportMetric(float64(after.Reads-before.Reads), "idle-reads/min")
		b.ReportMetric(r.peakMiB(), "peak-MiB")
	}
}

// BenchmarkUnreachable compares a burst under a line system that cuts every connection with one under none.
func BenchmarkUnreachable(b *testing.B) {
	const networks = 500
	burst := func(unreachable bool) time.Duration {
		r := newRig(b)
		r.addLineSystem(240).Behave(tapitest.Behavior{Fault: func(*http.Request) tapitest.Fault { return tapitest.Fault{Drop: true} }})
		if !unreachable {
			r.must(r.api.DeleteAllOf(b.Context(), &v1alpha1.LineSystem{}))
		}
		r.startManager()
		defer r.manager.Stop()
		r.create("first", 1, ordinary)
		r.await("first", 1, v1alpha1.ReasonEmbedded)
		time.Sleep(2 * time.Second)
		start := time.Now()
		r.create("burst", networks, ordinary)
		return r.awaitAll("burst", networks).Sub(start)
	}
	for b.Loop() {
		b.ReportMetric(burst(true).Seconds()/burst(false).Seconds(), "times-as-long")
	}
}

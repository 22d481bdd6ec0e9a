package linesystem

import (
	"errors"
	"strconv"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"k8s.io/apimachinery/pkg/api/meta"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/linesystem/restconf"
)

type metrics struct {
	ready, lightpaths, leftovers, foreign *prometheus.GaugeVec
	requests                              *prometheus.CounterVec
	requestTime                           *prometheus.HistogramVec

	// served keeps a write that outlives its LineSystem from starting a series.
	served sync.Map
}

func newMetrics() *metrics {
	gauge := func(name, help string, labels ...string) *prometheus.GaugeVec {
		return prometheus.NewGaugeVec(prometheus.GaugeOpts{Name: name, Help: help}, append([]string{"substrate"}, labels...))
	}
	return &metrics{
		ready:      gauge("vone_line_system_ready", "1 if the line system is compared with the ledger, and otherwise 0."),
		lightpaths: gauge("vone_line_system_lightpaths", "The ledger's lightpaths, by state: lit, pending or faulty.", "state"),
		leftovers:  gauge("vone_line_system_leftover_services", "Services of vone that the ledger no longer has."),
		foreign:    gauge("vone_line_system_foreign_services", "Services that are not vone's for this substrate."),
		requests: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "vone_line_system_requests_total",
			Help: "Requests to the line system, by outcome: ok, the HTTP status of an error, or none if no whole answer came.",
		}, []string{"substrate", "method", "outcome"}),
		requestTime: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name:    "vone_line_system_request_duration_seconds",
			Help:    "The time that the line system took for one request.",
			Buckets: prometheus.ExponentialBuckets(0.005, 4, 9),
		}, []string{"substrate", "method"}),
	}
}

func (m *metrics) vectors() []*prometheus.MetricVec {
	return []*prometheus.MetricVec{m.ready.MetricVec, m.lightpaths.MetricVec, m.leftovers.MetricVec, m.foreign.MetricVec, m.requests.MetricVec, m.requestTime.MetricVec}
}

func (m *metrics) report(substrate string, s v1alpha1.LineSystemStatus) {
	ready := 0.0
	if meta.IsStatusConditionTrue(s.Conditions, v1alpha1.ConditionReady) {
		ready = 1
	}
	m.ready.WithLabelValues(substrate).Set(ready)
	m.lightpaths.WithLabelValues(substrate, "lit").Set(float64(s.LitLightpaths))
	m.lightpaths.WithLabelValues(substrate, "pending").Set(float64(s.PendingLightpaths))
	m.lightpaths.WithLabelValues(substrate, "faulty").Set(float64(s.FaultyLightpaths))
	m.leftovers.WithLabelValues(substrate).Set(float64(s.LeftoverServices))
	m.foreign.WithLabelValues(substrate).Set(float64(s.ForeignServices))
}

func (m *metrics) called(substrate, method string, err error, took time.Duration) {
	if _, ok := m.served.Load(substrate); !ok {
		return
	}
	outcome := "ok"
	if failure, ok := errors.AsType[*restconf.Error](err); ok && failure.Status == 0 {
		outcome = "none"
	} else if ok {
		outcome = strconv.Itoa(failure.Status)
	}
	m.requests.WithLabelValues(substrate, method, outcome).Inc()
	m.requestTime.WithLabelValues(substrate, method).Observe(took.Seconds())
}

func (m *metrics) forget(substrate string) {
	m.served.Delete(substrate)
	for _, vec := range m.vectors() {
		vec.DeletePartialMatch(prometheus.Labels{"substrate": substrate})
	}
}

// Describe implements [prometheus.Collector]. Which series there are depends on the line systems, so it announces none.
func (m *metrics) Describe(chan<- *prometheus.Desc) {}

// Collect implements [prometheus.Collector].
func (m *metrics) Collect(out chan<- prometheus.Metric) {
	for _, vec := range m.vectors() {
		vec.Collect(out)
	}
}

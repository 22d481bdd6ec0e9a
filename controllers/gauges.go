package controllers

import (
	"math"

	"github.com/prometheus/client_golang/prometheus"
	"k8s.io/apimachinery/pkg/api/meta"

	"github.com/vone-operator/vone/api/v1alpha1"
)

// Gauges are made at each scrape, so those of a removed node or fiber just end.
var (
	substrateReady      = gauge("vone_substrate_ready", "1 if the substrate takes networks, and otherwise 0.")
	embeddedNetworks    = gauge("vone_embedded_networks", "Networks that hold resources, the disrupted among them.")
	disruptedNetworks   = gauge("vone_disrupted_networks", "Embedded networks that await repair.")
	unprotectedNetworks = gauge("vone_unprotected_networks", "Embedded networks that lack the protection they asked for.")
	drainingNetworks    = gauge("vone_draining_networks", "Networks that are still on a node or fiber that is Draining.")
	waitingNetworks     = gauge("vone_waiting_networks", "Networks that hold nothing and wait for room.")
	stalledNetworks     = gauge("vone_stalled_networks", "Networks that hold nothing and need an edit.")
	unwritableObjects   = gauge("vone_unwritable_objects", "Networks, and the substrate, that the operator keeps failing to write.")
	ledgerSize          = gauge("vone_ledger_size_bytes", "The size of the ledger's data. Beyond 850,000, only namespaces that hold little get new networks.")

	nodeCompute     = gauge("vone_node_compute", "The compute that a node has.", "node")
	nodeUsedCompute = gauge("vone_node_used_compute", "The compute that networks hold on a node.", "node")

	nodeRegenerators     = gauge("vone_node_regenerators", "The regenerators of a node that has any.", "node")
	nodeUsedRegenerators = gauge("vone_node_used_regenerators", "The regenerators that networks hold there.", "node")

	nodePorts     = gauge("vone_node_ports", "The ports of a node that lists any.", "node")
	nodeUsedPorts = gauge("vone_node_used_ports", "The ports that networks hold there.", "node")

	fiberSlots         = gauge("vone_fiber_slots", "The slots of a fiber that are not reserved.", "fiber")
	fiberUsedSlots     = gauge("vone_fiber_used_slots", "The slots that networks hold on a fiber.", "fiber")
	fiberFragmentation = gauge("vone_fiber_fragmentation_ratio", "The share of a fiber's free slots that lie outside its widest free block.", "fiber")
)

func gauge(name, help string, labels ...string) *prometheus.Desc {
	return prometheus.NewDesc(name, help, append(labels, "substrate"), nil)
}

// A reading is a substrate as a decision left it. It never changes.
type reading struct {
	status      v1alpha1.SubstrateNetworkStatus
	ledgerBytes int // 0 if the ledger cannot be read
	unwritable  int
}

func (r *reading) collect(substrate string, out chan<- prometheus.Metric) {
	set := func(desc *prometheus.Desc, value float64, labels ...string) {
		out <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, value, append(labels, substrate)...)
	}
	s, ready := &r.status, 0.0
	if meta.IsStatusConditionTrue(s.Conditions, v1alpha1.ConditionReady) {
		ready = 1
	}
	set(substrateReady, ready)
	set(embeddedNetworks, float64(s.EmbeddedNetworks))
	set(disruptedNetworks, float64(s.DisruptedNetworks))
	set(unprotectedNetworks, float64(s.UnprotectedNetworks))
	set(drainingNetworks, float64(s.DrainingNetworks))
	set(waitingNetworks, float64(s.WaitingNetworks))
	set(stalledNetworks, float64(s.StalledNetworks))
	set(unwritableObjects, float64(r.unwritable))
	if r.ledgerBytes > 0 {
		set(ledgerSize, float64(r.ledgerBytes))
	}
	for _, n := range s.Nodes {
		set(nodeCompute, float64(n.Capacity), n.Name)
		set(nodeUsedCompute, float64(n.Used), n.Name)
		if r := n.Regenerators; r.Capacity+r.Used > 0 {
			set(nodeRegenerators, float64(r.Capacity), n.Name)
			set(nodeUsedRegenerators, float64(r.Used), n.Name)
		}
		if n.Ports.Capacity > 0 {
			set(nodePorts, float64(n.Ports.Capacity), n.Name)
			set(nodeUsedPorts, float64(n.Ports.Used), n.Name)
		}
	}
	for _, f := range s.Fibers {
		set(fiberSlots, float64(f.Capacity), f.Name)
		set(fiberUsedSlots, float64(f.Used), f.Name)
		set(fiberFragmentation, math.Round(10*f.FragmentationPercent)/1000, f.Name)
	}
}

package allocate

import (
	"fmt"
	"math"

	"github.com/dustin/go-humanize/english"
	"k8s.io/apimachinery/pkg/api/meta"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/condition"
	"github.com/vone-operator/vone/embed"
)

// substrateStatus reports the substrate as this decision leaves it. While use
// cannot be worked out, its last figures stand.
func (r report) substrateStatus(verdicts []Verdict) v1alpha1.SubstrateNetworkStatus {
	obj := r.snap.Substrate
	if obj == nil {
		return v1alpha1.SubstrateNetworkStatus{}
	}
	s := obj.Status
	s.ObservedGeneration = obj.Generation
	s.NodeCount, s.FiberCount = int32(len(obj.Spec.Nodes)), int32(len(obj.Spec.Fibers))
	if r.ledger != nil {
		s.EmbeddedNetworks = int32(len(r.ledger.Entries))
	}
	countNetworks(&s, verdicts)
	if r.state != nil {
		r.measureCompute(&s)
		r.measureRegenerators(&s)
		r.measurePorts(&s)
		r.measureSpectrum(&s)
	}

	reason, message := v1alpha1.ReasonAvailable, "the substrate takes networks"
	switch {
	case r.snap.LedgerErr != nil:
		reason = v1alpha1.ReasonLedgerUnreadable
		message = fmt.Sprintf("nothing is admitted, since AllocationLedger %q cannot be read: %v; if it is deleted, it is rebuilt from the statuses", obj.Name, r.snap.LedgerErr)
	case obj.DeletionTimestamp != nil:
		reason = v1alpha1.ReasonTerminating
		message = fmt.Sprintf("the substrate is being deleted, and waits for %s to leave", english.Plural(int(s.EmbeddedNetworks), "network", ""))
	case r.model.err != nil:
		reason, message = v1alpha1.ReasonInvalidSpec, r.model.err.Error()
	case r.model.selectorErr != nil:
		reason, message = v1alpha1.ReasonInvalidSpec, r.model.selectorErr.Error()
	}
	stalled := reason == v1alpha1.ReasonInvalidSpec || reason == v1alpha1.ReasonLedgerUnreadable
	s.Conditions = condition.For(s.Conditions, obj.Generation, reason, message, stalled)
	r.reportDrained(&s, verdicts)
	return s
}

func countNetworks(s *v1alpha1.SubstrateNetworkStatus, verdicts []Verdict) {
	s.DisruptedNetworks, s.UnprotectedNetworks, s.WaitingNetworks, s.StalledNetworks = 0, 0, 0, 0
	for _, v := range verdicts {
		if c := meta.FindStatusCondition(v.Status.Conditions, v1alpha1.ConditionProtected); c != nil && c.Reason == v1alpha1.ReasonExposed {
			s.UnprotectedNetworks++
		}
		switch reason := meta.FindStatusCondition(v.Status.Conditions, v1alpha1.ConditionReady).Reason; {
		case reason == v1alpha1.ReasonDisrupted:
			s.DisruptedNetworks++
		case reason == v1alpha1.ReasonTerminating || v.Status.Embedding != nil:
		case meta.IsStatusConditionTrue(v.Status.Conditions, v1alpha1.ConditionStalled):
			s.StalledNetworks++
		default:
			s.WaitingNetworks++
		}
	}
}

func (r report) measureCompute(s *v1alpha1.SubstrateNetworkStatus) {
	use := func(capacity, free int64) v1alpha1.ComputeUse {
		return v1alpha1.ComputeUse{Capacity: capacity, Used: capacity - free, UsedPercent: percent(capacity-free, capacity)}
	}
	var allCapacity, allFree int64
	s.Nodes = nil
	for _, n := range r.model.spec.Nodes {
		free := r.state.FreeCompute(n.Name)
		s.Nodes = append(s.Nodes, v1alpha1.NodeUse{Name: n.Name, ComputeUse: use(n.Compute, free)})
		allCapacity, allFree = allCapacity+n.Compute, allFree+free
	}
	s.Compute = use(allCapacity, allFree)
}

// measureRegenerators follows measureCompute, which lists the nodes.
func (r report) measureRegenerators(s *v1alpha1.SubstrateNetworkStatus) {
	use := func(capacity, used int64) v1alpha1.RegeneratorUse {
		return v1alpha1.RegeneratorUse{Capacity: capacity, Used: used, UsedPercent: percent(used, capacity)}
	}
	s.Regenerators = use(0, 0)
	for i, n := range r.model.spec.Nodes {
		own := use(int64(n.Regenerators), int64(n.Regenerators)-r.state.FreeRegenerators(n.Name))
		s.Nodes[i].Regenerators, s.Regenerators = own, use(s.Regenerators.Capacity+own.Capacity, s.Regenerators.Used+own.Used)
	}
}

// measurePorts follows measureCompute too.
func (r report) measurePorts(s *v1alpha1.SubstrateNetworkStatus) {
	use := func(capacity, used int64) v1alpha1.PortUse {
		return v1alpha1.PortUse{Capacity: capacity, Used: used, UsedPercent: percent(used, capacity)}
	}
	s.Ports = use(0, 0)
	for i, n := range r.model.spec.Nodes {
		own := use(int64(len(n.Ports)), int64(len(n.Ports)-len(r.state.FreePorts(n.Name))))
		s.Nodes[i].Ports, s.Ports = own, use(s.Ports.Capacity+own.Capacity, s.Ports.Used+own.Used)
	}
}

func (r report) measureSpectrum(s *v1alpha1.SubstrateNetworkStatus) {
	use := func(capacity, free, widest int) v1alpha1.SpectrumUse {
		return v1alpha1.SpectrumUse{
			Capacity:             int64(capacity),
			Used:                 int64(capacity - free),
			UsedPercent:          percent(capacity-free, capacity),
			FragmentationPercent: percent(free-widest, free),
		}
	}
	var allCapacity, allFree, allWidest int
	empty := embed.NewState(r.model.substrate)
	s.Fibers = nil
	for _, f := range r.model.spec.Fibers {
		slots := r.state.FreeSlots(f.Name)
		capacity, free, widest := empty.FreeSlots(f.Name).Count(), slots.Count(), slots.Widest()
		s.Fibers = append(s.Fibers, v1alpha1.FiberUse{Name: f.Name, SpectrumUse: use(capacity, free, widest)})
		allCapacity, allFree, allWidest = allCapacity+capacity, allFree+free, allWidest+widest
	}
	s.Spectrum = use(allCapacity, allFree, allWidest)
}

// percent is rounded to a tenth.
func percent[T int | int64](part, whole T) float64 {
	if whole == 0 {
		return 0
	}
	return math.Round(1000*float64(part)/float64(whole)) / 10
}

package allocate

import (
	"fmt"

	"github.com/dustin/go-humanize/english"
	"k8s.io/apimachinery/pkg/api/equality"
	"k8s.io/apimachinery/pkg/types"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/condition"
	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
)

// A report turns what the stages found into statuses.
type report struct {
	snap  Snapshot
	model model
	// ledger is nil if it cannot be read, and state also if the model has no substrate.
	ledger *ledger.Ledger
	state  *embed.State
	known  settledness
}

// settledness has the networks that were settled on the present substrate, with what they were then.
type settledness map[types.UID]settlement

type settlement struct {
	version string
	entry   *ledger.Entry
}

// after returns s as a decision leaves it.
func (s settledness) after(networks []*network) settledness {
	return memoOf(s, networks, func(n *network) (settlement, bool) { return settlement{n.ResourceVersion, n.entry}, n.settled })
}

// on returns the decision on the networks and the substrate. When nobody knows who holds
// what, running networks are left alone, and the ledger catches up with deletions later.
func (r report) on(networks []*network) *Decision {
	d := &Decision{Verdicts: make([]Verdict, 0, len(networks))}
	for _, n := range networks {
		if !n.undecided && (r.ledger != nil || n.Status.Embedding == nil || n.terminating()) {
			d.Verdicts = append(d.Verdicts, r.verdict(n))
		}
	}
	d.Substrate = r.substrateStatus(d.Verdicts)
	return d
}

// verdict spares the work for a network that is as it was when it was last settled.
func (r report) verdict(n *network) Verdict {
	isPlain := r.state != nil && n.ResourceVersion != "" && n.entry != nil && n.entry.Change == "" &&
		!n.lacksService() && !n.draining && !n.terminating() && !n.evicted() && n.refusal == nil
	if n.settled = isPlain && r.known[n.UID] == (settlement{n.ResourceVersion, n.entry}); n.settled {
		return Verdict{Network: n.VirtualOpticalNetwork, Status: n.Status, Unchanged: true}
	}
	v := r.judge(n)
	v.Unchanged = n.Status.ObservedGeneration == v.Status.ObservedGeneration && equality.Semantic.DeepEqual(n.Status, v.Status)
	n.settled = isPlain && v.Unchanged
	return v
}

func (r report) judge(n *network) Verdict {
	status := v1alpha1.VirtualOpticalNetworkStatus{ObservedGeneration: n.Generation, LedgerRevision: n.Status.LedgerRevision}
	switch {
	case n.entry == nil || n.terminating():
	case n.evicted():
		status.LedgerRevision = n.entry.Revision
	default:
		status.Embedding, status.LedgerRevision = publishedEmbedding(n.entry, r.ledger), n.entry.Revision
		status.Summary = summarize(n.entry.Embedding)
	}
	reason, message := r.readiness(n)
	stalled := n.refusal != nil && n.refusal.Reason == reason && n.refusal.Final
	status.Conditions = condition.For(n.Status.Conditions, n.Generation, reason, message, stalled)
	r.reportProtection(n, &status, reason)
	r.reportDraining(n, &status)
	v := Verdict{
		Network:  n.VirtualOpticalNetwork,
		Status:   status,
		Released: n.terminating() && n.entry == nil && n.Status.Embedding == nil,
	}
	if n.entry != nil {
		if v.Change, v.ForDrain = n.entry.Change, n.entry.Change == changeDrained; v.ForDrain {
			v.Change = v1alpha1.EventMoved
		}
	}
	return v
}

// proof says what is known of an embedding from ILP.
func proof(n *network) string {
	switch optimality := n.entry.Embedding.Optimality; {
	case optimality == embed.Feasible:
		return ", feasible but not proven optimal within the solver's limits"
	case optimality != embed.Optimal:
		return ""
	case modeOf(&n.Spec) == embed.Opaque:
		return ", proven optimal on the kPaths shortest paths"
	}
	return ", proven optimal in the most efficient format that fits"
}

// readiness returns the reason and message of a network's Ready condition.
func (r report) readiness(n *network) (reason, message string) {
	shown := n.shown()
	switch {
	case n.terminating():
		return v1alpha1.ReasonTerminating, "the network is being deleted, and its resources are no longer its to use"
	case n.evicted():
		return v1alpha1.ReasonPreempted, evictionNotice
	case n.refusal != nil && !n.isServed():
		return n.refusedReadiness()
	case r.model.err != nil && n.entry != nil && shown != nil && shown.Reason == v1alpha1.ReasonDisrupted:
		// An invalid substrate cannot show that the fault has cleared.
		return shown.Reason, shown.Message
	case n.current() && r.snap.Substrate != nil:
		e := n.entry.Embedding
		return v1alpha1.ReasonEmbedded, fmt.Sprintf("%s and %s embedded by %s%s",
			english.Plural(len(e.Nodes), "node", ""), english.Plural(linksOf(e), "link", ""), n.entry.Algorithm, proof(n))
	default:
		return v1alpha1.ReasonSubstrateNotReady, fmt.Sprintf("substrate %q %s", n.Spec.SubstrateRef.Name, r.whyNotReady())
	}
}

func (r report) whyNotReady() string {
	switch {
	case r.snap.Substrate == nil:
		return "does not exist"
	case r.snap.LedgerErr != nil:
		return "has a ledger that cannot be read"
	case r.model.err != nil:
		return "has an invalid spec: " + r.model.err.Error()
	default:
		return "is being deleted"
	}
}

package linesystem

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/equality"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/allocate"
	"github.com/vone-operator/vone/controllers/internal/bulk"
	"github.com/vone-operator/vone/controllers/internal/condition"
	"github.com/vone-operator/vone/controllers/internal/outbox"
)

const (
	maxFaults       = 20
	maxForeignPorts = 200
	// maxObjectBytes bounds a LineSystem with its foreign channels. The rest of what etcd takes is for faults, and edits of its spec.
	maxObjectBytes = bulk.MaxObject - 128<<10
)

// statusOf reports a round, which may be nil if there is trouble. It has no time in it, so that an idle system writes nothing.
func statusOf(line *v1alpha1.LineSystem, substrate *v1alpha1.SubstrateNetwork, r *round, t *trouble) v1alpha1.LineSystemStatus {
	s := line.Status
	if r != nil {
		s = r.count()
	}
	reason, remarks := v1alpha1.ReasonAvailable, []string{"the line system is kept equal to the ledger"}
	if line.Spec.Suspend {
		remarks[0] = "the line system is read, but suspend keeps it from being changed"
	}
	if t != nil {
		reason, remarks[0] = t.reason, t.Error()
	} else {
		if gaps := r.gaps(&substrate.Spec); len(gaps) > 0 {
			remarks = append(remarks, fmt.Sprintf("%s of the substrate cannot be lit: %v", english.Plural(len(gaps), "part", ""), gaps[0]))
		}
		if spared := len(slices.DeleteFunc(slices.Clone(r.leftovers), func(ch *channel) bool { return !ch.spared })); spared > 0 {
			remarks = append(remarks, fmt.Sprintf("for a while it keeps %s of an earlier ledger, which a restore may claim", english.Plural(spared, "service", "")))
		}
		s.ForeignChannels = r.foreignChannels(&substrate.Spec, maxObjectBytes-bulk.Size(&line.ObjectMeta)-bulk.Size(&line.Spec))
	}
	s.ObservedGeneration = line.Generation
	s.Conditions = condition.For(line.Status.Conditions, line.Generation, reason, strings.Join(remarks, "; "),
		reason == v1alpha1.ReasonInvalidSpec || reason == v1alpha1.ReasonLedgerUnreadable)
	return s
}

func (r *round) count() v1alpha1.LineSystemStatus {
	s := v1alpha1.LineSystemStatus{Lightpaths: int32(len(r.held.wanted)), LeftoverServices: int32(len(r.leftovers)), ForeignServices: int32(r.foreignServices)}
	note := func(service string, f finding) {
		if len(s.Faults) < maxFaults {
			message := strings.TrimSuffix(f.message+": "+f.detail, ": ")
			s.Faults = append(s.Faults, v1alpha1.LineFault{Service: condition.Shorten(service), Reason: f.reason, Message: condition.Shorten(message)})
		}
	}
	for _, ch := range r.leftovers {
		if a := r.undeleted[ch.UUID]; a != nil && a.isFinal() {
			note(ch.Name(), finding{v1alpha1.ReasonRefused, "it cannot be deleted", a.Error.Error()})
		}
	}
	for at, bands := range r.foreign {
		if at.isPort() && bands != nil {
			s.ForeignPorts = append(s.ForeignPorts, at.node+"/"+at.port)
		}
	}
	slices.Sort(s.ForeignPorts)
	s.ForeignPorts = s.ForeignPorts[:min(len(s.ForeignPorts), maxForeignPorts)]
	for _, l := range r.held.wanted {
		switch f, unlit := r.unlit[l]; {
		case !unlit:
			s.LitLightpaths++
		case f.isFault():
			s.FaultyLightpaths++
			note("vone/"+r.labelOf(l), f)
		default:
			s.PendingLightpaths++
		}
	}
	return s
}

// foreignChannels lists them for as many fibers as there is room for.
func (r *round) foreignChannels(spec *v1alpha1.SubstrateNetworkSpec, room int) (all []v1alpha1.ForeignChannels) {
	grid := allocate.Grid(spec.Grid)
	for _, f := range slices.SortedFunc(slices.Values(spec.Fibers), func(a, b v1alpha1.Fiber) int { return cmp.Compare(a.Name, b.Name) }) {
		on := v1alpha1.ForeignChannels{Name: f.Name}
		for _, b := range r.foreign[place{fiber: f.Name}].Blocks(grid) {
			on.Reserved = append(on.Reserved, v1alpha1.SlotRange{FirstSlot: int32(b.First), Slots: int32(b.Slots)})
		}
		if size := bulk.Size(&on) + len(","); on.Reserved != nil && size <= room {
			all, room = append(all, on), room-size
		}
	}
	return all
}

func (k *keeper) publishOwn(ctx context.Context, line *v1alpha1.LineSystem, status v1alpha1.LineSystemStatus) {
	k.report(k.name, status)
	var letters []outbox.Letter
	if !equality.Semantic.DeepEqual(line.Status, status) {
		letters = append(letters, outbox.Letter{To: line, Send: func(ctx context.Context) error {
			next := line.DeepCopy()
			status.DeepCopyInto(&next.Status)
			if err := k.Status.Update(ctx, next); err != nil {
				return fmt.Errorf("writing the status: %w", err)
			}
			was, is := meta.FindStatusCondition(line.Status.Conditions, v1alpha1.ConditionReady), meta.FindStatusCondition(status.Conditions, v1alpha1.ConditionReady)
			if was == nil || was.Reason != is.Reason {
				k.Recorder.Eventf(next, nil, eventType(is), is.Reason, "Reconcile", "%s", is.Message)
			}
			return nil
		}})
	}
	k.ownStatus.Send(ctx, letters)
}

func eventType(c *metav1.Condition) string {
	if c.Status == metav1.ConditionTrue {
		return corev1.EventTypeNormal
	}
	return corev1.EventTypeWarning
}

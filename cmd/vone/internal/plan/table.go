package plan

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/cmd/vone/internal/manifest"
	"github.com/vone-operator/vone/cmd/vone/internal/terminal"
)

// WriteTable writes each network's assignments, what would move, and then each
// substrate's use.
func (p *Plan) WriteTable(w io.Writer) error {
	objects := p.Objects
	for _, n := range manifest.OfKind[*v1alpha1.VirtualOpticalNetwork](objects) {
		heading := fmt.Sprintf("%s/%s (%s, on %s): %s", n.Namespace, n.Name, n.Spec.Mode, n.Spec.SubstrateRef.Name, readiness(n.Status.Conditions))
		fmt.Fprintln(w, terminal.Safe(heading))
		if c := manifest.Exposure(&n.Status); c != nil {
			fmt.Fprintln(w, terminal.Safe("  "+c.Reason+": "+c.Message))
		}
		if c := manifest.Stay(&n.Status); c != nil {
			fmt.Fprintln(w, terminal.Safe("  "+v1alpha1.ReasonCannotLeave+": "+c.Message))
		}
		if fate := p.Fate(n); fate != "" {
			fmt.Fprintln(w, "  "+fate)
		}
		if e := n.Status.Embedding; e != nil {
			if err := errors.Join(writeNodes(w, e.Nodes), writeLinks(w, e.Links)); err != nil {
				return err
			}
			writeMoves(w, p.before[n].Embedding, e)
		}
		fmt.Fprintln(w)
	}

	substrates := manifest.OfKind[*v1alpha1.SubstrateNetwork](objects)
	equipped := slices.ContainsFunc(substrates, func(s *v1alpha1.SubstrateNetwork) bool { return s.Status.Regenerators != v1alpha1.RegeneratorUse{} })
	patched := slices.ContainsFunc(substrates, func(s *v1alpha1.SubstrateNetwork) bool { return s.Status.Ports.Capacity > 0 })
	table := terminal.NewTable(w, "", slices.Concat([]string{"SUBSTRATE", "EMBEDDED", "BLOCKED", "COMPUTE", "SLOTS"}, terminal.Only(equipped, "REGENERATORS"), terminal.Only(patched, "PORTS"), []string{"STATUS"})...)
	for _, s := range substrates {
		status := &s.Status
		cells := []string{
			s.Name,
			fmt.Sprint(status.EmbeddedNetworks),
			fmt.Sprint(status.WaitingNetworks + status.StalledNetworks),
			fmt.Sprintf("%d/%d", status.Compute.Used, status.Compute.Capacity),
			fmt.Sprintf("%d/%d", status.Spectrum.Used, status.Spectrum.Capacity),
		}
		cells = append(cells, terminal.Only(equipped, fmt.Sprintf("%d/%d", status.Regenerators.Used, status.Regenerators.Capacity))...)
		cells = append(cells, terminal.Only(patched, fmt.Sprintf("%d/%d", status.Ports.Used, status.Ports.Capacity))...)
		table.Row(append(cells, readiness(status.Conditions)+drainage(status.Conditions))...)
	}
	return table.Flush()
}

func readiness(conditions []metav1.Condition) string {
	ready := meta.FindStatusCondition(conditions, v1alpha1.ConditionReady)
	switch ready.Reason {
	case v1alpha1.ReasonAvailable:
		return ready.Reason
	case v1alpha1.ReasonEmbedded:
		return ready.Message
	}
	return ready.Reason + ": " + ready.Message
}

func drainage(conditions []metav1.Condition) string {
	switch c := meta.FindStatusCondition(conditions, v1alpha1.ConditionDrained); {
	case c == nil:
		return ""
	case c.Status == metav1.ConditionTrue:
		return ", drained"
	}
	return ", not drained"
}

func writeNodes(w io.Writer, nodes []v1alpha1.NodePlacement) error {
	table := terminal.NewTable(w, "  ", "NODE", "HOST", "COMPUTE")
	for _, p := range nodes {
		table.Row(p.Name, p.SubstrateNode, strconv.FormatInt(p.Compute, 10))
	}
	return table.Flush()
}

func writeLinks(w io.Writer, links []v1alpha1.Lightpath) error {
	if len(links) == 0 {
		return nil
	}
	hasMode := slices.ContainsFunc(links, func(l v1alpha1.Lightpath) bool { return l.Carriers > 0 })
	hasPort := slices.ContainsFunc(links, func(l v1alpha1.Lightpath) bool { return l.FromPort+l.ToPort != "" })
	headings := []string{"LINK", "PATH", "KM", "MS", "FORMAT", "SLOTS", "CENTER THZ", "WIDTH GHZ"}
	table := terminal.NewTable(w, "  ", slices.Concat(headings, terminal.Only(hasMode, "CARRIERS", "GSNR DB", "MARGIN DB"), terminal.Only(hasPort, "PORTS"))...)
	// By name, the tenth segment would come before the second.
	inOrder := func(a, b v1alpha1.Lightpath) int {
		return cmp.Or(strings.Compare(cmp.Or(a.Link, a.Name), cmp.Or(b.Link, b.Name)), cmp.Compare(b.Role, a.Role), cmp.Compare(a.Segment, b.Segment))
	}
	for _, l := range slices.SortedStableFunc(slices.Values(links), inOrder) {
		quality := []string{"-", "-", "-"}
		if l.GSNRDB != nil && l.MarginDB != nil {
			quality = []string{fmt.Sprint(l.Carriers), fmt.Sprintf("%.2f", *l.GSNRDB), fmt.Sprintf("%.2f", *l.MarginDB)}
		}
		table.Row(slices.Concat([]string{
			l.Name, strings.Join(l.Path, " > "), terminal.Decimal(l.LengthKm), terminal.Decimal(l.LatencyMs),
			cmp.Or(l.Modulation, "-"), slotsOf(l), terminal.Decimal(l.Frequency.CenterTHz), terminal.Decimal(l.Frequency.WidthGHz),
		}, terminal.Only(hasMode, quality...), terminal.Only(hasPort, cmp.Or(l.FromPort, "-")+" > "+cmp.Or(l.ToPort, "-")))...)
	}
	return table.Flush()
}

func slotsOf(l v1alpha1.Lightpath) string {
	if l.Slots == 1 {
		return fmt.Sprint(l.FirstSlot)
	}
	return fmt.Sprint(l.FirstSlot, "-", l.FirstSlot+l.Slots-1)
}

func writeMoves(w io.Writer, was, is *v1alpha1.Embedding) {
	if was == nil {
		return
	}
	for _, old := range was.Nodes {
		if slices.ContainsFunc(is.Nodes, func(p v1alpha1.NodePlacement) bool { return p.Name == old.Name && p.SubstrateNode != old.SubstrateNode }) {
			fmt.Fprintln(w, terminal.Safe("  node "+old.Name+" would move from "+old.SubstrateNode))
		}
	}
	for _, old := range was.Links {
		if old.Role != "" && old.Segment <= 1 && !slices.ContainsFunc(is.Links, func(l v1alpha1.Lightpath) bool { return l.Name == old.Name }) {
			fmt.Fprintln(w, terminal.Safe("  link "+old.Link+" would give up its "+string(old.Role)+" route"))
		}
		if slices.ContainsFunc(is.Links, func(l v1alpha1.Lightpath) bool {
			return l.Name == old.Name && (l.SlotRange != old.SlotRange || !slices.Equal(l.Fibers, old.Fibers))
		}) {
			fmt.Fprintln(w, terminal.Safe("  link "+old.Name+" would move from "+strings.Join(old.Fibers, " ")+", slots "+slotsOf(old)))
		} else if i := slices.IndexFunc(is.Links, func(l v1alpha1.Lightpath) bool { return l.Name == old.Name }); i >= 0 && old.Carriers > 0 && is.Links[i].Modulation != old.Modulation {
			fmt.Fprintln(w, terminal.Safe("  link "+old.Name+" would change its mode from "+old.Modulation))
		}
	}
}

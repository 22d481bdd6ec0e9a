// Package audit checks published embeddings against the rules, each other and
// the ledger.
package audit

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"k8s.io/apimachinery/pkg/api/equality"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/cmd/vone/internal/manifest"
	"github.com/vone-operator/vone/controllers/allocate"
	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/spectrum"
)

type network = v1alpha1.VirtualOpticalNetwork

// A Report is what an audit found.
type Report struct {
	Violations []string
	// Embeddings is the number checked.
	Embeddings int
	// Unledgered names the substrates whose embeddings had no ledger to compare with.
	Unledgered []string
}

func (r *Report) fail(subject, format string, args ...any) {
	r.Violations = append(r.Violations, subject+": "+fmt.Sprintf(format, args...))
}

// Run audits every embedding among the objects.
func Run(objects manifest.Objects) *Report {
	r, embedded := &Report{}, map[string][]*network{}
	for _, n := range manifest.OfKind[*network](objects) {
		if n.Status.Embedding != nil {
			embedded[n.Spec.SubstrateRef.Name] = append(embedded[n.Spec.SubstrateRef.Name], n)
			r.Embeddings++
		}
	}
	substrates, ledgered := map[string]*v1alpha1.SubstrateNetwork{}, map[string]bool{}
	for _, s := range manifest.OfKind[*v1alpha1.SubstrateNetwork](objects) {
		substrates[s.Name] = s
	}
	for _, l := range manifest.OfKind[*v1alpha1.AllocationLedger](objects) {
		ledgered[l.Name] = true
		r.checkLedger(l, embedded[l.Name])
	}
	for _, name := range slices.Sorted(maps.Keys(embedded)) {
		r.checkOverlaps(embedded[name])
		if substrates[name] == nil {
			r.fail("substrate "+name, "networks are embedded in it, but it is missing")
		} else {
			r.checkRules(substrates[name], embedded[name])
		}
		if !ledgered[name] {
			r.Unledgered = append(r.Unledgered, name)
		}
	}
	return r
}

func (r *Report) checkRules(s *v1alpha1.SubstrateNetwork, networks []*network) {
	sub, err := allocate.Substrate(&s.Spec)
	if err != nil {
		r.fail("substrate "+s.Name, "%v", err)
		return
	}
	spec, empty, full := sub.Spec(), embed.NewState(sub), embed.NewState(sub)
	for _, n := range networks {
		key, e := client.ObjectKeyFromObject(n), allocate.Embedding(n.Status.Embedding)
		full.Hold(e)
		// The spec that an older embedding serves is no longer known.
		var req *embed.Request
		if err = nil; n.Status.Embedding.Generation >= n.Generation {
			req, err = allocate.Request(&n.Spec)
		}
		if err == nil {
			err = embed.Recheck(empty, req, e)
		}
		if err == nil && req != nil {
			err = embed.CheckProtection(sub, req, e)
		} else if c := manifest.Exposure(&n.Status); err == nil && c != nil {
			err = errors.New(c.Message)
		}
		if err != nil {
			for violation := range strings.SplitSeq(err.Error(), "\n") {
				r.fail(key.String(), "%s", violation)
			}
		}
		for i, l := range n.Status.Embedding.Links {
			measured := e.Links[i]
			sub.Measure(&measured)
			r.checkFigures(key.String(), l, spec.Grid, measured.Length)
			if said := &e.Links[i]; measured.GSNRDB != 0 && max(math.Abs(said.GSNRDB-measured.GSNRDB), math.Abs(said.MarginDB-measured.MarginDB)) > 0.011 {
				r.fail(key.String(), "link %q: says a GSNR of %v dB and a margin of %v dB, but its fibers make %v and %v",
					l.Name, said.GSNRDB, said.MarginDB, measured.GSNRDB, measured.MarginDB)
			}
		}
	}
	for _, n := range spec.Nodes {
		if free := full.FreeCompute(n.Name); free < 0 {
			r.fail("substrate "+s.Name, "node %q has %d compute, but networks hold %d", n.Name, n.Compute, n.Compute-free)
		}
		if free := full.FreeRegenerators(n.Name); free < 0 {
			r.fail("substrate "+s.Name, "node %q has %d regenerators, but networks hold %d", n.Name, n.Regenerators, int64(n.Regenerators)-free)
		}
	}
}

// checkFigures checks what a status derives from a lightpath.
func (r *Report) checkFigures(subject string, l v1alpha1.Lightpath, grid spectrum.Grid, length embed.Length) {
	const rounding = 0.00051
	if ms := 1000 * length.Latency().Seconds(); math.Abs(l.LengthKm-length.Kilometers()) > rounding || math.Abs(l.LatencyMs-ms) > rounding {
		r.fail(subject, "link %q: says %v km and %v ms, but its fibers make %v and %.3f ms", l.Name, l.LengthKm, l.LatencyMs, length, ms)
	}
	c := grid.Channel(spectrum.Block{First: int(l.FirstSlot), Slots: int(l.Slots)})
	if want := (v1alpha1.Frequency{ITUN: int32(c.N), ITUM: int32(c.M), CenterTHz: c.Center.THz(), WidthGHz: c.Width.GHz()}); l.Frequency != want {
		r.fail(subject, "link %q: its frequency is %+v, but its slots are at %+v", l.Name, l.Frequency, want)
	}
}

func (r *Report) checkOverlaps(networks []*network) {
	type use struct {
		owner *network
		*v1alpha1.Lightpath
	}
	uses, ports := map[string][]use{}, map[[2]string]*network{}
	for _, n := range networks {
		key := client.ObjectKeyFromObject(n)
		for node, port := range allocate.Embedding(n.Status.Embedding).Ports() {
			if other := ports[[2]string{node, port}]; other != nil && other != n {
				r.fail(key.String(), "it shares port %q of %q with %s", port, node, client.ObjectKeyFromObject(other))
			}
			ports[[2]string{node, port}] = n
		}
		for i := range n.Status.Embedding.Links {
			l := &n.Status.Embedding.Links[i]
			for _, fiber := range l.Fibers {
				for _, other := range uses[fiber] {
					if slot := max(l.FirstSlot, other.FirstSlot); other.owner != n && slot < min(l.FirstSlot+l.Slots, other.FirstSlot+other.Slots) {
						r.fail(key.String(), "link %q shares slot %d of fiber %q with link %q of %s", l.Name, slot, fiber, other.Name, client.ObjectKeyFromObject(other.owner))
					}
				}
				uses[fiber] = append(uses[fiber], use{n, l})
			}
		}
	}
}

func (r *Report) checkLedger(stored *v1alpha1.AllocationLedger, networks []*network) {
	l, err := ledger.Decode(stored.Spec)
	if err != nil {
		r.fail("ledger "+stored.Name, "%v", err)
		return
	}
	for _, n := range networks {
		key := client.ObjectKeyFromObject(n)
		shown, e := allocate.Embedding(n.Status.Embedding), l.Entries[key]
		isShown := func(held *embed.Embedding) bool {
			return equality.Semantic.DeepEqual(&embed.Embedding{Nodes: held.Nodes, Links: held.Links, Optimality: held.Optimality}, shown)
		}
		if e == nil {
			r.fail(key.String(), "its status has an embedding, but the ledger holds nothing for it")
		} else if !isShown(e.Embedding) && !slices.ContainsFunc(e.Retiring, isShown) {
			r.fail(key.String(), "its status differs from what the ledger holds for it")
		}
		delete(l.Entries, key)
	}
	var unclaimed []string
	for key := range l.Entries {
		unclaimed = append(unclaimed, key.String())
	}
	slices.Sort(unclaimed)
	for _, key := range unclaimed {
		r.fail("ledger "+stored.Name, "it holds resources for %s, which no status shows", key)
	}
}

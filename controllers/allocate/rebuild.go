package allocate

import (
	"maps"
	"slices"
	"strings"

	"k8s.io/apimachinery/pkg/api/equality"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/apimachinery/pkg/util/sets"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/spectrum"
)

// Rebuild returns the ledger that the statuses of a substrate's networks imply,
// with a revision above any that they carry. If two show the same slot or port, the
// first keeps it and the other is left out. The substrate may be nil.
func Rebuild(substrate *v1alpha1.SubstrateNetwork, networks []*v1alpha1.VirtualOpticalNetwork) *ledger.Ledger {
	var latest int64
	for _, n := range networks {
		latest = max(latest, n.Status.LedgerRevision)
	}
	return Adopt(ledger.New(), latest+1, substrate, networks)
}

// Adopt is [Rebuild] at a given revision, with the help of a ledger that may be
// from any time or history. Networks must be all that exist.
//
// The statuses count, and first those that found agrees with. Beyond them it keeps
// the claims of networks that exist no more, as far as there is room: a restore
// may bring those back. Such an entry keeps its earlier revision.
func Adopt(found *ledger.Ledger, revision int64, substrate *v1alpha1.SubstrateNetwork, networks []*v1alpha1.VirtualOpticalNetwork) *ledger.Ledger {
	a := adoption{Ledger: ledger.New(), model: newModel(substrate), lit: litSlots{}, patched: sets.New[[2]string](), sites: tally[siteClaim, int64]{}, namespaces: tally[string, embed.Usage]{}}
	a.Revision = revision
	exists := sets.New[types.UID]()
	var unconfirmed []*v1alpha1.VirtualOpticalNetwork
	for _, n := range networks {
		exists.Insert(n.UID)
		switch e := found.Entries[keyOf(n)]; {
		case n.Status.Embedding == nil:
		case e != nil && e.UID == n.UID && equality.Semantic.DeepEqual(n.Status.Embedding, publishedEmbedding(e, found)):
			a.takeShown(n, *e, false)
		default:
			unconfirmed = append(unconfirmed, n)
		}
	}
	for _, n := range unconfirmed {
		shown := n.Status.Embedding
		e := ledger.Entry{UID: n.UID, Generation: shown.Generation, Algorithm: shown.Algorithm, Embedding: Embedding(shown)}
		a.model.recoverSpec(&e, n)
		a.takeShown(n, e, true)
	}

	if a.SlotWidth == 0 {
		a.SlotWidth, a.Start = found.SlotWidth, found.Start
	}
	sameGrid := a.SlotWidth == found.SlotWidth && a.Start == found.Start
	for _, key := range slices.SortedFunc(maps.Keys(found.Entries), compareKeys) {
		e := found.Entries[key]
		if !exists.Has(e.UID) && a.Entries[key] == nil && sameGrid && a.hasRoomFor(key.Namespace, e.Embedding) {
			a.take(key, *e, false)
		}
	}
	return a.Ledger
}

func compareKeys(a, b types.NamespacedName) int { return strings.Compare(a.String(), b.String()) }

// An adoption is a ledger in the making.
type adoption struct {
	*ledger.Ledger
	model      model
	lit        litSlots
	patched    sets.Set[[2]string] // sites and their ports
	sites      tally[siteClaim, int64]
	namespaces tally[string, embed.Usage]
}

// A tally has the use of each site or namespace. It is contested if some of it was
// unknown to the ledger found, whose own claims may then be too many.
type tally[K comparable, T any] map[K]struct {
	used      T
	contested bool
}

func (a *adoption) takeShown(n *v1alpha1.VirtualOpticalNetwork, e ledger.Entry, contests bool) {
	e.Revision = a.Revision
	if links := n.Status.Embedding.Links; a.take(keyOf(n), e, contests) && a.SlotWidth == 0 && len(links) > 0 {
		a.SlotWidth, a.Start = gridOf(links[0])
	}
}

// take records e, unless one of its slots or ports is taken.
func (a *adoption) take(key types.NamespacedName, e ledger.Entry, contests bool) bool {
	// No status shows a parked port, so it may be another's by now.
	if e.Embedding.Parked != nil {
		e.Embedding = &embed.Embedding{Nodes: e.Embedding.Nodes, Links: e.Embedding.Links, Optimality: e.Embedding.Optimality}
	}
	var ports [][2]string
	for site, port := range e.Embedding.Ports() {
		ports = append(ports, [2]string{site, port})
	}
	if a.patched.HasAny(ports...) || !a.lit.take(e.Embedding) {
		return false
	}
	a.patched.Insert(ports...)
	e.Retiring, e.Change, e.EvictedFor = nil, "", ""
	a.Entries[key] = &e
	for c, amount := range claimsOf(e.Embedding) {
		site := a.sites[c]
		site.used, site.contested = site.used+amount, site.contested || contests
		a.sites[c] = site
	}
	tenant := a.namespaces[key.Namespace]
	tenant.used, tenant.contested = tenant.used.Plus(e.Embedding.Usage()), tenant.contested || contests
	a.namespaces[key.Namespace] = tenant
	return true
}

// hasRoomFor reports whether the contested sites and quotas can bear e as well.
func (a *adoption) hasRoomFor(namespace string, e *embed.Embedding) bool {
	for c, amount := range claimsOf(e) {
		if site := a.sites[c]; site.contested && amount > 0 {
			i := slices.IndexFunc(a.model.spec.Nodes, func(n embed.Node) bool { return n.Name == c.site })
			if i < 0 || site.used+amount > c.capacity(a.model.spec.Nodes[i]) {
				return false
			}
		}
	}
	tenant := a.namespaces[namespace]
	return !tenant.contested || a.model.tenancy.Covers(namespace, tenant.used.Plus(e.Usage()))
}

// gridOf works back from a lightpath to the grid that it was lit on, which may
// not be the one that the substrate has now.
func gridOf(p v1alpha1.Lightpath) (slotWidth, start spectrum.MHz) {
	width := scaled(p.Frequency.WidthGHz, gigahertz)
	slotWidth = width / spectrum.MHz(p.Slots)
	return slotWidth, scaled(p.Frequency.CenterTHz, terahertz) - width/2 - spectrum.MHz(p.FirstSlot)*slotWidth
}

// litSlots has the slots in use, by fiber.
type litSlots map[string]spectrum.Mask

// take marks the slots of e, unless any of them is marked already or cannot exist.
func (lit litSlots) take(e *embed.Embedding) bool {
	for _, l := range e.Links {
		if !spectrum.NewGrid(spectrum.MaxSlots).Contains(l.Block) {
			return false
		}
		for _, fiber := range l.Fibers {
			if next := lit[fiber].Next(l.Block.First); next >= 0 && next < l.Block.End() {
				return false
			}
		}
	}
	for _, l := range e.Links {
		for _, fiber := range l.Fibers {
			if lit[fiber] == nil {
				lit[fiber] = spectrum.NewMask(spectrum.MaxSlots)
			}
			lit[fiber].Add(l.Block)
		}
	}
	return true
}

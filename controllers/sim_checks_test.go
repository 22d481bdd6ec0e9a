package controllers

import (
	"maps"
	"slices"
	"strings"
	"time"

	"k8s.io/apimachinery/pkg/api/equality"
	"k8s.io/apimachinery/pkg/api/meta"
	"k8s.io/apimachinery/pkg/types"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/allocate"
	"github.com/vone-operator/vone/controllers/internal/fixture"
	"github.com/vone-operator/vone/controllers/internal/outbox"
	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
)

type storedLedger = v1alpha1.AllocationLedger

// A witness remembers what the guarantees are judged by.
type witness struct {
	// plants has each generation of the substrate.
	plants []*substrateSpec
	// decided has two indexes into plants for each network: none of the generations
	// before them can have had a say in its present embedding, or in its next.
	decided map[types.UID][2]int
	// attempts has when the managers tried to write each object, since it last changed.
	attempts map[string][]time.Time
	// edited has the last generation of each network that changed more than priority and consent.
	edited map[types.UID]int64
	// highest has the highest priority that each network has had, and evictors those that a ledger has evicted it for.
	highest  map[types.UID]int32
	evictors map[types.UID][]types.UID
}

func newWitness() witness {
	return witness{
		decided: map[types.UID][2]int{}, attempts: map[string][]time.Time{},
		edited: map[types.UID]int64{}, highest: map[types.UID]int32{}, evictors: map[types.UID][]types.UID{},
	}
}

func (w *witness) tried(path string) {
	if path != "" {
		w.attempts[path] = append(w.attempts[path], time.Now())
	}
}

// observe checks the guarantees after each change in the store.
func (s *simulation) observe(e storeEvent) {
	delete(s.attempts, e.path)
	switch after := e.after.(type) {
	case *v1alpha1.SubstrateNetwork:
		if int(after.Generation) > len(s.plants) {
			s.plants = append(s.plants, &after.Spec)
		}
	case *storedLedger:
		s.checkClaims(after)
		if before, ok := e.before.(*storedLedger); ok && isOpen(after) && !isOpen(before) {
			s.counts["ledgers adopted"]++
			s.excuseUnwritable()
			s.springTraps()
		}
	case *von:
		if before, ok := e.before.(*von); ok {
			s.noteEdit(before, after)
			s.checkMove(before, after)
		} else {
			s.highest[after.UID], s.edited[after.UID] = after.Spec.Priority, after.Generation
			s.decided[after.UID] = [2]int{len(s.plants) - 1, len(s.plants) - 1}
		}
		s.checkExclusive()
	}
}

func isOpen(l *storedLedger) bool {
	h, sealed := sealOf(&l.ObjectMeta)
	return sealed && !h.Fencing
}

// excuseUnwritable keeps the stated exception out of the simulation: a late write
// to a network that had been unwritable for a while when the ledger was adopted.
func (s *simulation) excuseUnwritable() {
	for _, n := range networksIn(s.store.objects) {
		if tries := s.attempts[path(n)]; len(tries) > 1 && tries[len(tries)-1].Sub(tries[0]) >= outbox.StuckAfter {
			s.counts["networks left unfenced"]++
			s.store.put(path(n), clone(n))
		}
	}
}

// checkExclusive checks that nothing is given twice. Hosts never exceed their first size.
func (s *simulation) checkExclusive() {
	shown, hosts, quota := map[string][]v1alpha1.Lightpath{}, map[string]int64{}, int64(simQuota)
	regenerators := map[string]int{}
	for _, n := range networksIn(s.store.objects) {
		if n.Status.Embedding == nil {
			continue
		}
		shown[path(n)] = n.Status.Embedding.Links
		for _, l := range allocate.Embedding(n.Status.Embedding).Links {
			if regenerators[l.End()] += l.Regenerators; regenerators[l.End()] > simRegenerators {
				s.fail("unsafe: the regenerators of %s are overbooked", l.End())
			}
		}
		for _, p := range n.Status.Embedding.Nodes {
			if hosts[p.SubstrateNode] += p.Compute; hosts[p.SubstrateNode] > simCompute {
				s.fail("unsafe: host %s is overbooked", p.SubstrateNode)
			}
			if n.Namespace == simNamespaces[0] {
				quota -= p.Compute
			}
		}
	}
	if clash := firstClash(shown); clash != "" {
		s.fail("unsafe: %s", clash)
	}
	if quota < 0 {
		s.fail("unsafe: %s is above its quota", simNamespaces[0])
	}
}

// isExposed reports whether the status of n shows less protection than its spec asks for.
func isExposed(n *von) bool {
	plant, _ := allocate.Substrate(&fixture.Substrate(simSubstrate, simSlots, simFibers...).Spec)
	req, _ := allocate.Request(&n.Spec)
	return embed.CheckProtection(plant, req, allocate.Embedding(n.Status.Embedding)) != nil
}

// sameLight allows for a fiber that has been measured anew.
func sameLight(a, b v1alpha1.Lightpath) bool {
	a.GSNRDB, a.MarginDB = b.GSNRDB, b.MarginDB
	return equality.Semantic.DeepEqual(a, b)
}

// checkHeld checks that a ledger in use holds what has just been published. If it
// does not, it is only luck that no other network is given the same.
func (s *simulation) checkHeld(n *von) {
	stored := s.store.ledger()
	if stored == nil || !isOpen(stored) || n.Status.Embedding == nil {
		return
	}
	shown, e := allocate.Embedding(n.Status.Embedding), s.decode(stored).Entries[client.ObjectKeyFromObject(n)]
	if e == nil || e.UID != n.UID || !slices.ContainsFunc(append(e.Retiring, e.Embedding), func(held *embed.Embedding) bool {
		return equality.Semantic.DeepEqual(held.Nodes, shown.Nodes) && slices.EqualFunc(held.Links, shown.Links, func(a, b embed.Lightpath) bool {
			a.GSNRDB, a.MarginDB = b.GSNRDB, b.MarginDB // Another manager may have measured it anew.
			return equality.Semantic.DeepEqual(a, b)
		})
	}) {
		s.fail("unsafe: %s has come to show what the ledger does not hold for it", path(n))
	}
}

func (s *simulation) decode(stored *storedLedger) *ledger.Ledger {
	if stored == nil {
		s.fail("no progress: there is no ledger")
		return ledger.New()
	}
	l, err := ledger.Decode(stored.Spec)
	if err != nil {
		s.fail("unsafe: the ledger cannot be read: %v", err)
		return ledger.New()
	}
	return l
}

func (s *simulation) checkClaims(stored *storedLedger) {
	for key, e := range s.decode(stored).Entries {
		if len(e.Retiring) > 1 {
			s.fail("unsafe: %s holds %d embeddings", key, 1+len(e.Retiring))
		}
		if e.EvictedFor != "" && !slices.Contains(s.evictors[e.UID], e.EvictedFor) {
			s.evictors[e.UID] = append(s.evictors[e.UID], e.EvictedFor)
		}
	}
}

// checkServed checks that every network outside one namespace has had its due.
func (s *simulation) checkServed(except string) {
	obj := s.store.substrate()
	if ready := fixture.Ready(obj.Status.Conditions); ready.Reason != v1alpha1.ReasonAvailable || ready.ObservedGeneration != obj.Generation {
		s.fail("no progress: the substrate shows %s", ready.Reason)
	}
	plant, err := allocate.Substrate(&obj.Spec)
	if err != nil {
		s.fail("%v", err)
		return
	}
	s.checkDrained(obj)
	left, serving, held := embed.NewState(plant), embed.NewState(plant), s.decode(s.store.ledger())
	for _, e := range held.Entries {
		left.Hold(e.Footprint())
	}
	for _, p := range held.Promises {
		left.Hold(p.Embedding)
	}
	for _, n := range networksIn(s.store.objects) {
		req, _ := allocate.Request(&n.Spec)
		switch reason := fixture.Ready(n.Status.Conditions).Reason; {
		case n.Namespace == except:
		case reason == v1alpha1.ReasonMakingRoom && s.waitsFor(held, n, except):
		case n.DeletionTimestamp != nil || n.Status.ObservedGeneration != n.Generation || slices.Contains(passing, reason):
			s.fail("no progress: %s is left at %q", path(n), fixture.Describe(n))
		case reason == v1alpha1.ReasonEmbedded:
			e := allocate.Embedding(n.Status.Embedding)
			claimsProtection := meta.IsStatusConditionTrue(n.Status.Conditions, v1alpha1.ConditionProtected)
			if err := embed.Recheck(serving, req, e); err != nil && (claimsProtection || !req.IsDiverse() || !embed.InService(serving, req, e)) {
				s.fail("unsafe: %s is Ready, but %v", path(n), err)
			}
			if claimsProtection != (req.IsDiverse() && !isExposed(n)) {
				s.fail("unsafe: %s says Protected is %v", path(n), claimsProtection)
			}
			serving.Hold(e)
		case n.Status.Embedding == nil && n.Namespace != simNamespaces[0] && plainlyFits(left, req):
			s.fail("no progress: %s shows %s, though it fits", path(n), reason)
		}
	}
}

// plainlyFits reports whether a request is one pinned link whose direct fiber has room.
func plainlyFits(state *embed.State, req *embed.Request) bool {
	if len(req.Nodes) != 2 || req.Links[0].Slots == 0 || req.IsDiverse() {
		return false
	}
	fiber := strings.ToUpper(req.Links[0].Name)
	return slices.ContainsFunc(state.Substrate().Spec().Fibers, func(f embed.Fiber) bool { return f.Name == fiber && f.Availability == embed.Up }) &&
		state.FreeSlots(fiber).Widest() >= req.Links[0].Slots &&
		!slices.ContainsFunc(state.Substrate().Spec().Nodes, func(n embed.Node) bool { return n.Availability != embed.Up && strings.Contains(fiber, n.Name) }) &&
		!slices.ContainsFunc(req.Nodes, func(n embed.VirtualNode) bool { return state.FreeCompute(n.Candidates[0]) < n.Compute })
}

// checkLedger checks that nothing leaks: the ledger holds just what the statuses show.
func (s *simulation) checkLedger() {
	l := s.decode(s.store.ledger())
	if len(l.Promises) > 0 {
		s.fail("no progress: promises are left: %v", slices.Collect(maps.Keys(l.Promises)))
	}
	held := l.Entries
	for _, n := range networksIn(s.store.objects) {
		key := client.ObjectKeyFromObject(n)
		if shown, e := n.Status.Embedding, held[key]; shown != nil {
			if e == nil || e.UID != n.UID || !equality.Semantic.DeepEqual(e.Footprint(), allocate.Embedding(shown)) {
				s.fail("unsafe: %s shows what the ledger does not hold for it", key)
			}
			delete(held, key)
		}
	}
	if len(held) > 0 {
		s.fail("no progress: the ledger holds what no status shows: %v", slices.Collect(maps.Keys(held)))
	}
}

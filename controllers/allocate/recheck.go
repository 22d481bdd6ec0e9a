package allocate

import (
	"maps"
	"slices"
	"sync"

	"k8s.io/apimachinery/pkg/types"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/embed"
)

// soundness has the embeddings that have passed a check on the present substrate.
type soundness map[types.UID]*embed.Embedding

// after returns s as a decision leaves it.
func (s soundness) after(networks []*network) soundness {
	return memoOf(s, networks, func(n *network) (*embed.Embedding, bool) {
		if n.entry == nil || n.needsRepair() || n.terminating() {
			return nil, false
		}
		return n.entry.Embedding, true
	})
}

// recheck finds the embeddings that a change to the substrate has broken.
// Where a shrunk host cannot keep all its networks, the oldest stay.
func recheck(d *draft, sub *embed.Substrate, networks []*network, known soundness) {
	var sound, doubtful, crowdedOut []*network
	empty := sync.OnceValue(func() *embed.State { return embed.NewState(sub) })
	for _, n := range networks {
		switch {
		case n.entry == nil || n.terminating():
		case n.wasCrowdedOut(empty):
			crowdedOut = append(crowdedOut, n)
		case known[n.UID] == n.entry.Embedding && !n.undone: // While an edit waits, only part of the check can be made.
			sound = append(sound, n)
		default:
			doubtful = append(doubtful, n)
		}
	}
	if doubtful = append(doubtful, crowdedOut...); len(doubtful) == 0 {
		return
	}

	serving := embed.NewState(sub)
	for _, n := range sound {
		serving.Hold(n.entry.Embedding)
	}
	for _, n := range doubtful {
		req := n.servedRequest()
		n.disruption = embed.Recheck(serving, req, n.entry.Embedding)
		if n.assess(sub, req); n.disruption != nil && n.exposure != nil {
			n.lit = embed.InService(serving, req, n.entry.Embedding)
		}
		if n.disruption == nil {
			serving.Hold(n.entry.Embedding)
			remeasure(d, sub, n)
			continue
		}
		// Whatever else is broken, it keeps its turn at the sites that have room.
		claims := claimsOf(n.entry.Embedding)
		maps.DeleteFunc(claims, func(c siteClaim, amount int64) bool { return amount > c.free(serving) })
		serving.Hold(claims.embedding())
	}
}

// wasCrowdedOut reports whether n shows a disruption that only other networks can
// have caused. It must not take its host back from them: managers that differ on who
// is older would otherwise pass the blame back and forth.
func (n *network) wasCrowdedOut(empty func() *embed.State) bool {
	shown := n.shown()
	return shown != nil && shown.Reason == v1alpha1.ReasonDisrupted && embed.Recheck(empty(), n.servedRequest(), n.entry.Embedding) == nil
}

// servedRequest returns the request that the embedding serves, if it is known.
func (n *network) servedRequest() *embed.Request {
	if !n.current() {
		return n.entry.Served
	}
	req, err := Request(&n.Spec)
	if err != nil {
		return nil
	}
	return req
}

// remeasure corrects the lengths and the signal quality of lightpaths whose fibers were measured anew.
func remeasure(d *draft, sub *embed.Substrate, n *network) {
	links, changed := slices.Clone(n.entry.Embedding.Links), false
	for i := range links {
		l, was := &links[i], links[i]
		sub.Measure(l)
		changed = changed || l.Length != was.Length || l.GSNRDB != was.GSNRDB || l.MarginDB != was.MarginDB
	}
	if changed {
		e := *n.entry
		e.Embedding = &embed.Embedding{Nodes: e.Embedding.Nodes, Links: links, Optimality: e.Embedding.Optimality, Parked: e.Embedding.Parked}
		d.record(n, e)
	}
}

package embed

import (
	"maps"
	"slices"

	"github.com/vone-operator/vone/embed/internal/prose"
)

// This file is the part of Verify that follows a link through its regenerators.

// checkSegments checks that those of each link join up, and that the sites have their regenerators.
func (v *verifier) checkSegments(e *Embedding) {
	var places map[string]int
	for i := range e.Links {
		switch l := &e.Links[i]; {
		case l.Link == "" && l.Role == "" && l.Segment == 0 && l.Regenerators == 0:
		case l.Role != "" && l.Role != Working && l.Role != Backup:
			v.fail("link %q: has the unknown role %q", l.Name, l.Role)
		case l.Link == "" || l.Name != segmentName(l.routeName(), l.Segment) || (l.Segment < 1 && (l.Role == "" || l.Segment < 0 || l.Regenerators != 0)):
			v.fail("link %q: is not named as segment %d of link %q", l.Name, l.Segment, l.Link)
		case l.Segment == 0:
		case places == nil:
			places, v.next = map[string]int{l.Name: i}, map[int]int{}
		default:
			if _, repeated := places[l.Name]; repeated {
				v.fail("link %q has two lightpaths", l.Name)
			}
			places[l.Name] = i
		}
	}
	if places == nil {
		return
	}

	taken := map[string]int{}
	for _, i := range slices.Sorted(maps.Values(places)) {
		l := &e.Links[i]
		_, follows := places[segmentName(l.routeName(), l.Segment-1)]
		next, goesOn := places[segmentName(l.routeName(), l.Segment+1)]
		if !follows || (l.Segment == 1 && !goesOn) {
			v.fail("link %q: lacks the segment before or after it", l.Name)
		}
		need := 0
		if goesOn {
			v.next[i], need = next, max(l.Carriers, e.Links[next].Carriers, 1)
			taken[l.End()] += need
			v.checkRelay(l, &e.Links[next], taken[l.End()])
		}
		if l.Regenerators != need {
			v.fail("link %q: holds %d regenerators, but needs %d", l.Name, l.Regenerators, need)
		}
	}
}

// checkRelay checks the site between two segments, at which the embedding takes so many regenerators by now.
func (v *verifier) checkRelay(l, next *Lightpath, taken int) {
	site, known := v.sub.nodeIndex.find(l.End())
	switch {
	case !known || len(next.Path) == 0 || next.Path[0] != l.End():
		v.fail("link %q: does not start where link %q ends", next.Name, l.Name)
	case !v.usable(v.sub.spec.Nodes[site].Availability):
		v.fail("link %q: is regenerated at %q, which is %v", l.Link, l.End(), v.sub.spec.Nodes[site].Availability)
	case int64(taken) > v.state.left.Regenerators[site]:
		v.fail("link %q: is regenerated at %q, where the network takes %s and there is room for %d",
			l.Link, l.End(), prose.Count(taken, "regenerator"), max(v.state.left.Regenerators[site], 0))
	}
}

// checkRoute checks a link from its first lightpath to its last.
func (v *verifier) checkRoute(want *VirtualLink, first int, e *Embedding, wears []wear) {
	l, last, whole := &e.Links[first], first, wears[first]
	for next, ok := v.next[last]; ok; next, ok = v.next[last] {
		last, whole = next, whole.plus(wears[next])
	}
	from, to := e.host(want.From), e.host(want.To)
	if len(l.Path) > 0 && (l.Path[0] != from || e.Links[last].End() != to) {
		v.fail("link %q: runs from %q to %q, but its nodes are on %q and %q", l.Name, l.Path[0], e.Links[last].End(), from, to)
	}
	if want.MaxLatency > 0 && whole.length.Latency() > want.MaxLatency {
		v.fail("link %q: takes %v, but its limit is %v", l.Name, whole.length.Latency(), want.MaxLatency)
	}
	if last != first && v.fresh && v.crosses(whole) {
		v.fail("link %q: is regenerated, but one lightpath could cross its route", l.Name)
	}
}

func (v *verifier) crosses(route wear) bool {
	if system := v.sub.spec.Optics; system != nil {
		for i := range system.Modes {
			if v.surelyWorks(&system.Modes[i], route) {
				return true
			}
		}
	}
	return slices.ContainsFunc(v.sub.spec.Modulations, func(m Modulation) bool { return m.Reach >= route.length })
}

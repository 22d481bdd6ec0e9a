package lineplant

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/embed/topology"
	"github.com/vone-operator/vone/internal/tapi"
)

// addFibers makes one of each link that goes both ways, and of each pair that go one way.
func (r *reading) addFibers() {
	between := map[[2]string][]*tapi.Link{}
	var otherLayers, loose, unpaired []string
	for _, l := range slices.SortedFunc(slices.Values(r.Links), func(a, b *tapi.Link) int { return strings.Compare(a.UUID, b.UUID) }) {
		switch {
		case !l.Photonic:
			otherLayers = append(otherLayers, l.UUID)
		case len(l.Ends) != 2 || l.Ends[0].Node == l.Ends[1].Node:
			loose = append(loose, l.UUID)
		default:
			a, b := r.nodeNames[l.Ends[0].Node], r.nodeNames[l.Ends[1].Node]
			ends := [2]string{min(a, b), max(a, b)}
			between[ends] = append(between[ends], l)
		}
	}
	names := nameSet{}
	for _, ends := range slices.SortedFunc(maps.Keys(between), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		fibers, left := r.pair(between[ends], ends[0])
		for _, links := range fibers {
			r.addFiber(topology.Fiber{Name: names.add(ends[0] + "-" + ends[1]), From: ends[0], To: ends[1]}, links)
		}
		for _, l := range left {
			unpaired = append(unpaired, l.UUID)
		}
	}
	r.drop("links of other layers", otherLayers)
	r.drop("links that do not join two nodes of the context", loose)
	r.drop("one-way links for which no one link is clearly the way back", unpaired)
	r.addRisks()
}

// pair returns the links of each fiber between two nodes. Links belong together if they share their
// edges, or if they are the last two.
func (r *reading) pair(links []*tapi.Link, from string) (fibers [][]*tapi.Link, left []*tapi.Link) {
	var forth, back []*tapi.Link
	for _, l := range links {
		switch {
		case !l.OneWay:
			fibers = append(fibers, []*tapi.Link{l})
		case r.nodeNames[l.Ends[0].Node] == from:
			forth = append(forth, l)
		default:
			back = append(back, l)
		}
	}
	for _, l := range forth {
		if i := slices.IndexFunc(back, func(b *tapi.Link) bool { return b.Ends[0] == l.Ends[1] && b.Ends[1] == l.Ends[0] }); i >= 0 {
			fibers, back = append(fibers, []*tapi.Link{l, back[i]}), slices.Delete(back, i, i+1)
		} else {
			left = append(left, l)
		}
	}
	if len(left) == 1 && len(back) == 1 {
		return append(fibers, []*tapi.Link{left[0], back[0]}), nil
	}
	return fibers, append(left, back...)
}

func (r *reading) addFiber(f topology.Fiber, links []*tapi.Link) {
	named := v1alpha1.LineFiber{Name: f.Name}
	for _, l := range links {
		named.Links = append(named.Links, l.UUID)
		f.Down = f.Down || l.Operational == tapi.Disabled || cmp.Or(l.Lifecycle, tapi.Installed) != tapi.Installed
	}
	r.Fibers, r.Line.Fibers, r.linksOf[f.Name] = append(r.Fibers, f), append(r.Line.Fibers, named), links
}

// addRisks keeps those that fibers share. The models make every link have one, if only its own.
func (r *reading) addRisks() {
	members := map[string][]string{}
	for _, f := range r.Fibers {
		for _, l := range r.linksOf[f.Name] {
			for _, risk := range l.Risks {
				if !slices.Contains(members[risk], f.Name) {
					members[risk] = append(members[risk], f.Name)
				}
			}
		}
	}
	r.risks = map[string][]string{}
	names := nameSet{}
	for _, risk := range slices.Sorted(maps.Keys(members)) {
		if fibers := members[risk]; len(fibers) > 1 {
			name := names.add(cmp.Or(slug(risk), "risk"))
			for _, fiber := range fibers {
				r.risks[fiber] = append(r.risks[fiber], name)
			}
		}
	}
}

package embed

import (
	"slices"
	"strings"

	"github.com/vone-operator/vone/embed/internal/plant"
)

// A strand is one route of a link.
type strand struct {
	*VirtualLink
	role Role
}

func (s strand) name() string { return routeName(s.Name, s.role) }

func (l *VirtualLink) strands() []strand {
	if l.Protected {
		return []strand{{l, Working}, {l, Backup}}
	}
	return []strand{{l, ""}}
}

// plain returns a link that asks for just this route.
func (s strand) plain() VirtualLink {
	l := *s.VirtualLink
	l.Name, l.Protected = s.name(), false
	return l
}

// A goal is what the routes of a request must do together, while some may stand already.
type goal struct {
	req        *Request
	strands    []strand
	survivable bool
	standing   *Embedding
}

func wholeGoal(req *Request, standing *Embedding) *goal {
	g := &goal{req: req, survivable: req.Survivable, standing: standing}
	for i := range req.Links {
		g.strands = append(g.strands, req.Links[i].strands()...)
	}
	return g
}

// missing returns a plain link for each route that does not stand.
func (g *goal) missing() (links []VirtualLink) {
	for _, s := range g.strands {
		if g.standing.lightpath(s.name()) == nil {
			links = append(links, s.plain())
		}
	}
	return links
}

// label gives the lightpaths of such links the names and roles of their routes.
func (g *goal) label(e *Embedding) {
	routes := e.Routes()
	for _, route := range routes {
		name := route[0].LinkName()
		if i := slices.IndexFunc(g.strands, func(s strand) bool { return s.name() == name }); i >= 0 {
			chain(g.strands[i].Name, g.strands[i].role, route)
		}
	}
	e.Links = sortedByName(slices.Concat(routes...))
}

// diversity returns g for the problem of its missing routes.
func (g *goal) diversity(sub *Substrate, p *plant.Problem) *plant.Diversity {
	d := &plant.Diversity{Sites: g.req.Diversity == SiteDiversity, Survivable: g.survivable}
	members := map[string]int{}
	for i, n := range slices.SortedFunc(slices.Values(g.req.Nodes), func(a, b VirtualNode) int { return strings.Compare(a.Name, b.Name) }) {
		node := slices.IndexFunc(p.Nodes, func(placed plant.Node) bool { return placed.Name == n.Name })
		d.Nodes, members[n.Name] = append(d.Nodes, plant.Member{Name: n.Name, Node: node, Host: sub.nodeIndex.at(g.standing.host(n.Name))}), i
	}
	fibers, firsts := map[string][]int{}, map[string]int{}
	for _, l := range g.standing.Links {
		for _, name := range l.Fibers {
			fibers[l.routeName()] = append(fibers[l.routeName()], sub.fiberIndex.at(name))
		}
	}
	for i, s := range sortedByName(g.strands) {
		link, isNew := slices.BinarySearchFunc(p.Links, s.name(), func(l plant.Link, name string) int { return strings.Compare(l.Name, name) })
		if !isNew {
			link = -1
		}
		d.Strands = append(d.Strands, plant.Strand{Name: s.Name, Ends: [2]int{members[s.From], members[s.To]}, Twin: -1, Link: link, Fibers: fibers[s.name()]})
		if first, ok := firsts[s.Name]; ok {
			d.Strands[i].Twin, d.Strands[first].Twin = first, i
		}
		firsts[s.Name] = i
	}
	return d
}

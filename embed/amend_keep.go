package embed

import (
	"cmp"
	"context"
	"slices"

	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/spectrum"
)

// newAmendment works out which nodes of old can stay, and which links if asked to.
func newAmendment(ctx context.Context, state *State, req *Request, old Previous, keep keeping, aim func(*Request, *Embedding) *goal) *amendment {
	a := &amendment{state: state, req: req, old: old, aim: aim}
	for _, p := range old.Nodes {
		if i := req.node(p.Name); i >= 0 && a.nodeCanStay(&req.Nodes[i], p) && a.hasPortsAt(p) {
			a.kept.Nodes = append(a.kept.Nodes, Placement{p.Name, p.Host, req.Nodes[i].Compute})
		}
	}
	for {
		a.kept.Links = nil
		switch {
		case keep == keepHosts:
		case req.Mode == Opaque:
			routes := a.routesThatHold()
			a.keepOpaque(slices.Concat(routes...))
			a.keepRegenerated(ctx, slices.DeleteFunc(routes, func(route []Lightpath) bool { return len(route) == 1 }))
		default:
			a.keepTransparent(slices.Concat(slices.DeleteFunc(a.routesThatHold(), func(route []Lightpath) bool { return len(route) > 1 })...), keep == keepPaths)
		}
		a.keepPorts()
		// A node must leave a cordoned host to get a new lightpath, and then its
		// other links are new too.
		before := len(a.kept.Nodes)
		if a.kept.Nodes = slices.DeleteFunc(a.kept.Nodes, a.needsMoreOfCordonedHost); len(a.kept.Nodes) == before {
			return a
		}
	}
}

func (a *amendment) nodeCanStay(n *VirtualNode, p Placement) bool {
	check := Recheck
	if n.Compute > p.Compute {
		check = Verify
	}
	p.Compute = n.Compute
	return check(a.state, &Request{Nodes: []VirtualNode{*n}}, &Embedding{Nodes: []Placement{p}}) == nil
}

// hasPortsAt reports whether a node's host has one for each of its routes.
func (a *amendment) hasPortsAt(p Placement) bool {
	if !a.state.left.ListsPorts() {
		return true
	}
	routes := slices.DeleteFunc(a.aim(a.req, a.old.Embedding).strands, func(s strand) bool { return s.From != p.Name && s.To != p.Name })
	return a.state.left.HasPorts(a.state.sub.nodeIndex.at(p.Host), len(routes))
}

// keepPorts gives the routes that are kept their ports, and gives up those for which there are none.
func (a *amendment) keepPorts() {
	for {
		patched, lacking := a.state.patch(&a.kept, a.old.Embedding)
		if a.kept = *patched; lacking == nil {
			return
		}
		route := lacking.routeName()
		a.kept.Links = slices.DeleteFunc(a.kept.Links, func(l Lightpath) bool { return l.routeName() == route })
	}
}

func (a *amendment) needsMoreOfCordonedHost(p Placement) bool {
	sub := a.state.sub
	return sub.spec.Nodes[sub.nodeIndex.at(p.Host)].Availability != Up && slices.ContainsFunc(a.aim(a.req, &a.kept).missing(), func(l VirtualLink) bool {
		return l.From == p.Name || l.To == p.Name
	})
}

// routesThatHold returns the old routes that still join the hosts of their links.
// They hold no regenerators or ports yet.
func (a *amendment) routesThatHold() (routes [][]Lightpath) {
	for _, route := range a.old.Routes() {
		i := a.req.link(route[0].LinkName())
		if i < 0 || slices.ContainsFunc(route, func(l Lightpath) bool { return len(l.Path) == 0 }) {
			continue
		}
		from, to := a.kept.host(a.req.Links[i].From), a.kept.host(a.req.Links[i].To)
		turned := route[0].Path[0] == to
		if turned {
			slices.Reverse(route)
		}
		role, want := route[0].Role, &a.req.Links[i]
		switch {
		case want.Protected:
			role = cmp.Or(role, Working)
		case role == Backup && a.old.lightpath(want.Name) != nil:
			continue
		default:
			role = ""
		}
		chain(want.Name, role, route)
		for j := range route {
			l := &route[j]
			if l.Regenerators, l.FromPort, l.ToPort = 0, "", ""; turned {
				l.Path, l.Fibers = slices.Clone(l.Path), slices.Clone(l.Fibers)
				slices.Reverse(l.Path)
				slices.Reverse(l.Fibers)
			}
		}
		if route[0].Path[0] == from && route[len(route)-1].End() == to {
			routes = append(routes, route)
		}
	}
	return routes
}

func (a *amendment) linkOf(l *Lightpath) *VirtualLink { return &a.req.Links[a.req.link(l.LinkName())] }

func (a *amendment) demandChanged(l Lightpath) bool {
	was := a.old.Request
	if was == nil || was.link(l.LinkName()) < 0 {
		return false
	}
	before, now := &was.Links[was.link(l.LinkName())], a.linkOf(&l)
	return before.Bandwidth != now.Bandwidth || before.Slots != now.Slots
}

// keepOpaque keeps each route whose block still serves, cut down if it asks for
// less. Then it widens the others in place where there is room.
func (a *amendment) keepOpaque(routes []Lightpath) {
	sub, p := a.state.sub, a.state.sub.plant
	var outgrown []Lightpath
	for _, l := range routes {
		want, old, suffered := a.linkOf(&l).demand(), l.Block, sub.impairment(l.Fibers)
		format := p.Format(l.Modulation)
		// The mode that suits one bandwidth may waste much on another.
		if format == nil || want.Slots > 0 || !suffered.Within(format.Limit) || (p.Optics != nil && a.demandChanged(l)) {
			format = p.Best(&want, suffered)
		}
		sub.tune(&l, &want, format)
		l.Block.Slots = p.Width(&want, format)
		if !a.demandChanged(l) {
			l.Block.Slots = max(l.Block.Slots, old.Slots)
		}
		if l.Block.Slots <= old.Slots && a.serves(a.state, l, false) {
			a.kept.Links = append(a.kept.Links, l)
		} else {
			l.Block = old
			outgrown = append(outgrown, l)
		}
	}
	for _, l := range outgrown {
		want, left := a.linkOf(&l).demand(), a.leftOver()
		format := p.Best(&want, sub.impairment(l.Fibers))
		sub.tune(&l, &want, format)
		for _, l.Block = range around(l.Block, p.Width(&want, format)) {
			if a.serves(left, l, true) {
				a.kept.Links = append(a.kept.Links, l)
				break
			}
		}
	}
}

// keepTransparent keeps the routes that still serve with their block, or with a
// wider one around it if a link has outgrown it. They change their mode for a new
// demand, if the old one serves none, or if told to.
func (a *amendment) keepTransparent(routes []Lightpath, anyMode bool) {
	if len(routes) == 0 {
		return
	}
	p := a.state.sub.plant
	if p.Optics == nil || (!anyMode && !slices.ContainsFunc(routes, a.demandChanged)) {
		a.keepInFormat(routes, a.sharedFormat(routes))
	}
	if p.Optics != nil && len(a.kept.Links) == 0 {
		var worst plant.Impairment
		for _, l := range routes {
			if a.linkOf(&l).Slots == 0 {
				worst = worst.Max(a.state.sub.impairment(l.Fibers))
			}
		}
		a.keepInFormat(routes, p.SharedOn(a.demands(), worst))
	}
}

func (a *amendment) keepInFormat(routes []Lightpath, format *plant.Format) {
	block, width := routes[0].Block, 0
	for i := range a.req.Links {
		width = max(width, a.state.sub.plant.Width(new(a.req.Links[i].demand()), format))
	}
	// Narrowing retunes every link, so removing one is no reason for it.
	if !slices.ContainsFunc(routes, a.demandChanged) {
		width = max(width, block.Slots)
	}

	for _, b := range around(block, width) {
		var serving []Lightpath
		for _, l := range routes {
			matches := l.Block == block
			want, own := a.linkOf(&l).demand(), format
			if l.Block = b; want.Slots > 0 {
				own = &plant.Format{}
			}
			a.state.sub.tune(&l, &want, own)
			if matches && a.serves(a.state, l, width > block.Slots) {
				serving = append(serving, l)
			}
		}
		if len(serving) > len(a.kept.Links) {
			a.kept.Links = serving
		}
	}
}

// sharedFormat returns the format that transparent lightpaths have, or else the narrowest.
func (a *amendment) sharedFormat(links []Lightpath) *plant.Format {
	p := a.state.sub.plant
	for _, l := range slices.Backward(links) {
		if format := p.Format(l.Modulation); format != nil {
			return format
		}
	}
	return &p.SharedFormats(a.demands())[0]
}

func (a *amendment) demands() []plant.Link {
	links := make([]plant.Link, len(a.req.Links))
	for i := range links {
		links[i].Demand = a.req.Links[i].demand()
	}
	return links
}

// around returns the blocks of a width that start where b does or, being wider,
// contain it. The highest is first.
func around(b spectrum.Block, width int) []spectrum.Block {
	var blocks []spectrum.Block
	for first := b.First; first >= max(0, min(b.First, b.End()-width)); first-- {
		blocks = append(blocks, spectrum.Block{First: first, Slots: width})
	}
	return blocks
}

// serves reports whether one lightpath keeps the rules for its link. If it takes
// more spectrum than before, nothing on its way may be cordoned.
func (a *amendment) serves(state *State, l Lightpath, grows bool) bool {
	if grows && slices.ContainsFunc(l.Fibers, func(name string) bool { return !state.sub.plant.Graph.Open()[state.sub.fiberIndex.at(name)] }) {
		return false
	}
	return carries(state, a.linkOf(&l), []Lightpath{l})
}

// carries makes some lightpaths the route of a link, and reports whether that keeps the rules, ports aside.
func carries(state *State, want *VirtualLink, route []Lightpath) bool {
	chain(want.Name, route[0].Role, route)
	return verifier{state: state, sub: state.sub, portless: true}.run(
		&Request{Nodes: []VirtualNode{{Name: want.From}, {Name: want.To}}, Links: []VirtualLink{*want}},
		&Embedding{Nodes: []Placement{{Name: want.From, Host: route[0].Path[0]}, {Name: want.To, Host: route[len(route)-1].End()}}, Links: route},
	) == nil
}

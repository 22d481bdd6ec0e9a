package linesystem

import (
	"fmt"
	"slices"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/internal/tapi"
)

// A place is where channels must not overlap: a fiber, or a port of a node. A link or
// service point that the spec leaves out has only its UUID.
type place struct{ fiber, node, port, uuid string }

func (p place) isPort() bool { return p.port != "" }

func (p place) String() string {
	switch {
	case p.isPort():
		return fmt.Sprintf("port %q of %q", p.port, p.node)
	case p.fiber != "":
		return fmt.Sprintf("fiber %q", p.fiber)
	}
	return fmt.Sprintf("link %q", p.uuid)
}

func (l *lightpath) ports() (from, to place) {
	return place{node: l.Path[0], port: l.FromPort}, place{node: l.End(), port: l.ToPort}
}

func (l *lightpath) places() []place {
	from, to := l.ports()
	all := []place{from, to}
	for _, fiber := range l.Fibers {
		all = append(all, place{fiber: fiber})
	}
	return all
}

// A legend is a spec, indexed both ways.
type legend struct {
	uuids         map[place][]string
	links, points map[string]place
}

// newLegend returns an error for a spec that gives a port twice, or one UUID for two things.
func newLegend(spec *v1alpha1.LineSystemSpec) (*legend, error) {
	l := &legend{map[place][]string{}, map[string]place{}, map[string]place{}}
	add := func(at place, uuids []string, index map[string]place) error {
		if l.uuids[at] != nil {
			return fmt.Errorf("%v is listed twice", at)
		}
		for _, uuid := range uuids {
			if other, taken := index[uuid]; taken {
				return fmt.Errorf("%v has %q, and so has %v", at, uuid, other)
			}
			index[uuid] = at
		}
		l.uuids[at] = uuids
		return nil
	}
	for _, f := range spec.Fibers {
		if err := add(place{fiber: f.Name}, f.Links, l.links); err != nil {
			return nil, err
		}
	}
	for _, p := range spec.Ports {
		if err := add(place{node: p.Node, port: p.Name}, p.ServicePoints, l.points); err != nil {
			return nil, err
		}
	}
	return l, nil
}

// A chart ties a substrate to one reading of its line system.
type chart struct {
	*legend
	*tapi.Context
	substrate string
	// starts has the node that each fiber of the substrate is from.
	starts map[string]string
	known  map[string]*tapi.Link
	// spans has the place of each edge that a link ends at.
	spans map[*tapi.Edge]place
	// taken is the spectrum that the line system says is in use, by whomever.
	taken map[place]tapi.Bands
}

func newChart(substrate string, fibers []v1alpha1.Fiber, l *legend, has *tapi.Context) *chart {
	c := &chart{l, has, substrate, map[string]string{}, map[string]*tapi.Link{}, map[*tapi.Edge]place{}, map[place]tapi.Bands{}}
	for _, f := range fibers {
		c.starts[f.Name] = f.From
	}
	for _, link := range has.Links {
		c.known[link.UUID] = link
		at := c.placeOfLink(link.UUID)
		// Some controllers show a channel only at the edge that sends it.
		for _, edge := range link.Ends {
			if c.taken[at] = tapi.Union(c.taken[at], edge.Taken); at.fiber != "" || (c.spans[edge] == place{} && len(edge.Points) == 0) {
				c.spans[edge] = at
			}
		}
	}
	for uuid, at := range l.points {
		if p := has.Points[uuid]; p != nil && p.Taken != nil {
			c.taken[at] = tapi.Union(c.taken[at], p.Taken)
		}
	}
	return c
}

func (c *chart) placeOfLink(uuid string) place {
	if at, ok := c.links[uuid]; ok {
		return at
	}
	return place{uuid: uuid}
}

// route returns the fibers of a service: those that it is reported on, or else those that it was to take.
func (c *chart) route(s *tapi.Service) (places []place) {
	for _, edge := range s.Edges {
		if at, ok := c.spans[edge]; ok && !slices.Contains(places, at) {
			places = append(places, at)
		}
	}
	if places == nil {
		for _, uuid := range s.Asked {
			places = append(places, c.placeOfLink(uuid))
		}
	}
	return places
}

// ends returns those ports of a service that the spec has.
func (c *chart) ends(s *tapi.Service) (places []place) {
	for _, uuid := range s.Points {
		if at, ok := c.points[uuid]; ok {
			places = append(places, at)
		}
	}
	return places
}

// check returns why a place cannot be ordered, in words that a tenant may read.
func (c *chart) check(at place) error {
	switch uuids := c.uuids[at]; {
	case at.fiber == "" && !at.isPort():
		return fmt.Errorf("%q has no list of ports", at.node)
	case uuids == nil:
		return fmt.Errorf("the LineSystem leaves out %v", at)
	case at.isPort() && slices.ContainsFunc(uuids, func(uuid string) bool { return c.Points[uuid] == nil }):
		return fmt.Errorf("the line system lacks a service point that is given for %v", at)
	case !at.isPort() && slices.ContainsFunc(uuids, func(uuid string) bool { return c.known[uuid] == nil }):
		return fmt.Errorf("the line system lacks a link that is given for %v", at)
	case !at.isPort() && c.starts[at.fiber] == "":
		return fmt.Errorf("the substrate lacks %v", at)
	case len(uuids) == 1 && c.isOneWay(at, uuids[0]):
		return fmt.Errorf("the line system has %v one way at a time, but the LineSystem gives only one UUID", at)
	}
	return nil
}

func (c *chart) isOneWay(at place, uuid string) bool {
	if at.isPort() {
		return c.Points[uuid].Direction == tapi.Input || c.Points[uuid].Direction == tapi.Output
	}
	return c.known[uuid].OneWay
}

func (c *chart) labelOf(l *lightpath) string {
	return c.substrate + "/" + l.network.String() + "/" + l.Name
}

// orders returns the service of a lightpath, or two if any part of it goes only one way.
func (c *chart) orders(l *lightpath, ledger string) ([]*tapi.Order, error) {
	ways := []tapi.Way{tapi.BothWays}
	for _, at := range l.places() {
		if err := c.check(at); err != nil {
			return nil, err
		}
		if len(c.uuids[at]) == 2 {
			ways = []tapi.Way{tapi.Forth, tapi.Back}
		}
	}
	pick := func(at place, second bool) string {
		if uuids := c.uuids[at]; second {
			return uuids[len(uuids)-1]
		}
		return c.uuids[at][0]
	}
	var orders []*tapi.Order
	for _, way := range ways {
		o := &tapi.Order{Tag: tapi.Tag{Label: c.labelOf(l), ID: l.id.For(way)}, Ledger: ledger, Band: l.band}
		for i, fiber := range l.Fibers {
			against := c.starts[fiber] != l.Path[i]
			o.Links = append(o.Links, pick(place{fiber: fiber}, against != (way == tapi.Back)))
		}
		from, to := l.ports()
		if way == tapi.Back {
			from, to, o.Links = to, from, reversed(o.Links)
		}
		o.From, o.To = c.Points[pick(from, false)], c.Points[pick(to, true)]
		orders = append(orders, o)
	}
	return orders, nil
}

// gaps returns why each fiber and port of a substrate cannot be ordered that cannot.
func (c *chart) gaps(spec *v1alpha1.SubstrateNetworkSpec) (gaps []error) {
	var all []place
	for _, f := range spec.Fibers {
		all = append(all, place{fiber: f.Name})
	}
	for _, n := range spec.Nodes {
		for _, port := range n.Ports {
			all = append(all, place{node: n.Name, port: port})
		}
		if n.Ports == nil {
			all = append(all, place{node: n.Name})
		}
	}
	for _, at := range all {
		if err := c.check(at); err != nil {
			gaps = append(gaps, err)
		}
	}
	return gaps
}

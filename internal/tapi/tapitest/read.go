package tapitest

import (
	"slices"
	"strconv"
)

const layer = "PHOTONIC_MEDIA"

var topologyUUID = uuidOf("topology")

func (p *plant) number(n int64) number { return number{strconv.FormatInt(n, 10), p.has(BareNumbers)} }

func (p *plant) band(lower, upper int64) band {
	return band{Lower: p.number(lower), Upper: p.number(upper)}
}

func newElement(uuid, key, value string) element {
	return element{
		uuid, names(key, value), []string{layer},
		[]map[string]string{{"cost-name": "hops", "cost-value": "1"}}, []map[string]string{{"traffic-property-name": "delay"}},
	}
}

// edgeAt refers to the edge of a node towards a fiber or port. Both ways of a fiber share it.
func edgeAt(node, towards string) edgeRef {
	return edgeRef{Topology: topologyUUID, Node: uuidOf("node", node), Edge: uuidOf("edge", node, towards)}
}

func (s *Server) context() context {
	c, t, edges := context{UUID: uuidOf("context")}, topology{UUID: topologyUUID, Layers: []string{layer}}, map[string]*edge{}
	for _, in := range s.spec.Nodes {
		n := node{element: newElement(uuidOf("node", in.Name), "NODE_NAME", in.Name)}
		add := func(towards, name string) *edge {
			e := &edge{UUID: edgeAt(in.Name, towards).Edge, Names: names("NEP_NAME", name), Layer: layer, Qualifiers: []string{s.qualifier()}}
			n.Edges, edges[e.UUID] = append(n.Edges, e), e
			return e
		}
		for _, name := range in.Ports {
			e := add(in.Name+"/"+name, name)
			for _, at := range s.pointsOf[in.Name+"/"+name] {
				e.Points = append(e.Points, pointRef{at.uuid})
				c.Points = append(c.Points, servicePoint{at.uuid, names("SIP_NAME", at.port), layer, e.Qualifiers, at.direction})
			}
		}
		for _, f := range s.spec.Fibers {
			if f.From == in.Name || f.To == in.Name {
				add(f.Name, f.Name).Spec.Pool.Supportable = []band{s.band(s.lowest, s.highest)}
			}
		}
		t.Nodes = append(t.Nodes, n)
	}
	direction := "BIDIRECTIONAL"
	if s.has(OneWay) {
		direction = "UNIDIRECTIONAL"
	}
	for _, f := range s.spec.Fibers {
		for _, l := range s.linksOf[f.Name] {
			t.Links = append(t.Links, topologyLink{
				newElement(l.uuid, "LINK_NAME", f.Name), direction, []edgeRef{edgeAt(l.from, f.Name), edgeAt(l.to, f.Name)},
				// The model demands a risk, and two layers.
				[]risk{{"srlg", append([]string{l.uuid}, f.Risks...)}}, []map[string]string{{"validation-mechanism": "none"}}, []string{layer, layer},
			})
		}
	}
	for _, ch := range s.channels {
		s.show(ch, edges)
	}
	if c.Topologies.List = []topology{t}; !s.has(Split) {
		c.Connectivity = s.connectivity()
	}
	return c
}

// show puts a channel on the edges that it passes.
func (s *Server) show(c *Channel, edges map[string]*edge) {
	occupied := s.band(c.Lower, c.Upper)
	for _, l := range c.links {
		ends := []string{l.from, l.to}
		if s.has(OneWay) {
			ends = ends[:1]
		}
		for _, at := range ends {
			if pool := &edges[edgeAt(at, l.fiber).Edge].Spec.Pool; !slices.Contains(pool.Occupied, occupied) {
				pool.Occupied = append(pool.Occupied, occupied)
			}
		}
	}
	for _, hop := range s.hopsOf(c) {
		end := connectionEnd{UUID: hop.CEP}
		end.Spec.Channel.Occupied = occupied
		edges[hop.Edge].CEPs.List = append(edges[hop.Edge].CEPs.List, end)
	}
}

// isService is false for a foreign channel without ports, which shows only in the pools.
func (c *Channel) isService() bool { return len(c.request.Ends) == 2 }

// hopsOf returns the route of a channel's connection, or nil if it shows none.
func (s *Server) hopsOf(c *Channel) (hops []edgeRef) {
	if !c.isService() || s.has(Terse) {
		return nil
	}
	from, to := s.points[c.request.Ends[0].Point.UUID], s.points[c.request.Ends[1].Point.UUID]
	hops = append(hops, edgeAt(from.node, from.port))
	at := from.node
	for _, fiber := range c.Fibers {
		l := s.linksOf[fiber][0]
		next := map[string]string{l.from: l.to, l.to: l.from}[at]
		hops, at = append(hops, edgeAt(at, fiber), edgeAt(next, fiber)), next
	}
	hops = append(hops, edgeAt(to.node, to.port))
	for i := range hops {
		hops[i].CEP = uuidOf("cep", c.UUID, hops[i].Edge)
	}
	return hops
}

func (c *Channel) states() states {
	if c.IsLit() {
		return states{c.lifecycle(), "ENABLED"}
	}
	return states{c.lifecycle(), "DISABLED"}
}

func (s *Server) connectivity() (all connectivity) {
	for _, c := range s.channels {
		if c.isService() {
			all.Services = append(all.Services, s.serviceOf(c))
		}
		if hops := s.hopsOf(c); hops != nil {
			all.Connections = append(all.Connections, connection{uuidOf("connection", c.UUID), c.states(), []edgeRef{hops[0], hops[len(hops)-1]}, []route{{s.number(1), hops}}})
		}
	}
	return all
}

// serviceOf returns the request, as far as it is read back, and its state.
func (s *Server) serviceOf(c *Channel) service {
	r := c.request
	r.UUID, r.states, r.Ends = c.UUID, c.states(), slices.Clone(r.Ends)
	r.Capacity.Size.Value.bare = r.Capacity.Size.Unit != "" && s.has(BareNumbers)
	if s.has(DropNames) {
		r.Names = nil
	}
	if r.Connections = []map[string]string{{"connection-uuid": uuidOf("connection", c.UUID)}}; s.has(Terse) {
		r.Links, r.Connections = nil, nil
	}
	for i := range r.Ends {
		end := &r.Ends[i]
		if end.LocalID = s.number(int64(i + 1)); s.has(ReplaceUUIDs) {
			end.LocalID = number{text: end.Point.UUID}
		}
		if s.has(Terse) || end.Spec == nil {
			end.Spec = nil
			continue
		}
		end.Spec = new(*end.Spec)
		asked := &end.Spec.Config.Spectrum
		asked.Lower.bare, asked.Upper.bare = s.has(BareNumbers), s.has(BareNumbers)
	}
	return r
}

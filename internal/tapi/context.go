package tapi

import (
	"cmp"
	"slices"
	"strings"
)

// A Context is what a line system has. Its lists are in the order in which they were sent.
type Context struct {
	Nodes    []*Node
	Links    []*Link
	Points   map[string]*Point
	Services []*Service
	// Connectivity tells whether the reply had that part at all.
	Connectivity bool
}

// Names are what a controller calls something.
type Names []nameAndValue

// Get returns the value of the first of some keys that it has, in any case, or "".
func (names Names) Get(keys ...string) string {
	for _, key := range keys {
		for _, n := range names {
			if strings.EqualFold(n.Name, key) && n.Value != "" {
				return string(n.Value)
			}
		}
	}
	return ""
}

// A Node is a ROADM, or whatever else has ports.
type Node struct {
	UUID  string
	Names Names
	Edges []*Edge
}

// An Edge is a node edge point: a port, towards a link or a client.
type Edge struct {
	Node   *Node
	UUID   string
	Names  Names
	Points []string
	Pool
}

// A Point is a service interface point, at which a service can end.
type Point struct {
	UUID  string
	Names Names
	// Photonic is true unless it is of another layer.
	Photonic bool
	// Direction is Input, Output or anything else for both.
	Direction string
	// Qualifier is that which a service must ask for.
	Qualifier string
	Pool
}

// A Link joins edges.
type Link struct {
	UUID     string
	Photonic bool
	// OneWay means that it leads from the first of its Ends to the second.
	OneWay bool
	// Ends are those that the context has.
	Ends  []*Edge
	Risks []string
	State
}

// A State is the lifecycle state and the operational state. Either may be empty.
type State struct{ Lifecycle, Operational string }

// Values of the models' enumerations.
const (
	Input          = "INPUT"
	Output         = "OUTPUT"
	Installed      = "INSTALLED"
	PendingRemoval = "PENDING_REMOVAL"
	Enabled        = "ENABLED"
	Disabled       = "DISABLED"

	photonic        = "PHOTONIC_MEDIA"
	bidirectional   = "BIDIRECTIONAL"
	unidirectional  = "UNIDIRECTIONAL"
	qualifierPrefix = "tapi-photonic-media:PHOTONIC_LAYER_QUALIFIER_"
)

// Lit reports whether the line system says so.
func (s State) Lit() bool { return s == State{Installed, Enabled} }

// A Service is a connectivity service, with what its connections tell of it.
type Service struct {
	UUID  string
	Names Names
	// Points are those at its ends.
	Points []string
	// Edges are those that its connections pass, and Asked the links that it was to take.
	Edges []*Edge
	Asked []string
	// Band covers all that its connections occupy, and Configured all that it was to have.
	Band, Configured Band
	State
}

// Taken returns the spectrum that it has or is about to have, as far as that is stated.
func (s *Service) Taken() Band { return cmp.Or(s.Band, s.Configured) }

// A builder gathers the parts of a context, which may come in any order.
type builder struct {
	Context
	edges map[[2]string]*Edge
	// occupied has the band of each connection end point, by its edge and UUID.
	occupied    map[edgeRef]Band
	links       []link
	connections map[string]*connection
	// carriers has the connections of each service.
	carriers [][]connectionRef
}

func newBuilder() *builder {
	return &builder{Context: Context{Points: map[string]*Point{}}, edges: map[[2]string]*Edge{}, occupied: map[edgeRef]Band{}, connections: map[string]*connection{}}
}

func (b *builder) addPoint(p *serviceInterfacePoint) {
	b.Points[p.UUID] = &Point{
		UUID: p.UUID, Names: p.Names, Photonic: p.Layer == "" || p.Layer == photonic,
		Direction: p.Direction, Qualifier: qualifierAmong(p.Qualifiers), Pool: p.Spec.pool(),
	}
}

// qualifierAmong prefers a media channel, which is as wide as a block.
func qualifierAmong(supported []string) string {
	for _, kind := range []string{"MC", "NMC", "SMC", "OTSiMC"} {
		if slices.ContainsFunc(supported, func(q string) bool { return strings.HasSuffix(q, "_"+kind) }) {
			return qualifierPrefix + kind
		}
	}
	return qualifierPrefix + "MC"
}

func (b *builder) addNode(in *node) {
	n := &Node{UUID: in.UUID, Names: in.Names}
	for i := range in.Edges {
		nep := &in.Edges[i]
		e := &Edge{Node: n, UUID: nep.UUID, Names: nep.Names, Pool: nep.Spec.pool()}
		for _, p := range nep.Points {
			e.Points = append(e.Points, p.UUID)
		}
		var channels []Band
		for _, cep := range nep.CEPs.List {
			if band := cep.Spec.Channel.Occupied.band(); band != (Band{}) {
				b.occupied[edgeRef{n.UUID, e.UUID, cep.UUID}], channels = band, append(channels, band)
			}
		}
		e.Taken = Union(e.Taken, channels)
		n.Edges, b.edges[[2]string{n.UUID, e.UUID}] = append(n.Edges, e), e
	}
	b.Nodes = append(b.Nodes, n)
}

func (b *builder) addLink(l *link) { b.links = append(b.links, *l) }

func (b *builder) addConnection(c *connection) { b.connections[c.UUID] = c }

func (b *builder) addService(in *connectivityService) {
	s := &Service{UUID: in.UUID, Names: in.Names, Asked: in.Links, State: State(in.states)}
	for _, end := range in.Ends {
		if end.Point.UUID != "" {
			s.Points = append(s.Points, end.Point.UUID)
		}
		s.Configured = hull(s.Configured, end.Spec.Config.Spectrum.band())
	}
	b.Services, b.carriers = append(b.Services, s), append(b.carriers, in.Connections)
}

func hull(a, b Band) Band {
	if a == (Band{}) || b == (Band{}) {
		return cmp.Or(a, b)
	}
	return Band{min(a.Lower, b.Lower), max(a.Upper, b.Upper)}
}

// finish resolves the references.
func (b *builder) finish() *Context {
	for _, in := range b.links {
		l := &Link{UUID: in.UUID, Photonic: len(in.Layers) == 0 || slices.Contains(in.Layers, photonic), OneWay: in.Direction == unidirectional, State: State(in.states)}
		for _, end := range in.Ends {
			if e := b.edges[[2]string{end.Node, end.Edge}]; e != nil {
				l.Ends = append(l.Ends, e)
			}
		}
		for _, risk := range in.Risks {
			for _, id := range risk.Identifiers {
				l.Risks = append(l.Risks, string(id))
			}
		}
		b.Links = append(b.Links, l)
	}
	for i, s := range b.Services {
		b.follow(s, b.carriers[i])
	}
	// The copy lets go of all else that b has.
	return new(b.Context)
}

// follow adds to a service what its connections say. A state that it lacks is the worst of theirs.
func (b *builder) follow(s *Service, pending []connectionRef) {
	theirs, seen := State{}, map[string]bool{}
	for len(pending) > 0 {
		c := b.connections[pending[0].UUID]
		if pending = pending[1:]; c == nil || seen[c.UUID] {
			continue
		}
		seen[c.UUID], pending = true, append(pending, c.Lower...)
		theirs = State{worse(theirs.Lifecycle, c.Lifecycle, Installed), worse(theirs.Operational, c.Operational, Enabled)}
		hops := c.Ends
		for _, route := range c.Routes {
			hops = slices.Concat(hops, route.Hops)
		}
		for _, hop := range hops {
			if e := b.edges[[2]string{hop.Node, hop.Edge}]; e != nil && !slices.Contains(s.Edges, e) {
				s.Edges = append(s.Edges, e)
			}
			s.Band = hull(s.Band, b.occupied[hop])
		}
	}
	s.State = State{cmp.Or(s.Lifecycle, theirs.Lifecycle), cmp.Or(s.Operational, theirs.Operational)}
}

func worse(a, b, best string) string {
	if a == "" || (a == best && b != "") {
		return b
	}
	return a
}

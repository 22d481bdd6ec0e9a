package tapitest

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/vone-operator/vone/api/v1alpha1"
)

// A plant is what never changes of a line system.
type plant struct {
	spec   *v1alpha1.SubstrateNetworkSpec
	quirks []Quirk
	// lowest and highest are the edges of the band, in MHz.
	lowest, highest int64
	// links and points are by UUID, linksOf by fiber, and pointsOf by port.
	links    map[string]*link
	points   map[string]*point
	linksOf  map[string][]*link
	pointsOf map[string][]*point
}

type link struct{ uuid, fiber, from, to string }

type point struct{ uuid, node, port, direction string }

// uuidOf goes by names alone, so that they outlive a restart.
func uuidOf(parts ...string) string {
	return uuid.NewSHA1(uuid.NameSpaceURL, []byte(strings.Join(parts, " "))).String()
}

func newPlant(spec *v1alpha1.SubstrateNetworkSpec, quirks []Quirk) plant {
	p := plant{spec: spec.DeepCopy(), quirks: quirks, links: map[string]*link{}, points: map[string]*point{}, linksOf: map[string][]*link{}, pointsOf: map[string][]*point{}}
	p.lowest = int64(math.Round(cmp.Or(spec.Grid.StartTHz, 191.325) * 1e6))
	p.highest = p.lowest + int64(spec.Grid.Slots)*int64(math.Round(cmp.Or(spec.Grid.SlotWidthGHz, 12.5)*1e3))
	ways, directions := 1, []string{"BIDIRECTIONAL"}
	if p.has(OneWay) {
		ways, directions = 2, []string{"INPUT", "OUTPUT"}
	}
	for _, f := range spec.Fibers {
		for _, ends := range [][2]string{{f.From, f.To}, {f.To, f.From}}[:ways] {
			l := &link{uuidOf("link", f.Name, ends[0]), f.Name, ends[0], ends[1]}
			p.links[l.uuid], p.linksOf[f.Name] = l, append(p.linksOf[f.Name], l)
		}
	}
	for _, n := range spec.Nodes {
		for _, name := range n.Ports {
			for _, direction := range directions {
				port := n.Name + "/" + name
				at := &point{uuidOf("point", port, direction), n.Name, port, direction}
				p.points[at.uuid], p.pointsOf[port] = at, append(p.pointsOf[port], at)
			}
		}
	}
	return p
}

func (p *plant) has(q Quirk) bool { return slices.Contains(p.quirks, q) }

func (p *plant) root() string {
	if p.has(OtherRoot) {
		return "/tapi"
	}
	return "/restconf"
}

func (p *plant) qualifier() string {
	if p.has(NMC) {
		return "tapi-photonic-media:PHOTONIC_LAYER_QUALIFIER_NMC"
	}
	return "tapi-photonic-media:PHOTONIC_LAYER_QUALIFIER_MC"
}

// LineSystem returns the resource for this line system, when it is served at an origin such as http://127.0.0.1:8080.
func (p *plant) LineSystem(name, origin string) *v1alpha1.LineSystem {
	line := &v1alpha1.LineSystem{}
	line.SetGroupVersionKind(v1alpha1.GroupVersion.WithKind("LineSystem"))
	line.Name, line.Spec.TAPI.URL = name, origin+p.root()
	for _, f := range p.spec.Fibers {
		fiber := v1alpha1.LineFiber{Name: f.Name}
		for _, l := range p.linksOf[f.Name] {
			fiber.Links = append(fiber.Links, l.uuid)
		}
		line.Spec.Fibers = append(line.Spec.Fibers, fiber)
	}
	for _, n := range p.spec.Nodes {
		for _, name := range n.Ports {
			port := v1alpha1.LinePort{Node: n.Name, Name: name}
			for _, at := range p.pointsOf[n.Name+"/"+name] {
				port.ServicePoints = append(port.ServicePoints, at.uuid)
			}
			line.Spec.Ports = append(line.Spec.Ports, port)
		}
	}
	return line
}

// across returns the node that a link leads to from another, or "".
func (p *plant) across(l *link, from string) string {
	switch {
	case l.from == from:
		return l.to
	case l.to == from && !p.has(OneWay):
		return l.from
	}
	return ""
}

// route returns one of fewest hops over some links, or nil.
func (p *plant) route(from, to string, over []*link) []*link {
	routes := map[string][]*link{from: {}}
	for queue := []string{from}; len(queue) > 0; queue = queue[1:] {
		for _, l := range over {
			if next := p.across(l, queue[0]); next != "" && routes[next] == nil {
				routes[next], queue = append(slices.Clone(routes[queue[0]]), l), append(queue, next)
			}
		}
	}
	return routes[to]
}

package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vone-operator/vone/embed/internal/graph"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/internal/prose"
)

// mostListed keeps a message readable.
const mostListed = 5

// Screen looks for proof that the request would not fit even the empty
// substrate, and returns it with a permanent reason. Its tests are necessary
// conditions only: nil does not mean that the request fits.
func Screen(problem *plant.Problem) error {
	p := screening{problem}
	if err := p.screenHosts(); err != nil {
		return err
	}
	var slotsAt [plant.MaxNodes]int
	for i := range p.Links {
		l := &p.Links[i]
		width, err := p.screenLink(l)
		if err != nil {
			return err
		}
		slotsAt[l.From] += width
		slotsAt[l.To] += width
	}
	for i := range p.Nodes {
		if err := p.screenFibersAt(&p.Nodes[i], slotsAt[i]); err != nil {
			return err
		}
	}
	if err := p.screenShape(); err != nil || p.Diversity == nil {
		return err
	}
	return p.screenDiversity()
}

// A screening looks at a problem as if nothing were held.
type screening struct{ *plant.Problem }

// isBigEnough reports whether a host would have the compute for n if empty.
func (p screening) isBigEnough(n *plant.Node, host int) bool {
	return p.Sites[host].Compute >= n.Compute
}

func (p screening) hostsOf(n *plant.Node) []int {
	return slices.DeleteFunc(slices.Clone(n.Allowed), func(host int) bool { return !p.isBigEnough(n, host) })
}

func (p screening) screenHosts() error {
	for i := range p.Nodes {
		n := &p.Nodes[i]
		if len(n.Allowed) == 0 {
			return refuse(noMatchingNode, "node %q has no host: %s", n.Name, p.whyNoHost(n))
		}
		largest := int64(0)
		for _, host := range n.Allowed {
			largest = max(largest, p.Sites[host].Compute)
		}
		if largest < n.Compute {
			return refuse(exceedsSubstrate, "node %q needs %d compute; the largest host that it may use has %d",
				n.Name, n.Compute, largest)
		}
		if err := p.screenPorts(n); err != nil {
			return err
		}
	}
	if len(p.Nodes) > len(p.Up) {
		return refuse(exceedsSubstrate, "the %d nodes need a host each; the substrate has %s in service",
			len(p.Nodes), prose.Count(len(p.Up), "node"))
	}
	if crowd := p.Crowd(func(*plant.Node, int) bool { return true }); crowd != nil {
		return refuse(noMatchingNode, "nodes %s need a host each, but may use only %d between them",
			quoteNodes(crowd), len(crowd)-1)
	}
	if crowd := p.Crowd(p.isBigEnough); crowd != nil {
		return refuse(exceedsSubstrate, "nodes %s need a host each, but only %d that they may use would have the compute",
			quoteNodes(crowd), len(crowd)-1)
	}
	return nil
}

func (p screening) screenPorts(n *plant.Node) error {
	most := 0
	for _, host := range n.Allowed {
		ports := p.Sites[host].Ports
		if ports == nil || len(ports) >= n.Degree {
			return nil
		}
		most = max(most, len(ports))
	}
	return refuse(exceedsSubstrate, "node %q needs %s; the most on a host that it may use is %d", n.Name, prose.Count(n.Degree, "port"), most)
}

func (p screening) whyNoHost(n *plant.Node) string {
	if len(n.Candidates) == 0 {
		if !n.HasSelector {
			return "no substrate node is in service"
		}
		return "no substrate node in service matches its selector"
	}
	causes := make([]string, len(n.Candidates))
	for i, name := range slices.Sorted(slices.Values(n.Candidates)) {
		cause := "does not match its selector"
		host, ok := slices.BinarySearchFunc(p.Sites, name, func(s plant.Site, name string) int { return strings.Compare(s.Name, name) })
		if !ok {
			cause = "is not a node of the substrate"
		} else if outage := p.Sites[host].Outage; outage != "" {
			cause = "is " + outage
		}
		causes[i] = fmt.Sprintf("candidate %q %s", name, cause)
	}
	return prose.List(causes, mostListed)
}

// screenLink returns the fewest slots that l can hold on any path it may take.
func (p screening) screenLink(l *plant.Link) (int, error) {
	best := l.Limit.Min(p.FormatsFor(&l.Demand)[0].Limit)
	floor := p.closestHosts(l, best)
	if !p.Carries(&l.Demand, floor) {
		from, to := p.hostsOf(&p.Nodes[l.From]), p.hostsOf(&p.Nodes[l.To])
		if !p.Relays(l) || floor.Length > l.LatencyLimit().Length || !bridges(p.Problem, l, from, to, installed(p.Problem)) {
			needs, but := shortfall(p.Problem, l, floor)
			return 0, refuse(noPath, "link %q needs %s between hosts that its nodes may use, but %s%s", l.Name, needs, but, remedy(p.Problem, l, floor, from, to))
		}
	}
	if from, to := p.Nodes[l.From].Allowed, p.Nodes[l.To].Allowed; p.Optics != nil && len(from)+len(to) == 2 && !p.Relays(l) {
		if but, proved := eachFails(p.Problem, l, from[0], to[0]); proved {
			return 0, refuse(noPath, "link %q needs a path that a mode can cross, but %s%s", l.Name, but, remedy(p.Problem, l, floor, from, to))
		}
	}
	if p.Relays(l) { // Its segments may be as good as any path.
		floor = plant.Impairment{}
	}
	width := leastWidth(p.Problem, l, floor)
	for _, end := range [...]int{l.From, l.To} {
		if widest := p.widestAt(&p.Nodes[end], width); widest < width {
			return 0, refuse(exceedsSubstrate,
				"link %q needs at least %s; the widest unreserved block at a host that node %q may use has %d",
				l.Name, prose.Count(width, "slot"), p.Nodes[end].Name, widest)
		}
	}
	return width, nil
}

// closestHosts returns the least impairment between a host for one end of l and
// another for the other, or any that is good enough.
func (p screening) closestHosts(l *plant.Link, goodEnough plant.Impairment) plant.Impairment {
	a, b, least := &p.Nodes[l.From], &p.Nodes[l.To], plant.NoPath
	for _, from := range a.Allowed {
		if !p.isBigEnough(a, from) {
			continue
		}
		floors := l.Within.FloorsFrom(from)
		for _, to := range b.Allowed {
			if to == from || !p.isBigEnough(b, to) {
				continue
			}
			if least = least.Min(floors.To(to)); least.Within(goodEnough) {
				return least
			}
		}
	}
	return least
}

// widestAt returns the widest unreserved block on a fiber at a host for n, or
// any such width that is good enough.
func (p screening) widestAt(n *plant.Node, goodEnough int) int {
	widest := 0
	for _, host := range n.Allowed {
		for _, arc := range p.Graph.Arcs(host) {
			if widest = max(widest, p.Unreserved.At(arc.Edge).Widest()); widest >= goodEnough {
				return widest
			}
		}
	}
	return widest
}

// screenFibersAt checks that all the links of n could leave one host.
func (p screening) screenFibersAt(n *plant.Node, slots int) error {
	fibers := 0
	if p.Transparent {
		fibers = n.Degree
	}
	mostFibers, mostSlots := 0, 0
	for _, host := range n.Allowed {
		unreserved := 0
		for _, arc := range p.Graph.Arcs(host) {
			unreserved += p.Unreserved.At(arc.Edge).Count()
		}
		mostFibers, mostSlots = max(mostFibers, p.Degree[host]), max(mostSlots, unreserved)
		if mostFibers >= fibers && mostSlots >= slots {
			return nil
		}
	}
	if mostFibers < fibers {
		return refuse(exceedsSubstrate,
			"node %q needs a fiber for each of its %d transparent links; the most at a host that it may use is %d",
			n.Name, fibers, mostFibers)
	}
	return refuse(exceedsSubstrate,
		"node %q needs at least %d slots for its links; the most on the fibers of a host that it may use is %d",
		n.Name, slots, mostSlots)
}

// screenShape compares the request as a whole with the substrate.
func (p screening) screenShape() error {
	if p.Transparent {
		crowd := p.Crowd(func(n *plant.Node, host int) bool { return p.isBigEnough(n, host) && p.Degree[host] >= n.Degree })
		if crowd != nil {
			return refuse(exceedsSubstrate,
				"nodes %s each need a host with a fiber for each of their transparent links; there are only %d",
				quoteNodes(crowd), len(crowd)-1)
		}
	}
	part, largest := p.LargestPart(), 0
	for _, root := range p.Up {
		joined := 0
		for _, host := range p.Up {
			if p.Graph.Distance(root, host) != graph.Unreachable {
				joined++
			}
		}
		if largest = max(largest, joined); largest >= part {
			return nil
		}
	}
	return refuse(noPath, "links join %d nodes; the most hosts that fibers in service join is %d", part, largest)
}

func quoteNodes(nodes []*plant.Node) string {
	names := make([]string, len(nodes))
	for i, n := range nodes {
		names[i] = strconv.Quote(n.Name)
	}
	return prose.List(names, mostListed)
}

package embed

import (
	"iter"
	"slices"
)

// This file is what an embedder outside the package needs to keep the rules.

// Hosts returns the nodes in service that n may use, whatever their compute,
// by name.
func (s *Substrate) Hosts(n *VirtualNode) []string {
	var names []string
	for _, host := range s.appendHosts(nil, n) {
		names = append(names, s.spec.Nodes[host].Name)
	}
	return names
}

// appendHosts appends the nodes that may host n, whatever their compute, in
// ascending order.
func (s *Substrate) appendHosts(hosts []int, n *VirtualNode) []int {
	if len(n.Candidates) == 1 && n.Selector == nil {
		if host, ok := s.nodeIndex.find(n.Candidates[0]); ok && s.spec.Nodes[host].Availability == Up {
			return append(hosts, host)
		}
		return hosts
	}
	start := len(hosts)
	if len(n.Candidates) == 0 {
		hosts = append(hosts, s.plant.Up...)
	}
	for _, name := range n.Candidates {
		if host, ok := s.nodeIndex.find(name); ok {
			hosts = append(hosts, host)
		}
	}
	slices.Sort(hosts[start:])
	kept := slices.DeleteFunc(slices.Compact(hosts[start:]), func(host int) bool {
		node := &s.spec.Nodes[host]
		return node.Availability != Up || (n.Selector != nil && !n.Selector(node.Labels))
	})
	return hosts[:start+len(kept)]
}

// Formats returns the modulations that are the most efficient at some distance,
// most efficient first. With optics they stand for modes, and have no limit of
// reach: [Substrate.Lightpaths] knows which path carries what.
func (s *Substrate) Formats() []Modulation {
	var formats []Modulation
	for _, f := range s.plant.Formats() {
		formats = append(formats, Modulation{f.Name, Efficiency(f.Efficiency), min(Length(f.Limit.Length), maxLength)})
	}
	return formats
}

// Width returns the slots in the block of a link that uses the format m. A link
// given in slots ignores m.
func (s *Substrate) Width(l *VirtualLink, m Modulation) int {
	if s.mode(m.Name) != nil {
		return s.plant.Width(new(l.demand()), s.plant.Format(m.Name))
	}
	return s.plant.Width(new(l.demand()), new(m.format()))
}

// Rate returns what a signal of so many slots, without its guard, carries in the
// named format. It returns 0 if the substrate has no such format.
func (s *Substrate) Rate(modulation string, slots int) Bandwidth {
	if format := s.plant.Format(modulation); format != nil {
		return Bandwidth(s.plant.Rate(format, slots))
	}
	return 0
}

// MaxLength returns the longest path that reach and latency allow a link.
func (s *Substrate) MaxLength(l *VirtualLink) Length {
	return Length(s.plant.Limit(new(l.demand())).Length)
}

// PathLength returns the summed length of those of the fibers that the substrate has.
func (s *Substrate) PathLength(fibers []string) Length { return Length(s.impairment(fibers).Length) }

// Lightpaths yields the ways to carry an opaque link between two nodes: those
// of the K shortest paths that it may take, each in its best format. Every
// block starts at slot 0.
func (s *Substrate) Lightpaths(l *VirtualLink, from, to string) iter.Seq[Lightpath] {
	return func(yield func(Lightpath) bool) {
		a, knownA := s.nodeIndex.find(from)
		b, knownB := s.nodeIndex.find(to)
		if !knownA || !knownB || a == b {
			return
		}
		link := s.plant.NewLink(l.demand())
		for path, format := range s.plant.Paths(&link, a, b) {
			p := Lightpath{Name: l.Name, Length: Length(path.Length), Modulation: format.Name}
			p.Block.Slots = s.plant.Width(&link.Demand, format)
			p.Path, p.Fibers = make([]string, len(path.Edges)+1), make([]string, len(path.Edges))
			if s.namePath(a, b, path, p.Path, p.Fibers); format.Carrier != nil {
				s.tune(&p, &link.Demand, format)
			}
			if !yield(p) {
				return
			}
		}
	}
}

package plant

import "slices"

// A State is what is free on a plant.
type State struct {
	*Plant
	// Compute and Regenerators are by site, and less than 0 where that is overbooked.
	Compute, Regenerators []int64
	Free                  Masks
	// Ports has a mask for each site, which is empty if no site lists any.
	Ports, vacated Masks
	Widths         Widths
}

// Empty returns the state of p when it carries nothing.
func (p *Plant) Empty() State {
	s := State{Plant: p, Compute: make([]int64, len(p.Sites)), Regenerators: make([]int64, len(p.Sites)), Ports: allPorts(p.Sites)}
	for i, site := range p.Sites {
		s.Compute[i], s.Regenerators[i] = site.Compute, site.Regenerators
	}
	s.Free.CopyFrom(&p.Unreserved)
	return s
}

// Clone returns an independent copy of s.
func (s *State) Clone() State {
	c := State{Plant: s.Plant, Compute: slices.Clone(s.Compute), Regenerators: slices.Clone(s.Regenerators), Widths: slices.Clone(s.Widths)}
	c.Free.CopyFrom(&s.Free)
	c.Ports.CopyFrom(&s.Ports)
	c.vacated.CopyFrom(&s.vacated)
	return c
}

// HasRoom reports whether a site has the compute for n now.
func (s *State) HasRoom(n *Node, site int) bool { return s.Compute[site] >= n.Compute }

// A StateHandle is to a State what a [Handle] is to a plant.
type StateHandle struct{ state *State }

// StateHandle returns one for s.
func (s *State) StateHandle() StateHandle { return StateHandle{s} }

func (h StateHandle) dense() *State { return h.state }

// StateOf returns the state of a value that embeds a [StateHandle].
func StateOf(owner interface{ dense() *State }) *State { return owner.dense() }

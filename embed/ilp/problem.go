package ilp

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/spectrum"
)

// A problem is a request and a state with everything in order of name, so that
// the order of a spec's lists cannot steer the solver.
type problem struct {
	sub    *embed.Substrate
	plant  *plant.Plant
	mode   embed.Mode
	slots  int // B^s
	kPaths int
	sites  []embed.Node
	fibers []fiber // those that take new lightpaths
	// fiberIndex is by name.
	fiberIndex map[string]int

	nodes []embed.VirtualNode
	links []link
	// demands are the same links, for the plant to say what carries them.
	demands []plant.Link
	// hosts lists the sites that each node may use. Leaving out those that lack
	// the compute is Eq. 4.
	hosts [][]int

	// found, if set, is given embeddings before the solver is done with them.
	found func(e *embed.Embedding, cost int)
}

type fiber struct {
	name string
	// index is its place in the plant.
	index  int
	ends   [2]int
	length embed.Length
	free   spectrum.Mask
}

type link struct {
	*embed.VirtualLink
	ends [2]int
}

func newProblem(state *embed.State, req *embed.Request) *problem {
	spec := state.Substrate().Spec()
	p := &problem{sub: state.Substrate(), plant: plant.Of(state.Substrate()), mode: req.Mode, slots: spec.Grid.Slots, kPaths: spec.KPaths, sites: spec.Nodes, fiberIndex: map[string]int{}}
	site := map[string]int{}
	for i, n := range spec.Nodes {
		site[n.Name] = i
	}
	for i, f := range spec.Fibers {
		if a, b := site[f.From], site[f.To]; p.plant.Graph.Open()[i] {
			p.fiberIndex[f.Name] = len(p.fibers)
			p.fibers = append(p.fibers, fiber{f.Name, i, [2]int{min(a, b), max(a, b)}, f.Length, state.FreeSlots(f.Name)})
		}
	}

	p.nodes = slices.SortedFunc(slices.Values(req.Nodes), func(a, b embed.VirtualNode) int { return strings.Compare(a.Name, b.Name) })
	p.hosts = make([][]int, len(p.nodes))
	node := map[string]int{}
	for i, n := range p.nodes {
		node[n.Name] = i
		ends := len(slices.DeleteFunc(slices.Clone(req.Links), func(l embed.VirtualLink) bool { return l.From != n.Name && l.To != n.Name }))
		for _, host := range p.sub.Hosts(&n) {
			if state.FreeCompute(host) >= n.Compute && plant.StateOf(state).HasPorts(site[host], ends) {
				p.hosts[i] = append(p.hosts[i], site[host])
			}
		}
	}
	for i, l := range req.Links {
		p.links = append(p.links, link{&req.Links[i], [2]int{node[l.From], node[l.To]}})
	}
	slices.SortFunc(p.links, func(a, b link) int { return strings.Compare(a.Name, b.Name) })
	for _, l := range p.links {
		p.demands = append(p.demands, p.plant.NewLink(plant.Demand{Mbps: int64(l.Bandwidth), Slots: l.Slots, MaxLatency: l.MaxLatency, Avoid: (*plant.Avoid)(l.Avoid)}))
	}
	return p
}

// solve returns the best embedding found by the deadline of ctx, errInfeasible,
// a refusal of the model's size, or the context's error.
func (p *problem) solve(ctx context.Context) (*embed.Embedding, error) {
	if p.mode == embed.Transparent {
		return p.solveTransparent(ctx)
	}
	return p.solveOpaque(ctx)
}

// A nodeModel is the part that both models share.
type nodeModel struct {
	program
	*problem
	// xi has, by node and site, the variable ξ that puts one on the other, as a
	// list of one or none.
	xi [][][]int
}

// newNodeModel maps each node onto one of the given hosts.
func (p *problem) newNodeModel(hosts [][]int) nodeModel {
	m := nodeModel{problem: p, xi: make([][][]int, len(p.nodes))}
	guests := make([]sum, len(p.sites))
	for n := range p.nodes {
		m.xi[n] = make([][]int, len(p.sites))
		var choices sum
		for _, site := range hosts[n] {
			xi := m.variable(label("xi", n, site), 1, 0) // Eq. 11
			m.xi[n][site], choices, guests[site] = []int{xi}, choices.plus(1, xi), guests[site].plus(1, xi)
		}
		m.require(label("eq2", n), choices, equals, 1)
	}
	for site := range p.sites {
		m.require(label("eq3", site), guests[site], atMost, 1)
	}

	m.legend = []string{"Rows are named after the equations of Gong and Zhu (2014). The indexes in names stand for:"}
	for i, n := range p.nodes {
		m.explain("virtual node", i, n.Name)
	}
	for i, l := range p.links {
		m.explain("virtual link", i, l.Name)
	}
	for i, n := range p.sites {
		m.explain("substrate node", i, n.Name)
	}
	for i, f := range p.fibers {
		m.explain("fiber", i, f.name)
	}
	return m
}

func (m *nodeModel) explain(kind string, index int, name string) {
	m.legend = append(m.legend, fmt.Sprintf("%s %d: %q", kind, index, name))
}

// optimize solves the model, and tells found of each solution on the way. read
// returns nil for one that gives no embedding.
func (m *nodeModel) optimize(ctx context.Context, read func(*solution) *embed.Embedding) (*solution, error) {
	if m.found == nil {
		return m.program.solve(ctx, nil)
	}
	improved := func(s *solution) {
		if e := read(s); e != nil {
			// A proof for one model need not hold for the request.
			e.Optimality = embed.Feasible
			m.found(e, s.cost)
		}
	}
	s, err := m.program.solve(ctx, improved)
	if err == nil {
		// The next model may be killed before the last incumbent of this one is read.
		improved(s)
	}
	return s, err
}

// chosenHosts returns the site of each node.
func (m *nodeModel) chosenHosts(s *solution) []int {
	hosts := make([]int, len(m.nodes))
	for n := range hosts {
		hosts[n] = slices.IndexFunc(m.xi[n], func(xi []int) bool { return len(xi) > 0 && s.values[xi[0]] == 1 })
	}
	return hosts
}

// placements returns an embedding that lacks only its lightpaths.
func (m *nodeModel) placements(s *solution) *embed.Embedding {
	e := &embed.Embedding{Optimality: s.optimality}
	for n, site := range m.chosenHosts(s) {
		e.Nodes = append(e.Nodes, embed.Placement{Name: m.nodes[n].Name, Host: m.sites[site].Name, Compute: m.nodes[n].Compute})
	}
	return e
}

// Package joint is the default algorithm. It prices hosts and fibers, and has
// package beam choose hosts, paths and spectrum together at those prices.
package joint

import (
	"cmp"
	"context"
	"errors"

	"github.com/vone-operator/vone/embed/internal/explain"
	"github.com/vone-operator/vone/embed/internal/joint/beam"
	"github.com/vone-operator/vone/embed/internal/paper"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/internal/scratch"
)

// Joint's effort. The search starts narrow, and widens only if it fails.
const (
	widening = 6
	ripUps   = 3
	// leastBudget is in the units of beam.Search.Work: some tens of milliseconds.
	leastBudget = 20_000_000
)

// Embed is a [plant.Embedder] that looks for what leaves the most room for others.
func Embed(ctx context.Context, p *plant.Problem, a *plant.Answer) error {
	if p.Transparent {
		return embed(ctx, p, transparentTariff, a)
	}
	return embed(ctx, p, opaqueTariff, a)
}

// Frugal is a [plant.Embedder] that looks for what takes the fewest slots.
func Frugal(ctx context.Context, p *plant.Problem, a *plant.Answer) error {
	return embed(ctx, p, flatTariff, a)
}

// memory is what Joint reuses from one request to the next.
type memory struct {
	search      beam.Search
	prices      prices
	opaque      opaque
	transparent transparent
	refinement  refinement
}

var memories scratch.Pool[memory]

// The paper's heuristics hardly ever succeed where the search has failed, but they
// are cheap, and make sure that Joint refuses nothing that the paper would place.
var (
	opaqueFallbacks      = []plant.Embedder{paper.FF, paper.LRCKSPFF, paper.CaLRCKSPFF}
	transparentFallbacks = []plant.Embedder{paper.LRCSPFF, paper.LRCLaSP, paper.LaLRCLaSP}
)

func embed(ctx context.Context, p *plant.Problem, t tariff, a *plant.Answer) error {
	if p.Crowd(p.HasRoom) != nil {
		// No choice of hosts exists, so the greedy one fails, and says where.
		return paper.LRCKSPFF(ctx, p, a)
	}
	m := memories.Get()
	defer memories.Put(m)
	m.prices.set(p, t)
	try := attempt{p, &m.search, &m.prices, a}
	try.pose()
	defer func() { m.search.Plant, m.search.Diversity = nil, nil }()

	if p.Diversity != nil {
		return m.opaque.diversify(ctx, try)
	}
	find, fallbacks := m.opaque.find, opaqueFallbacks
	if p.Transparent {
		find, fallbacks = m.transparent.find, transparentFallbacks
	}
	if find(ctx, try) {
		if t == opaqueTariff {
			m.refinement.run(p, a)
		}
		return ctx.Err()
	}
	var err error
	for _, heuristic := range fallbacks {
		if err = heuristic(ctx, p, a); err == nil || errors.Is(err, ctx.Err()) {
			return err
		}
	}
	if done, err := m.opaque.regenerate(ctx, try); done {
		return cmp.Or(ctx.Err(), err)
	}
	if f := m.search.Failure; f.Placed > 0 {
		return explain.NoLightpath(p, &p.Links[f.Link], f.From, f.To, &p.Free)
	}
	return err
}

// An attempt is what the two modes both work with.
type attempt struct {
	*plant.Problem
	search *beam.Search
	prices *prices
	answer *plant.Answer
}

// pose gives the search the part of the problem that is the same in both modes.
func (t attempt) pose() {
	s := t.search
	s.Plant, s.Diversity, s.Work, s.Failure = t.Plant, t.Diversity, 0, beam.Failure{}
	s.Nodes, s.Links = scratch.Resize(s.Nodes, len(t.Nodes)), scratch.Resize(s.Links, len(t.Links))
	for i := range t.Nodes {
		s.Nodes[i].Cost = t.prices.ofNode(i)
	}
	for i := range t.Links {
		s.Links[i] = beam.Link{From: t.Links[i].From, To: t.Links[i].To}
		if within := t.Links[i].Within; within != t.Plant {
			s.Links[i].Open = within.Graph.Open()
			t.keepOffIslands(i)
		}
	}
}

// firstEffort returns the effort of a first search: of the given width, or less
// if the request and the substrate are so large that it would not finish.
func (t attempt) firstEffort(width int) beam.Effort {
	const viewWork = 100
	perWidth := len(t.Nodes) * (len(t.Nodes) + len(t.Links) + viewWork) * len(t.Sites)
	budget := max(leastBudget, 8*perWidth)
	return beam.Effort{Width: min(width, budget/perWidth/2), Work: budget}
}

func widened(e beam.Effort) beam.Effort {
	e.Width, e.RipUps = e.Width*widening, ripUps
	return e
}

// adopt copies a solution into the answer, since the next search will overwrite it.
func (t attempt) adopt(found *beam.Solution) {
	a := t.answer
	copy(a.Hosts, found.Hosts)
	if t.Diversity != nil {
		t.putShorterFirst(found.Routes)
	}
	a.Fibers = a.Fibers[:0]
	for i, r := range found.Routes {
		if a.Lightpaths[i] = t.lightpath(i, r); r.Relay != nil {
			t.adoptSegments(i, r)
		}
	}
}

func (t attempt) lightpath(link int, r *beam.Route) plant.Lightpath {
	a, start := t.answer, len(t.answer.Fibers)
	a.Fibers = append(a.Fibers, r.Edges...)
	l := plant.Lightpath{Path: r.Path, Block: r.Block, Format: t.Best(&t.Links[link].Demand, t.Along(r.Path))}
	l.Edges = a.Fibers[start:]
	return l
}

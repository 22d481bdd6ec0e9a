package room

import (
	"cmp"
	"context"
	"slices"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/internal/plant"
)

// A need is one for the compute or the regenerators of a site.
type need struct {
	site         string
	regenerators bool
}

func (n need) of(e *embed.Embedding) (amount int64) {
	for i := range e.Links {
		if l := &e.Links[i]; n.regenerators && l.End() == n.site {
			amount += int64(l.Regenerators)
		}
	}
	for _, p := range e.Nodes {
		if !n.regenerators && p.Host == n.site {
			amount += p.Compute
		}
	}
	return amount
}

func (n need) free(state *embed.State) int64 {
	if n.regenerators {
		return state.FreeRegenerators(n.site)
	}
	return state.FreeCompute(n.site)
}

func needsOf(e *embed.Embedding) (needs []need) {
	for _, p := range e.Nodes {
		if p.Compute > 0 {
			needs = append(needs, need{site: p.Host})
		}
	}
	for i := range e.Links {
		if n := (need{e.Links[i].End(), true}); e.Links[i].Regenerators > 0 && !slices.Contains(needs, n) {
			needs = append(needs, n)
		}
	}
	return needs
}

// clearSites adds to the victims and movers until the sites have what guide needs, and reports whether they then do.
func (s *search) clearSites(ctx context.Context, guide *embed.Embedding, plan *Plan, movers map[int][]int) bool {
	for _, n := range needsOf(guide) {
		short := n.of(guide) - n.free(s.State)
		for _, i := range plan.Evicted {
			short -= n.of(s.Networks[i].Embedding)
		}
		relieved := map[int]bool{}
		for i := 0; i < len(s.pieces) && n.regenerators && short > 0; i++ {
			p := &s.pieces[i]
			if p.Regenerators > 0 && p.End() == n.site && !plan.evicts(p.network) && (movers[p.network] != nil || len(movers) < MaxMoves) && s.canAvoid(ctx, i) {
				movers[p.network], relieved[p.network], short = append(movers[p.network], i), true, short-int64(p.Regenerators)
			}
		}
		for short > 0 {
			victim, ok := s.victimFor(n, short, func(i int) bool { return plan.evicts(i) || relieved[i] })
			if !ok {
				return false
			}
			plan.Evicted, short = append(plan.Evicted, victim), short-n.of(s.Networks[victim].Embedding)
		}
	}
	return true
}

// canAvoid reports whether a piece could do without the regenerators at its end.
func (s *search) canAvoid(ctx context.Context, i int) bool {
	p := &s.pieces[i]
	if p.mobility == stuck || s.reroutes <= 0 {
		return false
	}
	lit := s.Lit.Clone()
	lit.Hold(&embed.Embedding{Links: []embed.Lightpath{{Path: []string{p.End()}, Regenerators: p.Regenerators + int(lit.FreeRegenerators(p.End()))}}})
	if s.move(ctx, lit, []int{i}) == nil {
		p.mobility = stuck
		s.stuck++
	}
	return p.mobility != stuck
}

// victimFor returns the network of the lowest priority that frees most of what a site is short of.
func (s *search) victimFor(n need, short int64, isTaken func(int) bool) (victim int, ok bool) {
	var most int64
	for i, evictable := range s.mayEvict {
		if !evictable {
			continue
		}
		frees := min(n.of(s.Networks[i].Embedding), short)
		if frees > 0 && !isTaken(i) && (!ok || cmp.Or(cmp.Compare(s.Networks[i].Priority, s.Networks[victim].Priority), cmp.Compare(most, frees)) <= 0) {
			victim, most, ok = i, frees, true
		}
	}
	return victim, ok
}

func eachPort(e *embed.Embedding, do func(site, port string)) {
	for site, port := range e.Ports() {
		do(site, port)
	}
}

// clearPorts adds to the victims the networks that have a port of guide, and reports whether all are then free.
func (s *search) clearPorts(guide *embed.Embedding, plan *Plan) bool {
	left, taken := plant.StateOf(s.State), map[[2]string]bool{}
	eachPort(guide, func(site, port string) {
		if !left.IsPortFree(site, port) {
			taken[[2]string{site, port}] = true
		}
	})
	for i := 0; i < len(s.Networks) && len(taken) > 0; i++ {
		before := len(taken)
		if s.mayEvict[i] {
			eachPort(s.Networks[i].Embedding, func(site, port string) { delete(taken, [2]string{site, port}) })
		}
		if len(taken) < before && !plan.evicts(i) {
			plan.Evicted = append(plan.Evicted, i)
		}
	}
	return len(taken) == 0
}

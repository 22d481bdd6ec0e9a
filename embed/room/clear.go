package room

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/internal/plant"
)

// clearFor returns the plan that has just those give way that are in the way of e, if
// they can and the plan is accepted. If e is nil, there is none.
func (s *search) clearFor(ctx context.Context, e *embed.Embedding) *Plan {
	if e == nil {
		return nil
	}
	plan := s.clear(ctx, s.claimsOf(e), e)
	if plan == nil || embed.Recheck(s.after(plan), s.Request, e) != nil {
		return nil
	}
	if plan.Embedding = e; s.Accept != nil && !s.Accept(plan) {
		return nil
	}
	return plan
}

// clear returns the moves and evictions that free some claims, and what guide needs at its sites.
func (s *search) clear(ctx context.Context, claims []claim, guide *embed.Embedding) *Plan {
	pieces := s.inTheWayOf(claims...)
	if _, ok := s.tollOf(pieces); !ok {
		return nil
	}
	plan, movers := &Plan{}, map[int][]int{}
	for _, i := range pieces {
		switch network := s.pieces[i].network; {
		case plan.evicts(network):
		case s.canMove(ctx, i):
			movers[network] = append(movers[network], i)
		case s.mayEvict[network]:
			plan.Evicted = append(plan.Evicted, network)
		default:
			return nil
		}
	}
	if !s.clearPorts(guide, plan) || !s.clearSites(ctx, guide, plan, movers) {
		return nil
	}
	maps.DeleteFunc(movers, func(network int, _ []int) bool { return plan.evicts(network) })

	lit := s.Lit.Clone()
	left := plant.StateOf(lit)
	for _, c := range claims {
		c.take(&left.Free)
	}
	for i := range guide.Links {
		s.addRegenerators(left, &guide.Links[i], -1)
	}
	eachPort(guide, left.TakePort)
	for _, network := range s.hardestFirst(movers) {
		var to *embed.Embedding
		if len(plan.Moves) < MaxMoves {
			to = s.move(ctx, lit, movers[network])
		}
		switch {
		case to != nil:
			plan.Moves = append(plan.Moves, Move{network, to})
			s.light(left, s.Networks[network].Embedding, to)
		case s.mayEvict[network]:
			plan.Evicted = append(plan.Evicted, network)
		default:
			return nil
		}
	}
	slices.Sort(plan.Evicted)
	return plan
}

// hardestFirst puts first the networks that must not be evicted, then higher priorities, then more slots.
func (s *search) hardestFirst(movers map[int][]int) []int {
	rank := func(network int) (priority, slots int) {
		for _, i := range movers[network] {
			slots += s.pieces[i].slots()
		}
		if !s.mayEvict[network] {
			return s.Priority, slots
		}
		return s.Networks[network].Priority, slots
	}
	return slices.SortedFunc(maps.Keys(movers), func(a, b int) int {
		priorityA, slotsA := rank(a)
		priorityB, slotsB := rank(b)
		return cmp.Or(cmp.Compare(priorityB, priorityA), slotsB-slotsA, a-b)
	})
}

// light takes what a move adds, and frees nothing.
func (s *search) light(left *plant.State, from, to *embed.Embedding) {
	before := slices.Clone(left.Regenerators)
	for i := range from.Links {
		s.addRegenerators(left, &from.Links[i], +1)
	}
	for i := range to.Links {
		s.claimOf(&to.Links[i]).take(&left.Free)
		s.addRegenerators(left, &to.Links[i], -1)
	}
	eachPort(to, left.TakePort)
	for site, free := range before {
		left.Regenerators[site] = min(left.Regenerators[site], free)
	}
}

// canMove reports whether a piece has anywhere to go. No move frees a slot for another, so once is enough to ask.
func (s *search) canMove(ctx context.Context, i int) bool {
	p := &s.pieces[i]
	if p.mobility == untried && s.reroutes > 0 {
		if p.mobility = mobile; s.move(ctx, s.Lit, []int{i}) == nil {
			p.mobility = stuck
			s.stuck++
		}
	}
	return p.mobility == mobile
}

// move takes pieces of one network. It returns nil if they cannot move, or no effort is left.
func (s *search) move(ctx context.Context, lit *embed.State, pieces []int) *embed.Embedding {
	if s.reroutes <= 0 || s.failure != nil {
		return nil
	}
	n, names := &s.Networks[s.pieces[pieces[0]].network], make([]string, len(pieces))
	for j, i := range pieces {
		names[j] = s.pieces[i].Name
	}
	s.reroutes -= len(n.Embedding.Links)
	return s.unlessFailed(embed.Move(ctx, lit, n.Request, n.Embedding, names...))
}

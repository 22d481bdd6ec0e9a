package room

import (
	"slices"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/spectrum"
)

// A claim is one block on some fibers.
type claim struct {
	fibers []int
	block  spectrum.Block
}

func overlap(a, b spectrum.Block) bool { return a.First < b.End() && b.First < a.End() }

func (c claim) meets(d claim) bool {
	return overlap(c.block, d.block) && slices.ContainsFunc(c.fibers, func(fiber int) bool { return slices.Contains(d.fibers, fiber) })
}

func (c claim) slots() int { return len(c.fibers) * c.block.Slots }

func (c claim) take(free *plant.Masks) {
	for _, fiber := range c.fibers {
		free.At(fiber).Remove(c.block)
	}
}

func (c claim) vacate(left *plant.State) {
	for _, fiber := range c.fibers {
		left.Free.At(fiber).Add(c.block)
		left.Free.At(fiber).Intersect(left.Unreserved.At(fiber))
	}
}

// A piece is a lightpath of a network that might give way.
type piece struct {
	*embed.Lightpath
	claim
	network  int
	mobility mobility
}

// A mobility tells whether a piece could move if it were the only one to.
type mobility uint8

const (
	untried mobility = iota
	mobile
	stuck
)

// A survey knows who holds which slots.
type survey struct {
	*plant.Plant
	// pieces are in the order of their networks, and on has those of each fiber.
	pieces []piece
	on     [][]int
	// stuck counts the pieces that were tried and found so.
	stuck int
}

func newSurvey(p *plant.Plant, networks []Network, mightGiveWay func(*Network) bool) survey {
	s := survey{Plant: p, on: make([][]int, len(p.Graph.Open())), pieces: make([]piece, 0, len(networks))}
	for i := range networks {
		n := &networks[i]
		if !mightGiveWay(n) {
			continue
		}
		for j := range n.Embedding.Links {
			l := &n.Embedding.Links[j]
			found := piece{Lightpath: l, claim: s.claimOf(l), network: i}
			if !n.Movable {
				found.mobility = stuck
			}
			for _, fiber := range found.fibers {
				s.on[fiber] = append(s.on[fiber], len(s.pieces))
			}
			s.pieces = append(s.pieces, found)
		}
	}
	return s
}

// claimOf returns the part of a lightpath that the substrate still has.
func (s *survey) claimOf(l *embed.Lightpath) claim {
	first, end := max(l.Block.First, 0), min(l.Block.End(), s.Grid.Slots)
	c := claim{make([]int, 0, len(l.Fibers)), spectrum.Block{First: first, Slots: end - first}}
	for _, name := range l.Fibers {
		if fiber, ok := s.FiberNamed(name); ok && first < end {
			c.fibers = append(c.fibers, fiber)
		}
	}
	return c
}

func (s *survey) claimsOf(e *embed.Embedding) []claim {
	claims := make([]claim, len(e.Links))
	for i := range e.Links {
		claims[i] = s.claimOf(&e.Links[i])
	}
	return claims
}

// inTheWayOf returns the pieces that share a slot with some claims, in their order.
func (s *survey) inTheWayOf(claims ...claim) (pieces []int) {
	for _, c := range claims {
		for _, fiber := range c.fibers {
			for _, i := range s.on[fiber] {
				if overlap(s.pieces[i].block, c.block) {
					pieces = append(pieces, i)
				}
			}
		}
	}
	slices.Sort(pieces)
	return slices.Compact(pieces)
}

// vacate frees all that e holds but its ports, which a move keeps. Unlike [embed.State.Release], it goes by value.
func (s *survey) vacate(left *plant.State, e *embed.Embedding) {
	s.addCompute(left, e, +1)
	for i := range e.Links {
		s.claimOf(&e.Links[i]).vacate(left)
		s.addRegenerators(left, &e.Links[i], +1)
	}
}

func (s *survey) addCompute(left *plant.State, e *embed.Embedding, sign int64) {
	for _, p := range e.Nodes {
		if host, ok := s.SiteNamed(p.Host); ok {
			left.Compute[host] += sign * p.Compute
		}
	}
}

func (s *survey) addRegenerators(left *plant.State, l *embed.Lightpath, sign int64) {
	if l.Regenerators == 0 {
		return
	}
	if site, ok := s.SiteNamed(l.End()); ok {
		left.Regenerators[site] += sign * int64(l.Regenerators)
	}
}

package room

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/spectrum"
)

// The effort of one attempt.
const (
	// mostPlacements of the request are made, or fewer for a large one: see search.placementsFor.
	mostPlacements = 16
	// mostReroutes counts the lightpaths of each network that is asked to move.
	mostReroutes = 1000
	// mostPlans are compared.
	mostPlans = 6
	// windows is the number of parts of the spectrum that each give a guide of their own.
	windows = 4
)

// A search is the work on one problem.
type search struct {
	Problem
	survey
	// mayEvict is by network.
	mayEvict []bool
	// placements and reroutes are the effort that is left.
	placements, reroutes int
	// hopeful means that the request has fitted with some networks gone.
	hopeful bool
	// failure is an error that is no refusal, and ends the search.
	failure error
}

func newSearch(p Problem) *search {
	p.Lit = cmp.Or(p.Lit, p.State)
	if p.Place == nil {
		p.Place = func(ctx context.Context, state *embed.State) (*embed.Embedding, error) {
			return embed.Joint.Embed(ctx, state, p.Request)
		}
	}
	s := &search{Problem: p, mayEvict: make([]bool, len(p.Networks))}
	s.survey = newSurvey(plant.Of(p.State.Substrate()), p.Networks, func(n *Network) bool { return n.Movable || s.outranks(n) })
	return s
}

func (s *search) outranks(n *Network) bool { return s.Preempt && n.Priority < s.Priority }

// placementsFor scales a number of placements down for a request that is dear to place.
func (s *search) placementsFor(ordinary int) int {
	const ordinaryParts = 24
	return max(2, min(ordinary, ordinary*ordinaryParts/(len(s.Request.Nodes)+len(s.Request.Links)+1)))
}

func (s *search) allow(evictable []int) {
	clear(s.mayEvict)
	for _, i := range evictable {
		s.mayEvict[i] = true
	}
}

// attempt looks for a plan that evicts only some of the given networks.
func (s *search) attempt(ctx context.Context, evictable []int) *Plan {
	s.allow(evictable)
	s.placements, s.reroutes = s.placementsFor(mostPlacements), mostReroutes
	if s.Lit != s.State { // It may only have to wait.
		if plan := s.clearFor(ctx, s.place(ctx, s.State)); plan != nil {
			return plan
		}
	}

	grid, seen := spectrum.Block{Slots: s.Grid.Slots}, map[string]bool{}
	for round := 0; ; round++ {
		// With all gone, the guide knows nothing of where the substrate is full. With one window
		// cleared it does. After those, it can at least keep off what has turned out to be stuck.
		window, stuck := grid, s.stuck
		if round >= 1 && round <= windows {
			window = spectrum.Block{First: (round - 1) * grid.Slots / windows, Slots: (grid.Slots + windows - 1) / windows}
		}
		guide := s.place(ctx, s.relaxed(window))
		if guide != nil {
			s.hopeful = true
			if plan := s.follow(ctx, guide, seen); plan != nil {
				return plan
			}
		}
		if s.placements <= 0 || (window == grid && guide == nil) || (round > windows && s.stuck == stuck) {
			return nil
		}
	}
}

// follow tries the sketches of a guide, unless an earlier one had the same, and then the guide itself.
func (s *search) follow(ctx context.Context, guide *embed.Embedding, seen map[string]bool) *Plan {
	var plans []*Plan
	if key := s.outline(guide); !seen[key] {
		seen[key] = true
		for claims := range s.sketches(ctx, guide) {
			// The last placement is kept for the next guide.
			if s.placements <= 1 || s.failure != nil || ctx.Err() != nil {
				break
			}
			// A sketch only shows that there would be room. The request's own algorithm must find it.
			if draft := s.clear(ctx, claims, guide); draft != nil {
				if plan := s.clearFor(ctx, s.place(ctx, s.after(draft))); plan != nil {
					plans = append(plans, plan)
				}
			}
			// Victims are chosen later, with an effort of their own.
			if len(plans) == mostPlans || (len(plans) > 0 && len(plans[0].Evicted) > 0) {
				break
			}
		}
	}
	if len(plans) > 0 {
		return s.best(plans)
	}
	return s.clearFor(ctx, guide)
}

// outline is the part of a guide that its sketches keep.
func (s *search) outline(guide *embed.Embedding) string {
	text := fmt.Append(nil, guide.Nodes)
	for i := range guide.Links {
		if l := &guide.Links[i]; s.Request.IsDiverse() || l.Segment > 0 {
			text = fmt.Append(text, l.Fibers)
		}
	}
	return string(text)
}

// place returns nil if the request does not fit, or no effort is left.
func (s *search) place(ctx context.Context, state *embed.State) *embed.Embedding {
	if s.placements--; s.placements < 0 || s.failure != nil {
		return nil
	}
	e, err := s.Place(ctx, state)
	return s.unlessFailed(e, err)
}

func (s *search) unlessFailed(e *embed.Embedding, err error) *embed.Embedding {
	if err == nil {
		return e
	}
	if _, isRefusal := errors.AsType[*embed.BlockedError](err); !isRefusal {
		s.failure = err
	}
	return nil
}

// mayClear reports whether a piece could give way, for all that is known.
func (s *search) mayClear(p *piece) bool { return s.mayEvict[p.network] || p.mobility != stuck }

// relaxed returns the state without what may give way in a window of the spectrum.
func (s *search) relaxed(window spectrum.Block) *embed.State {
	state := s.State.Clone()
	left := plant.StateOf(state)
	for i := range s.pieces {
		if p := &s.pieces[i]; s.mayClear(p) && overlap(p.block, window) {
			p.vacate(left)
			s.addRegenerators(left, p.Lightpath, +1)
		}
	}
	for i, evictable := range s.mayEvict {
		if evictable {
			s.addCompute(left, s.Networks[i].Embedding, +1)
			eachPort(s.Networks[i].Embedding, left.VacatePort)
		}
	}
	return state
}

// after returns the state once the networks of a plan have given way.
func (s *search) after(plan *Plan) *embed.State {
	state := s.State.Clone()
	for _, i := range plan.Evicted {
		s.vacate(plant.StateOf(state), s.Networks[i].Embedding)
		eachPort(s.Networks[i].Embedding, plant.StateOf(state).VacatePort)
	}
	for _, m := range plan.Moves {
		s.vacate(plant.StateOf(state), s.Networks[m.Network].Embedding)
		state.Hold(m.To)
	}
	return state
}

package embed

import (
	"errors"
	"maps"
	"slices"

	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/spectrum"
)

// A State is what is free on a substrate. Any number of goroutines may read
// it, as embedders do, while none changes it.
type State struct {
	sub  *Substrate
	left plant.State
	held map[*Embedding]struct{}
	// goal is set by Amend, for the routes that it asks an embedder for.
	goal *goal
	stateHandle
}

// stateHandle gives package room what is left. The alias keeps the field unexported.
type stateHandle = plant.StateHandle

func newState(sub *Substrate, left plant.State, held map[*Embedding]struct{}) *State {
	s := &State{sub: sub, left: left, held: held}
	s.stateHandle = s.left.StateHandle()
	return s
}

// NewState returns the state of a substrate that carries nothing.
func NewState(sub *Substrate) *State {
	return newState(sub, sub.plant.Empty(), map[*Embedding]struct{}{})
}

// Substrate returns the substrate that s is a state of.
func (s *State) Substrate() *Substrate { return s.sub }

// Clone returns an independent copy of s.
func (s *State) Clone() *State {
	return newState(s.sub, s.left.Clone(), maps.Clone(s.held))
}

// fork is a Clone that cannot release what s holds, and so costs the same however much that is.
func (s *State) fork() *State { return newState(s.sub, s.left.Clone(), map[*Embedding]struct{}{}) }

// FreeCompute returns what a node has left: 0 for an unknown node, and less
// than 0 if [State.Hold] has overbooked it.
func (s *State) FreeCompute(node string) int64 {
	if i, ok := s.sub.nodeIndex.find(node); ok {
		return s.left.Compute[i]
	}
	return 0
}

// FreeRegenerators is as [State.FreeCompute], for regenerators.
func (s *State) FreeRegenerators(node string) int64 {
	if i, ok := s.sub.nodeIndex.find(node); ok {
		return s.left.Regenerators[i]
	}
	return 0
}

// FreeSlots returns a copy of the slots of a fiber that are neither held nor
// reserved. An unknown fiber has none.
func (s *State) FreeSlots(fiber string) spectrum.Mask {
	if i, ok := s.sub.fiberIndex.find(fiber); ok {
		return slices.Clone(s.left.Free.At(i))
	}
	return spectrum.NewMask(s.sub.spec.Grid.Slots)
}

// Commit takes the resources of e if it passes [Verify], and otherwise changes
// nothing. The caller must not change e until it is released.
func (s *State) Commit(req *Request, e *Embedding) error {
	err := Verify(s, req, e)
	if err == nil && s.hold(e) {
		return nil
	}
	if _, ok := s.held[e]; ok {
		return errors.New("the embedding is held already")
	}
	return err
}

// Hold takes the resources of an embedding that was committed earlier, to
// restore a state from a record. It checks nothing, since the substrate may
// have changed since, and passes over what the substrate no longer has.
func (s *State) Hold(e *Embedding) { s.hold(e) }

// hold reports whether e was not held before.
func (s *State) hold(e *Embedding) bool {
	before := len(s.held)
	if s.held[e] = struct{}{}; len(s.held) == before {
		return false
	}
	s.addAtSites(e, -1)
	s.eachPort(e, (*plant.State).TakePort)
	s.eachBlock(e, func(fiber int, b spectrum.Block) { s.left.Free.At(fiber).Remove(b) })
	return true
}

// Release frees the resources of e, which is the very pointer that was
// committed or held. Any other, or a second release, does nothing, so it cannot
// free what has since gone to another network.
func (s *State) Release(e *Embedding) {
	before := len(s.held)
	if delete(s.held, e); len(s.held) < before {
		s.free(e)
	}
}

func (s *State) free(e *Embedding) {
	s.addAtSites(e, +1)
	s.eachPort(e, (*plant.State).FreePort)
	s.eachBlock(e, func(fiber int, b spectrum.Block) {
		if s.left.Free.At(fiber).Add(b); len(s.sub.spec.Fibers[fiber].Reserved) > 0 {
			s.left.Free.At(fiber).Intersect(s.sub.plant.Unreserved.At(fiber))
		}
	})
}

func (s *State) addAtSites(e *Embedding, sign int64) {
	for _, p := range e.Nodes {
		if p.Compute == 0 {
			continue
		}
		if host, ok := s.sub.nodeIndex.find(p.Host); ok {
			s.left.Compute[host] += sign * p.Compute
		}
	}
	for i := range e.Links {
		l := &e.Links[i]
		if s.left.Widths.Add(l.Block.Slots, -int(sign)); l.Regenerators != 0 {
			if site, ok := s.sub.nodeIndex.find(l.End()); ok {
				s.left.Regenerators[site] += sign * int64(l.Regenerators)
			}
		}
	}
}

func (s *State) eachPort(e *Embedding, do func(left *plant.State, site, port string)) {
	if !s.left.ListsPorts() {
		return
	}
	for site, port := range e.Ports() {
		do(&s.left, site, port)
	}
}

// eachBlock visits the part of e's spectrum that the substrate has.
func (s *State) eachBlock(e *Embedding, visit func(fiber int, b spectrum.Block)) {
	for i := range e.Links {
		l := &e.Links[i]
		first, end := max(l.Block.First, 0), min(l.Block.End(), s.sub.spec.Grid.Slots)
		for _, name := range l.Fibers {
			if fiber, ok := s.sub.fiberIndex.find(name); ok && first < end {
				visit(fiber, spectrum.Block{First: first, Slots: end - first})
			}
		}
	}
}

package embed

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/vone-operator/vone/embed/internal/prose"
	"github.com/vone-operator/vone/embed/spectrum"
)

// Verify checks that e serves req, fits in what state has free and keeps every
// rule. It returns nil, or the violations joined by [errors.Join].
//
// It works on names and shares no search code with the embedders, so that a
// fault in one of them cannot hide here too.
func Verify(state *State, req *Request, e *Embedding) error {
	if req == nil {
		return errors.New("no request")
	}
	return verifier{state: state, sub: state.sub, fresh: true}.run(req, e)
}

// Recheck is [Verify] for an embedding that is in service, on a substrate that
// may have changed since. The state must not hold e. Nothing has to move for
// the sake of a node or fiber that is only cordoned, a length that has changed
// within limits, or a block that is wider than it now needs to be. One route
// serves a protected link: [CheckProtection] tells whether it would survive.
//
// If req is nil, only what e asks of the substrate is checked.
func Recheck(state *State, req *Request, e *Embedding) error {
	return verifier{state: state, sub: state.sub}.run(req, e)
}

type verifier struct {
	state *State
	sub   *Substrate
	// fresh is set for an embedding that has yet to be committed.
	fresh bool
	// portless is set for lightpaths that have yet to get their ports.
	portless   bool
	violations []error
	// next has, by place in the embedding, that of the segment which follows.
	next map[int]int
}

// A lit is the spectrum that one link holds on one fiber.
type lit struct {
	fiber, link int
	block       spectrum.Block
}

func (v verifier) run(req *Request, e *Embedding) error {
	if e == nil {
		return errors.New("no embedding")
	}
	if req != nil {
		if err := req.Validate(); err != nil {
			return err
		}
	}
	v.checkHosts(e)

	// The first capacities keep small embeddings off the heap.
	lits, wears := make([]lit, 0, 16), make([]wear, 0, 8)
	for i := range e.Links {
		var suffered wear
		lits, suffered = v.checkLightpath(&e.Links[i], i, lits)
		wears = append(wears, suffered)
	}
	v.checkOverlaps(e, lits)
	v.checkSegments(e)
	if !v.portless {
		v.checkPorts(e)
	}

	if req != nil {
		v.checkNodesServed(req, e)
		v.checkLinksServed(req, e, wears)
		if v.fresh && req.IsDiverse() {
			if err := CheckProtection(v.sub, req, e); err != nil {
				v.violations = append(v.violations, err)
			}
		}
	}
	return errors.Join(v.violations...)
}

func (v *verifier) fail(format string, args ...any) {
	v.violations = append(v.violations, fmt.Errorf(format, args...))
}

func (v *verifier) usable(a Availability) bool {
	return a == Up || (!v.fresh && (a == Cordoned || a == Draining))
}

func (v *verifier) checkHosts(e *Embedding) {
	for i, p := range e.Nodes {
		for _, earlier := range e.Nodes[:i] {
			if earlier.Host == p.Host {
				v.fail("nodes %q and %q share the host %q", earlier.Name, p.Name, p.Host)
			}
		}
		host, ok := v.sub.nodeIndex.find(p.Host)
		if !ok {
			v.fail("node %q: host %q is not in the substrate", p.Name, p.Host)
			continue
		}
		if a := v.sub.spec.Nodes[host].Availability; !v.usable(a) {
			v.fail("node %q: host %q is %v", p.Name, p.Host, a)
		}
		if free := v.state.left.Compute[host]; p.Compute < 0 || p.Compute > max(free, 0) {
			v.fail("node %q: takes %d compute, but host %q has %d free", p.Name, p.Compute, p.Host, free)
		}
	}
}

// checkLightpath checks one lightpath against the substrate. It appends what
// the lightpath lights to lits, and returns what it truly suffers.
func (v *verifier) checkLightpath(l *Lightpath, link int, lits []lit) ([]lit, wear) {
	if len(l.Fibers) == 0 || len(l.Path) != len(l.Fibers)+1 {
		v.fail("link %q: %s and %s do not make a path", l.Name, prose.Count(len(l.Path), "node"), prose.Count(len(l.Fibers), "fiber"))
		return lits, wear{}
	}
	inGrid := v.checkBlock(l)
	var suffered wear
	for i, name := range l.Fibers {
		if slices.Contains(l.Path[:i+1], l.Path[i+1]) {
			v.fail("link %q: passes %q twice", l.Name, l.Path[i+1])
		}
		fiber, ok := v.sub.fiberIndex.find(name)
		if !ok {
			v.fail("link %q: fiber %q is not in the substrate", l.Name, name)
			continue
		}
		suffered = suffered.plus(v.sub.wears[fiber])
		v.checkHop(l, i, fiber)
		if inGrid {
			v.checkFree(l, fiber)
			lits = append(lits, lit{fiber, link, l.Block})
		}
	}
	if v.fresh && l.Length != suffered.length {
		v.fail("link %q: claims to be %v long, but is %v", l.Name, l.Length, suffered.length)
	}
	v.checkFormat(l, suffered)
	return lits, suffered
}

// checkBlock reports whether the block of l lies within the grid.
func (v *verifier) checkBlock(l *Lightpath) bool {
	grid := v.sub.spec.Grid
	if !grid.Contains(l.Block) {
		v.fail("link %q: its block, %v, is not within the grid's %s", l.Name, l.Block, prose.Count(grid.Slots, "slot"))
		return false
	}
	if !v.onRaster(l.Block.Slots) {
		v.fail("link %q: its block, %v, is not a multiple of 12.5 GHz wide", l.Name, l.Block)
	}
	return true
}

func (v *verifier) onRaster(slots int) bool {
	return spectrum.MHz(slots)*v.sub.spec.Grid.SlotWidth%12_500 == 0
}

// checkHop checks that hop i of l may use the fiber.
func (v *verifier) checkHop(l *Lightpath, i, fiber int) {
	f, from, to := &v.sub.spec.Fibers[fiber], l.Path[i], l.Path[i+1]
	if (f.From != from || f.To != to) && (f.From != to || f.To != from) {
		v.fail("link %q: fiber %q does not join %q and %q", l.Name, f.Name, from, to)
		return
	}
	if !v.usable(f.Availability) {
		v.fail("link %q: fiber %q is %v", l.Name, f.Name, f.Availability)
	}
	// The ends of a path are hosts or regenerate, and have been checked as such.
	if i > 0 {
		if a := v.sub.spec.Nodes[v.sub.nodeIndex.at(from)].Availability; !v.usable(a) {
			v.fail("link %q: passes %q, which is %v", l.Name, from, a)
		}
	}
}

func (v *verifier) checkFree(l *Lightpath, fiber int) {
	if v.state.left.Free.At(fiber).Contains(l.Block) {
		return
	}
	what := "in use"
	if !v.sub.plant.Unreserved.At(fiber).Contains(l.Block) {
		what = "reserved"
	}
	v.fail("link %q: its block, %v, overlaps spectrum that is %s on fiber %q",
		l.Name, l.Block, what, v.sub.spec.Fibers[fiber].Name)
}

// checkOverlaps checks the links of one embedding against each other.
func (v *verifier) checkOverlaps(e *Embedding, lits []lit) {
	if len(e.Links) < 2 {
		return
	}
	slices.SortFunc(lits, func(a, b lit) int {
		return cmp.Or(a.fiber-b.fiber, a.block.First-b.block.First, a.link-b.link)
	})
	highest := lit{fiber: -1}
	for _, next := range lits {
		if next.fiber == highest.fiber && next.block.First < highest.block.End() {
			v.fail("links %q and %q share slot %d of fiber %q",
				e.Links[highest.link].Name, e.Links[next.link].Name, next.block.First, v.sub.spec.Fibers[next.fiber].Name)
		}
		if next.fiber != highest.fiber || next.block.End() > highest.block.End() {
			highest = next
		}
	}
}

package embed

import (
	"context"
	"errors"
	"slices"
)

// An Extent tells how much of an embedding [Amend] had to give up.
type Extent uint8

const (
	// InPart means that only what was new, changed or broken was placed.
	InPart Extent = iota
	// AllLinks means that nodes kept their hosts, but all links were routed anew.
	AllLinks
	// Whole means that the request was embedded from scratch.
	Whole
)

// A Previous is an embedding in service.
type Previous struct {
	*Embedding
	// Request is what it was made for. A block is narrowed only if its link's
	// demand differs from that, and so never if this is nil.
	Request *Request
}

// Amend returns an embedding for req that moves as little of old as it can,
// after an edit to the request or to the substrate. The state must not hold old.
//
// The result passes [Recheck], and all that is new in it passes [Verify]. A link keeps its ports at the hosts that stay. Where
// the embedder cannot place the new parts, [Joint] tries before more is moved.
// The embedder must take the substrate from the state that it is given: for a
// transparent request, that has only the format of the links that stay.
func Amend(ctx context.Context, embedder Embedder, state *State, req *Request, old Previous) (*Embedding, Extent, error) {
	if err := req.Validate(); err != nil {
		return nil, Whole, err
	}
	for _, keep := range []keeping{keepLinks, keepPaths, keepHosts} {
		if keep == keepPaths && (req.Mode != Transparent || state.sub.spec.Optics == nil) {
			continue
		}
		a, extent := newAmendment(ctx, state, req, old, keep, wholeGoal), InPart
		if keep == keepHosts {
			extent = AllLinks
		}
		if len(a.kept.Nodes) == 0 {
			break
		}
		if amended, err := a.try(ctx, embedder); !isBlocked(err) {
			return amended, extent, err
		}
	}
	e, err := verifiedEmbed(ctx, embedder, state, req)
	if err == nil {
		e, err = state.WithPorts(e, old.Embedding)
	}
	return e, Whole, err
}

func isBlocked(err error) bool {
	_, ok := errors.AsType[*BlockedError](err)
	return ok
}

func verifiedEmbed(ctx context.Context, embedder Embedder, state *State, req *Request) (*Embedding, error) {
	e, err := embedder.Embed(ctx, state, req)
	if err == nil {
		err = Verify(state, req, e)
	}
	if err != nil {
		return nil, err
	}
	return e, nil
}

// A keeping is how much an amendment tries to keep.
type keeping int

const (
	keepLinks keeping = iota
	// keepPaths lets transparent links change their mode together.
	keepPaths
	keepHosts
)

// An amendment is the part of an old embedding that stays.
type amendment struct {
	state *State
	req   *Request
	old   Previous
	kept  Embedding
	// aim returns the goal for what is kept.
	aim func(*Request, *Embedding) *goal
}

// try has an embedder complete the amendment, or else Joint.
func (a *amendment) try(ctx context.Context, embedder Embedder) (*Embedding, error) {
	if a.req.IsDiverse() {
		return a.diversify(ctx, embedder)
	}
	e, err := a.complete(ctx, embedder)
	if isBlocked(err) {
		return a.complete(ctx, Joint)
	}
	return e, err
}

// complete embeds what is not kept, as a request of its own in what is left.
func (a *amendment) complete(ctx context.Context, embedder Embedder) (*Embedding, error) {
	all := &Embedding{Nodes: slices.Clone(a.kept.Nodes), Links: slices.Clone(a.kept.Links)}
	rest, err := a.remainder()
	if err != nil {
		return nil, err
	}
	if len(rest.Nodes) > 0 {
		left := a.leftOver()
		if a.req.IsDiverse() {
			left.goal = a.aim(a.req, &a.kept)
		}
		confined := a.req.Mode == Transparent && len(a.kept.Links) > 0
		if confined {
			a.confine(rest, left)
		}
		e, err := embedder.Embed(ctx, left, rest)
		if err != nil {
			return nil, err
		}
		// An embedder that goes by the whole substrate may choose another format. Joint will not.
		if err := Verify(left, rest, e); err != nil && confined && embedder != Embedder(Joint) {
			return nil, blocked(InsufficientSpectrum, "what is new does not match what stays: %v", err)
		} else if err != nil {
			return nil, err
		}
		if left.goal != nil {
			left.goal.label(e)
		}
		for _, p := range e.Nodes {
			if a.kept.host(p.Name) == "" {
				all.Nodes = append(all.Nodes, p)
			}
		}
		for _, l := range e.Links {
			if format := a.state.sub.plant.Format(l.Modulation); confined && format != nil {
				a.state.sub.tune(&l, new(a.linkOf(&l).demand()), format)
			}
			all.Links = append(all.Links, l)
		}
	}
	all.Nodes, all.Links = sortedByName(all.Nodes), sortedByName(all.Links)
	if all, err = a.state.WithPorts(all, a.old.Embedding); err != nil {
		return nil, err
	}
	if err := Recheck(a.state, a.req, all); err != nil {
		return nil, blocked(InsufficientSpectrum, "what could be kept does not fit the request: %v", err)
	}
	return all, nil
}

// remainder returns the links that are not kept, and the nodes that are not kept
// or that such a link ends at.
func (a *amendment) remainder() (*Request, error) {
	rest := &Request{Mode: a.req.Mode, Links: a.aim(a.req, &a.kept).missing()}
	if len(rest.Links) > MaxVirtualLinks {
		return nil, blocked(InsufficientSpectrum, "too many routes are to be placed")
	}
	for _, n := range a.req.Nodes {
		if host := a.kept.host(n.Name); host == "" {
			n.Candidates = slices.DeleteFunc(a.state.sub.Hosts(&n), func(host string) bool {
				return slices.ContainsFunc(a.kept.Nodes, func(p Placement) bool { return p.Host == host })
			})
			if len(n.Candidates) == 0 {
				return nil, a.noHost(n.Name)
			}
			rest.Nodes = append(rest.Nodes, n)
		} else if slices.ContainsFunc(rest.Links, func(l VirtualLink) bool { return l.From == n.Name || l.To == n.Name }) {
			rest.Nodes = append(rest.Nodes, VirtualNode{Name: n.Name, Candidates: []string{host}})
		}
	}
	return rest, nil
}

// noHost explains why a node that is not kept has nowhere to go.
func (a *amendment) noHost(node string) error {
	sub := a.state.sub
	if i, ok := sub.nodeIndex.find(a.old.host(node)); ok && sub.spec.Nodes[i].Availability != Up {
		host := &sub.spec.Nodes[i]
		return blocked(NoMatchingNode, "node %q is on %q, which is %v and takes nothing new, and it may go to no other host", node, host.Name, host.Availability)
	}
	return blocked(InsufficientCompute, "node %q has no host but those of the nodes that stay", node)
}

// leftOver returns a copy of the state without what is kept.
func (a *amendment) leftOver() *State {
	state := a.state.fork()
	state.Hold(&a.kept)
	// A node that stays needs nothing more, even of an overbooked host.
	for host, free := range state.left.Compute {
		state.left.Compute[host] = max(free, 0)
	}
	return state
}

// confine makes new links match the transparent ones that are kept. It leaves the
// state no other block and no other format, and has every link ask for all of it.
func (a *amendment) confine(rest *Request, state *State) {
	block, format := a.kept.Links[0].Block, a.sharedFormat(a.kept.Links).Name
	signal := block.Slots - state.sub.spec.Grid.GuardSlots
	state.sub = state.sub.withOnly(format, signal)
	state.left.Plant = state.sub.plant
	for fiber := range state.sub.spec.Fibers {
		free := state.left.Free.At(fiber)
		fits := free.Contains(block)
		if clear(free); fits {
			free.Add(block)
		}
	}
	for i := range rest.Links {
		if l := &rest.Links[i]; l.Slots > 0 {
			l.Slots = signal
		} else {
			l.Bandwidth = state.sub.Rate(format, signal)
		}
	}
}

package embed

import (
	"context"
	"slices"
)

// Repair is [Amend] for a request that has not changed. If that is diverse, service
// comes first: no route that works is moved to make way for another, and where no
// diverse repair is found the result fails [CheckProtection]. It may then be as old was.
func Repair(ctx context.Context, embedder Embedder, state *State, req *Request, old Previous) (*Embedding, Extent, error) {
	if req.Validate() != nil || !req.IsDiverse() {
		return Amend(ctx, embedder, state, req, old)
	}
	bare := newAmendment(ctx, state, req, old, keepLinks, serviceGoal(""))
	// A node on a cordoned host would have to leave it for a new route.
	if a := newAmendment(ctx, state, req, old, keepLinks, wholeGoal); len(a.kept.Nodes) == len(bare.kept.Nodes) {
		if e, err := a.diversify(ctx, embedder); !isBlocked(err) {
			return e, InPart, err
		}
	}
	e, err := bare.complete(ctx, embedder)
	extent := InPart
	if isBlocked(err) {
		if e, extent, err = Amend(ctx, embedder, state, req, old); !isBlocked(err) {
			return e, extent, err
		}
		extent = AllLinks
		e, err = newAmendment(ctx, state, req, old, keepHosts, serviceGoal("")).complete(ctx, embedder)
	}
	if err != nil {
		return nil, extent, err
	}
	return protectEach(ctx, embedder, state, req, e, old), extent, ctx.Err()
}

// InService reports whether the hosts of e still do, and each link has a route that works.
// The state must not hold e.
func InService(state *State, req *Request, e *Embedding) bool {
	sound := &Embedding{Nodes: e.Nodes}
	for _, route := range e.Routes() {
		if i := req.link(route[0].LinkName()); i >= 0 && len(route[0].Path) > 0 && carries(state, &req.Links[i], route) &&
			Recheck(state, nil, &Embedding{Links: route}) == nil {
			sound.Links = append(sound.Links, route...)
		}
	}
	return Recheck(state, req, sound) == nil
}

// serviceGoal asks for one route for each link, and two for the named one.
func serviceGoal(protected string) func(*Request, *Embedding) *goal {
	return func(req *Request, standing *Embedding) *goal {
		g := &goal{req: req, standing: standing}
		for i := range req.Links {
			strands := req.Links[i].strands()
			if req.Links[i].Name != protected {
				stands := max(0, slices.IndexFunc(strands, func(s strand) bool { return standing.lightpath(s.name()) != nil }))
				strands = strands[stands : stands+1]
			}
			g.strands = append(g.strands, strands...)
		}
		return g
	}
}

// protectEach gives each protected link that can have it its second route, whatever becomes of the others.
func protectEach(ctx context.Context, embedder Embedder, state *State, req *Request, e *Embedding, old Previous) *Embedding {
	for _, l := range req.Links {
		alone := &Request{Links: []VirtualLink{l}, Diversity: req.Diversity}
		if !l.Protected || CheckProtection(state.sub, alone, e) == nil {
			continue
		}
		a := &amendment{state: state, req: req, old: old, kept: Embedding{Nodes: e.Nodes, Links: e.Links}, aim: serviceGoal(l.Name)}
		if better, err := a.diversifyFor(ctx, embedder, alone); err == nil {
			e = better
		}
	}
	return e
}

func (a *amendment) diversify(ctx context.Context, embedder Embedder) (*Embedding, error) {
	return a.diversifyFor(ctx, embedder, a.req)
}

// diversifyFor completes the amendment so that it keeps a promise. Where routes that are
// kept break that, it moves one of them: the last by name if it can, which is a backup.
func (a *amendment) diversifyFor(ctx context.Context, embedder Embedder, promise *Request) (e *Embedding, err error) {
	const mostChoices = 8
	for choice, choices := 0, 1; choice < min(choices, mostChoices); choice++ {
		less := *a
		for x := firstExposure(a.state.sub, promise, &less.kept); x != nil && len(x.routes) > 0; x = firstExposure(a.state.sub, promise, &less.kept) {
			slices.Sort(x.routes)
			choices = max(choices, len(x.routes))
			moved := x.routes[len(x.routes)-1-choice%len(x.routes)]
			less.kept.Links = slices.DeleteFunc(slices.Clone(less.kept.Links), func(l Lightpath) bool { return l.routeName() == moved })
		}
		if e, err = less.complete(ctx, embedder); err == nil {
			if err = CheckProtection(a.state.sub, promise, e); err != nil {
				e, err = nil, blocked(NoDiversePath, "%v", err)
			}
		}
		if !isBlocked(err) {
			break
		}
	}
	return e, err
}

package embed

import (
	"cmp"
	"context"
	"errors"

	"github.com/vone-operator/vone/embed/internal/explain"
	"github.com/vone-operator/vone/embed/internal/joint"
	"github.com/vone-operator/vone/embed/internal/paper"
	"github.com/vone-operator/vone/embed/internal/plant"
)

// An Embedder finds room for requests.
type Embedder interface {
	// Embed returns an embedding that passes [Verify], a [*BlockedError] if it
	// finds none, or the context's error. It changes neither state nor request.
	Embed(ctx context.Context, state *State, req *Request) (*Embedding, error)
}

// An Algorithm is one of this package's embedders, by name. Each is safe for
// concurrent use.
type Algorithm string

// Joint chooses hosts, paths and spectrum together, in both modes. It places
// whatever one of the paper's heuristics would, and packs much more tightly.
const Joint Algorithm = "Joint"

// The paper's heuristics for [Transparent] requests.
const (
	// LRCSPFF chooses hosts, then paths, then the first block free on them all.
	LRCSPFF Algorithm = "LRC-SP-FF"
	// LRCLaSP chooses hosts, then the first layer that has paths for all links.
	LRCLaSP Algorithm = "LRC-LaSP"
	// LaLRCLaSP chooses hosts and paths anew in each layer until one fits.
	LaLRCLaSP Algorithm = "LaLRC-LaSP"
)

// The paper's heuristics for [Opaque] requests. All give each link the first
// free block on the first of K shortest paths that has one.
const (
	// FF takes the first hosts with room.
	FF Algorithm = "FF"
	// LRCKSPFF takes the hosts with the most free compute and spectrum.
	LRCKSPFF Algorithm = "LRC-KSP-FF"
	// CaLRCKSPFF counts only spectrum in blocks wide enough for the request.
	CaLRCKSPFF Algorithm = "CaLRC-KSP-FF"
)

// algorithms gives the body of each algorithm, for each mode that it serves.
var algorithms = []struct {
	name Algorithm
	mode Mode
	run  plant.Embedder
}{
	{LRCSPFF, Transparent, paper.LRCSPFF},
	{LRCLaSP, Transparent, paper.LRCLaSP},
	{LaLRCLaSP, Transparent, paper.LaLRCLaSP},
	{FF, Opaque, paper.FF},
	{LRCKSPFF, Opaque, paper.LRCKSPFF},
	{CaLRCKSPFF, Opaque, paper.CaLRCKSPFF},
	{Joint, Transparent, joint.Embed},
	{Joint, Opaque, joint.Embed},
}

// Algorithms returns the algorithms for a mode.
func Algorithms(mode Mode) []Algorithm {
	var names []Algorithm
	for _, a := range algorithms {
		if a.mode == mode {
			names = append(names, a.name)
		}
	}
	return names
}

// Default returns the best algorithm for a mode. A later release may return a
// better one.
func Default(Mode) Algorithm { return Joint }

// Embed implements [Embedder]. A [Reason.Permanent] is given only with proof,
// never because the algorithm failed.
func (a Algorithm) Embed(ctx context.Context, state *State, req *Request) (*Embedding, error) {
	for i := range algorithms {
		if known := &algorithms[i]; known.name == a && known.mode == req.Mode {
			return run(ctx, known.run, a == Joint, state, req)
		}
	}
	return nil, cmp.Or(ctx.Err(), blocked(InvalidSpec, "%q is not an algorithm for %v networks", a, req.Mode))
}

// Frugal returns [Joint] with flat prices: it looks for the embedding that takes
// the fewest slots, and not for the one that leaves the most room for others.
func Frugal() Embedder { return frugal{} }

type frugal struct{}

func (frugal) Embed(ctx context.Context, state *State, req *Request) (*Embedding, error) {
	return run(ctx, joint.Frugal, true, state, req)
}

// run translates a request for an algorithm, and its answer back.
func run(ctx context.Context, embed plant.Embedder, isJoint bool, state *State, req *Request) (*Embedding, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := req.Validate(); err != nil {
		return nil, err
	}
	g, isWhole := state.goal, req.IsDiverse()
	if isWhole {
		g = wholeGoal(req, &Embedding{})
		req = &Request{Nodes: req.Nodes, Links: g.missing()}
	}
	if g != nil && !isJoint {
		return nil, blocked(InvalidSpec, "only Joint embeds a network that is survivable or has protected links")
	}
	t := translate(state, req)
	defer t.close()
	if t.Regenerates = isJoint; g != nil && len(req.Links) > 0 {
		t.Diversity = g.diversity(state.sub, &t.Problem)
	}
	var e *Embedding
	var err error
	if t.ListsPorts() {
		e, err = t.solveWithPorts(ctx, embed, state)
	} else {
		e, err = t.solve(ctx, embed, state.sub)
	}
	if err == nil {
		if isWhole {
			g.label(e)
		}
		return e, nil
	}
	refusal, ok := errors.AsType[*explain.Refusal](err)
	if !ok {
		return nil, err
	}
	if proof, ok := errors.AsType[*explain.Refusal](explain.Screen(&t.Problem)); ok {
		refusal = proof
	}
	return nil, &BlockedError{Reason: Reason(refusal.Reason), Message: refusal.Message, Proven: refusal.Proven}
}

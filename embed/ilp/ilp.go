// Package ilp embeds requests with the two integer programs of Gong and
// Zhu (2014): the flow model for transparent networks (Eq. 1 to 13) and the path
// model for opaque ones (Eq. 16 to 33). HiGHS solves them, through cgo.
//
// What it proves holds within the model. An opaque link may take only the K
// shortest paths between its hosts, so [embed.Joint] may place a request that
// ILP refuses, or place it on fewer slots. A transparent link may take any path,
// but the format is the most efficient that fits, and is not traded for fibers.
//
// Constraints are named after their equations. Where they differ from the
// paper's, they are tighter and have the same optimum.
package ilp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/vone-operator/vone/embed"
)

// Name is the algorithm's name in manifests and scenarios.
const Name = "ILP"

// DefaultTimeLimit is the time limit of the zero Embedder.
const DefaultTimeLimit = 10 * time.Second

// grace is how long past the deadline the solver may take to hand in its best.
const grace = 500 * time.Millisecond

// An Embedder solves the integer program of a request's mode. Its answer does
// not depend on the clock unless it reaches a limit of time or memory.
type Embedder struct {
	// TimeLimit bounds one call of Embed; 0 means [DefaultTimeLimit].
	TimeLimit time.Duration
	// Isolated builds and solves the program in a child process, which is this
	// executable run again. The child is killed when the context ends, one second
	// after the time limit, or on Linux when it has too much memory; the best
	// embedding so far survives all but the first. It also ends with its parent.
	//
	// All isolated embedders of a program share four children and 320 MiB. The
	// wait for a child counts against the time limit.
	Isolated bool
}

// Available returns an error if this program was built without the solver.
func Available() error { return solverMissing() }

// errInfeasible is a proof that a model has no solution.
var errInfeasible = errors.New("infeasible")

// Embed implements [embed.Embedder]. It keeps four outcomes apart: an embedding
// that is [embed.Optimal], one that is only [embed.Feasible], a proof that the
// model has none, and [embed.SolverTimeout].
//
// When ctx ends it returns at once. Unless e is Isolated, the solver cannot be
// interrupted, and uses a core until the time limit or longer.
func (e Embedder) Embed(ctx context.Context, state *embed.State, req *embed.Request) (*embed.Embedding, error) {
	if err := Available(); err != nil {
		return nil, err
	}
	limit := cmp.Or(e.TimeLimit, DefaultTimeLimit)
	embedding, err := e.embed(ctx, time.Now().Add(limit), state, req)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, context.DeadlineExceeded):
		message := fmt.Sprintf("in %v ILP found neither an embedding nor a proof that its model has none", limit)
		if errors.Is(err, errWaited) {
			message += fmt.Sprintf("; that includes a wait for its turn, since only %d solves run at once", maxChildren)
		}
		return nil, &embed.BlockedError{Reason: embed.SolverTimeout, Message: message}
	case err == nil:
		embedding, err = state.WithPorts(embedding, nil)
	}
	if err == nil {
		// The solver counts in floating point.
		err = embed.Verify(state, req, embedding)
	}
	if err != nil {
		return nil, err
	}
	return embedding, nil
}

func (e Embedder) embed(ctx context.Context, deadline time.Time, state *embed.State, req *embed.Request) (*embed.Embedding, error) {
	limited, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	// A heuristic finds the plain impossibilities, and can name a link at fault.
	heuristic := embed.CaLRCKSPFF
	if req.Mode == embed.Transparent {
		heuristic = embed.LaLRCLaSP
	}
	_, err := heuristic.Embed(limited, state, req)
	hint, _ := errors.AsType[*embed.BlockedError](err)
	if err != nil && (hint == nil || hint.Reason.Permanent()) {
		return nil, err
	}

	var embedding *embed.Embedding
	p := newProblem(state, req)
	if e.Isolated {
		embedding, err = children.solve(ctx, deadline, p)
	} else {
		embedding, err = p.solve(limited)
	}
	if errors.Is(err, errInfeasible) && hint != nil {
		return nil, &embed.BlockedError{Reason: hint.Reason, Message: p.proof() + "; in one attempt, " + hint.Message}
	}
	return embedding, err
}

// proof says what follows from a model that has no solution, and no more.
func (p *problem) proof() string {
	const proved = "ILP proved that no embedding fits now"
	if p.mode == embed.Transparent {
		return proved + ", on any paths and in any format"
	}
	paths := "shortest path"
	if p.kPaths > 1 {
		paths = fmt.Sprint(p.kPaths, " shortest paths")
	}
	return fmt.Sprintf("%s on the %s between each pair of hosts (kPaths is %d), and tried no other path", proved, paths, p.kPaths)
}

// WriteLP writes a request's whole model in the LP file format, for any solver.
// It works without cgo.
//
// A transparent request has a model for each format. This writes the one for
// the given modulation, or for the most efficient if that is empty.
func WriteLP(ctx context.Context, w io.Writer, state *embed.State, req *embed.Request, modulation string) error {
	if err := req.Validate(); err != nil {
		return err
	}
	if req.IsDiverse() {
		return errors.New("the paper's models have no protection, and no survivable networks")
	}
	p := newProblem(state, req)
	if req.Mode == embed.Opaque {
		m, err := p.newPathModel(ctx, p.hosts, true)
		if err != nil {
			return err
		}
		return m.writeLP(w)
	}
	formats := p.formats()
	if p.plant.Optics != nil && modulation != "" { // A mode may be taken for its margin alone.
		formats = p.plant.AllFormats()
	}
	for _, format := range formats {
		if modulation == "" || modulation == format.Name {
			m, err := p.newFlowModel(&format)
			if err != nil {
				return err
			}
			return m.writeLP(w)
		}
	}
	return fmt.Errorf("the request has no model for the modulation %q", modulation)
}

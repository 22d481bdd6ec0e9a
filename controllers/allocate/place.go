package allocate

import (
	"context"
	"reflect"
	"slices"
	"time"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/allocate/internal/job"
	"github.com/vone-operator/vone/controllers/allocate/internal/solves"
	"github.com/vone-operator/vone/controllers/allocate/internal/tenancy"
	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/ilp"
)

// A placer finds embeddings. It records nothing, and the network in question must not be held.
type placer struct {
	held      *holdings
	tenancy   tenancy.Rules
	embedders map[string]embed.Embedder
	solver    *solves.Solver
	// background means that ILP goes to the solver.
	background bool
}

// A placement is the entry that would serve a network, or why there is none.
type placement struct {
	entry ledger.Entry
	err   error
	took  time.Duration
	// solving means that the answer is yet to come. An error is then an earlier run's.
	solving bool
}

// place looks for an embedding of the present spec of n.
func (p *placer) place(ctx context.Context, n *network) placement {
	req, err := p.screen(n)
	if err != nil {
		return placement{err: err}
	}
	j := p.jobFor(n, req)
	a, done := p.search(ctx, n, j)
	if !done {
		return placement{err: a.Err, took: a.Took, solving: true}
	}
	return p.accept(ctx, p.held.state, n, j, a)
}

func (p *placer) jobFor(n *network, req *embed.Request) job.Job {
	j := job.Job{Embedder: p.embedderFor(algorithmFor(&n.Spec)), Request: req}
	// To name another algorithm is to ask for its embedding.
	if n.entry != nil && (n.Spec.Algorithm == "" || n.Spec.Algorithm == n.entry.Algorithm) {
		j.Old = embed.Previous{Embedding: n.entry.Embedding, Request: n.entry.Served}
		j.Repair = n.current()
	}
	return j
}

// accept turns what a job has found in a state into a placement.
func (p *placer) accept(ctx context.Context, state *embed.State, n *network, j job.Job, a job.Answer) placement {
	if a.Err == nil {
		a = p.withinTenancy(ctx, state, n, j, a)
	}
	if a.Err != nil {
		return placement{err: a.Err, took: a.Took}
	}
	if n.entry != nil && j.Old.Embedding == nil { // Another algorithm starts anew, but the transceivers stay patched.
		if patched, err := state.WithPorts(a.Embedding, n.entry.Embedding); err == nil {
			a.Embedding = patched
		}
	}
	e := ledger.Entry{UID: n.UID, Generation: n.Generation, Spec: digest(&n.Spec), Algorithm: algorithmFor(&n.Spec)}
	return placement{entry: successor(n, e, j.Request, a), took: a.Took}
}

// screen returns the request of n, unless that can be refused without a search.
func (p *placer) screen(n *network) (*embed.Request, error) {
	req, err := Request(&n.Spec)
	if err != nil {
		return nil, err
	}
	if err := p.checkTenancy(n, p.held.state.Substrate().LeastUsage(req), true); err != nil {
		return nil, err
	}
	if err := p.tenancy.CheckPriority(n.Namespace, n.Spec.Priority); err != nil && n.entry == nil {
		return nil, err
	}
	return req, checkLeastSize(n)
}

func (p *placer) embedderFor(algorithm string) embed.Embedder {
	switch e := p.embedders[algorithm]; {
	case e != nil:
		return e
	case algorithm == ilp.Name:
		return ilp.Embedder{}
	default:
		return embed.Algorithm(algorithm)
	}
}

// search runs a job, or asks the solver about it.
func (p *placer) search(ctx context.Context, n *network, j job.Job) (a job.Answer, done bool) {
	if algorithmFor(&n.Spec) != ilp.Name || !p.background {
		return j.Run(ctx, p.held.state), true
	}
	// While the solver works, new requests could take the room that a repair needs.
	if n.disruption != nil && j.Old.Embedding != nil {
		if a := j.With(embed.Joint).Run(ctx, p.held.state); a.Err == nil && a.Extent != embed.Whole {
			return a, true
		}
	}
	retry := n.refusal != nil && n.refusal.Reason != v1alpha1.ReasonSolving
	return p.solver.Ask(ctx, solves.Question{UID: n.UID, Namespace: n.Namespace, Generation: n.Generation, Retry: retry, Job: j},
		p.held.state, func(standby *embed.Embedding) bool { return p.checkTenancy(n, standby.Usage(), false) == nil })
}

// withinTenancy refuses an answer that takes more than the namespace may have.
// Joint makes detours to spare full fibers, so it first tries again without.
func (p *placer) withinTenancy(ctx context.Context, state *embed.State, n *network, j job.Job, a job.Answer) job.Answer {
	if a.Err = p.checkTenancy(n, a.Embedding.Usage(), false); a.Err == nil || algorithmFor(&n.Spec) != string(embed.Joint) {
		return a
	}
	retry := j.With(embed.Frugal()).Run(ctx, state)
	if a.Took += retry.Took; retry.Err != nil {
		return a
	}
	retry.Took, retry.Err = a.Took, p.checkTenancy(n, retry.Embedding.Usage(), false)
	return retry
}

// checkTenancy exempts a repair, or a tighter rule would evict a network at the next fiber cut.
func (p *placer) checkTenancy(n *network, need embed.Usage, atLeast bool) error {
	if n.current() {
		return nil
	}
	claim := tenancy.Claim{Namespace: n.Namespace, Need: need, AtLeast: atLeast, Others: p.held.byNamespace[n.Namespace]}
	if n.entry != nil {
		claim.Running, claim.Has = true, n.entry.Embedding.Usage()
	}
	return p.tenancy.Check(claim)
}

// repairServed looks for a repair of the lightpaths of n, for the earlier spec that they serve.
func (p *placer) repairServed(ctx context.Context, n *network) placement {
	e := *n.entry
	a := job.Job{Embedder: embed.Joint, Request: e.Served, Repair: true, Old: embed.Previous{Embedding: e.Embedding, Request: e.Served}}.Run(ctx, p.held.state)
	if a.Err != nil {
		return placement{err: a.Err}
	}
	return placement{entry: successor(n, e, e.Served, a)}
}

// successor completes e with an answer, to follow the entry of n.
func successor(n *network, e ledger.Entry, req *embed.Request, a job.Answer) ledger.Entry {
	e.Embedding = a.Embedding
	e.Serve(req)
	if n.entry == nil {
		return e
	}
	old := n.entry.Embedding
	if reflect.DeepEqual(old.Nodes, e.Embedding.Nodes) && reflect.DeepEqual(old.Links, e.Embedding.Links) {
		e.Retiring, e.Change = n.entry.Retiring, n.entry.Change
		if a.Extent != embed.Whole {
			e.Algorithm = n.entry.Algorithm
		}
		return e
	}
	e.Retiring = append(slices.Clone(n.entry.Retiring), old)
	switch {
	case a.Extent != embed.InPart:
		e.Change = v1alpha1.EventReembedded
	case n.disruption != nil, n.exposure != nil && e.Generation == n.entry.Generation:
		e.Change = v1alpha1.EventRepaired
	default:
		e.Change = v1alpha1.EventAmended
	}
	return e
}

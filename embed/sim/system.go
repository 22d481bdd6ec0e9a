package sim

import (
	"context"
	"fmt"
	"time"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/internal/scratch"
)

// A system is what the traffic is offered to.
type system interface {
	admit(ctx context.Context, req *embed.Request, movable bool) (admission, error)
	// release returns what it frees.
	release(lease) embed.Usage
}

// An admission is what became of a request.
type admission struct {
	lease
	took time.Duration
	// moves counts the networks moved for it, and detours is what they take more than before.
	moves   int
	detours embed.Usage
}

// A lease is what one admitted request holds.
type lease struct {
	embed.Usage
	embedding *embed.Embedding // nil in a pool
	// place is nil unless it is movable. The network then knows what it holds by now.
	place *int
}

// capacityOf returns what an empty substrate has in service.
func capacityOf(sub *embed.Substrate) embed.Usage {
	var all embed.Usage
	spec, empty, up := sub.Spec(), embed.NewState(sub), map[string]bool{}
	for _, n := range spec.Nodes {
		if up[n.Name] = n.Availability == embed.Up; up[n.Name] {
			all.Compute += n.Compute
		}
	}
	for _, f := range spec.Fibers {
		if f.Availability == embed.Up && up[f.From] && up[f.To] {
			all.Slots += int64(empty.FreeSlots(f.Name).Count())
		}
	}
	return all
}

// A network is a real substrate with an embedder.
type network struct {
	embedder embed.Embedder
	state    *embed.State
	// recycles means that nothing else keeps an embedding, so that its memory can serve another.
	recycles bool
	movables
}

// spent is where package embed takes its embeddings from. To allocate them would be a quarter of a run of first fit.
var spent = scratch.Shared[embed.Embedding]()

// epoch lets a timing read only the monotonic clock, which is twice as fast.
var epoch = time.Now()

func (n *network) admit(ctx context.Context, req *embed.Request, movable bool) (a admission, err error) {
	start := time.Since(epoch)
	e, err := n.embedder.Embed(ctx, n.state, req)
	if err != nil && len(n.networks) > 0 {
		e, err = n.makeRoom(ctx, req, err, &a)
	}
	if a.took = time.Since(epoch) - start; err != nil {
		return a, err
	}
	if err := n.state.Commit(req, e); err != nil {
		return a, fmt.Errorf("the embedder's answer is wrong: %w", err)
	}
	if a.Usage, a.embedding = e.Usage(), e; movable {
		a.place = n.add(req, e)
	}
	return a, nil
}

func (n *network) release(l lease) embed.Usage {
	if l.place != nil {
		l.embedding = n.remove(l.place)
		l.Usage = l.embedding.Usage()
	}
	if n.state.Release(l.embedding); n.recycles {
		spent.Put(l.embedding)
	}
	return l.Usage
}

// A pool is the ceiling: a substrate with no topology and no fragmentation.
type pool struct {
	sub  *embed.Substrate
	free embed.Usage
}

var (
	errPoolCompute  = &embed.BlockedError{Reason: embed.InsufficientCompute}
	errPoolSpectrum = &embed.BlockedError{Reason: embed.InsufficientSpectrum}
)

func (p *pool) admit(ctx context.Context, req *embed.Request, _ bool) (admission, error) {
	need := p.sub.LeastUsage(req)
	switch {
	case ctx.Err() != nil:
		return admission{}, ctx.Err()
	case need.Compute > p.free.Compute:
		return admission{}, errPoolCompute
	case need.Slots > p.free.Slots:
		return admission{}, errPoolSpectrum
	}
	p.free = p.free.Minus(need)
	return admission{lease: lease{Usage: need}}, nil
}

func (p *pool) release(l lease) embed.Usage {
	p.free = p.free.Plus(l.Usage)
	return l.Usage
}

// Package allocate makes the operator's decisions: objects and a ledger go in,
// and the next ledger and the statuses come out. It makes no API call, so
// "vone plan" decides exactly as the operator does.
//
// [Allocator.Decide] is six stages, each in a file of its own:
//
//  1. settle.go frees what is gone, and notes edits.
//  2. recheck.go finds what a change to the substrate has broken.
//  3. waitlist.go queues the networks that need room. For each, turn.go calls:
//  4. place.go, which finds an embedding within the tenant's rights; and
//  5. admit.go, which records it if it can be stored and shown.
//  6. report.go writes the statuses.
//
// Between 4 and 5, room.go may move or evict others. The network then gets a promise,
// which promise.go turns into its entry once their statuses have given way. For a
// network on a part that is Draining, drain.go takes the place of 4.
package allocate

import (
	"context"
	"time"

	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/apimachinery/pkg/util/sets"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/allocate/internal/sight"
	"github.com/vone-operator/vone/controllers/allocate/internal/solves"
	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
)

// A Snapshot is all that is known of one substrate.
type Snapshot struct {
	// Substrate is nil if it does not exist.
	Substrate *v1alpha1.SubstrateNetwork
	// Networks are in the order in which they get their turn.
	Networks []*v1alpha1.VirtualOpticalNetwork
	// Namespaces has the labels of at least those namespaces that the substrate's
	// namespaceSelector matches.
	Namespaces map[string]labels.Set

	// Ledger must have been read after Networks.
	Ledger *ledger.Ledger
	// LedgerErr is set in its place if the ledger could not be decoded.
	LedgerErr error
	// Gone are the networks in the ledger that are known to exist no more. One
	// that is merely absent from Networks keeps what it holds.
	Gone sets.Set[types.UID]
}

// A Decision is what should be written, in this order.
type Decision struct {
	// Ledger is nil if it stays as it is. Otherwise it must be committed before
	// anything below is published.
	Ledger *ledger.Ledger
	// Verdicts are for the networks that were decided, in their order.
	Verdicts []Verdict
	// Substrate is the status of the substrate, if that exists.
	Substrate v1alpha1.SubstrateNetworkStatus
	// Unfinished means that some networks were left for another decision.
	Unfinished bool
	// Attempts are the tries to embed a network that came to an end.
	Attempts []Attempt
}

// An Attempt is one try to embed, amend or repair a network.
type Attempt struct {
	Algorithm string
	// Outcome is Embedded, or the reason of the refusal.
	Outcome string
	// Took is the embedder's time, or 0 if none was asked.
	Took time.Duration
}

// A Verdict is the decision on one network.
type Verdict struct {
	Network *v1alpha1.VirtualOpticalNetwork
	Status  v1alpha1.VirtualOpticalNetworkStatus
	// Unchanged means that Status equals the network's own, with which it may share memory.
	Unchanged bool
	// Change is the reason of the event that is due if Status has another embedding.
	Change string
	// ForDrain tells a move off a part that is Draining from one to admit another network.
	ForDrain bool
	// Released means that the network is being deleted, and holds nothing.
	Released bool
}

// An Allocator decides for one substrate. What it remembers between decisions
// only saves work. The zero value is ready; it is not safe for concurrent use.
type Allocator struct {
	// Budget, if set, has a long queue decided bit by bit: it is roughly the time
	// that one decision takes. Slow requests then take turns, and quick ones pass them.
	Budget time.Duration
	// Embedders replace the usual ones, by algorithm: to give ILP a time limit, say.
	Embedders map[string]embed.Embedder
	// Wake, if set, makes ILP run in the background, so that it holds up nothing.
	// It is called from there when another decision is due.
	Wake func()

	// maxLedgerBytes overrides the usual limit.
	maxLedgerBytes int

	model  model
	ledger *ledger.Ledger // as the last decision left it
	sound  soundness
	// held is nil, or of the model's substrate.
	held     *holdings
	settled  settledness
	terms    map[types.UID]terms
	clock    sight.Clock
	waitlist waitlist
	solver   *solves.Solver
}

// Decide returns the next ledger and statuses. It changes nothing in snap, and
// fails only if ctx ends. Solves in the background end with ctx too.
func (a *Allocator) Decide(ctx context.Context, snap Snapshot) (*Decision, error) {
	a.catchUp(snap)
	networks := networksOf(snap, a.model.tenancy)
	if snap.Ledger == nil {
		return report{snap: snap, model: a.model}.on(networks), nil
	}

	draft := newDraft(snap.Ledger, a.maxLedgerBytes)
	settle(draft, networks, snap.Gone)
	model := a.model.under(draft.Ledger)
	if model.substrate == nil {
		breakPromises(draft, networks, func(*network) bool { return true })
	}
	for _, n := range reprieve(draft, networks, a.model.preempts) {
		noteEdit(draft, n)
	}
	if a.noteTerms(networks) || draft.freed {
		a.clock.Freed(a.model.substrate)
	}

	var served service
	if model.substrate == nil {
		a.sound = nil
		a.solver.Resume(nil)
	} else {
		recheck(draft, model.substrate, networks, a.sound)
		served = a.serve(ctx, snap, draft, networks)
		a.sound = a.sound.after(networks)
	}
	if err := ctx.Err(); err != nil {
		a.ledger = nil
		return nil, err
	}
	a.ledger = draft.Ledger
	a.waitlist.remember(networks)

	d := report{snap, model, draft.Ledger, served.state, a.settled}.on(networks)
	a.settled = a.settled.after(networks)
	d.Ledger, d.Unfinished, d.Attempts = draft.next(), served.unfinished, served.attempts
	return d, nil
}

// catchUp forgets what a change to the substrate, or another's to the ledger, has outdated.
func (a *Allocator) catchUp(snap Snapshot) {
	if a.solver == nil {
		a.solver = solves.New(&a.clock)
	}
	sameModel := a.model.isOf(snap.Substrate)
	if !sameModel {
		a.model, a.held, a.settled = newModel(snap.Substrate), nil, nil
	}
	if !sameModel || snap.Ledger != a.ledger {
		a.sound = nil
		a.clock.Freed(a.model.substrate)
	}
}

// A service is what came of serving the networks that need room.
type service struct {
	// state has what the ledger then holds.
	state      *embed.State
	attempts   []Attempt
	unfinished bool
}

// serve queues, places and admits.
func (a *Allocator) serve(ctx context.Context, snap Snapshot, draft *draft, networks []*network) service {
	for _, n := range networks {
		n.noteDrain(&a.model)
	}
	closing := snap.Substrate.DeletionTimestamp != nil
	draft.freed = false
	if breakPromises(draft, networks, func(n *network) bool { return !n.isNeedy(closing) }); draft.freed {
		a.clock.Freed(a.model.substrate)
	}

	if a.held == nil {
		a.held = newHoldings(a.model.substrate)
	}
	held, rules := a.held, a.model.tenancy.Among(snap.Namespaces)
	held.catchUp(draft.Ledger)
	d := &desk{placer: placer{held, rules, a.Embedders, a.solver, a.Wake != nil}, draft: draft, model: &a.model, networks: networks}
	waiting := needy(networks, closing)
	waiters := d.waiters(waiting)

	a.solver.Resume(waiters)
	before := a.clock
	draft.freed = false
	all := a.waitlist.call(waiting, &a.clock, rules, a.Budget, func(n *network) { d.lend(n, func() { d.serve(ctx, n) }) })
	a.solver.Start(ctx, waiters, a.Wake)

	// A victim that is spared after all has missed its turn, and may need one.
	for _, n := range reprieve(draft, networks, a.model.preempts) {
		n.undecided = true
	}
	if draft.freed {
		a.clock.Freed(a.model.substrate)
	}
	held.keepOnlyClaims()
	return service{held.state, d.attempts, !all || a.clock != before}
}

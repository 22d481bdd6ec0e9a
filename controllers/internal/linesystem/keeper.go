package linesystem

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/types"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/linesystem/restconf"
	"github.com/vone-operator/vone/controllers/internal/outbox"
)

// leastRest folds a burst of events into one pass.
const leastRest = 100 * time.Millisecond

// A keeper serves one LineSystem.
type keeper struct {
	*Controller
	name    string
	uid     types.UID
	lighter *lighter
	access  access

	networks, ownStatus outbox.Outbox
	// notBefore paces the passes for one generation.
	notBefore  time.Time
	generation int64
	failures   int
	// failing means that the line system itself cannot be used.
	failing atomic.Bool
}

func newKeeper(c *Controller, name string, uid types.UID, wake func(time.Duration)) *keeper {
	return &keeper{
		Controller: c, name: name, uid: uid, lighter: newLighter(name, c.Ledgers(name), c.RestoreWait, wake),
		networks: outbox.Outbox{Wake: wake, Complain: c.Complain}, ownStatus: outbox.Outbox{Wake: wake, Complain: c.Complain},
	}
}

func (k *keeper) dismiss() {
	k.lighter.crew.pause()
	k.access.close()
}

// A trouble is why a line system is not ready.
type trouble struct {
	reason string
	error
}

// pass runs a round and publishes it. It returns when the next is due.
func (k *keeper) pass(ctx context.Context) (next time.Duration, isOurs bool, err error) {
	k.lighter.crew.pause()
	line, substrate, key := &v1alpha1.LineSystem{}, &v1alpha1.SubstrateNetwork{}, client.ObjectKey{Name: k.name}
	if err := k.Live.Get(ctx, key, line); err != nil {
		return 0, false, client.IgnoreNotFound(err)
	}
	switch err := k.Live.Get(ctx, key, substrate); {
	case apierrors.IsNotFound(err):
		substrate = nil
	case err != nil:
		return 0, false, fmt.Errorf("reading the substrate: %w", err)
	case k.Selector != nil && !k.Selector.Matches(labels.Set(substrate.Labels)):
		return 0, false, nil
	}

	start := time.Now()
	r, err := k.compare(ctx, line, substrate)
	if ctx.Err() != nil {
		return 0, true, ctx.Err()
	}
	t := troubleOf(err, substrate)
	next = k.pace(r, t, time.Since(start))
	k.generation = line.Generation
	if t == nil {
		k.drains.note(substrate, r)
	}
	k.publishOwn(ctx, line, statusOf(line, substrate, r, t))
	return next, true, k.publishNetworks(ctx, r)
}

func (k *keeper) compare(ctx context.Context, line *v1alpha1.LineSystem, substrate *v1alpha1.SubstrateNetwork) (*round, error) {
	names, err := newLegend(&line.Spec)
	if err != nil {
		return nil, &trouble{v1alpha1.ReasonInvalidSpec, err}
	}
	client, err := k.connect(ctx, line.Spec.TAPI)
	if err != nil {
		return nil, err
	}
	// Without a substrate nothing is lit, but what its last networks have left is darkened.
	var fibers []v1alpha1.Fiber
	if substrate != nil {
		fibers = substrate.Spec.Fibers
	}
	return k.lighter.round(ctx, client, names, fibers, line.Spec.Suspend)
}

// troubleOf returns nil if all is well.
func troubleOf(err error, substrate *v1alpha1.SubstrateNetwork) *trouble {
	if t, ok := errors.AsType[*trouble](err); ok {
		return t
	}
	switch failure, isCall := errors.AsType[*restconf.Error](err); {
	case isCall && failure.IsUnauthorized():
		return &trouble{v1alpha1.ReasonUnauthorized, fmt.Errorf("the line system refuses to be read: %w", err)}
	case isCall:
		return &trouble{v1alpha1.ReasonUnreachable, fmt.Errorf("the line system cannot be read: %w", err)}
	case substrate == nil:
		return &trouble{v1alpha1.ReasonSubstrateNotReady, errors.New("there is no substrate of this name")}
	case errors.Is(err, ErrLedgerLost):
		return &trouble{v1alpha1.ReasonLedgerRebuilding, fmt.Errorf("nothing is lit or darkened: %w", err)}
	case errors.Is(err, ErrLedgerUnreadable):
		return &trouble{v1alpha1.ReasonLedgerUnreadable, fmt.Errorf("nothing is lit or darkened: %w", err)}
	case err != nil:
		return &trouble{v1alpha1.ReasonNotServed, err}
	}
	return nil
}

// pace keeps reading to a third of the time at most, and to a tenth while nothing changes. It returns when the next pass is due.
func (k *keeper) pace(r *round, t *trouble, took time.Duration) (next time.Duration) {
	rest := max(leastRest, 2*took)
	switch {
	case r != nil:
		k.failures, next = 0, k.lighter.nextRound(r, max(k.Interval, 9*took))
	case t.reason == v1alpha1.ReasonLedgerRebuilding || t.reason == v1alpha1.ReasonSubstrateNotReady: // Those end with an event.
		k.failures, next = 0, k.Interval
	default:
		k.failures++
		rest = backOff(k.failures, k.Interval)
	}
	k.failing.Store(k.failures > 0)
	if k.access.client != nil {
		rest = max(rest, time.Until(k.access.client.NotBefore()))
	}
	k.notBefore = time.Now().Add(rest)
	return max(next, rest)
}

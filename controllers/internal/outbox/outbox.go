// Package outbox writes objects so that one which cannot be written delays only itself.
package outbox

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/types"
	"sigs.k8s.io/controller-runtime/pkg/client"
)

const (
	// ParallelCalls bounds the API calls that a pass waits for at a time.
	ParallelCalls = 16
	// patience is how long a pass waits for one write, which then goes on by itself.
	patience = time.Second
	// sendBudget is how long a pass goes on starting writes.
	sendBudget = 3 * time.Second
	// WriteTimeout is when a write is given up.
	WriteTimeout = time.Minute

	firstRetryDelay = 100 * time.Millisecond
	// MaxRetryDelay is the longest that an object backs off.
	MaxRetryDelay = 10 * time.Second
	// StuckAfter is how long writes must have failed before that is news.
	StuckAfter = 3 * time.Second

	// The writes that one namespace may have in flight, and how many of them retries.
	maxInFlight = 2 * ParallelCalls
	maxRetries  = ParallelCalls / 2
)

// A Letter is a write to one object.
type Letter struct {
	To client.Object
	// Large letters take memory, and so go few at a time.
	Large bool
	Send  func(context.Context) error
}

// An Outbox sends letters. Each object backs off on its own, and no pass waits for a retry.
type Outbox struct {
	// Wake asks for another pass.
	Wake func(after time.Duration)
	// Complain is called once for an object that is stuck.
	Complain func(context.Context, client.Object, error)

	mu       sync.Mutex
	troubles map[types.UID]*trouble
	// inFlight has the start of each write, by namespace.
	inFlight map[string]map[types.UID]time.Time
}

// A trouble is the record of an object whose last write failed.
type trouble struct {
	namespace string
	// version is that of the object. Another is worth a try at once.
	version    string
	since, due time.Time
	delay      time.Duration
	// lostRace means that the last write failed only for being out of date.
	lostRace bool
	// hopeful means that a retry in its namespace has got through since.
	hopeful    bool
	complained bool
}

// Send sends the letters that are due, of all that the worker has for this outbox.
func (o *Outbox) Send(ctx context.Context, letters []Letter) {
	fresh, retries := o.due(letters)
	for _, l := range retries {
		o.start(ctx, l, false)
	}

	places, deadline := semaphore.NewWeighted(ParallelCalls), time.Now().Add(sendBudget)
	var waiting sync.WaitGroup
	for _, l := range ByTurns(fresh, func(l Letter) string { return l.To.GetNamespace() }) {
		weight := int64(1)
		if l.Large {
			weight = ParallelCalls / 2
		}
		if places.Acquire(ctx, weight) != nil || time.Now().After(deadline) {
			o.Wake(0)
			break
		}
		done := o.start(ctx, l, true)
		waiting.Go(func() {
			defer places.Release(weight)
			select {
			case <-done:
			case <-time.After(patience):
			}
		})
	}
	waiting.Wait()
	o.scheduleRetry()
}

// due sorts out the letters to send now, and forgets the objects that have none.
func (o *Outbox) due(letters []Letter) (fresh, retries []Letter) {
	o.mu.Lock()
	defer o.mu.Unlock()
	troubles, now := map[types.UID]*trouble{}, time.Now()
	for _, l := range letters {
		t := o.troubles[l.To.GetUID()]
		changed := t != nil && t.version != l.To.GetResourceVersion()
		if t == nil || (changed && t.lostRace) {
			fresh = append(fresh, l)
			continue
		}
		if troubles[l.To.GetUID()] = t; changed {
			t.due = time.Time{}
		}
		if t.hopeful {
			fresh = append(fresh, l)
		} else if !t.due.After(now) {
			retries = append(retries, l)
		}
	}
	o.troubles = troubles
	slices.SortStableFunc(retries, func(a, b Letter) int { return troubles[a.To.GetUID()].due.Compare(troubles[b.To.GetUID()].due) })
	return fresh, retries
}

// start sends a letter, unless its object or its namespace is busy. Either way the
// channel is closed when there is nothing more to wait for.
func (o *Outbox) start(ctx context.Context, l Letter, awaited bool) <-chan struct{} {
	o.mu.Lock()
	defer o.mu.Unlock()
	namespace, uid, done, start := l.To.GetNamespace(), l.To.GetUID(), make(chan struct{}), time.Now()
	flying := o.inFlight[namespace]
	if _, busy := flying[uid]; busy || len(flying) >= maxInFlight || (!awaited && len(flying) >= maxRetries) {
		close(done)
		return done
	}
	if o.inFlight == nil {
		o.inFlight = map[string]map[types.UID]time.Time{}
	}
	if flying == nil {
		o.inFlight[namespace] = map[types.UID]time.Time{}
	}
	o.inFlight[namespace][uid] = start

	go func() {
		defer close(done)
		limited, cancel := context.WithTimeout(ctx, WriteTimeout)
		defer cancel()
		err := l.Send(limited)
		delay, isNews := o.finish(l.To, start, err)
		if isNews && ctx.Err() == nil {
			o.Complain(ctx, l.To, err)
		}
		if !awaited || time.Since(start) >= patience {
			o.Wake(delay)
		}
	}()
	return done
}

// finish notes how a write ended. It returns the delay until the next try, and
// whether the object has just come to count as stuck.
func (o *Outbox) finish(obj client.Object, start time.Time, err error) (delay time.Duration, isNews bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	namespace, uid := obj.GetNamespace(), obj.GetUID()
	if delete(o.inFlight[namespace], uid); len(o.inFlight[namespace]) == 0 {
		delete(o.inFlight, namespace)
	}
	t := o.troubles[uid]
	if err == nil {
		if delete(o.troubles, uid); t != nil && !t.hopeful {
			for _, other := range o.troubles {
				other.hopeful = other.hopeful || other.namespace == namespace
			}
		}
		return 0, false
	}

	if t == nil {
		t = &trouble{namespace: namespace, since: start}
		o.troubles[uid] = t
	}
	t.delay = min(max(2*t.delay, firstRetryDelay), MaxRetryDelay)
	t.version, t.due, t.lostRace, t.hopeful = obj.GetResourceVersion(), time.Now().Add(t.delay), IsStale(err), false
	if isNews = !t.complained && !t.lostRace && time.Since(t.since) >= StuckAfter; isNews {
		t.complained = true
		return 0, true
	}
	return t.delay, false
}

// scheduleRetry asks for a pass when the next retry is due. One that is due
// already had to give way to others, and waits a little longer.
func (o *Outbox) scheduleRetry() {
	o.mu.Lock()
	defer o.mu.Unlock()
	var delays []time.Duration
	for uid, t := range o.troubles {
		if _, busy := o.inFlight[t.namespace][uid]; busy {
			continue
		}
		if delay := time.Until(t.due); delay > 0 {
			delays = append(delays, delay)
		} else {
			delays = append(delays, patience)
		}
	}
	if len(delays) > 0 {
		o.Wake(slices.Min(delays))
	}
}

// Stuck counts the objects that have been complained of, and are not written yet.
func (o *Outbox) Stuck() int {
	o.mu.Lock()
	defer o.mu.Unlock()
	return len(slices.DeleteFunc(slices.Collect(maps.Values(o.troubles)), func(t *trouble) bool { return !t.complained }))
}

// ByTurns returns the first item of each namespace, then the second of each, and so on.
func ByTurns[T any](items []T, namespace func(T) string) []T {
	var rounds [][]T
	count := map[string]int{}
	for _, item := range items {
		round := count[namespace(item)]
		if count[namespace(item)]++; round == len(rounds) {
			rounds = append(rounds, nil)
		}
		rounds[round] = append(rounds[round], item)
	}
	return slices.Concat(rounds...)
}

// IsStale reports whether a write failed because its object had changed.
func IsStale(err error) bool {
	return apierrors.IsConflict(err) || apierrors.IsNotFound(err) || apierrors.IsAlreadyExists(err)
}

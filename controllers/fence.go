package controllers

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/types"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/controllers/internal/outbox"
	"github.com/vone-operator/vone/controllers/ledger"
)

// A stalled manager may be about to publish a claim that only a lost ledger knew
// of. Any write to the network since that ledger was lost makes this fail, by
// rule 2. Such a write is a fence.

const (
	fenceTimeout    = 5 * time.Second
	fenceRetryDelay = 500 * time.Millisecond
	// manyFences take long enough for the substrate to say so.
	manyFences = 100
)

type versions map[types.UID]string

func versionsOf(networks []*network) versions {
	v := make(versions, len(networks))
	for _, n := range networks {
		v[n.UID] = n.ResourceVersion
	}
	return v
}

// unfenced returns the networks that must be written before adopted is used. If
// before is set, it has the versions that they had once the old ledger was lost.
func unfenced(networks []*network, adopted *ledger.Ledger, before versions) []*network {
	return slices.DeleteFunc(slices.Clone(networks), func(n *network) bool {
		if showsEmbedding(n) && !holds(adopted, n) {
			return false
		}
		// Nothing is published to a network without the finalizer, or once it is deleted.
		return !hasFinalizer(n) || n.DeletionTimestamp != nil ||
			n.Status.LedgerRevision >= adopted.Revision || (before != nil && before[n.UID] != n.ResourceVersion)
	})
}

func holds(l *ledger.Ledger, n *network) bool {
	e := l.Entries[client.ObjectKeyFromObject(n)]
	return e != nil && e.UID == n.UID
}

// writeFences tries each network once, and withdraws what adopted does not hold.
// It gives up on a namespace in which many writes hang. The next list tells the outcome.
func (w *worker) writeFences(ctx context.Context, due []*network, adopted *ledger.Ledger) {
	var mu sync.Mutex
	hung := map[string]int{}
	count := func(namespace string, more int) int {
		mu.Lock()
		defer mu.Unlock()
		hung[namespace] += more
		return hung[namespace]
	}
	w.fence.began = time.Now()
	inParallel(outbox.ByTurns(due, (*network).GetNamespace), func(n *network) {
		if count(n.Namespace, 0) >= outbox.ParallelCalls {
			return
		}
		status := n.Status
		if status.LedgerRevision = adopted.Revision; !holds(adopted, n) {
			status.Embedding, status.Summary = nil, nil
		}
		ctx, cancel := context.WithTimeout(ctx, fenceTimeout)
		defer cancel()
		if _, err := w.writeStatus(ctx, n, status); errors.Is(err, context.DeadlineExceeded) {
			count(n.Namespace, 1)
		}
	})
}

// A fenceRecord remembers which networks have resisted a fence, and since when.
type fenceRecord struct {
	since     int64
	resisting map[types.UID]time.Time
	// began is the start of the last round of writes, and notBefore that of the next.
	began, notBefore time.Time
	// before has the networks as the first round under that ledger found them. Later
	// rounds go by it too, or a stream of new networks would keep them coming.
	before versions
	ledger metav1.ObjectMeta
}

// versionsUnder returns nil unless the ledger is unchanged since the first round:
// only then can no other history have come and gone.
func (f *fenceRecord) versionsUnder(ledger *metav1.ObjectMeta) versions {
	if ledger.UID != f.ledger.UID || ledger.ResourceVersion != f.ledger.ResourceVersion {
		return nil
	}
	return f.before
}

// excuses notes the networks that the last round left unfenced. It reports whether
// each had by then resisted for so long that the others should wait no more.
func (f *fenceRecord) excuses(since int64, unfenced []*network) (all bool) {
	all, resisting := true, map[types.UID]time.Time{}
	for _, n := range unfenced {
		first, known := f.resisting[n.UID]
		if !known || f.since != since {
			first = f.began
		}
		resisting[n.UID], all = first, all && f.began.Sub(first) >= outbox.StuckAfter
	}
	f.since, f.resisting, f.notBefore = since, resisting, time.Now().Add(fenceRetryDelay)
	return all
}

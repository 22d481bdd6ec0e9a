package linesystem

import (
	"context"
	"maps"
	"time"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/linesystem/restconf"
	"github.com/vone-operator/vone/internal/tapi"
)

// A lighter runs the rounds of one line system. It knows nothing of Kubernetes but the types.
type lighter struct {
	book *book
	crew *crew
	// restoreWait is how long a new ledger leaves alone the services that were made for an earlier one.
	restoreWait time.Duration
	// former has the lightpaths that a ledger has been seen to hold, for as long as they have a service.
	former map[tapi.ID]*lightpath
}

func newLighter(substrate string, ledgers LedgerReader, restoreWait time.Duration, wake func(time.Duration)) *lighter {
	b := &book{substrate: substrate, ledgers: ledgers}
	return &lighter{book: b, crew: newCrew(b, wake), restoreWait: restoreWait}
}

// A round is one comparison, with what it went by.
type round struct {
	situation
	*difference
}

// round compares, and sets the crew to work. It reads the ledger last, so that
// no service is newer than the ledger that it is judged by.
func (l *lighter) round(ctx context.Context, client *restconf.Client, names *legend, fibers []v1alpha1.Fiber, suspended bool) (*round, error) {
	l.crew.pause()
	has, err := client.Context(ctx)
	if err != nil {
		return nil, err
	}
	held, err := l.book.read(ctx)
	if err != nil {
		return nil, err
	}
	s := situation{chart: newChart(l.book.substrate, fibers, names, has), held: held, recollection: l.crew.recall(has, held), suspended: suspended}
	s.former, s.isLedgerNew = l.former, time.Since(held.Created) < l.restoreWait
	d := compare(s)
	l.remember(held, d)
	l.crew.resume(ctx, client, d)
	return &round{s, d}, nil
}

func (l *lighter) remember(held *holdings, d *difference) {
	former := maps.Clone(held.byID)
	for _, ch := range d.leftovers {
		if id := ch.id.For(tapi.BothWays); former[id] == nil {
			former[id] = l.former[id]
		}
	}
	l.former = former
}

// nextRound returns how long that can wait.
func (l *lighter) nextRound(r *round, interval time.Duration) time.Duration {
	if len(r.unlit)+len(r.leftovers) == 0 {
		return interval
	}
	return min(l.crew.patience(), interval)
}

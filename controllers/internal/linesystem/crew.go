package linesystem

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/go-logr/logr"

	"github.com/vone-operator/vone/controllers/internal/linesystem/restconf"
	"github.com/vone-operator/vone/internal/tapi"
)

// A crew does the writes of the last comparison in the background, a few at a time, so that a slow one holds up no round.
type crew struct {
	book *book
	// wake asks for a round.
	wake func(after time.Duration)

	mu      sync.Mutex
	queue   []job
	working int
	creates map[tapi.ID]*attempt
	deletes map[string]*attempt
	// unlitSince has each service of ours that was not lit in the last round.
	unlitSince map[tapi.ID]time.Time
	lastWrite  time.Time
	// rebuffs counts the writes in a row for which the line system had no ear. All back off until restUntil.
	rebuffs   int
	restUntil time.Time
}

// A job is one write.
type job struct {
	*attempt
	// isNeeded is asked of a ledger that was read just before.
	isNeeded func(*holdings) bool
	write    func(context.Context) error
	log      logr.Logger
}

func newCrew(b *book, wake func(time.Duration)) *crew {
	return &crew{book: b, wake: wake, creates: map[tapi.ID]*attempt{}, deletes: map[string]*attempt{}}
}

// pause starts no more writes. A round calls it before it reads, so that it knows of all that may land.
func (c *crew) pause() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.queue = nil
	for _, a := range c.creates {
		a.Error = a.last
	}
	for _, a := range c.deletes {
		a.Error = a.last
	}
}

// recall forgets the attempts that a reading shows to be over, and returns a copy of the rest.
func (c *crew) recall(has *tapi.Context, held *holdings) recollection {
	c.mu.Lock()
	defer c.mu.Unlock()
	r := recollection{map[tapi.ID]*lightpath{}, map[tapi.ID]*attempt{}, map[string]bool{}, map[string]*attempt{}, map[tapi.ID]bool{}}
	uuids, shown, unlitSince := map[string]bool{}, map[tapi.ID]bool{}, map[tapi.ID]time.Time{}
	for _, s := range has.Services {
		if id, ok := s.IDOn(c.book.substrate); ok {
			if uuids[s.UUID], shown[id] = true, true; !s.Lit() {
				unlitSince[id] = cmp.Or(c.unlitSince[id], time.Now())
				r.overdue[id] = time.Since(unlitSince[id]) >= handoverTime
			}
		}
	}
	c.unlitSince = unlitSince
	for id, a := range c.creates {
		if !a.busy && shown[id] {
			*a = attempt{of: a.of, doubtful: a.astray, astray: a.astray}
		}
		if (shown[id] || held.of(id) == nil) && !a.inDoubt() {
			delete(c.creates, id)
			continue
		}
		if a.inDoubt() {
			r.unseen[id] = a.of
		}
		if a.Error != nil {
			r.failed[id] = new(*a)
		}
	}
	for uuid, a := range c.deletes {
		if !uuids[uuid] && !a.busy {
			delete(c.deletes, uuid)
			continue
		}
		if r.removing[uuid] = a.inDoubt(); a.Error != nil {
			r.undeleted[uuid] = new(*a)
		}
	}
	return r
}

// resume starts the writes that are due, and asks for a round when the next is.
func (c *crew) resume(ctx context.Context, client *restconf.Client, d *difference) {
	c.mu.Lock()
	defer c.mu.Unlock()
	log := logr.FromContextOrDiscard(ctx)
	for _, ch := range d.deletes {
		c.deletes[ch.UUID] = cmp.Or(c.deletes[ch.UUID], &attempt{})
		c.enqueue(job{
			c.deletes[ch.UUID], func(h *holdings) bool { return ch.twin || h.of(ch.id) == nil },
			func(ctx context.Context) error { return client.Delete(ctx, ch.UUID) }, log.WithValues("delete", ch.Name()),
		})
	}
	for _, w := range d.creates {
		a := cmp.Or(c.creates[w.ID], &attempt{of: w.of})
		if a.beside && len(w.beside) == 0 && a.Error != nil { // What it was refused for may have gone.
			a.tries, a.due, a.Error, a.last = 0, time.Time{}, nil, nil
		}
		c.creates[w.ID], a.beside = a, len(w.beside) > 0
		c.enqueue(job{
			a, func(h *holdings) bool { return h.of(w.ID) != nil && h.of(w.ID).wanted },
			func(ctx context.Context) error { return client.Create(ctx, w.Order) }, log.WithValues("create", w.Name()),
		})
	}
	for ; c.working < min(len(c.queue), restconf.MaxCalls-1); c.working++ {
		go c.work(ctx, client)
	}
}

func (c *crew) enqueue(j job) {
	switch wait := max(time.Until(j.due), time.Until(c.restUntil)); {
	case j.busy:
	case wait > 0:
		c.wake(wait)
	default:
		c.queue = append(c.queue, j)
	}
}

func (c *crew) work(ctx context.Context, client *restconf.Client) {
	for j, ok := c.take(ctx, client); ok; j, ok = c.take(ctx, client) {
		// Rule 2. A create is checked too, so that a manager which has fallen behind lights nothing.
		held, err := c.book.read(ctx)
		if err != nil || !j.isNeeded(held) {
			c.finish(j, false, nil)
			continue
		}
		failure, _ := errors.AsType[*restconf.Error](j.write(ctx))
		if c.finish(j, true, failure); failure != nil && ctx.Err() == nil {
			j.log.Error(failure, "A write to the line system has failed")
		} else {
			j.log.V(1).Info("Wrote to the line system")
		}
	}
	c.wake(0)
}

// take returns the next job, or signs a worker off.
func (c *crew) take(ctx context.Context, client *restconf.Client) (j job, ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.queue) == 0 || ctx.Err() != nil || time.Now().Before(client.NotBefore()) {
		c.working--
		return job{}, false
	}
	j, c.queue = c.queue[0], c.queue[1:]
	j.busy, c.lastWrite = true, time.Now()
	return j, true
}

func (c *crew) finish(j job, sent bool, failure *restconf.Error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if j.busy = false; !sent {
		return
	}
	j.end(failure)
	if c.lastWrite = time.Now(); failure == nil || (!failure.IsBusy() && !failure.IsUnauthorized()) {
		c.rebuffs = 0
		return
	}
	// The rest would most likely fare no better.
	const longestRest = 10 * time.Second
	c.rebuffs++
	c.queue, c.restUntil = nil, c.lastWrite.Add(backOff(c.rebuffs, longestRest))
}

// patience returns how long to wait for what is on its way: a share of the time that it has taken.
func (c *crew) patience() time.Duration {
	const least, whileWorking = 100 * time.Millisecond, 5 * time.Second
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.queue) > 0 {
		return whileWorking
	}
	return max(time.Since(c.lastWrite)/4, least)
}

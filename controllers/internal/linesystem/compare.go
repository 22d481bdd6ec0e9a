package linesystem

import (
	"cmp"
	"slices"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/internal/tapi"
)

// A situation is all that a comparison goes by.
type situation struct {
	*chart
	held *holdings
	recollection
	suspended bool
	// former has what some leftovers were held as. They have left the ledger on purpose.
	former map[tapi.ID]*lightpath
	// isLedgerNew means that a restore may yet claim what was made for an earlier one.
	isLedgerNew bool
}

// A difference is how a line system differs from the ledger, and what to do about it now.
type difference struct {
	// unlit has the lightpaths that are wanted and not lit.
	unlit   map[*lightpath]finding
	creates []*want
	deletes []*channel
	// leftovers are all our services that the ledger does not have.
	leftovers       []*channel
	foreignServices int
	foreign         map[place]tapi.Bands
	// occupies has the places at which we have, or may yet have, a channel. If it is nil, that could be any.
	occupies map[place]bool
}

// A channel is a service, or one that was ordered and has yet to show.
type channel struct {
	// Service is nil until it shows.
	*tapi.Service
	id     tapi.ID
	places []place
	band   tapi.Band
	// of is nil if the ledger does not have it.
	of *lightpath
	// twin means that another service with its ID counts, and is lit.
	twin bool
	// spared means that it stays for now, whatever it is in the way of.
	spared bool
	// clears means that it will go in time, if nothing fails.
	clears bool
}

// A want is a service that should be lit.
type want struct {
	// Order is nil if the lightpath is unmapped.
	*tapi.Order
	of *lightpath
	finding
	// blockers are our own channels that must go before it is created.
	blockers []*channel
	// stuck means that no waiting helps, and hopeless that it has had its chance beside what it replaces.
	stuck, hopeless bool
	// deferred means that the other route of its link goes first.
	deferred bool
	// beside are the services of its link that are on their way out, and still at its ports.
	beside []*channel
}

// A comparison is the work on one situation.
type comparison struct {
	situation
	difference
	ours map[tapi.ID]*channel
	// at has our channels by place, and anywhere those whose route is not known.
	at       map[place][]*channel
	anywhere []*channel
	// outgoing are our services that are not wanted, and unmet the wants that are not lit, by the digest of their link.
	outgoing map[string][]*channel
	unmet    map[string][]*want
}

// compare changes nothing in s.
func compare(s situation) *difference {
	c := &comparison{
		situation: s, difference: difference{unlit: map[*lightpath]finding{}, foreign: map[place]tapi.Bands{}},
		ours: map[tapi.ID]*channel{}, at: map[place][]*channel{}, outgoing: map[string][]*channel{}, unmet: map[string][]*want{},
	}
	c.sortServices()
	c.findForeign()
	for _, l := range s.held.wanted {
		for _, w := range c.wantsOf(l) {
			c.consider(w)
		}
	}
	c.chooseDeletes()
	if c.anywhere == nil {
		c.occupies = make(map[place]bool, len(c.at))
		for at := range c.at {
			c.occupies[at] = true
		}
	}
	if s.suspended {
		c.creates, c.deletes = nil, nil
	}
	return new(c.difference)
}

// sortServices tells ours from the foreign, and notes where each is.
func (c *comparison) sortServices() {
	// Of two with one ID, every manager must choose the same.
	services := slices.SortedFunc(slices.Values(c.Services), func(a, b *tapi.Service) int {
		return cmp.Or(rank(a)-rank(b), cmp.Compare(a.UUID, b.UUID))
	})
	for _, s := range services {
		if id, isOurs := s.IDOn(c.substrate); isOurs {
			c.addOurs(s, id)
		} else {
			c.addForeign(s)
		}
	}
	for id, l := range c.unseen {
		if c.ours[id] == nil {
			c.note(&channel{id: id, places: l.places(), band: l.band, clears: true})
		}
	}
}

func (c *comparison) addOurs(s *tapi.Service, id tapi.ID) {
	route, former := c.route(s), c.former[id.For(tapi.BothWays)]
	ch := &channel{Service: s, id: id, places: append(c.ends(s), route...), band: s.Taken(), of: c.held.of(id)}
	// What the line system leaves out is most likely as it was asked for.
	if asked := cmp.Or(ch.of, former); asked != nil {
		if ch.band = cmp.Or(ch.band, asked.band); route == nil {
			ch.places = append(ch.places, asked.places()...)
		}
	} else if route == nil {
		c.anywhere = append(c.anywhere, ch)
	}
	c.note(ch)

	if first := c.ours[id]; first == nil {
		c.ours[id] = ch
	} else {
		ch.twin = first.Lit()
	}
	ch.spared = ch.of == nil && former == nil && c.isLedgerNew && s.Ledger() != string(c.held.UID)
	if ch.of == nil || ch.twin {
		c.leftovers = append(c.leftovers, ch)
	}
	if ch.of == nil || !ch.of.wanted {
		c.outgoing[id.Link] = append(c.outgoing[id.Link], ch)
	}
}

func rank(s *tapi.Service) int {
	switch {
	case s.Lit():
		return 0
	case s.Lifecycle == tapi.PendingRemoval:
		return 2
	}
	return 1
}

func (c *comparison) note(ch *channel) {
	for _, at := range ch.places {
		c.at[at] = append(c.at[at], ch)
	}
}

// addForeign gives a foreign service the whole of its ports if it states no spectrum.
func (c *comparison) addForeign(s *tapi.Service) {
	c.foreignServices++
	for _, at := range c.ends(s) {
		c.foreign[at] = append(c.foreign[at], cmp.Or(s.Taken(), tapi.Everything))
	}
	for _, at := range c.route(s) {
		c.foreign[at] = append(c.foreign[at], s.Taken())
	}
}

// findForeign adds the spectrum that is in use, and that none of our services accounts for.
func (c *comparison) findForeign() {
	for at, bands := range c.foreign {
		c.foreign[at] = tapi.Union(bands)
	}
	for at, taken := range c.taken {
		var own []tapi.Band
		for _, ch := range slices.Concat(c.at[at], c.anywhere) {
			if ch.Service != nil {
				own = append(own, ch.band)
			}
		}
		c.foreign[at] = tapi.Union(c.foreign[at], taken.Without(tapi.Union(own)))
	}
}

func (c *comparison) wantsOf(l *lightpath) (wants []*want) {
	orders, err := c.orders(l, string(c.held.UID))
	if err != nil {
		return []*want{{of: l, finding: found(v1alpha1.ReasonUnmapped, "%v", err), stuck: true}}
	}
	from, to := l.ports()
	beside := slices.DeleteFunc(slices.Clone(c.outgoing[l.id.Link]), func(ch *channel) bool {
		return ch.places != nil && !slices.Contains(ch.places, from) && !slices.Contains(ch.places, to)
	})
	for _, o := range orders {
		wants = append(wants, &want{Order: o, of: l, beside: beside})
	}
	return wants
}

// consider finds out how a want stands, and whether it can be created.
func (c *comparison) consider(w *want) {
	switch {
	case w.Order == nil:
	case c.ours[w.ID] != nil:
		ch := c.ours[w.ID]
		if w.finding = c.readBack(w.Order, w.of, ch.Service); c.removing[ch.UUID] {
			w.finding = waiting
		}
		if w.reason == v1alpha1.ReasonLit {
			return
		}
		if w.hopeless = c.overdue[w.ID] || w.reason == v1alpha1.ReasonMismatch; w.hopeless && w.finding == waiting {
			w.finding = found(v1alpha1.ReasonDark, "the line system has had it for over %v, and has not lit it", handoverTime)
		}
	default:
		c.clearWayFor(w)
	}
	c.unmet[w.of.id.Link] = append(c.unmet[w.of.id.Link], w)
	if worst, ok := c.unlit[w.of]; !ok || (w.isFault() && !worst.isFault()) {
		c.unlit[w.of] = w.finding
	}
}

// clearWayFor keeps rule 1.
func (c *comparison) clearWayFor(w *want) {
	for _, at := range w.of.places() {
		for _, ch := range slices.Concat(c.at[at], c.anywhere) {
			if !isInTheWay(ch, w, at) || slices.Contains(w.blockers, ch) {
				continue
			}
			if w.blockers = append(w.blockers, ch); ch.spared || (ch.of != nil && ch.of.wanted) {
				w.finding, w.stuck = occupied(at, ch), true
			}
		}
		// What seems foreign may be a leftover that could be anywhere, and that it waits for anyway.
		if !slices.ContainsFunc(c.anywhere, func(ch *channel) bool { return slices.Contains(w.blockers, ch) }) && slices.ContainsFunc(c.foreign[at], w.Band.Overlaps) {
			w.finding, w.stuck = occupied(at, nil), true
		}
	}
	switch failed := c.failed[w.ID]; {
	case w.stuck:
		return
	case c.suspended:
		w.finding = suspended
	case failed == nil || (failed.beside && len(w.beside) == 0) || (failed.IsBusy() && !failed.isFinal()):
		w.finding = waiting
	case len(w.beside) > 0 && !failed.IsBusy() && !failed.IsUnauthorized():
		// Perhaps the line system cannot hold old and new at once.
		w.finding, w.hopeless = waiting, failed.isFinal()
	default:
		w.finding = refused(failed.Error)
	}
	if len(w.blockers) == 0 {
		c.creates = append(c.creates, w)
	}
}

func isInTheWay(ch *channel, w *want, at place) bool {
	switch same := ch.id.For(tapi.BothWays) == w.of.id; {
	case same:
		// Its own order that has yet to show is no obstacle, and neither is the service for the other way.
		return ch.id != w.ID && (ch.id.Way == tapi.BothWays || w.ID.Way == tapi.BothWays)
	case at.isPort() && ch.id.Link != w.ID.Link && slices.Contains(ch.places, at):
		return true // Or one network's light could reach another's transceiver.
	}
	return cmp.Or(ch.band, tapi.Everything).Overlaps(w.Band)
}

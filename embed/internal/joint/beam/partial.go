package beam

const unplaced = -1

// A partial is an embedding of the first nodes in the order.
type partial struct {
	hosts  []int    // by node
	routes []*Route // by link
	cost   int64
	parent *partial
	// score is cost and a lower bound on the rest; next is the share of that
	// bound that is due to the next node.
	score, next int64
	// prospects has the bound for each node that is yet to be placed.
	prospects []prospect
	// lit and spare are those of a Disjoint search while this is entered. They are nil until it first is.
	lit   []bool
	spare []int
}

// enter makes p the current partial: the one whose resources are taken.
func (s *Search) enter(p *partial) {
	if s.entered == p {
		return
	}
	s.Work += len(p.hosts) + len(p.routes)
	if p.spare != nil {
		s.reenter(p)
		return
	}
	for link, r := range p.routes {
		if s.current.routes[link] != r {
			s.lift(link)
		}
	}
	for node, host := range p.hosts {
		if s.current.hosts[node] != host {
			s.unplace(node)
		}
	}
	for node, host := range p.hosts {
		if s.current.hosts[node] != host {
			s.place(node, host)
		}
	}
	for link, r := range p.routes {
		if s.current.routes[link] != r {
			s.light(link, r)
		}
	}
	// On a small plant, copying is quicker than all that.
	const small = 512
	if s.entered = p; s.Disjoint && len(s.lit) <= small {
		p.lit, p.spare = s.flags.clone(s.lit), s.ints.clone(s.spare)
	}
}

func (s *Search) reenter(p *partial) {
	clear(s.taken)
	for node, host := range p.hosts {
		if s.current.hosts[node] = host; host != unplaced {
			s.taken[host] = true
		}
	}
	copy(s.current.routes, p.routes)
	copy(s.lit, p.lit)
	copy(s.spare, p.spare)
	s.entered, s.current.cost = p, p.cost
}

func (s *Search) place(node, host int) {
	s.entered = nil
	s.current.hosts[node], s.taken[host] = host, true
	s.current.cost += s.Nodes[node].Cost[host]
	s.spare[host] -= s.needs[node]
}

func (s *Search) unplace(node int) {
	if host := s.current.hosts[node]; host != unplaced {
		s.current.hosts[node], s.taken[host] = unplaced, false
		s.current.cost -= s.Nodes[node].Cost[host]
		s.spare[host] += s.needs[node]
	}
}

func (s *Search) light(link int, r *Route) {
	s.current.routes[link] = r
	s.current.cost += r.cost
	for _, fiber := range r.Edges {
		if s.Disjoint {
			s.lit[fiber] = true
		} else {
			s.Free.At(fiber).Remove(r.Block)
		}
	}
	for _, host := range r.transits {
		s.spare[host] -= 2
	}
	for relay := r.Relay; relay != nil; relay = relay.Next.Relay {
		s.Regenerators[relay.Host] -= relay.Regenerators
		s.hold(relay.Next)
	}
}

func (s *Search) lift(link int) {
	r := s.current.routes[link]
	if r == nil {
		return
	}
	s.current.routes[link] = nil
	s.current.cost -= r.cost
	for _, fiber := range r.Edges {
		if s.Disjoint {
			s.lit[fiber] = false
		} else {
			s.Free.At(fiber).Add(r.Block)
		}
	}
	for _, host := range r.transits {
		s.spare[host] += 2
	}
	for relay := r.Relay; relay != nil; relay = relay.Next.Relay {
		s.Regenerators[relay.Host] += relay.Regenerators
		s.release(relay.Next)
	}
}

// hold takes the block of one segment.
func (s *Search) hold(r *Route) {
	for _, fiber := range r.Edges {
		s.Free.At(fiber).Remove(r.Block)
	}
}

func (s *Search) release(r *Route) {
	for _, fiber := range r.Edges {
		s.Free.At(fiber).Add(r.Block)
	}
}

// keep returns a copy of the current partial.
func (s *Search) keep() *partial {
	p := &s.partials.take(1)[0]
	*p = partial{hosts: s.ints.clone(s.current.hosts), routes: s.routeLists.clone(s.current.routes), cost: s.current.cost, prospects: s.prospectLists.clone(s.current.prospects)}
	return p
}

package embed

import (
	"context"
	"errors"
	"slices"

	"github.com/vone-operator/vone/embed/internal/explain"
	"github.com/vone-operator/vone/embed/internal/plant"
)

// The ports of a site are all alike to a search. So it is only kept from the sites
// that have too few, and they get their names afterwards.

// solveWithPorts is solve on a plant that lists ports.
func (t *translation) solveWithPorts(ctx context.Context, embed plant.Embedder, state *State) (*Embedding, error) {
	if e, isLimited, err := t.solveWithinPorts(ctx, embed, state); !isLimited || !isRefusal(err) {
		return e, err
	}
	// What would be found with any number of them tells whether it is ports that are lacking, and where.
	e, err := t.solve(ctx, embed, state.sub)
	if err != nil {
		return nil, err
	}
	e, err = state.WithPorts(e, nil)
	if b, ok := errors.AsType[*BlockedError](err); ok {
		return nil, &explain.Refusal{Reason: string(b.Reason), Message: b.Message}
	}
	return e, err
}

func isRefusal(err error) bool {
	_, ok := errors.AsType[*explain.Refusal](err)
	return ok
}

// solveWithinPorts keeps nodes and regenerators from the sites that lack the ports for them, and reports whether there are any.
func (t *translation) solveWithinPorts(ctx context.Context, embed plant.Embedder, state *State) (_ *Embedding, isLimited bool, _ error) {
	whole, nodes, limited := t.State, t.Nodes, *t.State
	defer func() { t.State, t.Nodes = whole, nodes }()
	t.State, t.Nodes, limited.Regenerators = &limited, slices.Clone(nodes), slices.Clone(whole.Regenerators)
	for i := range t.Nodes {
		n := &t.Nodes[i]
		n.Allowed = slices.DeleteFunc(slices.Clone(n.Allowed), func(site int) bool { return !t.HasPorts(site, n.Degree) })
		isLimited = isLimited || len(n.Allowed) < len(nodes[i].Allowed)
	}
	for _, site := range t.Depots {
		if t.Regenerates && !t.HasPorts(site, 2) {
			t.Regenerators[site], isLimited = 0, true
		}
	}

	// Only regenerators can now overbook a site. Each try leaves fewer there.
	const mostTries = 16
	for range mostTries {
		e, err := t.solve(ctx, embed, state.sub)
		if err != nil {
			return nil, isLimited, err
		}
		e, lacking := state.patch(e, nil)
		if lacking == nil {
			return e, isLimited, nil
		}
		taken := 0
		for _, l := range e.linksWhere(func(l *Lightpath) bool { return l.End() == lacking.node }) {
			taken += l.Regenerators
		}
		site := state.sub.nodeIndex.at(lacking.node)
		relays := (len(state.FreePorts(lacking.node)) - t.portsOfGuest(site)) / 2
		t.Regenerators[site], isLimited = int64(min(taken-1, relays*e.mostRegenerators())), true
	}
	return nil, true, &explain.Refusal{Reason: string(InsufficientPorts)}
}

// portsOfGuest returns those that the virtual node on a site needs, if the answer has one there.
func (t *translation) portsOfGuest(site int) int {
	if node := slices.Index(t.answer.Hosts, site); node >= 0 {
		return t.Nodes[node].Degree
	}
	return 0
}

// mostRegenerators returns the most that any one lightpath holds.
func (e *Embedding) mostRegenerators() (most int) {
	for i := range e.Links {
		most = max(most, e.Links[i].Regenerators)
	}
	return most
}

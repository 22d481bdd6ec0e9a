package linesystem

import (
	"slices"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/internal/tapi"
)

// chooseDeletes makes before it breaks: a leftover stays until the lightpaths that follow it
// on its link are lit. It goes sooner only if some lightpath would otherwise wait for ever.
func (c *comparison) chooseDeletes() {
	// heirs has, by the digest of their link, the wants that are worth waiting for.
	heirs, inTheWay, displaced := map[string][]*want{}, map[*channel]bool{}, map[*channel]bool{}
	for link, wants := range c.unmet {
		second := c.secondRoute(wants)
		for _, w := range wants {
			if w.deferred = w.of.Role != "" && w.of.Role == second; w.deferred || !w.hopeless {
				heirs[link] = append(heirs[link], w)
			}
			if w.deferred || w.stuck {
				continue
			}
			for _, ch := range w.blockers {
				inTheWay[ch] = true
			}
			for _, ch := range w.displaces() {
				displaced[ch] = true
			}
		}
	}

	goes := map[*channel]bool{}
	for _, ch := range c.leftovers {
		waitsInVain := slices.ContainsFunc(heirs[ch.id.Link], func(w *want) bool { return w.stuck })
		goes[ch] = !ch.spared && (ch.twin || heirs[ch.id.Link] == nil || displaced[ch] || ch.Lifecycle == tapi.PendingRemoval || (inTheWay[ch] && waitsInVain))
		ch.clears = goes[ch]
	}
	c.findWhatClears(heirs)
	// The rest that are in the way wait for each other.
	for _, ch := range c.leftovers {
		if (goes[ch] || (inTheWay[ch] && !ch.clears && !ch.spared)) && ch.Lifecycle != tapi.PendingRemoval {
			c.deletes = append(c.deletes, ch)
		}
	}
}

// displaces returns the channels of its own link that must go before w can be lit.
func (w *want) displaces() []*channel {
	own := slices.DeleteFunc(slices.Clone(w.blockers), func(ch *channel) bool { return ch.id.Link != w.of.id.Link })
	if w.hopeless {
		return append(own, w.beside...)
	}
	return own
}

// secondRoute returns the route of a protected link that must wait for the other, so that
// they do not break together. It returns "" if neither must.
func (c *comparison) secondRoute(unmet []*want) embed.Role {
	unlit, breaks := map[embed.Role]bool{}, map[embed.Role]bool{}
	for _, w := range unmet {
		unlit[w.of.Role] = unlit[w.of.Role] || !w.stuck
		for _, ch := range w.displaces() {
			breaks[w.of.Role] = breaks[w.of.Role] || (!w.stuck && ch.Service != nil && ch.Lit() && !c.removing[ch.UUID])
		}
	}
	switch {
	case breaks[embed.Working] && unlit[embed.Backup]:
		return embed.Working
	case breaks[embed.Backup] && unlit[embed.Working]:
		return embed.Backup
	}
	return ""
}

// findWhatClears marks the leftovers that others can wait for: those whose heirs wait only for what will go.
func (c *comparison) findWhatClears(heirs map[string][]*want) {
	isHeldUp := func(w *want) bool {
		return w.stuck || slices.ContainsFunc(w.blockers, func(ch *channel) bool {
			return !ch.clears && ch.of == nil && (!w.deferred || ch.id.Link != w.of.id.Link)
		})
	}
	for more := true; more; {
		more = false
		for _, ch := range c.leftovers {
			// A route that waits for one which has a fault may wait for long.
			wants := heirs[ch.id.Link]
			isHalted := slices.ContainsFunc(wants, func(w *want) bool { return w.deferred }) && slices.ContainsFunc(c.unmet[ch.id.Link], (*want).isFault)
			if !ch.clears && !ch.spared && !isHalted && !slices.ContainsFunc(wants, isHeldUp) {
				ch.clears, more = true, true
			}
		}
	}
}

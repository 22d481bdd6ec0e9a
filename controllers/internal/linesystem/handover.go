package linesystem

import (
	"slices"

	"github.com/vone-operator/vone/internal/tapi"
)

// chooseDeletes makes before it breaks: a leftover stays until the lightpaths that follow it
// on its link are lit. It goes sooner only if some lightpath would otherwise wait for ever.
func (c *comparison) chooseDeletes() {
	inTheWay := map[*channel]bool{}
	for _, w := range c.unmet {
		for _, ch := range w.blockers {
			inTheWay[ch] = inTheWay[ch] || !w.stuck
		}
	}

	goes := map[*channel]bool{}
	for _, ch := range c.leftovers {
		heirs := c.heirs[ch.id.Link]
		waitsInVain := slices.ContainsFunc(heirs, func(w *want) bool { return w.stuck || slices.Contains(w.blockers, ch) })
		goes[ch] = !ch.spared && (ch.twin || len(heirs) == 0 || ch.Lifecycle == tapi.PendingRemoval || (inTheWay[ch] && waitsInVain))
		ch.clears = goes[ch]
	}
	// Others can wait for a leftover whose heirs wait only for what will go.
	advances := func(w *want) bool {
		return !w.stuck && !slices.ContainsFunc(w.blockers, func(ch *channel) bool { return !ch.clears && ch.of == nil })
	}
	for more := true; more; {
		more = false
		for _, ch := range c.leftovers {
			if !ch.clears && !ch.spared && !slices.ContainsFunc(c.heirs[ch.id.Link], func(w *want) bool { return !advances(w) }) {
				ch.clears, more = true, true
			}
		}
	}
	// The rest that are in the way wait for each other.
	for _, ch := range c.leftovers {
		if (goes[ch] || (inTheWay[ch] && !ch.clears && !ch.spared)) && ch.Lifecycle != tapi.PendingRemoval {
			c.deletes = append(c.deletes, ch)
		}
	}
}

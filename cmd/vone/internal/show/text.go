package show

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/vone-operator/vone/cmd/vone/internal/terminal"
	"github.com/vone-operator/vone/embed"
)

const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

// colors are of the 256 that terminals share, and read on light and dark.
var colors = []int{33, 208, 35, 170, 178, 37, 203, 105, 106, 131, 67}

func mark(owner int, color bool) string {
	switch {
	case owner == free:
		return "."
	case owner == reserved:
		return "#"
	case color:
		return fmt.Sprintf("\x1b[38;5;%dm%c\x1b[0m", colors[owner%len(colors)], letters[owner%len(letters)])
	}
	return string(letters[owner%len(letters)])
}

func stateOf(a embed.Availability) string {
	if a == embed.Up {
		return ""
	}
	return " (" + a.String() + ")"
}

// WriteText draws a spectrum bar for each fiber, to fit the given columns.
func (v *View) WriteText(w io.Writer, columns int, color bool) error {
	widest := 0
	for _, f := range v.Fibers {
		widest = max(widest, len(f.Name+stateOf(f.Availability)))
	}
	cells := max(columns-widest-len("  100%  "), 20)
	perCell := (v.Grid.Slots + cells - 1) / cells
	fmt.Fprintf(w, "%s: %s of %v GHz from %v THz, %d to a character (. free, # reserved)\n\n",
		v.Name, english.Plural(v.Grid.Slots, "slot", ""), v.Grid.SlotWidth.GHz(), v.Grid.Start.THz(), perCell)
	for i, f := range v.Fibers {
		var bar strings.Builder
		for cell := range slices.Chunk(v.owners(&v.Fibers[i]), perCell) {
			// A character is free only if all its slots are.
			bar.WriteString(mark(cell[max(0, slices.IndexFunc(cell, func(owner int) bool { return owner != free }))], color))
		}
		fmt.Fprintf(w, "%-*s  %3d%%  %s\n", widest, f.Name+stateOf(f.Availability), f.Used, &bar)
	}

	fmt.Fprintln(w)
	headings := []string{"NODE", "COMPUTE", "VIRTUAL NODES"}
	equipped := slices.ContainsFunc(v.Nodes, func(n node) bool { return n.Regenerators+n.Regenerating > 0 })
	patched := slices.ContainsFunc(v.Nodes, func(n node) bool { return n.Ports != nil })
	nodes := terminal.NewTable(w, "", slices.Concat(headings, terminal.Only(equipped, "REGENERATORS"), terminal.Only(patched, "PORTS"))...)
	for _, n := range v.Nodes {
		ports := "-"
		if n.Ports != nil {
			ports = fmt.Sprintf("%d/%d", n.Patched, len(n.Ports))
		}
		nodes.Row(slices.Concat([]string{n.Name + stateOf(n.Availability), fmt.Sprintf("%d/%d", n.Used, n.Compute), fmt.Sprint(len(n.Guests))},
			terminal.Only(equipped, fmt.Sprintf("%d/%d", n.Regenerating, n.Regenerators)), terminal.Only(patched, ports))...)
	}
	err := nodes.Flush()

	fmt.Fprintln(w)
	networks := terminal.NewTable(w, "", "MARK", "NETWORK", "STATUS")
	for i, n := range v.Networks {
		letter, status := mark(i, false), n.Reason
		if n.Embedding == nil {
			letter = "-"
		}
		if !n.Ready {
			status += ": " + n.Message
		}
		networks.Row(letter, n.Name, strings.Join(append([]string{status}, n.Notes...), "; "))
	}
	if err = errors.Join(err, networks.Flush()); v.Drainage != "" {
		fmt.Fprintf(w, "\n%s\n", terminal.Safe(v.Drainage))
	}
	return err
}

// Package terminal writes text for people to read.
package terminal

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"golang.org/x/term"
)

// Is reports whether w is a terminal.
func Is(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// Columns returns the width of w if it is a terminal, and otherwise a usual one.
func Columns(w io.Writer) int {
	if f, ok := w.(*os.File); ok {
		if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns > 0 {
			return columns
		}
	}
	return 132
}

// Safe escapes what a terminal would obey instead of show, except newlines.
func Safe(text string) string {
	var out strings.Builder
	for _, r := range text {
		if r == '\n' || unicode.IsGraphic(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}

// A Table lines up columns as kubectl does.
type Table struct {
	w      *tabwriter.Writer
	indent string
}

// NewTable starts a table whose lines begin with indent.
func NewTable(w io.Writer, indent string, headings ...string) *Table {
	t := &Table{tabwriter.NewWriter(w, 0, 0, 3, ' ', 0), indent}
	t.Row(headings...)
	return t
}

// Row adds a row.
func (t *Table) Row(cells ...string) {
	safe := make([]string, len(cells))
	for i, cell := range cells {
		safe[i] = strings.ReplaceAll(Safe(cell), "\n", `\n`)
	}
	fmt.Fprintln(t.w, t.indent+strings.Join(safe, "\t"))
}

// Flush writes the table.
func (t *Table) Flush() error { return t.w.Flush() }

// Decimal formats a number with no more digits than it has.
func Decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// Only returns the cells of columns that not every table has.
func Only(wanted bool, cells ...string) []string {
	if wanted {
		return cells
	}
	return nil
}

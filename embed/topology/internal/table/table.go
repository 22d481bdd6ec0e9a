// Package table reads edge lists and distance matrices, from text and from workbooks.
// It first finds the shape of a table, and only then reads it.
package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vone-operator/vone/embed/topology/internal/graph"
)

// The shapes that a user may name.
const (
	EdgeList = "edges"
	Matrix   = "matrix"
)

// Options settle what a table leaves open. They are those of package topology.
type Options struct {
	Shape, Sheet     string
	From, To, Length string
	SkipLines        *int
}

const (
	// mostTitles is how far down a table may begin.
	mostTitles = 30
	maxRows    = 2 * graph.MaxEdges
	// maxCells is twice what the largest matrix has.
	maxCells = 2_000_000
)

var errTooManyCells = fmt.Errorf("the table has more cells than the limit of %d", maxCells)

type table struct {
	// rows have something in them, and no empty cell at the end.
	rows     []row
	comments []row
	// spaced means that only blanks divide the cells.
	spaced bool
	locale graph.Locale
	// noun is what messages call a row.
	noun    string
	options Options
}

type row struct {
	number int
	cells  []string
	// apart means that an empty row or a comment is above it.
	apart bool
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func (r row) filled() []string {
	return slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
}

func (r row) String() string { return strings.Join(r.filled(), " ") }

func (t *table) place(r row) string { return fmt.Sprint(t.noun, " ", r.number) }

// add keeps a row unless it is empty or a rule.
func (t *table) add(number int, cells []string) {
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, blanks)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if isRule(cells) {
		return
	}
	t.rows = append(t.rows, row{number, cells, len(t.rows) > 0 && t.rows[len(t.rows)-1].number < number-1})
}

// isRule tells a line of dashes from a row of a matrix that has only gaps.
func isRule(cells []string) bool {
	text := strings.Join(cells, "")
	return strings.Trim(text, "-=_+:") == "" && (len(text) != len(cells) || len(text) < 2)
}

// blanks include those that come with text copied from a page.
const blanks = " \t\r\n\u00a0\u200b\u202f\u3000\ufeff"

func (t *table) read() (*graph.Graph, error) {
	if len(t.rows) == 0 {
		return nil, errors.New("the file is empty")
	}
	if t.options.Shape != EdgeList && t.options.From == "" {
		if m, err := t.findMatrix(); err != nil {
			return nil, err
		} else if m != nil {
			return t.readMatrix(m)
		}
	}
	if t.options.Shape == Matrix {
		return nil, errors.New("the table is no matrix: that has as many rows as columns, and no distance from a node to itself")
	}
	return t.readEdgeList()
}

// newGraph notes what stands above the table, and the unit that it may state.
func (t *table) newGraph(format string, titles []row) *graph.Graph {
	g := &graph.Graph{Format: format, Locale: t.locale}
	if len(titles) > 0 {
		g.Assume("fibers only after %s", t.place(titles[len(titles)-1]))
	}
	for _, r := range slices.Concat(titles, t.comments) {
		note(g, r.String())
	}
	return g
}

// note keeps words that are beside a table, since they may state its unit.
func note(g *graph.Graph, text string) {
	g.Attributes = append(g.Attributes, graph.Attr("note", text))
}

// dedent removes the empty columns to the left of some rows.
func dedent(rows []row) []row {
	indent := maxCells
	for _, r := range rows {
		indent = min(indent, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }))
	}
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].cells = rows[i].cells[indent:]
	}
	return rows
}

func column(rows []row, c int) []string {
	cells := make([]string, len(rows))
	for i, r := range rows {
		cells[i] = r.cell(c)
	}
	return cells
}

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

// usualWidth returns the number of cells that most rows have, and how many do.
func usualWidth(rows []row) (width, count int) {
	counts := map[int]int{}
	for _, r := range rows {
		if counts[len(r.cells)]++; counts[len(r.cells)] >= count {
			width, count = len(r.cells), counts[len(r.cells)]
		}
	}
	return width, count
}

func isInteger(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }

// isFigure reports whether a cell can stand where a length does.
func isFigure(cell string) bool { return graph.IsQuantity(cell) || graph.Missing(cell) }

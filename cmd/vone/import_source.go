package main

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding"

	"github.com/vone-operator/vone/cmd/vone/internal/textfile"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/topology"
)

// A topologySource has the flags that say how to read a topology file.
type topologySource struct {
	options   topology.Options
	defaultKm float64
	columns   []string
	skipLines int
	encoding  string
}

// advice tells, for each option that an ambiguous file can ask for, how to set it.
var advice = map[string]string{
	"Length":       "name the length with --length, or give --length none",
	"LengthUnit":   "say which with --length-unit",
	"DecimalMark":  "say which with --decimal-mark . or --decimal-mark ,",
	"ReverseEdges": "say which with --reverse-edges join or --reverse-edges keep",
	"Shape":        "say which with --shape matrix or --shape edges",
	"From":         "name the columns with --columns FROM,TO or --columns FROM,TO,LENGTH",
	"SkipLines":    "say with --skip-lines how many lines are above the table, if only 0",
	"Sheet":        "say which with --sheet",
}

func (s *topologySource) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Float64Var(&s.defaultKm, "default-length-km", 0, "the length of fibers that have neither one nor coordinates")
	flags.StringVar(&s.encoding, "encoding", "", "the code page of a file that is not in Unicode, such as windows-1251")
	flags.StringVar(&s.options.Length, "length", "", "the attribute or column that has the lengths, or none")
	flags.StringVar(&s.options.LengthUnit, "length-unit", "", "the unit of lengths for which the file states none, such as m, mi or ft")
	flags.StringVar(&s.options.DecimalMark, "decimal-mark", "", "that of the lengths: . or ,")
	flags.StringVar(&s.options.ReverseEdges, "reverse-edges", "", "join an edge and its reverse into one fiber, or keep them as two")
	flags.StringVar(&s.options.Shape, "shape", "", "that of a table: edges or matrix")
	flags.StringSliceVar(&s.columns, "columns", nil, "FROM,TO or FROM,TO,LENGTH of a table, by heading or by number from 1")
	flags.IntVar(&s.skipLines, "skip-lines", 0, "how many lines are above a table's header or first fiber")
	flags.StringVar(&s.options.Sheet, "sheet", "", "the sheet of a workbook that has the fibers")
}

// read also returns the file, as text unless it is a workbook.
func (s *topologySource) read(cmd *cobra.Command, path string) (*topology.Topology, []byte, error) {
	file, err := s.load(cmd, path)
	if err != nil {
		return nil, nil, err
	}
	t, err := s.parse(path, file)
	return t, file, err
}

// parse follows load.
func (s *topologySource) parse(path string, file []byte) (*topology.Topology, error) {
	t, err := topology.Read(file, s.options)
	if unknown, ok := errors.AsType[*topology.UnknownLengthError](err); ok {
		if err = fmt.Errorf("%w; give one with --default-length-km", err); len(unknown.PassedOver) > 0 {
			err = fmt.Errorf("%w, or use --length to take it from %s", err, quoted(unknown.PassedOver))
		}
	} else if ambiguous, ok := errors.AsType[*topology.AmbiguityError](err); ok {
		err = fmt.Errorf("%w; %s", err, advice[ambiguous.Option])
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", textfile.Name(path), err)
	}
	return t, nil
}

func (s *topologySource) completeOptions(cmd *cobra.Command) error {
	given, o := cmd.Flags().Changed, &s.options
	if given("default-length-km") {
		if !(s.defaultKm >= 0 && s.defaultKm <= 1e6) {
			return fmt.Errorf("--default-length-km: %v must be from 0 to 1000000", s.defaultKm)
		}
		o.DefaultLength = new(embed.Length(math.Round(s.defaultKm * float64(embed.Kilometer))))
	}
	if given("skip-lines") {
		o.SkipLines = &s.skipLines
	}
	switch n := len(s.columns); {
	case !given("columns"):
	case n == 2:
		o.From, o.To = s.columns[0], s.columns[1]
	case n == 3 && !given("length"):
		o.From, o.To, o.Length = s.columns[0], s.columns[1], s.columns[2]
	default:
		return errors.New("--columns: give FROM,TO, or FROM,TO,LENGTH in place of --length")
	}
	return nil
}

// load returns a workbook as it is, and text as UTF-8.
func (s *topologySource) load(cmd *cobra.Command, path string) (_ []byte, err error) {
	if err := s.completeOptions(cmd); err != nil {
		return nil, err
	}
	var page encoding.Encoding
	if s.encoding != "" {
		if page, err = textfile.CodePage(s.encoding); err != nil {
			return nil, fmt.Errorf("--encoding: %w", err)
		}
	}
	raw, err := textfile.Bytes(path, cmd.InOrStdin())
	if err != nil || topology.IsWorkbook(raw) {
		return raw, err
	}
	text, guess, err := textfile.Text(raw, page)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", textfile.Name(path), err)
	}
	if guess != "" {
		warner(cmd)(textfile.Name(path) + ": " + guess + "; if names come out wrong, name its code page with --encoding, such as windows-1251")
	}
	return text, nil
}

// quoted lists the first few of some names.
func quoted(names []string) string {
	const most = 10
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, fmt.Sprintf("%.60q", name))
	}
	if len(names) > most {
		shown = append(shown, "others")
	}
	return strings.Join(shown, ", ")
}

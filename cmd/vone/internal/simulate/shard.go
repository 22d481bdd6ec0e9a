package simulate

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/vone-operator/vone/embed"
)

// maxShards is the most that an Indexed Job can have.
const maxShards = 100_000

// A Shard is every Count-th point of a study, from the Index-th.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
	// Scenario is the study's title, and Points the number that it has in all.
	Scenario string `json:"scenario"`
	Points   int    `json:"points"`
	// Digest covers all that the results depend on, but for the program.
	Digest string `json:"digest"`
}

// ParseShard reads "I/N".
func ParseShard(text string) (*Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, err1 := strconv.Atoi(index)
	n, err2 := strconv.Atoi(count)
	if s := (&Shard{Index: i, Count: n}); err1 == nil && err2 == nil && s.isValid() {
		return s, nil
	}
	return nil, fmt.Errorf("%.40q must be I/N, with N from 1 to %d and I from 0 to one less than N", text, maxShards)
}

func (s *Shard) isValid() bool {
	return s.Index >= 0 && s.Index < s.Count && s.Count <= maxShards && s.Points >= 0
}

func (s *Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// size returns the number of its points.
func (s *Shard) size() int { return max(0, s.Points-s.Index+s.Count-1) / s.Count }

// cut leaves a study only the points of its shard.
func (s *Study) cut(f *File) error {
	same := *f
	same.Substrate = "" // Its path may differ between machines.
	text, err := json.Marshal(struct {
		File
		Plant             embed.SubstrateSpec
		Target, TimeLimit float64
	}{same, f.substrate.Spec(), s.options.TargetBlocking, s.options.ILP.TimeLimit.Seconds()})
	if err != nil {
		return err
	}
	sum, shard, all := sha256.Sum256(text), *s.options.Shard, s.points
	shard.Scenario, shard.Points, shard.Digest = f.Title(), len(all), hex.EncodeToString(sum[:8])
	s.options.Shard, s.points = &shard, nil
	for i := shard.Index; i < len(all); i += shard.Count {
		s.points = append(s.points, all[i])
	}
	return nil
}

// A Merger joins shards into the report of one run. The zero value has none.
type Merger struct {
	first *part
	parts map[int]*part
}

type part struct {
	Report
	source string
}

// Add takes the JSON of one shard, or of several in a row.
func (m *Merger) Add(source string, text []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	for count := 1; ; count++ {
		p := &part{source: source}
		if count > 1 {
			p.source = fmt.Sprintf("%s, document %d", source, count)
		}
		err := decoder.Decode(&p.Report)
		switch {
		case errors.Is(err, io.EOF) && count > 1:
			return nil
		case err != nil:
			err = fmt.Errorf("it is not the JSON of vone simulate --shard I/N -o json: %w", err)
		default:
			err = m.add(p)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", p.source, err)
		}
	}
}

func (m *Merger) add(p *part) error {
	s := p.Shard
	if s == nil || !s.isValid() {
		return errors.New("it is no shard: run vone simulate with --shard I/N and -o json")
	}
	if m.first == nil {
		m.first, m.parts = p, map[int]*part{}
	}
	switch first := m.first.Shard; {
	case s.Digest != first.Digest || s.Points != first.Points:
		return fmt.Errorf("shard %v is of another scenario, or its substrate, traffic, seed or other flags differ: it has %.60q (%.16q), and %s has %.60q (%.16q)",
			s, s.Scenario, s.Digest, m.first.source, first.Scenario, first.Digest)
	case s.Count != first.Count:
		return fmt.Errorf("shard %v is of another division than shard %v in %s", s, first, m.first.source)
	case m.parts[s.Index] != nil:
		return fmt.Errorf("shard %v is repeated: %s has it too", s, m.parts[s.Index].source)
	case len(p.Results) != s.size():
		return fmt.Errorf("shard %v has %d of its %s: run it again", s, len(p.Results), english.Plural(s.size(), "point", ""))
	case slices.ContainsFunc(p.Results, func(r Row) bool { return !r.isOurs() }):
		return fmt.Errorf("shard %v has an algorithm or a reason that is none of vone's", s)
	}
	m.parts[s.Index] = p
	return nil
}

// isOurs keeps a file's text from reaching a spreadsheet as a formula.
func (r *Row) isOurs() bool {
	isWord := func(text string) bool {
		return text != "" && text[0] != '-' && strings.Trim(strings.ToLower(text), "abcdefghijklmnopqrstuvwxyz-") == ""
	}
	for reason := range r.BlockedByReason {
		if !isWord(string(reason)) {
			return false
		}
	}
	return isWord(r.Algorithm)
}

// Rows returns those of all shards in the order of one run, and the study's title. It follows Add.
func (m *Merger) Rows() (rows []Row, title string, _ error) {
	whole := m.first.Shard
	var missing []string
	for i := range whole.Count {
		if m.parts[i] == nil {
			missing = append(missing, (&Shard{Index: i, Count: whole.Count}).String())
		}
	}
	const most = 10
	if len(missing) > most {
		missing = append(missing[:most], fmt.Sprint(len(missing)-most, " more"))
	}
	if missing != nil {
		return nil, "", fmt.Errorf("%s %s missing", english.PluralWord(len(missing), "shard", "")+" "+english.WordSeries(missing, "and"), english.PluralWord(len(missing), "is", "are"))
	}
	for i := range whole.Points {
		rows = append(rows, m.parts[i%whole.Count].Results[i/whole.Count])
	}
	return rows, whole.Scenario, nil
}

package simulate

import (
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/vone-operator/vone/cmd/vone/internal/terminal"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/sim"
)

// A Report is the JSON output.
type Report struct {
	Results []Row `json:"results"`
	// Shard is set if they are those of one.
	Shard *Shard `json:"shard,omitempty"`
}

// A Row is the result of one algorithm at one load.
type Row struct {
	Algorithm           string               `json:"algorithm"`
	Load                float64              `json:"load"`
	Requests            int                  `json:"requests"`
	Blocked             int                  `json:"blocked"`
	Blocking            float64              `json:"blocking"`
	BlockingCI95        float64              `json:"blockingCI95"`
	BandwidthBlocking   float64              `json:"bandwidthBlocking"`
	MeanLongestPathKm   float64              `json:"meanLongestPathKm"`
	MeanEmbedMicros     float64              `json:"meanEmbedMicros"`
	P99EmbedMicros      float64              `json:"p99EmbedMicros"`
	ComputeUtilization  float64              `json:"computeUtilization"`
	SpectrumUtilization float64              `json:"spectrumUtilization"`
	BlockedByReason     map[embed.Reason]int `json:"blockedByReason"`
	Moves               int                  `json:"moves"`

	// These are set by a search. CarriedLoad is 0 if no load meets the target.
	TargetBlocking float64  `json:"targetBlocking,omitempty"`
	CarriedLoad    *float64 `json:"carriedLoad,omitempty"`
}

func newRow(algorithm string, r sim.Result) Row {
	return Row{
		Algorithm: algorithm, Load: r.Load, Requests: r.Requests, Blocked: r.Blocked,
		Blocking: r.Blocking, BlockingCI95: r.BlockingCI95, BandwidthBlocking: r.BandwidthBlocking,
		MeanLongestPathKm:  r.MeanLongestPath.Kilometers(),
		MeanEmbedMicros:    float64(r.MeanEmbed) / float64(time.Microsecond),
		P99EmbedMicros:     float64(r.P99Embed) / float64(time.Microsecond),
		ComputeUtilization: r.ComputeUtilization, SpectrumUtilization: r.SpectrumUtilization,
		BlockedByReason: r.BlockedBy, Moves: r.Moves,
	}
}

func (r *Row) reasons() string {
	var parts []string
	for _, reason := range slices.Sorted(maps.Keys(r.BlockedByReason)) {
		parts = append(parts, fmt.Sprintf("%s=%d", reason, r.BlockedByReason[reason]))
	}
	return strings.Join(parts, " ")
}

func anyMoves(rows []Row) bool {
	return slices.ContainsFunc(rows, func(r Row) bool { return r.Moves > 0 })
}

// WriteTable writes rows for people, with shares in percent.
func WriteTable(w io.Writer, rows []Row) error {
	load := "LOAD"
	if len(rows) > 0 && rows[0].CarriedLoad != nil {
		load = fmt.Sprintf("LOAD AT %.4g%%", 100*rows[0].TargetBlocking)
	}
	// withMoves puts a cell before the last, if the table has that column.
	withMoves := func(moves string, cells ...string) []string {
		if anyMoves(rows) {
			return slices.Insert(cells, len(cells)-1, moves)
		}
		return cells
	}
	table := terminal.NewTable(w, "", withMoves("MOVES", "ALGORITHM", load, "BLOCKING %", "BANDWIDTH %", "LONGEST KM",
		"COMPUTE %", "SPECTRUM %", "MEAN µs", "P99 µs", "BLOCKED BY")...)
	for _, r := range rows {
		load, blocking := terminal.Decimal(r.Load), fmt.Sprintf("%.3f ± %.3f", 100*r.Blocking, 100*r.BlockingCI95)
		if r.CarriedLoad != nil && *r.CarriedLoad == 0 {
			load = "none"
		}
		if r.Blocked == 0 {
			blocking = fmt.Sprintf("< %.2g", 100*r.BlockingCI95)
		}
		longest, mean, p99 := "-", "-", "-"
		if r.Algorithm != ceiling {
			longest, mean, p99 = fmt.Sprintf("%.0f", r.MeanLongestPathKm), fmt.Sprintf("%.1f", r.MeanEmbedMicros), fmt.Sprintf("%.1f", r.P99EmbedMicros)
		}
		table.Row(withMoves(fmt.Sprint(r.Moves), r.Algorithm, load, blocking, fmt.Sprintf("%.3f", 100*r.BandwidthBlocking), longest,
			fmt.Sprintf("%.1f", 100*r.ComputeUtilization), fmt.Sprintf("%.1f", 100*r.SpectrumUtilization), mean, p99, r.reasons())...)
	}
	return table.Flush()
}

// WriteCSV writes rows under the names of their JSON keys. No cell holds text
// of the user's, so none can be taken for a formula.
func WriteCSV(w io.Writer, rows []Row) error {
	records := [][]string{{
		"algorithm", "load", "requests", "blocked", "blocking", "blockingCI95", "bandwidthBlocking", "meanLongestPathKm",
		"meanEmbedMicros", "p99EmbedMicros", "computeUtilization", "spectrumUtilization", "blockedByReason",
	}}
	if len(rows) > 0 && rows[0].CarriedLoad != nil {
		records[0] = append(records[0], "targetBlocking", "carriedLoad")
	}
	// It comes last, so that every older column keeps its place.
	records[0] = append(records[0], "moves")
	for _, r := range rows {
		record := []string{r.Algorithm}
		for _, number := range []float64{
			r.Load, float64(r.Requests), float64(r.Blocked), r.Blocking, r.BlockingCI95, r.BandwidthBlocking, r.MeanLongestPathKm,
			r.MeanEmbedMicros, r.P99EmbedMicros, r.ComputeUtilization, r.SpectrumUtilization,
		} {
			record = append(record, terminal.Decimal(number))
		}
		if record = append(record, r.reasons()); r.CarriedLoad != nil {
			record = append(record, terminal.Decimal(r.TargetBlocking), terminal.Decimal(*r.CarriedLoad))
		}
		records = append(records, append(record, fmt.Sprint(r.Moves)))
	}
	return csv.NewWriter(w).WriteAll(records)
}

package simulate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/ilp"
	"github.com/vone-operator/vone/embed/sim"
)

// ceiling is accepted as an algorithm here only.
const ceiling = "Ceiling"

// Options are how to run a scenario, apart from what its file says.
type Options struct {
	Workers int
	// TargetBlocking, if set, asks for the load that each algorithm carries.
	TargetBlocking float64
	ILP            ilp.Embedder
	// Shard may be nil. It needs only its index and count.
	Shard *Shard
}

// A Study is a checked scenario, ready to run.
type Study struct {
	options  Options
	scenario *sim.Scenario
	points   []point

	counted, finished atomic.Int64
}

// A point is one row of results to come.
type point struct {
	algorithm string
	load      float64
}

// NewStudy returns the study of a file, or the file's first fault.
func NewStudy(f *File, options Options) (*Study, error) {
	s := &Study{options: options}
	var err error
	if s.scenario, err = f.scenario(); err != nil {
		return nil, fmt.Errorf("%s: %w", f.Name, err)
	}
	s.scenario.Progress = func(requests int) { s.counted.Add(int64(requests)) }
	algorithms, err := checkAlgorithms(f.Algorithms, s.scenario.Mode)
	if err == nil && (f.Traffic.Protected > 0 || f.Traffic.Survivable) {
		algorithms, err = onlyJoint(f.Algorithms)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: algorithms: %w", f.Name, err)
	}

	loads := f.Loads
	switch {
	case options.TargetBlocking > 0 && len(loads) > 0:
		loads = []float64{loads[len(loads)/2]} // where the search starts
	case options.TargetBlocking > 0:
		loads = []float64{100}
	case len(loads) == 0:
		return nil, fmt.Errorf("%s: loads: give at least one, in Erlangs", f.Name)
	}
	for _, algorithm := range algorithms {
		for _, load := range loads {
			s.points = append(s.points, point{algorithm, load})
		}
	}
	if options.Shard != nil {
		return s, s.cut(f)
	}
	return s, nil
}

// Shard returns nil unless the study is one.
func (s *Study) Shard() *Shard { return s.options.Shard }

// checkAlgorithms returns the given names, or else all but ILP, which is slow.
func checkAlgorithms(names []string, mode embed.Mode) ([]string, error) {
	var known []string
	for _, a := range embed.Algorithms(mode) {
		known = append(known, string(a))
	}
	if known = append(known, ceiling); len(names) == 0 {
		return known, nil
	}
	known = append(known, ilp.Name)
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("%q is not one for mode %v, which has %s", name, mode, strings.Join(known, ", "))
		}
		if err := ilp.Available(); err != nil && name == ilp.Name {
			return nil, err
		}
	}
	return names, nil
}

func onlyJoint(names []string) ([]string, error) {
	for _, name := range names {
		if name != string(embed.Joint) {
			return nil, fmt.Errorf("%q cannot place protected or survivable requests; only Joint does", name)
		}
	}
	return []string{string(embed.Joint)}, nil
}

// Run returns a row for each point, in their order. If it fails or ctx ends, it
// also returns the rows that had finished.
func (s *Study) Run(ctx context.Context) ([]Row, error) {
	rows := make([]Row, len(s.points))
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(s.options.Workers)
	for i, p := range s.points {
		group.Go(func() (err error) {
			if rows[i], err = s.measure(groupCtx, p); err != nil {
				return fmt.Errorf("%s: %w", p.algorithm, err)
			}
			s.finished.Add(1)
			return nil
		})
	}
	err := group.Wait()
	if errors.Is(err, context.Canceled) {
		err = fmt.Errorf("interrupted with %d of %d points finished", s.finished.Load(), len(s.points))
	}
	return slices.DeleteFunc(rows, func(r Row) bool { return r.Requests == 0 }), err
}

func (s *Study) measure(ctx context.Context, p point) (Row, error) {
	scenario := *s.scenario
	run := func(load float64) (sim.Result, error) {
		switch p.algorithm {
		case ceiling:
			return scenario.RunCeiling(ctx, load)
		case ilp.Name:
			return scenario.Run(ctx, s.options.ILP, load)
		}
		return scenario.Run(ctx, embed.Algorithm(p.algorithm), load)
	}
	if s.options.TargetBlocking == 0 {
		result, err := run(p.load)
		return newRow(p.algorithm, result), err
	}

	scenario.Threshold = s.options.TargetBlocking
	result, carried, err := sim.Capacity(run, s.options.TargetBlocking, p.load)
	row := newRow(p.algorithm, result)
	row.TargetBlocking, row.CarriedLoad = s.options.TargetBlocking, new(0.0)
	if carried {
		row.CarriedLoad = &result.Load
	}
	return row, err
}

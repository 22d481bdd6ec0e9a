package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/vone-operator/vone/cmd/vone/internal/manifest"
	"github.com/vone-operator/vone/cmd/vone/internal/simulate"
	"github.com/vone-operator/vone/cmd/vone/internal/terminal"
	"github.com/vone-operator/vone/cmd/vone/internal/textfile"
)

type simulateCommand struct {
	file            string
	overrides       simulate.File
	options         simulate.Options
	plot, plotPaths string
	shard           string
	merge           bool
	output          *outputFlag
}

func newSimulateCommand() *cobra.Command {
	var c simulateCommand
	cmd := &cobra.Command{
		Use:   "simulate SCENARIO | -f FILE | --merge FILE...",
		Short: "Compare algorithms under dynamic traffic",
		Long: `Simulate offers random requests to the operator's own embedders, and measures
how many are blocked. For one seed, every algorithm sees the same arrivals.
Ctrl-C prints what has finished.

Built-in scenarios:
  ` + strings.Join(simulate.BuiltIn(), "\n  "),
		Example: `  # Rerun one of the paper's scenarios, and draw it
  vone simulate opaque-dt14 --plot blocking.svg

  # Find the load that your own network carries at 1% blocking
  vone simulate -f scenario.yaml --target-blocking 0.01

  # Run it in two halves, anywhere, and join them
  vone simulate opaque-dt14 --shard 0/2 -o json > 0.json
  vone simulate opaque-dt14 --shard 1/2 -o json > 1.json
  vone simulate --merge 0.json 1.json`,
		ValidArgs: simulate.BuiltIn(),
		RunE:      c.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&c.file, "filename", "f", "", "a scenario file, or - for standard input")
	flags.StringSliceVar(&c.overrides.Algorithms, "algorithms", nil, "algorithms, in place of the scenario's; Ceiling is a yardstick with no topology")
	flags.Float64SliceVar(&c.overrides.Loads, "loads", nil, "loads in Erlangs, in place of the scenario's")
	flags.IntVar(&c.overrides.Requests, "requests", 0, "requests counted at each point, in place of the scenario's")
	flags.Uint64Var(&c.overrides.Seed, "seed", 0, "the seed, in place of the scenario's")
	flags.Float64Var(&c.overrides.Traffic.Movable, "movable", 0, "the share of requests that may be moved, from 0 to 1, in place of the scenario's")
	flags.IntVar(&c.options.Workers, "workers", runtime.GOMAXPROCS(0), "points to run at once; the results do not depend on it")
	flags.Float64Var(&c.options.TargetBlocking, "target-blocking", 0, "find the load that each algorithm carries at this blocking, such as 0.01")
	flags.StringVar(&c.plot, "plot", "", "draw blocking against load in this .svg or .png file")
	flags.StringVar(&c.plotPaths, "plot-paths", "", "draw the mean longest lightpath against load in this .svg or .png file")
	flags.StringVar(&c.shard, "shard", "", "I/N: run every Nth point from the Ith, counted from 0")
	flags.BoolVar(&c.merge, "merge", false, "print and plot the JSON of shards, in the files that follow, as one run")
	addTimeLimitFlag(cmd, &c.options.ILP)
	c.output = addOutputFlag(cmd, formatTable, formatCSV, formatJSON)
	return cmd
}

func (c *simulateCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.checkFlags(cmd); err != nil {
		return err
	}
	if c.merge {
		return c.runMerge(cmd, args)
	}
	file, err := c.load(cmd, args)
	if err != nil {
		return err
	}
	study, err := simulate.NewStudy(file, c.options)
	if err != nil {
		return err
	}
	const fewestBlocked = 10
	if target := c.options.TargetBlocking; target > 0 && target*float64(file.Requests) < fewestBlocked {
		warner(cmd)(fmt.Sprintf("%d requests are too few to tell a blocking of %v, so the loads may be far too high: give --requests %.0f or more",
			file.Requests, target, math.Ceil(fewestBlocked/target)))
	}

	// Only a study has anything to finish after a signal. A second one ends it at once.
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)

	stopProgress := func() {}
	if terminal.Is(cmd.ErrOrStderr()) {
		stopProgress = study.ShowProgress(cmd.ErrOrStderr())
	}
	rows, err := study.Run(ctx)
	stopProgress()
	return errors.Join(err, c.report(cmd, file.Title(), simulate.Report{Results: rows, Shard: study.Shard()}))
}

func (c *simulateCommand) runMerge(cmd *cobra.Command, files []string) error {
	for _, name := range []string{"filename", "algorithms", "loads", "requests", "seed", "movable", "target-blocking", "shard", "workers", "ilp-time-limit"} {
		if cmd.Flags().Changed(name) {
			return fmt.Errorf("--%s: --merge runs nothing, and takes only -o, --plot and --plot-paths", name)
		}
	}
	if len(files) == 0 {
		return errors.New("--merge: give the JSON files of the shards, or - for standard input")
	}
	var merger simulate.Merger
	for _, file := range files {
		text, err := textfile.Read(file, cmd.InOrStdin(), warner(cmd))
		if err == nil {
			err = merger.Add(textfile.Name(file), text)
		}
		if err != nil {
			return err
		}
	}
	rows, title, err := merger.Rows()
	if err != nil {
		return err
	}
	return c.report(cmd, title, simulate.Report{Results: rows})
}

func (c *simulateCommand) checkFlags(cmd *cobra.Command) (err error) {
	if cmd.Flags().Changed("shard") {
		if c.options.Shard, err = simulate.ParseShard(c.shard); err != nil {
			return fmt.Errorf("--shard: %w", err)
		}
	}
	if c.options.Workers < 1 {
		return fmt.Errorf("--workers: %d must be at least 1", c.options.Workers)
	}
	if target := c.options.TargetBlocking; cmd.Flags().Changed("target-blocking") && !(target > 0 && target < 1) {
		return fmt.Errorf("--target-blocking: %v must be a fraction between 0 and 1, such as 0.01", target)
	}
	for _, path := range []string{c.plot, c.plotPaths} {
		if path == "" {
			continue
		}
		if err := simulate.CheckPlotPath(path); err != nil {
			return err
		}
	}
	return nil
}

// load reads the scenario, and lets the flags override it.
func (c *simulateCommand) load(cmd *cobra.Command, args []string) (file *simulate.File, err error) {
	reader := manifest.Reader{Stdin: cmd.InOrStdin(), Namespace: "default", Warn: warner(cmd)}
	switch {
	case len(args) > 1 || (len(args) == 0) == (c.file == ""):
		return nil, fmt.Errorf("give either a file with -f, or one of the scenarios %s", strings.Join(simulate.BuiltIn(), ", "))
	case c.file != "":
		file, err = simulate.Load(cmd.Context(), c.file, reader)
	default:
		file, err = simulate.LoadBuiltIn(cmd.Context(), args[0], reader)
	}
	if err != nil {
		return nil, err
	}
	given := cmd.Flags().Changed
	if given("algorithms") {
		file.Algorithms = c.overrides.Algorithms
	}
	if given("loads") {
		file.Loads = c.overrides.Loads
	}
	if given("requests") {
		file.Requests = c.overrides.Requests
	}
	if given("movable") {
		file.Traffic.Movable = c.overrides.Traffic.Movable
	}
	if given("seed") {
		file.Seed = c.overrides.Seed
	}
	return file, nil
}

func (c *simulateCommand) report(cmd *cobra.Command, title string, report simulate.Report) (err error) {
	rows := report.Results
	switch w := cmd.OutOrStdout(); c.output.format {
	case formatTable:
		err = simulate.WriteTable(w, rows)
	case formatCSV:
		err = simulate.WriteCSV(w, rows)
	default:
		err = writeData(w, formatJSON, report)
	}
	if c.plot+c.plotPaths != "" && len(rows) == 0 {
		warner(cmd)("there are no points, so nothing is plotted")
	}
	if c.plot != "" && len(rows) > 0 {
		err = errors.Join(err, simulate.PlotBlocking(c.plot, title, rows))
	}
	if c.plotPaths != "" && len(rows) > 0 {
		err = errors.Join(err, simulate.PlotPaths(c.plotPaths, title, rows))
	}
	return err
}

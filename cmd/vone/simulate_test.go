package main

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/vone-operator/vone/cmd/vone/internal/manifest"
	"github.com/vone-operator/vone/cmd/vone/internal/simulate"
)

const scenario = `substrate: net/plant.yaml
mode: Opaque
algorithms: [FF, Ceiling]
loads: [1, 2]
requests: 2000
traffic:
  shape: Random
  linkProbability: 0.5
  nodes: {min: 2, max: 2}
  bandwidthGbps: {min: 12.5, max: 50, step: 12.5}
`

func scenarioFile(t *testing.T, changes ...string) string {
	t.Helper()
	return filepath.Join(folder(t, "s.yaml", strings.NewReplacer(changes...).Replace(scenario), "net/plant.yaml", substrate), "s.yaml")
}

func results(t *testing.T, args ...string) []simulate.Row {
	t.Helper()
	o := vone(t, "", append([]string{"simulate", "-o", "json"}, args...)...)
	var report simulate.Report
	if err := json.Unmarshal([]byte(o.stdout), &report); err != nil || o.status != exitYes || o.stderr != "" {
		t.Fatalf("%v: %+v", err, o)
	}
	return report.Results
}

func TestEveryBuiltInScenarioRunsTheSameOnAnyNumberOfWorkers(t *testing.T) {
	names := simulate.BuiltIn()
	if len(names) < 6 {
		t.Fatalf("only %q are built in", names)
	}
	for _, name := range names {
		args := []string{name, "--loads", "5,10", "--requests", "30", "--workers"}
		one, many := results(t, append(args, "1")...), results(t, append(args, "5")...)
		if diff := cmp.Diff(one, many, cmpopts.IgnoreFields(simulate.Row{}, "MeanEmbedMicros", "P99EmbedMicros")); diff != "" || len(one) < 2 {
			t.Errorf("%s: %d rows:\n%s", name, len(one), diff)
		}
	}
}

func TestSimulateWritesEveryFormat(t *testing.T) {
	file := scenarioFile(t)
	vone(t, "", "simulate", "-f", file, "--loads", "0.01", "--requests", "100").want(t, exitYes, "FF          0.01   < 3 ", "")

	records, err := csv.NewReader(strings.NewReader(vone(t, "", "simulate", "-f", file, "-o", "csv").stdout)).ReadAll()
	if err != nil || len(records) != 5 || strings.Join(records[4][:3], " ") != "Ceiling 2 2000" {
		t.Errorf("%v: %q", err, records)
	}

	svg, png := filepath.Join(t.TempDir(), "a.svg"), filepath.Join(t.TempDir(), "b.png")
	vone(t, "", "simulate", "-f", file, "--plot", svg, "--plot-paths", png).want(t, exitYes, "", "")
	vone(t, "", "simulate", "-f", file, "--plot", png, "--loads", "0.01", "--requests", "1").want(t, exitYes, "", "")
	for path, want := range map[string]string{svg: ">10%</text>", png: "\x89PNG"} {
		if image, err := os.ReadFile(path); err != nil || !strings.Contains(string(image), want) {
			t.Errorf("%s lacks %q: %v", path, want, err)
		}
	}
}

func TestTargetBlockingFindsTheLoadOfErlangB(t *testing.T) {
	// Three slots carry 1.27 Erlangs at 10%.
	rows := results(t, "-f", scenarioFile(t), "--target-blocking", "0.1", "--requests", "20000", "--algorithms", "FF")
	if len(rows) != 1 || *rows[0].CarriedLoad < 1.2 || *rows[0].CarriedLoad > 1.34 || rows[0].Blocking > 0.1 {
		t.Errorf("got %+v", rows)
	}
	vone(t, "", "simulate", "-f", scenarioFile(t, "max: 50", "max: 500"), "--target-blocking", "0.1").want(t, exitYes, "FF          none", "")
}

func TestSimulateWarnsOfWhatItCannotDo(t *testing.T) {
	simulate := func(args ...string) outcome {
		return vone(t, "", append([]string{"simulate", "-f", scenarioFile(t), "--algorithms", "FF"}, args...)...)
	}
	simulate("--target-blocking", "0.1", "--requests", "99").want(t, exitYes, "", "99 requests are too few to tell a blocking of 0.1")
	if o := simulate("--target-blocking", "0.1", "--requests", "100"); o.stderr != "" {
		t.Errorf("with enough requests: %s", o.stderr)
	}
	simulate("--shard", "99/100", "--plot", filepath.Join(t.TempDir(), "a.svg")).want(t, exitYes, "", "nothing is plotted")
}

func TestAnInterruptedSimulationStillReports(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	// The scenario is read before the interruption takes effect.
	file := scenarioFile(t, "2000", "2000000000")
	loaded, err := simulate.Load(ctx, file, manifest.Reader{})
	if err != nil {
		t.Fatal(err)
	}
	study, err := simulate.NewStudy(loaded, simulate.Options{Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	cancel()
	if rows, err := study.Run(ctx); len(rows) != 0 || err == nil || err.Error() != "interrupted with 0 of 4 points finished" {
		t.Errorf("got %v, %v", rows, err)
	}
}

func TestAMistakenScenarioNamesItsField(t *testing.T) {
	for want, changes := range map[string][]string{
		"traffic.nodes: min 3 is above max 2":                             {"min: 2", "min: 3"},
		"traffic.nodes.max: 3 nodes need a host each":                     {"max: 2", "max: 3"},
		"traffic.nodes.min: 0 is below 1":                                 {"nodes:", "#"},
		"traffic.linkProbability: 0 must be above 0":                      {"0.5", "0"},
		`unknown field "traffic.shap"`:                                    {"shape", "shap"},
		`traffic.shape: "Star" is neither`:                                {"Random", "Star"},
		"traffic.bandwidthGbps.step: steps of 20 Gb/s":                    {"step: 12.5", "step: 20"},
		"traffic.bandwidthGbps: give either this or slots":                {"shape: Random", "slots: {min: 1, max: 2}"},
		`mode: "opaque" is neither`:                                       {"Opaque", "opaque"},
		`algorithms: "FF" is not one for mode Transparent`:                {"Opaque", "Transparent"},
		"loads[1]: -2 must be above 0":                                    {"1, 2]", "1, -2]"},
		"loads: give at least one":                                        {"loads:", "#"},
		"requests: 0 must be at least 1":                                  {"2000", "0"},
		"requests: must be a whole number, but is of type strin":          {"2000", "many"},
		"traffic.bandwidthGbps.weights: 2 are given, and the range has 4": {"step: 12.5", "step: 12.5, weights: [1, 2]"},
		"traffic.bandwidthGbps.weights: each must be 0 or more":           {"step: 12.5", "step: 12.5, weights: [1, -1, 1, 1]"},
		"traffic.movable: 2 must be from 0 to 1":                          {"shape: Random", "movable: 2"},
		"substrate: stat ":                                                {"net/", "missing/"},
	} {
		vone(t, "", "simulate", "-f", scenarioFile(t, changes...)).want(t, exitError, "", "s.yaml: "+want)
	}
	vone(t, "", "simulate", "opaque").want(t, exitError, "", "opaque-dt14")
	vone(t, "", "simulate", "opaque-six", "--plot", "a.bmp").want(t, exitError, "", "must end in .svg or .png")
	vone(t, "", "simulate", "opaque-six", "--target-blocking", "1").want(t, exitError, "", "must be a fraction")
}

func TestMovesCutBlockingOnABenchmark(t *testing.T) {
	args := []string{"ptrnet80-nsfnet", "--algorithms", "Joint", "--loads", "340", "--requests", "5000"}
	fixed, movable := results(t, args...)[0], results(t, append(args, "--movable", "1")...)[0]
	if fixed.Moves != 0 || movable.Moves == 0 || 2*movable.Blocked > fixed.Blocked {
		t.Errorf("with nothing movable: %+v\nwith all: %+v", fixed, movable)
	}
}

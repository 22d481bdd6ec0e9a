package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/vone-operator/vone/cmd/vone/internal/simulate"
)

// shardFile returns the file with the JSON of one.
func shardFile(t *testing.T, scenario, shard string, args ...string) string {
	t.Helper()
	o := vone(t, "", append([]string{"simulate", "-f", scenario, "--shard", shard, "-o", "json"}, args...)...)
	o.want(t, exitYes, `"shard"`, "")
	return filepath.Join(folder(t, "shard.json", o.stdout), "shard.json")
}

func TestMergedShardsEqualOneRun(t *testing.T) {
	for _, args := range [][]string{nil, {"--target-blocking=0.05", "--requests=300"}} {
		whole := results(t, append([]string{"-f", scenarioFile(t)}, args...)...)
		// There are four points, or two for a search, so some shards are empty.
		for _, count := range []int{1, 3, 5} {
			files := []string{"--merge"}
			for i := count - 1; i >= 0; i-- {
				files = append(files, shardFile(t, scenarioFile(t), fmt.Sprint(i, "/", count), args...))
			}
			if diff := cmp.Diff(whole, results(t, files...), cmpopts.IgnoreFields(simulate.Row{}, "MeanEmbedMicros", "P99EmbedMicros")); diff != "" {
				t.Errorf("%d shards, %v (-whole +merged):\n%s", count, args, diff)
			}
		}
	}
}

func TestMergeNamesTheShardAtFault(t *testing.T) {
	file := scenarioFile(t)
	first, second, third := shardFile(t, file, "0/3"), shardFile(t, file, "1/3"), shardFile(t, file, "2/3")
	text, err := os.ReadFile(first)
	if err != nil {
		t.Fatal(err)
	}
	merge := func(stdin string, files ...string) outcome {
		return vone(t, stdin, append([]string{"simulate", "--merge"}, files...)...)
	}
	merge("", second).want(t, exitError, "", "shards 0/3 and 2/3 are missing")
	merge("", first, third).want(t, exitError, "", "shard 1/3 is missing")
	merge(string(text)+string(text), "-").want(t, exitError, "", "standard input, document 2: shard 0/3 is repeated: standard input has it too")
	for _, other := range []string{shardFile(t, file, "1/3", "--seed=2"), shardFile(t, scenarioFile(t, "mode: Opaque", "slots: 7"), "1/3")} {
		merge("", first, other, third).want(t, exitError, "", other+": shard 1/3 is of another scenario")
	}
	merge("", first, shardFile(t, file, "1/2")).want(t, exitError, "", "shard 1/2 is of another division than shard 0/3")
	merge(strings.Replace(string(text), `"index": 0`, `"index": 1`, 1), "-").want(t, exitError, "", "shard 1/3 has 2 of its 1 point")
	merge(strings.Replace(string(text), `"FF"`, `"=FF"`, 1), "-").want(t, exitError, "", "an algorithm or a reason that is none of vone's")
	merge(`{"results": []}`, "-").want(t, exitError, "", "it is no shard")
	merge(string(text[:100]), "-").want(t, exitError, "", "it is not the JSON of")
	merge("").want(t, exitError, "", "give the JSON files")
	merge("", first, "--seed=1").want(t, exitError, "", "--seed: --merge runs nothing")
	for _, shard := range []string{"3/3", "-1/3", "0/0", "1", "0/100001"} {
		vone(t, "", "simulate", "-f", file, "--shard="+shard).want(t, exitError, "", "must be I/N")
	}

	plot := filepath.Join(t.TempDir(), "plot.svg")
	merge("", first, second, third, "--plot", plot).want(t, exitYes, "Ceiling", "")
	if _, err := os.Stat(plot); err != nil {
		t.Error(err)
	}
}

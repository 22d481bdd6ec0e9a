package load_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/hack/internal/localcluster"
)

var released = flag.String("released", "", "the folder of the released vone and manager")

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// BenchmarkSpeed compares the working tree with the release. Run it with make speed.
func BenchmarkSpeed(b *testing.B) {
	if *released == "" {
		b.Skip("it needs the released programs: make speed")
	}
	tool, err := localcluster.Build(root, "vone", b.TempDir())
	if err != nil {
		b.Fatal(err)
	}
	b.Run("Simulator", func(b *testing.B) {
		compareTools(b, tool, 5, "rsa-nsfnet", "--algorithms=FF", "--loads=300", "--requests=2000000")
	})
	b.Run("Transparent", func(b *testing.B) {
		compareTools(b, tool, 3, "transparent-random50", "--algorithms=Joint", "--loads=80", "--requests=3000")
	})
	for _, c := range []struct{ name, manager string }{{"Released", filepath.Join(*released, "manager")}, {"Present", ""}} {
		b.Run("Burst"+c.name, func(b *testing.B) {
			var shares []float64
			for range 5 {
				shares = append(shares, measureBurst(b, c.manager))
			}
			b.Log(shares)
			b.ReportMetric(median(shares), "%of-bare")
		})
		b.Run("OneMore"+c.name, func(b *testing.B) {
			r := newRig(b)
			r.use(c.manager)
			r.startManager()
			var times []float64
			for i, more := range []int{500, 4500} {
				group := fmt.Sprint("held", i)
				r.create(group, more, ordinary)
				r.await(group, more, v1alpha1.ReasonEmbedded)
				r.writesDuring(func() {})
				times = append(times, r.timeOneMore(group))
			}
			b.ReportMetric(times[0], "ms-at-500")
			b.ReportMetric(times[1], "ms-at-5000")
			b.ReportMetric(times[1]/times[0], "times-as-long")
			b.ReportMetric(r.peakMiB(), "peak-MiB")
		})
	}
}

// compareTools times whole processes on one core, by turns.
func compareTools(b *testing.B, tool string, rounds int, args ...string) {
	var ratios []float64
	for range rounds {
		was, wasBlocking := simulate(b, filepath.Join(*released, "vone"), args)
		is, isBlocking := simulate(b, tool, args)
		ratios = append(ratios, was.Seconds()/is.Seconds())
		b.ReportMetric(wasBlocking, "released-%blocked")
		b.ReportMetric(isBlocking, "%blocked")
	}
	b.ReportMetric(median(ratios), "times-as-fast")
}

func simulate(b *testing.B, tool string, args []string) (took time.Duration, percentBlocked float64) {
	cmd, start := exec.CommandContext(b.Context(), tool, append([]string{"simulate", "--output=json"}, args...)...), time.Now()
	cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
	out, err := localcluster.Output(cmd, "")
	took = time.Since(start)
	var report struct{ Results []struct{ Blocking float64 } }
	if err == nil {
		err = json.Unmarshal([]byte(out), &report)
	}
	if err != nil {
		b.Fatal(err)
	}
	return took, 100 * report.Results[0].Blocking
}

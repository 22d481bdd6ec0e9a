package mutant

import (
	"flag"
	"os/exec"
	"regexp"
	"testing"
)

const root = "../../.."

var long = flag.Bool("long", false, "build and simulate each mutant, and not only check that it applies")

func TestTheSimulationMissesEachSafeguard(t *testing.T) {
	for name, c := range map[string]struct {
		Mutant
		breach string
	}{
		"compare-and-swap": {NoCompareAndSwap, "unsafe: .*"},
		"a ledger is judged by its seal, and not by its revision": {Mutant{
			"controllers/adopt.go", "return !w.store.trusted()",
			`return !w.store.trusted() && (w.store.history.Since == 0 || w.store.history.Fencing) ||
				revisionAfter(snap.Ledger, snap.Networks) > snap.Ledger.Revision+1`,
		}, "unsafe: .*"},
		"an adoption fences every network": {Mutant{
			"controllers/adopt.go", "if len(due) > 0 {", "if false {",
		}, "unsafe: .*"},
		"an adoption does not wait for ever": {Mutant{
			"controllers/fence.go", "f.began.Sub(first) >= outbox.StuckAfter", "false",
		}, "no progress: .*"},
		"a network holds two embeddings at most": {Mutant{
			"controllers/allocate/waitlist.go", "n.publishing()", "false",
		}, `unsafe: .* holds \d+ embeddings`},
	} {
		t.Run(name, func(t *testing.T) {
			overlay, err := c.Overlay(root, t.TempDir())
			if err != nil {
				t.Fatal(err)
			}
			if !*long {
				return
			}
			simulation := exec.CommandContext(t.Context(), "go", "test", "-overlay", overlay, "./controllers", "-run", "TestSimulation$", "-seeds", "100")
			simulation.Dir = root
			out, err := simulation.CombinedOutput()
			breaches := regexp.MustCompile(c.breach).FindAll(out, -1)
			if err == nil || breaches == nil {
				t.Fatalf("want %s, got:\n%.2000s", c.breach, out)
			}
			t.Logf("%d of 100 seeds catch it, as in: %s", len(breaches), breaches[0])
		})
	}
}

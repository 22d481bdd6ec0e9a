package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/cmd/vone/internal/manifest"
)

// export returns what a cluster with one network would give.
func export(t *testing.T) string {
	t.Helper()
	return vone(t, substrate+network("old"), "plan", "-f", "-", "-o", "yaml").stdout
}

func TestPlanShowsWhatAnEditOfAnExportMoves(t *testing.T) {
	edited := strings.Replace(substrate, "306.3", "306.3, reserved: [{firstSlot: 0, slots: 1}]", 1)
	vone(t, export(t)+"---\n"+edited, "plan", "-f", "-").want(t, exitYes, "  link ab would move from bh, slots 0-1\n", "")

	cut := strings.Replace(substrate, "306.3", "306.3, state: Down", 1)
	vone(t, export(t)+"---\n"+cut, "plan", "-f", "-").want(t, exitNo, `Disrupted: link "ab": fiber "bh" is down`, "")

	moved := strings.Replace(network("old"), "plant", "other", 1)
	vone(t, export(t)+"---\n"+moved, "plan", "-f", "-").want(t, exitError, "", "substrateRef is immutable")
}

func TestVerifyNamesEachViolation(t *testing.T) {
	clean := export(t)
	vone(t, clean, "verify", "-f", "-").want(t, exitYes, "embeddings checked: 1; no violations", "no ledger for plant")

	twin := clean + "---\n" + strings.Replace(clean, "name: old", "name: twin", 1)
	for want, text := range map[string]string{
		`default/twin: link "ab" shares slot 0 of fiber "bh" with link "ab" of default/old`: twin,
		`node "berlin" has 1 compute, but networks hold 2`:                                  strings.ReplaceAll(twin, "compute: 4", "compute: 1"),
		`default/old: link "ab": its block, slots 0-1, is too narrow`:                       strings.Replace(clean, "16QAM", "BPSK", 1),
		`default/old: link "ab": its frequency is`:                                          strings.Replace(clean, "-282", "-280", 1),
		`default/old: link "ab": says 306.3 km and 1.4 ms`:                                  strings.Replace(clean, "1.501", "1.4", 1),
		"ledger plant: it has format 9": clean + "---\n{apiVersion: vone.dev/v1alpha1, kind: AllocationLedger, " +
			"metadata: {name: plant}, spec: {format: 9, revision: 1, networks: 0, data: AAAA}}",
		"ledger plant: its data is damaged: it is empty, or not base64": clean + "---\n{apiVersion: vone.dev/v1alpha1, kind: AllocationLedger, " +
			"metadata: {name: plant}, spec: {format: 1, revision: 1, networks: 0, data: 'no!'}}",
	} {
		vone(t, text, "verify", "-f", "-").want(t, exitNo, want, "violations: ")
	}
}

func TestAHaltedSubstrateIsWarnedOf(t *testing.T) {
	for reason, want := range map[string]string{
		v1alpha1.ReasonAvailable:        "",
		v1alpha1.ReasonLedgerUnreadable: "warning: in the cluster, substrate plant is LedgerUnreadable: why\n",
	} {
		s := &v1alpha1.SubstrateNetwork{}
		s.Name, s.Status.Conditions = "plant", []metav1.Condition{{Type: v1alpha1.ConditionReady, Reason: reason, Message: "why"}}
		var cmd cobra.Command
		var got strings.Builder
		cmd.SetErr(&got)
		if warnOfHalts(&cmd, manifest.Objects{s}); got.String() != want {
			t.Errorf("%s: got %q", reason, &got)
		}
	}
}

func TestShowInATerminalAndAsAPage(t *testing.T) {
	text := substrate + network("first") + strings.Replace(network("late"), "compute: 1", `candidates: ["<script>"]`, 1)
	vone(t, text, "show", "plant", "-f", "-").want(t, exitYes, `bh   67%  AA.

NODE      COMPUTE   VIRTUAL NODES
berlin    1/4       1
hamburg   0/0       1

MARK   NETWORK         STATUS
A      default/first   Embedded
-      default/late    NoMatchingNode: node "a" has no host`, "")
	vone(t, text, "show", "plnt", "-f", "-").want(t, exitError, "", `there is no substrate "plnt"; there are ["plant"]`)

	path := filepath.Join(t.TempDir(), "page.html")
	vone(t, text, "show", "plant", "-f", "-", "--html", path).want(t, exitYes, "", "")
	bytes, err := os.ReadFile(path)
	page := string(bytes)
	if err != nil || strings.Count(page, "<script>") != 1 || strings.Contains(page, "NaN") || strings.Contains(page, "ZgotmplZ") ||
		!strings.Contains(page, `title="default/first, link ab, slots 0-1"`) || !strings.Contains(page, "2 nodes, 1 fiber, 3 slots") {
		t.Errorf("%v:\n%s", err, page)
	}
}

package e2e_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	batchv1 "k8s.io/api/batch/v1"
)

// testSweep has the API server take the Job under the restricted level, and runs its pods' commands as processes.
func testSweep(t *testing.T) {
	addNamespace(t, "sweep")
	kubectl(t, "label", "namespace", "sweep", "pod-security.kubernetes.io/warn=restricted")
	kubectl(t, "apply", "--warnings-as-errors", "-n", "sweep", "-k", root+"/config/sweep")
	job := get[batchv1.Job](t, "job/vone-sweep", "-n", "sweep")
	kubectl(t, "delete", "-n", "sweep", "-k", root+"/config/sweep")
	container := job.Spec.Template.Spec.Containers[0]
	if index := container.Env[0]; *job.Spec.CompletionMode != batchv1.IndexedCompletion || !strings.Contains(index.ValueFrom.FieldRef.FieldPath, batchv1.JobCompletionIndexAnnotation) {
		t.Fatalf("the pods get %v", index)
	}

	const few = "--requests=50"
	var logs strings.Builder
	for i := range *job.Spec.Completions {
		args := strings.ReplaceAll(strings.Join(container.Args, " "), "$("+container.Env[0].Name+")", fmt.Sprint(i))
		logs.WriteString(run(t, tool, append(strings.Fields(args), few)...))
	}
	merged, messages, _ := vone(t, logs.String(), "simulate", "--merge", "-", "-o", "json")
	timings := regexp.MustCompile(`EmbedMicros": .*`)
	whole := run(t, tool, "simulate", container.Args[1], few, "-o", "json")
	if diff := cmp.Diff(timings.ReplaceAllString(whole, ""), timings.ReplaceAllString(merged, "")); diff != "" {
		t.Errorf("%s(-whole +merged):\n%s", messages, diff)
	}
}

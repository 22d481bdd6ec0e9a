package e2e_test

import (
	"context"
	"encoding/json"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/vone-operator/vone/hack/internal/localcluster"
)

const patience = "--timeout=2m"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contains(t *testing.T, text, want string) {
	t.Helper()
	if !strings.Contains(text, want) {
		t.Errorf("%q is missing from:\n%s", want, text)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("timed out waiting until %s", what)
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

// run returns the output of a program that must succeed.
func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	out, err := localcluster.Output(cluster.Command(t.Context(), program, args...), "")
	must(t, err)
	return out
}

func kubectl(t *testing.T, args ...string) string {
	t.Helper()
	return run(t, cluster.KubectlPath, args...)
}

// pipe gives kubectl a manifest on its standard input.
func pipe(t *testing.T, manifest string, args ...string) string {
	t.Helper()
	out, err := cluster.Kubectl(t.Context(), manifest, append(args, "-f", "-")...)
	must(t, err)
	return out
}

// refused checks that kubectl fails, and why.
func refused(t *testing.T, why, stdin string, args ...string) {
	t.Helper()
	if _, err := cluster.Kubectl(t.Context(), stdin, args...); err == nil || !strings.Contains(err.Error(), why) {
		t.Errorf("kubectl %s: got %v, want %q", strings.Join(args, " "), err, why)
	}
}

func get[T any](t *testing.T, args ...string) (obj T) {
	t.Helper()
	must(t, json.Unmarshal([]byte(kubectl(t, append([]string{"get", "-o", "json"}, args...)...)), &obj))
	return obj
}

// awaitReason waits until an object's Ready condition has a reason.
func awaitReason(t *testing.T, reason string, object ...string) {
	t.Helper()
	kubectl(t, append([]string{"wait", patience, `--for=jsonpath={.status.conditions[?(@.type=="Ready")].reason}=` + reason}, object...)...)
}

func token(t *testing.T, namespace, serviceAccount string) string {
	t.Helper()
	return strings.TrimSpace(kubectl(t, "create", "token", "-n", namespace, serviceAccount))
}

func addNamespace(t *testing.T, name string) {
	t.Helper()
	pipe(t, "apiVersion: v1\nkind: Namespace\nmetadata: {name: "+name+"}", "apply", "--server-side")
}

// clearAfterwards deletes all networks, substrates and line systems when a step ends.
func clearAfterwards(t *testing.T) {
	t.Cleanup(func() {
		_, err := cluster.Kubectl(context.Background(), "", "delete", "von,substrate,linesystem", "--all", "--all-namespaces", patience)
		must(t, err)
	})
}

func awaitNothingLeft(t *testing.T) {
	t.Helper()
	eventually(t, "no network, substrate or ledger is left", func() bool {
		return kubectl(t, "get", "vone,allocationledgers", "--all-namespaces", "-o", "name") == ""
	})
}

// vone runs the tool, and returns its output, messages and exit status.
func vone(t *testing.T, stdin string, args ...string) (stdout, stderr string, status int) {
	t.Helper()
	cmd := cluster.Command(t.Context(), tool, args...)
	var messages strings.Builder
	cmd.Stdin, cmd.Stderr = strings.NewReader(stdin), &messages
	out, err := cmd.Output()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return string(out), messages.String(), cmd.ProcessState.ExitCode()
}

package e2e_test

import (
	"net/http"
	"os"
	"strings"
	"testing"

	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"

	"github.com/vone-operator/vone/hack/internal/localcluster"
	"github.com/vone-operator/vone/internal/tapi/tapitest"
)

// testLighting goes from a line system's context to light, with the operator's own permissions.
func testLighting(t *testing.T) {
	if *kindKubeconfig != "" {
		t.Skip("pods cannot reach a line system on loopback")
	}
	clearAfterwards(t)
	expect := healthCheck(t)
	line, err := localcluster.StartLineSystem(samples + "/00-dt14.yaml")
	must(t, err)
	defer line.Close()
	_, context := fetch(t, line.URL+"/data/tapi-common:context", "")
	const token = "n0t-for-logs"
	line.Behave(tapitest.Behavior{Authorization: "Bearer another"})
	kubectl(t, "create", "secret", "generic", "ols", "-n", system, "--from-literal=token="+token)

	imported, messages, status := vone(t, context, "import", "-", "--name=dt14", "--default-length-km=100", "--url="+line.URL, "--secret=ols")
	if status != 0 {
		t.Fatal(messages)
	}
	pipe(t, imported, "apply")
	research := t.TempDir() + "/research.yaml"
	must(t, os.WriteFile(research, []byte(blocks("yaml", read(t, root+"/README.md"))[0]), 0o600))
	kubectl(t, "apply", "-f", research)
	const net, resource = "von/research", "linesystem/dt14"
	with := func(condition, reason, object string) string {
		kubectl(t, "wait", patience, `--for=jsonpath={.status.conditions[?(@.type=="`+condition+`")].reason}=`+reason, object)
		return kubectl(t, "get", object, "-o", "json")
	}
	expect("unauthorized", with("Ready", "Unauthorized", resource), kstatus.InProgressStatus, "Degraded")
	expect("not yet lit", with("Programmed", "LineSystemNotReady", net), kstatus.CurrentStatus, "Progressing")

	line.Behave(tapitest.Behavior{Authorization: "Bearer " + token, Fault: func(r *http.Request) (f tapitest.Fault) {
		if r.Method == http.MethodPost {
			f.Status = http.StatusBadRequest
		}
		return f
	}})
	expect("refused", with("Programmed", "Refused", net), kstatus.CurrentStatus, "Degraded")
	line.Behave(tapitest.Behavior{Authorization: "Bearer " + token})
	kubectl(t, "wait", "--for=condition=Programmed", patience, net)
	expect("lit", with("Programmed", "Lit", net), kstatus.CurrentStatus, "Healthy")
	expect("ready", with("Ready", "Available", resource), kstatus.CurrentStatus, "Healthy")
	_, services := fetch(t, line.URL+"/data/tapi-common:context/tapi-connectivity:connectivity-context", token)
	contains(t, services, "vone/dt14/default/research/a-b/")
	contains(t, run(t, tool, "verify"), "no violations")

	kubectl(t, "delete", patience, "-f", research)
	eventually(t, "it is dark", func() bool { return len(line.Channels()) == 0 })
	seen := kubectl(t, "get", "linesystems,events", "--all-namespaces", "-o", "yaml")
	for _, r := range replicas {
		seen += r.log()
	}
	if strings.Contains(seen, token) {
		t.Error("the token is in a status, an event or a log")
	}
}

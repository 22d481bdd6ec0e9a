package e2e_test

import (
	"encoding/json"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	luajson "layeh.com/gopher-json"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"
)

// testHealth takes a substrate and networks through their states, and asks Flux's and
// Argo CD's readers about each.
func testHealth(t *testing.T) {
	clearAfterwards(t)
	expect := healthCheck(t)
	// The answer to a write is the object before the operator has seen it.
	written := func(manifest string) string { return pipe(t, manifest, "apply", "--server-side", "-o", "json") }
	with := func(reason, object string) string {
		awaitReason(t, reason, object)
		return kubectl(t, "get", object, "-o", "json")
	}
	const net, fibers = "von/net", "substrate/plant"

	expect("new", written(lease("net", 4)), kstatus.InProgressStatus, "Progressing")
	expect("without a substrate", with("SubstrateNotReady", net), kstatus.InProgressStatus, "Progressing")
	expect("new", written(strings.Replace(plant(), "to: B", "to: Z", 1)), kstatus.InProgressStatus, "Progressing")
	expect("stalled", with("InvalidSpec", fibers), kstatus.FailedStatus, "Degraded")
	expect("edited when stalled", written(plant()), kstatus.InProgressStatus, "Progressing")
	expect("ready", with("Available", fibers), kstatus.CurrentStatus, "Healthy")
	expect("ready", with("Embedded", net), kstatus.CurrentStatus, "Healthy")

	written(lease("late", 5))
	expect("waiting", with("InsufficientSpectrum", "von/late"), kstatus.InProgressStatus, "Progressing")
	written(lease("late", 9))
	expect("stalled", with("ExceedsSubstrate", "von/late"), kstatus.FailedStatus, "Degraded")
	expect("edited when stalled", written(lease("late", 2)), kstatus.InProgressStatus, "Progressing")
	awaitReason(t, "Embedded", "von/late")
	expect("edited", written(lease("late", 6)), kstatus.InProgressStatus, "Progressing")
	expect("edited beyond what is free", with("InsufficientSpectrum", "von/late"), kstatus.InProgressStatus, "Progressing")

	cut := strings.Replace(plant(), "lengthKm: 0", "lengthKm: 0, state: Down", 1)
	expect("edited", written(cut), kstatus.InProgressStatus, "Progressing")
	expect("disrupted", with("Disrupted", net), kstatus.InProgressStatus, "Degraded")
	kubectl(t, "wait", patience, "--for=jsonpath={.status.disruptedNetworks}=2", fibers)
	expect("with disrupted networks", with("Available", fibers), kstatus.CurrentStatus, "Healthy")

	kubectl(t, "delete", "--wait=false", fibers)
	expect("terminating", with("Terminating", fibers), kstatus.TerminatingStatus, "Progressing")
	// Another finalizer keeps the network in view, until its owner applies without it.
	written(strings.Replace(lease("net", 4), "name: net", "name: net, finalizers: [example.com/hold]", 1))
	kubectl(t, "delete", "--wait=false", net)
	expect("terminating", with("Terminating", net), kstatus.TerminatingStatus, "Progressing")
	written(lease("net", 4))
}

// healthCheck returns one for an object in JSON.
func healthCheck(t *testing.T) func(state, object string, flux kstatus.Status, argo string) {
	config := patchArgoConfig(t)
	return func(state, object string, flux kstatus.Status, argo string) {
		t.Helper()
		var obj unstructured.Unstructured
		must(t, json.Unmarshal([]byte(object), &obj))
		result, err := kstatus.Compute(&obj)
		must(t, err)
		if result.Status != flux {
			t.Errorf("%s, %s: kstatus says %s, want %s", obj.GetKind(), state, result.Status, flux)
		}
		script := config.Data["resource.customizations.health.vone.dev_"+obj.GetKind()]
		if health, message := runHealthCheck(t, script, object); health != argo || message == "" {
			t.Errorf("%s, %s: Argo CD says %s (%s), want %s", obj.GetKind(), state, health, message, argo)
		}
	}
}

// runHealthCheck runs a script in Argo CD's Lua, with no more libraries than it
// opens by default.
func runHealthCheck(t *testing.T, script, object string) (health, message string) {
	t.Helper()
	vm := lua.NewState(lua.Options{SkipOpenLibs: true})
	defer vm.Close()
	lua.OpenBase(vm)
	obj, err := luajson.Decode(vm, []byte(object))
	must(t, err)
	vm.SetGlobal("obj", obj)
	must(t, vm.DoString(script))
	result := vm.Get(-1)
	return lua.LVAsString(vm.GetField(result, "status")), lua.LVAsString(vm.GetField(result, "message"))
}

// patchArgoConfig follows docs/gitops.md.
func patchArgoConfig(t *testing.T) corev1.ConfigMap {
	addNamespace(t, "argocd")
	pipe(t, "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: argocd-cm, namespace: argocd}\ndata: {url: kept}", "apply")
	kubectl(t, "patch", "configmap", "argocd-cm", "-n", "argocd", "--type=merge", "--patch-file", root+"/config/argocd/health.yaml")
	config := get[corev1.ConfigMap](t, "configmap/argocd-cm", "-n", "argocd")
	if config.Data["url"] != "kept" {
		t.Error("the patch removed a key of Argo CD's own")
	}
	return config
}

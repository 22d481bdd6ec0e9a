package e2e_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	appsv1 "k8s.io/api/apps/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"sigs.k8s.io/yaml"

	"github.com/vone-operator/vone/hack/internal/localcluster"
)

const chart = root + "/config/chart"

func tryHelm(t *testing.T, stdin string, args ...string) (string, error) {
	t.Helper()
	program := strings.TrimSpace(run(t, "go", "-C", root+"/hack/helm", "tool", "-n", "helm"))
	cmd := cluster.Command(t.Context(), program, args...)
	// These would take precedence over KUBECONFIG.
	cmd.Env = append(cmd.Env, "HELM_KUBEAPISERVER=", "HELM_KUBECONTEXT=", "HELM_KUBETOKEN=")
	return localcluster.Output(cmd, stdin)
}

func helm(t *testing.T, args ...string) string {
	t.Helper()
	out, err := tryHelm(t, "", args...)
	must(t, err)
	return out
}

// documents splits a YAML stream, and leaves out what is empty.
func documents(stream string) (all []string) {
	for document := range strings.SplitSeq("\n"+stream, "\n---\n") {
		if strings.Contains(document, "kind:") {
			all = append(all, document)
		}
	}
	return all
}

// objectsIn returns objects of any kind, by kind and name.
func objectsIn(t *testing.T, stream string) map[string]*unstructured.Unstructured {
	t.Helper()
	objects := map[string]*unstructured.Unstructured{}
	for _, document := range documents(stream) {
		obj := &unstructured.Unstructured{}
		must(t, yaml.Unmarshal([]byte(document), obj))
		objects[obj.GetKind()+"/"+obj.GetName()] = obj
	}
	return objects
}

func testChartMatchesTheInstaller(t *testing.T) {
	helm(t, "lint", "--strict", chart)
	// Unlike dist/install.yaml, this has the default image whatever IMG is.
	want := objectsIn(t, kubectl(t, "kustomize", root+"/config/default")+"---\n"+kubectl(t, "kustomize", root+"/config/prometheus"))
	delete(want, "Namespace/"+system)
	got := objectsIn(t, helm(t, "template", "vone", chart, "-n", system, "--set", "prometheus.enabled=true"))
	for _, obj := range got {
		unstructured.RemoveNestedField(obj.Object, "metadata", "annotations", "helm.sh/resource-policy")
	}
	if diff := cmp.Diff(want, got); diff != "" || len(want) == 0 {
		t.Errorf("(-kustomize +chart):\n%s", diff)
	}
	if other := helm(t, "template", "fiber", chart, "--set", "prometheus.enabled=true"); strings.Contains(other, ": vone-metrics-") {
		t.Error("another release refers to a name with the default prefix")
	}
	if _, err := tryHelm(t, "", "template", chart, "--set", "replica=3"); err == nil || !strings.Contains(err.Error(), "replica") {
		t.Errorf("a misspelt value: %v", err)
	}
}

// testHelm installs, upgrades and uninstalls the chart on a cluster without vone.
func testHelm(t *testing.T) {
	const namespace = "optics"
	addNamespace(t, namespace)
	helm(t, "install", "fiber", chart, "-n", namespace)
	awaitPermission(t, "update", "allocationledgers", "--as", "system:serviceaccount:optics:fiber-vone-controller-manager")

	helm(t, "upgrade", "fiber", chart, "-n", namespace, "--set-json", `{
		"replicas": 3, "image": {"tag": "next"}, "extraArgs": ["--ilp-time-limit=1m"], "metrics": {"certificateSecret": "tls"},
		"nodeSelector": {"pool": "a"}, "tolerations": [{"operator": "Exists"}], "priorityClassName": "high", "imagePullSecrets": [{"name": "pull"}]}`)
	deployment := get[appsv1.Deployment](t, "deployment", "fiber-vone-controller-manager", "-n", namespace)
	pod := deployment.Spec.Template.Spec
	contains(t, strings.Join(pod.Containers[0].Args, " "), "--ilp-time-limit=1m --metrics-cert-path="+pod.Containers[0].VolumeMounts[0].MountPath)
	if *deployment.Spec.Replicas != 3 || pod.Containers[0].Image != "vone:next" || pod.NodeSelector["pool"] != "a" {
		t.Errorf("after the upgrade: %+v", deployment.Spec)
	}

	second := strings.Repeat("x", 53) // as long as Helm allows
	helm(t, "install", second, chart, "-n", namespace, "--set", "crds.enabled=false")
	helm(t, "uninstall", "fiber", second, "-n", namespace)
	left := kubectl(t, "get", "crd,clusterroles", "--selector=app.kubernetes.io/name=vone", "-o", "name")
	if strings.Count(left, "customresourcedefinition") != 4 || strings.Contains(left, "clusterrole") {
		t.Errorf("only the CRDs should be left:\n%s", left)
	}
}

// Package e2e_test installs dist/install.yaml on a real control plane, and uses
// it through kubectl. It is a module of its own, for the sake of its libraries.
package e2e_test

import (
	"flag"
	"regexp"
	"testing"

	"github.com/vone-operator/vone/hack/internal/localcluster"
)

const (
	root      = "../.."
	installer = root + "/dist/install.yaml"

	system  = "vone-system"
	manager = "vone-controller-manager"
)

var kindKubeconfig = flag.String("kind-kubeconfig", "", "run on the cluster that make test-kind created, not on a local control plane")

// What the steps share.
var (
	cluster  localcluster.Access
	platform runner
	// replicas has every manager that has run, the stopped ones too.
	replicas []*replica
	tool     string
)

// A runner is all that differs between a local control plane and kind.
type runner interface {
	// start returns when the installed Deployment's replicas run.
	start(t *testing.T) []*replica
}

// A replica is one running manager.
type replica struct {
	// metrics and health are addresses on loopback.
	metrics, health string
	log             func() string
	stop            func()
}

// TestInstallation goes through the life of one installation. The last steps end it.
func TestInstallation(t *testing.T) {
	if *kindKubeconfig == "" {
		platform = newLocal(t)
	} else {
		platform = newKind(t)
	}
	var err error
	tool, err = localcluster.Build(root, "vone", t.TempDir())
	must(t, err)

	kubectl(t, "apply", "-f", installer)
	kubectl(t, "wait", "--for=condition=Established", patience, "crd", "--selector=app.kubernetes.io/name=vone")
	replicas = platform.start(t)

	for _, step := range []struct {
		name string
		run  func(*testing.T)
	}{
		{"pods", testPods},
		{"samples", testSamples},
		{"validation", testValidation},
		{"immutability", testImmutability},
		{"docs", testManifestsOfTheDocs},
		{"roles", testRoles},
		{"aggregation", testAggregation},
		{"tenancy", testTenancy},
		{"health", testHealth},
		{"lighting", testLighting},
		{"sweep", testSweep},
		{"drift", testNoDrift},
		{"order", testAnyOrder},
		{"metrics", testMetrics},
		{"failover", testFailover},
		{"permissions", testNoPermissionWasMissing},
		{"chart", testChartMatchesTheInstaller},
		{"uninstall", testUninstall},
		{"helm", testHelm},
	} {
		t.Run(step.name, step.run)
	}
	if t.Failed() {
		for _, r := range replicas {
			t.Log("a manager's log:\n", r.log())
		}
	}
}

// testNoPermissionWasMissing catches what fails quietly, such as events.
func testNoPermissionWasMissing(t *testing.T) {
	for _, r := range replicas {
		log := r.log()
		contains(t, log, "Attempting to acquire leader lease")
		if denial := regexp.MustCompile(`.*cannot \w+ resource.*`).FindString(log); denial != "" {
			t.Error(denial)
		}
	}
}

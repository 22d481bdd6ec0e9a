package e2e_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	rbacv1 "k8s.io/api/rbac/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
)

// awaitPermission waits for a new binding to take effect.
func awaitPermission(t *testing.T, question ...string) {
	t.Helper()
	eventually(t, "one can "+strings.Join(question, " "), func() bool {
		_, err := cluster.Kubectl(t.Context(), "", append([]string{"auth", "can-i"}, question...)...)
		return err == nil
	})
}

func testRoles(t *testing.T) {
	clearAfterwards(t)
	addNamespace(t, "roles")
	kubectl(t, "create", "clusterrolebinding", "e2e-operator", "--clusterrole=vone-network-operator", "--user=operator")
	kubectl(t, "create", "clusterrolebinding", "e2e-viewer", "--clusterrole=vone-viewer", "--user=viewer")
	kubectl(t, "create", "clusterrolebinding", "e2e-tenant", "--clusterrole=vone-substrate-viewer", "--user=tenant")
	kubectl(t, "create", "rolebinding", "tenant", "-n", "roles", "--clusterrole=vone-tenant", "--user=tenant")
	awaitPermission(t, "create", "von", "-n", "roles", "--as=tenant")
	awaitPermission(t, "list", "substrate", "--as=tenant")

	pipe(t, plant("namespaceSelector: {}"), "apply", "--as=operator")
	pipe(t, lease("mine", 2), "apply", "-n", "roles", "--as=tenant")
	awaitReason(t, "Embedded", "von/mine", "-n", "roles", "--as=tenant")
	contains(t, run(t, tool, "verify", "--as=operator"), "no violations")
	contains(t, run(t, tool, "show", "plant", "--as=viewer"), "roles/mine")
	if _, messages, status := vone(t, lease("next", 1), "plan", "--live", "-f", "-", "--as=operator"); status != 0 || messages != "" {
		t.Errorf("plan --live: status %d: %s", status, messages)
	}

	const patch = ` --type=merge -p {"metadata":{"labels":{"a":"b"}}}`
	for command, users := range map[string]string{
		"patch von/mine -n roles --subresource=status" + patch: "tenant viewer operator",
		"patch substrate/plant --subresource=status" + patch:   "tenant viewer operator",
		"delete allocationledger/plant":                        "tenant viewer operator",
		"get linesystems":                                      "tenant viewer",
		"delete linesystem/plant":                              "tenant viewer",
		"get secret/ols -n " + system:                          "tenant viewer operator",
		"get allocationledgers":                                "tenant viewer",
		"patch substrate/plant" + patch:                        "tenant viewer",
		"delete von/mine -n roles":                             "viewer operator",
		"get von -n default":                                   "tenant",
	} {
		for user := range strings.FieldsSeq(users) {
			refused(t, "Forbidden", "", append(strings.Fields(command), "--as="+user)...)
		}
	}
	kubectl(t, "delete", "von/mine", "-n", "roles", "--as=tenant", patience)
}

// testAggregation asks what Kubernetes' own roles select, since a local control
// plane has no controller that fills them in.
func testAggregation(t *testing.T) {
	for role, want := range map[string][]string{"admin": {"vone-tenant"}, "edit": {"vone-tenant"}, "view": {"vone-viewer"}} {
		var got []string
		for _, selector := range get[rbacv1.ClusterRole](t, "clusterrole", role).AggregationRule.ClusterRoleSelectors {
			selected := kubectl(t, "get", "clusterroles", "-o", "jsonpath={.items[*].metadata.name}",
				"--selector=app.kubernetes.io/name=vone,"+metav1.FormatLabelSelector(&selector))
			got = slices.AppendSeq(got, strings.FieldsSeq(selected))
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s takes in (-want +got):\n%s", role, diff)
		}
	}
}

func testTenancy(t *testing.T) {
	clearAfterwards(t)
	addNamespace(t, "rival")
	addNamespace(t, "ours")
	kubectl(t, "label", "namespace", "rival", "optical=yes")
	const selector = `namespaceSelector: {matchLabels: {optical: "yes"}}`
	pipe(t, plant(selector, "quotas: [{namespace: rival, slots: 6}, {namespace: ours, slots: 3}]"), "apply")
	pipe(t, lease("confidential", 6), "apply", "-n", "rival")
	awaitReason(t, "Embedded", "von/confidential", "-n", "rival")

	pipe(t, lease("net", 3), "apply", "-n", "ours")
	awaitReason(t, "NamespaceNotAllowed", "von/net", "-n", "ours")
	kubectl(t, "label", "namespace", "ours", "optical=yes")
	awaitReason(t, "InsufficientSpectrum", "von/net", "-n", "ours")
	pipe(t, lease("net", 4), "apply", "-n", "ours")
	awaitReason(t, "QuotaExceeded", "von/net", "-n", "ours")

	kubectl(t, "label", "namespace", "rival", "optical-")
	pipe(t, plant(selector, "quotas: [{namespace: rival, slots: 0}]"), "apply")
	pipe(t, lease("net", 2), "apply", "-n", "ours")
	awaitReason(t, "Embedded", "von/net", "-n", "ours")
	awaitReason(t, "Embedded", "von/confidential", "-n", "rival")

	var seen string
	eventually(t, "the tenant has an event for each reason", func() bool {
		seen = kubectl(t, "get", "von,events", "-n", "ours", "-o", "yaml")
		return !slices.ContainsFunc([]string{"NamespaceNotAllowed", "InsufficientSpectrum", "QuotaExceeded"},
			func(reason string) bool { return !strings.Contains(seen, reason) })
	})
	seen += kubectl(t, "get", "substrate/plant", "-o", "jsonpath={.status}")
	if strings.Contains(seen, "rival") || strings.Contains(seen, "confidential") {
		t.Errorf("one tenant learns of another:\n%s", seen)
	}
}

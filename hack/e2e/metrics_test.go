package e2e_test

import (
	"crypto/tls"
	"encoding/json"
	"io"
	"net/http"
	"regexp"
	"strings"
	"testing"

	monitoringv1 "github.com/prometheus-operator/prometheus-operator/pkg/apis/monitoring/v1"
	"github.com/prometheus/prometheus/promql/parser"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/yaml"
)

// fetch returns the status 0 if nothing answers.
func fetch(t *testing.T, url, token string) (status int, body string) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	must(t, err)
	if token != "" {
		request.Header.Set("Authorization", "Bearer "+token)
	}
	selfSigned := &http.Transport{TLSClientConfig: &tls.Config{InsecureSkipVerify: true}, DisableKeepAlives: true}
	response, err := selfSigned.RoundTrip(request)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	must(t, err)
	return response.StatusCode, string(text)
}

func (r *replica) scrape(t *testing.T, token string) (status int, body string) {
	t.Helper()
	return fetch(t, "https://"+r.metrics+"/metrics", token)
}

func scraperToken(t *testing.T) string {
	t.Helper()
	pipe(t, `apiVersion: v1
kind: ServiceAccount
metadata: {name: scraper}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata: {name: e2e-scraper}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: vone-metrics-reader}
subjects: [{kind: ServiceAccount, name: scraper, namespace: default}]
`, "apply")
	awaitPermission(t, "get", "/metrics", "--as=system:serviceaccount:default:scraper")
	return token(t, "default", "scraper")
}

// leader returns the one replica that says that it leads.
func leader(t *testing.T, token string) *replica {
	t.Helper()
	var leaders []*replica
	eventually(t, "exactly one replica leads", func() bool {
		leaders = nil
		for _, r := range replicas {
			if _, body := r.scrape(t, token); strings.Contains(body, `leader_election_master_status{name="operator.vone.dev"} 1`) {
				leaders = append(leaders, r)
			}
		}
		return len(leaders) == 1
	})
	return leaders[0]
}

func testMetrics(t *testing.T) {
	clearAfterwards(t)
	scraper := scraperToken(t)
	r := leader(t, scraper)
	kubectl(t, "create", "serviceaccount", "stranger")
	for credential, want := range map[string]int{"": http.StatusUnauthorized, token(t, "default", "stranger"): http.StatusForbidden} {
		if status, _ := r.scrape(t, credential); status != want {
			t.Errorf("a scrape without permission got %d, want %d", status, want)
		}
	}

	// Nobody listens there, and yet the line system has all its series.
	pipe(t, plant()+lease("net", 3)+"apiVersion: vone.dev/v1alpha1\nkind: LineSystem\nmetadata: {name: plant}\nspec: {tapi: {url: http://"+freeAddress(t)+"}}", "apply")
	var exposed string
	eventually(t, "the metrics show the network", func() bool {
		_, exposed = r.scrape(t, scraper)
		return strings.Contains(exposed, `vone_time_to_ready_seconds_count{substrate="plant"} 1`) && strings.Contains(exposed, "vone_line_system_ready")
	})
	contains(t, exposed, `vone_fiber_used_slots{fiber="AB",substrate="plant"} 3`)
	for _, query := range append(alertQueries(t), dashboardQueries(t)...) {
		checkQuery(t, query, exposed)
	}
	manual := read(t, root+"/docs/monitoring.md")
	for _, name := range matches(`(?m)^# TYPE (vone_\w+)`, exposed) {
		if !strings.Contains(manual, "`"+name+"`") {
			t.Errorf("%s is not documented", name)
		}
	}
	checkServiceMonitor(t)
	checkScraper(t, r)

	kubectl(t, "delete", "von/net", "substrate/plant", "linesystem/plant", patience)
	eventually(t, "the series are gone", func() bool {
		status, body := r.scrape(t, scraper)
		return status == http.StatusOK && !strings.Contains(body, "\nvone_")
	})
}

// checkQuery checks that each metric of a query is exposed, with the labels
// that the query matches or groups by.
func checkQuery(t *testing.T, query, exposed string) {
	t.Helper()
	expr, err := parser.NewParser(parser.Options{}).ParseExpr(strings.ReplaceAll(query, "$__rate_interval", "5m"))
	must(t, err)
	parser.Inspect(expr, func(node parser.Node, parents []parser.Node) error {
		selector, ok := node.(*parser.VectorSelector)
		if !ok {
			return nil
		}
		var labels []string
		for _, matcher := range selector.LabelMatchers {
			labels = append(labels, matcher.Name)
		}
		for _, parent := range parents {
			if aggregate, ok := parent.(*parser.AggregateExpr); ok {
				labels = append(labels, aggregate.Grouping...)
			}
		}
		series := regexp.MustCompile(`(?m)^` + selector.Name + `[{ ].*`).FindString(exposed)
		if series == "" {
			t.Errorf("%s: there is no metric %s", query, selector.Name)
		}
		for _, label := range labels {
			if label != "__name__" && !regexp.MustCompile(`[{,]`+label+`="`).MatchString(series) {
				t.Errorf("%s: %s has no label %s", query, selector.Name, label)
			}
		}
		return nil
	})
}

func alertQueries(t *testing.T) (queries []string) {
	var alerts monitoringv1.PrometheusRule
	must(t, yaml.UnmarshalStrict([]byte(read(t, root+"/config/prometheus/alerts.yaml")), &alerts))
	manual := read(t, root+"/docs/monitoring.md")
	for _, rule := range alerts.Spec.Groups[0].Rules {
		if queries = append(queries, rule.Expr.String()); !strings.Contains(manual, rule.Alert) {
			t.Errorf("%s is not documented", rule.Alert)
		}
	}
	return queries
}

func dashboardQueries(t *testing.T) (queries []string) {
	var dashboard struct {
		Templating struct{ List []struct{ Query string } }
		Panels     []struct{ Targets []struct{ Expr string } }
	}
	must(t, json.Unmarshal([]byte(read(t, root+"/config/grafana/dashboard.json")), &dashboard))
	labelValues := regexp.MustCompile(`^label_values\((.+), (\w+)\)$`)
	for _, variable := range dashboard.Templating.List {
		if labelValues.MatchString(variable.Query) {
			queries = append(queries, labelValues.ReplaceAllString(variable.Query, "count by ($2) ($1)"))
		}
	}
	for _, panel := range dashboard.Panels {
		for _, target := range panel.Targets {
			queries = append(queries, target.Expr)
		}
	}
	if len(queries) <= len(dashboard.Panels) {
		t.Errorf("found only %d queries", len(queries))
	}
	return queries
}

// checkServiceMonitor follows the monitor to the Service and its port.
func checkServiceMonitor(t *testing.T) {
	var monitor monitoringv1.ServiceMonitor
	must(t, yaml.UnmarshalStrict([]byte(read(t, root+"/config/prometheus/monitor.yaml")), &monitor))
	services := get[corev1.ServiceList](t, "services", "-n", system, "--selector", metav1.FormatLabelSelector(&monitor.Spec.Selector)).Items
	if len(services) != 1 || services[0].Spec.Ports[0].Name != monitor.Spec.Endpoints[0].Port {
		t.Errorf("the ServiceMonitor selects %+v", services)
	}
}

// checkScraper follows the monitor to its Secret, and scrapes as that Secret's account.
func checkScraper(t *testing.T, r *replica) {
	var monitor monitoringv1.ServiceMonitor
	var secret corev1.Secret
	var access []string
	for _, document := range documents(kubectl(t, "kustomize", root+"/config/prometheus")) {
		switch {
		case strings.Contains(document, "\nkind: ServiceMonitor\n"):
			must(t, yaml.UnmarshalStrict([]byte(document), &monitor))
		case strings.Contains(document, "\nkind: Secret\n"):
			must(t, yaml.UnmarshalStrict([]byte(document), &secret))
			access = append(access, document)
		case !strings.Contains(document, monitoringv1.SchemeGroupVersion.String()):
			access = append(access, document)
		}
	}
	auth := monitor.Spec.Endpoints[0].Authorization
	if auth == nil || auth.Credentials.Name != secret.Name || auth.Credentials.Key != corev1.ServiceAccountTokenKey ||
		secret.Namespace != monitor.Namespace || secret.Type != corev1.SecretTypeServiceAccountToken {
		t.Fatalf("the ServiceMonitor has the authorization %+v, and the Secret is %+v", auth, secret)
	}
	pipe(t, strings.Join(access, "\n---\n"), "apply")
	defer pipe(t, strings.Join(access, "\n---\n"), "delete", "--ignore-not-found")
	// A local control plane has no controller to fill the Secret.
	account := secret.Annotations[corev1.ServiceAccountNameKey]
	awaitPermission(t, "get", "/metrics", "--as=system:serviceaccount:"+secret.Namespace+":"+account)
	if status, body := r.scrape(t, token(t, secret.Namespace, account)); status != http.StatusOK {
		t.Errorf("a scrape as %s got %d: %s", account, status, body)
	}
}

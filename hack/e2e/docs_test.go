package e2e_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	apiextensionsv1 "k8s.io/apiextensions-apiserver/pkg/apis/apiextensions/v1"
	"sigs.k8s.io/yaml"
)

func pages(t *testing.T) []string {
	paths, err := filepath.Glob(root + "/docs/*.md")
	must(t, err)
	return append(paths, root+"/README.md")
}

// matches returns the first group of each match.
func matches(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

func blocks(language, page string) []string { return matches("(?s)```"+language+"\n(.*?)```", page) }

// testManifestsOfTheDocs gives every YAML block to the program that it is for.
func testManifestsOfTheDocs(t *testing.T) {
	dir := t.TempDir()
	must(t, os.WriteFile(dir+"/dt14.yaml", []byte(read(t, samples+"/00-dt14.yaml")), 0o600))
	for _, page := range pages(t) {
		for _, block := range blocks("ya?ml", read(t, page)) {
			path := filepath.Join(dir, filepath.Base(page)+".yaml")
			must(t, os.WriteFile(path, []byte(block), 0o600))
			switch {
			case strings.Contains(block, "apiVersion:"):
				kubectl(t, "apply", "--dry-run=server", "-f", path)
				if strings.Contains(block, "vone.dev/") {
					run(t, tool, "plan", "-f", dir+"/dt14.yaml", "-f", path)
				}
			case strings.Contains(block, "traffic:"):
				run(t, tool, "simulate", "-f", path, "--requests", "100")
			default:
				helm(t, "template", chart, "--values", path)
			}
		}
	}

	planned := run(t, tool, "plan", "-f", dir+"/dt14.yaml", "-f", dir+"/README.md.yaml")
	_, shown, _ := strings.Cut(blocks("console", read(t, root+"/README.md"))[0], "\n")
	contains(t, planned, shown)
}

func TestTheDocsCoverEveryFieldAndReason(t *testing.T) {
	var manual string
	for page, plural := range map[string]string{"substratenetwork": "substratenetworks", "virtualopticalnetwork": "virtualopticalnetworks", "linesystem": "linesystems"} {
		text := read(t, root+"/docs/"+page+".md")
		manual += text
		var crd apiextensionsv1.CustomResourceDefinition
		must(t, yaml.Unmarshal([]byte(read(t, root+"/config/crd/bases/vone.dev_"+plural+".yaml")), &crd))
		parts := crd.Spec.Versions[0].Schema.OpenAPIV3Schema.Properties
		for _, field := range append(fieldsOf(parts["spec"]), fieldsOf(parts["status"])...) {
			if !regexp.MustCompile("[`.]" + field + "[`.\\[]").MatchString(text) {
				t.Errorf("%s.md lacks the field %s", page, field)
			}
		}
	}
	for _, reason := range matches(`\t(?:Reason|Event)\w+ = "(\w+)"`, read(t, root+"/api/v1alpha1/conditions.go")+read(t, root+"/api/v1alpha1/linesystem_status.go")) {
		if !strings.Contains(manual, "`"+reason+"`") {
			t.Errorf("the docs lack the reason %s", reason)
		}
	}
}

// fieldsOf lists the fields at all depths, but not those within Kubernetes' own types.
func fieldsOf(schema apiextensionsv1.JSONSchemaProps) (fields []string) {
	if schema.Items != nil {
		return fieldsOf(*schema.Items.Schema)
	}
	for name, property := range schema.Properties {
		if fields = append(fields, name); name != "conditions" && !strings.HasSuffix(name, "Selector") {
			fields = append(fields, fieldsOf(property)...)
		}
	}
	return fields
}

func TestTheLinksOfTheDocsLeadSomewhere(t *testing.T) {
	for _, page := range pages(t) {
		for _, link := range matches(`\]\(([^):]+)\)`, read(t, page)) {
			path, anchor, _ := strings.Cut(link, "#")
			target := page
			if path != "" {
				target = filepath.Join(filepath.Dir(page), path)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" && !regexp.MustCompile("(?im)^#+ "+strings.ReplaceAll(anchor, "-", "[- ]")+"$").MatchString(read(t, target)) {
				t.Errorf("%s: %s has no such heading", page, link)
			}
		}
	}
}

package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/cmd/vone/internal/manifest"
	"github.com/vone-operator/vone/internal/tapi"
	"github.com/vone-operator/vone/internal/tapi/tapitest"
)

// aLineSystem has two fibers in one duct, two of them side by side, and a node with no port.
func aLineSystem(quirks ...tapitest.Quirk) *tapitest.Server {
	ports := []string{"p1", "p2", "p10"}
	return tapitest.New(&v1alpha1.SubstrateNetworkSpec{
		Grid:  v1alpha1.Grid{Slots: 40, StartTHz: 193},
		Nodes: []v1alpha1.SubstrateNode{{Name: "a", Ports: ports}, {Name: "b", Ports: ports}, {Name: "c"}},
		Fibers: []v1alpha1.Fiber{
			{Name: "a-b", From: "a", To: "b", Risks: []string{"duct"}}, {Name: "a-c", From: "a", To: "c", Risks: []string{"duct"}},
			{Name: "b-c", From: "b", To: "c"}, {Name: "b-c-2", From: "b", To: "c"},
		},
	}, quirks...)
}

func contextOf(server *tapitest.Server) string {
	recorder := httptest.NewRecorder()
	server.ServeHTTP(recorder, httptest.NewRequest(http.MethodGet, "/restconf/data/tapi-common:context", nil))
	text, _ := io.ReadAll(recorder.Body)
	return string(text)
}

func importContext(t *testing.T, context string, args ...string) outcome {
	t.Helper()
	return vone(t, context, append([]string{"import", "-", "--name=plant", "--default-length-km=80"}, args...)...)
}

func TestImportOfAContext(t *testing.T) {
	for _, quirks := range [][]tapitest.Quirk{nil, {tapitest.OneWay, tapitest.BareNumbers, tapitest.NMC}} {
		server := aLineSystem(quirks...)
		// The first is off the raster of slots, and the last is vone's own.
		server.Light(tapitest.Channel{Name: "alien", Fibers: []string{"a-c"}, Lower: 193_018_750, Upper: 193_056_250})
		server.Light(tapitest.Channel{Name: "legacy", Ports: [2]string{"a/p2", "b/p1"}, Fibers: []string{"a-b"}, Lower: 193_100_000, Upper: 193_150_000})
		own := tapi.Tag{Label: "plant/team/n/a-b", ID: tapi.NewID("plant", "", "")}
		server.Light(tapitest.Channel{Name: own.Name(), Ports: [2]string{"a/p1", "b/p2"}, Fibers: []string{"a-b"}, Lower: 193_000_000, Upper: 193_050_000})

		for _, format := range []string{formatYAML, formatJSON} {
			o := importContext(t, contextOf(server), "--url=http://127.0.0.1/restconf", "-o", format)
			o.want(t, 0, "", `left out ports at which others have a service: 2, such as "a/p2"`)
			objects, err := manifest.Reader{}.Parse(t.Context(), "the output", []byte(o.stdout))
			if err != nil {
				t.Fatal(err)
			}
			spec := manifest.OfKind[*v1alpha1.SubstrateNetwork](objects)[0].Spec
			got := []string{fmt.Sprint(spec.Grid.StartTHz, spec.Grid.Slots)}
			for _, n := range spec.Nodes {
				got = append(got, fmt.Sprintf("%s %d %v", n.Name, n.Compute, n.Ports))
			}
			for _, f := range spec.Fibers {
				got = append(got, fmt.Sprintf("%s %v %v %v", f.Name, f.LengthKm, f.Risks, f.Reserved))
			}
			want := []string{"193 40", "a 100 [p1 p10]", "b 100 [p2 p10]", "c 100 []", "a-b 80 [duct] [{8 4}]", "a-c 80 [duct] [{1 4}]", "b-c 80 [] []", "b-c-2 80 [] []"}
			line, served := manifest.OfKind[*v1alpha1.LineSystem](objects)[0], server.LineSystem("plant", "http://127.0.0.1")
			if diff := cmp.Diff(want, got) + cmp.Diff(served.Spec.Fibers[:2], line.Spec.Fibers[:2]) + cmp.Diff(served.Spec.Ports[0], line.Spec.Ports[0]); diff != "" {
				t.Errorf("%v (-want +got):\n%s", quirks, diff)
			}
			if spec.Nodes[2].Ports == nil {
				t.Error("a node with no port has no limit")
			}
			vone(t, o.stdout, "plan", "-f", "-").want(t, 0, "0/4", "")
		}
	}
}

func TestImportOfAContextGuessesNothing(t *testing.T) {
	context := contextOf(aLineSystem(tapitest.OneWay))
	vone(t, context, "import", "-").want(t, exitError, "", "has no lengths of fibers; give one with --default-length-km")
	importContext(t, context).want(t, 0, "kind: SubstrateNetwork", "no LineSystem is written without --url")
	importContext(t, context, "--url=ols").want(t, exitError, "", "spec.tapi.url")
	importContext(t, context, "--ports=4").want(t, exitError, "", "a T-API context has its own")
	importContext(t, context, "--secret=ols").want(t, exitError, "", "needs --url")
	importContext(t, context, "--length=km").want(t, exitError, "", "mean nothing")
	importContext(t, context[:len(context)/2]).want(t, exitError, "", "reading the T-API context: tapi-common:context: ")
	importContext(t, `{"tapi-topology:topology-context": {}}`).want(t, exitError, "", "only a part of a T-API context")
	importContext(t, strings.Replace(context, "UNIDIRECTIONAL", "BIDIRECTIONAL", 1)).want(t, 0, "", "left out one-way links for which no one link is clearly the way back: 1")
	importContext(t, strings.Replace(context, `"INPUT"`, `"OUTPUT"`, 1)).want(t, 0, "", "left out one-way service points that have no one opposite on their edge: 2")
}

func TestImportGivesAnyTopologyPorts(t *testing.T) {
	const edges = "from,to,km\na,b,10\n"
	vone(t, edges, "import", "-", "--ports=2").want(t, 0, "ports:\n    - p1\n    - p2\n", "")
	vone(t, edges, "import", "-", "--ports=4096").want(t, 0, "p4096", "")
	vone(t, edges, "import", "-", "--ports=4097").want(t, exitError, "", "must be from 0 to 4096")
	vone(t, edges, "import", "-", "--url=https://ols.invalid").want(t, exitError, "", "the file is no T-API context")
}

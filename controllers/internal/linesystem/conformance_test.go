package linesystem

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/vone-operator/vone/controllers/internal/fixture"
	"github.com/vone-operator/vone/internal/tapi/tapitest"
)

var yang = flag.String("yang", "", "the folder of the T-API 2.1.3 models")

// A recorder keeps the bodies that pass, each as a whole context.
type recorder struct {
	*rig
	mu sync.Mutex
	// documents has the type that yanglint is to take each for.
	documents map[string]string
}

func (r *recorder) RoundTrip(request *http.Request) (*http.Response, error) {
	sent, _ := io.ReadAll(request.Body)
	request.Body = io.NopCloser(bytes.NewReader(sent))
	response, err := r.server.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	reply, _ := io.ReadAll(response.Body)
	response.Body = io.NopCloser(bytes.NewReader(reply))

	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case len(sent) > 0:
		// A service refers to service points, so those must be beside it.
		var points []map[string]string
		for _, port := range r.line.Spec.Ports {
			for _, uuid := range port.ServicePoints {
				points = append(points, map[string]string{"uuid": uuid})
			}
		}
		list, _ := json.Marshal(points)
		r.documents[fmt.Sprintf(`{"tapi-common:context":{"service-interface-point":%s,"tapi-connectivity:connectivity-context":%s}}`, list, sent)] = "config"
	case response.StatusCode != http.StatusOK:
	case strings.HasSuffix(request.URL.Path, "connectivity-context"):
		r.documents[fmt.Sprintf(`{"tapi-common:context":%s}`, reply)] = "get"
	default:
		r.documents[string(reply)] = "data"
	}
	return response, nil
}

// TestConformance leaves out bare numbers, which break the models on purpose.
func TestConformance(t *testing.T) {
	if *yang == "" {
		t.Skip("it needs the models: make conformance YANG=...")
	}
	documents := map[string]string{}
	for _, quirks := range [][]tapitest.Quirk{nil, {tapitest.OneWay, tapitest.NMC}, {tapitest.ReplaceUUIDs, tapitest.Split}, {tapitest.Terse, tapitest.DropNames}} {
		synctest.Test(t, func(t *testing.T) {
			substrate := fixture.Substrate("plant", 16, "A-B", "C-B", "A-C")
			fixture.Patch(&substrate.Spec, 4)
			r := newRig(t, substrate, quirks...)
			r.transport = &recorder{rig: r, documents: documents}
			r.server.Behave(tapitest.Behavior{CreateTime: time.Second, DeleteTime: time.Second})
			r.lightForeign("legacy A/p4 A-B B/p4 8+2")
			r.start()
			// A width of 37.5 GHz is no whole capacity in GHz.
			for _, lightpath := range []string{direct, " A/p1 A-C C-B B/p1 4+3"} {
				r.hold("n", "a-b"+lightpath)
				time.Sleep(time.Minute)
				r.says("n", "Lit")
			}
		})
	}

	counts, sample := map[string]int{}, ""
	for document, kind := range documents {
		if out, err := yanglint(t, kind, document); err != nil {
			t.Errorf("%v: %s\n%s", err, out, document)
		}
		if counts[kind]++; kind == "config" {
			sample = document
		}
	}
	if _, err := yanglint(t, "config", strings.Replace(sample, "NO_PROTECTON", "NO_PROTECTION", 1)); err == nil {
		t.Error("yanglint accepts a wrong request, and so checks nothing")
	}
	t.Logf("checked %d requests and %d replies", counts["config"], counts["data"]+counts["get"])
}

func yanglint(t *testing.T, kind, document string) ([]byte, error) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "document.json")
	if err := os.WriteFile(file, []byte(document), 0o600); err != nil {
		t.Fatal(err)
	}
	var models []string
	for _, name := range []string{"common", "topology", "path-computation", "connectivity", "photonic-media"} {
		found, _ := filepath.Glob(filepath.Join(*yang, "tapi-"+name+"*.yang"))
		if len(found) != 1 {
			t.Fatalf("%s has %d files named tapi-%s*.yang, and not one", *yang, len(found), name)
		}
		models = append(models, found[0])
	}
	if _, err := exec.LookPath("yanglint"); err != nil {
		t.Fatal("yanglint is missing; on Debian: apt-get install libyang2-tools")
	}
	return exec.CommandContext(t.Context(), "yanglint", slices.Concat([]string{"-p", *yang, "-t", kind}, models, []string{file})...).CombinedOutput()
}

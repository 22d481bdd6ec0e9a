package controllers

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"k8s.io/apimachinery/pkg/types"
	"sigs.k8s.io/controller-runtime/pkg/client"
)

// To read a large ledger, or to have it sent back, takes the API server about as long as to store it.
func TestANewNetworkCostsOneCallForTheLedger(t *testing.T) {
	s := newSite(t)
	var mu sync.Mutex
	var calls []string
	note := func(call string) (all string) {
		mu.Lock()
		defer mu.Unlock()
		calls = append(calls, call)
		return strings.Join(calls, " ")
	}
	s.startOperator(func(o *operator) {
		o.config.Wrap(func(next http.RoundTripper) http.RoundTripper {
			return roundTripper(func(r *http.Request) (*http.Response, error) {
				response, err := next.RoundTrip(r)
				switch {
				case err != nil:
				case strings.HasSuffix(r.URL.Path, "/substratenetworks/"+s.name) && r.Method == http.MethodGet:
					note("substrate")
				case strings.HasSuffix(r.URL.Path, "/allocationledgers/"+s.name):
					body, _ := io.ReadAll(response.Body) // The operator finds out if it is cut short.
					response.Body.Close()
					if response.Body = io.NopCloser(bytes.NewReader(body)); bytes.Contains(body, []byte(`"data":`)) && r.Method == http.MethodPut {
						t.Errorf("a commit is answered with %s", body)
					}
					note(r.Method)
				}
				return response, err
			})
		})
	})
	const tries = 10
	s.addSubstrate(tries, "A-B")
	// An earlier pass may still be under way, or the watch behind, so not every network goes the short way.
	for i := range tries {
		time.Sleep(200 * time.Millisecond)
		note("create")
		s.add(fmt.Sprint("n", i), 1, "a-b")
		s.expectLedger(fmt.Sprintf("%d held, 0 retiring", i+1))
		if strings.Contains(note("held"), "create substrate PUT") {
			return
		}
	}
	t.Errorf("the ledger was read before each commit: %s", note("end"))
}

func TestAPassThatCommitsNothingStillReadsTheLedger(t *testing.T) {
	s := newSite(t)
	var deaf atomic.Bool
	s.startOperator(func(o *operator) {
		o.config.Wrap(func(next http.RoundTripper) http.RoundTripper {
			return roundTripper(func(r *http.Request) (*http.Response, error) {
				response, err := next.RoundTrip(r)
				if err == nil && r.URL.Query().Has("watch") && strings.HasSuffix(r.URL.Path, "/allocationledgers") {
					response.Body = deafened{response.Body, &deaf, r.Context().Done()}
				}
				return response, err
			})
		})
	})
	s.addSubstrate(4, "A-B")
	s.add("holder", 2, "a-b")
	s.expectSubstrate("Available: 1 embedded, 0 waiting, 2 compute, 2 slots")
	time.Sleep(500 * time.Millisecond) // for the watch to show that commit

	deaf.Store(true)
	s.must(api.Delete(t.Context(), s.storedLedger()))
	s.edit("holder", func(n *von) { n.Labels = map[string]string{"starts": "a-pass"} })
	s.expectLedger("1 held, 0 retiring")
}

// A deafened body delivers nothing more once deaf is set.
type deafened struct {
	io.ReadCloser
	deaf *atomic.Bool
	end  <-chan struct{}
}

func (d deafened) Read(p []byte) (int, error) {
	n, err := d.ReadCloser.Read(p)
	if d.deaf.Load() {
		<-d.end
		return 0, io.EOF
	}
	return n, err
}

// The schema takes any text for the data.
func TestALedgerThatIsNotBase64IsUnreadable(t *testing.T) {
	s, _ := withHolder(t)
	stored := metadataOf("AllocationLedger")
	stored.Name = s.name
	s.must(api.Patch(t.Context(), stored, client.RawPatch(types.MergePatchType, []byte(`{"spec":{"data":"no base64!"}}`))))
	s.expectSubstrateToSay("its data is damaged: it is empty, or not base64")
	s.expect("holder", holding)
	s.must(api.Delete(t.Context(), stored))
	s.expectSubstrate("Available: 1 embedded, 0 waiting, 2 compute, 2 slots")
}

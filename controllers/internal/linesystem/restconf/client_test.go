package restconf

import (
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/vone-operator/vone/internal/tapi"
)

const emptyContext = `{"tapi-common:context": {"tapi-connectivity:connectivity-context": {}}}`

type handler func(http.ResponseWriter, *http.Request)

// RoundTrip needs no socket, so that time can be simulated.
func (h handler) RoundTrip(r *http.Request) (*http.Response, error) {
	recorder := httptest.NewRecorder()
	h(recorder, r)
	return recorder.Result(), r.Context().Err()
}

func answering(status int, body string) handler {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		fmt.Fprint(w, body)
	}
}

func newClient(t *testing.T, o Options) *Client {
	t.Helper()
	if o.URL == "" {
		o.URL = "https://127.0.0.1/restconf"
	}
	c, err := New(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c
}

var anOrder = &tapi.Order{Tag: tapi.Tag{ID: tapi.NewID("", "", "")}, From: &tapi.Point{}, To: &tapi.Point{}}

func TestErrorsAreReadInEveryForm(t *testing.T) {
	const one = `{"error-tag": "in-use", "error-message": "no\u001b[2Jway"}`
	for body, want := range map[string]string{
		`{"ietf-restconf:errors": {"error": [` + one + `]}}`:             "409 in-use: no [2Jway",
		`{"ietf-restconf:errors": {"error": ` + one + `}}`:               "409 in-use: no [2Jway",
		`{"errors": {"error": ` + one + `}}`:                             "409 in-use: no [2Jway",
		`{"errors": {"error": {"error-tag": "used by another tenant"}}}`: "409 Conflict",
		`<html>`: "409 Conflict",
		``:       "409 Conflict",
	} {
		if err := newClient(t, Options{Transport: answering(409, body)}).Create(t.Context(), anOrder); fmt.Sprint(err) != want {
			t.Errorf("%s: got %q, want %q", body, err, want)
		}
	}
}

func TestAlreadyDeletedIsSuccess(t *testing.T) {
	for _, c := range []struct {
		status int
		tag    string
		gone   bool
	}{{404, "invalid-value", true}, {409, "data-missing", true}, {409, "in-use", false}} {
		client := newClient(t, Options{Transport: answering(c.status, `{"errors": {"error": {"error-tag": "`+c.tag+`"}}}`)})
		if err := client.Delete(t.Context(), "x"); (err == nil) != c.gone {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestAUUIDStaysOneKey(t *testing.T) {
	var path string
	client := newClient(t, Options{Transport: handler(func(_ http.ResponseWriter, r *http.Request) { path = r.URL.RequestURI() })})
	if err := client.Delete(t.Context(), "../a b,c?d"); err != nil || path != "/restconf"+servicesPath+"/connectivity-service=..%2Fa%20b%2Cc%3Fd" {
		t.Errorf("%s, %v", path, err)
	}
}

func TestOnlyAContextCountsAsOne(t *testing.T) {
	for want, h := range map[string]handler{
		"204 No Content":                         answering(204, ""),
		"404 Not Found":                          answering(404, ""),
		"it has no tapi-common:context":          answering(200, "{}"),
		"invalid character '<'":                  answering(200, "<html>"),
		"its answer broke off":                   answering(200, emptyContext[:50]),
		"its answer is larger than the limit of": answering(200, emptyContext+" "),
	} {
		synctest.Test(t, func(t *testing.T) {
			client := newClient(t, Options{Transport: h})
			client.maxBytes = int64(len(emptyContext))
			if _, err := client.Context(t.Context()); !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("got %v, want %s", err, want)
			}
		})
	}
	client := newClient(t, Options{Transport: answering(200, emptyContext)})
	client.maxBytes = int64(len(emptyContext))
	if _, err := client.Context(t.Context()); err != nil {
		t.Errorf("at the limit: %v", err)
	}
}

func TestAnEmptyConnectivityContextIsNoFault(t *testing.T) {
	for _, status := range []int{http.StatusNotFound, http.StatusNoContent} {
		client := newClient(t, Options{Transport: handler(func(w http.ResponseWriter, r *http.Request) {
			if strings.HasSuffix(r.URL.Path, servicesPath) {
				w.WriteHeader(status)
			} else {
				fmt.Fprint(w, `{"tapi-common:context": {}}`)
			}
		})})
		if _, err := client.Context(t.Context()); err != nil {
			t.Errorf("%d: %v", status, err)
		}
	}
}

func TestEveryCallHasADeadline(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		client, start := newClient(t, Options{Transport: handler(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })}), time.Now()
		_, err := client.Context(t.Context())
		if got := fmt.Sprint(err, "; ", client.Delete(t.Context(), "x"), "; ", time.Since(start)); got != "no whole answer came within 30s; no whole answer came within 3m0s; 3m30s" {
			t.Error(got)
		}
	})
}

func TestAReadIsRetriedAndRetryAfterHonoured(t *testing.T) {
	for pause, want := range map[string]string{
		"":                              "[0s 250ms 750ms 1m0s]",
		"2":                             "[0s 2s 4s 1m0s]",
		"Sat, 01 Jan 2000 00:00:03 GMT": "[0s 3s 3.5s 1m0s]",
		"60":                            "[0s 1m0s]",
		"61":                            "[0s]",
	} {
		synctest.Test(t, func(t *testing.T) {
			var calls []time.Duration
			start := time.Now()
			client := newClient(t, Options{Transport: handler(func(w http.ResponseWriter, _ *http.Request) {
				calls = append(calls, time.Since(start))
				w.Header().Set("Retry-After", pause)
				w.WriteHeader(http.StatusServiceUnavailable)
			})})
			_, err := client.Context(t.Context())
			time.Sleep(time.Minute - time.Since(start))
			if err == nil || client.Create(t.Context(), anOrder) == nil || fmt.Sprint(calls) != want {
				t.Errorf("Retry-After %q: calls at %v, want %s", pause, calls, want)
			}
		})
	}
}

func TestCallsAtOnceAreLimited(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var started atomic.Int32
		client := newClient(t, Options{Transport: handler(func(http.ResponseWriter, *http.Request) { started.Add(1); time.Sleep(time.Second) })})
		var calls sync.WaitGroup
		for range 20 {
			calls.Go(func() { _ = client.Delete(t.Context(), "x") })
			calls.Go(func() { _, _ = client.Context(t.Context()) })
		}
		if synctest.Wait(); started.Load() != MaxCalls {
			t.Errorf("%d are in flight", started.Load())
		}
		calls.Wait()
	})
}

func TestNoRedirectIsFollowed(t *testing.T) {
	var reached atomic.Bool
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached.Store(true) }))
	defer elsewhere.Close()
	server := httptest.NewServer(http.RedirectHandler(elsewhere.URL, http.StatusTemporaryRedirect))
	defer server.Close()
	_, err := newClient(t, Options{URL: server.URL, Credentials: Credentials{Token: "s3cret"}}).Context(t.Context())
	if reached.Load() || fmt.Sprint(err) != "307 Temporary Redirect: redirects are not followed" {
		t.Errorf("reached: %v; %v", reached.Load(), err)
	}
}

func TestTLSIsVerified(t *testing.T) {
	server := httptest.NewUnstartedServer(http.HandlerFunc(answering(200, emptyContext)))
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	if _, err := newClient(t, Options{URL: server.URL}).Context(t.Context()); !strings.Contains(fmt.Sprint(err), "certificate") {
		t.Errorf("without its CA: %v", err)
	}
	ca := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})
	if _, err := newClient(t, Options{URL: server.URL, Credentials: Credentials{CA: string(ca)}}).Context(t.Context()); err != nil {
		t.Errorf("with its CA: %v", err)
	}
}

func TestCredentialsThatAreEchoedAreConcealed(t *testing.T) {
	echo := handler(func(w http.ResponseWriter, r *http.Request) {
		user, password, _ := r.BasicAuth()
		w.WriteHeader(http.StatusUnauthorized)
		fmt.Fprintf(w, `{"errors": {"error": {"error-message": "%s %s%s"}}}`, r.Header.Get("Authorization"), user, password)
	})
	for want, c := range map[string]Credentials{"Bearer *** ": {Token: "s3cret"}, "Basic *** ******": {Username: "admin", Password: "s3cret"}} {
		_, err := newClient(t, Options{Transport: echo, Credentials: c}).Context(t.Context())
		if failure, _ := errors.AsType[*Error](err); failure.Message != want || !failure.IsUnauthorized() {
			t.Errorf("got %q, want %q", failure.Message, want)
		}
	}
}

func TestCredentialsThatCannotBeUsedAreRefused(t *testing.T) {
	for want, o := range map[string]Options{
		"both a token and":         {Credentials: Credentials{Token: "t", Username: "u", Password: "p"}},
		"only one of":              {Credentials: Credentials{Username: "u"}},
		"a control character":      {Credentials: Credentials{Token: "t\nt"}},
		"no certificate in PEM":    {Credentials: Credentials{CA: "x"}},
		"the network in the clear": {URL: "http://ols.invalid", Credentials: Credentials{Token: "t"}},
	} {
		if _, err := New(o); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

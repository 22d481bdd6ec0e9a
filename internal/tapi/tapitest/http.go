package tapitest

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// A Behavior is how a server answers. The zero value does so at once, and lets anybody in.
type Behavior struct {
	// CreateTime and DeleteTime are how long a service is planned, and pending removal.
	CreateTime, DeleteTime time.Duration
	// Authorization, if set, is the header that a request must have.
	Authorization string
	// Fault, if set, is asked about each request.
	Fault func(*http.Request) Fault
	// Accepted, if set, is told of each write at the moment that it is accepted. It must not call the server.
	Accepted func(method string, c Channel)
}

// A Fault is what goes wrong with one request.
type Fault struct {
	// Delay comes before the request is looked at. It lands even if the client has given up.
	Delay time.Duration
	// Status, if set, is the answer, and nothing is done.
	Status     int
	RetryAfter time.Duration
	// Drop cuts the connection before the work, and LoseAnswer after it.
	Drop, LoseAnswer bool
}

// An answer is a reply in the making.
type answer struct {
	status   int
	location string
	body     []byte
	// done is when a write will have had its effect.
	done time.Time
}

// ServeHTTP cuts a connection by panicking with [http.ErrAbortHandler].
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(io.LimitReader(r.Body, 1<<20)) // A part is no JSON.
	unlock := s.lock()
	behavior := s.behavior
	unlock()
	var fault Fault
	if behavior.Fault != nil {
		fault = behavior.Fault(r)
	}
	if time.Sleep(fault.Delay); fault.Drop {
		panic(http.ErrAbortHandler)
	}

	var a answer
	switch sent := r.Header.Get("Authorization"); {
	case fault.Status != 0:
		if a = s.refuse(fault.Status, "operation-failed", "it was told to fail"); fault.RetryAfter > 0 {
			w.Header().Set("Retry-After", strconv.Itoa(int(fault.RetryAfter.Seconds())))
		}
	case behavior.Authorization != "" && sent != behavior.Authorization:
		a = s.refuse(http.StatusUnauthorized, "access-denied", sent+" is not accepted")
	default:
		a = s.answer(r, body)
	}
	if s.has(Blocking) {
		time.Sleep(time.Until(a.done))
	}
	if fault.LoseAnswer {
		panic(http.ErrAbortHandler)
	}
	if a.location != "" {
		w.Header().Set("Location", a.location)
	}
	if a.body != nil {
		w.Header().Set("Content-Type", mediaType)
	}
	w.WriteHeader(a.status)
	_, _ = w.Write(a.body) // The client may have gone.
}

const mediaType = "application/yang-data+json"

func (s *Server) answer(r *http.Request, body []byte) answer {
	defer s.lock()()
	context := s.root() + "/data/tapi-common:context"
	services := context + "/tapi-connectivity:connectivity-context"
	uuid, isService := strings.CutPrefix(r.URL.Path, services+"/connectivity-service=")
	if r.Method == http.MethodGet {
		s.counts.Reads++
	}
	switch request := r.Method + " " + r.URL.Path; {
	case request == "GET "+context:
		return reply(s, "tapi-common:context", s.context())
	case request == "GET "+services && len(s.channels) > 0:
		return reply(s, "tapi-connectivity:connectivity-context", s.connectivity())
	case request == "POST "+services && r.Header.Get("Content-Type") != mediaType:
		return s.refuse(http.StatusUnsupportedMediaType, "invalid-value", "the body must be "+mediaType)
	case request == "POST "+services:
		a := s.create(body)
		if a.location != "" {
			a.location = services + "/connectivity-service=" + a.location
		}
		return a
	case isService && r.Method == http.MethodGet && s.find(uuid) != nil:
		return reply(s, "tapi-connectivity:connectivity-service", []service{s.serviceOf(s.find(uuid))})
	case isService && r.Method == http.MethodDelete:
		return s.delete(uuid)
	case r.Method == http.MethodGet:
		return s.refuse(http.StatusNotFound, "invalid-value", "there is no such instance")
	}
	return s.refuse(http.StatusMethodNotAllowed, "operation-not-supported", "that is not served")
}

// reply indents what a person might read.
func reply[T any](s *Server, name string, value T) answer {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	if len(s.channels) < 100 && name != "tapi-common:context" {
		encoder.SetIndent("", "  ")
	}
	if err := encoder.Encode(map[string]T{name: value}); err != nil {
		panic(err) // It has only plain structs.
	}
	return answer{status: http.StatusOK, body: []byte(text.String())}
}

func (p *plant) refuse(status int, tag, message string) answer {
	quoted, _ := json.Marshal(message) // A string cannot fail.
	one := fmt.Sprintf(`{"error-type":"application","error-tag":%q,"error-message":%s}`, tag, quoted)
	if !p.has(ErrorObject) {
		one = "[" + one + "]"
	}
	return answer{status: status, body: []byte(`{"ietf-restconf:errors":{"error":` + one + "}}\n")}
}

package tapitest

import (
	"io"
	"net/http"
	"net/http/httptest"
)

// RoundTrip serves a request without a socket, for tests whose time is simulated.
func (s *Server) RoundTrip(r *http.Request) (*http.Response, error) {
	if err := r.Context().Err(); err != nil {
		return nil, err
	}
	served, recorder, whole := r.Clone(r.Context()), httptest.NewRecorder(), make(chan bool, 1)
	if served.Body == nil {
		served.Body = http.NoBody
	}
	go func() {
		defer func() {
			crash := recover()
			if err, _ := crash.(error); crash != nil && err != http.ErrAbortHandler { //nolint:errorlint // It is panicked as it is.
				panic(crash)
			}
			whole <- crash == nil
		}()
		s.ServeHTTP(recorder, served)
	}()
	select {
	case <-r.Context().Done():
		return nil, r.Context().Err()
	case ok := <-whole:
		if !ok {
			return nil, io.ErrUnexpectedEOF
		}
		return recorder.Result(), nil
	}
}

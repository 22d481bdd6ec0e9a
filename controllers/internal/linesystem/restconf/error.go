package restconf

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

// An Error is a call that has failed.
type Error struct {
	// Status is 0 if no whole answer came. A write may then have landed.
	Status int
	// Tag is one of RFC 8040's, or empty.
	Tag string
	// Message may be the server's own, and so may name any service.
	Message string
	// broken means that the connection failed, and not for lack of time.
	broken bool
}

// Brief returns e without the server's words, as in "409 resource-denied".
func (e *Error) Brief() string {
	switch {
	case e.Status == 0:
		return "no answer"
	case e.Tag == "":
		return strings.TrimSpace(fmt.Sprint(e.Status, " ", http.StatusText(e.Status)))
	}
	return fmt.Sprint(e.Status, " ", e.Tag)
}

func (e *Error) Error() string {
	if e.Status == 0 {
		return e.Message
	}
	return strings.TrimSuffix(e.Brief()+": "+e.Message, ": ")
}

// IsUnauthorized reports whether the credentials are at fault.
func (e *Error) IsUnauthorized() bool {
	return e.Status == http.StatusUnauthorized || e.Status == http.StatusForbidden
}

// IsBusy reports whether the answer, if any, is about the line system and not about the request.
func (e *Error) IsBusy() bool {
	return e.Tag == "lock-denied" || slices.Contains([]int{0, http.StatusRequestTimeout, http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout}, e.Status)
}

func (e *Error) isPassing() bool {
	return e.broken || (e.Status != 0 && e.IsBusy()) || e.Status == http.StatusInternalServerError
}

func unlessMissing(err error) error {
	if e, ok := errors.AsType[*Error](err); ok && (e.Status == http.StatusNotFound || e.Tag == "data-missing") {
		return nil
	}
	return err
}

// tags are those of RFC 8040, section 7. Any other text could be anything.
var tags = strings.Fields(`in-use invalid-value too-big missing-attribute bad-attribute unknown-attribute missing-element bad-element
	unknown-element unknown-namespace access-denied lock-denied resource-denied rollback-failed data-exists data-missing
	operation-not-supported operation-failed partial-operation malformed-message`)

type wireError struct {
	Tag     string `json:"error-tag"`
	Message string `json:"error-message"`
}

// wireErrors should be a list, but may come as one object.
type wireErrors []wireError

func (w *wireErrors) UnmarshalJSON(raw []byte) error {
	if raw[0] == '{' {
		raw = slices.Concat([]byte("["), raw, []byte("]"))
	}
	return json.Unmarshal(raw, (*[]wireError)(w))
}

// errorOf reads a reply that is no success. It passes over a body that is not RESTCONF's.
func errorOf(status int, body []byte) *Error {
	e := &Error{Status: status}
	if status/100 == 3 {
		e.Message = "redirects are not followed"
		return e
	}
	type container struct {
		List wireErrors `json:"error"`
	}
	var reply struct {
		Qualified container `json:"ietf-restconf:errors"`
		Bare      container `json:"errors"`
	}
	_ = json.Unmarshal(body, &reply) // What it could read is kept.
	if all := slices.Concat(reply.Qualified.List, reply.Bare.List); len(all) > 0 {
		if e.Message = all[0].Message; slices.Contains(tags, all[0].Tag) {
			e.Tag = all[0].Tag
		}
	}
	return e
}

// describe words any failure of a call. It leaves out what differs between tries, or each would rewrite a status.
func describe(err error, timeout time.Duration) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return &Error{Message: fmt.Sprintf("no whole answer came within %v", timeout)}
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return &Error{Message: fmt.Sprintf("its answer is larger than the limit of %d MiB", tooLarge.Limit>>20)}
	}
	if op, ok := errors.AsType[*net.OpError](err); ok {
		if lookup, ok := errors.AsType[*net.DNSError](err); ok {
			return &Error{Message: "its host was not found: " + lookup.Name, broken: true}
		}
		return &Error{Message: op.Err.Error(), broken: true}
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return &Error{Message: "its answer broke off", broken: true}
	}
	if request, ok := errors.AsType[*url.Error](err); ok {
		err = request.Err
	}
	// That of an expired certificate goes on with the time.
	text, _, _ := strings.Cut(err.Error(), ": current time")
	return &Error{Message: text}
}

// retryAfter returns the end of the pause that a reply asks for, which is an hour away at most, or zero.
func retryAfter(h http.Header) time.Time {
	const longest = time.Hour
	text := h.Get("Retry-After")
	if seconds, err := strconv.ParseUint(text, 10, 64); err == nil {
		return time.Now().Add(time.Duration(min(seconds, uint64(longest.Seconds()))) * time.Second)
	}
	if until, err := http.ParseTime(text); err == nil {
		return time.Now().Add(min(time.Until(until), longest))
	}
	return time.Time{}
}

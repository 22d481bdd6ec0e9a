// Package restconf is the client of a line system's Transport API.
package restconf

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/vone-operator/vone/internal/tapi"
)

const (
	// MaxCalls is the most that a client has in flight. One of them is kept for reading.
	MaxCalls = 5
	// DefaultTimeout is that of a read. A write may take writePatience times as long, since some controllers answer only when done.
	DefaultTimeout = 30 * time.Second
	writePatience  = 6

	maxContextBytes = 256 << 20
	maxErrorBytes   = 64 << 10

	readTries       = 3
	firstRetryDelay = 250 * time.Millisecond
	// A read waits out a Retry-After up to this, and otherwise fails.
	longestRetryDelay = 5 * time.Second

	mediaType    = "application/yang-data+json"
	contextPath  = "/data/tapi-common:context"
	servicesPath = contextPath + "/tapi-connectivity:connectivity-context"
)

// Options say how to reach a line system.
type Options struct {
	// URL is the RESTCONF root.
	URL string
	Credentials
	// Timeout may be 0 for the default.
	Timeout time.Duration
	// Observe, if set, is told of each call that was sent.
	Observe func(method string, err error, took time.Duration)
	// Transport, if set, replaces the one that goes by Credentials.
	Transport http.RoundTripper
}

// A Client is safe for concurrent use.
type Client struct {
	options  Options
	http     *http.Client
	maxBytes int64
	// reading and writing have a place for each call in flight.
	reading, writing chan struct{}

	mu sync.Mutex
	// notBefore is the end of the last Retry-After.
	notBefore time.Time
}

// New returns a client, or what is wrong with the credentials.
func New(o Options) (*Client, error) {
	root, err := url.Parse(o.URL)
	if err != nil {
		return nil, err
	}
	transport, err := o.transport(root)
	if err != nil {
		return nil, err
	}
	o.URL, o.Timeout = strings.TrimRight(o.URL, "/"), cmp.Or(o.Timeout, DefaultTimeout)
	return &Client{
		options: o, maxBytes: maxContextBytes, reading: make(chan struct{}, 1), writing: make(chan struct{}, MaxCalls-1),
		http: &http.Client{
			Transport:     cmp.Or(o.Transport, transport),
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
	}, nil
}

// Close lets go of the connections that are idle.
func (c *Client) Close() { c.http.CloseIdleConnections() }

// Context returns all that the line system has, in one request or two.
func (c *Client) Context(ctx context.Context) (*tapi.Context, error) {
	for try, delay := 1, firstRetryDelay; ; try, delay = try+1, 2*delay {
		found, err := c.readContext(ctx)
		wait := max(delay, time.Until(c.NotBefore()))
		if failure, ok := errors.AsType[*Error](err); !ok || !failure.isPassing() || try == readTries || wait > longestRetryDelay {
			return found, err
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (c *Client) readContext(ctx context.Context) (found *tapi.Context, err error) {
	select {
	case c.reading <- struct{}{}:
		defer func() { <-c.reading }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	// An empty one has no content, or does not exist.
	connectivity := func(read func(io.Reader) error) error {
		return unlessMissing(c.call(ctx, http.MethodGet, servicesPath, nil, read))
	}
	err = c.call(ctx, http.MethodGet, contextPath, nil, func(body io.Reader) (err error) {
		found, err = tapi.Decode(body, connectivity)
		return err
	})
	return found, err
}

// Create orders a service. It tries once: whoever repeats a create must look first,
// since the line system may have replaced the UUID.
func (c *Client) Create(ctx context.Context, order *tapi.Order) error {
	body, err := json.Marshal(order)
	if err != nil {
		return err
	}
	return c.write(ctx, http.MethodPost, servicesPath, body)
}

// Delete removes a service, and succeeds if that is gone already. It tries once.
func (c *Client) Delete(ctx context.Context, uuid string) error {
	key := strings.ReplaceAll(url.QueryEscape(uuid), "+", "%20")
	return unlessMissing(c.write(ctx, http.MethodDelete, servicesPath+"/connectivity-service="+key, nil))
}

func (c *Client) write(ctx context.Context, method, path string, body []byte) error {
	select {
	case c.writing <- struct{}{}:
		defer func() { <-c.writing }()
	case <-ctx.Done():
		return ctx.Err()
	}
	return c.call(ctx, method, path, body, nil)
}

// NotBefore returns the time until which the line system has asked to be left alone. No call is sent before.
func (c *Client) NotBefore() time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.notBefore
}

// call makes one request. An error is an [*Error], with no secret in it.
func (c *Client) call(ctx context.Context, method, path string, body []byte, read func(io.Reader) error) error {
	if time.Now().Before(c.NotBefore()) {
		return &Error{Status: http.StatusTooManyRequests, Message: "it has asked for a pause"}
	}
	timeout, start := c.options.Timeout, time.Now()
	if method != http.MethodGet {
		timeout *= writePatience
	}
	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	err := c.exchange(limited, method, path, body, read)
	if err != nil {
		failure := describe(err, timeout)
		failure.Message, err = c.options.conceal(failure.Message), failure
	}
	if c.options.Observe != nil {
		c.options.Observe(method, err, time.Since(start))
	}
	return err
}

func (c *Client) exchange(ctx context.Context, method, path string, body []byte, read func(io.Reader) error) error {
	request, err := http.NewRequestWithContext(ctx, method, c.options.URL+path, bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Accept", mediaType+", application/json;q=0.9")
	request.Header.Set("User-Agent", "vone")
	if body != nil {
		request.Header.Set("Content-Type", mediaType)
	}
	c.options.authorize(request)
	response, err := c.http.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode/100 == 2 && read != nil && response.StatusCode != http.StatusNoContent {
		if err := read(http.MaxBytesReader(nil, response.Body, c.maxBytes)); err != nil {
			return fmt.Errorf("its answer cannot be read: %w", err)
		}
		return nil
	}
	// The status tells enough without the rest.
	text, _ := io.ReadAll(io.LimitReader(response.Body, maxErrorBytes))
	if response.StatusCode/100 == 2 && path != contextPath {
		return nil
	}
	if until := retryAfter(response.Header); until.After(c.NotBefore()) {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.notBefore = until
	}
	return errorOf(response.StatusCode, text)
}

// Package tapitest is a line system to try vone on: it serves the Transport API 2.1.3
// for a substrate, keeps state and refuses overlapping spectrum. It shares no code
// with the client, so that a misreading of the models cannot hide in both.
package tapitest

import (
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/vone-operator/vone/api/v1alpha1"
)

// A Quirk is a way in which some real controller departs from the plain case.
type Quirk string

// The quirks.
const (
	BareNumbers  Quirk = "bare-numbers"  // 64-bit numbers and local ids are not strings
	OneWay       Quirk = "one-way"       // links and service points go one way, and show a channel at the sending edge only
	NMC          Quirk = "nmc"           // service points take network media channels
	ReplaceUUIDs Quirk = "replace-uuids" // a service gets another UUID, and its ends other ids
	DropNames    Quirk = "drop-names"    // a service is read back without its names
	Terse        Quirk = "terse"         // or without its route and spectrum
	ErrorObject  Quirk = "error-object"  // an error is an object, and no list
	OtherRoot    Quirk = "other-root"    // the root is /tapi
	Split        Quirk = "split"         // the context leaves out the connectivity context
	OwnChoice    Quirk = "own-choice"    // it ignores the route and the spectrum of a request
	OnePerPort   Quirk = "one-per-port"  // a port takes one service, so old and new cannot stand at once
	Blocking     Quirk = "blocking"      // a write is answered only when it is done
	Lenient      Quirk = "lenient"       // it accepts overlapping spectrum, as a generic RESTCONF server does
)

// Quirks lists them all.
var Quirks = []Quirk{BareNumbers, OneWay, NMC, ReplaceUUIDs, DropNames, Terse, ErrorObject, OtherRoot, Split, OwnChoice, OnePerPort, Blocking, Lenient}

// A Channel is a service, in the substrate's names.
type Channel struct {
	UUID, Name string
	// Ports are as in "berlin/p1".
	Ports  [2]string
	Fibers []string
	// Lower and Upper are in MHz.
	Lower, Upper int64
	Disabled     bool

	request service
	links   []*link
	// litAt is when it is installed, and darkAt when it is gone, or zero.
	litAt, darkAt time.Time
}

// IsLit reports whether it is installed and enabled.
func (c *Channel) IsLit() bool { return c.lifecycle() == "INSTALLED" && !c.Disabled }

func (c *Channel) lifecycle() string {
	switch {
	case !c.darkAt.IsZero():
		return "PENDING_REMOVAL"
	case time.Now().Before(c.litAt):
		return "PLANNED"
	}
	return "INSTALLED"
}

// A Server is an [net/http.Handler].
type Server struct {
	plant
	mu       sync.Mutex
	behavior Behavior
	channels []*Channel
	serial   int
	counts   Counts
}

// Counts are of all that a server has been asked.
type Counts struct {
	Reads, Creates, Deletes int
	// Overlaps counts the creates that would have shared spectrum with a service of another name.
	Overlaps int
}

// New returns a line system with the fibers and ports of a substrate, and nothing lit.
func New(spec *v1alpha1.SubstrateNetworkSpec, quirks ...Quirk) *Server {
	return &Server{plant: newPlant(spec, quirks)}
}

// Behave changes how it answers from now on.
func (s *Server) Behave(b Behavior) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.behavior = b
}

// lock lets time pass, and returns the unlock.
func (s *Server) lock() func() {
	s.mu.Lock()
	s.channels = slices.DeleteFunc(s.channels, func(c *Channel) bool { return !c.darkAt.IsZero() && !time.Now().Before(c.darkAt) })
	return s.mu.Unlock
}

// Counts returns them.
func (s *Server) Counts() Counts {
	defer s.lock()()
	return s.counts
}

// Channels returns copies of them all, by name.
func (s *Server) Channels() (all []Channel) {
	defer s.lock()()
	for _, c := range s.channels {
		all = append(all, *c)
	}
	slices.SortFunc(all, func(a, b Channel) int { return strings.Compare(a.Name, b.Name) })
	return all
}

// Light adds a foreign channel in both directions. It needs a name, fibers and a band, and may have ports.
func (s *Server) Light(c Channel) {
	defer s.lock()()
	c.UUID = uuidOf("foreign", c.Name)
	c.request = service{Names: names("SERVICE_NAME", c.Name)}
	for _, port := range c.Ports {
		if points := s.pointsOf[port]; points != nil {
			c.request.Ends = append(c.request.Ends, serviceEnd{Point: pointRef{points[0].uuid}})
		}
	}
	for _, fiber := range c.Fibers {
		c.links = append(c.links, s.linksOf[fiber]...)
	}
	s.channels = append(s.channels, &c)
}

// Meddle calls edit for each channel behind the client's back, and removes those for which that returns false.
func (s *Server) Meddle(edit func(*Channel) (stays bool)) {
	defer s.lock()()
	s.channels = slices.DeleteFunc(s.channels, func(c *Channel) bool { return !edit(c) })
}

package linesystem

import (
	"net/http"
	"time"

	"github.com/vone-operator/vone/controllers/internal/linesystem/restconf"
	"github.com/vone-operator/vone/internal/tapi"
)

const (
	firstRetryDelay = time.Second
	maxRetryDelay   = time.Minute
	// showTime is how long a write that was accepted is given to show before it is repeated.
	showTime = 15 * time.Second
	// doubtTime is how long a write may yet take effect after its call has ended.
	doubtTime = time.Minute
	// handoverTime is how long a new service may stay unlit before the one that it replaces goes anyway.
	handoverTime = 10 * time.Minute
	// hiccups are the tries after which any failure is believed.
	hiccups = 3
)

// backOff returns the delay after so many failures in a row, from one.
func backOff(failures int, most time.Duration) time.Duration {
	return min(firstRetryDelay<<min(failures-1, 10), most)
}

// An attempt is the record of the writes for one service, until they have had their effect.
type attempt struct {
	busy  bool
	tries int
	// due is when the next may start, and doubtful when the last can no longer land.
	due, doubtful time.Time
	// astray is doubtful for the last that got no answer. That may land even after a later one has.
	astray time.Time
	// last is how the last has failed. It becomes Error once a later reading is to bear it
	// out: another manager may have been first.
	last *restconf.Error
	*restconf.Error
	// of is the lightpath of a create, and beside tells whether its link had another service at its ports.
	of     *lightpath
	beside bool
}

var errIneffective = &restconf.Error{Status: http.StatusAccepted, Message: "it keeps accepting the request, to no effect"}

func (a *attempt) end(failure *restconf.Error) {
	a.tries++
	delay := backOff(a.tries, maxRetryDelay)
	if a.last = failure; failure == nil {
		if delay = max(delay, showTime); a.tries > hiccups {
			a.last = errIneffective
		}
	}
	if a.due = time.Now().Add(delay); failure == nil || failure.Status == 0 || failure.Status >= http.StatusInternalServerError {
		a.doubtful = time.Now().Add(doubtTime)
	}
	if failure != nil && failure.IsBusy() {
		a.astray = a.doubtful
	}
}

// isFinal reports whether a failure is more than a hiccup.
func (a *attempt) isFinal() bool { return a.tries >= hiccups }

func (a *attempt) inDoubt() bool { return a.busy || time.Now().Before(a.doubtful) }

// A recollection is what a crew knows that the line system does not tell.
type recollection struct {
	// unseen has the creates that may yet land, and failed those that were last answered with an error.
	unseen map[tapi.ID]*lightpath
	failed map[tapi.ID]*attempt
	// removing has, by UUID, the deletes that may yet land, and undeleted those that failed.
	removing  map[string]bool
	undeleted map[string]*attempt
	// overdue are the services that have been unlit for the handover time.
	overdue map[tapi.ID]bool
}

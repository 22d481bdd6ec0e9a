package linesystem

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/linesystem/restconf"
	"github.com/vone-operator/vone/internal/tapi"
)

// A finding is how a service stands.
type finding struct {
	reason string
	// message is for the tenant, so it has no word of the line system's and none of another network. detail may.
	message, detail string
}

func found[T any](reason, format string, arg T) finding {
	return finding{reason: reason, message: fmt.Sprintf(format, arg)}
}

var (
	lit       = finding{reason: v1alpha1.ReasonLit}
	waiting   = finding{reason: v1alpha1.ReasonLighting}
	suspended = finding{reason: v1alpha1.ReasonSuspended, message: "it waits while changes to the line system are suspended"}
)

func (f finding) isFault() bool { return f != lit && f != waiting && f != suspended }

func refused(err *restconf.Error) finding {
	f := found(v1alpha1.ReasonRefused, "the line system has answered %s; it is asked again", err.Brief())
	f.detail = err.Message
	return f
}

// occupied is for a channel of ours that stays, or a foreign one if that is nil.
func occupied(at place, by *channel) finding {
	f := found(v1alpha1.ReasonOccupied, "another channel is in its way at %v", at)
	switch {
	case by == nil:
		f.detail = "that is foreign"
	case by.spared:
		f.detail = "that is " + by.Name() + ", which is kept for a while in case a restore claims it"
	default:
		f.detail = "that is " + by.Name()
	}
	return f
}

// readBack judges a service by all that the line system reports of it. What that leaves out is not held against it, but for its state.
func (c *chart) readBack(o *tapi.Order, l *lightpath, s *tapi.Service) finding {
	switch {
	case s.Lit():
	case s.Lifecycle != "" && s.Lifecycle != tapi.Installed:
		return waiting
	case s.Operational == tapi.Disabled:
		return found(v1alpha1.ReasonDark, "the line system reports it as %s", tapi.Disabled)
	default:
		return found(v1alpha1.ReasonDark, "the line system has it, but does not report it as %s", tapi.Installed+" and "+tapi.Enabled)
	}

	if slices.ContainsFunc(s.Points, func(uuid string) bool { return uuid != o.From.UUID && uuid != o.To.UUID }) {
		return finding{v1alpha1.ReasonMismatch, "the line system has it at other ports than those asked for", strings.Join(s.Points, ", ")}
	}
	for _, band := range []tapi.Band{s.Band, s.Configured} {
		if cmp.Or(band, o.Band) != o.Band {
			return found(v1alpha1.ReasonMismatch, "the line system has it at %s", fmt.Sprintf("%v, and not at %v", band, o.Band))
		}
	}
	route := c.route(s)
	isAsked := func(at place) bool { return slices.Contains(l.Fibers, at.fiber) }
	if i := slices.IndexFunc(route, func(at place) bool { return !isAsked(at) }); i >= 0 {
		return finding{v1alpha1.ReasonMismatch, "the line system has it on another route than " + strings.Join(l.Fibers, ", "), "that takes " + route[i].String()}
	}
	return lit
}

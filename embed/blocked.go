package embed

import (
	"fmt"
)

// A Reason tells why a request was not embedded.
type Reason string

// Reasons that may pass when other networks leave.
const (
	// InsufficientCompute means that no host with room was found for a node.
	InsufficientCompute Reason = "InsufficientCompute"
	// InsufficientSpectrum means that no lightpath was found for a link.
	InsufficientSpectrum Reason = "InsufficientSpectrum"
	// InsufficientRegenerators means that a link needs more of them than are free.
	InsufficientRegenerators Reason = "InsufficientRegenerators"
	// InsufficientPorts means that a site has too few free for the lightpaths that would end there.
	InsufficientPorts Reason = "InsufficientPorts"
	// NoDiversePath means that no routes were found that are as diverse as the request
	// asks. With [BlockedError.Proven], there are none.
	NoDiversePath Reason = "NoDiversePath"
	// SolverTimeout means that a solver ran out of time with no answer, or out of
	// the memory that it shares with other solves.
	SolverTimeout Reason = "SolverTimeout"
)

// Reasons why one algorithm cannot serve a request, though another may.
const (
	// ModelTooLarge means that the integer program is beyond the solver's caps
	// on size or memory.
	ModelTooLarge Reason = "ModelTooLarge"
	// SolverUnavailable means that the program was built without the solver.
	SolverUnavailable Reason = "SolverUnavailable"
)

// Reasons that hold for every algorithm, even on an empty substrate.
const (
	// InvalidSpec means that the request is malformed.
	InvalidSpec Reason = "InvalidSpec"
	// NoMatchingNode means that candidates and selectors leave a node no host.
	NoMatchingNode Reason = "NoMatchingNode"
	// NoPath means that no path within reach, signal quality and latency can serve a
	// link. If [Joint] could regenerate it, the other algorithms say so.
	NoPath Reason = "NoPath"
	// ExceedsSubstrate means that the request needs more than there is.
	ExceedsSubstrate Reason = "ExceedsSubstrate"
)

// Permanent reports whether waiting is futile: only a change to the request,
// its algorithm or the substrate can help.
func (r Reason) Permanent() bool {
	switch r {
	case InvalidSpec, NoMatchingNode, NoPath, ExceedsSubstrate, ModelTooLarge, SolverUnavailable:
		return true
	}
	return false
}

// A BlockedError is an embedder's answer that a request does not fit.
type BlockedError struct {
	Reason Reason
	// Message names the node or link, what it needs and what is there. It says
	// nothing of other networks.
	Message string
	// Proven means that waiting is futile, though the reason is not always permanent.
	Proven bool
}

func (e *BlockedError) Error() string { return string(e.Reason) + ": " + e.Message }

func blocked(reason Reason, format string, args ...any) error {
	return &BlockedError{Reason: reason, Message: fmt.Sprintf(format, args...)}
}

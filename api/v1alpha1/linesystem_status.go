package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// LineSystemStatus compares a line system with the ledger. While it is not ready,
// the figures are those of the last comparison.
type LineSystemStatus struct {
	// observedGeneration is the generation that this status describes.
	// +optional
	ObservedGeneration int64 `json:"observedGeneration,omitempty"`

	// conditions are Ready and, while they are true, Reconciling and Stalled.
	// +listType=map
	// +listMapKey=type
	// +optional
	Conditions []metav1.Condition `json:"conditions,omitempty"`

	// lightpaths counts those that the ledger has in service.
	// +optional
	Lightpaths int32 `json:"lightpaths"`

	// litLightpaths counts those that the line system reports as lit, and as asked for.
	// +optional
	LitLightpaths int32 `json:"litLightpaths"`

	// pendingLightpaths counts those that are on their way, or wait while it is suspended.
	// +optional
	PendingLightpaths int32 `json:"pendingLightpaths"`

	// faultyLightpaths counts the rest.
	// +optional
	FaultyLightpaths int32 `json:"faultyLightpaths"`

	// leftoverServices counts the services of vone that the ledger no longer has.
	// +optional
	LeftoverServices int32 `json:"leftoverServices"`

	// foreignServices counts the services that are not vone's for this substrate.
	// +optional
	ForeignServices int32 `json:"foreignServices"`

	// foreignChannels has the spectrum that others have lit, as the substrate's fibers take
	// it. Fibers for which the object has no room are left out.
	// +listType=atomic
	// +optional
	ForeignChannels []ForeignChannels `json:"foreignChannels,omitempty"`

	// foreignPorts are those of the spec at which others have a channel, as node/port. It has the first 200.
	// +listType=atomic
	// +optional
	ForeignPorts []string `json:"foreignPorts,omitempty"`

	// faults has the first 20, in the line system's own words.
	// +listType=atomic
	// +optional
	Faults []LineFault `json:"faults,omitempty"`
}

// ForeignChannels are those on one fiber.
type ForeignChannels struct {
	// name is the fiber's.
	Name string `json:"name"`
	// reserved are the slots that they touch.
	// +listType=atomic
	Reserved []SlotRange `json:"reserved"`
}

// LineFault is a service that is not as the ledger has it.
type LineFault struct {
	// service is its name, which has those of the namespace, network and lightpath.
	Service string `json:"service"`
	// reason is as in the condition Programmed.
	Reason string `json:"reason"`
	// message says more than the network's tenant is told.
	Message string `json:"message"`
}

// ConditionProgrammed tells whether the line system has lit every lightpath of a network's
// present spec. It is present while the substrate has a LineSystem.
const ConditionProgrammed = "Programmed"

// Reasons of Programmed. A network that is not ready has the reason of Ready there.
const (
	// ReasonLit means that the line system reports each lightpath as installed and enabled.
	ReasonLit = "Lit"
	// ReasonLighting means that a lightpath is on its way.
	ReasonLighting = "Lighting"
	// ReasonSuspended means that a lightpath waits until the LineSystem is no longer suspended.
	ReasonSuspended = "Suspended"
	// ReasonLineSystemNotReady means that the line system cannot be compared with the ledger.
	ReasonLineSystemNotReady = "LineSystemNotReady"
	// ReasonUnmapped means that a lightpath has a fiber or an end that the line system is not known to have.
	ReasonUnmapped = "Unmapped"
	// ReasonOccupied means that a channel which vone will not remove is in the way.
	ReasonOccupied = "Occupied"
	// ReasonRefused means that the line system has answered a request with an error.
	ReasonRefused = "Refused"
	// ReasonDark means that it has the service, and reports it as disabled in no state at all, or as unlit for too long.
	ReasonDark = "Dark"
	// ReasonMismatch means that it reports other ends, another route or other spectrum than were asked for.
	ReasonMismatch = "Mismatch"
)

// Reasons of a line system, beside Available, InvalidSpec, SubstrateNotReady, NotServed and those for a ledger.
const (
	// ReasonInvalidSecret means that the Secret is missing, or cannot be used.
	ReasonInvalidSecret = "InvalidSecret"
	// ReasonUnauthorized means that the line system does not accept the credentials.
	ReasonUnauthorized = "Unauthorized"
	// ReasonUnreachable means that it gives no answer, or none that can be read.
	ReasonUnreachable = "Unreachable"
)

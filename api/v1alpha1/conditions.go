package v1alpha1

// Finalizer holds a network until its resources are released, and a substrate
// until it carries no network.
const Finalizer = "vone.dev/release"

// Condition types, as kstatus reads them. Reconciling and Stalled are present
// only while they are true.
const (
	// ConditionReady tells whether the current spec is in effect.
	ConditionReady = "Ready"
	// ConditionReconciling means that the operator will try again by itself.
	ConditionReconciling = "Reconciling"
	// ConditionStalled means that only an edit can help.
	ConditionStalled = "Stalled"
)

// ConditionProtected tells whether a network that is survivable or has a protected
// link would now survive each failure that it asked to.
const ConditionProtected = "Protected"

// Reasons of Protected. A network that holds nothing has the reason of Ready there.
const (
	// ReasonDiverse means that no one failure breaks what the network asked for.
	ReasonDiverse = "Diverse"
	// ReasonExposed means that one would, and no diverse repair has been found yet.
	ReasonExposed = "Exposed"
)

// Conditions that are present only during a drain.
const (
	// ConditionDrained tells whether the nodes and fibers of a substrate that are Draining
	// carry nothing. While that cannot be told, it has the reason of Ready.
	ConditionDrained = "Drained"
	// ConditionDraining is true for a network that is still on one of them. Its reason is
	// ReasonMoving, or why the network cannot leave.
	ConditionDraining = "Draining"
)

// Reasons of Drained.
const (
	// ReasonEmpty means that nothing is left.
	ReasonEmpty = "Empty"
	// ReasonMoving means that networks are on their way off.
	ReasonMoving = "Moving"
	// ReasonStillLit means that they have left, and the line system has yet to darken their channels.
	ReasonStillLit = "StillLit"
	// ReasonCannotLeave means that no other place was found for some network. It is also the event that this network gets.
	ReasonCannotLeave = "CannotLeave"
)

// ReasonEmbedded is the reason of a network that is ready.
const ReasonEmbedded = "Embedded"

// Reasons of a network that waits, and is retried when something changes.
const (
	// ReasonSubstrateNotReady means that the substrate is missing, invalid or
	// being deleted.
	ReasonSubstrateNotReady = "SubstrateNotReady"
	// ReasonInsufficientCompute means that no host with room was found for a node.
	ReasonInsufficientCompute = "InsufficientCompute"
	// ReasonInsufficientSpectrum means that no lightpath was found for a link.
	ReasonInsufficientSpectrum = "InsufficientSpectrum"
	// ReasonInsufficientRegenerators means that a link needs more regenerators than are free.
	ReasonInsufficientRegenerators = "InsufficientRegenerators"
	// ReasonInsufficientPorts means that a site has too few free for the lightpaths that would end there.
	ReasonInsufficientPorts = "InsufficientPorts"
	// ReasonNoDiversePath means that no routes were found that are as diverse as the
	// network asks. It also sets Stalled if it is proven that there are none.
	ReasonNoDiversePath = "NoDiversePath"
	// ReasonQuotaExceeded means that the network would take its namespace past its
	// quota. It also sets Stalled if the network exceeds the quota all by itself, or its maxPriority.
	ReasonQuotaExceeded = "QuotaExceeded"
	// ReasonSolving means that ILP is at work on the request, or soon will be.
	ReasonSolving = "Solving"
	// ReasonSolverTimeout means that ILP ran out of time with no answer, or out of
	// the memory that it shares with other solves.
	ReasonSolverTimeout = "SolverTimeout"
	// ReasonLedgerFull means that the substrate's ledger has no room left that the
	// network may use.
	ReasonLedgerFull = "LedgerFull"
	// ReasonObjectTooLarge means that the network and its embedding would not fit
	// in one Kubernetes object. It also sets Stalled if no embedding would.
	ReasonObjectTooLarge = "ObjectTooLarge"
	// ReasonPublishing means that an edit waits until the status has shown the
	// change before it.
	ReasonPublishing = "Publishing"
	// ReasonMakingRoom means that room is promised to the network, which waits until
	// the statuses of those that are moved or evicted for it have given it up.
	ReasonMakingRoom = "MakingRoom"
	// ReasonPreempted means that the network was evicted for one of higher priority.
	ReasonPreempted = "Preempted"
	// ReasonEmbedderFailed means that the algorithm crashed or gave a wrong answer.
	ReasonEmbedderFailed = "EmbedderFailed"
	// ReasonDisrupted means that a change to the substrate broke the embedding,
	// and no repair was found.
	ReasonDisrupted = "Disrupted"
)

// Reasons that also set Stalled.
const (
	// ReasonInvalidSpec means that the spec of a network or substrate has a
	// fault that the API server cannot see.
	ReasonInvalidSpec = "InvalidSpec"
	// ReasonNamespaceNotAllowed means that the substrate's namespaceSelector does
	// not match the network's namespace.
	ReasonNamespaceNotAllowed = "NamespaceNotAllowed"
	// ReasonNoMatchingNode means that candidates and selectors leave a node no host.
	ReasonNoMatchingNode = "NoMatchingNode"
	// ReasonNoPath means that no path within reach, signal quality and latency can serve a link.
	ReasonNoPath = "NoPath"
	// ReasonExceedsSubstrate means that even the empty substrate is too small.
	ReasonExceedsSubstrate = "ExceedsSubstrate"
	// ReasonModelTooLarge means that the request is too large for ILP.
	ReasonModelTooLarge = "ModelTooLarge"
	// ReasonSolverUnavailable means that the operator was built without ILP.
	ReasonSolverUnavailable = "SolverUnavailable"
)

// ReasonTerminating is the reason of a network or substrate that is being deleted.
const ReasonTerminating = "Terminating"

// Reasons of the events that tell what became of an embedding. Other events
// have the reason of the Ready condition.
const (
	// EventAmended means that an edit changed only what it had to.
	EventAmended = "Amended"
	// EventRepaired means that only what a change to the substrate broke was moved.
	EventRepaired = "Repaired"
	// EventReembedded means that parts had to move that were neither edited nor broken.
	EventReembedded = "Reembedded"
	// EventMoved means that lightpaths were moved, make-before-break, to admit another network or for a drain.
	EventMoved = "Moved"
	// EventReleased means that the embedding was withdrawn.
	EventReleased = "Released"
	// EventWriteFailed means that the operator keeps failing to write the object.
	EventWriteFailed = "WriteFailed"
)

// Reasons of a substrate.
const (
	// ReasonAvailable means that the substrate takes networks.
	ReasonAvailable = "Available"
	// ReasonLedgerUnreadable means that the ledger is damaged or of a newer format.
	ReasonLedgerUnreadable = "LedgerUnreadable"
	// ReasonLedgerRebuilding means that the ledger was lost or replaced, and is
	// being brought into line with the statuses.
	ReasonLedgerRebuilding = "LedgerRebuilding"
	// ReasonNotServed means that the operator keeps failing to read what it needs,
	// or to write the ledger.
	ReasonNotServed = "NotServed"
)

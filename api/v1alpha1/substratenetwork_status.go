package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// SubstrateNetworkStatus tells how much of a substrate is in use.
type SubstrateNetworkStatus struct {
	// observedGeneration is the generation that this status describes.
	// +optional
	ObservedGeneration int64 `json:"observedGeneration,omitempty"`

	// conditions are Ready, Stalled while it is true, and Drained while a node or fiber is Draining.
	// +listType=map
	// +listMapKey=type
	// +optional
	Conditions []metav1.Condition `json:"conditions,omitempty"`

	// nodeCount is the number of nodes.
	// +optional
	NodeCount int32 `json:"nodeCount"`

	// fiberCount is the number of fibers.
	// +optional
	FiberCount int32 `json:"fiberCount"`

	// embeddedNetworks counts the networks that hold resources here.
	// +optional
	EmbeddedNetworks int32 `json:"embeddedNetworks"`

	// disruptedNetworks counts the embedded networks that await repair.
	// +optional
	DisruptedNetworks int32 `json:"disruptedNetworks"`

	// unprotectedNetworks counts the embedded networks that lack the protection they asked for.
	// +optional
	UnprotectedNetworks int32 `json:"unprotectedNetworks,omitempty"`

	// drainingNetworks counts the networks that are still on a node or fiber that is Draining.
	// +optional
	DrainingNetworks int32 `json:"drainingNetworks,omitempty"`

	// waitingNetworks counts the networks that hold nothing and wait for room.
	// +optional
	WaitingNetworks int32 `json:"waitingNetworks"`

	// stalledNetworks counts the networks that hold nothing and need an edit.
	// +optional
	StalledNetworks int32 `json:"stalledNetworks"`

	// compute is summed over all nodes.
	// +optional
	Compute ComputeUse `json:"compute,omitzero"`

	// spectrum is summed over all fibers.
	// +optional
	Spectrum SpectrumUse `json:"spectrum,omitzero"`

	// regenerators are summed over all nodes. They are left out if there are none.
	// +optional
	Regenerators RegeneratorUse `json:"regenerators,omitzero"`

	// ports are summed over the nodes that list any. They are left out if none does.
	// +optional
	Ports PortUse `json:"ports,omitzero"`

	// nodes gives the use of each node. It is left out if the object has no room for it.
	// +listType=atomic
	// +optional
	Nodes []NodeUse `json:"nodes,omitempty"`

	// fibers gives the use of each fiber. It is left out if the object has no room for it.
	// +listType=atomic
	// +optional
	Fibers []FiberUse `json:"fibers,omitempty"`
}

// ComputeUse is the use of compute.
type ComputeUse struct {
	// capacity is the compute that there is.
	Capacity int64 `json:"capacity"`
	// used is the compute that networks hold.
	Used int64 `json:"used"`
	// usedPercent is used as a share of capacity.
	UsedPercent float64 `json:"usedPercent"`
}

// RegeneratorUse is the use of regenerators, of which each serves one carrier.
type RegeneratorUse struct {
	// capacity is the number that there are.
	Capacity int64 `json:"capacity"`
	// used is the number that networks hold.
	Used int64 `json:"used"`
	// usedPercent is used as a share of capacity.
	UsedPercent float64 `json:"usedPercent"`
}

// PortUse is the use of add/drop ports.
type PortUse struct {
	// capacity is the number that are listed.
	Capacity int64 `json:"capacity"`
	// used is the number of them that networks hold.
	Used int64 `json:"used"`
	// usedPercent is used as a share of capacity.
	UsedPercent float64 `json:"usedPercent"`
}

// SpectrumUse is the use of spectrum, in slots.
type SpectrumUse struct {
	// capacity is the number of slots that are not reserved.
	Capacity int64 `json:"capacity"`
	// used is the number of slots that networks hold.
	Used int64 `json:"used"`
	// usedPercent is used as a share of capacity.
	UsedPercent float64 `json:"usedPercent"`
	// fragmentationPercent is the share of free slots that lie outside the widest
	// free block of their fiber.
	FragmentationPercent float64 `json:"fragmentationPercent"`
}

// NodeUse is the use of one node's compute, regenerators and ports.
type NodeUse struct {
	// name is the node's.
	Name       string `json:"name"`
	ComputeUse `json:",inline"`
	// regenerators are left out if the node has none.
	// +optional
	Regenerators RegeneratorUse `json:"regenerators,omitzero"`
	// ports are left out if the node lists none.
	// +optional
	Ports PortUse `json:"ports,omitzero"`
}

// FiberUse is the use of one fiber's spectrum.
type FiberUse struct {
	// name is the fiber's.
	Name        string `json:"name"`
	SpectrumUse `json:",inline"`
}

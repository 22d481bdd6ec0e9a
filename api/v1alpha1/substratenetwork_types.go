package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// SubstrateNetwork is a flex-grid fiber network that virtual optical networks share.
//
// +kubebuilder:object:root=true
// +kubebuilder:resource:scope=Cluster,shortName=substrate,categories=vone
// +kubebuilder:subresource:status
// +kubebuilder:printcolumn:name="Ready",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].status`
// +kubebuilder:printcolumn:name="Nodes",type=integer,JSONPath=`.status.nodeCount`
// +kubebuilder:printcolumn:name="Fibers",type=integer,JSONPath=`.status.fiberCount`
// +kubebuilder:printcolumn:name="Embedded",type=integer,JSONPath=`.status.embeddedNetworks`
// +kubebuilder:printcolumn:name="Waiting",type=integer,JSONPath=`.status.waitingNetworks`
// +kubebuilder:printcolumn:name="Compute%",type=number,JSONPath=`.status.compute.usedPercent`
// +kubebuilder:printcolumn:name="Spectrum%",type=number,JSONPath=`.status.spectrum.usedPercent`
// +kubebuilder:printcolumn:name="Fragmentation%",type=number,JSONPath=`.status.spectrum.fragmentationPercent`,priority=1
// +kubebuilder:printcolumn:name="Message",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].message`,priority=1
// +kubebuilder:printcolumn:name="Age",type=date,JSONPath=`.metadata.creationTimestamp`
type SubstrateNetwork struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitzero"`

	// spec describes the fiber plant.
	// +required
	Spec SubstrateNetworkSpec `json:"spec"`

	// status tells how much of the plant is in use. It names no tenant.
	// +kubebuilder:default={"observedGeneration":-1}
	// +optional
	Status SubstrateNetworkStatus `json:"status,omitzero"`
}

// SubstrateNetworkList is a list of substrates.
//
// +kubebuilder:object:root=true
type SubstrateNetworkList struct {
	metav1.TypeMeta `json:",inline"`
	metav1.ListMeta `json:"metadata,omitzero"`
	Items           []SubstrateNetwork `json:"items"`
}

// SubstrateNetworkSpec describes a fiber plant. The order of its lists has no meaning.
//
// +kubebuilder:validation:XValidation:rule="!has(self.optics) || !has(self.modulations) || size(self.modulations) == 0",message="optics cannot stand beside modulations: lightpaths go either by signal quality or by distance"
type SubstrateNetworkSpec struct {
	// grid divides the spectrum of every fiber into slots.
	// +required
	Grid Grid `json:"grid"`

	// kPaths is the number of candidate paths for a pair of nodes. For an opaque
	// network, ILP and the paper's heuristics try no others; Joint does.
	// +kubebuilder:default=10
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=50
	// +optional
	KPaths int32 `json:"kPaths,omitempty"`

	// modulations are the signal formats on offer. Left out, they are BPSK, QPSK,
	// 8QAM and 16QAM, with 1 to 4 bit/s/Hz and 3000, 1500, 750 and 375 km of reach.
	// +kubebuilder:validation:MaxItems=32
	// +listType=map
	// +listMapKey=name
	// +optional
	Modulations []Modulation `json:"modulations,omitempty"`

	// optics makes lightpaths go by signal quality, in the modes of real transceivers,
	// and not by distance. It cannot stand beside modulations.
	// +optional
	Optics *Optics `json:"optics,omitempty"`

	// nodes are the sites, which switch lightpaths and host virtual nodes.
	// +kubebuilder:validation:MinItems=1
	// +kubebuilder:validation:MaxItems=1000
	// +listType=map
	// +listMapKey=name
	// +required
	Nodes []SubstrateNode `json:"nodes"`

	// fibers join the nodes, in both directions. Several may join one pair.
	// +kubebuilder:validation:MaxItems=3000
	// +listType=map
	// +listMapKey=name
	// +optional
	Fibers []Fiber `json:"fibers,omitempty"`

	// namespaceSelector says, by their labels, which namespaces may add or grow
	// networks. Left out, all may. Tightening it evicts nothing.
	// +optional
	NamespaceSelector *metav1.LabelSelector `json:"namespaceSelector,omitempty"`

	// quotas cap what the networks of a namespace hold together. Lowering one
	// evicts nothing.
	// +kubebuilder:validation:MaxItems=5000
	// +listType=map
	// +listMapKey=namespace
	// +optional
	Quotas []Quota `json:"quotas,omitempty"`

	// preemption LowerPriority lets a network that fits no other way evict networks
	// of a lower priority. Left out, it is Never.
	// +optional
	Preemption Preemption `json:"preemption,omitempty"`
}

// Preemption tells whether networks may be evicted.
//
// +kubebuilder:validation:Enum=Never;LowerPriority
type Preemption string

const (
	// PreemptionNever evicts nobody.
	PreemptionNever Preemption = "Never"
	// PreemptionLowerPriority evicts networks of a strictly lower priority than the one that needs their room.
	PreemptionLowerPriority Preemption = "LowerPriority"
)

// Quota caps one namespace's share of a substrate.
type Quota struct {
	// namespace is the one capped, or "*" for each namespace that has no quota of its own.
	// +kubebuilder:validation:MaxLength=63
	// +kubebuilder:validation:Pattern=`^(\*|[a-z0-9]([-a-z0-9]*[a-z0-9])?)$`
	// +required
	Namespace string `json:"namespace"`

	// compute is summed over all virtual nodes. Left out, there is no cap; 0 allows none.
	// +kubebuilder:validation:Minimum=0
	// +optional
	Compute *int64 `json:"compute,omitempty"`

	// slots are summed over fibers, guard slots included: a block of 4 on a path of
	// 3 fibers counts 12. Left out, there is no cap; 0 allows none.
	// +kubebuilder:validation:Minimum=0
	// +optional
	Slots *int64 `json:"slots,omitempty"`

	// regenerators are summed over all sites. Left out, there is no cap; 0 allows none.
	// +kubebuilder:validation:Minimum=0
	// +optional
	Regenerators *int64 `json:"regenerators,omitempty"`

	// maxPriority is the highest priority that a network may have. Left out, and for
	// a namespace with no quota, it is 0.
	// +kubebuilder:validation:Minimum=-1000
	// +kubebuilder:validation:Maximum=1000
	// +optional
	MaxPriority int32 `json:"maxPriority,omitempty"`
}

// Grid divides the spectrum of a fiber into slots.
//
// +kubebuilder:validation:XValidation:rule="self.guardSlots < self.slots",message="guardSlots must be less than slots, to leave room for a signal"
type Grid struct {
	// slots is the number of slots on each fiber. They count from 0.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=4096
	// +required
	Slots int32 `json:"slots"`

	// slotWidthGHz is 6.25 or a multiple of 12.5. For a fixed grid of ITU-T G.694.1,
	// set it to the channel spacing, startTHz to half a slot below a channel's center,
	// and guardSlots to 0, and ask for links of one slot. Wider links are not refused,
	// and a block of an even number of slots is centered between two channels.
	// It cannot change while the substrate carries lightpaths.
	// +kubebuilder:default=12.5
	// +kubebuilder:validation:Minimum=6.25
	// +kubebuilder:validation:Maximum=1000
	// +kubebuilder:validation:XValidation:rule="self == 6.25 || int(self * 1000.0 + 0.5) % 12500 == 0",message="must be 6.25 or a multiple of 12.5"
	// +optional
	SlotWidthGHz float64 `json:"slotWidthGHz,omitempty"`

	// startTHz is the lower edge of slot 0, on the 6.25 GHz raster around 193.1 THz.
	// Of the fixed grids, the default suits only that of 50 GHz. Take 191.34375 for
	// 12.5 GHz, 191.3375 for 25 GHz, and 191.35 for 100 GHz.
	// It cannot change while the substrate carries lightpaths.
	// +kubebuilder:default=191.325
	// +kubebuilder:validation:Minimum=100
	// +kubebuilder:validation:Maximum=400
	// +kubebuilder:validation:XValidation:rule="int(self * 1000000.0 + 0.5) % 6250 == 0",message="must be on the 6.25 GHz raster: 193.1 plus or minus a multiple of 0.00625"
	// +optional
	StartTHz float64 `json:"startTHz,omitempty"`

	// guardSlots are added to the block of every lightpath.
	// +kubebuilder:default=0
	// +kubebuilder:validation:Minimum=0
	// +optional
	GuardSlots int32 `json:"guardSlots,omitempty"`
}

// Modulation is a signal format.
type Modulation struct {
	// name appears in the status of the links that use the format.
	// +kubebuilder:validation:MaxLength=63
	// +kubebuilder:validation:Pattern=`^[A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?$`
	// +required
	Name string `json:"name"`

	// spectralEfficiency is in bit/s/Hz: a slot carries slotWidthGHz times this many Gb/s.
	// +kubebuilder:validation:Minimum=0.001
	// +kubebuilder:validation:Maximum=1000
	// +required
	SpectralEfficiency float64 `json:"spectralEfficiency"`

	// reachKm is the longest path that the format covers.
	// +kubebuilder:validation:Minimum=0.001
	// +kubebuilder:validation:Maximum=1000000
	// +required
	ReachKm float64 `json:"reachKm"`
}

// State tells whether a node or fiber may be used.
//
// +kubebuilder:validation:Enum=Up;Cordoned;Down;Draining
type State string

const (
	// StateUp is in service. So is a node or fiber with no state.
	StateUp State = "Up"
	// StateCordoned keeps what it carries and takes nothing new.
	StateCordoned State = "Cordoned"
	// StateDraining is Cordoned, and all that can leave is moved off without a break.
	StateDraining State = "Draining"
	// StateDown carries nothing.
	StateDown State = "Down"
)

// SubstrateNode is a site.
type SubstrateNode struct {
	// name is how fibers and candidates refer to the node.
	// +kubebuilder:validation:MaxLength=63
	// +kubebuilder:validation:Pattern=`^[A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?$`
	// +required
	Name string `json:"name"`

	// compute is the capacity for virtual nodes, in units of your choice.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000
	// +optional
	Compute int64 `json:"compute,omitempty"`

	// regenerators is how many carriers the site can regenerate. Left out, none.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=100000
	// +optional
	Regenerators int32 `json:"regenerators,omitempty"`

	// ports are where the site adds and drops lightpaths. Each end of a lightpath takes
	// one, so a regeneration takes two. Left out, there is no limit; with an empty
	// list, no lightpath can end there.
	// +kubebuilder:validation:MaxItems=4096
	// +kubebuilder:validation:items:MaxLength=63
	// +kubebuilder:validation:items:Pattern=`^[A-Za-z0-9]([-A-Za-z0-9_./]*[A-Za-z0-9])?$`
	// +listType=set
	// +optional
	Ports []string `json:"ports,omitzero"`

	// labels are matched by the nodeSelector of a virtual node.
	// +kubebuilder:validation:MaxProperties=64
	// +optional
	Labels map[string]string `json:"labels,omitempty"`

	// location places the node on maps.
	// +optional
	Location *Location `json:"location,omitempty"`

	// state is Up if left out. A Cordoned node keeps what it has, but takes no new
	// virtual node and no new lightpath, even in transit. A Draining one also
	// has all moved off that can leave. A Down node carries nothing.
	// +optional
	State State `json:"state,omitempty"`
}

// Location is a place on Earth.
type Location struct {
	// latitude is in degrees north.
	// +kubebuilder:validation:Minimum=-90
	// +kubebuilder:validation:Maximum=90
	// +required
	Latitude float64 `json:"latitude"`

	// longitude is in degrees east.
	// +kubebuilder:validation:Minimum=-180
	// +kubebuilder:validation:Maximum=180
	// +required
	Longitude float64 `json:"longitude"`
}

// Fiber joins two nodes in both directions.
//
// +kubebuilder:validation:XValidation:rule="self.from != self.to",message="a fiber cannot join a node to itself: from and to must differ"
type Fiber struct {
	// name appears in the status of the links that use the fiber.
	// +kubebuilder:validation:MaxLength=253
	// +kubebuilder:validation:Pattern=`^[A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?$`
	// +required
	Name string `json:"name"`

	// from names the node at one end.
	// +kubebuilder:validation:MaxLength=63
	// +required
	From string `json:"from"`

	// to names the node at the other end.
	// +kubebuilder:validation:MaxLength=63
	// +required
	To string `json:"to"`

	// lengthKm may be 0, for two nodes on one site.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000
	// +required
	LengthKm float64 `json:"lengthKm"`

	// gsnrDB is that of the worst channel of a full band in the worse direction, booster
	// included, in 0.1 nm, for 32 GBd at the line's power density. Left out, it is
	// estimated from lengthKm and optics.line. It counts only with optics.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=100
	// +optional
	GSNRDB *float64 `json:"gsnrDB,omitempty"`

	// dispersionPsNm is the chromatic dispersion from end to end, without its sign. Left
	// out, it follows from lengthKm and optics.line. It counts only with optics.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=10000000
	// +optional
	DispersionPsNm *float64 `json:"dispersionPsNm,omitempty"`

	// risks name what the fiber shares with others, such as a duct or a bridge. The
	// fibers of one risk fail together.
	// +kubebuilder:validation:MaxItems=64
	// +kubebuilder:validation:items:Pattern=`^[A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?$`
	// +kubebuilder:validation:items:MaxLength=63
	// +listType=atomic
	// +optional
	Risks []string `json:"risks,omitempty"`

	// reserved is spectrum lit by someone else.
	// +kubebuilder:validation:MaxItems=2048
	// +listType=atomic
	// +optional
	Reserved []SlotRange `json:"reserved,omitempty"`

	// state is Up if left out. A Cordoned fiber keeps its lightpaths and takes no
	// new one. A Draining one also has all moved off that can leave. A Down fiber carries nothing.
	// +optional
	State State `json:"state,omitempty"`
}

// SlotRange is a run of adjacent slots.
type SlotRange struct {
	// firstSlot is the lowest slot, counted from 0.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=4095
	// +required
	FirstSlot int32 `json:"firstSlot"`

	// slots is the number of slots.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=4096
	// +required
	Slots int32 `json:"slots"`
}

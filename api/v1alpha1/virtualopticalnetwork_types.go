package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// VirtualOpticalNetwork asks a substrate for hosts, and for lightpaths between them.
//
// +kubebuilder:object:root=true
// +kubebuilder:resource:shortName=von,categories=vone
// +kubebuilder:subresource:status
// +kubebuilder:selectablefield:JSONPath=`.spec.substrateRef.name`
// +kubebuilder:printcolumn:name="Substrate",type=string,JSONPath=`.spec.substrateRef.name`
// +kubebuilder:printcolumn:name="Mode",type=string,JSONPath=`.spec.mode`
// +kubebuilder:printcolumn:name="Ready",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].status`
// +kubebuilder:printcolumn:name="Reason",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].reason`
// +kubebuilder:printcolumn:name="Hosts",type=string,JSONPath=`.status.summary.hosts`
// +kubebuilder:printcolumn:name="Slots",type=integer,JSONPath=`.status.summary.slots`
// +kubebuilder:printcolumn:name="Programmed",type=string,JSONPath=`.status.conditions[?(@.type=="Programmed")].status`,priority=1
// +kubebuilder:printcolumn:name="Algorithm",type=string,JSONPath=`.status.embedding.algorithm`,priority=1
// +kubebuilder:printcolumn:name="Message",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].message`,priority=1
// +kubebuilder:printcolumn:name="Age",type=date,JSONPath=`.metadata.creationTimestamp`
type VirtualOpticalNetwork struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitzero"`

	// spec is the network that is wanted.
	// +required
	Spec VirtualOpticalNetworkSpec `json:"spec"`

	// status gives its hosts, paths and spectrum, or the reason why it has none.
	// +kubebuilder:default={"observedGeneration":-1}
	// +optional
	Status VirtualOpticalNetworkStatus `json:"status,omitzero"`
}

// VirtualOpticalNetworkList is a list of virtual optical networks.
//
// +kubebuilder:object:root=true
type VirtualOpticalNetworkList struct {
	metav1.TypeMeta `json:",inline"`
	metav1.ListMeta `json:"metadata,omitzero"`
	Items           []VirtualOpticalNetwork `json:"items"`
}

// Mode tells whether the links of a network must share their spectrum.
//
// +kubebuilder:validation:Enum=Opaque;Transparent
type Mode string

const (
	// ModeOpaque gives each link a block and a format of its own.
	ModeOpaque Mode = "Opaque"
	// ModeTransparent gives all links the very same block and format.
	ModeTransparent Mode = "Transparent"
)

// VirtualOpticalNetworkSpec is a request. The order of its lists has no meaning.
//
// +kubebuilder:validation:XValidation:rule="!has(self.links) || self.links.all(l, self.nodes.exists(n, n.name == l.from))",fieldPath=".links",message="a link starts at an unknown node: from must name one of spec.nodes",messageExpression="'link %s starts at an unknown node, %s: from must name one of spec.nodes'.format(self.links.map(l, !self.nodes.exists(n, n.name == l.from), [l.name, l.from])[0])"
// +kubebuilder:validation:XValidation:rule="!has(self.links) || self.links.all(l, self.nodes.exists(n, n.name == l.to))",fieldPath=".links",message="a link ends at an unknown node: to must name one of spec.nodes",messageExpression="'link %s ends at an unknown node, %s: to must name one of spec.nodes'.format(self.links.map(l, !self.nodes.exists(n, n.name == l.to), [l.name, l.to])[0])"
// +kubebuilder:validation:XValidation:rule="self.mode != 'Opaque' || !has(self.algorithm) || !(self.algorithm in ['LRC-SP-FF', 'LRC-LaSP', 'LaLRC-LaSP'])",fieldPath=".algorithm",message="this algorithm is for mode Transparent; mode Opaque takes Joint, ILP, FF, LRC-KSP-FF or CaLRC-KSP-FF"
// +kubebuilder:validation:XValidation:rule="self.mode != 'Transparent' || !has(self.algorithm) || !(self.algorithm in ['FF', 'LRC-KSP-FF', 'CaLRC-KSP-FF'])",fieldPath=".algorithm",message="this algorithm is for mode Opaque; mode Transparent takes Joint, ILP, LRC-SP-FF, LRC-LaSP or LaLRC-LaSP"
// +kubebuilder:validation:XValidation:rule="(self.mode == 'Opaque' && self.?algorithm.orValue('Joint') == 'Joint') || !self.?survivable.orValue(false)",fieldPath=".survivable",message="survivable is for mode Opaque and algorithm Joint"
// +kubebuilder:validation:XValidation:rule="(self.mode == 'Opaque' && self.?algorithm.orValue('Joint') == 'Joint') || !has(self.links) || self.links.all(l, l.?protection.orValue('None') == 'None')",fieldPath=".links",message="protection is for mode Opaque and algorithm Joint"
// +kubebuilder:validation:XValidation:rule="(self.mode == 'Opaque' && self.?algorithm.orValue('Joint') == 'Joint') || self.?diversity.orValue('Fiber') == 'Fiber'",fieldPath=".diversity",message="diversity is for mode Opaque and algorithm Joint"
type VirtualOpticalNetworkSpec struct {
	// substrateRef names the substrate to embed in. It cannot change.
	// +kubebuilder:validation:XValidation:rule="self == oldSelf",message="substrateRef is immutable: create a new network on the other substrate"
	// +required
	SubstrateRef SubstrateReference `json:"substrateRef"`

	// mode Opaque gives each link a block and a format of its own. Transparent gives
	// all links the very same block and format, so their paths share no fiber.
	// +kubebuilder:default=Opaque
	// +optional
	Mode Mode `json:"mode,omitempty"`

	// algorithm chooses the embedder. Left out, it is the best one for the mode.
	// +kubebuilder:validation:Enum=LRC-SP-FF;LRC-LaSP;LaLRC-LaSP;FF;LRC-KSP-FF;CaLRC-KSP-FF;ILP;Joint
	// +optional
	Algorithm string `json:"algorithm,omitempty"`

	// survivable keeps the network connected through any one failure, with no backup
	// where its links offer another way round.
	// +optional
	Survivable bool `json:"survivable,omitempty"`

	// diversity says what a failure is, for survivable and protection. With Fiber it is one
	// fiber, or all fibers of one risk. With Site it may also be one node. Left out, it is Fiber.
	// +optional
	Diversity Diversity `json:"diversity,omitempty"`

	// priority orders the networks that wait, the highest first, and lets one evict others
	// where the substrate allows preemption. Above 0, it needs a maxPriority in the namespace's quota.
	// +kubebuilder:validation:Minimum=-1000
	// +kubebuilder:validation:Maximum=1000
	// +optional
	Priority int32 `json:"priority,omitempty"`

	// movable lets its lightpaths be moved to admit another network. Its hosts stay, and
	// a new lightpath shares no slot with the one that it replaces.
	// +optional
	Movable bool `json:"movable,omitempty"`

	// nodes each get a host of their own.
	// +kubebuilder:validation:MinItems=1
	// +kubebuilder:validation:MaxItems=64
	// +listType=map
	// +listMapKey=name
	// +required
	Nodes []VirtualNode `json:"nodes"`

	// links each get a lightpath. Several may join one pair of nodes.
	// +kubebuilder:validation:MaxItems=256
	// +listType=map
	// +listMapKey=name
	// +optional
	Links []VirtualLink `json:"links,omitempty"`
}

// SubstrateReference refers to a SubstrateNetwork.
type SubstrateReference struct {
	// name is the substrate's. It need not exist yet.
	// +kubebuilder:validation:MaxLength=253
	// +kubebuilder:validation:Pattern=`^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$`
	// +required
	Name string `json:"name"`
}

// VirtualNode asks for a host.
type VirtualNode struct {
	// name is how links refer to the node.
	// +kubebuilder:validation:MaxLength=63
	// +kubebuilder:validation:Pattern=`^[A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?$`
	// +required
	Name string `json:"name"`

	// compute is taken from the host. Left out it is 0, as for a node that only
	// ends lightpaths.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000
	// +optional
	Compute int64 `json:"compute,omitempty"`

	// candidates, if there are any, name the only hosts allowed.
	// +kubebuilder:validation:MaxItems=1000
	// +kubebuilder:validation:items:MaxLength=63
	// +listType=atomic
	// +optional
	Candidates []string `json:"candidates,omitempty"`

	// nodeSelector allows only the hosts whose labels match. It has up to 64
	// matchLabels, and up to 32 matchExpressions with 1,000 values between them.
	// ---
	// A larger one that is stored already may stay. The rules say so themselves, since
	// Kubernetes 1.32 ratchets no write of a status. The indexes are spelled out because
	// the schema has no bound for the list, and a loop over it would be priced too high.
	// +kubebuilder:validation:XValidation:rule="!has(self.matchLabels) || size(self.matchLabels) <= 64 || oldSelf == optional.of(self)",optionalOldSelf=true,fieldPath=".matchLabels",message="a nodeSelector has at most 64 matchLabels"
	// +kubebuilder:validation:XValidation:rule="!has(self.matchExpressions) || size(self.matchExpressions) <= 32 || oldSelf == optional.of(self)",optionalOldSelf=true,fieldPath=".matchExpressions",message="a nodeSelector has at most 32 matchExpressions"
	// +kubebuilder:validation:XValidation:rule="[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31].map(i, size(self.?matchExpressions[?i].?values.orValue([]))).sum() <= 1000 || oldSelf == optional.of(self)",optionalOldSelf=true,fieldPath=".matchExpressions",message="the matchExpressions of a nodeSelector have at most 1000 values between them"
	// +optional
	NodeSelector *metav1.LabelSelector `json:"nodeSelector,omitempty"`
}

// VirtualLink asks for a lightpath.
//
// +kubebuilder:validation:XValidation:rule="self.from != self.to",message="a link cannot join a node to itself: from and to must differ"
// +kubebuilder:validation:XValidation:rule="has(self.bandwidthGbps) != has(self.slots)",message="a link needs exactly one of bandwidthGbps and slots"
type VirtualLink struct {
	// name identifies the link in the status.
	// +kubebuilder:validation:MaxLength=253
	// +kubebuilder:validation:Pattern=`^[A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?$`
	// +required
	Name string `json:"name"`

	// from names the virtual node at which the path starts.
	// +kubebuilder:validation:MaxLength=63
	// +required
	From string `json:"from"`

	// to names the virtual node at which the path ends.
	// +kubebuilder:validation:MaxLength=63
	// +required
	To string `json:"to"`

	// bandwidthGbps is carried in the most efficient format that reaches.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:ExclusiveMinimum=true
	// +kubebuilder:validation:Maximum=1000000
	// +optional
	BandwidthGbps *float64 `json:"bandwidthGbps,omitempty"`

	// slots asks for spectrum as such, with no format and no limit of reach.
	// The substrate's guard slots come on top.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=4096
	// +optional
	Slots *int32 `json:"slots,omitempty"`

	// maxLatencyMs limits the one-way delay, at 4.9 µs a km.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:ExclusiveMinimum=true
	// +kubebuilder:validation:Maximum=1000000
	// +optional
	MaxLatencyMs *float64 `json:"maxLatencyMs,omitempty"`

	// protection Dedicated gives the link two routes that no one failure hits
	// together, its own ends aside. Left out, it is None.
	// +optional
	Protection Protection `json:"protection,omitempty"`

	// avoid names what no lightpath of the link may touch.
	// +optional
	Avoid *Avoid `json:"avoid,omitempty"`
}

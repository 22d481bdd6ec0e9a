package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// VirtualOpticalNetworkStatus is a published copy of what the ledger holds for a network.
type VirtualOpticalNetworkStatus struct {
	// observedGeneration is the generation that the conditions describe.
	// +optional
	ObservedGeneration int64 `json:"observedGeneration,omitempty"`

	// conditions are Ready and, while they are true, Reconciling and Stalled. A network
	// that is survivable or has a protected link also has Protected, and one on a substrate
	// with a LineSystem has Programmed.
	// +listType=map
	// +listMapKey=type
	// +optional
	Conditions []metav1.Condition `json:"conditions,omitempty"`

	// embedding is present exactly while these resources are this network's to use.
	// +optional
	Embedding *Embedding `json:"embedding,omitempty"`

	// summary is the embedding in brief, for kubectl get.
	// +optional
	Summary *EmbeddingSummary `json:"summary,omitempty"`

	// ledgerRevision is the revision of the ledger that this status comes from. It
	// also rises, with no other change, when the ledger is rebuilt.
	// +optional
	LedgerRevision int64 `json:"ledgerRevision,omitempty"`
}

// Embedding gives a network its hosts, paths and spectrum.
type Embedding struct {
	// generation is that of the spec it serves. It lags while an edit does not fit.
	Generation int64 `json:"generation"`

	// algorithm is the embedder that found it.
	Algorithm string `json:"algorithm"`

	// optimality is set by ILP: Optimal if it proved that its model had nothing better
	// at the time, and Feasible if it reached a limit first. In mode Opaque that is the
	// fewest slots on the kPaths shortest paths between hosts; another path may need
	// fewer. In mode Transparent it is the fewest fibers, and then the lowest slot, in
	// the most efficient format that fits.
	// +optional
	Optimality string `json:"optimality,omitempty"`

	// nodes are sorted by name.
	// +listType=atomic
	Nodes []NodePlacement `json:"nodes"`

	// links are sorted by name.
	// +listType=atomic
	// +optional
	Links []Lightpath `json:"links,omitempty"`
}

// NodePlacement puts a virtual node on a host.
type NodePlacement struct {
	// name is the virtual node's.
	Name string `json:"name"`
	// substrateNode is its host.
	SubstrateNode string `json:"substrateNode"`
	// compute is what it holds there.
	Compute int64 `json:"compute"`
}

// Lightpath carries a virtual link, or one segment of a link that is regenerated.
type Lightpath struct {
	// name is the virtual link's. Further segments have their number after it, as in a-b:2, and those
	// of a backup are a-b:backup and a-b:backup:2.
	Name string `json:"name"`

	// link is the virtual link. It is present if that is regenerated or protected.
	// +optional
	Link string `json:"link,omitempty"`

	// role is Working or Backup. It is present if the link is protected.
	// +optional
	Role Role `json:"role,omitempty"`

	// segment counts from 1, from the host of from onward. It is present if the link is regenerated.
	// +optional
	Segment int32 `json:"segment,omitempty"`

	// path lists the substrate nodes, in the direction from the host of from to the host of to.
	// +listType=atomic
	Path []string `json:"path"`

	// fibers lists the fiber between each node of the path and the next.
	// +listType=atomic
	Fibers []string `json:"fibers"`

	// fromPort is the port at the first node of the path. It is present if that node lists ports.
	// +optional
	FromPort string `json:"fromPort,omitempty"`

	// toPort is the same for the last node.
	// +optional
	ToPort string `json:"toPort,omitempty"`

	// lengthKm is summed over the fibers.
	LengthKm float64 `json:"lengthKm"`

	// latencyMs is the one-way delay, at 4.9 µs a km.
	LatencyMs float64 `json:"latencyMs"`

	// modulation is the format or, with optics, the mode. It is absent for a link given in slots.
	// +optional
	Modulation string `json:"modulation,omitempty"`

	// carriers lie side by side, from the lowest slot of the block. It is present with a mode.
	// +optional
	Carriers int32 `json:"carriers,omitempty"`

	// gsnrDB is what the receiver sees when the band is full, in 0.1 nm. It is present with a mode.
	// +optional
	GSNRDB *float64 `json:"gsnrDB,omitempty"`

	// marginDB is what is left of gsnrDB beyond the mode's needs and the substrate's margin.
	// It is present with a mode.
	// +optional
	MarginDB *float64 `json:"marginDB,omitempty"`

	// The block is the same on every fiber, and includes the guard slots.
	SlotRange `json:",inline"`

	// frequency is the block on the flexible grid of ITU-T G.694.1.
	Frequency Frequency `json:"frequency"`
}

// Frequency is a frequency slot of ITU-T G.694.1.
type Frequency struct {
	// ituN places the center at 193.1 THz + ituN × 6.25 GHz.
	ITUN int32 `json:"ituN"`
	// ituM sets the width to ituM × 12.5 GHz.
	ITUM int32 `json:"ituM"`
	// centerTHz is the central frequency.
	CenterTHz float64 `json:"centerTHz"`
	// widthGHz is the width of the whole block.
	WidthGHz float64 `json:"widthGHz"`
}

// EmbeddingSummary is an embedding in brief.
type EmbeddingSummary struct {
	// hosts names the first few hosts.
	Hosts string `json:"hosts"`
	// slots is the spectrum held, summed over fibers.
	Slots int64 `json:"slots"`
	// regenerators are those held, summed over sites.
	// +optional
	Regenerators int64 `json:"regenerators,omitempty"`
}

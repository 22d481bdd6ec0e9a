package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// LineSystem is the controller that lights the substrate of the same name. It names
// every tenant, so it is for network operators only. Deleting it darkens nothing.
//
// +kubebuilder:object:root=true
// +kubebuilder:resource:scope=Cluster
// +kubebuilder:subresource:status
// +kubebuilder:printcolumn:name="Ready",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].status`
// +kubebuilder:printcolumn:name="Reason",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].reason`
// +kubebuilder:printcolumn:name="Lit",type=integer,JSONPath=`.status.litLightpaths`
// +kubebuilder:printcolumn:name="Pending",type=integer,JSONPath=`.status.pendingLightpaths`
// +kubebuilder:printcolumn:name="Faulty",type=integer,JSONPath=`.status.faultyLightpaths`
// +kubebuilder:printcolumn:name="Leftover",type=integer,JSONPath=`.status.leftoverServices`
// +kubebuilder:printcolumn:name="URL",type=string,JSONPath=`.spec.tapi.url`,priority=1
// +kubebuilder:printcolumn:name="Message",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].message`,priority=1
// +kubebuilder:printcolumn:name="Age",type=date,JSONPath=`.metadata.creationTimestamp`
type LineSystem struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitzero"`

	// spec says how to reach the line system, and what it calls the parts of the substrate.
	// +required
	Spec LineSystemSpec `json:"spec"`

	// status compares the line system with the ledger.
	// +kubebuilder:default={"observedGeneration":-1}
	// +optional
	Status LineSystemStatus `json:"status,omitzero"`
}

// LineSystemList is a list of line systems.
//
// +kubebuilder:object:root=true
type LineSystemList struct {
	metav1.TypeMeta `json:",inline"`
	metav1.ListMeta `json:"metadata,omitzero"`
	Items           []LineSystem `json:"items"`
}

// LineSystemSpec ties a substrate to a line system.
type LineSystemSpec struct {
	// tapi is its Transport API, version 2.1.3.
	// +required
	TAPI TAPIEndpoint `json:"tapi"`

	// suspend has the operator read and report, but change nothing.
	// +optional
	Suspend bool `json:"suspend,omitempty"`

	// fibers gives the links of each fiber. No lightpath is lit on one that is left out.
	// +kubebuilder:validation:MaxItems=3000
	// +listType=map
	// +listMapKey=name
	// +optional
	Fibers []LineFiber `json:"fibers,omitempty"`

	// ports gives the service interface points of each port. No lightpath is lit at one that is left out.
	// +kubebuilder:validation:MaxItems=20000
	// +listType=atomic
	// +optional
	Ports []LinePort `json:"ports,omitempty"`
}

// TAPIEndpoint is where a Transport API is served.
type TAPIEndpoint struct {
	// url is the RESTCONF root, below which is data/tapi-common:context. With credentials
	// it must be https, unless the host is loopback. Redirects are not followed.
	// +kubebuilder:validation:MaxLength=2048
	// +kubebuilder:validation:XValidation:rule="self.matches('^https?://[^/]') && isURL(self)",message="must be a URL that starts with https:// or http://"
	// +kubebuilder:validation:XValidation:rule="!self.matches('^[a-z]+://[^/]*@|[?#]')",message="must have no user, password, query or fragment: put credentials in a Secret"
	// +required
	URL string `json:"url"`

	// secretRef names a Secret in the operator's namespace. It may have username and
	// password, or token; and ca.crt, which is then trusted in place of the system's roots.
	// +optional
	SecretRef *SecretReference `json:"secretRef,omitempty"`
}

// SecretReference names a Secret in the operator's namespace.
type SecretReference struct {
	// name is the Secret's.
	// +kubebuilder:validation:MaxLength=253
	// +kubebuilder:validation:Pattern=`^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$`
	// +required
	Name string `json:"name"`
}

// LineFiber is what the line system calls a fiber.
type LineFiber struct {
	// name is that of a fiber of the substrate.
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=253
	// +required
	Name string `json:"name"`

	// links has the UUID of a link for both directions, or two: the one from the fiber's
	// from to its to, and then the one back.
	// +kubebuilder:validation:MinItems=1
	// +kubebuilder:validation:MaxItems=2
	// +kubebuilder:validation:items:MinLength=1
	// +kubebuilder:validation:items:MaxLength=253
	// +listType=atomic
	// +required
	Links []string `json:"links"`
}

// LinePort is what the line system calls a port.
type LinePort struct {
	// node is that of the substrate which lists the port.
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	// +required
	Node string `json:"node"`

	// name is the port's.
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	// +required
	Name string `json:"name"`

	// servicePoints has the UUID of a service interface point for both directions, or two:
	// the one into the network, and then the one out of it.
	// +kubebuilder:validation:MinItems=1
	// +kubebuilder:validation:MaxItems=2
	// +kubebuilder:validation:items:MinLength=1
	// +kubebuilder:validation:items:MaxLength=253
	// +listType=atomic
	// +required
	ServicePoints []string `json:"servicePoints"`
}

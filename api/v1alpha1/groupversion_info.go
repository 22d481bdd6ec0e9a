// Package v1alpha1 holds the resources of the API group vone.dev.
//
// +kubebuilder:object:generate=true
// +groupName=vone.dev
package v1alpha1

import (
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/schema"
)

var (
	// GroupVersion is the group and version of these resources.
	GroupVersion = schema.GroupVersion{Group: "vone.dev", Version: "v1alpha1"}

	schemeBuilder = runtime.NewSchemeBuilder(addKnownTypes)

	// AddToScheme adds these resources to a scheme.
	AddToScheme = schemeBuilder.AddToScheme
)

func addKnownTypes(scheme *runtime.Scheme) error {
	scheme.AddKnownTypes(GroupVersion,
		&SubstrateNetwork{}, &SubstrateNetworkList{},
		&VirtualOpticalNetwork{}, &VirtualOpticalNetworkList{},
		&AllocationLedger{}, &AllocationLedgerList{},
		&LineSystem{}, &LineSystemList{},
	)
	metav1.AddToGroupVersion(scheme, GroupVersion)
	return nil
}

package v1alpha1

import (
	"encoding/base64"
	"encoding/json"
	"errors"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
)

// AllocationLedger records who holds what on the substrate of the same name.
// Only the operator writes it. It names every tenant, so no tenant may read it.
//
// +kubebuilder:object:root=true
// +kubebuilder:resource:scope=Cluster
// +kubebuilder:printcolumn:name="Format",type=integer,JSONPath=`.spec.format`
// +kubebuilder:printcolumn:name="Revision",type=integer,JSONPath=`.spec.revision`
// +kubebuilder:printcolumn:name="Networks",type=integer,JSONPath=`.spec.networks`
// +kubebuilder:printcolumn:name="Age",type=date,JSONPath=`.metadata.creationTimestamp`
type AllocationLedger struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitzero"`

	// spec holds the record, since backup tools drop a status.
	// +required
	Spec AllocationLedgerSpec `json:"spec"`
}

// AllocationLedgerList is a list of ledgers.
//
// +kubebuilder:object:root=true
type AllocationLedgerList struct {
	metav1.TypeMeta `json:",inline"`
	metav1.ListMeta `json:"metadata,omitzero"`
	Items           []AllocationLedger `json:"items"`
}

// AllocationLedgerSpec is the stored form of a ledger.
type AllocationLedgerSpec struct {
	// format tells how data is encoded. An operator leaves a format that it does
	// not know alone.
	// +required
	Format int32 `json:"format"`

	// revision grows with every change.
	// +required
	Revision int64 `json:"revision"`

	// networks is the number of networks in data.
	// +required
	Networks int32 `json:"networks"`

	// data is lines of JSON compressed with Zstandard: the grid, and then one line for
	// each network. Format 2 is written only while some network has what format 1 cannot hold.
	// ---
	// The schema does not call it base64: the API server would check that with a regular
	// expression, which takes longer than all the rest of a commit.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:validation:Type=string
	// +required
	Data []byte `json:"data"`
}

// UnmarshalJSON takes data that is not base64 for none, so that one damaged ledger fails no list.
func (s *AllocationLedgerSpec) UnmarshalJSON(text []byte) error {
	type plain AllocationLedgerSpec
	err := json.Unmarshal(text, (*plain)(s))
	if _, ok := errors.AsType[base64.CorruptInputError](err); ok {
		s.Data = nil
		return nil
	}
	return err
}

package controllers

import (
	"context"
	"encoding/json"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime/serializer"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client/apiutil"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/bulk"
)

// A swapper updates a ledger, and returns the metadata that it then has.
type swapper func(context.Context, *v1alpha1.AllocationLedger) (metav1.ObjectMeta, error)

// newSwapper stands in for the client's Update, which cannot ask for metadata only.
// To have a large ledger sent back takes about as long as to store it.
func newSwapper(mgr ctrl.Manager) (swapper, error) {
	kind := v1alpha1.GroupVersion.WithKind("AllocationLedger")
	api, err := apiutil.RESTClientForGVK(kind, true, false, mgr.GetConfig(), serializer.NewCodecFactory(mgr.GetScheme()), mgr.GetHTTPClient())
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, obj *v1alpha1.AllocationLedger) (metav1.ObjectMeta, error) {
		result := api.Put().Resource("allocationledgers").Name(obj.Name).Param("fieldManager", bulk.FieldOwner).
			SetHeader("Accept", "application/json;as=PartialObjectMetadata;g=meta.k8s.io;v=v1,application/json").Body(obj).Do(ctx)
		body, err := result.Raw()
		if err != nil {
			return metav1.ObjectMeta{}, result.Error() // This one has the API server's own words.
		}
		var stored metav1.PartialObjectMetadata
		err = json.Unmarshal(body, &stored)
		return stored.ObjectMeta, err
	}, nil
}

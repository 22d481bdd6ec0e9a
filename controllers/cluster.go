package controllers

import (
	"context"
	"fmt"
	"sync"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/client-go/tools/events"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/controller/controllerutil"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/outbox"
)

type network = v1alpha1.VirtualOpticalNetwork

// A cluster is the operator's access to the API server, and where it reports.
type cluster struct {
	cache    client.Reader
	live     client.Reader
	writer   writer
	swap     swapper
	recorder events.EventRecorder
	metrics  *metrics
}

// A writer cannot read, so that every read has to say how fresh it must be.
type writer interface {
	client.Writer
	client.StatusClient
}

// setFinalizer adds or removes the finalizer of an object of that kind, unless it
// has changed meanwhile, and returns the new metadata. It patches, so that the
// operator never writes a spec.
func (c cluster) setFinalizer(ctx context.Context, kind string, obj client.Object, present bool) (*metav1.PartialObjectMetadata, error) {
	before := metadataOf(kind)
	before.Namespace, before.Name = obj.GetNamespace(), obj.GetName()
	before.ResourceVersion, before.Finalizers = obj.GetResourceVersion(), obj.GetFinalizers()
	after := before.DeepCopy()
	if present {
		controllerutil.AddFinalizer(after, v1alpha1.Finalizer)
	} else {
		controllerutil.RemoveFinalizer(after, v1alpha1.Finalizer)
	}
	if err := c.writer.Patch(ctx, after, client.MergeFromWithOptions(before, client.MergeFromWithOptimisticLock{})); err != nil {
		return nil, fmt.Errorf("writing the finalizer: %w", err)
	}
	return after, nil
}

func hasFinalizer(obj client.Object) bool {
	return controllerutil.ContainsFinalizer(obj, v1alpha1.Finalizer)
}

// inParallel calls do for every item.
func inParallel[T any](items []T, do func(T)) {
	var calls sync.WaitGroup
	places := make(chan struct{}, outbox.ParallelCalls)
	for _, item := range items {
		places <- struct{}{}
		calls.Go(func() {
			do(item)
			<-places
		})
	}
	calls.Wait()
}

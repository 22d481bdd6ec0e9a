// Package controllers runs the operator: it watches the resources, asks package
// allocate what to do, commits the ledger and publishes the statuses.
//
// No slot is ever shown by two statuses, even with lagging caches, lost answers
// and two leaders, because every pass keeps three rules:
//
//  1. The ledger changes only by compare-and-swap, and is read from the API
//     server after the networks are read. A swap that succeeds is such a read.
//  2. A status shows only what that ledger holds for it, and is written only if
//     the network is unchanged since it was read.
//  3. The ledger frees a claim only after a status write that dropped it, or
//     after the API server has said that the network is gone.
//
// So whoever still believes in a freed claim read the network before the write
// of rule 3, and rule 2 stops it. A ledger that was lost or replaced has freed
// claims without that write, so it is not used until every network has had one.
package controllers

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/client-go/util/workqueue"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/builder"
	"sigs.k8s.io/controller-runtime/pkg/cache"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/controller"
	"sigs.k8s.io/controller-runtime/pkg/handler"
	ctrlmetrics "sigs.k8s.io/controller-runtime/pkg/metrics"
	"sigs.k8s.io/controller-runtime/pkg/predicate"
	"sigs.k8s.io/controller-runtime/pkg/reconcile"
	"sigs.k8s.io/controller-runtime/pkg/source"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/allocate"
	"github.com/vone-operator/vone/controllers/internal/bulk"
	"github.com/vone-operator/vone/controllers/internal/linesystem"
	"github.com/vone-operator/vone/controllers/internal/outbox"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/ilp"
)

// +kubebuilder:rbac:groups=vone.dev,resources=substratenetworks;virtualopticalnetworks,verbs=get;list;watch;patch
// +kubebuilder:rbac:groups=vone.dev,resources=substratenetworks/status;virtualopticalnetworks/status,verbs=update
// +kubebuilder:rbac:groups=vone.dev,resources=linesystems,verbs=get;list;watch
// +kubebuilder:rbac:groups=vone.dev,resources=linesystems/status,verbs=update
// +kubebuilder:rbac:groups=vone.dev,resources=allocationledgers,verbs=get;list;watch;create;update;delete
// +kubebuilder:rbac:groups="",resources=namespaces,verbs=list;watch
// +kubebuilder:rbac:groups=events.k8s.io,resources=events,verbs=create;patch

const (
	// substrateField indexes networks, in the cache and in the API server alike.
	substrateField = "spec.substrateRef.name"

	parallelSubstrates = 8
	decisionBudget     = time.Second
	conflictDelay      = time.Second
)

// Options are the operator's settings. The zero value has the defaults.
type Options struct {
	// ILPTimeLimit bounds one solve.
	ILPTimeLimit time.Duration
	// SubstrateSelector, if set, limits the operator to the substrates that match.
	SubstrateSelector labels.Selector
	// RestoreWait is how long a restored ledger keeps the claims of networks that
	// are not back yet.
	RestoreWait time.Duration
	// Namespace is the operator's own, and the only one in which it reads Secrets.
	Namespace string
	// LineSystemInterval is the time between two readings of a line system that is as it should be.
	LineSystemInterval time.Duration
	// LineSystemTimeout bounds one reading. A write may take six times as long.
	LineSystemTimeout time.Duration
}

// CacheOptions returns the options that keep the manager's cache small.
func CacheOptions() cache.Options {
	strip := cache.TransformStripManagedFields()
	return cache.Options{DefaultTransform: func(obj any) (any, error) {
		if n, ok := obj.(*network); ok {
			bulk.Trim(n)
		}
		return strip(obj)
	}}
}

// Setup adds the operator to a manager whose scheme has the vone.dev and core resources.
func Setup(ctx context.Context, mgr ctrl.Manager, options Options) error {
	r, err := newReconciler(mgr, options)
	if err != nil {
		return err
	}
	if err := errors.Join(ctrlmetrics.Registry.Register(r.metrics), ctrlmetrics.Registry.Register(r.lines)); err != nil {
		return err
	}
	return r.setup(ctx, mgr)
}

// A reconciler gives each substrate a worker. Its requests name substrates, so
// the work queue runs one pass at a time for each, and folds a burst of events
// into one pass.
type reconciler struct {
	cluster
	options   Options
	embedders map[string]embed.Embedder
	lines     *linesystem.Controller
	// enqueue asks for a pass. It is set before the first.
	enqueue func(req reconcile.Request, after time.Duration)

	mu      sync.Mutex
	workers map[string]*worker
}

func newReconciler(mgr ctrl.Manager, options Options) (*reconciler, error) {
	swap, err := newSwapper(mgr)
	if err != nil {
		return nil, err
	}
	r := &reconciler{
		cluster: cluster{
			cache:    mgr.GetCache(),
			live:     mgr.GetAPIReader(),
			writer:   client.WithFieldOwner(mgr.GetClient(), bulk.FieldOwner),
			swap:     swap,
			recorder: mgr.GetEventRecorder("vone.dev/operator"),
			metrics:  newMetrics(),
		},
		options:   options,
		embedders: map[string]embed.Embedder{ilp.Name: ilp.Embedder{TimeLimit: options.ILPTimeLimit, Isolated: true}},
		workers:   map[string]*worker{},
	}
	r.lines = r.newLineSystems()
	return r, nil
}

func (r *reconciler) setup(ctx context.Context, mgr ctrl.Manager) error {
	err := mgr.GetFieldIndexer().IndexField(ctx, &v1alpha1.VirtualOpticalNetwork{}, substrateField,
		func(obj client.Object) []string { return []string{substrateOf(obj)} })
	if err != nil {
		return err
	}
	if err := r.lines.Setup(mgr); err != nil {
		return err
	}
	toSubstrate := handler.EnqueueRequestsFromMapFunc(func(_ context.Context, obj client.Object) []reconcile.Request {
		return []reconcile.Request{requestFor(substrateOf(obj))}
	})
	// All but networks are read live, so their watches only wake a worker.
	return ctrl.NewControllerManagedBy(mgr).
		For(&v1alpha1.SubstrateNetwork{}, builder.OnlyMetadata).
		Watches(&v1alpha1.AllocationLedger{}, toSubstrate, builder.OnlyMetadata).
		Watches(&v1alpha1.LineSystem{}, toSubstrate, builder.OnlyMetadata, builder.WithPredicates(predicate.GenerationChangedPredicate{})).
		Watches(&v1alpha1.VirtualOpticalNetwork{}, toSubstrate).
		Watches(&corev1.Namespace{}, handler.EnqueueRequestsFromMapFunc(r.substratesUsedBy),
			builder.OnlyMetadata, builder.WithPredicates(predicate.LabelChangedPredicate{})).
		WatchesRawSource(source.Func(func(_ context.Context, queue workqueue.TypedRateLimitingInterface[reconcile.Request]) error {
			r.enqueue = queue.AddAfter
			return nil
		})).
		WithOptions(controller.Options{
			MaxConcurrentReconciles: parallelSubstrates,
			RateLimiter:             workqueue.NewTypedItemExponentialFailureRateLimiter[reconcile.Request](20*time.Millisecond, outbox.MaxRetryDelay),
		}).
		Complete(r)
}

func requestFor(substrate string) reconcile.Request {
	return reconcile.Request{NamespacedName: client.ObjectKey{Name: substrate}}
}

// substrateOf returns the name of the substrate that a network, ledger or line system is on.
func substrateOf(obj client.Object) string {
	if n, ok := obj.(*v1alpha1.VirtualOpticalNetwork); ok {
		return n.Spec.SubstrateRef.Name
	}
	return obj.GetName()
}

// Reconcile runs one pass over a substrate and its networks.
func (r *reconciler) Reconcile(ctx context.Context, req reconcile.Request) (reconcile.Result, error) {
	next, err := r.worker(req.Name).serve(ctx)
	switch {
	case ctx.Err() != nil:
	case outbox.IsStale(err):
		// The write that won brings its own event; the delay is a safety net.
		ctrl.LoggerFrom(ctx).V(1).Info("Lost a race with another writer", "cause", err)
		return reconcile.Result{RequeueAfter: conflictDelay}, nil
	case err != nil:
		return reconcile.Result{}, err
	case next == again:
		return reconcile.Result{RequeueAfter: time.Nanosecond}, nil
	case next == forget:
		r.metrics.track(req.Name, false)
		r.mu.Lock()
		defer r.mu.Unlock()
		delete(r.workers, req.Name)
	}
	return reconcile.Result{}, nil
}

func (r *reconciler) worker(substrate string) *worker {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.workers[substrate] == nil {
		wake := func(after time.Duration) { r.enqueue(requestFor(substrate), after) }
		r.workers[substrate] = &worker{
			cluster:     r.cluster,
			name:        substrate,
			selector:    r.options.SubstrateSelector,
			restoreWait: cmp.Or(r.options.RestoreWait, DefaultRestoreWait),
			wake:        wake,
			lines:       r.lines,
			store:       ledgerStore{cluster: r.cluster, name: substrate},
			allocator:   allocate.Allocator{Budget: decisionBudget, Embedders: r.embedders, Wake: func() { wake(0) }},
			outboxes:    newOutboxes(wake, r.complain),
		}
	}
	return r.workers[substrate]
}

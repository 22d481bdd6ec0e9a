package linesystem

import (
	"context"
	"sync"
	"time"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/client-go/tools/events"
	"k8s.io/client-go/util/workqueue"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/builder"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/controller"
	"sigs.k8s.io/controller-runtime/pkg/event"
	"sigs.k8s.io/controller-runtime/pkg/handler"
	"sigs.k8s.io/controller-runtime/pkg/predicate"
	"sigs.k8s.io/controller-runtime/pkg/reconcile"
	"sigs.k8s.io/controller-runtime/pkg/source"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/outbox"
)

// parallelSystems is so many that a few which hang hold up no other.
const parallelSystems = 32

type network = v1alpha1.VirtualOpticalNetwork

// Options are what the controller shares with the rest of the operator.
type Options struct {
	Cache, Live client.Reader
	Status      client.SubResourceWriter
	Recorder    events.EventRecorder
	// Complain reports an object that cannot be written.
	Complain func(context.Context, client.Object, error)
	Ledgers  func(substrate string) LedgerReader

	// SubstrateField is the cache's index of networks.
	SubstrateField string
	// Selector, if set, limits it to the substrates that match.
	Selector labels.Selector
	// Namespace has the Secrets.
	Namespace                      string
	Interval, Timeout, RestoreWait time.Duration
}

// A Controller gives each LineSystem a keeper. It is also the collector of their metrics.
type Controller struct {
	Options
	*metrics
	drains drains
	// enqueue asks for a pass. It is set before the first.
	enqueue func(req reconcile.Request, after time.Duration)

	mu      sync.Mutex
	keepers map[string]*keeper
}

// New returns a controller that has yet to be set up.
func New(o Options) *Controller {
	return &Controller{Options: o, metrics: newMetrics(), drains: drains{dark: map[string]specID{}, waiting: map[string]func(){}}, keepers: map[string]*keeper{}}
}

// Setup adds c to a manager.
func (c *Controller) Setup(mgr ctrl.Manager) error {
	byName, specChanged := &handler.EnqueueRequestForObject{}, predicate.GenerationChangedPredicate{}
	toSubstrate := handler.EnqueueRequestsFromMapFunc(func(_ context.Context, obj client.Object) []reconcile.Request {
		return []reconcile.Request{requestFor(obj.(*network).Spec.SubstrateRef.Name)}
	})
	// A write of Programmed must start no pass, or two managers that differ would overwrite each other at full speed.
	published := predicate.NewPredicateFuncs(func(client.Object) bool { return false })
	published.UpdateFunc = func(e event.UpdateEvent) bool {
		return awaitsVerdict(&e.ObjectOld.(*network).Status, &e.ObjectNew.(*network).Status)
	}
	return ctrl.NewControllerManagedBy(mgr).
		For(&v1alpha1.LineSystem{}, builder.OnlyMetadata, builder.WithPredicates(specChanged)).
		Watches(&v1alpha1.SubstrateNetwork{}, byName, builder.OnlyMetadata, builder.WithPredicates(predicate.Or[client.Object](specChanged, predicate.LabelChangedPredicate{}))).
		Watches(&v1alpha1.AllocationLedger{}, byName, builder.OnlyMetadata).
		Watches(&network{}, toSubstrate, builder.WithPredicates(published)).
		WatchesRawSource(source.Func(func(_ context.Context, queue workqueue.TypedRateLimitingInterface[reconcile.Request]) error {
			c.enqueue = queue.AddAfter
			return nil
		})).
		WithOptions(controller.Options{
			MaxConcurrentReconciles: parallelSystems,
			RateLimiter:             workqueue.NewTypedItemExponentialFailureRateLimiter[reconcile.Request](100*time.Millisecond, outbox.MaxRetryDelay),
		}).
		Complete(c)
}

func requestFor(name string) reconcile.Request {
	return reconcile.Request{NamespacedName: client.ObjectKey{Name: name}}
}

// Reconcile runs one pass over a line system, if one is due.
func (c *Controller) Reconcile(ctx context.Context, req reconcile.Request) (reconcile.Result, error) {
	cached, err := c.cached(ctx, req.Name)
	if err != nil {
		return reconcile.Result{}, err
	}
	k := c.keeperOf(req.Name, cached)
	if k == nil {
		return reconcile.Result{}, nil
	}
	if wait := time.Until(k.notBefore); wait > 0 && k.generation >= cached.Generation {
		return reconcile.Result{RequeueAfter: wait}, nil
	}
	next, isOurs, err := k.pass(ctx)
	switch {
	case ctx.Err() != nil:
		return reconcile.Result{}, nil //nolint:nilerr // The manager is stopping.
	case err == nil && !isOurs:
		c.keeperOf(req.Name, nil)
	}
	return reconcile.Result{RequeueAfter: next}, err
}

// cached returns the metadata of a LineSystem, or nil.
func (c *Controller) cached(ctx context.Context, name string) (*metav1.PartialObjectMetadata, error) {
	obj := &metav1.PartialObjectMetadata{}
	obj.SetGroupVersionKind(v1alpha1.GroupVersion.WithKind("LineSystem"))
	err := c.Cache.Get(ctx, client.ObjectKey{Name: name}, obj)
	if apierrors.IsNotFound(err) {
		return nil, nil
	}
	return obj, err
}

// keeperOf returns that of a LineSystem, or dismisses it if that is nil.
func (c *Controller) keeperOf(name string, obj *metav1.PartialObjectMetadata) *keeper {
	c.mu.Lock()
	defer c.mu.Unlock()
	if k := c.keepers[name]; k != nil && (obj == nil || obj.UID != k.uid) {
		k.dismiss()
		delete(c.keepers, name)
		c.forget(name)
		c.drains.forget(name)
	}
	if obj != nil && c.keepers[name] == nil {
		c.served.Store(name, true)
		c.keepers[name] = newKeeper(c, name, obj.UID, func(after time.Duration) { c.enqueue(requestFor(name), after) })
	}
	return c.keepers[name]
}

// StandingOf tells of a substrate's line system, at once. A nil controller knows of none.
func (c *Controller) StandingOf(ctx context.Context, substrate string) Standing {
	if c == nil {
		return Absent
	}
	if obj, err := c.cached(ctx, substrate); obj == nil && err == nil {
		return Absent
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if k := c.keepers[substrate]; k != nil && k.failing.Load() {
		return Failing
	}
	return Present
}

package controllers

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/go-logr/logr"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/client-go/tools/events"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/reconcile"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/fixture"
	"github.com/vone-operator/vone/controllers/internal/outbox"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/ilp"
)

const simRestoreWait = 10 * time.Second

// A simManager is one life of a manager: a real reconciler, with the cache and
// the work queue that controller-runtime would give it.
type simManager struct {
	*simulation
	name       string
	ctx        context.Context
	kill       context.CancelFunc
	reconciler *reconciler

	cached map[string]client.Object
	// seen counts the store's events that have reached the cache.
	seen int
	// due is when the next pass may start, or zero if none is asked for.
	due  time.Time
	busy bool
	// Until then, its process stalls, or its watches do.
	frozenUntil, deafUntil time.Time
}

func (s *simulation) start(ctx context.Context) {
	s.store = &memoryStore{objects: map[string]client.Object{}, changed: s.observe}
	s.witness = newWitness()
	substrate := fixture.Substrate(simSubstrate, simSlots, simFibers...)
	fixture.Equip(&substrate.Spec, simRegenerators)
	substrate.Spec.Quotas = []v1alpha1.Quota{{Namespace: simNamespaces[0], Compute: new(int64(simQuota)), MaxPriority: simPriority}, {Namespace: "*", MaxPriority: simPriority}}
	_, _ = s.store.create(substrate)
	for i := range s.managers {
		s.managers[i] = s.newManager(ctrl.LoggerInto(ctx, logr.Discard()), fmt.Sprint("m", i))
	}
}

func (s *simulation) stop() {
	for _, m := range s.managers {
		m.kill()
	}
	s.pause(outbox.WriteTimeout)
}

func (s *simulation) newManager(ctx context.Context, name string) *simManager {
	m := &simManager{simulation: s, name: name, cached: maps.Clone(s.store.objects), seen: len(s.store.events), due: time.Now()}
	m.ctx, m.kill = context.WithCancel(context.WithoutCancel(ctx))
	m.reconciler = &reconciler{
		cluster:   cluster{cache: simCache{m: m}, live: simClient{m: m}, writer: simClient{m: m}, swap: simClient{m: m}.swap, recorder: &events.FakeRecorder{}, metrics: newMetrics()},
		options:   Options{RestoreWait: simRestoreWait},
		embedders: map[string]embed.Embedder{ilp.Name: simSolver{m}},
		workers:   map[string]*worker{},
		enqueue: func(_ reconcile.Request, after time.Duration) {
			s.mu.Lock()
			defer s.mu.Unlock()
			m.enqueue(after)
		},
	}
	return m
}

// enqueue keeps only the earliest time, which is the least that the real queue promises.
func (m *simManager) enqueue(after time.Duration) {
	if due := time.Now().Add(after); m.due.IsZero() || due.Before(m.due) {
		m.due = due
	}
}

func (m *simManager) moves() (moves []func()) {
	now := time.Now()
	if now.Before(m.frozenUntil) {
		return nil
	}
	if m.seen < len(m.store.events) && !now.Before(m.deafUntil) {
		moves = append(moves, m.hear)
	}
	if !m.busy && !m.due.IsZero() && !m.due.After(now) {
		moves = append(moves, m.reconcile)
	}
	return moves
}

// hear brings the cache some way up to date.
func (m *simManager) hear() {
	for until := m.seen + 1 + m.rng.IntN(len(m.store.events)-m.seen); m.seen < until; m.seen++ {
		if e := m.store.events[m.seen]; e.after == nil {
			delete(m.cached, e.path)
		} else {
			m.cached[e.path] = e.after
		}
	}
	m.log("%s has heard of version %d", m.name, m.seen)
	m.enqueue(0)
}

func (m *simManager) reconcile() {
	m.log("%s starts a pass", m.name)
	m.busy, m.due = true, time.Time{}
	go func() {
		result, err := m.reconciler.Reconcile(m.ctx, requestFor(simSubstrate))
		m.mu.Lock()
		defer m.mu.Unlock()
		if m.busy = false; err != nil {
			m.enqueue(time.Second)
		} else if result.RequeueAfter > 0 {
			m.enqueue(result.RequeueAfter)
		}
	}()
}

// A call is a request on its way to the store, or its answer on the way back.
type call struct {
	from *simManager
	name string
	// writes is the path of the object that it would change.
	writes string
	// do is nil once the store has been reached.
	do        func() error
	err       error
	notBefore time.Time
	// trap means that it comes sooner, should a ledger be adopted.
	trap bool
	// answer is nil if the caller has been given an error in its place.
	answer chan error
}

func (c *call) isReady() bool {
	return !time.Now().Before(c.notBefore) && (c.answer == nil || !time.Now().Before(c.from.frozenUntil))
}

// call blocks until the scheduler has run do and delivered the answer.
func (m *simManager) call(ctx context.Context, name, writes string, do func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	answer := make(chan error, 1)
	m.mu.Lock()
	m.arrived = append(m.arrived, &call{from: m, name: m.name + " " + name, writes: writes, do: do, answer: answer})
	m.tried(writes)
	m.mu.Unlock()
	select {
	case err := <-answer:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// serve takes a call one step further.
func (s *simulation) serve(c *call, stormy bool) {
	if stormy && s.chance(15) && s.disturb(c) {
		return
	}
	if c.do != nil {
		if c.err = s.refusal(c.writes); c.err == nil {
			c.err = c.do()
		}
		c.do = nil
		s.log("%s: version %d, error %v", c.name, len(s.store.events), c.err)
		if stormy && c.answer != nil && s.chance(200) {
			return // Others get ahead of the answer.
		}
	}
	s.calls = slices.DeleteFunc(s.calls, func(other *call) bool { return other == c })
	c.tell(c.err)
}

func (c *call) tell(err error) {
	if c.answer != nil {
		c.answer <- err
		c.answer = nil
	}
}

type simCache struct {
	client.Reader
	m *simManager
}

func (c simCache) Get(_ context.Context, key client.ObjectKey, obj client.Object, _ ...client.GetOption) error {
	c.m.mu.Lock()
	defer c.m.mu.Unlock()
	got, err := (&memoryStore{objects: c.m.cached}).get(pathOf(key, obj))
	if err == nil {
		obj.SetUID(got.GetUID())
		obj.SetResourceVersion(got.GetResourceVersion())
	}
	return err
}

func (c simCache) List(_ context.Context, list client.ObjectList, _ ...client.ListOption) error {
	c.m.mu.Lock()
	defer c.m.mu.Unlock()
	into := list.(*v1alpha1.VirtualOpticalNetworkList)
	for _, n := range networksIn(c.m.cached) {
		into.Items = append(into.Items, *n)
	}
	return nil
}

// A simClient has only the methods that the operator uses.
type simClient struct {
	client.Client
	m *simManager
}

// exchange makes a call whose answer is an object.
func (c simClient) exchange(ctx context.Context, name, writes string, into client.Object, do func() (client.Object, error)) error {
	var got client.Object
	if err := c.m.call(ctx, name, writes, func() (err error) { got, err = do(); return err }); err != nil {
		return err
	}
	switch into := into.(type) {
	case *von:
		got.(*von).DeepCopyInto(into)
	case *v1alpha1.SubstrateNetwork:
		got.(*v1alpha1.SubstrateNetwork).DeepCopyInto(into)
	case *v1alpha1.AllocationLedger:
		got.(*v1alpha1.AllocationLedger).DeepCopyInto(into)
	case *metav1.PartialObjectMetadata:
		got.(metav1.ObjectMetaAccessor).GetObjectMeta().(*metav1.ObjectMeta).DeepCopyInto(&into.ObjectMeta)
	}
	return nil
}

func (c simClient) write(ctx context.Context, verb string, obj client.Object, do func(sent client.Object) (client.Object, error)) error {
	sent := clone(obj)
	name := fmt.Sprintf("%s %s at %s", verb, path(sent), sent.GetResourceVersion())
	if n, ok := sent.(*von); ok {
		name += fmt.Sprintf(" to %q, revision %d", fixture.Describe(n), n.Status.LedgerRevision)
	}
	return c.exchange(ctx, name, path(sent), obj, func() (client.Object, error) { return do(sent) })
}

func (c simClient) Get(ctx context.Context, key client.ObjectKey, obj client.Object, _ ...client.GetOption) error {
	path := pathOf(key, obj)
	return c.exchange(ctx, "gets "+path, "", obj, func() (client.Object, error) { return c.m.store.get(path) })
}

func (c simClient) List(ctx context.Context, list client.ObjectList, _ ...client.ListOption) error {
	var got []*von
	if err := c.m.call(ctx, "lists", "", func() error { got = networksIn(c.m.store.objects); return nil }); err != nil {
		return err
	}
	into := list.(*v1alpha1.VirtualOpticalNetworkList)
	for _, n := range got {
		into.Items = append(into.Items, *clone(n))
	}
	return nil
}

func (c simClient) Create(ctx context.Context, obj client.Object, _ ...client.CreateOption) error {
	return c.write(ctx, "creates", obj, c.m.store.create)
}

func (c simClient) swap(ctx context.Context, obj *v1alpha1.AllocationLedger) (metav1.ObjectMeta, error) {
	err := c.write(ctx, "updates", obj, func(sent client.Object) (client.Object, error) {
		return c.m.store.updateLedger(sent.(*v1alpha1.AllocationLedger))
	})
	return obj.ObjectMeta, err
}

func (c simClient) Patch(ctx context.Context, obj client.Object, _ client.Patch, _ ...client.PatchOption) error {
	return c.write(ctx, "patches", obj, func(sent client.Object) (client.Object, error) {
		return c.m.store.setFinalizers(sent, sent.GetFinalizers())
	})
}

func (c simClient) Status() client.SubResourceWriter { return simStatus{c: c} }

type simStatus struct {
	client.SubResourceWriter
	c simClient
}

func (s simStatus) Update(ctx context.Context, obj client.Object, _ ...client.SubResourceUpdateOption) error {
	return s.c.write(ctx, "sets the status of", obj, s.c.m.store.updateStatus)
}

// A simSolver stands in for ILP. It answers when the scheduler lets it.
type simSolver struct{ m *simManager }

func (s simSolver) Embed(ctx context.Context, state *embed.State, req *embed.Request) (*embed.Embedding, error) {
	// A lost answer must not fail the solve: it is no call to the API server.
	_ = s.m.call(s.m.ctx, "solves "+req.Nodes[0].Name, "", func() error { return nil })
	return embed.Joint.Embed(context.WithoutCancel(ctx), state, req)
}

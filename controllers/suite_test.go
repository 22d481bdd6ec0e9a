package controllers

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/go-logr/logr"
	corev1 "k8s.io/api/core/v1"
	eventsv1 "k8s.io/api/events/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	clientgoscheme "k8s.io/client-go/kubernetes/scheme"
	"k8s.io/client-go/rest"
	"k8s.io/client-go/util/retry"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/config"
	"sigs.k8s.io/controller-runtime/pkg/envtest"
	metricsserver "sigs.k8s.io/controller-runtime/pkg/metrics/server"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/fixture"
	"github.com/vone-operator/vone/controllers/ledger"
)

type (
	von           = v1alpha1.VirtualOpticalNetwork
	substrateSpec = v1alpha1.SubstrateNetworkSpec
)

// The real API server that all tests share. The first site starts it.
var (
	env        = &envtest.Environment{UseExistingCluster: new(false), ControlPlaneStartTimeout: 2 * time.Minute}
	restConfig *rest.Config
	api        client.WithWatch
	scheme     = runtime.NewScheme()
)

var startAPIServer = sync.OnceValue(func() error {
	if os.Getenv("KUBEBUILDER_ASSETS") == "" {
		return errors.New("KUBEBUILDER_ASSETS is not set: use make test, or export KUBEBUILDER_ASSETS=$(make -s control-plane)")
	}
	env.CRDDirectoryPaths = []string{"../config/crd/bases"}
	env.ControlPlane.GetAPIServer().Configure().Set("advertise-address", "127.0.0.1").Set("endpoint-reconciler-type", "none")
	err := errors.Join(clientgoscheme.AddToScheme(scheme), v1alpha1.AddToScheme(scheme))
	if err == nil {
		restConfig, err = env.Start()
	}
	if err == nil {
		api, err = client.NewWithWatch(restConfig, client.Options{Scheme: scheme})
	}
	return err
})

func TestMain(m *testing.M) {
	ctrl.SetLogger(logr.Discard())
	if m.Run(); restConfig != nil {
		if err := env.Stop(); err != nil {
			log.Fatal(err)
		}
	}
}

// A site is one test's share of the cluster: a namespace and a substrate of the
// same name.
type site struct {
	*testing.T
	name string
}

var sites atomic.Int64

func newSite(t *testing.T) *site {
	t.Helper()
	s := &site{t, fmt.Sprint("site-", sites.Add(1))}
	s.must(startAPIServer())
	s.create(&corev1.Namespace{ObjectMeta: metav1.ObjectMeta{Name: s.name}})
	t.Cleanup(s.clear)
	s.observe()
	return s
}

// clear removes what a test left, so that the next test's operator has no other work.
func (s *site) clear() {
	ctx := context.Background()
	var list v1alpha1.VirtualOpticalNetworkList
	s.must(api.List(ctx, &list, client.InNamespace(s.name)))
	meta := metav1.ObjectMeta{Name: s.name}
	objects := []client.Object{&v1alpha1.SubstrateNetwork{ObjectMeta: meta}, &v1alpha1.AllocationLedger{ObjectMeta: meta}, &v1alpha1.LineSystem{ObjectMeta: meta}}
	for i := range list.Items {
		objects = append(objects, &list.Items[i])
	}
	for _, obj := range objects {
		s.must(client.IgnoreNotFound(api.Patch(ctx, obj, noFinalizers)))
		s.must(client.IgnoreNotFound(api.Delete(ctx, obj)))
	}
}

var noFinalizers = client.RawPatch("application/merge-patch+json", []byte(`{"metadata":{"finalizers":null}}`))

func (s *site) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// startOperator runs an operator until stop is called or the test ends.
func (s *site) startOperator(options ...func(*operator)) (stop func()) {
	s.Helper()
	o := operator{config: rest.CopyConfig(restConfig), tweak: func(*reconciler) {}}
	for _, option := range options {
		option(&o)
	}
	mgr, err := ctrl.NewManager(o.config, ctrl.Options{
		Scheme:     scheme,
		Cache:      CacheOptions(),
		Metrics:    metricsserver.Options{BindAddress: "0"},
		Controller: config.Controller{SkipNameValidation: new(true)},
	})
	s.must(err)
	r, err := newReconciler(mgr, o.options)
	s.must(err)
	o.tweak(r)
	ctx, cancel := context.WithCancel(context.Background())
	s.must(r.setup(ctx, mgr))
	done := make(chan error)
	go func() { done <- mgr.Start(ctx) }()
	stop = sync.OnceFunc(func() {
		cancel()
		if err := <-done; err != nil {
			s.Error(err)
		}
	})
	s.Cleanup(stop)
	return stop
}

func (s *site) create(obj client.Object) {
	s.Helper()
	s.must(api.Create(s.Context(), obj))
}

func (s *site) addSubstrate(slots int32, fibers ...string) {
	s.Helper()
	s.create(fixture.Substrate(s.name, slots, fibers...))
}

// add creates a network that FF embeds, which leaves no doubt about where.
func (s *site) add(name string, slots int32, links ...string) {
	s.Helper()
	n := fixture.Network(s.name, name, s.name, slots, links...)
	n.Spec.Algorithm = "FF"
	s.create(n)
}

func (s *site) delete(names ...string) {
	s.Helper()
	for _, name := range names {
		s.must(api.Delete(s.Context(), &von{ObjectMeta: metav1.ObjectMeta{Namespace: s.name, Name: name}}))
	}
}

// find reads an object, and reports whether it exists.
func (s *site) find(namespace, name string, obj client.Object) bool {
	s.Helper()
	err := api.Get(s.Context(), client.ObjectKey{Namespace: namespace, Name: name}, obj)
	s.must(client.IgnoreNotFound(err))
	return !apierrors.IsNotFound(err)
}

func (s *site) network(name string) *von {
	s.Helper()
	if n := new(von); s.find(s.name, name, n) {
		return n
	}
	return nil
}

func (s *site) substrate() *v1alpha1.SubstrateNetwork {
	s.Helper()
	if obj := new(v1alpha1.SubstrateNetwork); s.find("", s.name, obj) {
		return obj
	}
	return nil
}

func (s *site) storedLedger() *v1alpha1.AllocationLedger {
	s.Helper()
	if obj := new(v1alpha1.AllocationLedger); s.find("", s.name, obj) {
		return obj
	}
	return nil
}

func (s *site) edit(name string, change func(*von)) {
	s.Helper()
	s.must(retry.RetryOnConflict(retry.DefaultBackoff, func() error {
		n := s.network(name)
		change(n)
		return api.Update(s.Context(), n)
	}))
}

func (s *site) editSubstrate(change func(*substrateSpec)) {
	s.Helper()
	s.must(retry.RetryOnConflict(retry.DefaultBackoff, func() error {
		obj := s.substrate()
		change(&obj.Spec)
		return api.Update(s.Context(), obj)
	}))
}

// await waits until got returns want.
func (s *site) await(what, want string, got func() string) {
	s.Helper()
	for deadline := time.Now().Add(time.Minute); got() != want; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.Fatalf("%s is %q, want %q", what, got(), want)
		}
	}
}

const gone = "gone"

// expect waits until a network fits its [fixture.Describe] text, or is gone.
func (s *site) expect(name, want string) {
	s.Helper()
	s.await("network "+name, want, func() string {
		if n := s.network(name); n != nil {
			return fixture.Describe(n)
		}
		return gone
	})
}

func (s *site) expectSubstrate(want string) {
	s.Helper()
	s.await("the substrate", want, func() string {
		obj := s.substrate()
		if obj == nil {
			return gone
		}
		status := obj.Status
		return fmt.Sprintf("%s: %d embedded, %d waiting, %d compute, %d slots", fixture.Ready(status.Conditions).Reason,
			status.EmbeddedNetworks, status.WaitingNetworks, status.Compute.Used, status.Spectrum.Used)
	})
}

func (s *site) expectLedger(want string) {
	s.Helper()
	s.await("the ledger", want, func() string {
		obj := s.storedLedger()
		if obj == nil {
			return gone
		}
		l, err := ledger.Decode(obj.Spec)
		s.must(err)
		retiring := 0
		for _, e := range l.Entries {
			retiring += len(e.Retiring)
		}
		return fmt.Sprintf("%d held, %d retiring", len(l.Entries), retiring)
	})
}

// expectEvent waits for an event on a network, and returns its note.
func (s *site) expectEvent(name, kind, reason string) (note string) {
	s.Helper()
	s.await("event "+reason+" of "+name, kind, func() string {
		var list eventsv1.EventList
		s.must(api.List(s.Context(), &list, client.InNamespace(s.name)))
		for _, e := range list.Items {
			if e.Regarding.Name == name && e.Reason == reason {
				note = e.Note
				return e.Type
			}
		}
		return "missing"
	})
	return note
}

package controllers

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	admission "k8s.io/api/admissionregistration/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/fixture"
	"github.com/vone-operator/vone/controllers/internal/outbox"
)

// freeze has an admission policy refuse every update in the site's namespace, until
// lift is called. The network of that name shows when it is in force.
func (s *site) freeze(witness string) (lift func()) {
	s.Helper()
	meta := metav1.ObjectMeta{Name: s.name}
	policy := &admission.ValidatingAdmissionPolicy{ObjectMeta: meta, Spec: admission.ValidatingAdmissionPolicySpec{
		MatchConstraints: &admission.MatchResources{ResourceRules: []admission.NamedRuleWithOperations{{
			RuleWithOperations: admission.RuleWithOperations{
				Operations: []admission.OperationType{admission.Update},
				Rule:       admission.Rule{APIGroups: []string{"vone.dev"}, APIVersions: []string{"*"}, Resources: []string{"*/*"}},
			},
		}}},
		Validations: []admission.Validation{{Expression: fmt.Sprintf("request.?namespace.orValue('') != %q", s.name), Message: "change freeze"}},
	}}
	s.create(policy)
	s.create(&admission.ValidatingAdmissionPolicyBinding{ObjectMeta: meta, Spec: admission.ValidatingAdmissionPolicyBindingSpec{
		PolicyName: s.name, ValidationActions: []admission.ValidationAction{admission.Deny},
	}})
	n, ctx := s.network(witness), context.Background()
	isRefused := func() string {
		err := api.Patch(ctx, n, noFinalizers, client.DryRunAll)
		return fmt.Sprint(err != nil && strings.Contains(err.Error(), "change freeze"))
	}
	s.await("the freeze", "true", isRefused)
	lift = func() {
		s.must(client.IgnoreNotFound(api.Delete(ctx, policy)))
		s.await("the freeze", "false", isRefused)
	}
	s.Cleanup(lift)
	return lift
}

// hanging lets no write with that text in its path come back while on is set.
func hanging(part string, on *atomic.Bool) func(*operator) {
	return onWrite(func(r *http.Request, send roundTripper) (*http.Response, error) {
		if on.Load() && strings.Contains(r.URL.Path, part) {
			<-r.Context().Done()
		}
		return send(r)
	})
}

// refusing fails each write with that text in its path while on is set.
func refusing(part string, on *atomic.Bool) func(*operator) {
	return onWrite(func(r *http.Request, send roundTripper) (*http.Response, error) {
		if on.Load() && strings.Contains(r.URL.Path, part) {
			return nil, errWire
		}
		return send(r)
	})
}

// addGuest creates a network on the substrate of another site.
func (s *site) addGuest(host *site, name string, slots int32) {
	s.Helper()
	n := fixture.Network(s.name, name, host.name, slots, "a-b")
	n.Spec.Algorithm = "FF"
	s.create(n)
}

func TestAFrozenNamespaceDoesNotStopARebuild(t *testing.T) {
	s, frozen := newSite(t), newSite(t)
	var writes atomic.Int64
	s.startOperator(onWrite(func(r *http.Request, send roundTripper) (*http.Response, error) {
		if strings.HasSuffix(r.URL.Path, "/running/status") {
			writes.Add(1)
		}
		return send(r)
	}))
	s.addSubstrate(8, "A-B", "A-C", "C-B")
	frozen.addGuest(s, "guest", 2)
	frozen.expect("guest", "Embedded; A-B 0+2")
	s.add("running", 2, "a-b")
	s.expect("running", "Embedded; A-B 2+2")

	lift := frozen.freeze("guest")
	writes.Store(0)
	s.must(api.Delete(t.Context(), s.storedLedger()))
	s.expectSubstrate("LedgerRebuilding: 2 embedded, 0 waiting, 4 compute, 4 slots")
	s.add("new", 2, "a-b")
	s.expect("new", "Embedded; A-B 4+2")
	if got := writes.Load(); got > 3 {
		t.Errorf("the status of a running network was written %d times", got)
	}
	s.expectSubstrateToSay("1 network cannot be written")
	if note := frozen.expectEvent("guest", "Warning", "WriteFailed"); !strings.Contains(note, "change freeze") {
		t.Errorf("the event says: %s", note)
	}

	s.editSubstrate(func(spec *substrateSpec) { spec.Fibers[0].State = v1alpha1.StateDown })
	s.expect("running", "Embedded; A-C C-B 2+2")
	lift()
	frozen.expect("guest", "Embedded; A-C C-B 0+2")
	s.await("the substrate's message", "the substrate takes networks", func() string { return fixture.Ready(s.substrate().Status.Conditions).Message })
}

func TestNewcomersThatCannotBeWrittenDoNotProlongARebuild(t *testing.T) {
	s, frozen := newSite(t), newSite(t)
	s.startOperator()
	s.addSubstrate(8, "A-B")
	frozen.addGuest(s, "guest", 2)
	frozen.expect("guest", "Embedded; A-B 0+2")
	frozen.freeze("guest")

	ctx, stop := context.WithCancel(t.Context())
	var arrivals sync.WaitGroup
	defer arrivals.Wait()
	defer stop()
	arrivals.Go(func() {
		for i := 0; ctx.Err() == nil; i++ {
			n := fixture.Network(frozen.name, fmt.Sprint("n", i), s.name, 9, "a-b")
			n.Finalizers = []string{v1alpha1.Finalizer}
			if err := api.Create(ctx, n); err != nil && ctx.Err() == nil {
				t.Error(err)
			}
			time.Sleep(outbox.StuckAfter / 3)
		}
	})
	s.must(api.Delete(t.Context(), s.storedLedger()))
	s.add("new", 2, "a-b")
	s.expect("new", "Embedded; A-B 2+2")
}

func TestWritesThatHangDelayOnlyTheirNamespace(t *testing.T) {
	s, slow := newSite(t), newSite(t)
	var on atomic.Bool
	s.startOperator(hanging("/"+slow.name+"/", &on))
	s.addSubstrate(8, "A-B")
	slow.addGuest(s, "guest", 2)
	slow.expect("guest", "Embedded; A-B 0+2")

	on.Store(true)
	for i := range 3 * outbox.ParallelCalls {
		slow.addGuest(s, fmt.Sprint("n", i), 1)
	}
	s.add("first", 2, "a-b")
	s.expect("first", "Embedded; A-B 2+2")
	s.must(api.Delete(t.Context(), s.storedLedger()))
	s.add("second", 2, "a-b")
	s.expect("second", "Embedded; A-B 4+2")
}

func TestTheSubstrateSaysWhenItIsNotServed(t *testing.T) {
	s := newSite(t)
	var on atomic.Bool
	s.startOperator(refusing("/allocationledgers/", &on))
	s.addSubstrate(8, "A-B")
	s.expectSubstrate("Available: 0 embedded, 0 waiting, 0 compute, 0 slots")

	on.Store(true)
	s.add("n", 2, "a-b")
	s.expectSubstrate("NotServed: 0 embedded, 0 waiting, 0 compute, 0 slots")
	s.expectSubstrateToSay(errWire.Error())
	on.Store(false)
	s.expectSubstrate("Available: 1 embedded, 0 waiting, 2 compute, 2 slots")
}

func TestASubstrateThatCannotBeWrittenIsStillServed(t *testing.T) {
	s := newSite(t)
	var on atomic.Bool
	on.Store(true)
	s.startOperator(refusing("/substratenetworks/", &on))
	s.addSubstrate(8, "A-B")
	s.add("n", 2, "a-b")
	s.expect("n", "Embedded; A-B 0+2")
}

func TestAnEditedStatusOfASubstrateIsPutRight(t *testing.T) {
	s, _ := withHolder(t)
	edited := s.substrate()
	edited.Status.EmbeddedNetworks = 7
	s.must(api.Status().Update(t.Context(), edited))
	s.expectSubstrate("Available: 1 embedded, 0 waiting, 2 compute, 2 slots")
}

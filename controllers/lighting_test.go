package controllers

import (
	"encoding/base64"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/utils/ptr"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/fixture"
	"github.com/vone-operator/vone/internal/tapi/tapitest"
)

// A litSite is one with a line system on loopback.
type litSite struct {
	*site
	line *tapitest.Server
}

func newLitSite(t *testing.T, edit func(*v1alpha1.LineSystem)) litSite {
	t.Helper()
	s := litSite{site: newSite(t)}
	substrate := fixture.Substrate(s.name, 8, "A-B", "B-C", "A-C")
	fixture.Patch(&substrate.Spec, 4)
	s.line = tapitest.New(&substrate.Spec)
	server := httptest.NewServer(s.line)
	t.Cleanup(server.Close)
	line := s.line.LineSystem(s.name, server.URL)
	if edit != nil {
		edit(line)
	}
	s.create(substrate)
	s.create(line)
	return s
}

func (s litSite) quickly(o *operator) {
	o.options.Namespace, o.options.LineSystemInterval = s.name, 100*time.Millisecond
}

func (s litSite) lineSystem() *v1alpha1.LineSystem {
	line := new(v1alpha1.LineSystem)
	s.find("", s.name, line)
	return line
}

func (s litSite) expectLine(want string) {
	s.Helper()
	s.await("the line system", want, func() string {
		status := s.lineSystem().Status
		return fmt.Sprintf("%s: %d lit, %d leftover", fixture.Ready(status.Conditions).Reason, status.LitLightpaths, status.LeftoverServices)
	})
}

func programmedOf(n *von) string {
	if c := meta.FindStatusCondition(n.Status.Conditions, v1alpha1.ConditionProgrammed); c != nil && c.ObservedGeneration == n.Generation {
		return c.Reason
	}
	return "absent"
}

func (s litSite) expectProgrammed(name, want string) {
	s.Helper()
	s.await("Programmed of "+name, want, func() string { return programmedOf(s.network(name)) })
}

func (s litSite) expectChannels(want string) {
	s.Helper()
	s.await("the channels", want, func() string {
		var all []string
		for _, c := range s.line.Channels() {
			all = append(all, strings.Split(c.Name, "/")[3]+" "+strings.Join(c.Fibers, " "))
		}
		return strings.Join(all, "; ")
	})
}

// awaitRounds lets the line system be read a few more times.
func (s litSite) awaitRounds() {
	s.Helper()
	until := s.line.Counts().Reads + 3
	s.await("that it was read", "true", func() string { return fmt.Sprint(s.line.Counts().Reads >= until) })
}

func TestANetworkIsLitRepairedAndDarkened(t *testing.T) {
	s := newLitSite(t, nil)
	s.startOperator(s.quickly)
	s.add("n", 2, "a-b")
	s.expectProgrammed("n", "Lit")
	s.expectChannels("n A-B")
	s.expectEvent("n", corev1.EventTypeNormal, "Lit")
	s.expectLine("Available: 1 lit, 0 leftover")

	versions := func() string { return s.network("n").ResourceVersion + " " + s.lineSystem().ResourceVersion }
	before := versions()
	if s.awaitRounds(); versions() != before || s.line.Counts().Creates != 1 {
		t.Errorf("an idle system was written: %+v", s.line.Counts())
	}

	// The write that shows the repair must not say that it is lit.
	s.line.Behave(tapitest.Behavior{Fault: func(*http.Request) tapitest.Fault { return tapitest.Fault{Drop: true} }})
	s.expectLine("Unreachable: 1 lit, 0 leftover")
	s.expectProgrammed("n", "Lit")
	s.editSubstrate(func(spec *substrateSpec) { spec.Fibers[0].State = v1alpha1.StateDown })
	s.expect("n", "Embedded; A-C B-C 0+2 p1>p1")
	if got := programmedOf(s.network("n")); got != "LineSystemNotReady" {
		t.Errorf("Programmed is %s", got)
	}
	s.line.Behave(tapitest.Behavior{})
	s.expectProgrammed("n", "Lit")
	s.expectChannels("n A-C B-C")

	s.edit("n", func(n *von) { n.Spec.Links[0].Slots = new(int32(9)) })
	s.expectProgrammed("n", "ExceedsSubstrate")
	s.edit("n", func(n *von) { n.Spec.Links[0].Slots = new(int32(2)) })
	s.expectProgrammed("n", "Lit")

	// The substrate goes with its last network, and that still darkens it.
	s.line.Behave(tapitest.Behavior{Fault: func(*http.Request) tapitest.Fault { return tapitest.Fault{Drop: true} }})
	s.must(api.Delete(t.Context(), s.substrate()))
	s.delete("n")
	s.expectSubstrate(gone)
	s.line.Behave(tapitest.Behavior{})
	s.expectChannels("")
	s.expectLine("SubstrateNotReady: 0 lit, 0 leftover")
	s.must(api.Delete(t.Context(), s.lineSystem()))
	s.expectLedger(gone)
}

func TestLosingTheLedgerOrTheLineSystemDarkensNothing(t *testing.T) {
	s := newLitSite(t, nil)
	s.startOperator(s.quickly)
	s.startOperator(s.quickly)
	s.add("n", 2, "a-b")
	s.expectProgrammed("n", "Lit")

	s.must(api.Patch(t.Context(), s.storedLedger(), client.RawPatch("application/merge-patch+json", []byte(`{"spec":{"format":99}}`))))
	s.expectLine("LedgerUnreadable: 1 lit, 0 leftover")
	s.must(api.Delete(t.Context(), s.storedLedger()))
	s.expectLine("Available: 1 lit, 0 leftover")
	s.awaitRounds()

	s.must(api.Delete(t.Context(), s.lineSystem()))
	s.expectProgrammed("n", "absent")
	s.delete("n")
	s.expect("n", gone)
	if s.expectChannels("n A-B"); s.line.Counts().Deletes > 0 {
		t.Errorf("%+v", s.line.Counts())
	}
}

func TestALineSystemThatHangsSlowsNoAllocation(t *testing.T) {
	s := newLitSite(t, nil)
	var asked atomic.Bool
	answer := make(chan struct{})
	defer close(answer)
	s.line.Behave(tapitest.Behavior{Fault: func(*http.Request) tapitest.Fault { asked.Store(true); <-answer; return tapitest.Fault{} }})
	s.startOperator(s.quickly, func(o *operator) { o.options.LineSystemTimeout = time.Hour })
	s.await("that it was asked", "true", func() string { return fmt.Sprint(asked.Load()) })
	s.add("n", 2, "a-b")
	s.expect("n", "Embedded; A-B 0+2 p1>p1")
	s.expectProgrammed("n", "Lighting")
	s.delete("n")
	s.expect("n", gone)
}

func TestTheSecretIsReadInOneNamespaceAndAgainWhenRotated(t *testing.T) {
	s := newLitSite(t, func(line *v1alpha1.LineSystem) { line.Spec.TAPI.SecretRef = &v1alpha1.SecretReference{Name: line.Name} })
	s.line.Behave(tapitest.Behavior{Authorization: "Basic " + base64.StdEncoding.EncodeToString([]byte("vone:right"))})
	secret := func(namespace string, data map[string]string) *corev1.Secret {
		return &corev1.Secret{ObjectMeta: metav1.ObjectMeta{Namespace: namespace, Name: s.name}, StringData: data}
	}
	right := map[string]string{"username": "vone", "password": "right\n"}
	s.create(secret("default", right))
	s.startOperator(s.quickly)
	s.expectLine("InvalidSecret: 0 lit, 0 leftover")

	ofTheCluster := secret(s.name, map[string]string{"token": "x"})
	ofTheCluster.Type, ofTheCluster.Annotations = corev1.SecretTypeServiceAccountToken, map[string]string{corev1.ServiceAccountNameKey: "default"}
	s.create(ofTheCluster)
	s.await("that it is refused", "true", func() string {
		return fmt.Sprint(strings.Contains(fixture.Ready(s.lineSystem().Status.Conditions).Message, "a token of this cluster"))
	})
	s.must(api.Delete(t.Context(), ofTheCluster))

	s.create(secret(s.name, map[string]string{"token": "confidential"}))
	s.expectLine("Unauthorized: 0 lit, 0 leftover")
	if status := fmt.Sprint(s.lineSystem().Status); strings.Contains(status, "confidential") || !strings.Contains(status, "Bearer *** is not accepted") {
		t.Errorf("the status is %s", status)
	}
	s.must(api.Update(t.Context(), secret(s.name, right)))
	s.expectLine("Available: 0 lit, 0 leftover")
}

func TestAnotherManagersLineSystemIsLeftAlone(t *testing.T) {
	theirs, ours := newLitSite(t, nil), newLitSite(t, nil)
	ours.must(api.Patch(t.Context(), ours.substrate(), client.RawPatch("application/merge-patch+json", []byte(`{"metadata":{"labels":{"ours":"yes"}}}`))))
	ours.startOperator(ours.quickly, func(o *operator) { o.options.SubstrateSelector = labels.SelectorFromSet(labels.Set{"ours": "yes"}) })
	if ours.awaitRounds(); theirs.line.Counts().Reads > 0 {
		t.Error("it was read")
	}
}

func TestAFiberIsDrainedOnlyOnceItIsDark(t *testing.T) {
	s := newLitSite(t, nil)
	s.startOperator(s.quickly)
	s.add("n", 2, "a-b")
	s.expectProgrammed("n", "Lit")
	suspend := func(on bool) {
		s.must(api.Patch(t.Context(), s.lineSystem(), client.RawPatch("application/merge-patch+json", fmt.Appendf(nil, `{"spec":{"suspend":%v}}`, on))))
		s.awaitRounds()
	}
	drained := func() string {
		return ptr.Deref(meta.FindStatusCondition(s.substrate().Status.Conditions, v1alpha1.ConditionDrained), metav1.Condition{}).Reason
	}
	suspend(true)
	s.editSubstrate(func(spec *substrateSpec) { spec.Fibers[0].State = v1alpha1.StateDraining })
	s.await("Drained", "StillLit", drained)
	s.expectProgrammed("n", "Suspended")
	before := s.substrate().ResourceVersion
	if s.awaitRounds(); s.substrate().ResourceVersion != before {
		t.Errorf("Drained is %s, and was written again", drained())
	}
	suspend(false)
	s.await("Drained", "Empty", drained)
	if channels := s.line.Channels(); len(channels) != 1 || channels[0].Fibers[0] != "A-C" {
		t.Errorf("%+v", channels)
	}
}

package load_test

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/sets"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/hack/internal/localcluster"
)

const (
	root          = "../.."
	namespace     = "default"
	substrateName = "plant"
	groupLabel    = "group"
	patience      = 10 * time.Minute
)

// A rig is a control plane with a substrate. Its networks come in labeled groups.
type rig struct {
	*testing.B
	cluster *localcluster.Cluster
	api     client.WithWatch
	program string
	manager *localcluster.Manager
	stop    func()
}

func newRig(b *testing.B) *rig {
	r := &rig{B: b}
	var err error
	r.cluster, err = localcluster.Start()
	r.must(err)
	r.stop = sync.OnceFunc(func() { r.must(r.cluster.Stop()) })
	b.Cleanup(r.stop)
	r.must(r.cluster.InstallCRDs(root))
	r.api, err = r.cluster.Client()
	r.must(err)
	r.program, err = localcluster.Build(root, "manager", r.cluster.Dir)
	r.must(err)
	r.must(r.api.Create(b.Context(), r.substrate()))
	return r
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// use takes another program for the manager, unless that is "".
func (r *rig) use(program string) { r.program = cmp.Or(program, r.program) }

func (r *rig) startManager() {
	var err error
	r.manager, err = r.cluster.StartManager(r.program)
	r.must(err)
	r.Cleanup(r.manager.Stop)
}

// inParallel has as many calls in flight as the manager does.
func (r *rig) inParallel(n int, do func(i int) error) {
	var group errgroup.Group
	group.SetLimit(16)
	for i := range n {
		group.Go(func() error { return do(i) })
	}
	r.must(group.Wait())
}

func (r *rig) create(group string, n int, draw func(*rand.Rand) spec) {
	r.inParallel(n, func(i int) error {
		network := &von{Spec: draw(rand.New(rand.NewPCG(uint64(i), uint64(n))))}
		network.Namespace, network.Name, network.Labels = namespace, nameIn(group, i), map[string]string{groupLabel: group}
		network.Spec.SubstrateRef.Name = substrateName
		return r.api.Create(r.Context(), network)
	})
}

func (r *rig) list(group string) []von {
	var list v1alpha1.VirtualOpticalNetworkList
	r.must(r.api.List(r.Context(), &list, client.MatchingLabels{groupLabel: group}))
	return list.Items
}

// await returns once n networks of a group have shown one of the reasons.
func (r *rig) await(group string, n int, reasons ...string) {
	ctx, cancel := context.WithTimeout(r.Context(), patience)
	defer cancel()
	for seen := sets.New[string](); seen.Len() < n; {
		stream, err := r.api.Watch(ctx, &v1alpha1.VirtualOpticalNetworkList{}, client.MatchingLabels{groupLabel: group})
		if err != nil {
			r.Fatalf("%d of %d in %s are %s: %v\n%s", seen.Len(), n, group, reasons, err, r.manager.Output())
		}
		for event := range stream.ResultChan() {
			if network, ok := event.Object.(*von); ok && len(network.Status.Conditions) > 0 && slices.Contains(reasons, network.Status.Conditions[0].Reason) {
				if seen.Insert(network.Name).Len() == n {
					break
				}
			}
		}
		stream.Stop()
	}
}

// awaitAll returns the time by which all n networks of a group were embedded. A watch on them would
// slow what it measures, so it asks after the youngest, which come last, and only then after all.
func (r *rig) awaitAll(group string, n int) time.Time {
	const youngest = 32
	isWaiting := func(network von) bool { return network.Status.Embedding == nil }
	for i, deadline := n-1, time.Now().Add(patience); time.Now().Before(deadline); {
		var network von
		r.must(r.api.Get(r.Context(), client.ObjectKey{Namespace: namespace, Name: nameIn(group, i)}, &network))
		switch at := time.Now(); {
		case isWaiting(network):
			time.Sleep(100 * time.Millisecond)
		case i > n-youngest:
			i--
		case !slices.ContainsFunc(r.list(group), isWaiting):
			return at
		}
	}
	r.Fatalf("not all of %s are embedded:\n%s", group, r.manager.Output())
	return time.Time{}
}

func nameIn(group string, i int) string { return fmt.Sprintf("%s-%04d", group, i) }

func (r *rig) ledgerBytes() int {
	stored := &v1alpha1.AllocationLedger{ObjectMeta: metav1.ObjectMeta{Name: substrateName}}
	r.must(r.api.Get(r.Context(), client.ObjectKeyFromObject(stored), stored))
	return len(stored.Spec.Data)
}

// writes counts the attempts to write vone's resources and events so far.
func (r *rig) writes() (total float64) {
	metrics, err := r.cluster.Kubectl(r.Context(), "", "get", "--raw", "/metrics")
	r.must(err)
	for line := range strings.Lines(metrics) {
		has := func(text string) bool { return strings.Contains(line, text) }
		if has("apiserver_request_total{") && (has(`group="vone.dev"`) || has(`resource="events"`)) && !has(`"GET"`) && !has(`"LIST"`) && !has(`"WATCH"`) {
			count, err := strconv.ParseFloat(strings.TrimSpace(line[strings.LastIndex(line, " "):]), 64)
			r.must(err)
			total += count
		}
	}
	return total
}

// writesDuring counts the writes from a quiet moment to five seconds after do.
func (r *rig) writesDuring(do func()) float64 {
	before := -1.0
	for now := r.writes(); now != before; now = r.writes() {
		before = now
		time.Sleep(2 * time.Second)
	}
	do()
	time.Sleep(5 * time.Second)
	return r.writes() - before
}

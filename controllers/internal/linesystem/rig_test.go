package linesystem

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/types"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/allocate"
	"github.com/vone-operator/vone/controllers/internal/fixture"
	"github.com/vone-operator/vone/controllers/internal/linesystem/restconf"
	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/spectrum"
	"github.com/vone-operator/vone/internal/tapi/tapitest"
)

const (
	interval    = 15 * time.Second
	restoreWait = 10 * time.Minute
	// long outlasts every wait of a manager.
	long = 11 * time.Minute
)

// A rig is a line system, a ledger and managers between them, in simulated time.
type rig struct {
	*testing.T
	substrate *v1alpha1.SubstrateNetwork
	server    *tapitest.Server
	transport http.RoundTripper

	mu     sync.Mutex
	line   *v1alpha1.LineSystem
	ledger Ledger
	// lost is what reading the ledger gives in its place.
	lost     error
	managers []*manager
}

// story runs a test on a triangle with four ports at each node, and one manager.
func story(t *testing.T, test func(*rig), quirks ...tapitest.Quirk) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		// C-B is written against the order of its nodes.
		substrate := fixture.Substrate("plant", 16, "A-B", "C-B", "A-C")
		fixture.Patch(&substrate.Spec, 4)
		r := newRig(t, substrate, quirks...)
		r.start()
		test(r)
	})
}

func newRig(t *testing.T, substrate *v1alpha1.SubstrateNetwork, quirks ...tapitest.Quirk) *rig {
	t.Helper()
	r := &rig{T: t, substrate: substrate, server: tapitest.New(&substrate.Spec, quirks...)}
	r.transport, r.line = r.server, r.server.LineSystem(substrate.Name, "http://127.0.0.1")
	r.replaceLedger()
	t.Cleanup(func() {
		for len(r.managers) > 0 {
			r.crash(0)
		}
		time.Sleep(time.Hour) // for requests that are still being served
	})
	return r
}

// replaceLedger makes a new, empty object of it.
func (r *rig) replaceLedger() {
	r.change(func() {
		grid := allocate.Grid(r.substrate.Spec.Grid)
		r.ledger = Ledger{ledger.New(), types.UID(fmt.Sprint("ledger-", time.Now().UnixNano(), r.ledger.UID != "")), time.Now()}
		r.ledger.SlotWidth, r.ledger.Start = grid.SlotWidth, grid.Start
	})
}

// change edits what the API server has, and tells the managers.
func (r *rig) change(edit func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	edit()
	for _, m := range r.managers {
		m.wake(0)
	}
}

func (r *rig) commit(edit func(entries map[types.NamespacedName]*ledger.Entry)) {
	r.change(func() {
		r.ledger.Ledger = r.ledger.Next()
		edit(r.ledger.Entries)
	})
}

func (r *rig) readLedger(context.Context) (Ledger, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.ledger, r.lost
}

func keyOf(network string) types.NamespacedName {
	return types.NamespacedName{Namespace: "team", Name: network}
}

// embedding has lightpaths written as "a-b A/p1 A-B B/p1 0+4": the name, a port, the fibers, a port, and the block.
func embedding(lightpaths ...string) *embed.Embedding {
	e := &embed.Embedding{}
	for _, text := range lightpaths {
		words := strings.Fields(text)
		l := embed.Lightpath{Name: words[0], Fibers: words[2 : len(words)-2]}
		l.Link, _, _ = strings.Cut(l.Name, ":")
		at, port, _ := strings.Cut(words[1], "/")
		l.Path, l.FromPort = []string{at}, port
		for _, fiber := range l.Fibers {
			at = strings.Trim(fiber, at+"-")
			l.Path = append(l.Path, at)
		}
		_, l.ToPort, _ = strings.Cut(words[len(words)-2], "/")
		if _, err := fmt.Sscanf(words[len(words)-1], "%d+%d", &l.Block.First, &l.Block.Slots); err != nil {
			panic(err)
		}
		e.Links = append(e.Links, l)
	}
	return e
}

func (r *rig) hold(network string, lightpaths ...string) {
	r.commit(func(entries map[types.NamespacedName]*ledger.Entry) {
		entries[keyOf(network)] = &ledger.Entry{Embedding: embedding(lightpaths...)}
	})
}

func (r *rig) free(network string) {
	r.commit(func(entries map[types.NamespacedName]*ledger.Entry) { delete(entries, keyOf(network)) })
}

// lightForeign takes a lightpath as embedding does.
func (r *rig) lightForeign(text string) {
	l, grid := embedding(text).Links[0], allocate.Grid(r.substrate.Spec.Grid)
	edge := func(slot int) int64 { return int64(grid.Start + spectrum.MHz(slot)*grid.SlotWidth) }
	r.server.Light(tapitest.Channel{
		Name: l.Name, Ports: [2]string{l.Path[0] + "/" + l.FromPort, l.End() + "/" + l.ToPort}, Fibers: l.Fibers, Lower: edge(l.Block.First), Upper: edge(l.Block.End()),
	})
}

// describe writes a channel as in "n A/p1 A-B B/p1 0+4", with its network. It has "?" after it unless it is lit.
func (r *rig) describe(c tapitest.Channel) string {
	grid, name := allocate.Grid(r.substrate.Spec.Grid), c.Name
	if parts := strings.Split(name, "/"); len(parts) > 3 {
		name = parts[3]
	}
	text := fmt.Sprintf("%s %s %s %s %d+%d", name, c.Ports[0], strings.Join(c.Fibers, " "), c.Ports[1],
		(spectrum.MHz(c.Lower)-grid.Start)/grid.SlotWidth, spectrum.MHz(c.Upper-c.Lower)/grid.SlotWidth)
	if !c.IsLit() {
		text += "?"
	}
	return text
}

// after lets time pass, and compares the channels with their descriptions.
func (r *rig) after(d time.Duration, want ...string) {
	r.Helper()
	time.Sleep(d)
	synctest.Wait()
	var got []string
	for _, c := range r.server.Channels() {
		got = append(got, r.describe(c))
	}
	slices.Sort(got)
	if diff := cmp.Diff(slices.Sorted(slices.Values(want)), got); diff != "" {
		r.Fatalf("channels (-want +got):\n%s", diff)
	}
}

// status returns that of the LineSystem, by the first manager's last round.
func (r *rig) status() v1alpha1.LineSystemStatus {
	synctest.Wait()
	r.mu.Lock()
	defer r.mu.Unlock()
	m := r.managers[0]
	return statusOf(r.line, r.substrate, m.last, troubleOf(m.err, r.substrate))
}

// verdicts returns those of the same round.
func (r *rig) verdicts() map[types.NamespacedName]metav1.Condition {
	synctest.Wait()
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.managers[0].last.verdicts()
}

// says checks Programmed of a network.
func (r *rig) says(network, want string) {
	r.Helper()
	got := v1alpha1.ReasonLit
	if c, unlit := r.verdicts()[keyOf(network)]; unlit {
		got = c.Reason + ": " + c.Message
	}
	if !strings.HasPrefix(got, want) {
		r.Fatalf("%s says %s\nwant %s", network, got, want)
	}
}

// failWrites gives the next so many writes a fault.
func failWrites(n int, fault tapitest.Fault) func(*http.Request) tapitest.Fault {
	left := make(chan tapitest.Fault, n)
	for range n {
		left <- fault
	}
	close(left)
	return func(r *http.Request) tapitest.Fault {
		if r.Method == http.MethodGet {
			return tapitest.Fault{}
		}
		return <-left
	}
}

func unreachable(*http.Request) tapitest.Fault { return tapitest.Fault{Drop: true} }

// A manager runs rounds as the keeper does, and keeps the last.
type manager struct {
	woken chan struct{}
	stop  func()
	last  *round
	err   error
}

func (m *manager) wake(after time.Duration) {
	time.AfterFunc(after, func() {
		select {
		case m.woken <- struct{}{}:
		default:
		}
	})
}

func (r *rig) start() {
	ctx, cancel := context.WithCancel(context.Background())
	m, done := &manager{woken: make(chan struct{}, 1)}, make(chan struct{})
	m.stop = func() { cancel(); <-done }
	client, err := restconf.New(restconf.Options{URL: r.line.Spec.TAPI.URL, Transport: r.transport})
	if err != nil {
		r.Fatal(err)
	}
	k := &keeper{Controller: New(Options{Interval: interval}), access: access{client: client}, lighter: newLighter(r.substrate.Name, r.readLedger, restoreWait, m.wake)}
	r.change(func() { r.managers = append(r.managers, m) })
	go func() {
		defer close(done)
		for ctx.Err() == nil {
			r.mu.Lock()
			spec := r.line.Spec
			r.mu.Unlock()
			names, err := newLegend(&spec)
			if err != nil {
				panic(err)
			}
			start := time.Now()
			last, err := k.lighter.round(ctx, client, names, r.substrate.Spec.Fibers, spec.Suspend)
			r.mu.Lock()
			m.last, m.err = last, err
			r.mu.Unlock()
			if errors.Is(err, context.Canceled) {
				return
			}
			next := time.After(k.pace(last, troubleOf(err, r.substrate), time.Since(start)))
			select {
			case <-ctx.Done():
			case <-time.After(time.Until(k.notBefore)):
			}
			select {
			case <-ctx.Done():
			case <-m.woken:
			case <-next:
			}
		}
	}()
}

// crash ends a manager, with all that it remembers.
func (r *rig) crash(i int) {
	r.managers[i].stop()
	r.change(func() { r.managers = slices.Delete(r.managers, i, i+1) })
}

package controllers

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/apimachinery/pkg/util/resourceversion"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/bulk"
)

// A networkView adds to the cache two things that it lacks: the worker's own
// latest writes, and the order in which networks arrived. Neither matters for
// safety; they save futile writes and keep the queue fair.
type networkView struct {
	mu       sync.Mutex
	written  map[types.UID]*network
	arrivals map[types.UID]arrival
}

// An arrival refines a network's creation time, which only counts seconds.
type arrival struct {
	// version is the first one seen, if the operator had not touched it by then.
	version string
	seen    time.Time
	// place is that in the last list.
	place int
}

// age returns the time since a listed network was created.
func (v *networkView) age(n *network) time.Duration {
	v.mu.Lock()
	defer v.mu.Unlock()
	return max(time.Since(v.arrivals[n.UID].seen), time.Since(n.CreationTimestamp.Time)-time.Second)
}

// wrote notes the API server's answer to a write to old. The two come to share a spec.
func (v *networkView) wrote(old *network, meta metav1.ObjectMeta, status v1alpha1.VirtualOpticalNetworkStatus) {
	if meta.UID != old.UID || meta.Generation != old.Generation {
		return // An admission webhook has changed the spec.
	}
	n := &network{TypeMeta: old.TypeMeta, ObjectMeta: meta, Spec: old.Spec, Status: status}
	bulk.Trim(n)
	v.mu.Lock()
	defer v.mu.Unlock()
	v.written[n.UID] = n
}

// latest returns n, or what the worker has made of it since.
func (v *networkView) latest(n *network) *network {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.newer(n)
}

func (v *networkView) newer(n *network) *network {
	if own := v.written[n.UID]; own != nil && compareVersions(own.ResourceVersion, n.ResourceVersion) > 0 {
		return own
	}
	return n
}

// merge returns the newest known version of each listed network, oldest network
// first. They may be the cache's own, and must be copied before any change.
func (v *networkView) merge(listed []network) []*network {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.arrivals == nil {
		v.arrivals = map[types.UID]arrival{}
	}
	// Those that were listed before go back to their places, which leaves little to sort.
	known, newcomers := make([]*network, len(v.arrivals)), []*network(nil)
	written, now := map[types.UID]*network{}, time.Now()
	for i := range listed {
		n := v.newer(&listed[i])
		if n != &listed[i] {
			written[n.UID] = n
		}
		first, isKnown := v.arrivals[n.UID]
		if isKnown {
			known[first.place] = n
			continue
		}
		if first.seen = now; !hasFinalizer(n) {
			first.version = n.ResourceVersion
		}
		v.arrivals[n.UID], newcomers = first, append(newcomers, n)
	}
	v.written = written
	networks := slices.DeleteFunc(known, func(n *network) bool { return n == nil })
	if len(networks) == len(v.arrivals) {
		return networks
	}
	v.sort(newcomers)
	inPlace := len(networks)
	if networks = append(networks, newcomers...); inPlace > 0 && len(newcomers) > 0 && v.compare(networks[inPlace-1], newcomers[0]) > 0 {
		v.sort(networks)
		inPlace = 0
	}
	v.renumber(networks, inPlace)
	return networks
}

// renumber notes the places of the networks from one on, or of all if some have gone.
func (v *networkView) renumber(networks []*network, from int) {
	before := v.arrivals
	if len(before) > len(networks) {
		v.arrivals, from = make(map[types.UID]arrival, len(networks)), 0
	}
	for place := from; place < len(networks); place++ {
		a := before[networks[place].UID]
		a.place = place
		v.arrivals[networks[place].UID] = a
	}
}

// sort puts the oldest network first. Only a pass may call it.
func (v *networkView) sort(networks []*network) { slices.SortFunc(networks, v.compare) }

func (v *networkView) compare(a, b *network) int {
	if c := a.CreationTimestamp.Compare(b.CreationTimestamp.Time); c != 0 {
		return c
	}
	return cmp.Or(compareVersions(v.arrivals[a.UID].version, v.arrivals[b.UID].version),
		strings.Compare(a.Namespace, b.Namespace), strings.Compare(a.Name, b.Name))
}

// compareVersions orders resource versions, with an empty one first.
func compareVersions(a, b string) int {
	if a == "" || b == "" {
		return len(a) - len(b)
	}
	c, _ := resourceversion.CompareResourceVersion(a, b) // 0 if they have no order
	return c
}

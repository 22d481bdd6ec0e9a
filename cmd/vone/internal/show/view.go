// Package show draws a substrate and what it carries, as text or as a page.
package show

import (
	"fmt"

	"k8s.io/apimachinery/pkg/api/meta"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/cmd/vone/internal/manifest"
	"github.com/vone-operator/vone/controllers/allocate"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/spectrum"
)

// Owners of a block that are no network.
const (
	free     = -1
	reserved = -2
)

// A View is a substrate with its networks. Its fields are for the page's template.
type View struct {
	Name     string
	Grid     spectrum.Grid
	Nodes    []node
	Fibers   []fiber
	Networks []network
	Risks    []risk
	// Drainage is empty unless something is draining.
	Drainage string
	// located means that some node has a location.
	located   bool
	substrate *embed.Substrate
	victims   map[embed.Failure]Victims
}

type node struct {
	embed.Node
	Location *v1alpha1.Location
	Used     int64
	Guests   []int // networks, by index
	// Regenerating counts the regenerators in use, and Relayed has the networks that use them.
	Regenerating int
	Relayed      []int
	// Patched counts the ports in use.
	Patched int
}

type fiber struct {
	embed.Fiber
	Ends   [2]int
	Blocks []block
	// Backups has the networks whose backup it carries.
	Backups []int
	// Used is a percentage, with reserved slots.
	Used int
}

type block struct {
	spectrum.Block
	Owner int
	Link  string
}

type network struct {
	Name, Reason, Message string
	Ready                 bool
	// Notes tell how it gives way, or cannot.
	Notes []string
	*v1alpha1.Embedding
}

// New returns the view of the substrate of that name. Fate says how a network would give way, or returns "".
func New(name string, objects manifest.Objects, fate func(*v1alpha1.VirtualOpticalNetwork) string) (*View, error) {
	s, err := objects.Substrate(name)
	if err != nil {
		return nil, err
	}
	sub, err := allocate.Substrate(&s.Spec)
	if err != nil {
		return nil, fmt.Errorf("substrate %q: %w", s.Name, err)
	}
	spec := sub.Spec()
	v, nodes, fibers := &View{Name: s.Name, Grid: spec.Grid, substrate: sub, victims: map[embed.Failure]Victims{}}, map[string]int{}, map[string]int{}
	for i, n := range spec.Nodes {
		v.Nodes, nodes[n.Name] = append(v.Nodes, node{Node: n}), i
	}
	for _, n := range s.Spec.Nodes {
		v.Nodes[nodes[n.Name]].Location, v.located = n.Location, v.located || n.Location != nil
	}
	for i, f := range spec.Fibers {
		v.Fibers, fibers[f.Name] = append(v.Fibers, fiber{Fiber: f, Ends: [2]int{nodes[f.From], nodes[f.To]}}), i
		for _, b := range f.Reserved {
			v.Fibers[i].Blocks = append(v.Fibers[i].Blocks, block{Block: b, Owner: reserved})
		}
	}
	v.listRisks()
	if c := meta.FindStatusCondition(s.Status.Conditions, v1alpha1.ConditionDrained); c != nil && c.ObservedGeneration == s.Generation {
		v.Drainage = fmt.Sprintf("Drained is %s: %s", c.Status, c.Message)
	}
	for _, n := range manifest.OfKind[*v1alpha1.VirtualOpticalNetwork](objects) {
		if n.Spec.SubstrateRef.Name == s.Name {
			v.add(n, fate(n), nodes, fibers)
		}
	}
	for i := range v.Fibers {
		used := 0
		for _, owner := range v.owners(&v.Fibers[i]) {
			if owner != free {
				used++
			}
		}
		v.Fibers[i].Used = (100*used + v.Grid.Slots - 1) / v.Grid.Slots
	}
	return v, nil
}

func (v *View) add(n *v1alpha1.VirtualOpticalNetwork, fate string, nodes, fibers map[string]int) {
	owner, shown := len(v.Networks), network{Name: n.Namespace + "/" + n.Name, Reason: "Pending", Embedding: n.Status.Embedding}
	if ready := meta.FindStatusCondition(n.Status.Conditions, v1alpha1.ConditionReady); ready != nil {
		shown.Reason, shown.Message, shown.Ready = ready.Reason, ready.Message, ready.Reason == v1alpha1.ReasonEmbedded
	}
	if c := manifest.Exposure(&n.Status); shown.Ready && c != nil {
		shown.Reason, shown.Message, shown.Ready = c.Reason, c.Message, false
	}
	if fate != "" {
		shown.Notes = append(shown.Notes, fate)
	}
	if c := meta.FindStatusCondition(n.Status.Conditions, v1alpha1.ConditionDraining); c != nil {
		shown.Notes = append(shown.Notes, c.Message)
	} else if v.drains(shown.Embedding) {
		shown.Notes = append(shown.Notes, "it is on what is draining, and the operator has not written its status since")
	}
	if v.Networks = append(v.Networks, shown); shown.Embedding == nil {
		return
	}
	// A disrupted network may hold what the substrate no longer has.
	e := allocate.Embedding(shown.Embedding)
	v.noteImpacts(owner, e)
	for _, p := range e.Nodes {
		if i, ok := nodes[p.Host]; ok {
			v.Nodes[i].Used, v.Nodes[i].Guests = v.Nodes[i].Used+p.Compute, append(v.Nodes[i].Guests, owner)
		}
	}
	for site := range e.Ports() {
		if i, ok := nodes[site]; ok {
			v.Nodes[i].Patched++
		}
	}
	for _, l := range e.Links {
		if i, ok := nodes[l.End()]; ok && l.Regenerators > 0 {
			v.Nodes[i].Regenerating, v.Nodes[i].Relayed = v.Nodes[i].Regenerating+l.Regenerators, append(v.Nodes[i].Relayed, owner)
		}
		l.Block.Slots = min(l.Block.Slots, v.Grid.Slots-l.Block.First)
		for _, name := range l.Fibers {
			if i, ok := fibers[name]; ok && v.Grid.Contains(l.Block) {
				v.Fibers[i].Blocks = append(v.Fibers[i].Blocks, block{l.Block, owner, l.Name})
				if l.Role == embed.Backup {
					v.Fibers[i].Backups = append(v.Fibers[i].Backups, owner)
				}
			}
		}
	}
}

func (v *View) drains(e *v1alpha1.Embedding) bool {
	if e == nil {
		return false
	}
	nodes, fibers := v.substrate.Draining(allocate.Embedding(e))
	return len(nodes)+len(fibers) > 0
}

// owners returns the owner of each slot of a fiber.
func (v *View) owners(f *fiber) []int {
	owners := make([]int, v.Grid.Slots)
	for slot := range owners {
		owners[slot] = free
	}
	for _, b := range f.Blocks {
		for slot := b.First; slot < b.End(); slot++ {
			owners[slot] = b.Owner
		}
	}
	return owners
}

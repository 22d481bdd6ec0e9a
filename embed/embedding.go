package embed

import "github.com/vone-operator/vone/embed/spectrum"

// An Embedding gives a request its hosts, paths and spectrum. It refers to
// everything by name, so it outlives edits to the substrate. Embedders sort
// both lists by name.
type Embedding struct {
	Nodes []Placement
	Links []Lightpath
	// Optimality is empty unless an exact method found the embedding.
	Optimality Optimality
	// Parked are held for the route that a protected link has lost, since its transceivers stay patched.
	Parked []ParkedPort
}

// A ParkedPort is one that a route had at a host.
type ParkedPort struct {
	Link       string
	Role       Role
	Node, Port string
}

// Optimality tells what an exact method has proven of an embedding.
type Optimality string

const (
	// Optimal means that no embedding in the method's model had a better
	// objective. A model may leave some out: see package ilp.
	Optimal Optimality = "Optimal"
	// Feasible means that the method reached a limit before it could tell.
	Feasible Optimality = "Feasible"
)

// A Placement puts a virtual node on a host.
type Placement struct {
	Name    string
	Host    string
	Compute int64
}

// A Lightpath is one block on one path. It carries a virtual link, or one segment
// of a link that is regenerated.
type Lightpath struct {
	// Name is the link's. Further segments have their number after it, as in "a-b:2",
	// and those of a backup are "a-b:backup" and "a-b:backup:2".
	Name string
	// Path lists the nodes, in the direction from the host of the link's From to that of its To.
	Path []string
	// Fibers lists the fiber between each node of Path and the next.
	Fibers []string
	Length Length
	// Modulation names a format or a mode. It is empty for a link given in slots.
	Modulation string
	// Block is held on every fiber. It includes the guard slots.
	Block spectrum.Block

	// Link is set only if that is regenerated or protected, Role if it is protected,
	// and Segment, which counts from 1, if this route is regenerated.
	Link    string
	Role    Role
	Segment int
	// Regenerators are held at the last node of Path, to pass on to the next segment:
	// one for each carrier of whichever has more. Without a mode, a lightpath is one carrier.
	Regenerators int

	// These are set only with a mode. The carriers lie side by side from the first
	// slot. GSNRDB and MarginDB are [optics.System.GSNR] and Spare, to 0.01 dB.
	Carriers         int
	GSNRDB, MarginDB float64

	// FromPort and ToPort are held at the first and the last node of Path, if that lists ports.
	FromPort, ToPort string
}

// host returns the host of a node, or "".
func (e *Embedding) host(node string) string {
	for i := range e.Nodes {
		if e.Nodes[i].Name == node {
			return e.Nodes[i].Host
		}
	}
	return ""
}

// lightpath returns that of a link, or nil.
func (e *Embedding) lightpath(link string) *Lightpath {
	for i := range e.Links {
		if e.Links[i].Name == link {
			return &e.Links[i]
		}
	}
	return nil
}

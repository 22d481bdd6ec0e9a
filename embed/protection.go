package embed

import (
	"maps"
	"slices"
)

// Diversity tells what counts as one failure.
type Diversity uint8

const (
	// FiberDiversity is one fiber, or all fibers of one risk.
	FiberDiversity Diversity = iota
	// SiteDiversity is that, or one node.
	SiteDiversity
)

// Avoid names what no lightpath of a link may touch. A name that the substrate lacks is passed over.
type Avoid struct{ Nodes, Fibers, Risks []string }

// A Role tells the two routes of a protected link apart. Other links have none.
type Role string

// Roles never swap. Of two new routes, the working one is no longer than its backup.
const (
	Working Role = "Working"
	Backup  Role = "Backup"
)

// IsDiverse reports whether r is survivable or has a protected link. Only [Joint] embeds such a request.
func (r *Request) IsDiverse() bool {
	for i := range r.Links {
		if r.Survivable || r.Links[i].Protected {
			return true
		}
	}
	return false
}

// A Failure is the loss of one thing.
type Failure struct {
	// Kind is "Fiber", "Risk" or "Node".
	Kind string
	Name string
}

const (
	fiberFailure = "Fiber"
	riskFailure  = "Risk"
	nodeFailure  = "Node"
)

// Failures returns every single one: the fibers, then the risks, then the nodes, each by name.
func (s *Substrate) Failures() (all []Failure) {
	risks := map[string]bool{}
	for _, f := range s.spec.Fibers {
		all = append(all, Failure{fiberFailure, f.Name})
		for _, risk := range f.Risks {
			risks[risk] = true
		}
	}
	for _, risk := range slices.Sorted(maps.Keys(risks)) {
		all = append(all, Failure{riskFailure, risk})
	}
	for _, n := range s.spec.Nodes {
		all = append(all, Failure{nodeFailure, n.Name})
	}
	return all
}

// FailuresOf returns those that hit a lightpath, its ends included. One may come twice.
func (s *Substrate) FailuresOf(l *Lightpath) (hits []Failure) {
	for _, name := range l.Fibers {
		hits = append(hits, Failure{fiberFailure, name})
		if fiber, ok := s.fiberIndex.find(name); ok {
			for _, risk := range s.spec.Fibers[fiber].Risks {
				hits = append(hits, Failure{riskFailure, risk})
			}
		}
	}
	for _, name := range l.Path {
		hits = append(hits, Failure{nodeFailure, name})
	}
	return hits
}

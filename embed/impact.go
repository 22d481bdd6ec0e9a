package embed

import "slices"

// An Impact is what a failure that hits a network does to it, before any repair.
type Impact struct {
	// Dark means that it loses a host, or a link's last route.
	Dark bool
	// Broken means that it asked to be spared just that.
	Broken bool
}

// Impacts returns the failures that hit a host or a lightpath of e. A route that e lacks, or
// that is down already, is of no help. Without a request, nothing is Broken.
func Impacts(sub *Substrate, req *Request, e *Embedding) map[Failure]Impact {
	hit, lit := map[Failure][]string{}, map[string][]string{}
	for _, route := range e.Routes() {
		name, link := route[0].routeName(), route[0].LinkName()
		if !slices.ContainsFunc(route, sub.isDown) {
			lit[link] = append(lit[link], name)
		}
		for i := range route {
			for _, f := range sub.FailuresOf(&route[i]) {
				hit[f] = append(hit[f], name)
			}
		}
	}
	impacts := map[Failure]Impact{}
	for _, p := range e.Nodes {
		impacts[Failure{nodeFailure, p.Host}] = Impact{Dark: true}
	}
	for f, routes := range hit {
		impact, isLost := impacts[f], func(route string) bool { return slices.Contains(routes, route) }
		for _, names := range lit {
			impact.Dark = impact.Dark || !slices.ContainsFunc(names, func(route string) bool { return !isLost(route) })
		}
		if impact.Dark && req != nil && req.IsDiverse() && (f.Kind != nodeFailure || req.Diversity == SiteDiversity) {
			for _, s := range wholeGoal(req, e).strands {
				if !slices.Contains(lit[s.Name], s.name()) {
					routes = append(routes, s.name())
				}
			}
			impact.Broken = exposureTo(f, routes, req, e) != nil
		}
		impacts[f] = impact
	}
	return impacts
}

func (s *Substrate) isDown(l Lightpath) bool {
	return slices.ContainsFunc(l.Fibers, func(name string) bool {
		i, ok := s.fiberIndex.find(name)
		return !ok || s.spec.Fibers[i].Availability == Down
	}) || slices.ContainsFunc(l.Path, func(name string) bool {
		i, ok := s.nodeIndex.find(name)
		return !ok || s.spec.Nodes[i].Availability == Down
	})
}

// After returns the substrate with all that a failure takes down.
func (s *Substrate) After(f Failure) (*Substrate, error) {
	spec := s.Spec()
	spec.Nodes, spec.Fibers = slices.Clone(spec.Nodes), slices.Clone(spec.Fibers)
	for i, n := range spec.Nodes {
		if f == (Failure{nodeFailure, n.Name}) {
			spec.Nodes[i].Availability = Down
		}
	}
	for i, fiber := range spec.Fibers {
		if f == (Failure{fiberFailure, fiber.Name}) || (f.Kind == riskFailure && slices.Contains(fiber.Risks, f.Name)) {
			spec.Fibers[i].Availability = Down
		}
	}
	return NewSubstrate(spec)
}

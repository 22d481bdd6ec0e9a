package joint

import (
	"slices"

	"github.com/vone-operator/vone/embed/internal/joint/outlook"
	"github.com/vone-operator/vone/embed/internal/plant"
)

// The largest problems that are refined. A sample of pairs says little about a larger plant.
const (
	mostRefinedLinks  = 16
	mostRefinedFibers = 256
)

// A refinement chooses lightpaths again, with an eye on later requests.
type refinement struct {
	outlook outlook.Outlook
	free    plant.Masks
}

// run takes each link between pinned nodes in turn. Other nodes go where there is room, and
// so do not depend on the choices between two given sites.
func (r *refinement) run(p *plant.Problem, a *plant.Answer) {
	isPinned := func(l plant.Link) bool { return len(p.Nodes[l.From].Allowed) == 1 && len(p.Nodes[l.To].Allowed) == 1 }
	if len(p.Links) > mostRefinedLinks || len(p.Graph.Open()) > mostRefinedFibers || !slices.ContainsFunc(p.Links, isPinned) || !isBusy(p.State) {
		return
	}
	defer r.outlook.Forget()
	if !r.outlook.Expect(p.State) {
		return
	}
	r.free.CopyFrom(&p.Free)
	for _, l := range a.Lightpaths {
		r.take(l)
	}
	for i := range p.Links {
		if l, found := &p.Links[i], &a.Lightpaths[i]; isPinned(*l) {
			for _, fiber := range found.Edges {
				r.free.At(fiber).Add(found.Block)
			}
			from, to := a.Ends(l)
			*found = r.outlook.Choose(l, from, to, &r.free, *found)
			r.take(*found)
		}
	}
}

func (r *refinement) take(l plant.Lightpath) {
	for _, fiber := range l.Edges {
		r.free.At(fiber).Remove(l.Block)
	}
}

// isBusy reports whether lightpaths hold half of some fiber. Until then, no pair is short of choices.
func isBusy(s *plant.State) bool {
	for fiber := range s.Graph.Open() {
		if 2*s.Free.At(fiber).Count() < s.Unreserved.At(fiber).Count() {
			return true
		}
	}
	return false
}

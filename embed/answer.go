package embed

import (
	"context"
	"slices"

	"github.com/vone-operator/vone/embed/internal/graph"
	"github.com/vone-operator/vone/embed/internal/plant"
	"github.com/vone-operator/vone/embed/internal/scratch"
)

// solve runs an algorithm, which knows nothing of ports.
func (t *translation) solve(ctx context.Context, embed plant.Embedder, sub *Substrate) (*Embedding, error) {
	t.answer.Regenerated = nil
	if err := embed(ctx, &t.Problem, &t.answer); err != nil {
		return nil, err
	}
	return t.embedding(sub), nil
}

// embedding returns the answer by name.
func (t *translation) embedding(sub *Substrate) *Embedding {
	a, e := &t.answer, newEmbedding(len(t.Nodes), len(t.Links))
	for i := range t.Nodes {
		e.Nodes[i] = Placement{Name: t.Nodes[i].Name, Host: t.Sites[a.Hosts[i]].Name, Compute: t.Nodes[i].Compute}
	}

	var names []string
	var further []Lightpath
	for i := range t.Links {
		l, found, p := &t.Links[i], &a.Lightpaths[i], &e.Links[i]
		hops, path, fibers := len(found.Edges), p.Path, p.Fibers
		if cap(path) <= hops || cap(fibers) < hops {
			if names == nil {
				names = make([]string, namesIn(a.Lightpaths[i:]))
			}
			fibers, path, names = names[:hops:hops], names[hops:2*hops+1:2*hops+1], names[2*hops+1:]
		}
		*p = Lightpath{Name: l.Name, Path: path[:hops+1], Fibers: fibers[:hops], Length: Length(found.Length), Modulation: found.Format.Name, Block: found.Block}
		from, to := a.Ends(l)
		if segments := a.Regenerated[i]; segments != nil {
			route := sub.route(l, segments)
			*p, further = route[0], append(further, route[1:]...)
			continue
		}
		if sub.namePath(from, to, found.Path, p.Path, p.Fibers); found.Format.Carrier != nil {
			sub.tune(p, &l.Demand, found.Format)
		}
	}
	if further != nil {
		e.Links = sortedByName(append(e.Links, further...))
	}
	return e
}

// namesIn counts the nodes and fibers of some paths.
func namesIn(paths []plant.Lightpath) (count int) {
	for i := range paths {
		count += 2*len(paths[i].Edges) + 1
	}
	return count
}

// spent has the embeddings that package sim is done with.
var spent = scratch.Shared[Embedding]()

// newEmbedding returns one whose lists have unspecified values, and memory that nothing else uses.
func newEmbedding(nodes, links int) *Embedding {
	e := spent.Get()
	*e = Embedding{Nodes: scratch.Resize(e.Nodes, nodes), Links: scratch.Resize(e.Links, links)}
	if links == 0 {
		e.Links = nil
	}
	return e
}

// route returns the segments of a link by name.
func (s *Substrate) route(l *plant.Link, segments []plant.Segment) []Lightpath {
	route := make([]Lightpath, len(segments))
	for i, found := range segments {
		p := &route[i]
		p.Path, p.Fibers, p.Block = make([]string, len(found.Edges)+1), make([]string, len(found.Edges)), found.Block
		s.namePath(found.From, found.To, found.Path, p.Path, p.Fibers)
		s.tune(p, &l.Demand, found.Format)
	}
	chain(l.Name, "", route)
	return route
}

// namePath fills in the names of the nodes and fibers of a path, read from the
// node from.
func (s *Substrate) namePath(from, to int, p graph.Path, nodes, fibers []string) {
	at := min(from, to)
	nodes[0] = s.spec.Nodes[at].Name
	for i, fiber := range p.Edges {
		at = s.plant.Graph.Edge(fiber).Other(at)
		fibers[i], nodes[i+1] = s.spec.Fibers[fiber].Name, s.spec.Nodes[at].Name
	}
	if from > to {
		slices.Reverse(nodes)
		slices.Reverse(fibers)
	}
}

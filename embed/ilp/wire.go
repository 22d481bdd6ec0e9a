package ilp

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/spectrum"
)

// This file is what a parent and its child say to each other, in gob. Both are
// one binary, so the format needs no version.

// A job is a problem on its way to a child.
type job struct {
	Deadline time.Time
	// Substrate is its spec in JSON, since gob would lose a pointer to 0.
	Substrate []byte
	Request   embed.Request
	// Hosts and Free stand for the state, and for selectors, which cannot be sent.
	Hosts [][]int
	Free  []spectrum.Mask
}

func (p *problem) job(deadline time.Time) *job {
	j, spec := &job{Deadline: deadline, Request: embed.Request{Mode: p.mode}, Hosts: p.hosts}, p.sub.Spec()
	for i := range spec.Nodes {
		spec.Nodes[i].Labels, spec.Nodes[i].Ports = nil, nil
	}
	j.Substrate, _ = json.Marshal(spec) // A valid spec has only finite numbers.
	for _, n := range p.nodes {
		j.Request.Nodes = append(j.Request.Nodes, embed.VirtualNode{Name: n.Name, Compute: n.Compute})
	}
	for _, l := range p.links {
		j.Request.Links = append(j.Request.Links, *l.VirtualLink)
	}
	for _, f := range p.fibers {
		j.Free = append(j.Free, f.free)
	}
	return j
}

func (j *job) problem() (*problem, error) {
	var spec embed.SubstrateSpec
	if err := json.Unmarshal(j.Substrate, &spec); err != nil {
		return nil, err
	}
	sub, err := embed.NewSubstrate(spec)
	if err != nil {
		return nil, err
	}
	p := newProblem(embed.NewState(sub), &j.Request)
	p.hosts = j.Hosts
	for e := range p.fibers {
		p.fibers[e].free = j.Free[e]
	}
	return p, nil
}

// A report is the best embedding so far, or how the child's work ended.
type report struct {
	Final     bool
	Embedding *embed.Embedding

	// A final report with no embedding has one of these.
	Infeasible, OutOfTime bool
	Blocked               *embed.BlockedError
	Failure               string
}

func finalReport(e *embed.Embedding, err error) report {
	r := report{Final: true, Embedding: e, Infeasible: errors.Is(err, errInfeasible), OutOfTime: errors.Is(err, context.DeadlineExceeded)}
	if err != nil {
		r.Blocked, _ = errors.AsType[*embed.BlockedError](err)
		r.Failure = err.Error()
	}
	return r
}

// err is for a final report that has neither an embedding nor a refusal.
func (r report) err() error {
	switch {
	case r.Infeasible:
		return errInfeasible
	case r.OutOfTime:
		return context.DeadlineExceeded
	}
	return errors.New(r.Failure)
}

package embed

import "slices"

// This file is the part of Verify that compares an embedding with its request.

func (v *verifier) checkNodesServed(req *Request, e *Embedding) {
	var placed [MaxVirtualNodes]bool
	for _, p := range e.Nodes {
		i := req.node(p.Name)
		if i < 0 || placed[i] {
			v.fail("node %q is not in the request, or is placed twice", p.Name)
			continue
		}
		placed[i] = true
		n := &req.Nodes[i]
		if p.Compute != n.Compute {
			v.fail("node %q: has %d compute, but needs %d", n.Name, p.Compute, n.Compute)
		}
		if len(n.Candidates) > 0 && !slices.Contains(n.Candidates, p.Host) {
			v.fail("node %q: host %q is not one of its candidates", n.Name, p.Host)
		}
		if n.Selector != nil {
			if host, ok := v.sub.nodeIndex.find(p.Host); ok && !n.Selector(v.sub.spec.Nodes[host].Labels) {
				v.fail("node %q: host %q does not match its selector", n.Name, p.Host)
			}
		}
	}
	for i := range req.Nodes {
		if !placed[i] {
			v.fail("node %q has no host", req.Nodes[i].Name)
		}
	}
}

func (v *verifier) checkLinksServed(req *Request, e *Embedding, wears []wear) {
	var (
		// served has a bit for each route of a link.
		served [MaxVirtualLinks]uint8
		// Of a transparent network: its first link with a format, the largest
		// such link, the worst that any suffers, and whether any link needs the whole block.
		formatted *Lightpath
		largest   *VirtualLink
		worst     wear
		filled    bool
	)
	for i := range e.Links {
		l := &e.Links[i]
		at := req.link(l.LinkName())
		route := uint8(1)
		if l.Role == Backup {
			route = 2
		}
		if at < 0 || (served[at]&route != 0 && l.Segment <= 1) {
			v.fail("link %q is not in the request, or has two lightpaths", l.Name)
			continue
		}
		want := &req.Links[at]
		if l.Segment <= 1 {
			served[at] |= route
			v.checkRoute(want, i, e, wears)
		}
		v.checkKind(req.Mode, want, l)
		fills := v.checkCapacity(want, l)
		if req.Mode == Opaque {
			v.checkThrift(want, l, wears[i], fills)
			continue
		}

		if first := &e.Links[0]; l.Block != first.Block {
			v.fail("link %q: holds %v, but in a transparent network must match link %q at %v", l.Name, l.Block, first.Name, first.Block)
		}
		filled = filled || fills
		if l.Modulation == "" {
			continue
		}
		if formatted == nil {
			formatted = l
		}
		if l.Modulation != formatted.Modulation {
			v.fail("link %q: uses %s, but in a transparent network must match link %q with %s",
				l.Name, l.Modulation, formatted.Name, formatted.Modulation)
		}
		if largest == nil || want.Bandwidth > largest.Bandwidth {
			largest = want
		}
		worst = wear{max(worst.length, wears[i].length), max(worst.noise, wears[i].noise), max(worst.dispersion, wears[i].dispersion)}
	}
	if req.Mode == Transparent && len(e.Links) > 0 {
		if formatted == nil {
			formatted = &e.Links[0]
		}
		v.checkThrift(largest, formatted, worst, filled)
	}
	for i := range req.Links {
		if served[i] == 0 {
			v.fail("link %q has no lightpath", req.Links[i].Name)
		}
	}
}

// checkKind checks that a link may have such a lightpath, wherever its block is.
func (v *verifier) checkKind(mode Mode, want *VirtualLink, l *Lightpath) {
	if want.Protected != (l.Role != "") {
		v.fail("link %q: must have a role if, and only if, it is protected", l.Name)
	}
	if want.Avoid != nil {
		v.checkAvoid(want.Avoid, l)
	}
	if l.Segment == 1 && (mode == Transparent || want.Slots > 0) {
		v.fail("link %q: is regenerated, which only an opaque link with a bandwidth may be", l.Name)
	}
}

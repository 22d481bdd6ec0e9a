package embed

import "slices"

// checkPorts checks that each end of a lightpath has a free port of its own, just where the node lists any.
func (v *verifier) checkPorts(e *Embedding) {
	var holders map[[2]string]string
	for i := range e.Links {
		l := &e.Links[i]
		if len(l.Path) == 0 || (v.state.left.Ports.Words() == 0 && l.FromPort == "" && l.ToPort == "") {
			continue
		}
		if holders == nil {
			holders = map[[2]string]string{}
		}
		for _, at := range [][2]string{{l.Path[0], l.FromPort}, {l.End(), l.ToPort}} {
			v.checkPort(l, at[0], at[1], holders[at])
			holders[at] = l.Name
		}
	}
}

// checkPort checks one end of l. If an earlier lightpath has the same port, rival is its name.
func (v *verifier) checkPort(l *Lightpath, node, port, rival string) {
	site, ok := v.sub.nodeIndex.find(node)
	if !ok {
		return
	}
	listed := v.sub.spec.Nodes[site].Ports
	switch place := slices.Index(listed, port); {
	case port == "" && listed == nil:
	case port == "":
		v.fail("link %q: has no port at %q", l.Name, node)
	case place < 0:
		v.fail("link %q: %q has no port %q", l.Name, node, port)
	case !v.state.left.Ports.At(site).Has(place):
		v.fail("link %q: port %q of %q is in use", l.Name, port, node)
	case rival != "":
		v.fail("links %q and %q share port %q of %q", rival, l.Name, port, node)
	}
}

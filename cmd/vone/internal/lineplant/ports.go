package lineplant

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/internal/tapi"
)

// addPorts makes one of each service point that goes both ways, and of each pair on one edge that go one way.
func (r *reading) addPorts() {
	foreign, placed := map[string]bool{}, map[string]bool{}
	for _, s := range r.Services {
		for _, uuid := range s.Points {
			_, isOurs := s.IDOn(r.substrate)
			foreign[uuid] = foreign[uuid] || !isOurs
		}
	}
	var inUse, unpaired, bare []string
	for _, n := range r.Nodes {
		node, ports := r.nodeNames[n], []v1alpha1.LinePort(nil)
		for _, edge := range n.Edges {
			found, left := r.portsAt(edge, placed)
			unpaired = append(unpaired, left...)
			for _, uuids := range found {
				label := cmp.Or(edge.Names.Get("NEP_NAME", "name", "local-name"), r.Points[uuids[0]].Names.Get("SIP_NAME", "name", "local-name"), uuids[0])
				ports = append(ports, v1alpha1.LinePort{Node: node, Name: cmp.Or(strings.TrimPrefix(slug(label), node+"-"), "port"), ServicePoints: uuids})
			}
		}
		slices.SortFunc(ports, comparePorts)
		names, before := nameSet{}, len(r.Line.Ports)
		for _, port := range ports {
			if port.Name = names.add(port.Name); slices.ContainsFunc(port.ServicePoints, func(uuid string) bool { return foreign[uuid] }) {
				inUse = append(inUse, node+"/"+port.Name)
			} else {
				r.Line.Ports = append(r.Line.Ports, port)
			}
		}
		if len(r.Line.Ports) == before {
			bare = append(bare, node)
		}
	}
	slices.SortFunc(r.Line.Ports, comparePorts)
	r.drop("ports at which others have a service", inUse)
	r.drop("one-way service points that have no one opposite on their edge", unpaired)
	if len(bare) > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("no lightpath can end at %s without a free port, such as %q",
			english.Plural(len(bare), "node", ""), slices.Min(bare)))
	}
}

func comparePorts(a, b v1alpha1.LinePort) int {
	return cmp.Or(strings.Compare(a.Node, b.Node), len(a.Name)-len(b.Name), strings.Compare(a.Name, b.Name), slices.Compare(a.ServicePoints, b.ServicePoints))
}

// portsAt returns the service points of each port at an edge, and those that are left. It passes over those that are placed.
func (r *reading) portsAt(edge *tapi.Edge, placed map[string]bool) (ports [][]string, left []string) {
	var in, out []string
	for _, uuid := range edge.Points {
		switch p := r.Points[uuid]; {
		case p == nil || !p.Photonic || placed[uuid]:
		case p.Direction == tapi.Input:
			in = append(in, uuid)
		case p.Direction == tapi.Output:
			out = append(out, uuid)
		default:
			ports = append(ports, []string{uuid})
		}
		placed[uuid] = true
	}
	if len(in) == 1 && len(out) == 1 {
		return append(ports, []string{in[0], out[0]}), nil
	}
	return ports, append(in, out...)
}

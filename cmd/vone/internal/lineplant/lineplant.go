// Package lineplant makes a substrate and its LineSystem of a Transport API context.
package lineplant

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gosimple/unidecode"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/topology"
	"github.com/vone-operator/vone/internal/tapi"
)

var contextMember = regexp.MustCompile(`"(tapi-common:context|tapi-topology:topology-context)"\s*:`)

// IsContext reports whether a file is JSON with the marks of one.
func IsContext(text []byte) bool {
	return bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) && contextMember.Match(text)
}

// A Plant is a line system in a substrate's names.
type Plant struct {
	topology.Topology
	// Line lacks only its endpoint.
	Line v1alpha1.LineSystemSpec
	// risks are by fiber.
	risks map[string][]string
}

// A reading is a plant in the making.
type reading struct {
	Plant
	*tapi.Context
	substrate string
	nodeNames map[*tapi.Node]string
	// linksOf is by fiber.
	linksOf map[string][]*tapi.Link
}

// Read takes the name that the substrate will have, to tell vone's own services from others.
// The length is that of every fiber, and may be nil.
func Read(text []byte, substrate string, length *embed.Length) (*Plant, error) {
	context, err := tapi.Decode(bytes.NewReader(text), nil)
	if errors.Is(err, tapi.ErrNoContext) {
		return nil, errors.New("this is only a part of a T-API context: save the whole of data/tapi-common:context")
	} else if err != nil {
		return nil, fmt.Errorf("reading the T-API context: %w", err)
	}
	if len(context.Nodes) == 0 {
		return nil, errors.New("the T-API context has no topology with nodes")
	}
	r := &reading{Context: context, substrate: substrate, nodeNames: map[*tapi.Node]string{}, linksOf: map[string][]*tapi.Link{}}
	r.Format = "a T-API context"
	r.addNodes()
	r.addFibers()
	if length == nil && len(r.Fibers) > 0 {
		return nil, errors.New("a T-API context has no lengths of fibers; give one with --default-length-km, and correct each afterwards")
	}
	for i := range r.Fibers {
		r.Fibers[i].Length = *length
	}
	if len(r.Fibers) > 0 {
		r.Assumed = append(r.Assumed, length.String()+" for every fiber")
	}
	r.addPorts()
	return &r.Plant, r.addSpectrum()
}

// Complete gives a substrate that was made of the topology its ports and risks.
func (p *Plant) Complete(spec *v1alpha1.SubstrateNetworkSpec) {
	ports := map[string][]string{}
	for _, port := range p.Line.Ports {
		ports[port.Node] = append(ports[port.Node], port.Name)
	}
	for i := range spec.Nodes {
		// To leave the list out would lift the limit.
		spec.Nodes[i].Ports = append([]string{}, ports[spec.Nodes[i].Name]...)
	}
	for i := range spec.Fibers {
		spec.Fibers[i].Risks = p.risks[spec.Fibers[i].Name]
	}
}

func (r *reading) addNodes() {
	label := func(n *tapi.Node) string {
		return cmp.Or(slug(n.Names.Get("NODE_NAME", "name", "local-name")), slug(n.UUID), "node")
	}
	names := nameSet{}
	// A controller lists them in any order, and the names must not depend on it.
	for _, n := range slices.SortedFunc(slices.Values(r.Nodes), func(a, b *tapi.Node) int {
		return cmp.Or(strings.Compare(label(a), label(b)), strings.Compare(a.UUID, b.UUID))
	}) {
		r.nodeNames[n] = names.add(label(n))
		r.Topology.Nodes = append(r.Topology.Nodes, topology.Node{Name: r.nodeNames[n], Location: locationOf(n.Names)})
	}
}

func locationOf(names tapi.Names) *topology.Location {
	latitude, err1 := strconv.ParseFloat(names.Get("latitude"), 64)
	longitude, err2 := strconv.ParseFloat(names.Get("longitude"), 64)
	if err1 == nil && err2 == nil && latitude >= -90 && latitude <= 90 && longitude >= -180 && longitude <= 180 {
		return &topology.Location{Latitude: latitude, Longitude: longitude}
	}
	return nil
}

// drop notes that some things, by UUID or name, are left out.
func (r *reading) drop(what string, which []string) {
	if len(which) > 0 {
		r.Dropped = append(r.Dropped, fmt.Sprintf("%s: %d, such as %.80q", what, len(which), slices.Min(which)))
	}
}

var notInName = regexp.MustCompile(`[^a-z0-9]+`)

// slug leaves room for a number, in the 63 characters of a name.
func slug(label string) string {
	return strings.Trim(fmt.Sprintf("%.56s", strings.Trim(notInName.ReplaceAllString(strings.ToLower(unidecode.Unidecode(label)), "-"), "-")), "-")
}

type nameSet map[string]bool

// add returns the name, with a number after it if it is taken.
func (s nameSet) add(name string) string {
	unique := name
	for n := 2; s[unique]; n++ {
		unique = fmt.Sprint(name, "-", n)
	}
	s[unique] = true
	return unique
}

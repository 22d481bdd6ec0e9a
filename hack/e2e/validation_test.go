package e2e_test

import (
	"fmt"
	"strings"
	"testing"
)

// repeat lists n items made from a format that takes the item's number.
func repeat(n int, format string) string {
	var items strings.Builder
	for i := range n {
		fmt.Fprintf(&items, format+", ", i)
	}
	return items.String()
}

// testValidation checks that plan and the cluster accept and refuse the same.
func testValidation(t *testing.T) {
	long := strings.Repeat("x", 60)
	selecting := func(labels, expressions, values int) []string {
		return []string{"{name: a}", "{name: a, nodeSelector: {matchLabels: {" + repeat(labels, "k%d: v") + "}, matchExpressions: [" +
			repeat(expressions-2, "{key: k%d, operator: Exists}") + "{key: k, operator: In, values: [v]}, " +
			"{key: k, operator: NotIn, values: [" + repeat(values-1, "v%d") + "]}]}}"}
	}
	for name, c := range map[string]struct {
		base    string
		changes []string
		refusal string
	}{
		"a network":               {base: network},
		"a substrate":             {base: substrate},
		"a line system":           {base: lineSystem},
		"a password in its URL":   {lineSystem, []string{"https://", "https://me:s3cret@"}, "must have no user"},
		"a URL with no scheme":    {lineSystem, []string{"https://", ""}, "must be a URL"},
		"three links for a fiber": {lineSystem, []string{"[x]", "[x, y, z]"}, "must have at most 2 items"},
		"a port twice":            {substrate, []string{"nodes: [{", "nodes: [{ports: [p, p], "}, "Duplicate value"},
		"a quota for all":         {base: plant(`quotas: [{namespace: "*", compute: 0}]`)},
		"a null list":             {network, []string{"links: [", "links: #"}, ""},
		"a 6.25 GHz grid":         {substrate, []string{"slots: 8", "slots: 8, slotWidthGHz: 6.25, startTHz: 193.10625"}, ""},
		"a fixed grid":            {substrate, []string{"slots: 8", "slots: 8, slotWidthGHz: 50, startTHz: 192"}, ""},
		"a fiber to nowhere":      {substrate, []string{"to: B", "to: Z"}, ""},
		"the largest network": {network, []string{
			"{name: a}, {name: b}", repeat(64, "{name: "+long+"%d}"),
			"{name: ab, from: a, to: b, bandwidthGbps: 12.5}", repeat(256, "{name: l%d, from: "+long+"62, to: "+long+"63, slots: 1}"),
		}, ""},
		"the largest substrate": {substrate, []string{
			"{name: A}, ", "{name: A}, " + repeat(998, "{name: n%d}"),
			"fibers: [", "fibers: [" + repeat(2999, "{name: f%d, from: A, to: B, lengthKm: 1}"),
		}, ""},
		"the largest selector": {network, selecting(64, 32, 1000), ""},

		"too many labels":      {network, selecting(65, 32, 1000), "spec.nodes[0].nodeSelector.matchLabels: Invalid value"},
		"too many expressions": {network, selecting(64, 33, 1000), "at most 32 matchExpressions"},
		"too many values":      {network, selecting(64, 32, 1001), "at most 1000 values"},
		"an unknown start":     {network, []string{"from: a", "from: z"}, "link ab starts at an unknown node, z"},
		"an unknown end":       {network, []string{"to: b", "to: z"}, "link ab ends at an unknown node, z"},
		"a self-loop":          {network, []string{"to: b", "to: a"}, "a link cannot join a node to itself"},
		"a repeated node":      {network, []string{"{name: b}", "{name: b}, {name: b}"}, "spec.nodes[2]: Duplicate value"},
		"a repeated link":      {network, []string{"links: [", "links: [{name: ab, from: b, to: a, slots: 1}, "}, "spec.links[1]: Duplicate value"},
		"both demands":         {network, []string{"12.5", "12.5, slots: 1"}, "exactly one of bandwidthGbps and slots"},
		"no demand":            {network, []string{", bandwidthGbps: 12.5", ""}, "exactly one of bandwidthGbps and slots"},
		"no bandwidth":         {network, []string{"12.5", "0"}, "spec.links[0].bandwidthGbps in body should be greater than 0"},
		"a bandwidth in words": {network, []string{"12.5", "100G"}, "must be of type number"},
		"half a compute unit":  {network, []string{"name: a}", "name: a, compute: 0.5}"}, "must be of type integer"},
		"the other mode":       {network, []string{"spec:", "spec:\n  algorithm: LRC-LaSP"}, "this algorithm is for mode Transparent"},
		"the other algorithm":  {network, []string{"spec:", "spec:\n  mode: Transparent\n  algorithm: FF"}, "this algorithm is for mode Opaque"},
		"an unknown algorithm": {network, []string{"spec:", "spec:\n  algorithm: Magic"}, `Unsupported value: "Magic"`},
		"a misspelt field":     {network, []string{"bandwidthGbps", "bandwithGbps"}, `unknown field "spec.links[0].bandwithGbps"`},
		"misspelt metadata":    {network, []string{"name: net", "name: net, lables: {}"}, `unknown field "metadata.lables"`},
		"a bad name":           {network, []string{"name: net", "name: Net"}, "RFC 1123"},
		"too many nodes":       {network, []string{"nodes: [", "nodes: [" + repeat(63, "{name: n%d}")}, "must have at most 64 items"},
		"too many slots":       {substrate, []string{"slots: 8", "slots: 4097"}, "less than or equal to 4096"},
		"an odd slot width":    {substrate, []string{"slots: 8", "slots: 8, slotWidthGHz: 10"}, "must be 6.25 or a multiple of 12.5"},
		"a start off the grid": {substrate, []string{"slots: 8", "slots: 8, startTHz: 193.101"}, "must be on the 6.25 GHz raster"},
		"nothing but guard":    {substrate, []string{"slots: 8", "slots: 8, guardSlots: 8"}, "guardSlots must be less than slots"},
		"real modes":           {plant("optics: {marginDB: 0, modes: [" + mode + "]}"), nil, ""},
		"a mode too narrow":    {plant("optics: {modes: [" + mode + "]}"), []string{"37.5", "31"}, "spec.optics.modes[0].widthGHz: Invalid value"},
		"no mode":              {plant("optics: {modes: []}"), nil, "spec.optics.modes in body should have at least 1 items"},
		"modes and formats":    {plant("optics: {modes: [" + mode + "]}\n  modulations: [{name: m, spectralEfficiency: 1, reachKm: 1}]"), nil, "optics cannot stand beside modulations"},
		"a fiber loop":         {substrate, []string{"to: B", "to: A"}, "a fiber cannot join a node to itself"},
		"a negative quota":     {plant("quotas: [{namespace: a, slots: -1}]"), nil, "spec.quotas[0].slots in body should be greater than or equal to 0"},
		"a repeated quota":     {plant("quotas: [{namespace: a}, {namespace: a}]"), nil, "spec.quotas[1]: Duplicate value"},
		"a quota by pattern":   {plant("quotas: [{namespace: team-*}]"), nil, "spec.quotas[0].namespace in body should match"},
		"no length":            {substrate, []string{", lengthKm: 0", ""}, "spec.fibers[0].lengthKm: Required value"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			text := strings.NewReplacer(c.changes...).Replace(c.base)
			_, err := cluster.Kubectl(t.Context(), text, "create", "--dry-run=server", "-f", "-")
			if refused := err != nil; refused != (c.refusal != "") || (refused && !strings.Contains(err.Error(), c.refusal)) {
				t.Errorf("the cluster says %v, want %q", err, c.refusal)
			}
			_, messages, status := vone(t, text, "plan", "-f", "-")
			if refused := status == 1; refused != (c.refusal != "") || !strings.Contains(messages, c.refusal) {
				t.Errorf("plan exits with %d and says %s, want %q", status, messages, c.refusal)
			}
		})
	}
}

func testImmutability(t *testing.T) {
	clearAfterwards(t)
	pipe(t, network, "apply")
	refused(t, "substrateRef is immutable", strings.Replace(network, "plant", "other", 1), "apply", "-f", "-")
}

const mode = "{name: m, rateGbps: 100, baudGBd: 32, widthGHz: 37.5, requiredOSNRDB: 12}"

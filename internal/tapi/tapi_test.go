package tapi

import (
	"encoding/json"
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/vone-operator/vone/embed/spectrum"
)

// sparse has bare numbers, Hz, members in any order, and a service that says all through its connections.
const sparse = `{"tapi-common:context": {
 "tapi-connectivity:connectivity-context": {
  "connectivity-service": [{"uuid": "s", "end-point": [{"local-id": 7, "service-interface-point": {"service-interface-point-uuid": "p"}}],
   "connection": [{"connection-uuid": "top"}], "vendor:extra": [[{}]]}],
  "connection": [{"uuid": "top", "lifecycle-state": "INSTALLED", "operational-state": "ENABLED", "lower-connection": [{"connection-uuid": "cross"}]},
   {"uuid": "cross", "operational-state": "DISABLED", "lower-connection": [{"connection-uuid": "top"}],
    "connection-end-point": [{"node-uuid": "n", "node-edge-point-uuid": "e", "connection-end-point-uuid": "c"}]}]},
 "service-interface-point": null,
 "tapi-topology:topology-context": {"topology": [{"node": [{"uuid": "n", "name": [{"value-name": "Latitude", "value": 41.5}], "owned-node-edge-point": [{"uuid": "e",
  "tapi-photonic-media:media-channel-node-edge-point-spec": {"mc-pool": {
   "supportable-spectrum": [{"lower-frequency": 191000000, "upper-frequency": "196000000000000"}],
   "available-spectrum": [{"lower-frequency": 1.92e8, "upper-frequency": 196000000}]}},
  "tapi-connectivity:cep-list": {"connection-end-point": [{"uuid": "c", "tapi-photonic-media:media-channel-connection-end-point-spec":
   {"media-channel": {"occupied-spectrum": {"lower-frequency": "193050000", "upper-frequency": "193000000"}}}}]}}]}]}]}}}`

func TestDecodeReadsWhatControllersSend(t *testing.T) {
	c, err := Decode(strings.NewReader(sparse), nil)
	if err != nil {
		t.Fatal(err)
	}
	edge, s := c.Nodes[0].Edges[0], c.Services[0]
	got := fmt.Sprintln(c.Nodes[0].Names.Get("latitude"), edge.Supportable, edge.Taken, s.Band, s.State, s.Points, s.Edges[0] == edge)
	const want = "41.5 [191 to 196 THz] [191 to 192 THz 193 to 193.05 THz] 193 to 193.05 THz {INSTALLED DISABLED} [p] true\n"
	if got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}

func TestDecodeNamesThePlaceOfAFault(t *testing.T) {
	for want, edit := range map[string][2]string{
		"topology: entry 1: node: entry 1: the frequency 2e10 is neither in MHz nor in Hz": {"1.92e8", "2e10"},
		"connectivity-service: entry 1: uuid of it is an unexpected number":                {`"uuid": "s"`, `"uuid": 1`},
		"service-interface-point: it is not a list":                                        {"null", "{}"},
		"more follows the end": {"]}]}]}}}", "]}]}]}}} {}"},
	} {
		if _, err := Decode(strings.NewReader(strings.Replace(sparse, edit[0], edit[1], 1)), nil); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
	for end := range len(sparse) {
		if _, err := Decode(strings.NewReader(sparse[:end]), nil); err == nil {
			t.Fatalf("the first %d bytes pass for a whole context", end)
		}
	}
}

// Line systems keep these, so a later release must make the same.
func TestTheTagNeverChanges(t *testing.T) {
	const want = "vone/plant/team/n/a-b/96044d97-c754-8fc4-8352-a811ff6e1497"
	tag := Tag{"plant/team/n/a-b", NewID("plant", "team/n/a-b", "A p1 B p1 A-B 191325000 191375000").For(Back)}
	if tag.Name() != want {
		t.Fatalf("the name is %s", tag.Name())
	}
	named := func(name string) Names { return Names{{serviceName, text(name)}} }
	for what, c := range map[string]struct {
		Service
		isOurs bool
	}{
		"by name":             {Service{UUID: "replaced", Names: named(want)}, true},
		"by UUID":             {Service{UUID: strings.ToUpper(tag.ID.String()), Names: Names{{"local-name", "x"}}}, true},
		"with its name cut":   {Service{UUID: tag.ID.String(), Names: named(want[:40])}, true},
		"a look-alike":        {Service{UUID: "x", Names: named("vone/plant/team/n/a-b")}, false},
		"another substrate's": {Service{UUID: NewID("other", "", "").String()}, false},
	} {
		if id, isOurs := c.IDOn("plant"); isOurs != c.isOurs || (isOurs && id != tag.ID) {
			t.Errorf("%s: %v, %v", what, id, isOurs)
		}
	}
}

func TestACapacityIsWhole(t *testing.T) {
	for width, want := range map[spectrum.MHz]string{50_000: `{"value":"50","unit":"GHz"}`, 37_500: `{"value":"37500","unit":"MHz"}`} {
		body, err := json.Marshal(&Order{Tag: Tag{ID: NewID("", "", "")}, From: &Point{}, To: &Point{}, Band: Band{193_000_000, 193_000_000 + width}})
		if !strings.Contains(string(body), want) || !strings.Contains(string(body), `"lower-frequency":"193000000"`) {
			t.Errorf("%s, %v", body, err)
		}
	}
}

func TestBandsAgreeWithSetsOfSlots(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	const slots = 24
	fine, coarse := spectrum.Grid{Slots: slots, SlotWidth: 1}, spectrum.Grid{Slots: 5, SlotWidth: 3, Start: 4}
	rapid.Check(t, func(t *rapid.T) {
		draw := func() (Bands, spectrum.Mask) {
			bands, mask := []Band{}, spectrum.NewMask(slots)
			for range rapid.IntRange(0, 5).Draw(t, "bands") {
				b := spectrum.Block{First: rapid.IntRange(0, slots-6).Draw(t, "first"), Slots: rapid.IntRange(1, 6).Draw(t, "slots")}
				mask.Add(b)
				bands = append(bands, BandOf(fine, b))
			}
			return Union(bands), mask
		}
		a, left := draw()
		b, taken := draw()
		for block := range taken.Blocks() {
			left.Remove(block)
		}
		var want Bands
		touched, got := spectrum.NewMask(coarse.Slots), spectrum.NewMask(coarse.Slots)
		for block := range left.Blocks() {
			want = append(want, BandOf(fine, block))
			for slot := range coarse.Slots {
				if one := (spectrum.Block{First: slot, Slots: 1}); BandOf(coarse, one).Overlaps(BandOf(fine, block)) {
					touched.Add(one)
				}
			}
		}
		for _, block := range want.Blocks(coarse) {
			got.Add(block)
		}
		if diff := cmp.Diff(want, a.Without(b)) + cmp.Diff(touched, got); diff != "" {
			t.Fatalf("%v without %v:\n%s", a, b, diff)
		}
	})
}

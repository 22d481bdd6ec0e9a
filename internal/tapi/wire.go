// Package tapi reads and writes the part of the Transport API 2.1.3 that concerns media
// channels. It writes strictly by the models, and reads what real controllers send.
package tapi

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"github.com/vone-operator/vone/embed/spectrum"
)

// The types in this file are named after the groupings of the models.

type nameAndValue struct {
	Name  string `json:"value-name"`
	Value text   `json:"value"`
}

// A text is a string that may come as a bare number.
type text string

func (t *text) UnmarshalJSON(raw []byte) error {
	if raw[0] != '"' && string(raw) != "null" {
		*t = text(raw)
		return nil
	}
	return json.Unmarshal(raw, (*string)(t))
}

// A frequency is in MHz, and a JSON string. It may come bare, or in Hz as from version 2.4.
type frequency spectrum.MHz

func (f frequency) MarshalJSON() ([]byte, error) { return fmt.Appendf(nil, `"%d"`, f), nil }

func (f *frequency) UnmarshalJSON(raw []byte) error {
	if string(raw) == "null" {
		return nil
	}
	// No fiber carries light above 1000 THz, or below 1 THz.
	const mostMHz, leastHz, mostHz = 1e9, 1e12, 1e15
	x, err := strconv.ParseFloat(string(bytes.Trim(raw, `"`)), 64)
	switch {
	case err == nil && x >= 0 && x < mostMHz:
		*f = frequency(math.Round(x))
	case err == nil && x >= leastHz && x < mostHz:
		*f = frequency(math.Round(x / 1e6))
	default:
		return fmt.Errorf("the frequency %.40s is neither in MHz nor in Hz", raw)
	}
	return nil
}

type spectrumBand struct {
	Lower      frequency           `json:"lower-frequency"`
	Upper      frequency           `json:"upper-frequency"`
	Constraint frequencyConstraint `json:"frequency-constraint,omitzero"`
}

type frequencyConstraint struct {
	GridType    string `json:"grid-type"`
	Granularity string `json:"adjustment-granularity"`
}

type poolSpec struct {
	Pool struct {
		Supportable []spectrumBand `json:"supportable-spectrum"`
		Available   []spectrumBand `json:"available-spectrum"`
		Occupied    []spectrumBand `json:"occupied-spectrum"`
	} `json:"mc-pool"`
}

type states struct {
	Lifecycle   string `json:"lifecycle-state,omitempty"`
	Operational string `json:"operational-state,omitempty"`
}

type serviceInterfacePoint struct {
	UUID       string         `json:"uuid"`
	Names      []nameAndValue `json:"name"`
	Layer      string         `json:"layer-protocol-name"`
	Qualifiers []string       `json:"supported-layer-protocol-qualifier"`
	Direction  string         `json:"direction"`
	Spec       poolSpec       `json:"tapi-photonic-media:media-channel-service-interface-point-spec"`
}

type pointRef struct {
	UUID string `json:"service-interface-point-uuid"`
}

type node struct {
	UUID  string          `json:"uuid"`
	Names []nameAndValue  `json:"name"`
	Edges []nodeEdgePoint `json:"owned-node-edge-point"`
}

type nodeEdgePoint struct {
	UUID   string         `json:"uuid"`
	Names  []nameAndValue `json:"name"`
	Points []pointRef     `json:"mapped-service-interface-point"`
	Spec   poolSpec       `json:"tapi-photonic-media:media-channel-node-edge-point-spec"`
	CEPs   struct {
		List []connectionEndPoint `json:"connection-end-point"`
	} `json:"tapi-connectivity:cep-list"`
}

type connectionEndPoint struct {
	UUID string `json:"uuid"`
	Spec struct {
		Channel struct {
			Occupied spectrumBand `json:"occupied-spectrum"`
		} `json:"media-channel"`
	} `json:"tapi-photonic-media:media-channel-connection-end-point-spec"`
}

type edgeRef struct {
	Node string `json:"node-uuid"`
	Edge string `json:"node-edge-point-uuid"`
	// CEP is set in a connection.
	CEP string `json:"connection-end-point-uuid"`
}

type link struct {
	UUID      string         `json:"uuid"`
	Names     []nameAndValue `json:"name"`
	Layers    []string       `json:"layer-protocol-name"`
	Direction string         `json:"direction"`
	Ends      []edgeRef      `json:"node-edge-point"`
	Risks     []struct {
		Identifiers []text `json:"risk-identifier-list"`
	} `json:"risk-characteristic"`
	states
}

type connectionRef struct {
	UUID string `json:"connection-uuid"`
}

type connection struct {
	UUID   string          `json:"uuid"`
	Ends   []edgeRef       `json:"connection-end-point"`
	Lower  []connectionRef `json:"lower-connection"`
	Routes []struct {
		Hops []edgeRef `json:"connection-end-point"`
	} `json:"route"`
	states
}

type connectivityService struct {
	UUID           string          `json:"uuid"`
	Names          []nameAndValue  `json:"name"`
	Layer          string          `json:"service-layer"`
	Type           string          `json:"service-type"`
	Direction      string          `json:"connectivity-direction"`
	Administrative string          `json:"administrative-state"`
	Capacity       capacity        `json:"requested-capacity"`
	Resilience     resilienceType  `json:"resilience-type"`
	Links          []string        `json:"include-link"`
	Ends           []serviceEnd    `json:"end-point"`
	Connections    []connectionRef `json:"connection,omitempty"`
	states
}

type capacity struct {
	Size struct {
		Value text   `json:"value"`
		Unit  string `json:"unit"`
	} `json:"total-size"`
}

type resilienceType struct {
	Protection  string `json:"protection-type"`
	Restoration string `json:"restoration-policy"`
}

type serviceEnd struct {
	LocalID   text     `json:"local-id"`
	Layer     string   `json:"layer-protocol-name"`
	Qualifier string   `json:"layer-protocol-qualifier"`
	Direction string   `json:"direction"`
	Role      string   `json:"role"`
	Point     pointRef `json:"service-interface-point"`
	Spec      struct {
		Config struct {
			Spectrum spectrumBand `json:"spectrum"`
		} `json:"mc-config"`
	} `json:"tapi-photonic-media:media-channel-connectivity-service-end-point-spec"`
}

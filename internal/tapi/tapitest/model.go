package tapitest

import (
	"bytes"
	"strconv"
)

// These types follow the models.

// A number is a string, unless it is bare.
type number struct {
	text string
	bare bool
}

func (n number) MarshalJSON() ([]byte, error) {
	if n.bare {
		return []byte(n.text), nil
	}
	return strconv.AppendQuote(nil, n.text), nil
}

func (n *number) UnmarshalJSON(raw []byte) error {
	n.text = string(bytes.Trim(raw, `"`))
	return nil
}

// int returns 0 for what is no number.
func (n number) int() int64 {
	i, _ := strconv.ParseInt(n.text, 10, 64)
	return i
}

type name struct {
	Name  string `json:"value-name"`
	Value string `json:"value"`
}

func names(key, value string) []name { return []name{{key, value}} }

type band struct {
	Lower      number `json:"lower-frequency"`
	Upper      number `json:"upper-frequency"`
	Constraint struct {
		Grid        string `json:"grid-type"`
		Granularity string `json:"adjustment-granularity"`
	} `json:"frequency-constraint,omitzero"`
}

type states struct {
	Lifecycle   string `json:"lifecycle-state,omitempty"`
	Operational string `json:"operational-state,omitempty"`
}

type context struct {
	UUID       string         `json:"uuid"`
	Points     []servicePoint `json:"service-interface-point,omitempty"`
	Topologies struct {
		List []topology `json:"topology"`
	} `json:"tapi-topology:topology-context"`
	Connectivity connectivity `json:"tapi-connectivity:connectivity-context,omitzero"`
}

type servicePoint struct {
	UUID       string   `json:"uuid"`
	Names      []name   `json:"name"`
	Layer      string   `json:"layer-protocol-name"`
	Qualifiers []string `json:"supported-layer-protocol-qualifier"`
	Direction  string   `json:"direction"`
}

type pointRef struct {
	UUID string `json:"service-interface-point-uuid"`
}

type topology struct {
	UUID   string         `json:"uuid"`
	Layers []string       `json:"layer-protocol-name"`
	Nodes  []node         `json:"node"`
	Links  []topologyLink `json:"link,omitempty"`
}

// element is what nodes and links must both have.
type element struct {
	UUID      string              `json:"uuid"`
	Names     []name              `json:"name"`
	Layers    []string            `json:"layer-protocol-name"`
	Costs     []map[string]string `json:"cost-characteristic"`
	Latencies []map[string]string `json:"latency-characteristic"`
}

type node struct {
	element
	Edges []*edge `json:"owned-node-edge-point,omitempty"`
}

type edge struct {
	UUID       string     `json:"uuid"`
	Names      []name     `json:"name"`
	Layer      string     `json:"layer-protocol-name"`
	Qualifiers []string   `json:"supported-cep-layer-protocol-qualifier"`
	Points     []pointRef `json:"mapped-service-interface-point,omitempty"`
	Spec       struct {
		Pool struct {
			Supportable []band `json:"supportable-spectrum"`
			Occupied    []band `json:"occupied-spectrum,omitempty"`
		} `json:"mc-pool"`
	} `json:"tapi-photonic-media:media-channel-node-edge-point-spec,omitzero"`
	CEPs struct {
		List []connectionEnd `json:"connection-end-point"`
	} `json:"tapi-connectivity:cep-list,omitzero"`
}

type connectionEnd struct {
	UUID string `json:"uuid"`
	Spec struct {
		Channel struct {
			Occupied band `json:"occupied-spectrum"`
		} `json:"media-channel"`
	} `json:"tapi-photonic-media:media-channel-connection-end-point-spec"`
}

type edgeRef struct {
	Topology string `json:"topology-uuid"`
	Node     string `json:"node-uuid"`
	Edge     string `json:"node-edge-point-uuid"`
	CEP      string `json:"connection-end-point-uuid,omitempty"`
}

type topologyLink struct {
	element
	Direction   string              `json:"direction"`
	Ends        []edgeRef           `json:"node-edge-point"`
	Risks       []risk              `json:"risk-characteristic"`
	Validations []map[string]string `json:"validation-mechanism"`
	Transitions []string            `json:"transitioned-layer-protocol-name"`
}

type risk struct {
	Name        string   `json:"risk-characteristic-name"`
	Identifiers []string `json:"risk-identifier-list"`
}

type connectivity struct {
	Services    []service    `json:"connectivity-service"`
	Connections []connection `json:"connection,omitempty"`
}

type service struct {
	UUID           string `json:"uuid"`
	Names          []name `json:"name,omitempty"`
	Layer          string `json:"service-layer,omitempty"`
	Type           string `json:"service-type,omitempty"`
	Direction      string `json:"connectivity-direction,omitempty"`
	Administrative string `json:"administrative-state,omitempty"`
	states
	Capacity struct {
		Size struct {
			Value number `json:"value"`
			Unit  string `json:"unit"`
		} `json:"total-size"`
	} `json:"requested-capacity,omitzero"`
	Resilience  map[string]string   `json:"resilience-type,omitempty"`
	Links       []string            `json:"include-link,omitempty"`
	Ends        []serviceEnd        `json:"end-point"`
	Connections []map[string]string `json:"connection,omitempty"`
}

type serviceEnd struct {
	LocalID   number   `json:"local-id"`
	Layer     string   `json:"layer-protocol-name,omitempty"`
	Qualifier string   `json:"layer-protocol-qualifier,omitempty"`
	Direction string   `json:"direction,omitempty"`
	Role      string   `json:"role,omitempty"`
	Point     pointRef `json:"service-interface-point"`
	Spec      *endSpec `json:"tapi-photonic-media:media-channel-connectivity-service-end-point-spec,omitempty"`
}

type endSpec struct {
	Config struct {
		Spectrum band `json:"spectrum"`
	} `json:"mc-config"`
}

type connection struct {
	UUID string `json:"uuid"`
	states
	Ends   []edgeRef `json:"connection-end-point"`
	Routes []route   `json:"route"`
}

type route struct {
	LocalID number    `json:"local-id"`
	Hops    []edgeRef `json:"connection-end-point"`
}

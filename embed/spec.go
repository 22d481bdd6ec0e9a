package embed

import (
	"errors"
	"fmt"

	"github.com/vone-operator/vone/embed/internal/prose"
	"github.com/vone-operator/vone/embed/optics"
	"github.com/vone-operator/vone/embed/spectrum"
)

// Limits on the size of a substrate.
const (
	MaxNodes  = 1000
	MaxFibers = 3000
	MaxKPaths = 50
	// MaxPorts is for one node.
	MaxPorts = 4096
)

// Bounds on quantities, far above any real network, that rule out overflow.
const (
	maxCompute      = 1 << 40
	maxRegenerators = 100_000
	maxLength       = 1_000_000 * Kilometer
	maxBandwidth    = 1_000_000 * Gbps
	maxEfficiency   = 1000 * BitPerHz
)

const defaultKPaths = 10

// A SubstrateSpec describes a fiber plant. The order of its lists has no meaning.
type SubstrateSpec struct {
	Grid spectrum.Grid
	// KPaths is the number of candidate paths for a pair of nodes; 0 means 10.
	KPaths int
	// Modulations are the formats on offer. None means the paper's four:
	// BPSK, QPSK, 8QAM and 16QAM, which reach 3,000, 1,500, 750 and 375 km.
	Modulations []Modulation
	// Optics, if set, takes their place: lightpaths then go by signal quality.
	Optics *optics.System
	Nodes  []Node
	Fibers []Fiber
}

// Availability tells whether a node or fiber may be used.
type Availability uint8

const (
	// Up is in service.
	Up Availability = iota
	// Cordoned keeps what it carries and takes nothing new. For a node, that
	// includes lightpaths that only pass through.
	Cordoned
	// Down carries nothing.
	Down
	// Draining is Cordoned, and [Drain] moves what it carries.
	Draining
)

// String returns "up", "cordoned", "draining" or "down".
func (a Availability) String() string {
	if a > Draining {
		a = Down
	}
	return [...]string{"up", "cordoned", "down", "draining"}[a]
}

// A Node is a site that switches lightpaths and hosts virtual nodes.
type Node struct {
	Name         string
	Compute      int64
	Labels       map[string]string
	Availability Availability
	// Regenerators is how many carriers it can regenerate.
	Regenerators int
	// Ports name those at which it adds and drops lightpaths, one at each. If it is nil
	// there is no limit, and if it is empty no lightpath can end there.
	Ports []string
}

// A Fiber joins two nodes in both directions. Several may join one pair.
type Fiber struct {
	Name     string
	From, To string
	Length   Length
	// Reserved is spectrum lit by someone else.
	Reserved     []spectrum.Block
	Availability Availability
	// Risks name what it shares with others. The fibers of one risk fail together.
	Risks []string
	// GSNRDB, as [optics.NoiseOf] takes it, and DispersionPsNm count only with Optics.
	// Where they are nil, they follow from Length and the system's line.
	GSNRDB, DispersionPsNm *float64
}

// validate checks a spec whose lists are sorted by name.
func (s *SubstrateSpec) validate() error {
	switch {
	case len(s.Nodes) == 0:
		return errors.New("no nodes")
	case len(s.Nodes) > MaxNodes:
		return fmt.Errorf("%d nodes: the limit is %d", len(s.Nodes), MaxNodes)
	case len(s.Fibers) > MaxFibers:
		return fmt.Errorf("%d fibers: the limit is %d", len(s.Fibers), MaxFibers)
	case s.KPaths < 1 || s.KPaths > MaxKPaths:
		return fmt.Errorf("kPaths %d: must be from 1 to %d", s.KPaths, MaxKPaths)
	}
	if err := s.Grid.Validate(); err != nil {
		return fmt.Errorf("grid: %w", err)
	}
	if err := validateAll("modulation", s.Modulations, Modulation.validate); err != nil {
		return err
	}
	if err := s.validateOptics(); err != nil {
		return fmt.Errorf("optics: %w", err)
	}
	if err := validateAll("node", s.Nodes, Node.validate); err != nil {
		return err
	}
	return validateAll("fiber", s.Fibers, s.validateFiber)
}

func (n Node) validate() error {
	if n.Compute < 0 || n.Compute > maxCompute {
		return fmt.Errorf("compute %d must be from 0 to %d", n.Compute, int64(maxCompute))
	}
	if n.Regenerators < 0 || n.Regenerators > maxRegenerators {
		return fmt.Errorf("regenerators %d must be from 0 to %d", n.Regenerators, maxRegenerators)
	}
	if len(n.Ports) > MaxPorts {
		return fmt.Errorf("%d ports: the limit is %d", len(n.Ports), MaxPorts)
	}
	for i, port := range n.Ports {
		if port == "" {
			return errors.New("a port has no name")
		} else if i > 0 && port == n.Ports[i-1] {
			return fmt.Errorf("port %q is listed twice", port)
		}
	}
	return nil
}

func (s *SubstrateSpec) validateFiber(f Fiber) error {
	for _, end := range []string{f.From, f.To} {
		if _, ok := searchName(s.Nodes, end); !ok {
			return fmt.Errorf("its end %q is not a node", end)
		}
	}
	if f.From == f.To {
		return fmt.Errorf("joins %q to itself", f.From)
	}
	if f.Length < 0 || f.Length > maxLength {
		return fmt.Errorf("length %v must be from 0 to %v", f.Length, maxLength)
	}
	for _, b := range f.Reserved {
		if !s.Grid.Contains(b) {
			return fmt.Errorf("the reserved range of %s from slot %d is not within the grid's %s",
				prose.Count(b.Slots, "slot"), b.First, prose.Count(s.Grid.Slots, "slot"))
		}
	}
	return f.validateQuality()
}

// Package simulate runs scenario files and reports their results.
package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/cmd/vone/internal/manifest"
	"github.com/vone-operator/vone/cmd/vone/internal/textfile"
	"github.com/vone-operator/vone/config"
	"github.com/vone-operator/vone/controllers/allocate"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/sim"
)

// A File is a scenario as it is written.
type File struct {
	Substrate  string        `json:"substrate"`
	Mode       v1alpha1.Mode `json:"mode"`
	Algorithms []string      `json:"algorithms"`
	Loads      []float64     `json:"loads"`
	Requests   int           `json:"requests"`
	Seed       uint64        `json:"seed"`
	Traffic    traffic       `json:"traffic"`
	// Slots and Modulations, if set, replace those of the substrate.
	Slots       int32                 `json:"slots"`
	Modulations []v1alpha1.Modulation `json:"modulations"`

	// Name is how messages call the file.
	Name      string `json:"-"`
	substrate *embed.Substrate
}

type traffic struct {
	Shape           sim.Shape     `json:"shape"`
	LinkProbability float64       `json:"linkProbability"`
	Nodes           span[int]     `json:"nodes"`
	Compute         span[int64]   `json:"compute"`
	BandwidthGbps   span[float64] `json:"bandwidthGbps"`
	Slots           span[int]     `json:"slots"`
	Pinned          bool          `json:"pinned"`
	Protected       float64       `json:"protected"`
	Survivable      bool          `json:"survivable"`
	Movable         float64       `json:"movable"`
}

type span[T int | int64 | float64] struct {
	Min     T         `json:"min"`
	Max     T         `json:"max"`
	Step    T         `json:"step"`
	Weights []float64 `json:"weights"`
}

func rangeOf[T int | int64](s span[T]) sim.Range[T] {
	return sim.Range[T]{Min: s.Min, Max: s.Max, Step: s.Step}
}

// Title is the name without its folder and extension.
func (f *File) Title() string { return strings.TrimSuffix(filepath.Base(f.Name), filepath.Ext(f.Name)) }

const builtInFolder = "scenarios"

// BuiltIn returns the names of the scenarios that ship with the program.
func BuiltIn() []string {
	names, _ := fs.Glob(config.Files, builtInFolder+"/*.yaml") // The pattern is valid.
	for i, name := range names {
		names[i] = strings.TrimSuffix(path.Base(name), ".yaml")
	}
	return names
}

// LoadBuiltIn returns a scenario that ships with the program.
func LoadBuiltIn(ctx context.Context, name string, reader manifest.Reader) (*File, error) {
	text, err := config.Files.ReadFile(path.Join(builtInFolder, name+".yaml"))
	if err != nil {
		return nil, fmt.Errorf("no scenario is called %q: give a file with -f, or one of %s", name, strings.Join(BuiltIn(), ", "))
	}
	return parse(name, text, func(substrate string) (manifest.Objects, error) {
		text, err := config.Files.ReadFile(path.Join(builtInFolder, substrate))
		if err != nil {
			return nil, err
		}
		return reader.Parse(ctx, substrate, text)
	})
}

// Load reads a scenario and its substrate.
func Load(ctx context.Context, file string, reader manifest.Reader) (*File, error) {
	text, err := textfile.Read(file, reader.Stdin, reader.Warn)
	if err != nil {
		return nil, err
	}
	return parse(textfile.Name(file), text, func(substrate string) (manifest.Objects, error) {
		if !filepath.IsAbs(substrate) {
			substrate = filepath.Join(filepath.Dir(file), substrate)
		}
		return reader.Read(ctx, substrate)
	})
}

func parse(name string, text []byte, read func(path string) (manifest.Objects, error)) (*File, error) {
	f := &File{Name: name, Mode: v1alpha1.ModeOpaque, Requests: 100_000, Seed: 1, Traffic: traffic{Shape: sim.Random, LinkProbability: 0.5}}
	if err := manifest.UnmarshalStrict(text, f); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	var err error
	if f.substrate, err = f.readSubstrate(read); err != nil {
		return nil, fmt.Errorf("%s: substrate: %w", name, err)
	}
	return f, nil
}

func (f *File) readSubstrate(read func(path string) (manifest.Objects, error)) (*embed.Substrate, error) {
	path := f.Substrate
	if path == "" {
		return nil, errors.New("give the file of a SubstrateNetwork")
	}
	objects, err := read(path)
	if err != nil {
		return nil, err
	}
	substrates := manifest.OfKind[*v1alpha1.SubstrateNetwork](objects)
	if len(substrates) != 1 {
		return nil, fmt.Errorf("%s must hold one SubstrateNetwork, but has %d", path, len(substrates))
	}
	spec := &substrates[0].Spec
	if spec.Grid.Slots = cmp.Or(f.Slots, spec.Grid.Slots); len(f.Modulations) > 0 {
		spec.Modulations = f.Modulations
	}
	return allocate.Substrate(spec)
}

// scenario checks the file, and returns it in the simulator's terms.
func (f *File) scenario() (*sim.Scenario, error) {
	t := f.Traffic
	s := &sim.Scenario{Substrate: f.substrate, Requests: f.Requests, Seed: f.Seed, Traffic: sim.Traffic{
		Shape: t.Shape, LinkProbability: t.LinkProbability, Pinned: t.Pinned, Protected: t.Protected, Survivable: t.Survivable,
		Movable: t.Movable, Nodes: rangeOf(t.Nodes), Compute: rangeOf(t.Compute), Slots: rangeOf(t.Slots),
		Weights:   &sim.Weights{Nodes: t.Nodes.Weights, Compute: t.Compute.Weights, Bandwidth: t.BandwidthGbps.Weights, Slots: t.Slots.Weights},
		Bandwidth: sim.Range[embed.Bandwidth]{Min: rate(t.BandwidthGbps.Min), Max: rate(t.BandwidthGbps.Max), Step: rate(t.BandwidthGbps.Step)},
	}}
	switch mode := cmp.Or(f.Mode, v1alpha1.ModeOpaque); mode {
	case v1alpha1.ModeTransparent:
		s.Mode = embed.Transparent
	case v1alpha1.ModeOpaque:
	default:
		return nil, fmt.Errorf("mode: %q is neither Opaque nor Transparent", mode)
	}
	if i := slices.IndexFunc(f.Loads, func(load float64) bool { return !(load > 0 && load <= sim.MaxLoad) }); i >= 0 {
		return nil, fmt.Errorf("loads[%d]: %v must be above 0 and at most %.0f Erlangs", i, f.Loads[i], sim.MaxLoad)
	}
	return s, s.Validate()
}

func rate(gbps float64) embed.Bandwidth {
	return embed.Bandwidth(math.Round(min(gbps, math.MaxInt32) * float64(embed.Gbps)))
}

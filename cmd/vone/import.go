package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"
	"k8s.io/apimachinery/pkg/util/json"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/cmd/vone/internal/lineplant"
	"github.com/vone-operator/vone/cmd/vone/internal/manifest"
	"github.com/vone-operator/vone/cmd/vone/internal/terminal"
	"github.com/vone-operator/vone/cmd/vone/internal/textfile"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/topology"
)

type importCommand struct {
	source  topologySource
	optics  opticsFlags
	line    lineFlags
	name    string
	slots   int32
	compute int64
	output  *outputFlag
}

func newImportCommand() *cobra.Command {
	var c importCommand
	cmd := &cobra.Command{
		Use:   "import FILE|-",
		Short: "Turn a topology file into a SubstrateNetwork",
		Long: `Import reads an edge list or a distance matrix as text, CSV or .xlsx; GNPy,
node-link JSON, SNDlib, GML, GraphML, Net2Plan, GeoJSON, the Open Fibre Data
Standard, or a line system's T-API context. It tells the format from the content,
and says on standard error what it read and assumed. Where a file has two
readings it stops, and names the flag that chooses.`,
		Example: `  # Apply a GNPy network to the cluster
  vone import network.json --name backbone | kubectl apply -f -

  # Go by signal quality, with real transceivers and regenerators
  vone import network.json --transceivers OpenROADM --regenerators 8

  # Rate each fiber from its own spans and amplifiers
  vone import network.json --equipment eqpt_config.json

  # Take a line system's plant, and write the LineSystem that lights it
  vone import context.json --default-length-km 80 --url https://ols.example.net/restconf

  # Give a length to the fibers that have none
  vone import zoo.gml --default-length-km 100 > substrate.yaml

  # Say which columns hold what
  vone import cables.xlsx --columns "Site A,Site Z" --length OTDR --length-unit m`,
		Args: cobra.ExactArgs(1),
		RunE: c.run,
	}
	cmd.Flags().StringVar(&c.name, "name", "", "the name of the substrate; left out, that of the file")
	cmd.Flags().Int32Var(&c.slots, "slots", 384, "slots of 12.5 GHz on each fiber; left out, those of the band that the file states, if it does")
	cmd.Flags().Int64Var(&c.compute, "compute", 100, "compute on each node")
	c.optics.addFlags(cmd)
	c.line.addFlags(cmd)
	c.source.addFlags(cmd)
	c.output = addOutputFlag(cmd, formatYAML, formatJSON)
	return cmd
}

func (c *importCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.optics.load(cmd, args[0]); err != nil {
		return err
	}
	name := cmp.Or(c.name, nameOfFile(args[0]))
	t, plant, file, err := c.read(cmd, args[0], name)
	if err != nil {
		return err
	}
	substrate := c.substrate(name, t)
	if t.Grid != nil {
		if err := c.fitBand(substrate, t, cmd.Flags().Changed("slots")); err != nil {
			return err
		}
	}
	equipped, err := c.optics.equip(substrate, t, file)
	if err != nil {
		return fmt.Errorf("%s with %s: %w", textfile.Name(args[0]), textfile.Name(c.optics.equipment), err)
	}
	objects, err := c.line.connect(cmd, substrate, plant)
	if err != nil {
		return err
	}
	// What the flags put in must pass the cluster's checks too.
	for _, obj := range objects {
		text, err := json.Marshal(obj)
		if err == nil {
			_, err = manifest.Reader{}.Parse(cmd.Context(), "the result", text)
		}
		if err != nil {
			return err
		}
	}
	c.report(cmd, t, substrate.Spec.Grid)
	for _, what := range equipped.Assumed {
		cmd.PrintErrln(terminal.Safe("assumed " + what))
	}
	for _, what := range equipped.Warnings {
		warner(cmd)(what)
	}
	return writeManifests(cmd.OutOrStdout(), c.output.format, objects)
}

// read also returns the plant of a T-API context, and the file.
func (c *importCommand) read(cmd *cobra.Command, path, substrate string) (*topology.Topology, *lineplant.Plant, []byte, error) {
	file, err := c.source.load(cmd, path)
	if err != nil {
		return nil, nil, nil, err
	}
	if !lineplant.IsContext(file) {
		t, err := c.source.parse(path, file)
		return t, nil, file, err
	}
	length := c.source.options.DefaultLength
	if c.source.options != (topology.Options{DefaultLength: length}) {
		return nil, nil, nil, fmt.Errorf("%s: it is a T-API context, for which the flags for tables and lengths mean nothing, but for --default-length-km", textfile.Name(path))
	}
	plant, err := lineplant.Read(file, substrate, length)
	if err != nil {
		return nil, nil, nil, fmt.Errorf("%s: %w", textfile.Name(path), err)
	}
	return &plant.Topology, plant, file, nil
}

func (c *importCommand) report(cmd *cobra.Command, t *topology.Topology, grid v1alpha1.Grid) {
	for _, what := range t.Dropped {
		warner(cmd)("left out " + what)
	}
	for _, what := range t.Warnings {
		warner(cmd)(what)
	}
	var total embed.Length
	for _, f := range t.Fibers {
		total += f.Length
	}
	slots := english.Plural(int(grid.Slots), "slot", "") + " a fiber"
	if t.Grid != nil {
		slots += fmt.Sprintf(" from %v THz", grid.StartTHz)
	}
	cmd.PrintErrln(terminal.Safe(fmt.Sprintf("read %s: %s, %s, %.0f km; assumed %s",
		t.Format, english.Plural(len(t.Nodes), "node", ""), english.Plural(len(t.Fibers), "fiber", ""),
		total.Kilometers(), strings.Join(append(t.Assumed, slots, fmt.Sprintf("%d compute a node", c.compute)), ", "))))

	switch took := "took " + cmp.Or(quoted(t.Lengths), "no attribute") + " as the length"; {
	case len(t.PassedOver) > 0:
		cmd.PrintErrln(terminal.Safe(took + ", and passed over " + quoted(t.PassedOver)))
	case len(t.Lengths) > 0:
		cmd.PrintErrln(terminal.Safe(took))
	}
}

func (c *importCommand) substrate(name string, t *topology.Topology) *v1alpha1.SubstrateNetwork {
	state := map[bool]v1alpha1.State{true: v1alpha1.StateDown}
	s := &v1alpha1.SubstrateNetwork{}
	s.SetGroupVersionKind(v1alpha1.GroupVersion.WithKind("SubstrateNetwork"))
	s.Name, s.Spec.Grid.Slots = name, c.slots
	for _, n := range t.Nodes {
		s.Spec.Nodes = append(s.Spec.Nodes, v1alpha1.SubstrateNode{Name: n.Name, Compute: c.compute, Location: (*v1alpha1.Location)(n.Location), State: state[n.Down]})
	}
	for _, f := range t.Fibers {
		s.Spec.Fibers = append(s.Spec.Fibers, v1alpha1.Fiber{Name: f.Name, From: f.From, To: f.To, LengthKm: f.Length.Kilometers(), State: state[f.Down]})
	}
	return s
}

// fitBand puts the grid in the bands that the file states. A number of slots that is asked for keeps the lowest.
func (c *importCommand) fitBand(s *v1alpha1.SubstrateNetwork, t *topology.Topology, asked bool) error {
	grid := &s.Spec.Grid
	switch grid.StartTHz = t.Grid.Start.THz(); {
	case !asked:
		grid.Slots = int32(t.Grid.Slots)
	case int(c.slots) > t.Grid.Slots:
		return fmt.Errorf("--slots: the bands that the file states have room for %d, not %d", t.Grid.Slots, c.slots)
	}
	for i := range s.Spec.Fibers {
		f := &s.Spec.Fibers[i]
		for _, b := range t.Reserved[f.Name] {
			if first := int32(b.First); first < grid.Slots {
				f.Reserved = append(f.Reserved, v1alpha1.SlotRange{FirstSlot: first, Slots: min(int32(b.Slots), grid.Slots-first)})
			}
		}
	}
	return nil
}

func nameOfFile(path string) string {
	words := regexp.MustCompile(`[a-z0-9]+`).FindAllString(strings.ToLower(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))), -1)
	return cmp.Or(strings.Join(words, "-"), "imported")
}

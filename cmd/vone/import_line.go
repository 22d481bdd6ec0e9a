package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/cmd/vone/internal/lineplant"
	"github.com/vone-operator/vone/cmd/vone/internal/manifest"
	"github.com/vone-operator/vone/embed"
)

// lineFlags say how a plant is lit.
type lineFlags struct {
	url, secret string
	ports       int
}

func (l *lineFlags) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&l.url, "url", "", "for a T-API context, also write a LineSystem with this RESTCONF root")
	flags.StringVar(&l.secret, "secret", "", "the Secret that the LineSystem refers to")
	flags.IntVar(&l.ports, "ports", 0, "add/drop ports on each node, from p1; left out, no limit")
}

// connect gives a substrate its ports, and returns it with any LineSystem. The plant is nil unless the file was a T-API context.
func (l *lineFlags) connect(cmd *cobra.Command, s *v1alpha1.SubstrateNetwork, plant *lineplant.Plant) (manifest.Objects, error) {
	given := cmd.Flags().Changed
	switch {
	case l.ports < 0 || l.ports > embed.MaxPorts:
		return nil, fmt.Errorf("--ports: %d must be from 0 to %d", l.ports, embed.MaxPorts)
	case given("secret") && !given("url"):
		return nil, errors.New("--secret: it is for a LineSystem, which needs --url")
	case plant == nil && given("url"):
		return nil, errors.New("--url: the file is no T-API context, and so does not say what a line system calls its parts")
	case plant != nil && given("ports"):
		return nil, errors.New("--ports: a T-API context has its own")
	case plant == nil:
		for i := range s.Spec.Nodes {
			for port := range l.ports {
				s.Spec.Nodes[i].Ports = append(s.Spec.Nodes[i].Ports, fmt.Sprint("p", port+1))
			}
		}
		return manifest.Objects{s}, nil
	}
	if plant.Complete(&s.Spec); !given("url") {
		plant.Warnings = append(plant.Warnings, "no LineSystem is written without --url")
		return manifest.Objects{s}, nil
	}
	line := &v1alpha1.LineSystem{Spec: plant.Line}
	line.SetGroupVersionKind(v1alpha1.GroupVersion.WithKind("LineSystem"))
	if line.Name, line.Spec.TAPI.URL = s.Name, l.url; given("secret") {
		line.Spec.TAPI.SecretRef = &v1alpha1.SecretReference{Name: l.secret}
	}
	return manifest.Objects{s, line}, nil
}

// writeManifests writes several objects as documents of YAML, or as a List in JSON.
func writeManifests(w io.Writer, format string, objects manifest.Objects) error {
	if format == formatJSON && len(objects) > 1 {
		return writeData(w, format, listOf(objects))
	}
	for i, obj := range objects {
		if i > 0 {
			fmt.Fprintln(w, "---")
		}
		if err := writeData(w, format, obj); err != nil {
			return err
		}
	}
	return nil
}

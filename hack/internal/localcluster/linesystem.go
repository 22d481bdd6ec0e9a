package localcluster

import (
	"fmt"
	"net/http/httptest"
	"os"

	"sigs.k8s.io/yaml"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/internal/tapi/tapitest"
)

// A LineSystem is one that is served on loopback.
type LineSystem struct {
	*tapitest.Server
	// URL is its RESTCONF root, and Manifest its resource in YAML.
	URL, Manifest string
	Close         func()
}

// StartLineSystem serves one for the substrate in a file.
func StartLineSystem(file string) (*LineSystem, error) {
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	var substrate v1alpha1.SubstrateNetwork
	if err := yaml.Unmarshal(text, &substrate); err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return ServeLineSystem(&substrate)
}

// ServeLineSystem serves one for a substrate.
func ServeLineSystem(substrate *v1alpha1.SubstrateNetwork) (*LineSystem, error) {
	plant := tapitest.New(&substrate.Spec)
	server := httptest.NewServer(plant)
	line := plant.LineSystem(substrate.Name, server.URL)
	manifest, err := yaml.Marshal(line)
	if err != nil {
		server.Close()
		return nil, err
	}
	return &LineSystem{plant, line.Spec.TAPI.URL, string(manifest), server.Close}, nil
}

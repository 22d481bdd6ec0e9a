package e2e_test

import (
	"fmt"
	"strings"
)

// plant is a substrate of one fiber with 8 slots, and further lines of spec.
func plant(more ...string) string {
	return strings.Join(append([]string{strings.TrimSpace(substrate)}, more...), "\n  ") + "\n---\n"
}

// lease is a network that asks the plant for slots.
func lease(name string, slots int) string {
	return strings.NewReplacer("name: net", "name: "+name, "bandwidthGbps: 12.5", fmt.Sprint("slots: ", slots)).Replace(network) + "---\n"
}

const (
	lineSystem = `apiVersion: vone.dev/v1alpha1
kind: LineSystem
metadata: {name: plant}
spec:
  tapi: {url: "https://ols.invalid/restconf"}
  fibers: [{name: AB, links: [x]}]
`
	network = `apiVersion: vone.dev/v1alpha1
kind: VirtualOpticalNetwork
metadata: {name: net}
spec:
  substrateRef: {name: plant}
  nodes: [{name: a}, {name: b}]
  links: [{name: ab, from: a, to: b, bandwidthGbps: 12.5}]
`
	substrate = `apiVersion: vone.dev/v1alpha1
kind: SubstrateNetwork
metadata: {name: plant}
spec:
  grid: {slots: 8}
  nodes: [{name: A}, {name: B}]
  fibers: [{name: AB, from: A, to: B, lengthKm: 0}]
`
)

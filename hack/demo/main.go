// Command demo runs the operator, a line system and the samples on a local control plane.
// Start it with "make demo".
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"text/tabwriter"

	"golang.org/x/term"

	"github.com/vone-operator/vone/hack/internal/localcluster"
)

// Templates for kubectl get, with a tab between columns.
const (
	hostsTemplate = `NETWORK	NODE	HOST	COMPUTE
{{range $n := .items}}{{range .status.embedding.nodes -}}
{{$n.metadata.name}}	{{.name}}	{{.substrateNode}}	{{.compute}}
{{end}}{{end}}`
	linksTemplate = `NETWORK	LINK	PATH	KM	MODE	CARRIERS	GSNR DB	MARGIN DB	FIRST SLOT	SLOTS	CENTER THZ
{{range $n := .items}}{{range .status.embedding.links -}}
{{$n.metadata.name}}	{{.name}}	{{range $i, $node := .path}}{{if $i}} > {{end}}{{$node}}{{end}}	{{.lengthKm}}	{{or .modulation "-"}}
{{- "\t"}}{{if .carriers}}{{.carriers}}	{{.gsnrDB}}	{{.marginDB}}{{else}}-	-	-{{end}}	{{.firstSlot}}	{{.slots}}	{{.frequency.centerTHz}}
{{end}}{{end}}`
)

func main() {
	// With SIGPIPE caught, a reader that leaves early does not skip the clean-up.
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	if err := run(ctx); err != nil {
		fmt.Fprintln(os.Stderr, "demo:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context) (err error) {
	step("Starting etcd and kube-apiserver on loopback, and installing the CRDs")
	cluster, err := localcluster.Start()
	if err != nil {
		return err
	}
	defer func() {
		step("Stopping the control plane")
		err = errors.Join(err, cluster.Stop())
	}()

	if err := cluster.InstallCRDs("."); err != nil {
		return err
	}

	step("Starting the operator")
	manager, err := cluster.StartManager("bin/manager")
	if err != nil {
		return err
	}
	defer manager.Stop()

	step("Starting a line system on loopback")
	line, err := localcluster.StartLineSystem("config/samples/00-dt14.yaml")
	if err != nil {
		return err
	}
	defer line.Close()
	if _, err := cluster.Kubectl(ctx, line.Manifest, "apply", "-f", "-"); err != nil {
		return err
	}

	if err := showSamples(ctx, cluster); err != nil {
		return fmt.Errorf("%w\nThe operator's log:\n%s", err, manager.Output())
	}
	if !term.IsTerminal(int(os.Stdin.Fd())) || !term.IsTerminal(int(os.Stdout.Fd())) {
		return nil
	}

	step("The cluster stays up until Ctrl-C. In another terminal:")
	fmt.Printf("export KUBECONFIG=%q PATH=%q:\"$PATH\"\nkubectl describe von bank-backbone\n", cluster.Kubeconfig, filepath.Dir(cluster.KubectlPath))
	fmt.Printf("curl %s/data/tapi-common:context/tapi-connectivity:connectivity-context\n", line.URL)
	select {
	case <-ctx.Done():
		return nil
	case <-manager.Exited:
		return fmt.Errorf("the operator has stopped:\n%s", manager.Output())
	}
}

func showSamples(ctx context.Context, cluster *localcluster.Cluster) error {
	for _, command := range []string{
		"apply -f config/samples",
		"wait --for=condition=Ready --timeout=2m von --all",
		"wait --for=condition=Programmed --timeout=2m von --all",
		"get von",
		"get substrate",
		"get linesystem",
	} {
		step("kubectl " + command)
		out, err := cluster.Kubectl(ctx, "", strings.Fields(command)...)
		if err != nil {
			return err
		}
		fmt.Print(out)
	}
	for _, table := range []struct{ title, template string }{
		{"Hosts, from each network's status", hostsTemplate},
		{"Lightpaths, from each network's status", linksTemplate},
	} {
		step(table.title)
		out, err := cluster.Kubectl(ctx, "", "get", "von", "-o", "go-template="+table.template)
		if err != nil {
			return err
		}
		columns := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0)
		fmt.Fprint(columns, out)
		if err := columns.Flush(); err != nil {
			return err
		}
	}
	return nil
}

func step(title string) { fmt.Fprintf(os.Stderr, "\n==> %s\n", title) }

package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	"k8s.io/cli-runtime/pkg/genericclioptions"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/cmd/vone/internal/cluster"
	"github.com/vone-operator/vone/cmd/vone/internal/manifest"
	"github.com/vone-operator/vone/cmd/vone/internal/plan"
	"github.com/vone-operator/vone/embed/ilp"
)

// A source is where a command gets objects: files, or a cluster by kubectl's flags.
type source struct {
	paths  []string
	reader manifest.Reader
	kube   *genericclioptions.ConfigFlags
}

func addSourceFlags(cmd *cobra.Command) *source {
	s := &source{kube: genericclioptions.NewConfigFlags(true)}
	cmd.Flags().StringSliceVarP(&s.paths, "filename", "f", nil, "a file, a folder, or - for standard input; may be repeated")
	cmd.Flags().BoolVarP(&s.reader.Recursive, "recursive", "R", false, "also read the folders within a folder")
	s.kube.AddFlags(cmd.Flags())
	cmd.Flags().Lookup("namespace").Usage = "the namespace of networks in files that name none"
	return s
}

// readFiles takes further paths from more, which is where a shell's wildcard
// after -f puts them.
func (s *source) readFiles(cmd *cobra.Command, more []string) (manifest.Objects, error) {
	if len(s.paths) == 0 {
		return nil, errors.New("give the manifests with -f FILE, -f FOLDER or -f -")
	}
	s.reader.Stdin, s.reader.Warn = cmd.InOrStdin(), warner(cmd)
	s.reader.Namespace = cmp.Or(s.reader.Namespace, *s.kube.Namespace, "default")
	objects, err := s.reader.Read(cmd.Context(), slices.Concat(s.paths, more)...)
	if err == nil && len(objects) == len(manifest.OfKind[*corev1.Namespace](objects)) {
		err = errors.New("the files hold no SubstrateNetwork or VirtualOpticalNetwork")
	}
	return objects, err
}

// readCluster also makes the context's namespace that of files read later.
func (s *source) readCluster(cmd *cobra.Command, kinds ...cluster.Kind) (manifest.Objects, error) {
	config, err := s.kube.ToRESTConfig()
	if err != nil {
		return nil, err
	}
	if s.reader.Namespace, _, err = s.kube.ToRawKubeConfigLoader().Namespace(); err != nil {
		return nil, err
	}
	objects, err := cluster.Read(cmd.Context(), config, kinds...)
	warnOfHalts(cmd, objects)
	return objects, err
}

// warnOfHalts names the substrates on which the operator would not do what a plan says.
func warnOfHalts(cmd *cobra.Command, objects manifest.Objects) {
	halts := []string{v1alpha1.ReasonLedgerUnreadable, v1alpha1.ReasonLedgerRebuilding, v1alpha1.ReasonNotServed}
	for _, s := range manifest.OfKind[*v1alpha1.SubstrateNetwork](objects) {
		if c := meta.FindStatusCondition(s.Status.Conditions, v1alpha1.ConditionReady); c != nil && slices.Contains(halts, c.Reason) {
			warner(cmd)(fmt.Sprintf("in the cluster, substrate %s is %s: %s", s.Name, c.Reason, c.Message))
		}
	}
}

// plan applies the files in memory, on top of the cluster's objects if live is set.
func (s *source) plan(cmd *cobra.Command, more []string, live bool, solver ilp.Embedder) (_ *plan.Plan, err error) {
	var existing manifest.Objects
	if live {
		if existing, err = s.readCluster(cmd, cluster.Substrates, cluster.Networks); err != nil {
			return nil, err
		}
	}
	applied, err := s.readFiles(cmd, more)
	if err != nil {
		return nil, err
	}
	if live && (plan.SelectsNamespaces(existing) || plan.SelectsNamespaces(applied)) {
		namespaces, err := s.readCluster(cmd, cluster.Namespaces)
		if err != nil {
			return nil, err
		}
		existing = append(existing, namespaces...)
	}
	return plan.Run(cmd.Context(), existing, applied, solver, warner(cmd))
}

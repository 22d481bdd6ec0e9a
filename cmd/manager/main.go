// Command manager is the vone operator.
package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"strings"

	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/runtime"
	clientgoscheme "k8s.io/client-go/kubernetes/scheme"
	_ "k8s.io/client-go/plugin/pkg/client/auth" // for kubeconfigs that use OIDC
	"k8s.io/klog/v2"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/healthz"
	"sigs.k8s.io/controller-runtime/pkg/log/zap"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers"
	"github.com/vone-operator/vone/embed/ilp"
)

const leaseName = "operator.vone.dev"

func main() {
	options := ctrl.Options{
		LeaderElectionID: leaseName,
		// Safe, since the process ends when the manager does.
		LeaderElectionReleaseOnCancel: true,
		Cache:                         controllers.CacheOptions(),
	}
	bindMetricsFlags(&options.Metrics)
	flag.StringVar(&options.HealthProbeBindAddress, "health-probe-bind-address", ":8081", "The address of /healthz and /readyz, or 0 for none.")
	flag.BoolVar(&options.LeaderElection, "leader-elect", false, "Work only while holding the leader's lease.")
	flag.StringVar(&options.LeaderElectionNamespace, "leader-election-namespace", "", "The namespace of the lease. Left out, it is the pod's, or default outside a cluster.")
	var operator controllers.Options
	flag.DurationVar(&operator.ILPTimeLimit, "ilp-time-limit", ilp.DefaultTimeLimit, "The time that ILP may take for one network.")
	flag.DurationVar(&operator.RestoreWait, "restore-wait", controllers.DefaultRestoreWait, "How long a restored ledger keeps the claims of networks that are not back yet.")
	flag.StringVar(&operator.Namespace, "namespace", "", "The only namespace in which Secrets are read. Left out, it is the pod's, or that of the lease outside a cluster.")
	flag.DurationVar(&operator.LineSystemInterval, "line-system-interval", controllers.DefaultLineSystemInterval, "How often a line system is read while nothing changes.")
	flag.DurationVar(&operator.LineSystemTimeout, "line-system-timeout", controllers.DefaultLineSystemTimeout, "The time that a line system has to answer a read. A write has six times as long.")
	flag.Func("substrate-selector", "Serve only the substrates that match this label selector.", func(text string) (err error) {
		if operator.SubstrateSelector, err = labels.Parse(text); err == nil && !operator.SubstrateSelector.Empty() {
			// Managers with different selectors must not wait for each other's lease.
			sum := sha256.Sum256([]byte(operator.SubstrateSelector.String()))
			options.LeaderElectionID = fmt.Sprintf("%x.%s", sum[:5], leaseName)
		}
		return err
	})
	var logging zap.Options
	logging.BindFlags(flag.CommandLine)
	flag.Parse()

	logger := zap.New(zap.UseFlagOptions(&logging))
	ctrl.SetLogger(logger)
	klog.SetLogger(logger)
	if err := run(ctrl.SetupSignalHandler(), options, operator); err != nil {
		fmt.Fprintln(os.Stderr, "manager:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, options ctrl.Options, operator controllers.Options) error {
	config, err := ctrl.GetConfig()
	if err != nil {
		return err
	}
	if options.LeaderElectionNamespace == "" && os.Getenv("KUBERNETES_SERVICE_HOST") == "" {
		options.LeaderElectionNamespace = "default"
	}
	if operator.LineSystemInterval <= 0 || operator.LineSystemTimeout <= 0 {
		return errors.New("--line-system-interval and --line-system-timeout must be more than 0")
	}
	operator.Namespace = cmp.Or(operator.Namespace, podNamespace(), options.LeaderElectionNamespace)
	if err := protectMetrics(&options.Metrics); err != nil {
		return err
	}
	options.Scheme = runtime.NewScheme()
	if err := errors.Join(clientgoscheme.AddToScheme(options.Scheme), v1alpha1.AddToScheme(options.Scheme)); err != nil {
		return err
	}
	mgr, err := ctrl.NewManager(config, options)
	if err != nil {
		return err
	}
	if err := controllers.Setup(ctx, mgr, operator); err != nil {
		return fmt.Errorf("starting the operator (are its CRDs installed?): %w", err)
	}
	if err := errors.Join(mgr.AddHealthzCheck("ping", healthz.Ping), mgr.AddReadyzCheck("ping", healthz.Ping)); err != nil {
		return err
	}
	return mgr.Start(ctx)
}

// podNamespace returns "" outside a pod.
func podNamespace() string {
	name, _ := os.ReadFile("/var/run/secrets/kubernetes.io/serviceaccount/namespace")
	return strings.TrimSpace(string(name))
}

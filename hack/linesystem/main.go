// Command linesystem serves a line system for a substrate on loopback, to try vone on.
// It writes the LineSystem to apply, and runs until it is interrupted.
package main

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"sigs.k8s.io/yaml"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/internal/tapi/tapitest"
)

type settings struct {
	port       int
	quirks     []tapitest.Quirk
	behavior   tapitest.Behavior
	delay      time.Duration
	fail, lose float64
}

func main() {
	var s settings
	flag.IntVar(&s.port, "port", 0, "The port on 127.0.0.1. Left out, any that is free.")
	flag.DurationVar(&s.behavior.CreateTime, "create-time", 0, "How long a service takes to be lit.")
	flag.DurationVar(&s.behavior.DeleteTime, "delete-time", 0, "How long a service takes to go.")
	flag.DurationVar(&s.delay, "delay", 0, "How long each request waits.")
	flag.Float64Var(&s.fail, "fail", 0, "The share of requests that are answered with 503.")
	flag.Float64Var(&s.lose, "lose", 0, "The share of requests whose answer is lost.")
	flag.Func("token", "The bearer token to demand.", func(token string) error {
		s.behavior.Authorization = "Bearer " + token
		return nil
	})
	flag.Func("quirks", fmt.Sprintf("Some of %v, with commas between.", tapitest.Quirks), func(list string) error {
		for name := range strings.SplitSeq(list, ",") {
			if s.quirks = append(s.quirks, tapitest.Quirk(name)); !slices.Contains(tapitest.Quirks, tapitest.Quirk(name)) {
				return fmt.Errorf("there is no quirk %q", name)
			}
		}
		return nil
	})
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "Usage: linesystem [flags] SUBSTRATE.yaml > linesystem.yaml")
		flag.PrintDefaults()
	}
	if flag.Parse(); flag.NArg() != 1 {
		flag.Usage()
		os.Exit(2)
	}
	fmt.Fprintln(os.Stderr, "linesystem:", s.serve(flag.Arg(0)))
	os.Exit(1)
}

// serve returns only with an error.
func (s *settings) serve(file string) error {
	text, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	var substrate v1alpha1.SubstrateNetwork
	if err = yaml.Unmarshal(text, &substrate); err == nil && substrate.Kind != "SubstrateNetwork" {
		err = errors.New("it does not start with a SubstrateNetwork")
	}
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	server := tapitest.New(&substrate.Spec, s.quirks...)
	s.behavior.Fault = s.fault
	server.Behave(s.behavior)

	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", s.port))
	if err != nil {
		return err
	}
	line := server.LineSystem(substrate.Name, "http://"+listener.Addr().String())
	if len(line.Spec.Ports) == 0 {
		return fmt.Errorf("%s: no node lists ports, so nothing could be lit", file)
	}
	if text, err = yaml.Marshal(line); err != nil {
		return err
	}
	// Closing it lets a pipe to kubectl end.
	if _, err := os.Stdout.Write(text); err != nil || os.Stdout.Close() != nil {
		return fmt.Errorf("writing the LineSystem: %w", err)
	}
	fmt.Fprintln(os.Stderr, "serving", line.Spec.TAPI.URL)
	return (&http.Server{Handler: server, ReadHeaderTimeout: time.Minute}).Serve(listener)
}

func (s *settings) fault(*http.Request) tapitest.Fault {
	f := tapitest.Fault{Delay: s.delay, LoseAnswer: rand.Float64() < s.lose}
	if rand.Float64() < s.fail {
		f.Status, f.RetryAfter = http.StatusServiceUnavailable, time.Second
	}
	return f
}

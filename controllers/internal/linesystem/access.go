package linesystem

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/linesystem/restconf"
)

// An access is a client, with what it was made from.
type access struct {
	client      *restconf.Client
	url         string
	credentials restconf.Credentials
}

func (a *access) close() {
	if a.client != nil {
		a.client.Close()
	}
}

// connect returns the client for a spec. It reads the Secret anew in each pass, which takes
// no watch on Secrets and picks up a rotation.
func (k *keeper) connect(ctx context.Context, spec v1alpha1.TAPIEndpoint) (*restconf.Client, error) {
	next, fault := access{url: spec.URL}, func(err error) error { return &trouble{v1alpha1.ReasonInvalidSpec, err} }
	if ref := spec.SecretRef; ref != nil {
		key := client.ObjectKey{Namespace: k.Namespace, Name: ref.Name}
		fault = func(err error) error {
			return &trouble{v1alpha1.ReasonInvalidSecret, fmt.Errorf("the Secret %v: %w", key, err)}
		}
		var err error
		if next.credentials, err = k.readSecret(ctx, key); err != nil {
			return nil, fault(err)
		}
	}
	if k.access.client != nil && k.access.url == next.url && k.access.credentials == next.credentials {
		return k.access.client, nil
	}
	observe := func(method string, err error, took time.Duration) { k.called(k.name, method, err, took) }
	var err error
	if next.client, err = restconf.New(restconf.Options{URL: next.url, Credentials: next.credentials, Timeout: k.Timeout, Observe: observe}); err != nil {
		return nil, fault(err)
	}
	k.access.close()
	k.access = next
	return next.client, nil
}

func (k *keeper) readSecret(ctx context.Context, key client.ObjectKey) (c restconf.Credentials, _ error) {
	var secret corev1.Secret
	switch err := k.Live.Get(ctx, key, &secret); {
	case apierrors.IsNotFound(err):
		return c, errors.New("it does not exist, and no other namespace is searched")
	case err != nil:
		return c, err
	case secret.Type == corev1.SecretTypeServiceAccountToken:
		return c, errors.New("it has a token of this cluster, which is sent to no line system")
	}
	// A value from a file mostly ends with a line break.
	value := func(key string) string { return strings.TrimRight(string(secret.Data[key]), "\r\n") }
	c = restconf.Credentials{Username: value("username"), Password: value("password"), Token: value("token"), CA: value("ca.crt")}
	if c == (restconf.Credentials{}) {
		return c, errors.New("it has none of the keys username, password, token and ca.crt")
	}
	return c, nil
}

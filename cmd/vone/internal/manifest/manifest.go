// Package manifest reads vone's resources from files, and accepts and refuses
// what an API server with the same CRDs would.
package manifest

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	utiljson "k8s.io/apimachinery/pkg/util/json"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/cmd/vone/internal/textfile"
)

// maxFaults bounds the faults reported, for one object and of objects.
const maxFaults = 20

// An Object is one of vone's resources, or a namespace, whose labels a substrate may select.
type Object interface {
	metav1.Object
	runtime.Object
}

// ID tells objects apart, as in "VirtualOpticalNetwork team/name".
func ID(obj Object) string {
	return obj.GetObjectKind().GroupVersionKind().Kind + " " + strings.TrimPrefix(obj.GetNamespace()+"/"+obj.GetName(), "/")
}

// Objects are in the order in which they were read.
type Objects []Object

// OfKind returns the objects of one type.
func OfKind[T Object](objects Objects) []T {
	var found []T
	for _, obj := range objects {
		if typed, ok := obj.(T); ok {
			found = append(found, typed)
		}
	}
	return found
}

// A Reader reads manifests.
type Reader struct {
	Stdin io.Reader
	// Namespace is for the networks that name none.
	Namespace string
	// Recursive makes it enter the folders within a folder.
	Recursive bool
	// Warn receives what is odd but not wrong.
	Warn func(message string)

	parser  parser
	objects Objects
	sources map[string]string // by ID
	faults  []error
}

// Read returns the objects in files, folders and "-", with their defaults.
// It passes over other kinds. An object may come more than once.
// The error lists every object at fault.
func (r Reader) Read(ctx context.Context, paths ...string) (Objects, error) {
	for _, path := range paths {
		files, err := r.expand(path)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			text, err := textfile.Read(file, r.Stdin, r.Warn)
			if err != nil {
				return nil, err
			}
			r.parse(ctx, textfile.Name(file), text)
		}
	}
	return r.result()
}

// Parse is Read for one text.
func (r Reader) Parse(ctx context.Context, name string, text []byte) (Objects, error) {
	r.parse(ctx, name, text)
	return r.result()
}

func (r *Reader) result() (Objects, error) {
	if len(r.faults) > 0 {
		return nil, errors.Join(r.faults...)
	}
	return r.objects, nil
}

// expand returns the manifests in a folder, by name, or else path itself.
func (r *Reader) expand(path string) ([]string, error) {
	if info, err := os.Stat(path); path == textfile.Stdin || (err == nil && !info.IsDir()) {
		return []string{path}, nil
	} else if err != nil {
		return nil, err
	}
	var files []string
	err := fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
		switch extension := filepath.Ext(name); {
		case err != nil:
			return fmt.Errorf("%s: %w", path, err)
		case entry.IsDir() && name != "." && !r.Recursive:
			return fs.SkipDir
		case entry.IsDir(), strings.TrimSuffix(entry.Name(), extension) == "kustomization":
		case slices.Contains([]string{".yaml", ".yml", ".json"}, extension):
			files = append(files, filepath.Join(path, name))
		}
		return nil
	})
	return files, err
}

func (r *Reader) parse(ctx context.Context, name string, text []byte) {
	for v, err := range r.parser.values(text) {
		if len(r.faults) >= maxFaults {
			return
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			r.faults = append(r.faults, fmt.Errorf("%s: %w", name, err))
			return
		}
		if v.warning != nil {
			r.Warn(fmt.Sprintf("%s: a key is repeated, and its last value counts: %v", name, v.warning))
		}
		r.add(ctx, name+":"+v.place, v.json, v.lists)
	}
}

// An envelope is what every manifest has.
type envelope struct {
	metav1.TypeMeta `json:",inline"`
	Metadata        struct {
		Name json.RawMessage `json:"name"`
	} `json:"metadata"`
	Items json.RawMessage `json:"items"`
}

func (e *envelope) isList() bool { return e.APIVersion != "" && strings.HasSuffix(e.Kind, "List") }

// add takes a value that is within the given number of Lists.
func (r *Reader) add(ctx context.Context, source string, raw []byte, lists int) {
	if string(raw) == "null" || len(r.faults) >= maxFaults {
		return
	}
	var e envelope
	if err := utiljson.Unmarshal(raw, &e); err != nil || e.Kind == "" || e.APIVersion == "" {
		r.faults = append(r.faults, fmt.Errorf("%s: this is not a Kubernetes object: it needs apiVersion, kind and metadata", source))
		return
	}
	var items []json.RawMessage
	if e.isList() && json.Unmarshal(e.Items, &items) == nil {
		if lists == maxLists {
			r.faults = append(r.faults, fmt.Errorf("%s: Lists are nested deeper than the limit of %d", source, maxLists))
			return
		}
		for i, item := range items {
			r.add(ctx, fmt.Sprintf("%s: items[%d]", source, i), item, lists+1)
		}
		return
	}

	obj, err := r.decode(ctx, &e, raw)
	if err != nil {
		r.faults = append(r.faults, fmt.Errorf("%s: %s: %w", source, strings.TrimSpace(e.Kind+" "+string(e.Metadata.Name)), err))
	} else if obj != nil {
		r.keep(source, obj)
	}
}

// decode returns nil for a kind that vone has no use for.
func (r *Reader) decode(ctx context.Context, e *envelope, raw []byte) (Object, error) {
	var obj Object
	switch e.Kind {
	case "SubstrateNetwork":
		obj = &v1alpha1.SubstrateNetwork{}
	case "VirtualOpticalNetwork":
		obj = &v1alpha1.VirtualOpticalNetwork{}
	case "AllocationLedger":
		obj = &v1alpha1.AllocationLedger{}
	case "LineSystem":
		obj = &v1alpha1.LineSystem{}
	default:
		if e.Kind == "Namespace" && e.APIVersion == "v1" {
			namespace := &corev1.Namespace{}
			return namespace, utiljson.Unmarshal(raw, namespace)
		}
		if e.GroupVersionKind().Group == v1alpha1.GroupVersion.Group {
			return nil, fmt.Errorf("%s has no such kind; it has SubstrateNetwork, VirtualOpticalNetwork and LineSystem", v1alpha1.GroupVersion.Group)
		}
		return nil, nil
	}
	if e.APIVersion != v1alpha1.GroupVersion.String() {
		return nil, fmt.Errorf("apiVersion is %q, but must be %s", e.APIVersion, v1alpha1.GroupVersion)
	}

	all, err := schemas()
	if err != nil {
		return nil, err
	}
	admitted, faults := all[e.Kind].admit(ctx, raw, r.Namespace)
	if len(faults) > maxFaults {
		faults = append(faults[:maxFaults], fmt.Sprintf("and %d more", len(faults)-maxFaults))
	}
	switch len(faults) {
	case 0:
		return obj, utiljson.Unmarshal(admitted, obj)
	case 1:
		return nil, errors.New(faults[0])
	default:
		return nil, errors.New("\n  " + strings.Join(faults, "\n  "))
	}
}

// keep warns of a repeat, unless it is a namespace or an edit of an object from a cluster.
func (r *Reader) keep(source string, obj Object) {
	if earlier, ok := r.sources[ID(obj)]; ok {
		r.Warn(fmt.Sprintf("%s: %s replaces the one at %s", source, ID(obj), earlier))
	}
	if r.sources == nil {
		r.sources = map[string]string{}
	}
	if _, isNamespace := obj.(*corev1.Namespace); !isNamespace && obj.GetUID() == "" {
		r.sources[ID(obj)] = source
	}
	r.objects = append(r.objects, obj)
}

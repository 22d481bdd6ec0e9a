package controllers

import (
	"context"
	"fmt"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/controllers/internal/outbox"
	"github.com/vone-operator/vone/controllers/ledger"
)

// A ledgerStore reads and writes the ledger of one substrate. Every write is
// conditional on the ledger being as last read.
//
// The ledger has no owner reference: the garbage collector would delete it with
// a force-deleted substrate, or after a restore that changes UIDs.
type ledgerStore struct {
	cluster
	name string

	// meta is that of the stored object; it is empty if there is none.
	meta   metav1.ObjectMeta
	ledger *ledger.Ledger
	// history can be believed only if the ledger is sealed.
	history history
	sealed  bool
	// doubted means that the API server may have another ledger, whatever the watch shows.
	doubted bool
}

func (s *ledgerStore) set(meta metav1.ObjectMeta, l *ledger.Ledger) {
	s.meta, s.ledger, s.doubted = meta, l, false
	s.history, s.sealed = sealOf(&meta)
}

// trusted reports whether the ledger last read covers all that a status shows or
// may come to show.
func (s *ledgerStore) trusted() bool { return s.sealed && !s.history.Fencing }

// An unreadableError means that the ledger exists, but cannot be decoded.
type unreadableError struct{ error }

// read returns the ledger as the API server has it now, or nil if there is none.
// It downloads the data only if that has changed.
func (s *ledgerStore) read(ctx context.Context) (*ledger.Ledger, error) {
	if s.ledger != nil {
		if same, err := s.unchanged(ctx); same || err != nil {
			return s.ledger, err
		}
	}

	s.set(metav1.ObjectMeta{}, nil)
	var obj v1alpha1.AllocationLedger
	if err := s.live.Get(ctx, client.ObjectKey{Name: s.name}, &obj); apierrors.IsNotFound(err) {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("reading the ledger: %w", err)
	}
	l, err := ledger.Decode(obj.Spec)
	if err != nil {
		return nil, unreadableError{err}
	}
	s.set(obj.ObjectMeta, l)
	return l, nil
}

// seemsCurrent reports whether the watch shows the ledger last read, and that is trusted.
// That proves nothing, but makes a commit likely to succeed, which does.
func (s *ledgerStore) seemsCurrent(ctx context.Context) bool {
	seen := metadataOf("AllocationLedger")
	return s.trusted() && !s.doubted && s.cache.Get(ctx, client.ObjectKey{Name: s.name}, seen) == nil && s.has(seen)
}

// unchanged reports whether the API server still has the ledger last read.
func (s *ledgerStore) unchanged(ctx context.Context) (bool, error) {
	current := metadataOf("AllocationLedger")
	if err := s.live.Get(ctx, client.ObjectKey{Name: s.name}, current); client.IgnoreNotFound(err) != nil {
		return false, fmt.Errorf("reading the ledger: %w", err)
	}
	s.doubted = !s.has(current)
	return !s.doubted, nil
}

func (s *ledgerStore) has(obj *metav1.PartialObjectMetadata) bool {
	return obj.UID == s.meta.UID && obj.ResourceVersion == s.meta.ResourceVersion
}

// create stores an empty ledger. It has no seal, since it has no UID yet.
func (s *ledgerStore) create(ctx context.Context) error {
	empty := ledger.New()
	obj := &v1alpha1.AllocationLedger{ObjectMeta: metav1.ObjectMeta{Name: s.name}, Spec: empty.Encode()}
	if err := s.writer.Create(ctx, obj); err != nil {
		return fmt.Errorf("creating the ledger: %w", err)
	}
	s.set(obj.ObjectMeta, empty)
	return nil
}

// commit swaps the ledger last read for a later revision. After an error the
// write may or may not have landed, which the next read finds out.
func (s *ledgerStore) commit(ctx context.Context, next *ledger.Ledger, h history) error {
	obj := &v1alpha1.AllocationLedger{ObjectMeta: *s.meta.DeepCopy(), Spec: next.Encode()}
	err := sealUpdate(&obj.ObjectMeta, h)
	if err == nil {
		obj.ObjectMeta, err = s.swap(ctx, obj)
	}
	if outbox.IsStale(err) {
		s.metrics.conflicted(s.name)
	}
	if s.doubted = err != nil; s.doubted {
		return fmt.Errorf("committing the ledger: %w", err)
	}
	if s.set(obj.ObjectMeta, next); !s.sealed {
		return fmt.Errorf("committing the ledger: its annotation %s was not stored as written", sealKey)
	}
	return nil
}

// delete removes the ledger last read, if there was one.
func (s *ledgerStore) delete(ctx context.Context) error {
	if s.ledger == nil {
		return nil
	}
	unchanged := client.Preconditions{UID: &s.meta.UID, ResourceVersion: &s.meta.ResourceVersion}
	if err := s.writer.Delete(ctx, &v1alpha1.AllocationLedger{ObjectMeta: s.meta}, unchanged); err != nil {
		return fmt.Errorf("deleting the ledger: %w", err)
	}
	s.set(metav1.ObjectMeta{}, nil)
	return nil
}

// metadataOf returns an object that a read fills with metadata only.
func metadataOf(kind string) *metav1.PartialObjectMetadata {
	obj := &metav1.PartialObjectMetadata{}
	obj.SetGroupVersionKind(v1alpha1.GroupVersion.WithKind(kind))
	return obj
}

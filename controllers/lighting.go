package controllers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/vone-operator/vone/controllers/internal/linesystem"
	"github.com/vone-operator/vone/controllers/internal/linesystem/restconf"
)

// The defaults of [Options] for line systems.
const (
	DefaultLineSystemInterval = 15 * time.Second
	DefaultLineSystemTimeout  = restconf.DefaultTimeout
)

func (r *reconciler) newLineSystems() *linesystem.Controller {
	return linesystem.New(linesystem.Options{
		Cache: r.cache, Live: r.live, Status: r.writer.Status(), Recorder: r.recorder, Complain: r.complain,
		SubstrateField: substrateField, Selector: r.options.SubstrateSelector, Namespace: r.options.Namespace,
		Interval: cmp.Or(r.options.LineSystemInterval, DefaultLineSystemInterval), Timeout: r.options.LineSystemTimeout,
		RestoreWait: cmp.Or(r.options.RestoreWait, DefaultRestoreWait), Ledgers: r.trustedLedgers,
	})
}

// trustedLedgers reads with a store of its own, so that no worker waits for it.
func (c cluster) trustedLedgers(substrate string) linesystem.LedgerReader {
	store := &ledgerStore{cluster: c, name: substrate}
	return func(ctx context.Context) (linesystem.Ledger, error) {
		l, err := store.read(ctx)
		if unreadable, ok := errors.AsType[unreadableError](err); ok {
			err = fmt.Errorf("%w: %w", linesystem.ErrLedgerUnreadable, unreadable.error)
		} else if err == nil && (l == nil || !store.trusted()) {
			err = linesystem.ErrLedgerLost
		}
		return linesystem.Ledger{Ledger: l, UID: store.meta.UID, Created: store.meta.CreationTimestamp.Time}, err
	}
}

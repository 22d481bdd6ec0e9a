package linesystem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"k8s.io/apimachinery/pkg/types"

	"github.com/vone-operator/vone/controllers/ledger"
	"github.com/vone-operator/vone/embed"
	"github.com/vone-operator/vone/embed/spectrum"
	"github.com/vone-operator/vone/internal/tapi"
)

// A Ledger is one that the allocator trusts, with the identity of its object.
type Ledger struct {
	*ledger.Ledger
	UID     types.UID
	Created time.Time
}

// A LedgerReader returns a substrate's ledger as the API server has it now, and the
// same pointer while that is unchanged. It is never called twice at once.
type LedgerReader func(context.Context) (Ledger, error)

// What a LedgerReader returns, or wraps, for a ledger that must not be acted on.
var (
	ErrLedgerLost       = errors.New("the ledger is missing, or is being rebuilt")
	ErrLedgerUnreadable = errors.New("the ledger cannot be read")
)

// A lightpath is one that the ledger holds.
type lightpath struct {
	// Lightpath leads from the end whose node has the lesser name, so that a link can be turned without a break.
	embed.Lightpath
	network types.NamespacedName
	id      tapi.ID
	band    tapi.Band
	// wanted is false for one that is retiring or evicted. That is neither lit nor darkened.
	wanted bool
}

func newLightpath(substrate string, network types.NamespacedName, l embed.Lightpath, grid spectrum.Grid) *lightpath {
	if l.Path[0] > l.End() {
		l.Path, l.Fibers, l.FromPort, l.ToPort = reversed(l.Path), reversed(l.Fibers), l.ToPort, l.FromPort
	}
	band := tapi.BandOf(grid, l.Block)
	light := fmt.Sprintf("%s %s %s %s %s %d %d", l.Path[0], l.FromPort, l.End(), l.ToPort, strings.Join(l.Fibers, ","), band.Lower, band.Upper)
	return &lightpath{Lightpath: l, network: network, band: band, id: tapi.NewID(substrate, network.String()+"/"+l.LinkName(), light)}
}

func reversed[T any](items []T) []T {
	items = slices.Clone(items)
	slices.Reverse(items)
	return items
}

// holdings are the lightpaths of one ledger.
type holdings struct {
	Ledger
	// byID has them all, by the ID for both ways.
	byID map[tapi.ID]*lightpath
	// wanted are in the order of their networks.
	wanted []*lightpath
}

func holdingsOf(substrate string, l Ledger) *holdings {
	h, grid := &holdings{Ledger: l, byID: map[tapi.ID]*lightpath{}}, spectrum.Grid{SlotWidth: l.SlotWidth, Start: l.Start}
	for key, entry := range l.Entries {
		for i, e := range slices.Concat([]*embed.Embedding{entry.Embedding}, entry.Retiring) {
			for _, held := range e.Links {
				if len(held.Path) != len(held.Fibers)+1 { // A rebuild has taken it from a status that was tampered with.
					continue
				}
				p := newLightpath(substrate, key, held, grid)
				if h.byID[p.id] == nil {
					h.byID[p.id] = p
				}
				if p.wanted = i == 0 && entry.EvictedFor == ""; p.wanted {
					h.wanted = append(h.wanted, p)
				}
			}
		}
	}
	slices.SortFunc(h.wanted, func(a, b *lightpath) int {
		return cmp.Or(strings.Compare(a.network.Namespace, b.network.Namespace), strings.Compare(a.network.Name, b.network.Name), strings.Compare(a.Name, b.Name))
	})
	return h
}

// of returns the lightpath that a service is for, or nil.
func (h *holdings) of(id tapi.ID) *lightpath { return h.byID[id.For(tapi.BothWays)] }

func (h *holdings) uses(fiber string) bool {
	return slices.ContainsFunc(h.wanted, func(l *lightpath) bool { return slices.Contains(l.Fibers, fiber) })
}

// A book reads the ledger, for the rounds and the crew alike.
type book struct {
	substrate string
	ledgers   LedgerReader

	mu   sync.Mutex
	last *holdings
}

func (b *book) read(ctx context.Context) (*holdings, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	l, err := b.ledgers(ctx)
	if err != nil {
		return nil, err
	}
	if b.last == nil || b.last.Ledger.Ledger != l.Ledger {
		b.last = holdingsOf(b.substrate, l)
	}
	return b.last, nil
}

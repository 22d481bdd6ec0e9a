package ledger

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"
	"k8s.io/apimachinery/pkg/types"

	"github.com/vone-operator/vone/api/v1alpha1"
	"github.com/vone-operator/vone/embed"
)

// The versions of the encoding. A change to the rows needs a new one, and Decode
// must go on reading every earlier one.
const (
	formatPlain = 1
	// formatSignals has modes, segments, ports, protection, what a link avoids, evictions and promises.
	formatSignals = 2
)

// leastFormat returns the oldest that holds l whole, so that whoever uses nothing
// new can go back to an older version of vone. It follows compress.
func (l *Ledger) leastFormat() int32 {
	if len(l.Promises) > 0 || slices.ContainsFunc(l.runs, func(r *run) bool { return r.hasSignals }) {
		return formatSignals
	}
	return formatPlain
}

// hasSignals reports whether an entry needs formatSignals.
func hasSignals(e *Entry) bool {
	hasSignal := func(e *embed.Embedding) bool {
		return slices.ContainsFunc(e.Links, func(l embed.Lightpath) bool { return signalOf(&l) != signal{} })
	}
	asksMore := func(req *embed.Request) bool {
		return req != nil && (req.Survivable || req.Diversity != embed.FiberDiversity ||
			slices.ContainsFunc(req.Links, func(l embed.VirtualLink) bool { return l.Protected || l.Avoid != nil }))
	}
	return e.EvictedFor != "" || asksMore(e.Served) || hasSignal(e.Embedding) || slices.ContainsFunc(e.Retiring, hasSignal)
}

// maxRevision is beyond any count of commits. Near the end of its type, a later revision would seem earlier.
const maxRevision = 1 << 62

// maxDecodedBytes keeps damaged data from exhausting memory.
const maxDecodedBytes = 256 << 20

// Encode returns the stored form of l: lines of JSON, compressed. Names repeat
// so much that this is smaller than any plain text that spells them out.
func (l *Ledger) Encode() v1alpha1.AllocationLedgerSpec {
	if l.data == nil {
		l.data, l.textBytes = l.compress()
		l.format = l.leastFormat()
	}
	return v1alpha1.AllocationLedgerSpec{Format: l.format, Revision: l.Revision, Networks: int32(len(l.Entries)), Data: l.data}
}

// Weight is what a limit on l should count: the bytes of its data, or a fiftieth
// of their text if that is more. Repeated names take little to store, but much to read.
func (l *Ledger) Weight() int { return max(len(l.Encode().Data), l.textBytes/50) }

// MaxGrowth bounds the bytes that an entry adds to the encoded data.
func MaxGrowth(key types.NamespacedName, e *Entry) int {
	line, err := json.Marshal(newRow(key, e))
	must(err)
	return len(line)
}

// must is for writing plain structs to memory, which cannot fail.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

func compareKeys(a, b types.NamespacedName) int {
	return cmp.Or(strings.Compare(a.Namespace, b.Namespace), strings.Compare(a.Name, b.Name))
}

// Decode reads a stored ledger, whole or not at all.
func Decode(spec v1alpha1.AllocationLedgerSpec) (*Ledger, error) {
	if spec.Format != formatPlain && spec.Format != formatSignals {
		return nil, fmt.Errorf("it has format %d, and this version of vone reads only formats %d and %d", spec.Format, formatPlain, formatSignals)
	}
	if spec.Revision < 0 || spec.Revision > maxRevision {
		return nil, fmt.Errorf("its revision is damaged: %d", spec.Revision)
	}
	if len(spec.Data) == 0 {
		return nil, errors.New("its data is damaged: it is empty, or not base64")
	}
	l, err := decompress(spec.Data)
	if err != nil {
		return nil, fmt.Errorf("its data is damaged: %w", err)
	}
	if len(l.Entries) != int(spec.Networks) {
		return nil, fmt.Errorf("it should hold %d networks, but its data has %d", spec.Networks, len(l.Entries))
	}
	l.Revision, l.data, l.format = spec.Revision, spec.Data, spec.Format
	return l, nil
}

func decompress(data []byte) (*Ledger, error) {
	decompressor, err := zstd.NewReader(bytes.NewReader(data),
		zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(maxDecodedBytes))
	if err != nil {
		return nil, err
	}
	defer decompressor.Close()
	lines := json.NewDecoder(io.LimitReader(decompressor, maxDecodedBytes))
	lines.DisallowUnknownFields()

	var h header
	if err := lines.Decode(&h); err != nil {
		return nil, fmt.Errorf("line 1: %w", err)
	}
	l := New()
	l.SlotWidth, l.Start = h.SlotWidth, h.Start
	for line := 2; ; line++ {
		var r row
		if err := lines.Decode(&r); errors.Is(err, io.EOF) {
			l.textBytes = int(lines.InputOffset()) + len("\n")
			return l, nil
		} else if err != nil {
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
		if key := (types.NamespacedName{Namespace: r.Namespace, Name: r.Name}); r.Promise == nil {
			l.Entries[key] = r.entry()
		} else {
			l.Promise(key, &Promise{*r.entry(), r.Promise.SubstrateGeneration, r.Promise.Priority})
		}
	}
}

package ledger

import (
	"bytes"
	"encoding/json"
	"hash/crc32"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"
	"k8s.io/apimachinery/pkg/types"
)

// Frames of Zstandard that follow each other read as one text. So the rows are
// compressed in runs, and a commit compresses only the runs that have changed.

// runLength is the mean number of rows in one. Shorter runs compress less well.
const runLength = 400

// A run is some entries in the order of their keys, and their frame.
type run struct {
	keys       []types.NamespacedName
	entries    []*Entry
	data       []byte
	textBytes  int
	hasSignals bool
}

// endsRun goes by the key alone, so that a new row leaves the other runs as they are.
func endsRun(key types.NamespacedName) bool {
	return crc32.ChecksumIEEE([]byte(key.Name))%runLength == 0
}

// compress returns the frames, and keeps the runs for the next revision.
func (l *Ledger) compress() (stored []byte, textBytes int) {
	stored, textBytes = frame(func(lines *json.Encoder) { must(lines.Encode(header{l.SlotWidth, l.Start})) })
	earlier := make(map[*Entry]*run, len(l.runs))
	for _, r := range l.runs {
		earlier[r.entries[0]] = r
	}
	keys := l.sortedKeys()
	l.runs = nil
	for len(keys) > 0 {
		end := slices.IndexFunc(keys, endsRun) + 1
		if end == 0 {
			end = len(keys)
		}
		r := &run{keys: keys[:end], entries: make([]*Entry, end)}
		for i, key := range r.keys {
			r.entries[i] = l.Entries[key]
		}
		if same := earlier[r.entries[0]]; same != nil && slices.Equal(same.entries, r.entries) && slices.Equal(same.keys, r.keys) {
			r.data, r.textBytes, r.hasSignals = same.data, same.textBytes, same.hasSignals
		} else {
			r.data, r.textBytes = frame(r.write)
			r.hasSignals = slices.ContainsFunc(r.entries, hasSignals)
		}
		l.runs, keys, stored, textBytes = append(l.runs, r), keys[end:], append(stored, r.data...), textBytes+r.textBytes
	}
	if len(l.Promises) == 0 {
		return stored, textBytes
	}
	promises, size := frame(l.writePromises)
	return append(stored, promises...), textBytes + size
}

// sortedKeys starts from the order of an earlier revision, which is nearly right.
func (l *Ledger) sortedKeys() []types.NamespacedName {
	keys, added := make([]types.NamespacedName, 0, len(l.Entries)), maps.Clone(l.Entries)
	for _, r := range l.runs {
		for _, key := range r.keys {
			if added[key] != nil {
				keys = append(keys, key)
				delete(added, key)
			}
		}
	}
	const few = 16
	if len(added) > few {
		return slices.SortedFunc(maps.Keys(l.Entries), compareKeys)
	}
	for key := range added {
		at, _ := slices.BinarySearchFunc(keys, key, compareKeys)
		keys = slices.Insert(keys, at, key)
	}
	return keys
}

func (r *run) write(lines *json.Encoder) {
	for i, key := range r.keys {
		must(lines.Encode(newRow(key, r.entries[i])))
	}
}

func (l *Ledger) writePromises(lines *json.Encoder) {
	for _, key := range slices.SortedFunc(maps.Keys(l.Promises), compareKeys) {
		p := l.Promises[key]
		r := newRow(key, &p.Entry)
		r.Promise = &promise{p.SubstrateGeneration, p.Priority}
		must(lines.Encode(r))
	}
}

// compressors are kept because each has megabytes of tables.
var compressors sync.Pool

func frame(write func(lines *json.Encoder)) (stored []byte, textBytes int) {
	compressor, ok := compressors.Get().(*zstd.Encoder)
	if !ok {
		var err error
		compressor, err = zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(1<<20))
		must(err)
	}
	defer compressors.Put(compressor)
	var data bytes.Buffer
	compressor.Reset(&data)
	text := countingWriter{Writer: compressor}
	write(json.NewEncoder(&text))
	must(compressor.Close())
	return data.Bytes(), text.written
}

type countingWriter struct {
	io.Writer
	written int
}

func (w *countingWriter) Write(p []byte) (int, error) {
	w.written += len(p)
	return w.Writer.Write(p)
}

// Package spectrum models the frequency slots of a flex-grid fiber: blocks of
// slots, sets of slots as bit masks, and their place on the ITU-T G.694.1 grid.
package spectrum

import (
	"fmt"
	"iter"
	"math/bits"
)

const wordBits = 64

// A Block is a run of adjacent slots, the paper's contiguous slot-block.
// Slots count from 0.
type Block struct {
	First int
	Slots int
}

// End returns the first slot above the block.
func (b Block) End() int { return b.First + b.Slots }

// String names the slots of the block, both ends included.
func (b Block) String() string {
	if b.Slots == 1 {
		return fmt.Sprintf("slot %d", b.First)
	}
	return fmt.Sprintf("slots %d-%d", b.First, b.End()-1)
}

// A Mask is a set of slots, one bit each. Masks used together must have the
// same length, and blocks passed to a mask must lie within it.
type Mask []uint64

// NewMask returns an empty mask with room for the given number of slots.
func NewMask(slots int) Mask {
	return make(Mask, (slots+wordBits-1)/wordBits)
}

// wordOf returns the bits of word w that b covers.
func wordOf(b Block, w int) uint64 {
	lo := uint(max(b.First-w*wordBits, 0))
	hi := uint(min(b.End()-w*wordBits, wordBits))
	return (1<<hi - 1) &^ (1<<lo - 1)
}

// Add puts the slots of b in the set.
func (m Mask) Add(b Block) {
	for w := b.First / wordBits; w*wordBits < b.End(); w++ {
		m[w] |= wordOf(b, w)
	}
}

// Remove takes the slots of b out of the set.
func (m Mask) Remove(b Block) {
	for w := b.First / wordBits; w*wordBits < b.End(); w++ {
		m[w] &^= wordOf(b, w)
	}
}

// Contains reports whether every slot of b is in the set.
func (m Mask) Contains(b Block) bool {
	for w := b.First / wordBits; w*wordBits < b.End(); w++ {
		if wordOf(b, w)&^m[w] != 0 {
			return false
		}
	}
	return true
}

// Has reports whether one slot is in the set.
func (m Mask) Has(slot int) bool {
	return m[uint(slot)/wordBits]>>(uint(slot)%wordBits)&1 != 0
}

// Count returns the number of slots in the set.
func (m Mask) Count() int {
	n := 0
	for _, word := range m {
		n += bits.OnesCount64(word)
	}
	return n
}

// Intersect keeps only the slots that are also in other.
func (m Mask) Intersect(other Mask) {
	for w := range m {
		m[w] &= other[w]
	}
}

// KeepStarts keeps only the slots at which a block of the given width starts
// and lies wholly in the set. It takes log2(width) passes.
func (m Mask) KeepStarts(width int) {
	for have := 1; have < width; {
		step := min(have, width-have)
		m.intersectShifted(step)
		have += step
	}
}

// intersectShifted keeps slot i only if slot i+n is in the set too.
func (m Mask) intersectShifted(n int) {
	skip, shift := n/wordBits, uint(n%wordBits)
	for w := range m {
		var above uint64
		if i := w + skip; i < len(m) {
			above = m[i] >> shift
			if i+1 < len(m) {
				above |= m[i+1] << (wordBits - shift)
			}
		}
		m[w] &= above
	}
}

// Next returns the lowest slot in the set that is not below from, or -1.
func (m Mask) Next(from int) int {
	for w, skip := from/wordBits, uint(from%wordBits); w < len(m); w, skip = w+1, 0 {
		if word := m[w] >> skip << skip; word != 0 {
			return w*wordBits + bits.TrailingZeros64(word)
		}
	}
	return -1
}

// Around returns how many slots of the set adjoin b below and above, without a gap.
func (m Mask) Around(b Block) (below, above int) {
	for slot := b.First - 1; slot >= 0; slot = b.First - 1 - below {
		left := slot%wordBits + 1
		run := bits.LeadingZeros64(^(m[slot/wordBits] << uint(wordBits-left)))
		if below += run; run < left {
			break
		}
	}
	for slot := b.End(); slot < len(m)*wordBits; slot = b.End() + above {
		run := bits.TrailingZeros64(^(m[slot/wordBits] >> uint(slot%wordBits)))
		if above += run; run < wordBits-slot%wordBits {
			break
		}
	}
	return below, above
}

// Blocks yields the maximal blocks of the set, the paper's MCSBs, lowest first.
func (m Mask) Blocks() iter.Seq[Block] {
	return func(yield func(Block) bool) {
		first, inside := 0, uint64(0)
		for w, word := range m {
			// An edge is a slot that differs from the one below it.
			for edges := word ^ (word<<1 | inside); edges != 0; edges &= edges - 1 {
				slot := w*wordBits + bits.TrailingZeros64(edges)
				if inside ^= 1; inside == 1 {
					first = slot
				} else if !yield(Block{first, slot - first}) {
					return
				}
			}
		}
		if inside == 1 {
			yield(Block{first, len(m)*wordBits - first})
		}
	}
}

// FirstFit returns the lowest block of the given width in the set.
func (m Mask) FirstFit(width int) (Block, bool) {
	if width < 1 || width > wordBits {
		for b := range m.Blocks() {
			if b.Slots >= width {
				return Block{b.First, width}, true
			}
		}
		return Block{}, false
	}
	// This is KeepStarts on one word and the next, and so does not depend on the number of gaps.
	for w, low := range m {
		var high uint64
		if w+1 < len(m) {
			high = m[w+1]
		}
		for have := 1; have < width && low != 0; {
			step := uint(min(have, width-have))
			low, high, have = low&(low>>step|high<<(wordBits-step)), high&(high>>step), have+int(step)
		}
		if low != 0 {
			return Block{w*wordBits + bits.TrailingZeros64(low), width}, true
		}
	}
	return Block{}, false
}

// Widest returns the width of the widest block in the set.
func (m Mask) Widest() int {
	widest := 0
	for b := range m.Blocks() {
		widest = max(widest, b.Slots)
	}
	return widest
}

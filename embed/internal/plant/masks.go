package plant

import "github.com/vone-operator/vone/embed/spectrum"

// Masks holds one mask for each fiber or site, in one allocation.
type Masks struct {
	all   spectrum.Mask
	words int
}

func newMasks(fibers, slots int) Masks {
	words := len(spectrum.NewMask(slots))
	return Masks{make(spectrum.Mask, fibers*words), words}
}

// At returns the mask of a fiber, and not a copy.
func (m *Masks) At(fiber int) spectrum.Mask {
	return m.all[fiber*m.words : (fiber+1)*m.words]
}

// Words returns the length of each mask.
func (m *Masks) Words() int { return m.words }

// CopyFrom makes m equal to other, reusing its memory.
func (m *Masks) CopyFrom(other *Masks) {
	m.all, m.words = append(m.all[:0], other.all...), other.words
}

// Common returns the slots that all the fibers have, reusing buf.
func (m *Masks) Common(buf spectrum.Mask, fibers []int) spectrum.Mask {
	buf = append(buf[:0], m.At(fibers[0])...)
	for _, fiber := range fibers[1:] {
		buf.Intersect(m.At(fiber))
	}
	return buf
}

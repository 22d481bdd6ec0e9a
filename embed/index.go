package embed

import "math/bits"

// An index finds the place of a name in one of the substrate's lists. A request looks up a
// dozen for each lightpath, and for short names a map would spend most of its time hashing.
type index struct {
	// cells is a table with open addressing, which is a quarter full at most.
	cells []cell
	shift int
}

type cell struct {
	name string
	// rank is the place from 1, so that an empty cell has 0.
	rank int
}

func indexByName[T named](items []T) index {
	size := bits.Len(uint(4*len(items)) | 1)
	x := index{make([]cell, 1<<size), 32 - size}
	for i, item := range items {
		*x.cellOf(item.name()) = cell{item.name(), i + 1}
	}
	return x
}

// cellOf returns that of a name, or the empty one where it would be.
func (x *index) cellOf(name string) *cell {
	hash := uint32(0)
	for i := range len(name) {
		hash = hash*31 + uint32(name[i])
	}
	const golden = 0x9e3779b1
	for at := int(hash * golden >> x.shift); ; at = (at + 1) & (len(x.cells) - 1) {
		if c := &x.cells[at]; c.rank == 0 || c.name == name {
			return c
		}
	}
}

// find returns the place of a name, or 0 and false.
func (x *index) find(name string) (int, bool) {
	rank := x.cellOf(name).rank
	return max(rank-1, 0), rank > 0
}

// at is find for a name that is known to be there.
func (x *index) at(name string) int { return max(x.cellOf(name).rank-1, 0) }

// Package scratch reuses working memory, so that an embedder allocates little
// beyond its result.
package scratch

import (
	"reflect"
	"slices"
	"sync"
)

// A Pool keeps values of one type between calls. The zero value is ready.
type Pool[T any] struct{ idle sync.Pool }

// Get returns a value as some caller left it, or a zero one.
func (p *Pool[T]) Get() *T {
	if v, ok := p.idle.Get().(*T); ok {
		return v
	}
	return new(T)
}

// Put takes a value back.
func (p *Pool[T]) Put(v *T) { p.idle.Put(v) }

var shared sync.Map

// Shared returns the one pool of a type, for packages to pass values on without exporting a way to.
func Shared[T any]() *Pool[T] {
	pool, _ := shared.LoadOrStore(reflect.TypeFor[T](), new(Pool[T]))
	return pool.(*Pool[T])
}

// Resize returns a slice of n elements with unspecified values, reusing s.
func Resize[S ~[]E, E any](s S, n int) S { return slices.Grow(s[:0], n)[:n] }

// Filled returns n copies of value, reusing s.
func Filled[T any](s []T, n int, value T) []T {
	s = Resize(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}

// Order returns 0 to n-1 in the order of compare, and ascending where that
// ties. It reuses buf.
func Order(buf []int, n int, compare func(a, b int) int) []int {
	buf = Resize(buf, n)
	for i := range buf {
		buf[i] = i
	}
	// Most lists are short, and many in order already.
	for i := 1; i < n; i++ {
		if compare(i-1, i) > 0 {
			slices.SortStableFunc(buf, compare)
			break
		}
	}
	return buf
}

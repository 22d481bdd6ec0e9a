package embed

import (
	"fmt"
	"slices"
	"strings"
)

// named is anything that a list identifies by name.
type named interface{ name() string }

func (n Node) name() string       { return n.Name }
func (f Fiber) name() string      { return f.Name }
func (p Placement) name() string  { return p.Name }
func (l Lightpath) name() string  { return l.Name }
func (m Modulation) name() string { return m.Name }

func sortedByName[T named](items []T) []T {
	items = slices.Clone(items)
	slices.SortFunc(items, func(a, b T) int { return strings.Compare(a.name(), b.name()) })
	return items
}

// searchName finds a name in a list that is sorted by name.
func searchName[T named](sorted []T, name string) (int, bool) {
	return slices.BinarySearchFunc(sorted, name, func(item T, name string) int {
		return strings.Compare(item.name(), name)
	})
}

// validateAll returns the first fault in a list that is sorted by name.
func validateAll[T named](kind string, sorted []T, validate func(T) error) error {
	for i, item := range sorted {
		if item.name() == "" {
			return fmt.Errorf("a %s has no name", kind)
		}
		if i > 0 && item.name() == sorted[i-1].name() {
			return fmt.Errorf("%s %q is listed twice", kind, item.name())
		}
		if err := validate(item); err != nil {
			return fmt.Errorf("%s %q: %w", kind, item.name(), err)
		}
	}
	return nil
}

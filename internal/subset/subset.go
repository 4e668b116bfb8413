// Package subset shrinks a set to the members that matter.
package subset

import "slices"

// Minimal returns a subset of items that is enough, and from which no item can be left out. It keeps
// early items rather than late ones. The items together must be enough, the empty set must not be, and
// a superset of what is enough must be enough. Where enough says no for want of knowing, the result is
// still enough.
//
// It is Junker's QuickXplain (2004): to keep k of n items it asks about 2k log(n/k) questions.
func Minimal[T any](items []T, enough func([]T) bool) []T {
	var shrink func(given, items []T, grew bool) []T
	shrink = func(given, items []T, grew bool) []T {
		if grew && enough(given) {
			return nil
		}
		if len(items) <= 1 {
			return items
		}
		early, late := items[:len(items)/2], items[len(items)/2:]
		late = shrink(slices.Concat(given, early), late, true)
		early = shrink(slices.Concat(given, late), early, len(late) > 0)
		return slices.Concat(early, late)
	}
	return shrink(nil, items, false)
}

// Package packed keeps many small values in few flat arrays, which hold no pointers for the
// collector to scan.
package packed

// Lists is a sequence of lists stored end to end. The zero value has no lists.
type Lists[T any] struct {
	bounds []uint32 // list i is items[bounds[i]:bounds[i+1]]
	items  []T
}

// NewLists returns an empty sequence with room for the given numbers of lists and items.
func NewLists[T any](lists, items int) Lists[T] {
	return Lists[T]{bounds: make([]uint32, 0, lists+1), items: make([]T, 0, items)}
}

// Len returns the number of lists.
func (l *Lists[T]) Len() int { return max(len(l.bounds)-1, 0) }

// Items returns the items of all lists in order.
func (l *Lists[T]) Items() []T { return l.items }

// At returns list i, which the caller must not append to.
func (l *Lists[T]) At(i int) []T { return l.items[l.bounds[i]:l.bounds[i+1]] }

// Append adds a copy of a list.
func (l *Lists[T]) Append(list []T) {
	if len(l.bounds) == 0 {
		l.bounds = append(l.bounds, 0)
	}
	// The lists are short, and a loop beats a call to memmove.
	for _, item := range list {
		l.items = append(l.items, item)
	}
	l.bounds = append(l.bounds, uint32(len(l.items)))
}

// Invert returns, for each value below n, the ascending numbers of the lists that hold it.
func Invert[Out, In ~int32](lists *Lists[In], n int) Lists[Out] {
	// Counting two places ahead leaves the right bounds behind once the items are placed.
	bounds := make([]uint32, n+2)
	for _, value := range lists.items {
		bounds[value+2]++
	}
	for i := 2; i < len(bounds); i++ {
		bounds[i] += bounds[i-1]
	}
	items, next := make([]Out, len(lists.items)), bounds[1:]
	for i := range lists.Len() {
		for _, value := range lists.At(i) {
			items[next[value]] = Out(i)
			next[value]++
		}
	}
	return Lists[Out]{bounds: bounds[:n+1], items: items}
}

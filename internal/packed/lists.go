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
	l.items = AppendShort(l.items, list)
	l.bounds = append(Grow(l.bounds, 1), uint32(len(l.items)))
}

// Clear removes all lists and keeps their memory.
func (l *Lists[T]) Clear() { l.bounds, l.items = l.bounds[:0], l.items[:0] }

// Remove takes out the lists with the given ascending numbers, in place.
func (l *Lists[T]) Remove(numbers []int) {
	if len(numbers) == 0 {
		return
	}
	total := l.Len()
	lists, items := numbers[0], l.bounds[numbers[0]]
	for i, number := range numbers {
		first, end := number+1, total // a run of lists that stay
		if i+1 < len(numbers) {
			end = numbers[i+1]
		}
		gap := l.bounds[first] - items
		items += uint32(copy(l.items[items:], l.items[l.bounds[first]:l.bounds[end]]))
		for _, bound := range l.bounds[first+1 : end+1] {
			lists++
			l.bounds[lists] = bound - gap
		}
	}
	l.bounds, l.items = l.bounds[:lists+1], l.items[:items]
}

// Shrink replaces each list, in place, by what shrink leaves of it.
func (l *Lists[T]) Shrink(shrink func([]T) []T) {
	var from, to uint32
	for i := range l.Len() {
		end := l.bounds[i+1]
		kept := shrink(l.items[from:end])
		if from != to {
			copy(l.items[to:], kept)
		}
		from, to = end, to+uint32(len(kept))
		l.bounds[i+1] = to
	}
	l.items = l.items[:to]
}

// Invert returns, for each value below n, the ascending numbers of the lists that hold it.
func Invert[Out, In ~int32](lists *Lists[In], n int) Lists[Out] {
	bounds := startsOf(lists.items, n)
	items, next := make([]Out, len(lists.items)), bounds[1:]
	for i := range lists.Len() {
		for _, value := range lists.At(i) {
			items[next[value]] = Out(i)
			next[value]++
		}
	}
	return Lists[Out]{bounds: bounds[:n+1], items: items}
}

// Bucket returns n lists, with each item in the list that its key names. Items keep their order.
func Bucket[T any, Key ~int32](items []T, keys []Key, n int) Lists[T] {
	sorted, bounds := make([]T, len(items)), startsOf(keys, n)
	next := bounds[1:]
	for i, key := range keys {
		sorted[next[key]] = items[i]
		next[key]++
	}
	return Lists[T]{bounds: bounds[:n+1], items: sorted}
}

// startsOf returns where the items of each key start, one place late. Placing the items then moves
// each entry on to the next start, which leaves the right bounds behind.
func startsOf[Key ~int32](keys []Key, n int) []uint32 {
	bounds := make([]uint32, n+2)
	for _, key := range keys {
		bounds[key+2]++
	}
	for i := 2; i < len(bounds); i++ {
		bounds[i] += bounds[i-1]
	}
	return bounds
}

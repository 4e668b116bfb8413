// Package unionfind keeps disjoint sets of small numbers, which can be joined.
package unionfind

// A Forest holds the parent of each number. Each tree is a set, whose root is its lowest member.
type Forest[T ~int32] []T

// New returns the forest in which each number below n is alone.
func New[T ~int32](n int) Forest[T] {
	f := make(Forest[T], n)
	for i := range f {
		f[i] = T(i)
	}
	return f
}

// Root returns the lowest member of a number's set.
func (f Forest[T]) Root(i T) T {
	for ; f[i] != i; i = f[i] {
		f[i] = f[f[i]]
	}
	return i
}

// Join merges the sets of two numbers, and reports whether they were apart.
func (f Forest[T]) Join(i, j T) bool {
	i, j = f.Root(i), f.Root(j)
	f[max(i, j)] = min(i, j)
	return i != j
}

package packed

import "math/bits"

// chunkItems is about how many items a full chunk of Rows holds.
const chunkItems = 1 << 16

// Rows is a growing sequence of rows of one width. It grows by chunks, so that a long search never
// needs its memory twice over for a copy.
type Rows[T any] struct {
	width  int
	shift  uint // a full chunk has 1<<shift rows
	chunks [][]T
	count  int
}

// NewRows returns an empty sequence.
func NewRows[T any](width int) Rows[T] {
	return Rows[T]{width: width, shift: uint(bits.Len(uint(chunkItems / (width + 1))))}
}

// Len returns the number of rows.
func (r *Rows[T]) Len() int { return r.count }

// At returns row i. The slice is valid until the next Append.
func (r *Rows[T]) At(i int) []T {
	start := (i & (1<<r.shift - 1)) * r.width
	return r.chunks[i>>r.shift][start : start+r.width]
}

// Append adds a copy of a row.
func (r *Rows[T]) Append(row ...T) {
	chunk := r.count >> r.shift
	if chunk == len(r.chunks) {
		// The first chunk starts empty, as most searches are small.
		r.chunks = append(r.chunks, make([]T, 0, min(chunk, 1)*r.width<<r.shift))
	}
	r.chunks[chunk] = append(Grow(r.chunks[chunk], len(row)), row...)
	r.count++
}

// Clear removes all rows and keeps their memory.
func (r *Rows[T]) Clear() {
	for i := range r.chunks {
		r.chunks[i] = r.chunks[i][:0]
	}
	r.count = 0
}

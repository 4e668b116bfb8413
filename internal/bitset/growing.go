package bitset

// Growing is a set without an upper limit on its members. The zero value is empty.
type Growing[T ~int32] struct{ words Set }

// Has reports whether an item is a member.
func (g *Growing[T]) Has(item T) bool { return int(item) < 64*len(g.words) && g.words.Has(int(item)) }

// Insert makes an item a member and reports whether it is new.
func (g *Growing[T]) Insert(item T) bool {
	g.grow(Words(int(item) + 1))
	return g.words.Insert(int(item))
}

// Remove takes an item out.
func (g *Growing[T]) Remove(item T) {
	if g.Has(item) {
		g.words.Remove(int(item))
	}
}

// Or adds the members of other.
func (g *Growing[T]) Or(other *Growing[T]) {
	g.grow(len(other.words))
	g.words[:len(other.words)].Or(other.words)
}

// Clear removes all members.
func (g *Growing[T]) Clear() { g.words = g.words[:0] }

func (g *Growing[T]) grow(words int) {
	for len(g.words) < words {
		g.words = append(g.words, 0)
	}
}

package sexpr

// A table with many symbols outgrows the processor's cache, and each look-up would wait for memory
// three times. So the words of a large problem are interned in batches, whose waits overlap.
const (
	batchFrom = 4096 // symbols
	batchSize = 64
)

// batch holds words whose nodes do not have their symbols yet.
type batch struct {
	words   []batchedWord
	touched int // keeps the loads that warm the cache from being optimised away
}

type batchedWord struct {
	node Node
	word []byte
	hash uint64
}

// add takes the word of the node that is appended next.
func (b *batch) add(t *Tree, word []byte, hash uint64) {
	if len(b.words) == batchSize {
		b.flush(t)
	}
	b.words = append(b.words, batchedWord{Node(len(t.nodes)), word, hash})
}

func (b *batch) flush(t *Tree) {
	table := &t.symbols
	mask := uint32(len(table.slots) - 1)
	var likely [batchSize]Symbol
	for i, w := range b.words {
		likely[i] = max(table.slots[home(w.hash)&mask].next-1, 0)
	}
	for _, symbol := range likely[:len(b.words)] {
		b.touched += int(table.names[symbol][0])
	}
	for _, w := range b.words {
		t.nodes[w.node].value = int32(table.intern(w.word, w.hash))
	}
	b.words = b.words[:0]
}

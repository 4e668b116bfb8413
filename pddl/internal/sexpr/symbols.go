package sexpr

import (
	"slices"
	"strings"
)

// Symbol identifies a word, whatever its letter case.
type Symbol int32

// NoSymbol stands where a list or nothing is found in place of a word.
const NoSymbol Symbol = -1

// symbolTable interns words. It is open-addressed so that the scanner can hash a word while it
// looks for its end.
type symbolTable struct {
	names []string
	slots []symbolSlot    // a power of two of them, at most half in use
	chunk strings.Builder // backs the newest names, to save an allocation for each
}

type symbolSlot struct {
	hash   uint64
	length int32
	next   Symbol // the symbol plus one, so that the zero slot is empty
}

// extend adds a character to a hash, which reads a word as a number in base 257.
func extend(hash uint64, c byte) uint64 { return hash*257 + uint64(c) }

// longestExact is the length up to which that number cannot overflow, so that equal hashes mean
// equal words and a look-up touches only the slot.
const longestExact = 7

func hashOf(word []byte) uint64 {
	var hash uint64
	for _, c := range word {
		hash = extend(hash, c)
	}
	return hash
}

// home returns the first slot to try, before it is cut to the size of the table.
func home(hash uint64) uint32 { return uint32((hash ^ hash>>32) * 0x9e3779b97f4a7c15 >> 32) }

func newSymbolTable() symbolTable {
	return symbolTable{names: make([]string, 0, 128), slots: make([]symbolSlot, 256)}
}

// find returns the slot that holds a lower-case word, or the empty one where it belongs.
func (t *symbolTable) find(word []byte, hash uint64) *symbolSlot {
	mask := uint32(len(t.slots) - 1)
	for i := home(hash); ; i++ {
		slot := &t.slots[i&mask]
		if slot.next == 0 || slot.hash == hash && int(slot.length) == len(word) &&
			(len(word) <= longestExact || t.names[slot.next-1] == string(word)) {
			return slot
		}
	}
}

func (t *symbolTable) intern(word []byte, hash uint64) Symbol {
	slot := t.find(word, hash)
	if slot.next != 0 {
		return slot.next - 1
	}
	if t.chunk.Cap()-t.chunk.Len() < len(word) {
		t.chunk.Reset()
		t.chunk.Grow(max(len(word), 4096))
	}
	t.chunk.Write(word)
	t.names = append(t.names, t.chunk.String()[t.chunk.Len()-len(word):])
	*slot = symbolSlot{hash, int32(len(word)), Symbol(len(t.names))}
	if 2*len(t.names) > len(t.slots) {
		t.grow()
	}
	return Symbol(len(t.names) - 1)
}

func (t *symbolTable) grow() {
	old := t.slots
	t.slots = make([]symbolSlot, 2*len(old))
	t.names = slices.Grow(t.names, len(t.names))
	mask := uint32(len(t.slots) - 1)
	for _, slot := range old {
		if slot.next == 0 {
			continue
		}
		i := home(slot.hash)
		for t.slots[i&mask].next != 0 {
			i++
		}
		t.slots[i&mask] = slot
	}
}

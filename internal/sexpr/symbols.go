package sexpr

import "strings"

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
	hash uint32
	next Symbol // the symbol plus one, so that the zero slot is empty
}

// The constants of the FNV-1a hash.
const hashSeed, hashFactor uint32 = 2166136261, 16777619

func hashOf(word []byte) uint32 {
	hash := hashSeed
	for _, c := range word {
		hash = (hash ^ uint32(c)) * hashFactor
	}
	return hash
}

func newSymbolTable() symbolTable {
	return symbolTable{names: make([]string, 0, 256), slots: make([]symbolSlot, 512)}
}

// find returns the slot that holds a lower-case word, or the empty one where it belongs.
func (t *symbolTable) find(word []byte, hash uint32) *symbolSlot {
	mask := uint32(len(t.slots) - 1)
	for i := hash; ; i++ {
		slot := &t.slots[i&mask]
		if slot.next == 0 || slot.hash == hash && t.names[slot.next-1] == string(word) {
			return slot
		}
	}
}

func (t *symbolTable) intern(word []byte, hash uint32) Symbol {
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
	*slot = symbolSlot{hash, Symbol(len(t.names))}
	if 2*len(t.names) > len(t.slots) {
		t.grow()
	}
	return Symbol(len(t.names) - 1)
}

func (t *symbolTable) grow() {
	old := t.slots
	t.slots = make([]symbolSlot, 2*len(old))
	mask := uint32(len(t.slots) - 1)
	for _, slot := range old {
		if slot.next == 0 {
			continue
		}
		i := slot.hash
		for t.slots[i&mask].next != 0 {
			i++
		}
		t.slots[i&mask] = slot
	}
}

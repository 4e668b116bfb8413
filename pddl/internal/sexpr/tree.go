// Package sexpr finds the definitions in PDDL files and reads them into one flat tree of lists and
// interned words.
package sexpr

import (
	"bytes"
	"iter"

	"github.com/cairn-planner/cairn/internal/text"
)

// Node is a word or a list. Nodes are numbered in the order in which they are written.
type Node int32

// Tree holds the definitions of any number of files, which share their symbols.
type Tree struct {
	nodes   []node // each list is followed by all that it holds
	symbols symbolTable
	files   []fileNodes
}

type node struct {
	offset int32
	value  int32 // a word's Symbol, or for a list the complement of the first Node after it
}

type fileNodes struct {
	file  *text.File
	first Node
}

// maxRoom bounds the nodes that are set aside for a text on a mere guess.
const maxRoom = 1 << 24

// NewTree returns a tree with room for what the given texts are likely to hold.
func NewTree(texts ...[]byte) *Tree {
	room := 0
	for _, text := range texts {
		// A list is two nodes with its head, and most other words follow a space.
		lists := bytes.Count(text, []byte("("))
		room += min(2*lists+bytes.Count(text, []byte(" ")), len(text)/3, maxRoom)
	}
	t := &Tree{nodes: make([]node, 0, room), symbols: newSymbolTable()}
	for _, keyword := range keywords {
		t.symbols.intern([]byte(keyword), hashOf([]byte(keyword)))
	}
	return t
}

// SymbolCount returns the bound of all symbols.
func (t *Tree) SymbolCount() int { return len(t.symbols.names) }

// Name returns the lower-case spelling of a symbol.
func (t *Tree) Name(s Symbol) string { return t.symbols.names[s] }

// Lookup returns the symbol of a lower-case word, or NoSymbol if no file holds that word.
func (t *Tree) Lookup(word string) Symbol {
	return t.symbols.find([]byte(word), hashOf([]byte(word))).next - 1
}

// IsList tells lists from words.
func (t *Tree) IsList(n Node) bool { return t.nodes[n].value < 0 }

// Symbol returns the symbol of a word, or NoSymbol for a list.
func (t *Tree) Symbol(n Node) Symbol { return max(Symbol(t.nodes[n].value), NoSymbol) }

// Word returns the spelling of a word, or "" for a list.
func (t *Tree) Word(n Node) string {
	if t.IsList(n) {
		return ""
	}
	return t.Name(t.Symbol(n))
}

// Head returns the word that a list starts with, or else NoSymbol.
func (t *Tree) Head(n Node) Symbol {
	if t.after(n) == n+1 {
		return NoSymbol
	}
	return t.Symbol(n + 1)
}

// IsFlat reports whether a node holds no list.
func (t *Tree) IsFlat(n Node) bool {
	for _, inner := range t.nodes[n+1 : t.after(n)] {
		if inner.value < 0 {
			return false
		}
	}
	return true
}

// Same reports whether two nodes differ only in layout, comments and letter case.
func (t *Tree) Same(a, b Node) bool {
	size := t.after(a) - a
	for i := range size {
		if t.Symbol(a+i) != t.Symbol(b+i) || t.after(a+i)-a != t.after(b+i)-b {
			return false
		}
	}
	return true
}

// Position returns where a node starts.
func (t *Tree) Position(n Node) (file *text.File, offset int) {
	for _, f := range t.files {
		if f.first <= n {
			file = f.file
		}
	}
	return file, int(t.nodes[n].offset)
}

// after returns the first node that follows n and is not inside it.
func (t *Tree) after(n Node) Node {
	if value := t.nodes[n].value; value < 0 {
		return Node(^value)
	}
	return n + 1
}

// Items returns what a list holds. A word holds nothing.
func (t *Tree) Items(n Node) Items { return Items{t, n + 1, t.after(n)} }

// Arguments returns what a list holds after its first item.
func (t *Tree) Arguments(n Node) Items {
	items := t.Items(n)
	if !items.Empty() {
		items.Take()
	}
	return items
}

// Items is the unread rest of a list.
type Items struct {
	tree      *Tree
	next, end Node
}

// Empty reports whether no item is left.
func (l Items) Empty() bool { return l.next >= l.end }

// First returns the next item, which must exist.
func (l Items) First() Node { return l.next }

// Take returns the next item, which must exist, and moves past it.
func (l *Items) Take() Node {
	n := l.next
	l.next = l.tree.after(n)
	return n
}

// Len counts the items that are left.
func (l Items) Len() int {
	count := 0
	for ; !l.Empty(); l.Take() {
		count++
	}
	return count
}

// All iterates over the items that are left.
func (l Items) All() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for rest := l; !rest.Empty(); {
			if !yield(rest.Take()) {
				return
			}
		}
	}
}

// WordAfter returns the word that follows a list in the text, at any depth, or NoSymbol if no word is next.
func (t *Tree) WordAfter(list Node) Symbol {
	if next := t.after(list); int(next) < len(t.nodes) {
		return t.Symbol(next)
	}
	return NoSymbol
}

package sexpr

import (
	"fmt"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/text"
)

// MaxDepth is the deepest nesting of parentheses that is read. It bounds every recursion over a
// formula.
const MaxDepth = 10_000

// maxFaults is the number of faults after which a file is given up.
const maxFaults = 20

// Contents is what Scan finds in a file.
type Contents struct {
	Definitions []Node
	Notes       []text.Note // what was read all the same
	Faults      []text.Note // mistakes

	// Damaged lists the sections whose parentheses do not balance. The others are sound, unless the
	// file was Abandoned, when no node may be used.
	Damaged   []Node
	Abandoned bool
}

type scanner struct {
	lexer
	Contents
	tree  *Tree
	file  *text.File
	meter *limit.Meter

	open       []Node // the lists that are not closed yet, outermost first
	section    Node   // the latest section, or else the definition
	wrapping   int    // the parentheses that are open around the definition
	imbalances []imbalance
	buffer     []byte
	batch      batch
}

// Scan adds the definitions of a file to the tree. It stops early if the meter says so.
func (t *Tree) Scan(meter *limit.Meter, file *text.File) Contents {
	t.files = append(t.files, fileNodes{file, Node(len(t.nodes))})
	s := scanner{lexer: lexer{text: file.Text}, tree: t, file: file, meter: meter}
	for !s.Abandoned && s.findDefinition() {
		s.definition()
	}
	s.batch.flush(t)
	s.reportImbalances()
	return s.Contents
}

func (s *scanner) fault(note text.Note) {
	s.Faults = append(s.Faults, note)
	s.Abandoned = s.Abandoned || len(s.Faults) >= maxFaults
}

// findDefinition skips titles, fences and prose, but never a section outside any definition.
func (s *scanner) findDefinition() bool {
	end := s.at // of the previous definition
	for depth := 0; s.skipBlanks() && !s.Abandoned; {
		start := s.at
		s.Abandoned = s.meter.Spend(8) != nil
		switch {
		case s.text[start] == ')':
			depth = max(0, depth-1)
			s.at++
		case s.text[start] != '(':
			s.buffer = s.word(s.buffer)
		case s.atDefinition():
			s.wrapping = depth
			return true
		case s.atBareHeader():
			s.fault(text.Note{Offset: start, Message: `a definition has its name in parentheses: "(define (domain NAME) ...)" or "(define (problem NAME) ...)"`})
			s.Abandoned = true
		case s.opens("in-package"):
			depth++
		case s.startsLine(start) && s.atSection():
			message := `this section is outside any "(define (domain NAME) ...)" or "(define (problem NAME) ...)"`
			if len(s.Definitions) > 0 {
				message = fmt.Sprintf(`this section is outside the definition, which a ")" in line %d has ended`, s.file.Line(end-1))
			}
			s.fault(text.Note{Offset: start, Message: message})
			s.Abandoned = true
		default:
			s.at++
			depth++
		}
		if depth > MaxDepth {
			s.tooDeep(start)
		}
		if len(s.Notes) == 0 {
			s.Notes = append(s.Notes, text.Note{Offset: start, Message: "the text around the definition is skipped; other planners may refuse it"})
		}
	}
	return false
}

func (s *scanner) tooDeep(offset int) {
	s.fault(text.Note{Offset: offset, Message: fmt.Sprintf("parentheses are nested too deeply: the limit is %d levels", MaxDepth)})
	s.Abandoned = true
}

// definition reads one (define ...). Sections only stand directly inside it, so each one shows
// whether the one before it was balanced, and reading can go on from there.
func (s *scanner) definition() {
	s.section = Node(len(s.tree.nodes))
	s.Definitions = append(s.Definitions, s.section)
	s.open = s.open[:0]
	for !s.Abandoned {
		if !s.skipBlanks() || s.atFence() {
			s.endEarly()
			return
		}
		switch s.text[s.at] {
		case '(':
			s.openList()
		case ')':
			s.at++
			if len(s.open) == 1 && s.continues() {
				s.unbalanced(imbalance{offset: s.at, missing: -1})
				continue
			}
			s.closeList(Node(len(s.tree.nodes)))
		default:
			s.addWord()
		}
		if len(s.open) == 0 {
			return
		}
		if s.meter.Spend(4) != nil {
			s.Abandoned = true
		}
	}
}

// endEarly closes a definition at the end of the text or at a fence, unless it goes on after the fence.
func (s *scanner) endEarly() {
	if s.closesAhead(len(s.open)) {
		s.fault(text.Note{Offset: s.at, Message: "a Markdown mark stands inside the definition; remove it, and any text that is not PDDL"})
		s.Abandoned = true
		return
	}
	s.closeDown(0, Node(len(s.tree.nodes)), imbalance{offset: s.at})
}

func (s *scanner) openList() {
	if len(s.open) == MaxDepth {
		s.tooDeep(s.at)
	}
	s.open = append(s.open, Node(len(s.tree.nodes)))
	s.tree.nodes = append(s.tree.nodes, node{offset: int32(s.at), value: -1})
	s.at++
}

func (s *scanner) closeList(end Node) {
	last := len(s.open) - 1
	s.tree.nodes[s.open[last]].value = ^int32(end)
	s.open = s.open[:last]
}

func (s *scanner) addWord() {
	start := s.at
	n := Node(len(s.tree.nodes))
	isHead := s.open[len(s.open)-1] == n-1
	var symbol Symbol
	switch word, hash := s.plainWord(); {
	case word == nil:
		s.buffer = s.word(s.buffer)
		symbol = s.tree.symbols.intern(s.buffer, hashOf(s.buffer))
	case isHead || s.tree.SymbolCount() < batchFrom:
		symbol = s.tree.symbols.intern(word, hash)
	default:
		s.batch.add(s.tree, word, hash)
	}
	s.tree.nodes = append(s.tree.nodes, node{int32(start), int32(symbol)})
	if !isHead || symbol >= keywordCount || len(s.open) == 1 {
		return
	}

	list, offset := n-1, int(s.tree.nodes[n-1].offset)
	switch {
	case symbol.isSection():
		s.open = s.open[:len(s.open)-1]
		found := imbalance{offset: offset}
		if len(s.open) > 1 {
			found.intruder, found.holder = list, s.open[1]
		}
		s.closeDown(1, list, found)
		s.open = append(s.open, list)
		s.section = list
	case symbol == Define && (lexer{s.text, offset}).atDomainOrProblem():
		s.open, s.tree.nodes, s.at = s.open[:len(s.open)-1], s.tree.nodes[:list], offset
		s.closeDown(0, list, imbalance{offset: offset})
	}
}

// continues reports whether more PDDL follows what looks like the end of the definition.
func (s *scanner) continues() bool {
	ahead := s.lexer
	if !ahead.skipBlanks() {
		return false
	}
	switch ahead.text[ahead.at] {
	case ')':
		return s.wrapping == 0
	case ':':
		return true
	case '(':
		return !ahead.atDefinition() && !ahead.opens("in-package")
	}
	return false
}

// closeDown closes the lists that should have been closed before an offset.
func (s *scanner) closeDown(depth int, end Node, found imbalance) {
	if found.missing = len(s.open) - depth; found.missing > 0 {
		s.unbalanced(found)
	}
	for len(s.open) > depth {
		s.closeList(end)
	}
}

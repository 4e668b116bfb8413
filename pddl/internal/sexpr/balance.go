package sexpr

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/text"
)

// balancer reads an unbalanced section again, to find where a parenthesis is probably missing or in
// excess. It goes by the first place where the text stops looking like PDDL, and failing that by the
// indentation.
type balancer struct {
	lexer
	file *text.File

	open        []openList
	previousEnd int  // where the latest token ends
	afterList   bool // the latest token is a ")"
	lineStart   int
	indent      int  // of the current line
	firstInLine bool // the current token is

	layoutHint *finding // the first place where the indentation closes a list that is still open
	buffer     []byte
}

// finding is where a section goes wrong.
type finding struct {
	text.Note
	list string // the one that is closed too late or too early, if that is known
}

func findingAt(offset int, message string) finding {
	return finding{Note: text.Note{Offset: offset, Message: message}}
}

type openList struct {
	offset, column int
	indent         int // of its line
	head           string
	items          int // the head included
}

// operands returns how many formulas a list with a given head holds: none for an atom.
func operands(head string) (least, most int) {
	switch head {
	case "not", ":goal":
		return 1, 1
	case "imply", "when", "exists", "forall", "=", "increase", "decrease", "assign", "<", "<=", ">", ">=":
		return 2, 2
	case "and", "or", "define", "+", "-", "*", "/":
		return 0, math.MaxInt
	}
	if head != "" && head[0] == ':' {
		return 0, math.MaxInt
	}
	return 0, 0
}

// holdsOnlyLists reports whether a bare word is out of place after a head.
func holdsOnlyLists(head string) bool {
	switch head {
	case "and", "or", "not", "imply", "when", "exists", "forall", ":init", ":goal", ":predicates":
		return true
	}
	return false
}

func newBalancer(file *text.File, start, end int) *balancer {
	b := &balancer{lexer: lexer{file.Text[:end], start}, file: file, previousEnd: start, lineStart: start}
	for b.lineStart > 0 && (b.text[b.lineStart-1] == ' ' || b.text[b.lineStart-1] == '\t') {
		b.lineStart--
	}
	b.indent = start - b.lineStart
	return b
}

// advance moves to the next token, and reports whether there is one.
func (b *balancer) advance() bool {
	b.previousEnd, b.afterList = b.at, b.at > 0 && b.text[b.at-1] == ')'
	found := b.skipBlanks()
	b.firstInLine = false
	for at := b.at; at > b.previousEnd; at-- {
		if c := b.text[at-1]; c == '\n' || c == '\r' {
			b.lineStart, b.indent, b.firstInLine = at, b.at-at, true
			break
		}
	}
	return found
}

func (b *balancer) top() *openList {
	if len(b.open) == 0 {
		return &openList{head: "define", items: 1}
	}
	return &b.open[len(b.open)-1]
}

// peekWord returns the word that starts here, or "".
func (b *balancer) peekWord(ahead lexer) string {
	if !ahead.skipBlanks() || ahead.text[ahead.at] == '(' || ahead.text[ahead.at] == ')' {
		return ""
	}
	b.buffer = ahead.word(b.buffer)
	return string(b.buffer)
}

// nextHead returns the head of the list that starts here.
func (b *balancer) nextHead() string { return b.peekWord(lexer{b.text, b.at + 1}) }

// consume moves past the current token.
func (b *balancer) consume() {
	switch b.text[b.at] {
	case '(':
		b.top().items++
		b.open = append(b.open, openList{offset: b.at, column: b.at - b.lineStart, indent: b.indent, head: b.nextHead()})
		b.at++
	case ')':
		b.open = b.open[:max(0, len(b.open)-1)]
		b.at++
	default:
		b.top().items++
		b.buffer = b.word(b.buffer)
	}
}

func isKeyword(word string) bool { return word != "" && word[0] == ':' }

// findMissing locates the first of some missing closing parentheses.
func (b *balancer) findMissing(count int) finding {
	outermost := openList{offset: b.at, head: b.nextHead()}
	for b.advance() {
		if note := b.lacksClosing(); note != nil {
			return *note
		}
		b.consume()
	}
	switch {
	case count > 1 && b.layoutHint == nil:
		note := b.unclosed(b.top())
		note.Message += fmt.Sprintf("; %d are missing in all", count)
		return *note
	case len(b.open) > 0:
		return *cmp.Or(b.layoutHint, b.unclosed(&outermost))
	}
	return *cmp.Or(b.layoutHint, &finding{
		text.Note{Offset: b.previousEnd, Message: `a ")" is probably missing here: the definition is never closed`}, "the definition",
	})
}

// lacksClosing returns a note if the current token cannot stand in the innermost open list.
func (b *balancer) lacksClosing() *finding {
	list := b.top()
	if b.text[b.at] != '(' {
		if len(b.open) > 1 && list.items > 0 && isKeyword(b.peekWord(b.lexer)) {
			return cmp.Or(b.layoutHint, b.unclosed(list))
		}
		return nil
	}
	_, most := operands(list.head)
	switch {
	case list.items == 0:
		return new(findingAt(list.offset, "one opening parenthesis too many: a list starts with a word"))
	case most == 0 && b.nextHead() != "either":
		return b.unclosed(list)
	case most > 0 && list.items > most:
		if b.layoutHint != nil && b.layoutHint.Offset > list.offset {
			return b.layoutHint
		}
		return b.unclosed(list)
	case b.layoutHint == nil && b.firstInLine && len(b.open) > 1 && list.items > 1 && b.indent > b.open[0].indent &&
		(b.indent == list.column || b.indent < list.indent):
		b.layoutHint = b.unclosed(list)
	}
	return nil
}

func (b *balancer) unclosed(list *openList) *finding {
	name := listName(b.file, list.head, list.offset)
	return &finding{text.Note{Offset: b.previousEnd, Message: `a ")" is probably missing here: ` + name + " is not closed"}, name}
}

// findExcess locates a closing parenthesis that has no partner. The last token is such a one.
func (b *balancer) findExcess() finding {
	b.consume()
	closed := *b.top() // the list that was closed last
	for b.advance() {
		list := b.top()
		word := b.peekWord(b.lexer)
		switch c := b.text[b.at]; {
		case CommentHint(word) != "":
			return findingAt(b.at, "the parentheses after "+text.Quote(word)+" count"+CommentHint(word))
		case word != "" && list.items > 0 && holdsOnlyLists(list.head), len(b.open) == 0 && isSectionName(word):
			return findingAt(b.at, `a "(" is probably missing before `+text.Quote(word))
		case len(b.open) == 0 && c == ')':
			return findingAt(b.at, "one closing parenthesis too many, here or a little earlier")
		case len(b.open) == 0 && (c != '(' || !isKeyword(b.nextHead())),
			list.head == ":action" && c == '(' && b.afterList:
			return b.closesEarly(b.previousEnd-1, &closed)
		case c == ')':
			if least, _ := operands(list.head); list.items <= least {
				return b.closesEarly(b.at, list)
			}
			closed = *list
		}
		b.consume()
	}
	return finding{text.Note{Offset: len(b.text) - 1, Message: "one closing parenthesis too many"}, "the definition"}
}

func (b *balancer) closesEarly(offset int, list *openList) finding {
	name := listName(b.file, list.head, list.offset)
	return finding{text.Note{Offset: offset, Message: "one closing parenthesis too many: this ends " + name + " too early"}, name}
}

func isSectionName(word string) bool { return slices.Contains(keywords[Requirements:], word) }

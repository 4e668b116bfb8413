package sexpr

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// lexer steps through the words and parentheses of decoded text.
type lexer struct {
	text []byte
	at   int
}

// plain marks the characters that can neither end a word nor need their case folded.
var plain = func() (table [256]bool) {
	for c := byte('!'); c < 0x7f; c++ {
		table[c] = !endsWord(c) && c != '?' && c != ':' && (c < 'A' || c > 'Z')
	}
	return table
}()

func endsWord(c byte) bool { return c <= ' ' || c == '(' || c == ')' || c == ';' || c == '`' }

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' || c >= utf8.RuneSelf }

// skipBlanks moves past spaces and comments, and reports whether any text is left.
func (l *lexer) skipBlanks() bool {
	text, at := l.text, l.at
	for at < len(text) {
		switch c := text[at]; {
		case c <= ' ':
			at++
		case c == ';':
			at = endOfLine(text, at)
		case c == '#' && bytes.HasPrefix(text[at:], []byte("#|")) && l.skipBlockComment(at):
			at = l.at
		default:
			l.at = at
			return true
		}
	}
	l.at = at
	return false
}

func endOfLine(text []byte, at int) int {
	for at < len(text) && text[at] != '\n' && text[at] != '\r' {
		at++
	}
	return at
}

// skipBlockComment moves past Lisp's #| ... |#. The search ends at the next opening, which keeps
// many unclosed comments linear.
func (l *lexer) skipBlockComment(start int) bool {
	for at := start + 2; at+1 < len(l.text); at++ {
		switch string(l.text[at : at+2]) {
		case "|#":
			l.at = at + 2
			return true
		case "#|":
			return false
		}
	}
	return false
}

// plainWord reads and hashes the word that starts here if it is in lower case and stands alone, as
// most do. Otherwise it returns nil.
func (l *lexer) plainWord() (word []byte, hash uint64) {
	text, start := l.text, l.at
	first := text[start]
	if (!plain[first] || first == '-') && first != '?' {
		return nil, 0
	}
	end := start + 1
	for hash = extend(0, first); end < len(text) && plain[text[end]]; end++ {
		hash = extend(hash, text[end])
	}
	if end == len(text) || !endsWord(text[end]) || first == '?' && end == start+1 {
		return nil, 0
	}
	l.at = end
	return text[start:end], hash
}

// word reads the word that starts here into a buffer, in lower case. It mends spacing: "?from?to",
// "-type" and "name:parameters" are two words each, and "? x" is one.
func (l *lexer) word(word []byte) []byte {
	first := l.text[l.at]
	word = append(word[:0], lower(first))
	l.at++
	switch first {
	case '-':
		if l.at < len(l.text) && isLetter(l.text[l.at]) {
			return word
		}
	case '?', ':':
		for l.at < len(l.text) && l.text[l.at] == ' ' {
			l.at++
		}
	}
	seen := first
	for ; l.at < len(l.text); l.at++ {
		c := l.text[l.at]
		if !plain[c] && (endsWord(c) || l.startsWord(first)) {
			break
		}
		seen |= c
		word = append(word, lower(c))
	}
	if seen >= utf8.RuneSelf {
		return bytes.ToLower(word)
	}
	return word
}

// startsWord reports whether a new word begins here, with no space after one that began with first.
func (l *lexer) startsWord(first byte) bool {
	switch l.text[l.at] {
	case '?':
		return l.at+1 < len(l.text) && !endsWord(l.text[l.at+1])
	case ':':
		return first == ':' || l.lookingAt(":parameters") || l.lookingAt(":precondition") || l.lookingAt(":effect")
	}
	return false
}

func lower(c byte) byte {
	if c-'A' <= 'Z'-'A' {
		return c | 0x20
	}
	return c
}

// lookingAt reports whether the given word, in any case, starts here.
func (l *lexer) lookingAt(word string) bool {
	end := l.at + len(word)
	return end <= len(l.text) && bytes.EqualFold(l.text[l.at:end], []byte(word)) &&
		(end == len(l.text) || endsWord(l.text[end]))
}

// opens reports whether a list that starts with the given word is next, and moves past that word.
func (l *lexer) opens(word string) bool {
	ahead := *l
	if !ahead.skipBlanks() || ahead.text[ahead.at] != '(' {
		return false
	}
	if ahead.at++; !ahead.skipBlanks() || !ahead.lookingAt(word) {
		return false
	}
	l.at = ahead.at + len(word)
	return true
}

// atDefinition reports whether "(define (" is next.
func (l lexer) atDefinition() bool {
	return l.opens("define") && l.skipBlanks() && l.text[l.at] == '('
}

// atDomainOrProblem reports whether "(define (domain" or "(define (problem" is next.
func (l lexer) atDomainOrProblem() bool {
	return l.opens("define") && (l.opens("domain") || l.opens("problem"))
}

// atBareHeader reports whether "(define domain" or "(define problem" is next.
func (l lexer) atBareHeader() bool {
	return l.opens("define") && l.skipBlanks() && (l.lookingAt("domain") || l.lookingAt("problem"))
}

// closesAhead reports whether the text up to the next definition closes exactly some open lists.
func (l lexer) closesAhead(open int) bool {
	for ; l.skipBlanks() && !l.atDomainOrProblem(); l.at++ {
		switch l.text[l.at] {
		case '(':
			open++
		case ')':
			open--
		}
	}
	return open == 0
}

// CommentHint returns a clause for a word that starts a comment in other languages, or "".
func CommentHint(word string) string {
	for _, mark := range [...]string{"//", "/*", "#", "%", "--"} {
		if strings.HasPrefix(word, mark) {
			return `; comments start with ";"`
		}
	}
	return ""
}

// atSection reports whether a section such as "(:action" is next.
func (l lexer) atSection() bool {
	for s := Requirements; s < keywordCount; s++ {
		if l.opens(keywords[s]) {
			return true
		}
	}
	return false
}

// atFence reports whether a Markdown fence or a closing backquote starts here.
func (l *lexer) atFence() bool {
	return l.text[l.at] == '`' || l.text[l.at] == '~' && bytes.HasPrefix(l.text[l.at:], []byte("~~~"))
}

// startsLine reports whether only spaces stand before an offset in its line.
func (l *lexer) startsLine(offset int) bool {
	for offset > 0 && (l.text[offset-1] == ' ' || l.text[offset-1] == '\t') {
		offset--
	}
	return offset == 0 || l.text[offset-1] == '\n' || l.text[offset-1] == '\r'
}

package pddl

import (
	"strings"

	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// declared is one name of a typed list.
type declared struct {
	node   sexpr.Node
	symbol sexpr.Symbol
}

// nameKind says what a typed list declares.
type nameKind uint8

const (
	plainNames nameKind = iota
	variableNames
)

// typedList reads "a b - t c - (either u v) d", and passes on each run of names with its type,
// which is absent for the last run if none is written.
func (r *reader) typedList(items sexpr.Items, kind nameKind, declare func(run []declared, typ sexpr.Node)) {
	var run []declared
	for !items.Empty() && !r.stopped() {
		n := items.Take()
		if r.tree.Symbol(n) != sexpr.Dash {
			symbol, hasDash := r.splitDash(n, items)
			if r.tree.Head(n) != sexpr.NoSymbol && r.tree.IsFlat(n) && r.isGroup(n) {
				r.syntaxErrorOncef(n, `names and their types form one plain list, as in "a b - type c - type", without inner parentheses`)
			}
			if r.isName(n, kind) {
				run = append(run, declared{n, symbol})
			} else {
				r.incomplete = true
			}
			if !hasDash {
				continue
			}
		}
		if items.Empty() {
			r.syntaxErrorf(n, `expected a type after "-"`)
			break
		}
		r.use(typing, n)
		declare(run, items.Take())
		run = run[:0]
	}
	if len(run) > 0 {
		declare(run, absent)
	}
}

// isGroup recognises "(name - type)".
func (r *reader) isGroup(list sexpr.Node) bool {
	for n := range r.tree.Arguments(list).All() {
		if r.tree.Symbol(n) == sexpr.Dash {
			return strings.HasPrefix(r.tree.Word(list+1), "?") || !strings.HasPrefix(r.tree.Word(n-1), "?") // else it is a predicate
		}
	}
	return false
}

// splitDash takes the dash off a name in "name- type".
func (r *reader) splitDash(n sexpr.Node, rest sexpr.Items) (name sexpr.Symbol, hasDash bool) {
	word, hasDash := strings.CutSuffix(r.tree.Word(n), "-")
	if !hasDash || rest.Empty() || !r.isType(rest.First()) {
		return r.tree.Symbol(n), false
	}
	r.warnf(n, `%s is read as a name and the "-" before its type; other planners may need a space`, r.describe(n))
	if symbol := r.tree.Lookup(word); symbol != sexpr.NoSymbol {
		return symbol, true
	}
	return r.tree.Symbol(n), true
}

// isName reports whether a node may be declared as a name of a kind, and says why if not.
func (r *reader) isName(n sexpr.Node, kind nameKind) bool {
	word := r.tree.Word(n)
	switch {
	case kind == variableNames && strings.HasSuffix(word, ":") || r.isTypeName(r.afterColon(word)):
		r.syntaxErrorOncef(n, `a type follows " - ", not ":"`)
	case kind == variableNames && !r.tree.IsList(n) && r.isType(n) && strings.HasPrefix(r.tree.Word(n-1), "?"):
		r.syntaxErrorOncef(n, `a type follows a "-", as in "%s - %s"`, r.tree.Word(n-1), word)
	case kind == variableNames && (len(word) < 2 || word[0] != '?'):
		r.expected(n, `a variable such as "?x"`)
	case kind == plainNames && (word == "" || word[0] == '?' || word[0] == ':' || sexpr.CommentHint(word) != ""):
		r.expected(n, "a name")
	case strings.Contains(word, ","):
		r.syntaxErrorOncef(n, noCommas)
	default:
		if kind == plainNames && !isPortable(word) {
			r.warnf(n, `other planners may refuse the name %s: theirs start with a letter and hold only ASCII letters, digits, "-" and "_"`, r.describe(n))
		}
		return true
	}
	return false
}

// afterColon returns the symbol of "type" for ":type", or NoSymbol.
func (r *reader) afterColon(word string) sexpr.Symbol {
	if name, found := strings.CutPrefix(word, ":"); found {
		return r.tree.Lookup(name)
	}
	return sexpr.NoSymbol
}

func isPortable(name string) bool {
	for _, c := range []byte(name) {
		if !isLetter(c) && (c < '0' || c > '9') && c != '-' && c != '_' {
			return false
		}
	}
	return isLetter(name[0])
}

func isLetter(c byte) bool { return c >= 'a' && c <= 'z' }

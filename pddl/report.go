package pddl

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// maxDiagnostics bounds the errors and the warnings of one reading. More would help nobody, and
// each may cost a search for a near name.
const maxDiagnostics = 50

// report collects diagnostics.
type report struct {
	files    []*text.File // in the order in which their diagnostics are listed
	entries  []entry
	errors   int
	warnings int
	said     map[topic]bool

	usesUnsupported bool

	// recovering is set from a syntax error to the end of its section, as in a compiler's panic mode. What else
	// seems wrong there is likely to follow from that error, and is not reported.
	recovering bool
}

type entry struct {
	Diagnostic
	file   *text.File
	isLint bool // Parse would not give it
}

func (e entry) isError() bool { return e.Severity == Error }

// topic identifies something that is said only once.
type topic struct {
	about  string
	symbol sexpr.Symbol
}

func (r *report) failed() bool { return r.errors > 0 }

func (r *report) full() bool { return r.errors >= maxDiagnostics }

// firstTime reports whether a topic is new, and remembers it.
func (r *report) firstTime(about string, symbol sexpr.Symbol) bool {
	if r.said[topic{about, symbol}] {
		return false
	}
	r.said[topic{about, symbol}] = true
	return true
}

func (r *report) add(file *text.File, offset int, d Diagnostic) {
	count := &r.warnings
	if d.Severity == Error {
		count = &r.errors
	}
	if *count++; *count > maxDiagnostics {
		return
	}
	if *count == maxDiagnostics {
		d.Message += fmt.Sprintf(" (no more than %d %ss are shown)", maxDiagnostics, d.Severity)
	}
	d.File = file.Name
	d.Line, d.Column, d.Excerpt = file.Locate(offset)
	r.entries = append(r.entries, entry{Diagnostic: d, file: file})
}

func (r *report) addNotes(file *text.File, severity Severity, notes ...text.Note) {
	for _, note := range notes {
		r.add(file, note.Offset, Diagnostic{Severity: severity, Message: note.Message})
	}
}

// diagnostics returns those that pass a test, in the order of the text.
func (r *report) diagnostics(keep func(entry) bool) []Diagnostic {
	slices.SortStableFunc(r.entries, func(a, b entry) int {
		return cmp.Or(slices.Index(r.files, a.file)-slices.Index(r.files, b.file), a.Line-b.Line, a.Column-b.Column)
	})
	var list []Diagnostic
	for _, e := range r.entries {
		if keep(e) {
			list = append(list, e.Diagnostic)
		}
	}
	return list
}

func (r *reader) addAt(n sexpr.Node, severity Severity, format string, arguments ...any) {
	file, offset := r.tree.Position(n)
	r.add(file, offset, Diagnostic{Severity: severity, Message: fmt.Sprintf(format, arguments...)})
}

func (r *reader) errorf(n sexpr.Node, format string, arguments ...any) {
	if !r.full() && !r.recovering {
		r.addAt(n, Error, format, arguments...)
	}
}

// syntaxErrorf reports an error in the shape of a section, and silences the rest of that section.
func (r *reader) syntaxErrorf(n sexpr.Node, format string, arguments ...any) {
	r.errorf(n, format, arguments...)
	r.recovering = true
}

// warnf warns once for each format, however often the file repeats what it warns of.
func (r *reader) warnf(n sexpr.Node, format string, arguments ...any) {
	if !r.recovering && r.firstTime(format, sexpr.NoSymbol) {
		r.addAt(n, Warning, format, arguments...)
	}
}

// unsupported names a feature, in the plural, where it is first used.
func (r *reader) unsupported(n sexpr.Node, feature string) {
	if r.firstTime(feature, sexpr.NoSymbol) {
		r.usesUnsupported = true
		file, offset := r.tree.Position(n)
		r.add(file, offset, Diagnostic{Severity: Error, Unsupported: true, Message: feature + " are not supported"})
	}
}

func (r *reader) expected(n sexpr.Node, what string) {
	r.syntaxErrorf(n, "expected %s, found %s%s", what, r.describe(n), sexpr.CommentHint(r.tree.Word(n)))
}

const unknownName = "unknown name"

// unknown reports a word that is not declared, where it is first used.
func (r *reader) unknown(n sexpr.Node, kind string, candidates iter.Seq[string]) {
	if !r.full() && !r.recovering && r.firstTime(unknownName, r.tree.Symbol(n)) {
		word := r.tree.Word(n)
		r.errorf(n, "unknown %s %s%s", kind, r.describe(n), cmp.Or(sexpr.CommentHint(word), text.DidYouMean(word, candidates)))
		r.meter.Charge(limit.Quantum) // for the search
	}
}

// describe quotes a word, or the start of a list.
func (r *reader) describe(n sexpr.Node) string {
	switch head := r.tree.Head(n); {
	case !r.tree.IsList(n):
		return text.Quote(r.tree.Word(n))
	case head != sexpr.NoSymbol:
		return text.Quote("(" + r.tree.Name(head) + " ...)")
	case r.tree.Items(n).Empty():
		return `"()"`
	}
	return "a list"
}

func (r *reader) line(n sexpr.Node) int {
	file, offset := r.tree.Position(n)
	return file.Line(offset)
}

// names iterates over the names of declarations, and then over extra words.
func names[T any](declarations []T, name func(T) string, extra ...string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, declaration := range declarations {
			if !yield(name(declaration)) {
				return
			}
		}
		slices.Values(extra)(yield)
	}
}

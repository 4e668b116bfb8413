package pddl

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// The sections that each kind of definition may hold, in their usual order.
var (
	domainSections = []sexpr.Symbol{
		sexpr.Requirements, sexpr.Types, sexpr.Constants, sexpr.Predicates, sexpr.Functions,
		sexpr.Timeless, sexpr.Action, sexpr.Derived, sexpr.Axiom,
	}
	problemSections = []sexpr.Symbol{
		sexpr.DomainName, sexpr.Requirements, sexpr.Objects, sexpr.Init, sexpr.Goal, sexpr.Metric, sexpr.Length,
	}
)

// definitions lists what one file defines.
type definitions struct {
	file              *text.File
	domains, problems []sexpr.Node
}

// findSections scans the sources, picks the domain and the problem, and sorts their sections. It
// reports whether those are sound enough to be read.
func (r *reader) findSections(domainSource Source, problemSource *Source) bool {
	var problemText []byte
	hasSecondFile := problemSource != nil && !bytes.Equal(problemSource.Text, domainSource.Text)
	if hasSecondFile {
		problemText = problemSource.Text
	}
	r.tree = sexpr.NewTree(domainSource.Text, problemText)

	first, firstSound := r.scan(domainSource)
	second, secondSound := first, true
	if hasSecondFile {
		second, secondSound = r.scan(*problemSource)
	}
	if !firstSound || !secondSound {
		return false
	}

	problem := r.pick("problem", second.problems, first.problems)
	domain := r.pick("domain", first.domains, second.domains)
	switch {
	case domain == absent:
		r.lacks(first.file, "domain")
		return false
	case problem == absent && problemSource != nil:
		r.lacks(second.file, "problem")
		return false
	case len(first.domains) == 0:
		r.warnf(domain, "the domain and the problem are given in the wrong order")
	case problem != absent && (len(first.problems) > 0 || len(second.domains) > 0):
		r.warnf(problem, "one file holds both a domain and a problem; other planners may need a file for each")
	}

	r.task.Domain = r.tree.Word(r.tree.Arguments(domain).First())
	sound := r.sortSections(domain, domainSections, problemSections)
	if r.hasProblem = problem != absent; r.hasProblem {
		r.task.Problem = r.tree.Word(r.tree.Arguments(problem).First())
		sound = r.sortSections(problem, problemSections, domainSections) && sound
		r.checkProblemSections(problem)
	}
	return sound
}

// scan finds the definitions of a source. Each is given by its header, "(domain NAME)".
func (r *reader) scan(source Source) (found definitions, sound bool) {
	if len(source.Text) > MaxFileSize {
		message := fmt.Sprintf("the file is too large: the limit is %d MiB", MaxFileSize>>20)
		r.addNotes(&text.File{Name: source.Name}, Error, text.Note{Message: message})
		return found, false
	}
	found.file = text.Decode(source.Name, source.Text)
	r.files = append(r.files, found.file)
	if bytes.HasPrefix(source.Text, []byte(`{\rtf`)) {
		r.addNotes(found.file, Error, text.Note{Message: "the file is in Rich Text Format; save it as plain text"})
		return found, false
	}
	contents := r.tree.Scan(r.meter, found.file)
	r.addNotes(found.file, Error, contents.Faults...)
	if contents.Abandoned {
		return found, false
	}
	if len(contents.Definitions) == 0 {
		r.addNotes(found.file, Error, whyNoDefinition(found.file, contents))
		return found, false
	}
	r.addNotes(found.file, Warning, slices.Concat(found.file.Notes, contents.Notes)...)
	r.damaged = append(r.damaged, contents.Damaged...)

	for _, definition := range contents.Definitions {
		if slices.Contains(r.damaged, definition) {
			return found, false
		}
		header := r.tree.Arguments(definition).First()
		switch kind := r.tree.Head(header); {
		case r.definesAction(definition):
			r.syntaxErrorOncef(definition, noDefineForAction)
			r.recovering = false
			return found, false
		case kind != sexpr.Domain && kind != sexpr.Problem:
			r.errorf(header, `expected "(domain NAME)" or "(problem NAME)", found %s`, r.describe(header))
			return found, false
		case r.tree.Arguments(header).Len() != 1 || !r.tree.IsFlat(header):
			r.errorf(header, "a %s has one name, without spaces", r.tree.Name(kind))
			return found, false
		case kind == sexpr.Domain:
			found.domains = append(found.domains, header)
		default:
			found.problems = append(found.problems, header)
		}
	}
	return found, true
}

func whyNoDefinition(file *text.File, contents sexpr.Contents) text.Note {
	const expectation = `expected "(define (domain NAME) ...)" or "(define (problem NAME) ...)"`
	switch {
	case len(bytes.TrimSpace(file.Text)) == 0:
		return text.Note{Message: "the file is empty; " + expectation}
	case bytes.IndexByte(file.Text, 0) >= 0:
		return text.Note{Message: "the file is not text, perhaps an archive or a word processor's document; " + expectation}
	case len(contents.Notes) == 0:
		return text.Note{Message: "the file holds only comments; " + expectation}
	}
	return text.Note{Offset: contents.Notes[0].Offset, Message: expectation}
}

func (r *reader) lacks(file *text.File, kind string) {
	r.addNotes(file, Error, text.Note{Message: fmt.Sprintf(`no %s is defined: expected "(define (%[1]s NAME) ...)"`, kind)})
}

// pick returns the one definition of a kind, from the file meant for it or else from the other.
func (r *reader) pick(kind string, preferred, other []sexpr.Node) sexpr.Node {
	if len(preferred) == 0 {
		preferred = other
	}
	if len(preferred) == 0 {
		return absent
	}
	for _, header := range preferred[1:] {
		if !r.tree.Same(definitionOf(header), definitionOf(preferred[0])) {
			r.errorf(header, "a second %s is defined after the one at line %d; keep one in each file", kind, r.line(preferred[0]))
			break
		}
	}
	return preferred[0]
}

// definitionOf steps back from a header over the word "define".
func definitionOf(header sexpr.Node) sexpr.Node { return header - 2 }

// sortSections files the sections of a definition under their keywords. It reports whether all the
// declarations are there: without them, each use of a name would be a further error.
func (r *reader) sortSections(header sexpr.Node, allowed, misplaced []sexpr.Symbol) bool {
	sections := r.tree.Arguments(definitionOf(header))
	sections.Take()
	complete, afterDamage, previous, last := true, false, header, header // the latest known section, and the latest item
	for section := range sections.All() {
		keyword := r.tree.Head(section)
		switch {
		case slices.Contains(r.damaged, section):
			afterDamage = true
			complete = complete && (keyword == sexpr.Action || keyword == sexpr.Init || keyword == sexpr.Goal)
		case slices.Contains(allowed, keyword):
			afterDamage = false
			r.checkPlace(section, r.tree.Head(previous), allowed)
			previous = section
			r.sections[keyword] = append(r.sections[keyword], section)
		case afterDamage: // more of what has been reported
		case slices.Contains(misplaced, keyword):
			r.errorf(section, "a %s cannot hold %s", r.tree.Name(r.tree.Head(header)), r.describe(section))
			complete = false
		case previous != header && previous == last && r.spilled(section, previous, allowed):
			complete, afterDamage = false, true
		default:
			complete = r.foreignSection(section, allowed) && complete
			afterDamage, r.recovering = r.tree.Head(section) == sexpr.NoSymbol, false
		}
		last = section
	}
	return complete
}

// checkPlace warns of a section that other planners would not take after the previous one.
func (r *reader) checkPlace(section sexpr.Node, previous sexpr.Symbol, order []sexpr.Symbol) {
	isStructure := func(s sexpr.Symbol) bool { return s == sexpr.Action || s == sexpr.Derived || s == sexpr.Axiom }
	switch keyword := r.tree.Head(section); {
	case keyword == sexpr.Timeless || keyword == sexpr.Axiom || keyword == sexpr.Length:
		r.warnf(section, "%s is PDDL of 1998, which other planners may refuse", r.describe(section))
	case isStructure(keyword) && isStructure(previous):
	case slices.Index(order, keyword) <= slices.Index(order, previous):
		r.warnf(section, "other planners may refuse %s after %q", r.describe(section), "("+r.tree.Name(previous)+" ...)")
	}
}

// foreignSection reports a section that is not classical PDDL, and whether it may be left out.
func (r *reader) foreignSection(section sexpr.Node, allowed []sexpr.Symbol) bool {
	keyword := r.tree.Head(section)
	if slices.Contains(allowed, r.tree.Symbol(section)) {
		r.syntaxErrorOncef(section, `a section is written in parentheses, as in "(%s ...)"`, r.tree.Word(section))
		return false
	}
	if keyword == sexpr.NoSymbol {
		r.expected(section, `a section such as "(:action ...)" or "(:init ...)"`)
		return false
	}
	feature := featureOfSection(r.tree.Name(keyword))
	switch {
	case r.definesAction(section):
		r.syntaxErrorOncef(section, noDefineForAction)
		return false
	case slices.Contains(allowed, r.tree.Lookup(":"+r.tree.Name(keyword))):
		r.syntaxErrorOncef(section+1, `a section starts with a colon, as in "(:%s ...)"`, r.tree.Name(keyword))
		return false
	case feature == "" && r.tree.Name(keyword)[0] != ':' && isActionPart(r.firstArgument(section)):
		r.syntaxErrorOncef(section+1, `an action starts with ":action", as in "(:action %s ...)"`, r.tree.Name(keyword))
		return false
	case feature == "":
		r.unknown(section+1, "section", names(allowed, r.tree.Name))
		return false
	case keyword == sexpr.Constraints && r.isVacuous(r.tree.Arguments(section)):
		r.warnf(section, "the empty :constraints section is skipped")
		return true
	}
	r.unsupported(section, feature)
	return keyword == sexpr.Constraints || keyword == sexpr.DurativeAction
}

// isVacuous reports whether the items are nothing but "()" and "(and)".
func (r *reader) isVacuous(items sexpr.Items) bool {
	for n := range items.All() {
		if !r.isEmptyList(n) && (r.tree.Head(n) != sexpr.And || !r.isVacuous(r.tree.Arguments(n))) {
			return false
		}
	}
	return true
}

func (r *reader) checkProblemSections(header sexpr.Node) {
	for _, section := range r.sections[sexpr.DomainName] {
		switch name := r.tree.Arguments(section); {
		case name.Len() != 1 || !r.tree.IsFlat(section):
			r.errorf(section, `expected "(:domain NAME)"`)
		case r.tree.Word(name.First()) != r.task.Domain:
			r.warnf(name.First(), "the problem is for the domain %s, but the domain is named %s",
				r.describe(name.First()), text.Quote(r.task.Domain))
		}
	}
	if r.failed() {
		return // the section may be there, but damaged or misspelt
	}
	if len(r.sections[sexpr.Goal]) == 0 {
		r.errorf(header, `the problem has no "(:goal ...)"`)
	}
	if len(r.sections[sexpr.DomainName]) == 0 {
		r.warnf(header, `the problem has no "(:domain NAME)"`)
	}
	if len(r.sections[sexpr.Init]) == 0 {
		r.warnf(header, `the problem has no "(:init ...)", so nothing is true initially`)
	}
}

// only returns the one section with a keyword, or absent.
func (r *reader) only(keyword sexpr.Symbol) sexpr.Node {
	sections := r.sections[keyword]
	if len(sections) == 0 {
		return absent
	}
	for _, section := range sections[1:] {
		if !r.tree.Same(section, sections[0]) {
			r.errorf(section, "a second %s section; the first is at line %d", r.tree.Name(keyword), r.line(sections[0]))
		}
	}
	return sections[0]
}

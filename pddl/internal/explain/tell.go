package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

const (
	mostLinks  = 6 // lines shown of a chain
	mostRivals = 2 // other repairs that are named
)

// tell words a finding for a repair, which may be empty.
func (f *Finding) tell(facts []fact, solved bool) {
	w := f.world
	f.Blame, f.Details, f.Lack = Blame{}, nil, ""
	for _, g := range w.missing {
		f.Goals = append(f.Goals, w.describe(g))
	}
	f.Goals = slices.Compact(f.Goals)
	w.blame(&f.Blame, facts)

	f.Summary = "the goal " + f.Goals[0] + " cannot be reached"
	if len(f.Goals) > 1 {
		f.Summary = "the goals " + text.List(f.Goals, 3) + " cannot be reached"
	}
	if goals := w.missingFacts(); !slices.ContainsFunc(facts, func(f fact) bool { return !goals[f] }) {
		if g := w.missing[0]; g.kind == literal {
			f.Summary += ": " + w.whyNever(g.table.fact(w.tuple(g.terms, g.binding)))
			f.Details = w.hints(facts)
		}
		f.Details = append(f.Details, w.emptyType(facts)...)
		return
	}
	f.Lack = lack(f.Blame)
	f.Summary += ": " + f.Lack
	f.Details = slices.Concat(f.trace(facts), w.hints(facts))
	outcome := " removes this obstacle"
	if solved {
		outcome = " gives the task a plan"
	}
	f.Details = append(f.Details, w.change(facts)+outcome+f.rivals(facts))
	f.Details = slices.Concat(f.Details, w.misgivings(facts), w.emptyType(facts))
}

// missingFacts returns the missing goals that are literals.
func (w *world) missingFacts() map[fact]bool {
	facts := map[fact]bool{}
	for _, g := range w.missing {
		if g.kind == literal {
			facts[g.table.fact(w.tuple(g.terms, g.binding))] = true
		}
	}
	return facts
}

// trace assumes facts, notes the actions that they revive, and returns the chain from a goal down to one of them.
func (f *Finding) trace(facts []fact) (lines []string) {
	w := f.world
	f.Revived = make([]bool, len(w.task.Actions))
	for i := range f.Revived {
		f.Revived[i] = !w.canApply(i)
	}
	w.origins = map[fact]origin{}
	defer func() { w.undo(w.unaided); w.origins = nil }()
	for _, assumed := range facts {
		w.add(w.own(assumed))
	}
	w.follow()
	for i := range f.Revived {
		f.Revived[i] = f.Revived[i] && w.canApply(i)
	}

	var at fact // the fact that met the first goal
	for g := w.missing[0]; len(w.trail) > w.unaided && w.met(g.need, g.binding); w.undo(len(w.trail) - 1) {
		at = w.trail[len(w.trail)-1]
	}
	if w.meter.Err() != nil {
		f.Revived = nil
		return nil
	}
	for o, made := w.origins[at]; made; o, made = w.origins[at] {
		lines, at = append(lines, w.link(at, o)), o.cause
	}
	if skipped := len(lines) - mostLinks; skipped > 1 {
		lines = slices.Replace(lines, mostLinks/2, mostLinks/2+skipped, fmt.Sprintf("... and so on, for %d more steps ...", skipped))
	}
	if at.table != nil && at.table.kind != ofValues {
		lines = append(lines, w.whyNever(at))
	}
	return lines
}

// own returns a fact of any world of the task as one of this world.
func (w *world) own(f fact) fact {
	tables := [...][]*table{ofAtoms: w.atoms, ofNegations: w.negations, ofValues: w.values}[f.table.kind]
	return tables[f.table.id].fact(f.arguments())
}

func (w *world) link(made fact, o origin) string {
	source, cause := "a rule", w.name(o.cause)
	if o.maker.action != nil {
		source = w.step(o.maker.action, o.binding)
	}
	if o.cause.table.kind == ofValues {
		cause = "a value for its cost " + cause
	}
	isCause := func(n *need) bool {
		return n.table == o.cause.table && slices.Equal(w.tuple(n.terms, o.binding), o.cause.arguments())
	}
	if !o.maker.optional && slices.ContainsFunc(o.maker.needs, isCause) {
		return fmt.Sprintf("%s could come from %s, which needs %s", w.name(made), source, cause)
	}
	return fmt.Sprintf("%s could come from %s, given %s", w.name(made), source, cause)
}

// whyNever words that a literal is never met.
func (w *world) whyNever(f fact) string {
	atom := w.task.Call(f.table.name, f.arguments())
	fits := slices.ContainsFunc(f.table.makers, func(m *maker) bool { return w.unify(m.terms, f.arguments(), m.variables, unboundSlots(m.slots)) })
	switch {
	case f.table.kind == ofDerived:
		return atom + " never follows from the rules"
	case f.table.kind == ofNegations && fits:
		return atom + " is in the initial state, and never becomes false"
	case f.table.kind == ofNegations:
		return atom + " is in the initial state, and no action makes it false"
	case fits:
		return atom + " is not in the initial state, and never becomes true"
	}
	return atom + " is not in the initial state, and no action makes it true"
}

// rivals names the repairs that differ from one only in their arguments, and are as likely.
func (f *Finding) rivals(facts []fact) string {
	chosen := slices.IndexFunc(f.repairs, func(r repair) bool { return slices.Equal(r.facts, facts) })
	if chosen < 0 || len(facts) > 1 {
		return ""
	}
	var names []string
	for _, r := range f.repairs[chosen+1:] {
		if len(r.facts) == 1 && r.facts[0].table == facts[0].table && compareRepairs(r, f.repairs[chosen]) == 0 && len(names) < mostRivals {
			names = append(names, f.world.name(r.facts[0]))
		}
	}
	if names == nil {
		return ""
	}
	return "; or you may have meant " + strings.Join(names, " or ")
}

func (w *world) blame(b *Blame, facts []fact) {
	for _, f := range facts {
		list := [...]*[]string{ofAtoms: &b.MissingFacts, ofNegations: &b.UnwantedFacts, ofValues: &b.MissingValues}[f.table.kind]
		*list = append(*list, w.task.Call(f.table.name, f.arguments()))
	}
}

// mostNamed bounds the facts or goals in one sentence.
const mostNamed = 8

func lack(b Blame) string {
	var clauses []string
	if missing := slices.Concat(b.MissingFacts, valuesFor(b.MissingValues)); len(missing) > 0 {
		verb := " is"
		if len(missing) > 1 || len(b.MissingValues) > 1 {
			verb = " are"
		}
		clauses = append(clauses, text.List(missing, mostNamed)+verb+" missing from the initial state")
	}
	if b.UnwantedFacts != nil {
		clauses = append(clauses, "the initial state has "+text.List(b.UnwantedFacts, mostNamed))
	}
	return strings.Join(clauses, ", and ")
}

func valuesFor(values []string) []string {
	switch len(values) {
	case 0:
		return nil
	case 1:
		return []string{"a value for " + values[0]}
	}
	return []string{"values for " + text.List(values, mostNamed)}
}

// change words what to do to the initial state.
func (w *world) change(facts []fact) string {
	var b Blame
	w.blame(&b, facts)
	added, removed := text.List(slices.Concat(b.MissingFacts, valuesFor(b.MissingValues)), mostNamed), text.List(b.UnwantedFacts, mostNamed)
	switch {
	case removed == "":
		return "adding " + added + " to the initial state"
	case added == "":
		return "taking " + removed + " out of the initial state"
	}
	return "adding " + added + " to the initial state and taking " + removed + " out"
}

func (w *world) name(f fact) string {
	atom := w.task.Call(f.table.name, f.arguments())
	if f.table.kind == ofNegations {
		return "(not " + atom + ")"
	}
	return atom
}

func (w *world) describe(g goal) string {
	formula := w.task.Format(g.source, g.binding)
	if g.negated {
		return "(not " + formula + ")"
	}
	return formula
}

func (w *world) step(action *model.Action, binding []model.ObjectID) string {
	return w.task.Call(action.Name, binding[:len(action.Parameters)])
}

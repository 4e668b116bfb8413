package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

const (
	mostLinks  = 6 // lines shown of a chain
	mostRivals = 2 // other repairs that are named
)

// report words a finding for a repair, which may be empty.
func (f *Finding) report(facts []fact, solved bool) {
	r := f.relaxation
	f.Blame, f.Details, f.Lack = Blame{}, nil, ""
	for _, g := range r.missing {
		f.Goals = append(f.Goals, r.task.Format(g.Written(), g.binding))
	}
	f.Goals = slices.Compact(f.Goals)
	r.blame(&f.Blame, facts)

	f.Summary = "the goal " + f.Goals[0] + " cannot be reached"
	if len(f.Goals) > 1 {
		f.Summary = "the goals " + text.List(f.Goals, 3) + " cannot be reached"
	}
	if goals := r.missingFacts(); !slices.ContainsFunc(facts, func(f fact) bool { return !goals[f] }) {
		if g := r.missing[0]; g.Kind == normal.Holds {
			f.Summary += ": " + r.whyNever(r.ground(r.literalOf(g.Formula), g.binding))
			f.Details = r.hints(facts)
		}
		f.Details = append(f.Details, r.emptyType(facts)...)
		return
	}
	f.Lack = lack(f.Blame)
	f.Summary += ": " + f.Lack
	f.Details = slices.Concat(f.trace(facts), r.hints(facts))
	outcome := " removes this obstacle"
	if solved {
		outcome = " gives the task a plan"
	}
	f.Details = append(f.Details, r.change(facts)+outcome+f.rivals(facts))
	f.Details = slices.Concat(f.Details, r.caveats(facts), r.emptyType(facts))
}

// missingFacts returns the missing goals that are literals.
func (r *relaxation) missingFacts() map[fact]bool {
	facts := map[fact]bool{}
	for _, g := range r.missing {
		if g.Kind == normal.Holds {
			facts[r.ground(r.literalOf(g.Formula), g.binding)] = true
		}
	}
	return facts
}

// trace assumes facts, notes the actions that they revive, and returns the chain from a goal down to one of them.
func (f *Finding) trace(facts []fact) (lines []string) {
	r := f.relaxation
	f.Revived = make([]bool, len(r.task.Actions))
	for i := range f.Revived {
		f.Revived[i] = !r.canApply(i)
	}
	defer r.undo(r.unaided)
	for _, assumed := range facts {
		r.assume([]fact{r.own(assumed)})
	}
	for i := range f.Revived {
		f.Revived[i] = f.Revived[i] && r.canApply(i)
	}
	at := r.retractWhile(func() bool { return r.met(r.missing[0].Formula, r.missing[0].binding) })
	for at.table != nil {
		a, binding := r.achieverOf(at)
		if a == nil {
			break // it was assumed
		}
		made := at
		if at = r.retractWhile(func() bool { return r.holds(&a.conjunction, binding) }); at.table != nil {
			lines = append(lines, r.link(made, a, binding, at))
		}
	}
	if r.meter.Err() != nil {
		f.Revived = nil
		return nil
	}
	if skipped := len(lines) - mostLinks; skipped > 1 {
		lines = slices.Replace(lines, mostLinks/2, mostLinks/2+skipped, fmt.Sprintf("... and so on, for %d more steps ...", skipped))
	}
	if at.table != nil && at.table.kind != ofValues {
		lines = append(lines, r.whyNever(at))
	}
	return lines
}

// retractWhile takes back facts, the latest first, and returns the one without which a condition fails.
func (r *relaxation) retractWhile(holds func() bool) (last fact) {
	for r.program.Size() > r.unaided && holds() {
		if relation, arguments := r.program.Retract(); r.tables[relation] != nil {
			last = r.tables[relation].fact(arguments)
		}
	}
	return last
}

// achieverOf returns an instance that makes a fact from what is reached, or nil.
func (r *relaxation) achieverOf(f fact) (*achiever, []model.ObjectID) {
	for _, a := range f.table.achievers {
		if binding := r.unify(a, f); binding != nil && r.complete(a, binding) {
			return a, binding
		}
	}
	return nil, nil
}

// own returns a fact of any relaxation of the task as one of this relaxation.
func (r *relaxation) own(f fact) fact {
	tables := [...][]*table{ofAtoms: r.atoms, ofNegations: r.negations, ofValues: r.values}[f.table.kind]
	return tables[f.table.id].fact(f.arguments())
}

func (r *relaxation) link(made fact, a *achiever, binding []model.ObjectID, cause fact) string {
	source, relation, name := "a rule", "given", r.name(cause)
	if a.action != nil {
		source = r.step(a.action, binding)
	}
	if cause.table.kind == ofValues {
		name = "a value for its cost " + name
	}
	if !a.optional && slices.ContainsFunc(a.literals, func(l literal) bool { return r.ground(l, binding) == cause }) {
		relation = "which needs"
	}
	return fmt.Sprintf("%s could come from %s, %s %s", r.name(made), source, relation, name)
}

// whyNever words that a literal is never met.
func (r *relaxation) whyNever(f fact) string {
	atom := r.task.Call(f.table.name, f.arguments())
	fits := slices.ContainsFunc(f.table.achievers, func(a *achiever) bool { return r.unify(a, f) != nil })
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
	chosen := slices.IndexFunc(f.repairs, func(fix repair) bool { return slices.Equal(fix.facts, facts) })
	if chosen < 0 || len(facts) > 1 {
		return ""
	}
	var names []string
	for _, fix := range f.repairs[chosen+1:] {
		if len(fix.facts) == 1 && fix.facts[0].table == facts[0].table && compareRepairs(fix, f.repairs[chosen]) == 0 && len(names) < mostRivals {
			names = append(names, f.relaxation.name(fix.facts[0]))
		}
	}
	if names == nil {
		return ""
	}
	return "; or you may have meant " + strings.Join(names, " or ")
}

func (r *relaxation) blame(b *Blame, facts []fact) {
	for _, f := range facts {
		list := [...]*[]string{ofAtoms: &b.MissingFacts, ofNegations: &b.UnwantedFacts, ofValues: &b.MissingValues}[f.table.kind]
		*list = append(*list, r.task.Call(f.table.name, f.arguments()))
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
func (r *relaxation) change(facts []fact) string {
	var b Blame
	r.blame(&b, facts)
	added, removed := text.List(slices.Concat(b.MissingFacts, valuesFor(b.MissingValues)), mostNamed), text.List(b.UnwantedFacts, mostNamed)
	switch {
	case removed == "":
		return "adding " + added + " to the initial state"
	case added == "":
		return "taking " + removed + " out of the initial state"
	}
	return "adding " + added + " to the initial state and taking " + removed + " out"
}

func (r *relaxation) name(f fact) string {
	atom := r.task.Call(f.table.name, f.arguments())
	if f.table.kind == ofNegations {
		return "(not " + atom + ")"
	}
	return atom
}

func (r *relaxation) step(action *normal.Action, binding []model.ObjectID) string {
	return r.task.Call(action.Name, binding[:len(action.Parameters)])
}

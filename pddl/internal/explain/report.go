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
	mostLinks = 6 // lines shown of a chain
	mostAlike = 2 // other repairs that are named
)

// restart words only which goals are out of reach.
func (f *Finding) restart() {
	r := f.relaxation
	f.Blame, f.Details, f.Cause, f.Revived = Blame{}, nil, "", nil
	for _, g := range r.missing {
		f.Goals = append(f.Goals, r.task.Format(g.Written(), g.binding))
	}
	f.Goals = slices.Compact(f.Goals)
	f.Summary = "the goal " + f.Goals[0] + " cannot be reached"
	if len(f.Goals) > 1 {
		f.Summary = "the goals " + text.List(f.Goals, 3) + " cannot be reached"
	}
}

// report words a finding for a change to the initial state.
func (f *Finding) report(facts []fact, solved bool) {
	r := f.relaxation
	f.restart()
	r.blame(&f.Blame, facts)
	f.Cause = lack(f.Blame)
	if current, isCount := r.currentCount(facts[0]); isCount && len(facts) == 2 {
		f.Cause = "the initial state has " + r.task.Call(current.table.name, current.arguments()) + ", and that does not suffice"
	}
	f.Summary += ": " + f.Cause
	f.Details = slices.Concat(f.trace(facts), r.hints(facts), []string{r.change(facts) + outcomeOf(solved) + f.alternatives(facts)}, r.caveats(facts))
}

// reportEdit words a finding for a change to an action.
func (f *Finding) reportEdit(e *edit, solved bool) {
	r := f.relaxation
	f.restart()
	f.blameAction(e.action.Action, e.evidence)
	f.Summary, f.Details = f.Summary+": "+f.Cause, []string{r.editChange(e) + outcomeOf(solved)}
	if fresh := newRelaxation(r.meter, r.edited(e)); fresh != nil {
		for i := range r.task.Actions {
			f.Revived = append(f.Revived, !r.canApply(i) && fresh.canApply(i))
		}
	}
	if r.meter.Err() != nil {
		f.Revived = nil
	}
}

// reportObstacle words a finding for which no change is known.
func (f *Finding) reportObstacle() {
	r := f.relaxation
	f.restart()
	g := r.missing[max(0, slices.IndexFunc(r.missing, r.hasNoAchiever))]
	var o obstacle
	if g.Kind == normal.Holds {
		wanted := r.ground(r.literalOf(g.Formula), g.binding)
		f.Details, o = r.hints([]fact{wanted}), r.findObstacle(wanted.literal(), nil, r.name(wanted), map[*achiever]bool{})
		f.Cause = r.whyNever(wanted)
	}
	if o.culprit == nil && f.coveredUp.table != nil {
		o = r.findObstacle(f.coveredUp.literal(), nil, r.name(f.coveredUp), map[*achiever]bool{})
	}
	if r.meter.Err() != nil {
		o = obstacle{}
	}
	if o.culprit != nil {
		f.blameAction(o.culprit.action, o.cause)
	}
	if f.Details = append(shortened(o.links), f.Details...); f.Cause != "" {
		f.Summary += ": " + f.Cause
	}
}

// blameAction takes a nil action for a rule.
func (f *Finding) blameAction(action *normal.Action, cause string) {
	if f.Cause = cause; action != nil {
		f.Actions = []string{action.Name}
	}
}

func outcomeOf(solved bool) string {
	if solved {
		return " gives the task a plan"
	}
	return " removes this obstacle"
}

// shortened cuts the middle out of a long chain.
func shortened(lines []string) []string {
	if skipped := len(lines) - mostLinks; skipped > 1 {
		return slices.Replace(lines, mostLinks/2, mostLinks/2+skipped, fmt.Sprintf("... and so on, for %d more steps ...", skipped))
	}
	return lines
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
		r.assume([]fact{assumed})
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
	lines = shortened(lines)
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
		if binding := r.unify(a, f.arguments()); binding != nil && r.complete(a.conjunction, binding) {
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
		name = "a value for its cost " + r.task.Call(cause.table.name, cause.arguments())
	}
	if !a.optional && slices.ContainsFunc(a.literals, func(l literal) bool { return r.ground(l, binding) == cause }) {
		relation = "which needs"
	}
	return fmt.Sprintf("%s could come from %s, %s %s", r.name(made), source, relation, name)
}

// whyNever words that a literal is never met.
func (r *relaxation) whyNever(f fact) string {
	atom := r.task.Call(f.table.name, f.arguments())
	fits := r.fitsAnAchiever(f)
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

// alternatives names the repairs that differ from one only in their arguments, and are as likely.
func (f *Finding) alternatives(facts []fact) string {
	chosen := slices.IndexFunc(f.repairs, func(fix repair) bool { return slices.Equal(fix.facts, facts) })
	if chosen < 0 || len(facts) > 1 {
		return ""
	}
	var names []string
	for _, fix := range f.repairs[chosen+1:] {
		if len(fix.facts) == 1 && fix.facts[0].table == facts[0].table && compareRepairs(fix, f.repairs[chosen]) == 0 && len(names) < mostAlike {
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

func (r *relaxation) name(f fact) string { return r.format(f.literal(), nil, nil) }

func (r *relaxation) names(facts []fact) (names []string) {
	for _, f := range facts {
		names = append(names, r.name(f))
	}
	return names
}

// format words a literal. Those of the variables that are unbound are shown by name.
func (r *relaxation) format(l literal, binding []model.ObjectID, variables []model.Variable) string {
	words := []string{l.table.name}
	for _, term := range l.terms {
		if object := term.Value(binding); object != model.Unbound {
			words = append(words, r.task.Objects[object])
		} else {
			words = append(words, model.Among(variables, []model.Term{term})[0].Name)
		}
	}
	patterns := [...]string{ofAtoms: "(%s)", ofDerived: "(%s)", ofNegations: "(not (%s))", ofValues: "a value for (%s)"}
	return fmt.Sprintf(patterns[l.table.kind], strings.Join(words, " "))
}

func (r *relaxation) step(action *normal.Action, binding []model.ObjectID) string {
	return r.task.Call(action.Name, binding[:len(action.Parameters)])
}

package explain

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/subset"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// scarceFacts returns initial literals that steps use up, such that the task would have a plan if they lasted. They
// are of one predicate: a counter, or one that nothing restores.
func (r *relaxation) scarceFacts(plan Planner) []fact {
	known := true // once the planner cannot tell, further trials would only use up its budget
	suffice := func(facts []fact) (solved bool) {
		if known {
			solved, known = plan(r.withLasting(facts))
		}
		return solved
	}
	for _, t := range r.resources() {
		if stock := r.stockOf(t); len(stock) > 0 && suffice(stock) {
			return subset.Minimal(stock, suffice)
		}
	}
	return nil
}

// resources returns the tables that may run out, the counters first.
func (r *relaxation) resources() []*table {
	var counters, consumables []*table
	for _, t := range r.prior.wanted {
		switch _, isCounter := r.prior.counters[t]; {
		case isCounter && !r.prior.inGoal[t]:
			counters = append(counters, t)
		case len(t.achievers) == 0 && !t.isStatic():
			consumables = append(consumables, t)
		}
	}
	all := slices.Concat(counters, consumables)
	return all[:min(len(all), mostTrials)]
}

// stockOf returns the literals of a table that hold initially. Of negations it lists those that can become false.
func (r *relaxation) stockOf(t *table) (stock []fact) {
	source, first, end := t, 0, t.initial
	if t.kind == ofNegations {
		source, first, end = t.opposite, t.opposite.initial, t.opposite.reached.Len()
	}
	for row := first; row < end; row++ {
		stock = append(stock, t.fact(source.reached.At(row)))
	}
	return stock
}

// withLasting returns the task in which actions and rules can count on some literals of one table in every state.
func (r *relaxation) withLasting(facts []fact) *model.Task {
	t := facts[0].table
	lasting := model.Predicate{Name: "lasting " + t.name, Parameters: t.parameters}
	for _, f := range facts {
		lasting.Initial.Append(f.arguments()...)
	}
	replacements := map[*model.Condition]model.Condition{}
	replace := func(f *normal.Formula) {
		if f.Kind != normal.Holds || r.literalOf(f).table != t {
			return
		}
		lasts := holds(model.Atom{Predicate: model.PredicateID(len(r.task.Predicates)), Terms: f.Atom.Terms})
		if f.Negated { // the source is the atom inside the negation
			replacements[f.Source] = model.Condition{Connective: model.And, Parts: []model.Condition{*f.Source, not(lasts)}}
		} else {
			replacements[f.Source] = model.Condition{Connective: model.Or, Parts: []model.Condition{*f.Source, lasts}}
		}
	}
	for _, action := range r.form.Actions {
		action.Precondition.Walk(replace)
		for _, effect := range action.Effects {
			effect.Condition.Walk(replace)
		}
	}
	for _, rule := range r.form.Rules {
		rule.Body.Walk(replace)
	}
	task := rewritten(r.task, replacements)
	task.Predicates = append(slices.Clip(task.Predicates), lasting)
	return task
}

// usedUp words what scarceFacts has found.
func (r *relaxation) usedUp(facts []fact) string {
	t := facts[0].table
	var consumers []string
	for _, a := range t.opposite.achievers {
		consumes := slices.ContainsFunc(facts, func(f fact) bool {
			binding := r.unify(a, f.arguments())
			return binding != nil && (r.complete(a.conjunction, binding) || r.meter.Err() != nil)
		})
		if name := text.Quote(a.action.Name); consumes && !slices.Contains(consumers, name) {
			consumers = append(consumers, name)
		}
	}
	subject, pronoun := "is", "it"
	if len(facts) > 1 {
		subject, pronoun = "are", "they"
	}
	return fmt.Sprintf("%s %s used up by %s; if %s lasted, the task would have a plan",
		text.List(r.names(facts), mostNamed), subject, text.List(consumers, 3), pronoun)
}

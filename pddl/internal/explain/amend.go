package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// This file makes changed copies of a task, on which a diagnosis is tried out.

// trialOf returns a copy of a task that shares all its parts. Nobody asks why it has no plan.
func trialOf(task *model.Task) *model.Task {
	copied := *task
	copied.Excerpt = true
	return &copied
}

// amended returns the task with facts put into its initial state. A cost gets the value 1.
func amended(task *model.Task, facts []fact) *model.Task {
	copied := trialOf(task)
	copied.Predicates, copied.Functions = slices.Clone(task.Predicates), slices.Clone(task.Functions)
	for i := range copied.Predicates {
		copied.Predicates[i].Initial.Objects = slices.Clip(copied.Predicates[i].Initial.Objects)
	}
	for _, f := range facts {
		switch f.table.kind {
		case ofValues:
			function := &copied.Functions[f.table.id]
			function.Arguments.Objects, function.Values = slices.Clip(function.Arguments.Objects), append(slices.Clip(function.Values), 1)
			function.Arguments.Append(f.arguments()...)
		case ofNegations:
			var kept model.Tuples
			initial := &copied.Predicates[f.table.id].Initial
			for i := range initial.Count {
				if !slices.Equal(initial.At(i), f.arguments()) {
					kept.Append(initial.At(i)...)
				}
			}
			*initial = kept
		case ofAtoms, ofDerived:
			copied.Predicates[f.table.id].Initial.Append(f.arguments()...)
		}
	}
	return copied
}

// rewritten returns a task whose actions and rules are its own, with some of their conditions replaced.
func rewritten(task *model.Task, replacements map[*model.Condition]model.Condition) *model.Task {
	var rewrite func(c *model.Condition) model.Condition
	rewrite = func(c *model.Condition) model.Condition {
		if replacement, found := replacements[c]; found {
			return replacement
		}
		copied := *c
		copied.Parts = make([]model.Condition, len(c.Parts))
		for i := range c.Parts {
			copied.Parts[i] = rewrite(&c.Parts[i])
		}
		return copied
	}
	var rewriteEffect func(e *model.Effect) model.Effect
	rewriteEffect = func(e *model.Effect) model.Effect {
		copied := model.Effect{Variables: e.Variables, Condition: rewrite(&e.Condition), Add: slices.Clone(e.Add), Delete: slices.Clone(e.Delete), Costs: e.Costs}
		for i := range e.Nested {
			copied.Nested = append(copied.Nested, rewriteEffect(&e.Nested[i]))
		}
		return copied
	}
	copied := trialOf(task)
	copied.Actions, copied.Rules, copied.SchemaMemo = slices.Clone(task.Actions), slices.Clone(task.Rules), new(model.Memo)
	for i := range task.Actions {
		copied.Actions[i].Precondition, copied.Actions[i].Effect = rewrite(&task.Actions[i].Precondition), rewriteEffect(&task.Actions[i].Effect)
	}
	for i := range task.Rules {
		copied.Rules[i].Body = rewrite(&task.Rules[i].Body)
	}
	return copied
}

// edited returns the task with one of its actions changed.
func (r *relaxation) edited(e *edit) *model.Task {
	replacements := map[*model.Condition]model.Condition{}
	for _, f := range e.action.Precondition.Conjuncts() {
		if e.kind == replacePrecondition && f.Kind == normal.Holds && r.literalOf(&f).equals(e.old) {
			replacements[f.Source] = holds(e.replacement.atom())
			if e.replacement.table != e.old.table { // the source is the atom inside any negation
				replacements[f.Source] = not(replacements[f.Source])
			}
		}
	}
	task := rewritten(r.task, replacements)
	switch effect := &task.Actions[e.action.number].Effect; e.kind {
	case addEffect:
		if e.replacement.table.kind == ofNegations {
			effect.Delete = append(effect.Delete, e.replacement.atom())
		} else {
			effect.Add = append(effect.Add, e.replacement.atom())
		}
	case reverseEffect:
		effect.Delete = append(slices.DeleteFunc(effect.Delete, e.replacement.isOf), e.old.atom())
		fallthrough
	case replaceEffect:
		effect.Add = append(slices.DeleteFunc(effect.Add, e.old.isOf), e.replacement.atom())
	case replacePrecondition:
	}
	return task
}

func holds(atom model.Atom) model.Condition {
	return model.Condition{Connective: model.Holds, Atom: atom}
}

func not(c model.Condition) model.Condition {
	return model.Condition{Connective: model.Not, Parts: []model.Condition{c}}
}

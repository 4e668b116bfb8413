package lifted

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// atomsPerAction is how many instances of an atom under a quantifier cost as much to ground as one action.
const atomsPerAction = 4

// GroundSize estimates the size of the ground task in actions, with what its rules and quantifiers add. It does so as
// a database estimates a join: each static atom of a condition lets the same share of all bindings through, whatever
// the others do. Every atom that can change counts as reachable, so the estimate is often far too high. It reads the
// schemas, and no initial atom.
func GroundSize(task *pddl.Task) float64 {
	m := model.Open(task)
	form, z := normal.Of(m), sizer{task: m, fluent: normal.Fluents(m)}
	for i := range form.Actions {
		action := &form.Actions[i]
		outer := z.addSchema(action.Parameters, action.Slots, &action.Precondition)
		for j := range action.Effects {
			e := &action.Effects[j]
			inner := z.enter(outer, e.Variables, e.Condition.Conjuncts(), false)
			z.addFormula(inner, &e.Condition)
			for _, atom := range slices.Concat(e.Add, e.Delete) {
				z.addAtom(inner, atom)
			}
		}
	}
	for i := range form.Rules {
		z.addSchema(form.Rules[i].Parameters, form.Rules[i].Slots, &form.Rules[i].Body)
	}
	z.parameters, z.values = 0, make([]float64, m.GoalSlots)
	z.addFormula(nil, &form.Goal)
	return z.size
}

type sizer struct {
	task   *model.Task
	fluent []bool
	size   float64

	parameters int       // of the action or rule at hand
	values     []float64 // by slot: how many objects its type has
}

// guards are the static atoms that must hold for a binding to matter.
type guards []model.Atom

// addSchema counts the instances of an action or a rule, and its condition.
func (z *sizer) addSchema(parameters []model.Variable, slots int, condition *normal.Formula) guards {
	z.parameters, z.values = len(parameters), make([]float64, slots)
	outer := z.enter(nil, parameters, condition.Conjuncts(), false)
	z.size += z.joinSize(outer, nil)
	z.addFormula(outer, condition)
	return outer
}

// enter declares some variables, and extends the guards by the static literals of one sign.
func (z *sizer) enter(outer guards, variables []model.Variable, parts []normal.Formula, negated bool) guards {
	for _, v := range variables {
		z.values[v.Slot] = float64(len(z.task.Types[v.Type].Members))
	}
	inner := slices.Clip(outer)
	for i := range parts {
		if f := &parts[i]; f.Kind == normal.Holds && f.Negated == negated && !z.fluent[f.Atom.Predicate] {
			inner = append(inner, f.Atom)
		}
	}
	return inner
}

func (z *sizer) addFormula(around guards, f *normal.Formula) {
	switch f.Kind {
	case normal.Holds:
		z.addAtom(around, f.Atom)
	case normal.Exists:
		around = z.enter(around, f.Variables, f.Body().Conjuncts(), false)
	case normal.ForAll:
		disjuncts := f.Parts
		if f.Body().Kind == normal.Or {
			disjuncts = f.Body().Parts
		}
		around = z.enter(around, f.Variables, disjuncts, true)
	case normal.And, normal.Or, normal.Equal:
	}
	for i := range f.Parts {
		z.addFormula(around, &f.Parts[i])
	}
}

// addAtom counts an atom that can change for the quantified variables that it mentions. The others do not multiply
// it, since grounding takes a quantifier apart where it can.
func (z *sizer) addAtom(around guards, atom model.Atom) {
	if !z.fluent[atom.Predicate] {
		return
	}
	var quantified []int
	for _, term := range atom.Terms {
		if term.IsVariable() && term.Slot() >= z.parameters && !slices.Contains(quantified, term.Slot()) {
			quantified = append(quantified, term.Slot())
		}
	}
	if quantified != nil {
		z.size += z.joinSize(around, quantified) / atomsPerAction
	}
}

// joinSize estimates in how many ways the parameters and some other variables can be bound.
func (z *sizer) joinSize(atoms guards, others []int) float64 {
	values := slices.Clone(z.values[:z.parameters]) // and then those of the others
	for _, slot := range others {
		values = append(values, z.values[slot])
	}
	eachValue := func(atom model.Atom, visit func(count *float64)) {
		for _, term := range atom.Terms {
			if !term.IsVariable() {
				continue
			}
			if slot := term.Slot(); slot < z.parameters {
				visit(&values[slot])
			} else if i := slices.Index(others, slot); i >= 0 {
				visit(&values[z.parameters+i])
			}
		}
	}
	rows := func(atom model.Atom) float64 { return float64(z.task.Predicates[atom.Predicate].Initial.Count) }
	for _, atom := range atoms {
		eachValue(atom, func(count *float64) { *count = min(*count, rows(atom)) })
	}
	size := 1.0
	for _, count := range values {
		size *= count
	}
	for _, atom := range atoms {
		possible := 1.0
		if eachValue(atom, func(count *float64) { possible *= *count }); rows(atom) < possible {
			size *= rows(atom) / possible
		}
	}
	return size
}

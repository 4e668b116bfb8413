package lifted

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A Subtask is a small task about the objects of an excerpt, which it knows only by their places there. So two
// that are equal have the same plans, whichever objects they are about.
type Subtask []int32 // the numbers of objects and atoms, the objects' classes, the atoms, and the goal

// A Subplan is a plan for a Subtask, and likewise knows objects only by their places.
type Subplan []int32 // for each step its schema, and then the variables of the precondition

// Ground grounds the subtask that the excerpt described last. Every action costs 1 there.
func (x *Excerpt) Ground(meter *limit.Meter, code Subtask) (*ground.Task, error) {
	t := x.state.task
	sub := &model.Task{
		Excerpt: true, Actions: x.template.actions, SchemaMemo: &x.template.normalForm, GoalMemo: new(model.Memo),
		Predicates: slices.Clone(x.template.predicates),
		Objects:    make([]string, len(x.objects)), Types: make([]model.Type, len(t.domains)),
	}
	for place, object := range x.objects {
		sub.Objects[place] = strconv.Itoa(place)
		for i, d := range t.domains {
			if d.Has(object) {
				sub.Types[i].Members = append(sub.Types[i].Members, Object(place))
			}
		}
	}
	var arguments []Object
	for atoms, rest := code[1], code[2+len(x.objects):]; len(rest) > 0; atoms-- {
		p := Predicate(max(rest[0], ^rest[0]))
		arguments = arguments[:0]
		for _, place := range rest[1 : 1+t.predicates[p].arity] {
			arguments = append(arguments, Object(place))
		}
		if atoms > 0 {
			sub.Predicates[p].Initial.Append(arguments...)
		} else {
			terms := make([]Term, len(arguments))
			for i, place := range arguments {
				terms[i] = model.ObjectTerm(place)
			}
			sub.Goal.Parts = append(sub.Goal.Parts, literalOf(model.Holds, model.Atom{Predicate: p, Terms: terms}, rest[0] >= 0))
		}
		rest = rest[1+len(arguments):]
	}
	sealed := pddl.Task(model.Seal(sub))
	return ground.Ground(limit.WithMeter(context.Background(), meter), &sealed)
}

// SchemaAtoms returns the number of atoms in the schemas, which each call of Ground has to compile.
func (x *Excerpt) SchemaAtoms() int { return x.template.size }

// Subplan translates a plan for a task from Ground, whose names are the numbers that a Subplan needs.
func (*Excerpt) Subplan(task *ground.Task, plan []ground.Action) (code Subplan) {
	for _, action := range plan {
		for word := range strings.FieldsSeq(strings.Trim(task.ActionName(action), "()")) {
			number, _ := strconv.Atoi(word)
			code = append(code, int32(number))
		}
	}
	return code
}

// NextStep returns the first step of a subplan with the excerpt's objects, and the rest. It appends the
// step's binding to a list.
func (x *Excerpt) NextStep(plan Subplan, bindings *[]Object) (Step, Subplan) {
	schema, first := x.state.task.schemas[plan[0]], len(*bindings)
	*bindings = schema.Unbound(*bindings)
	step := Step{schema, slices.Clip((*bindings)[first:])}
	for i, slot := range schema.Precondition.Variables {
		step.Binding[slot] = x.objects[plan[1+i]]
	}
	return step, plan[1+len(schema.Precondition.Variables):]
}

// subtaskTemplate is the domain of all subtasks. Its types are the task's domains.
type subtaskTemplate struct {
	actions    []model.Action
	normalForm model.Memo // of the actions
	predicates []model.Predicate
	size       int    // the atoms of all actions
	read       []bool // by predicate: some condition mentions it

	placeOf func(constant Object) Object
	schema  *Schema // being translated
	slots   []int   // its slots, in their new order
}

func newSubtaskTemplate(t *Task, placeOf func(constant Object) Object) *subtaskTemplate {
	b := &subtaskTemplate{read: make([]bool, len(t.predicates)), placeOf: placeOf}
	for _, p := range t.predicates {
		b.predicates = append(b.predicates, model.Predicate{Parameters: make([]model.TypeID, p.arity)})
	}
	for number, schema := range t.schemas {
		b.schema, b.slots = schema, nil
		action := model.Action{Name: strconv.Itoa(number), Parameters: b.declare(schema.Precondition.Variables)}
		action.Precondition = b.condition(&schema.Precondition)
		action.Effect = b.effect(&schema.Effects[0])
		for i := range schema.Effects[1:] {
			action.Effect.Nested = append(action.Effect.Nested, b.effect(&schema.Effects[1+i]))
			for _, slot := range schema.Effects[1+i].Condition.Variables {
				b.slots[slices.Index(b.slots, slot)] = -1 // no two effects of a model share a variable
			}
		}
		action.Slots = len(b.slots)
		b.actions = append(b.actions, action)
	}
	// Ties go to the first action. One with fewer objects disturbs less: a block on the table is in nobody's way.
	slices.SortStableFunc(b.actions, func(a, b model.Action) int { return cmp.Compare(len(a.Parameters), len(b.Parameters)) })
	return b
}

func (b *subtaskTemplate) declare(slots []int) (declared []model.Variable) {
	for _, slot := range slots {
		declared = append(declared, model.Variable{Type: model.TypeID(b.schema.domains[slot].number), Slot: len(b.slots)})
		b.slots = append(b.slots, slot)
	}
	return declared
}

func (b *subtaskTemplate) effect(e *Effect) model.Effect {
	effect := model.Effect{Variables: b.declare(e.Condition.Variables)}
	effect.Condition = b.condition(&e.Condition)
	effect.Add, effect.Delete = b.atoms(e.Add), b.atoms(e.Delete)
	return effect
}

func (b *subtaskTemplate) condition(c *Condition) (all model.Condition) {
	for i, atom := range slices.Concat(b.atoms(c.Present), b.atoms(c.Absent)) {
		all.Parts, b.read[atom.Predicate] = append(all.Parts, literalOf(model.Holds, atom, i < len(c.Present))), true
	}
	for _, pair := range c.distinct {
		all.Parts = append(all.Parts, literalOf(model.Equal, model.Atom{Terms: b.terms(pair[:])}, false))
	}
	return all
}

func (b *subtaskTemplate) atoms(patterns []Pattern) (atoms []model.Atom) {
	b.size += len(patterns)
	for _, p := range patterns {
		atoms = append(atoms, model.Atom{Predicate: p.predicate, Terms: b.terms(p.terms)})
	}
	return atoms
}

func (b *subtaskTemplate) terms(terms []Term) (renamed []Term) {
	for _, term := range terms {
		if term.IsVariable() {
			renamed = append(renamed, model.VariableTerm(slices.Index(b.slots, term.Slot())))
		} else {
			renamed = append(renamed, model.ObjectTerm(b.placeOf(term.Value(nil))))
		}
	}
	return renamed
}

func literalOf(connective model.Connective, atom model.Atom, value bool) model.Condition {
	literal := model.Condition{Connective: connective, Atom: atom}
	if value {
		return literal
	}
	return model.Condition{Connective: model.Not, Parts: []model.Condition{literal}}
}

func variables(n int) []Term {
	terms := make([]Term, n)
	for slot := range terms {
		terms[slot] = model.VariableTerm(slot)
	}
	return terms
}

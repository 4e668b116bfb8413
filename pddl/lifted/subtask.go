package lifted

import (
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
		Excerpt: true, Actions: x.template.actions, Rules: x.template.rules, SchemaMemo: &x.template.normalForm, GoalMemo: new(model.Memo),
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
	goal := writer{subtaskTemplate: x.template}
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
			sub.Goal.Parts = append(sub.Goal.Parts, goal.literal(p, terms, rest[0] >= 0))
		}
		rest = rest[1+len(arguments):]
	}
	sub.GoalSlots = goal.slots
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

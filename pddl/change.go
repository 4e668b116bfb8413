package pddl

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// Split returns the name and the arguments of a step or an atom like "(stack a b)", in lower case. For any
// other text the name is empty.
func Split(step string) (name string, arguments []string) {
	if words, ok := model.Words(model.Tokens(step)); ok {
		return words[0], words[1:]
	}
	return "", nil
}

// WithGoal returns a task whose goal is that all of some literals hold, each like "(on a b)" or
// "(not (clear a))". The error wraps ErrInvalid.
func (t *Task) WithGoal(literals ...string) (*Task, error) {
	e := newEditor(t)
	e.task.Goal, e.task.GoalSlots, e.task.GoalMemo = model.Condition{}, 0, new(model.Memo)
	for _, written := range literals {
		literal, err := e.literal(model.Tokens(written))
		if err != nil {
			return nil, invalid(written, err)
		}
		e.task.Goal.Parts = append(e.task.Goal.Parts, literal.Condition())
	}
	return new(Task(model.Seal(&e.task))), nil
}

// WithFacts returns a task whose initial state has some changes: "(road a b)" makes an atom true,
// "(not (road a b))" makes it false, and "(= (toll a b) 5)" gives a function a value. Of two changes to
// one atom the later counts. The error wraps ErrInvalid.
func (t *Task) WithFacts(changes ...string) (*Task, error) {
	e := newEditor(t)
	for _, written := range changes {
		if err := e.note(model.Tokens(written)); err != nil {
			return nil, invalid(written, err)
		}
	}
	e.task.Predicates, e.task.Functions = slices.Clone(e.task.Predicates), slices.Clone(e.task.Functions)
	for id, atoms := range e.atoms {
		p := &e.task.Predicates[id]
		p.Initial, _ = atoms.appliedTo(p.Initial, nil)
	}
	for id, values := range e.values {
		f := &e.task.Functions[id]
		f.Arguments, f.Values = values.appliedTo(f.Arguments, f.Values)
	}
	return new(Task(model.Seal(&e.task))), nil
}

func invalid(written string, err error) error {
	return fmt.Errorf("%w: %s: %w", ErrInvalid, written, err)
}

// editor changes a shallow copy of a task. What it leaves alone stays shared.
type editor struct {
	task    model.Task
	objects model.ObjectIndex
	atoms   map[model.PredicateID]*edits
	values  map[model.FunctionID]*edits
}

func newEditor(t *Task) *editor {
	task := model.Open(t)
	return &editor{*task, task.IndexObjects(), map[model.PredicateID]*edits{}, map[model.FunctionID]*edits{}}
}

func (e *editor) note(tokens []string) error {
	if operands, ok := model.Inside(tokens, "="); ok {
		return e.noteValue(operands)
	}
	literal, err := e.literal(tokens)
	if err != nil {
		return err
	}
	if p := e.task.Predicates[literal.Predicate]; p.Derived {
		return fmt.Errorf("%s is a derived predicate, so only its rules can change it", text.Quote(p.Name))
	}
	noteEdit(e, e.atoms, literal.Predicate, literal.Arguments, edit{present: literal.True})
	return nil
}

func (e *editor) noteValue(operands []string) error {
	last := max(len(operands)-1, 0)
	words, ok := model.Words(operands[:last])
	if !ok {
		return errors.New(`expected "(= (function object ...) NUMBER)"`)
	}
	value, isNumber := parseNumber(operands[last])
	if !isNumber || value < 0 || value > maxCost {
		return fmt.Errorf("the value must be a number from 0 to %g", maxCost)
	}
	id, arguments, err := e.task.FindFunction(words, e.objects)
	if err != nil {
		return err
	}
	noteEdit(e, e.values, id, arguments, edit{true, value})
	return e.checkTypes(arguments, e.task.Functions[id].Parameters)
}

func (e *editor) literal(tokens []string) (model.Literal, error) {
	literal, err := e.task.FindLiteral(tokens, e.objects)
	if err != nil {
		return literal, err
	}
	return literal, e.checkTypes(literal.Arguments, e.task.Predicates[literal.Predicate].Parameters)
}

// checkTypes refuses what a file would only be warned of, since here nobody would see a warning.
func (e *editor) checkTypes(arguments []model.ObjectID, parameters []model.TypeID) error {
	for i, object := range arguments {
		typ := e.task.Types[parameters[i]]
		if _, fits := slices.BinarySearch(typ.Members, object); !fits {
			return fmt.Errorf("%s is not of type %s", text.Quote(e.task.Objects[object]), typ.Name)
		}
	}
	return nil
}

// edits holds the last word on some tuples of one predicate or function.
type edits struct {
	tuples packed.Table[model.ObjectID]
	last   []edit // by tuple
}

type edit struct {
	present bool
	value   float64
}

func noteEdit[ID comparable](e *editor, all map[ID]*edits, id ID, arguments []model.ObjectID, change edit) {
	if all[id] == nil {
		all[id] = &edits{tuples: packed.NewTable[model.ObjectID](len(arguments), max(len(e.task.Objects), 1))}
	}
	if i, isNew := all[id].tuples.Insert(arguments); isNew {
		all[id].last = append(all[id].last, change)
	} else {
		all[id].last[i] = change
	}
}

// appliedTo returns a changed copy of some tuples, and of their values if they have any.
func (e *edits) appliedTo(old model.Tuples, oldValues []float64) (tuples model.Tuples, values []float64) {
	for i := range old.Count {
		if e.tuples.Find(old.At(i)) < 0 {
			if tuples.Append(old.At(i)...); oldValues != nil {
				values = append(values, oldValues[i])
			}
		}
	}
	for i, change := range e.last {
		if change.present {
			tuples.Append(e.tuples.At(i)...)
			values = append(values, change.value)
		}
	}
	return tuples, values
}

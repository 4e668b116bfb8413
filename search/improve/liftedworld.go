package improve

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/xslices"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/search/improve/internal/trips"
)

// mergeLiftedTrips is mergeTrips for a plain plan in a task that is not grounded, whose initial state is given.
func mergeLiftedTrips(meter *limit.Meter, state *lifted.State, plan []lifted.Step, effort trips.Effort) (_ []lifted.Step, isCheaper bool) {
	task := state.Task()
	if !task.Features().Within(liftedTripsAccept) || !slices.ContainsFunc(plan, func(step lifted.Step) bool { return mayMove(task, step.Schema) }) {
		return nil, false
	}
	w := &liftedWorld{state: state, steps: slices.Clip(plan)}
	numbers, isCheaper := trips.Merge(meter, w, xslices.Sequence[int32](len(plan)), effort)
	if !isCheaper {
		return nil, false
	}
	return xslices.Map(numbers, func(number int32) lifted.Step { return w.steps[number] }), true
}

func mayMove(task *lifted.Task, schema *lifted.Schema) bool {
	return len(schema.Effects[0].Add) == 1 && len(schema.Effects[0].Delete) == 1 && isPlain(task, schema)
}

// liftedWorld shows the schemas to package trips. Its facts are literals.
type liftedWorld struct {
	state    *lifted.State // the initial one, between calls
	steps    []lifted.Step // by number
	bindings []lifted.Object
	facts    []trips.Fact // holds the lists of the ops
}

func atomOf(f trips.Fact) lifted.Atom { return lifted.Literal(f).Atom() }

func (w *liftedWorld) Initially(f trips.Fact) bool { return w.state.Holds(lifted.Literal(f)) }

func (w *liftedWorld) Goal() []trips.Fact { return xslices.AppendAs[trips.Fact](nil, w.state.Goal()) }

func (w *liftedWorld) factOf(p *lifted.Pattern, binding lifted.Binding, value bool) trips.Fact {
	return trips.Fact(w.state.Instantiate(p, binding).Literal(value))
}

func (w *liftedWorld) Op(number int32) trips.Op {
	step, task := w.steps[number], w.state.Task()
	needs, effect := &step.Schema.Precondition, &step.Schema.Effects[0]
	if room := len(needs.Present) + len(needs.Absent) + 3*(len(effect.Add)+len(effect.Delete)); cap(w.facts)-len(w.facts) < room {
		w.facts = make([]trips.Fact, 0, room+4096)
	}
	// list returns the facts of some true and some false patterns, each once, and none that is among some others.
	list := func(present, absent []lifted.Pattern, keep func(trips.Fact) bool) []trips.Fact {
		first := len(w.facts)
		for part, patterns := range [...][]lifted.Pattern{present, absent} {
			for i := range patterns {
				if p := patterns[i].Predicate(); !task.IsStatic(p) && (part == 0 || task.IsNegated(p)) {
					if f := w.factOf(&patterns[i], step.Binding, part == 0); !slices.Contains(w.facts[first:], f) && keep(f) {
						w.facts = append(w.facts, f)
					}
				}
			}
		}
		return slices.Clip(w.facts[first:])
	}
	all := func(trips.Fact) bool { return true }
	op := trips.Op{Step: number, Cost: w.state.Cost(step), Needs: list(needs.Present, needs.Absent, all)}
	added := list(effect.Add, nil, all)
	// comesTrue reports whether a literal that the step mentions holds after it. An add beats a delete.
	comesTrue := func(l lifted.Literal) bool {
		return l.Value() == slices.Contains(added, trips.Fact(l.Atom().Literal(true)))
	}
	op.Adds = list(effect.Add, effect.Delete, func(f trips.Fact) bool { return comesTrue(lifted.Literal(f)) && !slices.Contains(op.Needs, f) })
	op.Deletes = list(effect.Delete, effect.Add, func(f trips.Fact) bool { return !comesTrue(lifted.Literal(f)) })
	return op
}

// ShareVariable takes two atoms for values of one variable if they differ in one argument.
func (w *liftedWorld) ShareVariable(a, b trips.Fact) bool {
	if w.state.Predicate(atomOf(a)) != w.state.Predicate(atomOf(b)) || !lifted.Literal(a).Value() || !lifted.Literal(b).Value() {
		return false
	}
	differences, others := 0, w.state.Arguments(atomOf(b))
	for i, object := range w.state.Arguments(atomOf(a)) {
		if object != others[i] {
			differences++
		}
	}
	return differences == 1
}

func (w *liftedWorld) Moves(from trips.Fact, targets []trips.Fact, yield func(trips.Op)) {
	first, changes := int32(len(w.steps)), w.assume(from)
	fit := func(schema *lifted.Schema, p *lifted.Pattern, f trips.Fact, binding lifted.Binding) bool {
		return p.Predicate() == w.state.Predicate(atomOf(f)) && schema.Unify(p, w.state.Arguments(atomOf(f)), binding)
	}
	var aimed lifted.Binding
	for _, change := range w.state.Task().Changes(w.state.Predicate(atomOf(from)), false) {
		schema, binding := change.Schema, change.Schema.Unbound(nil)
		if !mayMove(w.state.Task(), schema) || !fit(schema, change.Pattern, from, binding) {
			continue
		}
		if targets == nil {
			w.addSteps(schema, binding)
		}
		for _, target := range targets {
			if aimed = append(aimed[:0], binding...); fit(schema, &change.Effect.Add[0], target, aimed) {
				w.addSteps(schema, aimed)
			}
		}
	}
	w.state.Undo(changes)
	for number := first; int(number) < len(w.steps); number++ {
		kept := w.facts
		yield(w.Op(number))
		w.facts = kept
	}
}

// assume makes some facts true, and returns the changes, which must be undone.
func (w *liftedWorld) assume(facts ...trips.Fact) (changes []lifted.Literal) {
	for _, f := range facts {
		if w.state.Set(lifted.Literal(f)) {
			changes = append(changes, lifted.Literal(f))
		}
	}
	return changes
}

// addSteps numbers the steps that extend a binding, and apply.
func (w *liftedWorld) addSteps(schema *lifted.Schema, binding lifted.Binding) {
	w.state.Solve(schema, &schema.Precondition, binding, func() bool {
		if cap(w.bindings)-len(w.bindings) < len(binding) {
			w.bindings = make([]lifted.Object, 0, len(binding)+4096)
		}
		w.bindings = append(w.bindings, binding...)
		w.steps = append(packed.Grow(w.steps, 1), lifted.Step{Schema: schema, Binding: slices.Clip(w.bindings[len(w.bindings)-len(binding):])})
		return true
	})
}

func (w *liftedWorld) Variant(number int32, swap trips.Swap, from trips.Fact) (variant int32, to trips.Fact, found bool) {
	step, op := w.steps[number], w.Op(number)
	patternOf := func(patterns []lifted.Pattern, f trips.Fact) *lifted.Pattern {
		for i := range patterns {
			if w.factOf(&patterns[i], step.Binding, true) == f && w.state.Predicate(atomOf(from)) == patterns[i].Predicate() {
				return &patterns[i]
			}
		}
		return nil
	}
	deleted, added := patternOf(step.Schema.Effects[0].Delete, swap.From), patternOf(step.Schema.Effects[0].Add, swap.To)
	if deleted == nil || added == nil {
		return 0, 0, false
	}
	binding := slices.Clone(step.Binding)
	for i, old := range deleted.Terms() {
		if replacement := added.Terms()[i]; old != replacement && old.IsVariable() && replacement.IsVariable() {
			binding[old.Slot()], binding[replacement.Slot()] = lifted.Unbound, lifted.Unbound
		}
	}
	if !step.Schema.Unify(deleted, w.state.Arguments(atomOf(from)), binding) {
		return 0, 0, false
	}
	variant = int32(len(w.steps))
	defer w.state.Undo(w.assume(append(op.Needs, from)...))
	if w.addSteps(step.Schema, binding); int(variant) == len(w.steps) {
		return 0, 0, false
	}
	return variant, w.factOf(added, w.steps[variant].Binding, true), true
}

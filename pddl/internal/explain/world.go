package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A world is all that can come about in a task if deletes do no harm. Unlike grounding it lists no
// actions, and it can assume a fact, follow what comes of that, and take it all back.
type world struct {
	task  *model.Task
	meter *limit.Meter

	atoms, negations []*table // by predicate
	values           []*table // by function
	makers           []*maker
	payers           []*maker   // makers of nothing, for the effects whose costs read a function; optional if conditional
	preconditions    [][]*maker // by action: makers of nothing, that have its needs

	trail    []fact // all that is in, in the order in which it came
	followed int    // the part of the trail whose consequences are in
	unaided  int    // the part that comes about with nothing assumed
	cause    fact   // that which is being followed
	origins  map[fact]origin

	missing []goal // the goals that cannot be met with nothing assumed
	habits  *habits

	alternatives map[*need][]conjunction
	members      []bitset.Set // by type; each is made on first use
	scratch      []model.ObjectID
}

// A maker is one way to one literal of an action's effect, or to the head of a rule.
type maker struct {
	conjunction
	action *model.Action // nil for a rule
	table  *table
	terms  []model.Term
	slots  int
}

// A trigger is a literal among the needs of a maker.
type trigger struct {
	maker   *maker
	literal *need
}

// An origin says how a fact came about.
type origin struct {
	maker   *maker
	binding []model.ObjectID
	cause   fact
}

// newWorld returns nil if the work does not suffice.
func newWorld(meter *limit.Meter, task *model.Task) *world {
	w := &world{task: task, meter: meter, alternatives: map[*need][]conjunction{}, members: make([]bitset.Set, len(task.Types))}
	for id, p := range task.Predicates {
		atoms, negations := w.newTable(ofAtoms, id, p.Name, p.Parameters, p.Initial), w.newTable(ofNegations, id, p.Name, p.Parameters, model.Tuples{})
		if atoms.opposite, negations.opposite = negations, atoms; p.Derived {
			atoms.kind = ofDerived
		}
		w.atoms, w.negations = append(w.atoms, atoms), append(w.negations, negations)
	}
	for id, f := range task.Functions {
		w.values = append(w.values, w.newTable(ofValues, id, f.Name, f.Parameters, f.Arguments))
	}
	whole := w.newNeed(&task.Goal, false)
	w.findMakers()

	w.followed = len(w.trail)
	for _, m := range w.makers {
		w.fire(m, unboundSlots(m.slots))
	}
	w.follow()
	w.unaided = len(w.trail)
	w.findMissing(whole, unboundSlots(task.GoalSlots))
	if meter.Err() != nil {
		return nil
	}
	return w
}

func (w *world) newTable(kind tableKind, id int, name string, parameters []model.TypeID, initial model.Tuples) *table {
	t := &table{
		kind: kind, id: int32(id), name: name, parameters: parameters,
		tuples: packed.NewTable[model.ObjectID](len(parameters), len(w.task.Objects)), indexes: make([][][]int32, len(parameters)),
	}
	for i := 0; i < initial.Count && w.meter.Err() == nil; i++ {
		w.add(t.fact(initial.At(i)))
	}
	t.initial = int32(len(t.rows))
	return t
}

func (w *world) findMakers() {
	for i := range w.task.Actions {
		action := &w.task.Actions[i]
		ways := and([]conjunction{{variables: action.Parameters}}, w.newNeed(&action.Precondition, false))
		w.preconditions = append(w.preconditions, nil)
		for _, way := range w.addEffect(action, &action.Effect, ways) {
			w.preconditions[i] = append(w.preconditions[i], &maker{conjunction: way, action: action, slots: action.Slots})
		}
	}
	for i := range w.task.Rules {
		rule := &w.task.Rules[i]
		ways := and([]conjunction{{variables: rule.Parameters}}, w.newNeed(&rule.Body, false))
		w.addMakers(ways, maker{table: w.atoms[rule.Head], terms: termsOf(rule.Parameters), slots: rule.Slots})
	}
	w.makers = slices.DeleteFunc(w.makers, func(m *maker) bool { return !m.table.needed })
	for _, m := range w.makers {
		for _, n := range m.needs {
			n.eachLiteral(func(l *need) { l.table.triggers = append(l.table.triggers, trigger{m, l}) })
		}
	}
}

// addEffect returns the ways in which an effect happens, given those of what encloses it.
func (w *world) addEffect(action *model.Action, effect *model.Effect, ways []conjunction) []conjunction {
	ways = and(ways, &need{kind: anyOf, variables: effect.Variables, parts: []*need{w.newNeed(&effect.Condition, false)}})
	for _, cost := range effect.Costs {
		if cost.Function != model.NoFunction {
			ways = and(ways, &need{kind: literal, table: w.values[cost.Function], terms: cost.Terms})
		}
	}
	if slices.ContainsFunc(effect.Costs, func(cost model.Cost) bool { return cost.Function != model.NoFunction }) {
		for _, way := range ways {
			way.optional = effect != &action.Effect
			w.payers = append(w.payers, &maker{conjunction: way, action: action, terms: termsOf(way.variables), slots: action.Slots})
		}
	}
	for _, atom := range effect.Add {
		w.addMakers(ways, maker{action: action, table: w.atoms[atom.Predicate], terms: atom.Terms, slots: action.Slots})
	}
	for _, atom := range effect.Delete {
		w.addMakers(ways, maker{action: action, table: w.negations[atom.Predicate], terms: atom.Terms, slots: action.Slots})
	}
	for i := range effect.Nested {
		w.addEffect(action, &effect.Nested[i], ways)
	}
	return ways
}

func (w *world) addMakers(ways []conjunction, pattern maker) {
	for _, way := range ways {
		if w.outOfWork(64 + 16*len(way.needs)) {
			return
		}
		m := pattern
		m.conjunction = way
		w.makers, m.table.makers = append(w.makers, &m), append(m.table.makers, &m)
	}
}

func termsOf(variables []model.Variable) []model.Term {
	terms := make([]model.Term, len(variables))
	for i, v := range variables {
		terms[i] = model.VariableTerm(v.Slot)
	}
	return terms
}

func (w *world) outOfWork(work int) bool { return w.meter.Spend(work) != nil }

// tuple returns what terms stand for, until the next call.
func (w *world) tuple(terms []model.Term, binding []model.ObjectID) []model.ObjectID {
	w.scratch = appendValues(w.scratch[:0], terms, binding)
	return w.scratch
}

func (w *world) isMember(typ model.TypeID, object model.ObjectID) bool {
	if w.members[typ] == nil {
		w.members[typ] = bitset.New(len(w.task.Objects))
		for _, member := range w.task.Types[typ].Members {
			w.members[typ].Add(int(member))
		}
	}
	return w.members[typ].Has(int(object))
}

func (w *world) add(f fact) {
	if w.outOfWork(32); !f.isIn() {
		f.table.push(f.row, len(w.trail))
		w.trail = append(w.trail, f)
	}
}

// assume adds facts, and all that comes of them.
func (w *world) assume(facts []fact) {
	for _, f := range facts {
		w.add(f)
	}
	w.follow()
}

// undo takes back all that came after the trail had the given length.
func (w *world) undo(length int) {
	for _, f := range slices.Backward(w.trail[length:]) {
		f.table.pop()
	}
	w.trail, w.followed = w.trail[:length], length
}

// follow fires the makers that each new fact may complete, as in semi-naive evaluation.
func (w *world) follow() {
	var binding []model.ObjectID
	for ; w.followed < len(w.trail) && w.meter.Err() == nil; w.followed++ {
		w.cause = w.trail[w.followed]
		for _, t := range w.cause.table.triggers {
			binding = slices.Grow(binding[:0], t.maker.slots)[:t.maker.slots]
			for slot := range binding {
				binding[slot] = model.Unbound
			}
			if !w.outOfWork(4+t.maker.slots) && w.unify(t.literal.terms, w.cause.arguments(), t.maker.variables, binding) {
				w.fire(t.maker, binding)
			}
		}
	}
}

// unify binds those of the terms that are among the variables, and reports whether all fit the objects.
func (w *world) unify(terms []model.Term, objects []model.ObjectID, variables []model.Variable, binding []model.ObjectID) bool {
	for i, term := range terms {
		if value := term.Value(binding); value != model.Unbound {
			if value != objects[i] {
				return false
			}
		} else if v := slices.IndexFunc(variables, func(v model.Variable) bool { return v.Slot == term.Slot() }); v >= 0 {
			if !w.isMember(variables[v].Type, objects[i]) {
				return false
			}
			binding[term.Slot()] = objects[i]
		}
	}
	return true
}

// fire adds what a maker can make under a partial binding.
func (w *world) fire(m *maker, binding []model.ObjectID) {
	j := join{world: w, variables: m.variables, binding: binding, made: m.table, terms: m.terms}
	j.yield = func() {
		f := m.table.fact(w.tuple(m.terms, binding))
		if w.add(f); w.origins != nil {
			w.origins[f] = origin{m, slices.Clone(binding), w.cause}
		}
	}
	j.run(m.needs)
}

// canApply reports whether some instance of an action can be applied.
func (w *world) canApply(action int) bool {
	return slices.ContainsFunc(w.preconditions[action], func(m *maker) bool {
		return (&join{world: w, variables: m.variables, binding: unboundSlots(m.slots), yield: func() {}}).run(m.needs)
	})
}

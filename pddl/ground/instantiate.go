package ground

import (
	"cmp"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/ticks"
	"github.com/cairn-planner/cairn/pddl/internal/datalog"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// instantiator turns the reachable instances of a lifted task into a ground task.
type instantiator struct {
	*lifted
	builder

	firstFact []Fact // by predicate; NoFact for a static one
	functions []packed.Table[model.ObjectID]

	binding      []model.ObjectID
	stack        []Fact               // conditions under construction
	disjunctions packed.ListSet[Fact] // the alternatives of the last facts, so that equal ones are shared
	conjunctions map[Fact][]Fact      // what the derived facts that name a conjunction stand for
	adds, dels   []Fact
}

// instantiate returns the ground task, and whether its goal can hold at all.
func (l *lifted) instantiate() (in *instantiator, satisfiable bool, err error) {
	in = &instantiator{lifted: l, builder: builder{task: &Task{names: newNames(l)}}}
	in.conjunctions = map[Fact][]Fact{}
	in.numberFacts()
	in.reserve()
	in.dropsIdle = normal.Of(l.model).Features.Within(idleActionsAccept)
	for _, function := range l.model.Functions {
		table := packed.NewTable[model.ObjectID](len(function.Parameters), len(l.model.Objects))
		for i := range function.Arguments.Count {
			table.Insert(function.Arguments.At(i))
		}
		in.functions = append(in.functions, table)
	}
	for i := range l.rules {
		in.instantiateRule(&l.rules[i])
	}
	for i := range l.schemas {
		in.instantiateSchema(&l.schemas[i], in.task.names.firstInstance[i])
	}
	in.finish()

	in.binding, in.stack = make([]model.ObjectID, l.model.GoalSlots), nil
	satisfiable = in.conjoin(&l.goal)
	in.task.setGoal(in.stack)
	in.setInitialState()
	return in, satisfiable, l.meter.Err()
}

// numberFacts gives a fact to each reachable atom that can change, and to its negation where some
// condition negates the predicate.
func (in *instantiator) numberFacts() {
	var basic, derived []model.PredicateID
	for id, p := range in.predicates {
		if in.model.Predicates[id].Derived {
			derived = append(derived, model.PredicateID(id))
		} else if p.fluent {
			basic = append(basic, model.PredicateID(id))
		}
	}
	slices.SortStableFunc(derived, func(a, b model.PredicateID) int {
		return cmp.Compare(in.model.Predicates[a].Stratum, in.model.Predicates[b].Stratum)
	})

	t := in.task
	in.firstFact = slices.Repeat([]Fact{NoFact}, len(in.predicates))
	firstNegation := slices.Clone(in.firstFact)
	run := func(ids []model.PredicateID, negations bool) Fact {
		for _, id := range ids {
			switch {
			case !negations:
				in.firstFact[id] = Fact(len(t.atomOf))
			case in.predicates[id].negated:
				firstNegation[id] = Fact(len(t.atomOf))
			default:
				continue
			}
			count := in.predicates[id].atoms.Len()
			t.atomOf = packed.Grow(t.atomOf, count)
			for i := range atomID(count) {
				t.atomOf = append(t.atomOf, t.names.firstAtom[id]+i)
			}
		}
		return Fact(len(t.atomOf))
	}
	t.firstNegation = run(basic, false)
	t.firstDerivedNegation = run(basic, true)
	t.firstDerived = run(derived, true)
	t.numFacts = run(derived, false)

	if t.firstNegation < t.firstDerived {
		t.opposite = slices.Repeat([]Fact{NoFact}, t.NumFacts())
	}
	for id, first := range firstNegation {
		for i := 0; first != NoFact && i < in.predicates[id].atoms.Len(); i++ {
			atom, negation := in.firstFact[id]+Fact(i), first+Fact(i)
			t.opposite[atom], t.opposite[negation] = negation, atom
		}
	}
}

// reserve sizes the lists of actions from the schemas, which is exact for STRIPS.
func (in *instantiator) reserve() {
	var actions, needs, adds, dels int
	fluent := func(atom model.Atom) bool { return in.predicates[atom.Predicate].fluent }
	negated := func(atom model.Atom) bool { return in.predicates[atom.Predicate].negated }
	for _, s := range in.schemas {
		n, effect := s.instances.Len(), s.effects[0]
		actions += n
		needs += n * count(s.precondition.members(conjunction), func(f formula) bool {
			return f.kind != equality && (f.kind != literal || fluent(f.atom))
		})
		adds += n * (len(effect.Add) + count(effect.Delete, negated))
		dels += n * (len(effect.Delete) + count(effect.Add, negated))
	}
	in.task.reserve(actions, needs, adds, dels, in.model.HasCosts)
}

func (t *Task) reserve(actions, needs, adds, dels int, hasCosts bool) {
	t.condition = packed.NewLists[Fact](actions, needs)
	t.add, t.del = packed.NewLists[Fact](actions, adds), packed.NewLists[Fact](actions, dels)
	t.instanceOf = make([]instanceID, 0, actions)
	if hasCosts {
		t.costs = make([]float64, 0, actions)
	}
}

func count[T any](items []T, test func(T) bool) (n int) {
	for _, item := range items {
		if test(item) {
			n++
		}
	}
	return n
}

func (in *instantiator) setInitialState() {
	t := in.task
	t.initial = State{bitset.New(t.NumFacts())}
	for id, p := range in.predicates {
		for i := 0; p.fluent && i < p.initial; i++ {
			t.initial.facts.Add(int(in.firstFact[id]) + i)
		}
	}
	for f := t.firstNegation; f < t.firstDerivedNegation; f++ {
		t.initial.facts.Put(int(f), !t.initial.Holds(t.opposite[f]))
	}
	t.NewSimulator().derive(t.initial)
}

// setGoal keeps the order of the goals, and drops repeats.
func (t *Task) setGoal(facts []Fact) {
	seen := bitset.New(t.NumFacts())
	t.goal = slices.DeleteFunc(facts, func(f Fact) bool { return !seen.Insert(int(f)) })
}

func (in *instantiator) instantiateRule(r *ruleSchema) {
	in.binding = make([]model.ObjectID, r.Slots)
	for i := 0; i < r.instances.Len() && in.meter.Spend(instanceWork) == nil; i++ {
		copy(in.binding, r.instances.At(i))
		head := in.firstFact[r.Head] + Fact(in.predicates[r.Head].atoms.Find(r.instances.At(i)))
		if in.stack = in.stack[:0]; in.disjoin(&r.body) {
			in.stack = append(in.stack[:0], endOfAlternative)
		}
		in.addRules(head, in.stack)
	}
}

// instanceWork is the work of instantiating one action, effect or rule.
const instanceWork = 64

func (in *instantiator) instantiateSchema(s *schema, first instanceID) {
	in.binding = make([]model.ObjectID, s.Slots)
	for i := 0; i < s.instances.Len() && in.meter.Spend(instanceWork) == nil; i++ {
		copy(in.binding, s.instances.At(i))
		if in.stack = in.stack[:0]; !in.conjoin(&s.precondition) {
			continue
		}
		cost, defined := in.instantiateCosts(s)
		if !defined || !in.begin(in.stack) {
			continue
		}
		in.add, in.del = in.appendFacts(in.add, s.effects[0].Add), in.appendFacts(in.del, s.effects[0].Delete)
		for j := 1; j < len(s.effects); j++ {
			in.instantiateEffect(&s.effects[j])
		}
		in.end(first+instanceID(i), cost)
	}
}

func (in *instantiator) instantiateEffect(e *effectSchema) {
	in.bindingsOf(e).Each(in.binding, func() bool {
		if in.stack = in.stack[:0]; in.conjoin(&e.condition) {
			in.adds, in.dels = in.appendFacts(in.adds[:0], e.Add), in.appendFacts(in.dels[:0], e.Delete)
			in.effect(in.stack, in.adds, in.dels)
		}
		return in.meter.Spend(instanceWork) == nil
	})
}

func (in *instantiator) bindingsOf(e *effectSchema) *datalog.Query {
	if e.bindings == nil {
		e.bindings = in.guardedQuery(e.variables, &e.condition, conjunction)
	}
	return e.bindings
}

// instantiateCosts sums the costs that an action always incurs, and leaves the others pending. Where one
// is undefined, it adds to the precondition on the stack that it must not be incurred, and reports
// whether that can hold.
func (in *instantiator) instantiateCosts(s *schema) (total float64, possible bool) {
	in.pendingCosts.clear()
	total, possible = in.sum(s.effects[0].Costs)
	for i := 1; i < len(s.effects) && possible; i++ {
		e := &s.effects[i]
		if len(e.Costs) == 0 {
			continue
		}
		in.bindingsOf(e).Each(in.binding, func() bool {
			cost, defined := in.sum(e.Costs)
			if !defined {
				possible = in.conjoin(&e.negation)
				return possible
			}
			mark := len(in.stack)
			if in.model.HasCosts && cost > 0 && in.conjoin(&e.condition) {
				in.pendingCosts.append(in.stack[mark:], cost)
			}
			in.stack = in.stack[:mark]
			return true
		})
	}
	return total, possible
}

func (in *instantiator) sum(costs []model.Cost) (total float64, defined bool) {
	for _, cost := range costs {
		if cost.Function == model.NoFunction {
			total = ticks.Add(total, cost.Number)
			continue
		}
		i := in.functions[cost.Function].Find(in.program.Instantiate(cost.Terms, in.binding))
		if i < 0 {
			in.task.names.lacksCostValues = true
			return 0, false
		}
		total = ticks.Add(total, in.model.Functions[cost.Function].Values[i])
	}
	return total, true
}

// appendFacts appends the facts of the atoms that are reachable.
func (in *instantiator) appendFacts(facts []Fact, atoms []model.Atom) []Fact {
	for i := range atoms {
		if number := in.find(&atoms[i]); number >= 0 {
			facts = append(facts, in.firstFact[atoms[i].Predicate]+Fact(number))
		}
	}
	return facts
}

// find returns the number of an atom within its predicate, or -1 if it is unreachable.
func (in *instantiator) find(atom *model.Atom) int {
	return in.predicates[atom.Predicate].atoms.Lookup(atom.Terms, in.binding)
}

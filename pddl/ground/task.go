// Package ground turns a parsed task into an immutable one without variables.
//
// Every condition of a ground task is a conjunction of facts. A negated atom is a fact of its own,
// the atom's opposite. A disjunction is a derived fact with one rule for each alternative.
//
// The slices that a Task returns are its own, and must not be changed.
package ground

import (
	"sync"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/xslices"
)

type (
	// Fact numbers the facts of a task from 0.
	Fact int32
	// Action numbers the actions of a task from 0.
	Action int32
	// Effect numbers the effects of a task from 0. Effect(a) is the unconditional effect of
	// action a; the conditional effects follow those.
	Effect int32
	// Rule numbers the rules of a task from 0.
	Rule int32
	// Group numbers the mutex groups of a task from 0.
	Group int32
)

// NoFact stands where there is no fact to name.
const NoFact Fact = -1

// Task is a ground planning task. It is safe for concurrent use.
type Task struct {
	// Facts come in four runs: atoms that actions change, their negations, the negations of
	// derived facts with the lowest stratum first, and the derived facts.
	firstNegation, firstDerivedNegation, firstDerived, numFacts Fact
	opposite                                                    []Fact // may end early

	numActions int
	condition  packed.Lists[Fact] // by effect
	add, del   packed.Lists[Fact] // by effect
	// Action a owns the conditional effects from firstEffect[a] up to firstEffect[a+1]. Both
	// slices are nil in a task that has none.
	firstEffect []Effect
	owner       []Action  // by conditional effect
	costs       []float64 // nil when every action costs 1

	surcharges      surcharges
	surchargeRanges []surchargeRange // by action; may end early

	heads  []Fact // by rule
	bodies packed.Lists[Fact]

	groups packed.Lists[Fact]

	initial State
	goal    []Fact

	names      *names
	atomOf     []atomID     // by fact
	instanceOf []instanceID // by action

	adders, deleters, requirers lazy[packed.Lists[Effect]]
	definers, readers           lazy[packed.Lists[Rule]]
	groupsOf                    lazy[packed.Lists[Group]]
	preconditionTree            lazy[preconditionTree]
	packing                     lazy[packing]
	factsByName                 lazy[map[string]Fact]
	shared                      sync.Map // of *lazy[any]
}

// lazy is an index that is built on first use, because many runs never need it.
type lazy[T any] struct {
	once  sync.Once
	value T
}

func (l *lazy[T]) get(build func() T) *T {
	l.once.Do(func() { l.value = build() })
	return &l.value
}

// Features returns what is left of the task's features once it is ground. Quantifiers and equality are gone by then,
// and disjunctions have become derived facts.
func (t *Task) Features() feature.Set {
	return feature.If(t.firstNegation < t.firstDerived, feature.Negation) |
		feature.If(t.hasDerived(), feature.DerivedPredicates) |
		feature.If(len(t.owner) > 0, feature.ConditionalEffects) |
		feature.If(t.costs != nil, feature.ActionCosts) |
		feature.If(t.CostsDependOnState(), feature.StateDependentCosts)
}

// NumFacts returns the number of facts.
func (t *Task) NumFacts() int { return int(t.numFacts) }

// NumActions returns the number of actions.
func (t *Task) NumActions() int { return t.numActions }

// NumEffects returns the number of effects, one unconditional effect for each action included.
func (t *Task) NumEffects() int { return t.condition.Len() }

// NumRules returns the number of rules.
func (t *Task) NumRules() int { return len(t.heads) }

// NumGroups returns the number of mutex groups.
func (t *Task) NumGroups() int { return t.groups.Len() }

// Initial returns a copy of the initial state.
func (t *Task) Initial() State { return t.initial.Clone() }

// Goal returns the facts that a plan must make true, in the order in which they were written.
func (t *Task) Goal() []Fact { return t.goal }

// IsDerived reports whether rules, and not effects, decide a fact or its opposite.
func (t *Task) IsDerived(f Fact) bool { return f >= t.firstDerivedNegation }

// IsNegation reports whether a fact holds exactly when its opposite does not.
func (t *Task) IsNegation(f Fact) bool { return f >= t.firstNegation && f < t.firstDerived }

// Opposite returns the fact that holds exactly when f does not. It is NoFact for an atom that no
// condition negates.
func (t *Task) Opposite(f Fact) Fact {
	if int(f) >= len(t.opposite) {
		return NoFact
	}
	return t.opposite[f]
}

// Precondition returns what an action needs, in ascending order.
func (t *Task) Precondition(a Action) []Fact { return t.condition.At(int(a)) }

// ConditionalEffects returns the range of an action's conditional effects, end excluded.
func (t *Task) ConditionalEffects(a Action) (first, end Effect) {
	if t.firstEffect == nil {
		return 0, 0
	}
	return t.firstEffect[a], t.firstEffect[a+1]
}

// ActionOf returns the action that an effect belongs to.
func (t *Task) ActionOf(e Effect) Action {
	if int(e) < t.numActions {
		return Action(e)
	}
	return t.owner[int(e)-t.numActions]
}

// Condition returns, in ascending order, the precondition for an unconditional effect, and what a
// conditional effect needs beyond the precondition.
func (t *Task) Condition(e Effect) []Fact { return t.condition.At(int(e)) }

// Add returns the facts that an effect makes true, in ascending order. They include the opposites
// of the atoms that it deletes.
//
// No effect both adds and deletes a fact, but two effects of one action may disagree. Then the
// atom ends up true and its negation false.
func (t *Task) Add(e Effect) []Fact { return t.add.At(int(e)) }

// Delete returns the facts that an effect makes false, in ascending order. See Add.
func (t *Task) Delete(e Effect) []Fact { return t.del.At(int(e)) }

// Rule returns the derived fact that a rule makes true, and what it needs for that. A derived
// fact is false unless the rules force it.
func (t *Task) Rule(r Rule) (head Fact, body []Fact) { return t.heads[r], t.bodies.At(int(r)) }

// Group returns the atoms of a mutex group. No reachable state holds two of them.
func (t *Task) Group(g Group) []Fact { return t.groups.At(int(g)) }

// Adders returns the effects that add a fact, in ascending order.
func (t *Task) Adders(f Fact) []Effect { return t.effectsWith(&t.adders, &t.add, f) }

// Deleters returns the effects that delete a fact, in ascending order.
func (t *Task) Deleters(f Fact) []Effect { return t.effectsWith(&t.deleters, &t.del, f) }

// Requirers returns the effects whose Condition holds a fact, in ascending order.
func (t *Task) Requirers(f Fact) []Effect { return t.effectsWith(&t.requirers, &t.condition, f) }

func (t *Task) effectsWith(index *lazy[packed.Lists[Effect]], lists *packed.Lists[Fact], f Fact) []Effect {
	return index.get(func() packed.Lists[Effect] { return packed.Invert[Effect](lists, t.NumFacts()) }).At(int(f))
}

// Definers returns the rules whose head is f.
func (t *Task) Definers(f Fact) []Rule {
	return t.definers.get(func() packed.Lists[Rule] {
		return packed.Bucket(xslices.Sequence[Rule](t.NumRules()), t.heads, t.NumFacts())
	}).At(int(f))
}

// rulesReading returns, by fact, the rules whose body holds it.
func (t *Task) rulesReading() *packed.Lists[Rule] {
	return t.readers.get(func() packed.Lists[Rule] { return packed.Invert[Rule](&t.bodies, t.NumFacts()) })
}

// GroupsOf returns the mutex groups that hold a fact.
func (t *Task) GroupsOf(f Fact) []Group {
	return t.groupsOf.get(func() packed.Lists[Group] { return packed.Invert[Group](&t.groups, t.NumFacts()) }).At(int(f))
}

// Shared returns what build returns, calling it only the first time that a key is used with this
// task. It lets back ends that run side by side, or one after another, share their tables. Like a
// context key, the key should be of the caller's own type.
func (t *Task) Shared(key any, build func() any) any {
	entry, _ := t.shared.LoadOrStore(key, new(lazy[any]))
	return *entry.(*lazy[any]).get(build)
}

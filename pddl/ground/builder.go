package ground

import (
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/ticks"
)

// builder adds actions to a task whose facts are already numbered. It brings each into the form
// that Task promises, and leaves out those that cannot apply or that change nothing.
type builder struct {
	task      *Task
	dropsIdle bool // actions that change nothing are left out

	// The action being built. Effects name only atoms here; the builder adds their opposites.
	precondition []Fact
	add, del     []Fact
	pending      effectLists
	pendingCosts surcharges // its caller clears these, since they are found before the precondition is whole

	conditional effectLists // of the finished actions
	scratch     []Fact
}

type effectLists struct{ condition, add, del packed.Lists[Fact] }

// begin starts an action. It returns false if the precondition contradicts itself.
func (b *builder) begin(precondition []Fact) bool {
	b.precondition = sortedSet(append(b.precondition[:0], precondition...))
	b.add, b.del = b.add[:0], b.del[:0]
	if b.pending.condition.Len() > 0 {
		b.pending.condition.Clear()
		b.pending.add.Clear()
		b.pending.del.Clear()
	}
	return !b.contradicts(b.precondition, b.precondition)
}

// effect adds an effect to the action. It may reorder and overwrite its arguments.
func (b *builder) effect(condition, add, del []Fact) {
	condition = subtract(sortedSet(condition), b.precondition)
	switch {
	case len(condition) == 0:
		b.add, b.del = append(b.add, add...), append(b.del, del...)
	case !b.contradicts(condition, condition) && !b.contradicts(condition, b.precondition):
		b.pending.condition.Append(condition)
		b.pending.add.Append(sortedSet(add))
		b.pending.del.Append(sortedSet(del))
	}
}

// end finishes the action, and reports whether it was kept.
func (b *builder) end(instance instanceID, cost float64) bool {
	t := b.task
	b.add = sortedSet(b.add)
	before := len(t.owner)
	for i := range b.pending.condition.Len() {
		add := b.pending.add.At(i)
		del := subtract(subtract(b.pending.del.At(i), add), b.add)
		if add = subtract(add, b.add); len(add)+len(del) > 0 {
			b.conditional.condition.Append(b.pending.condition.At(i))
			b.appendChanges(&b.conditional.add, add, del)
			b.appendChanges(&b.conditional.del, del, add)
			t.owner = append(packed.Grow(t.owner, 1), Action(t.numActions))
		}
	}
	b.del = subtract(sortedSet(b.del), b.add)
	b.add = subtract(b.add, b.precondition)
	if b.dropsIdle && len(b.add)+len(b.del) == 0 && len(t.owner) == before {
		return false
	}
	t.condition.Append(b.precondition)
	b.appendChanges(&t.add, b.add, b.del)
	b.appendChanges(&t.del, b.del, b.add)
	t.instanceOf = append(t.instanceOf, instance)
	if t.costs != nil {
		t.costs = append(t.costs, ticks.Add(cost, b.keepSurcharges()))
	}
	t.numActions++
	return true
}

// appendChanges appends one list: the atoms, and then the negations of the others.
func (b *builder) appendChanges(lists *packed.Lists[Fact], atoms, others []Fact) {
	if b.task.opposite == nil {
		lists.Append(atoms)
		return
	}
	b.scratch = append(b.scratch[:0], atoms...)
	for _, atom := range others {
		if negation := b.task.Opposite(atom); negation != NoFact {
			b.scratch = append(b.scratch, negation)
		}
	}
	lists.Append(b.scratch)
}

// finish places the conditional effects after the unconditional ones.
func (b *builder) finish() {
	t := b.task
	for i := range t.owner {
		t.condition.Append(b.conditional.condition.At(i))
		t.add.Append(b.conditional.add.At(i))
		t.del.Append(b.conditional.del.At(i))
	}
	t.indexConditionalEffects()
}

func (t *Task) indexConditionalEffects() {
	if t.firstEffect = nil; len(t.owner) == 0 {
		return
	}
	t.firstEffect = make([]Effect, t.numActions+1)
	for _, a := range t.owner {
		t.firstEffect[a+1]++
	}
	t.firstEffect[0] = Effect(t.numActions)
	for a := range t.numActions {
		t.firstEffect[a+1] += t.firstEffect[a]
	}
}

// contradicts reports whether the sorted list holds the opposite of one of the facts.
func (b *builder) contradicts(facts, sorted []Fact) bool {
	if b.task.opposite == nil {
		return false
	}
	for _, f := range facts {
		if opposite := b.task.Opposite(f); opposite != NoFact && contains(sorted, opposite) {
			return true
		}
	}
	return false
}

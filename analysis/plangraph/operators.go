package plangraph

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// operators is what a graph grows by. The first operators are effects, under their own numbers,
// and the rest are rules.
type operators struct {
	*Literals
	numEffects  int
	conditional bool // whether an effect may have siblings, which can fire with it

	needs   packed.Lists[ground.Fact] // never empty
	adds    packed.Lists[ground.Fact] // what may be true afterwards without having been so before
	deletes packed.Lists[ground.Fact] // what is true afterwards only if something adds it
	ensures packed.Lists[ground.Fact] // those of the adds that are sure to be true afterwards
}

func newOperators(literals *Literals, effects int) *operators {
	lists := func() packed.Lists[ground.Fact] { return packed.NewLists[ground.Fact](effects, 3*effects) }
	return &operators{
		Literals: literals, numEffects: effects,
		needs: lists(), adds: lists(), deletes: lists(), ensures: lists(),
	}
}

func (o *operators) count() int { return o.needs.Len() }

func (o *operators) append(needs, adds, deletes, ensures []ground.Fact) {
	if len(needs) == 0 {
		needs = []ground.Fact{o.always}
	}
	o.needs.Append(needs)
	o.adds.Append(adds)
	o.deletes.Append(deletes)
	o.ensures.Append(ensures)
}

// siblings returns the unconditional effect and the range of conditional effects of an operator's
// action. The range is empty if the operator fires alone.
func (o *operators) siblings(op int) (unconditional, first, end int) {
	if !o.conditional || op >= o.numEffects {
		return op, 0, 0
	}
	action := o.task.ActionOf(ground.Effect(op))
	from, to := o.task.ConditionalEffects(action)
	return int(action), int(from), int(to)
}

// progression returns the operators that lead from a state to its successors.
func progression(meter *limit.Meter, literals *Literals) (*operators, error) {
	task := literals.task
	o := newOperators(literals, task.NumEffects())
	o.conditional = task.NumEffects() > task.NumActions()
	var needs, adds, deletes, ensures []ground.Fact
	needed := bitset.New(literals.Len())
	for e := range ground.Effect(task.NumEffects()) {
		action := task.ActionOf(e)
		needs = append(needs[:0], task.Precondition(action)...)
		if e != ground.Effect(action) {
			needs = append(needs, task.Condition(e)...)
		}
		adds = literals.AppendAdds(adds[:0], e)
		ensures = append(ensures[:0], adds...)
		deletes = literals.AppendDeletes(deletes[:0], ground.Effect(action))
		first, end := task.ConditionalEffects(action)
		if first < end {
			ensures = slices.DeleteFunc(ensures, literals.IsNegation)
			bitset.AddAll(needed, needs)
			for sibling := first; sibling < end; sibling++ {
				deletes = literals.appendImpliedDeletes(deletes, sibling, needed)
			}
			bitset.RemoveAll(needed, needs)
		}
		o.append(needs, adds, deletes, ensures)
		if err := meter.Spend(20 + 3*int(end-first)); err != nil {
			return nil, err
		}
	}

	for r := range ground.Rule(task.NumRules()) {
		head, body := task.Rule(r)
		o.append(body, []ground.Fact{head}, nil, nil)
	}
	o.appendFree(task.IsNegation)
	return o, meter.Spend(10 * task.NumRules())
}

// appendImpliedDeletes appends the literals that cannot outlast a conditional effect's action where
// the given literals hold: all its deletes if they imply its condition, or the one delete that is
// all the rest of its condition.
func (l *Literals) appendImpliedDeletes(list []ground.Fact, e ground.Effect, holding bitset.Set) []ground.Fact {
	open := ground.NoFact
	for _, f := range l.task.Condition(e) {
		if !holding.Has(int(f)) {
			if open != ground.NoFact {
				return list
			}
			open = f
		}
	}
	switch {
	case open == ground.NoFact:
		return l.AppendDeletes(list, e)
	case slices.Contains(l.task.Delete(e), open):
		return append(list, open)
	}
	return list
}

// appendFree lets the chosen derived literals hold together with everything but their opposites.
func (o *operators) appendFree(chosen func(ground.Fact) bool) {
	for f := range ground.Fact(o.task.NumFacts()) {
		if o.IsDerived(f) && chosen(f) {
			o.append(nil, []ground.Fact{f}, nil, nil)
		}
	}
}

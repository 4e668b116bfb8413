package plangraph

import (
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Literals extends the facts of a task, under the same numbers, by the negations of some more
// atoms and by a literal that is always true.
type Literals struct {
	task     *ground.Task
	opposite []ground.Fact
	// always is what an operator needs that needs nothing else. Its row holds what is reached.
	always ground.Fact
	basic  bitset.Set // the literals that are not derived
}

// newLiterals adds a negation for each atom in negate that has none. The set may be nil.
func newLiterals(task *ground.Task, negate bitset.Set) *Literals {
	l := &Literals{task: task, opposite: make([]ground.Fact, task.NumFacts())}
	for f := range ground.Fact(task.NumFacts()) {
		l.opposite[f] = task.Opposite(f)
	}
	for f := range negate.All {
		if l.opposite[f] == ground.NoFact && !task.IsDerived(ground.Fact(f)) {
			l.opposite[f] = ground.Fact(len(l.opposite))
			l.opposite = append(l.opposite, ground.Fact(f))
		}
	}
	l.always = ground.Fact(len(l.opposite))
	l.opposite = append(l.opposite, ground.NoFact)

	l.basic = bitset.New(l.Len())
	for f := range l.Len() {
		l.basic.Put(f, f >= task.NumFacts() || !task.IsDerived(ground.Fact(f)))
	}
	return l
}

// Len returns the number of literals.
func (l *Literals) Len() int { return len(l.opposite) }

// Opposite returns the literal that holds exactly when f does not, or NoFact.
func (l *Literals) Opposite(f ground.Fact) ground.Fact { return l.opposite[f] }

// IsDerived reports whether rules decide a literal.
func (l *Literals) IsDerived(f ground.Fact) bool { return !l.basic.Has(int(f)) }

// IsNegation reports whether a literal is a negation, so that a delete of it wins over an add.
func (l *Literals) IsNegation(f ground.Fact) bool { return l.isExtra(f) || l.task.IsNegation(f) }

// IsAlways reports whether a literal is the one that is always true.
func (l *Literals) IsAlways(f ground.Fact) bool { return f == l.always }

func (l *Literals) isExtra(f ground.Fact) bool { return int(f) >= l.task.NumFacts() }

// AppendAdds appends the literals that an effect makes true.
func (l *Literals) AppendAdds(list []ground.Fact, e ground.Effect) []ground.Fact {
	return l.appendExtraOpposites(append(list, l.task.Add(e)...), l.task.Delete(e))
}

// AppendDeletes appends the literals that an effect makes false.
func (l *Literals) AppendDeletes(list []ground.Fact, e ground.Effect) []ground.Fact {
	return l.appendExtraOpposites(append(list, l.task.Delete(e)...), l.task.Add(e))
}

func (l *Literals) appendExtraOpposites(list, facts []ground.Fact) []ground.Fact {
	for _, f := range facts {
		if opposite := l.opposite[f]; l.isExtra(opposite) {
			list = append(list, opposite)
		}
	}
	return list
}

// holdingIn returns the literals that are true in a state.
func (l *Literals) holdingIn(state ground.State) bitset.Set {
	set := bitset.New(l.Len())
	bitset.AddAll(set, state.AppendFacts(nil))
	for f := l.task.NumFacts(); f < int(l.always); f++ {
		set.Put(f, !state.Holds(l.opposite[f]))
	}
	set.Add(int(l.always))
	return set
}

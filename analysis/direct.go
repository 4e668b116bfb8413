package analysis

import (
	"slices"

	"github.com/cairn-planner/cairn/analysis/internal/reason"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// NewHeuristicOrdering returns ≤h (Definition 13), which looks only at the actions. It is quick,
// and may order goals that need no order.
func NewHeuristicOrdering(task *ground.Task) *Ordering {
	o := newOrdering(task)
	o.method = &directAnalysis{goals: o.goals, testsLeft: testsPerGoal*len(o.goals) + extraTests}
	return o
}

// directAnalysis is the method of Section 3.2. Two things are worked out once, for all goals.
//
// Each goal gets one witness, a few effects that make it possibly achievable when nothing is kept.
// It needs another test only if those effects mention a kept goal or a fact of the false set. So
// not all pairs of goals are tested.
//
// A fact that is not possibly achievable when it alone is false stays in every false set.
type directAnalysis struct {
	goals []ground.Fact

	watchers        map[ground.Fact][]int32 // the goals whose witness mentions a fact
	noWitness       []int32                 // the goals without a witness, which come before all others
	neverAchievable bitset.Set              // the same, by fact
	staysFalse      bitset.Set              // nil until all this is ready
	testsLeft       int
}

// The limits of EnoughBefore.
const (
	// Goals that share a fact with many others are tested against them only while this budget lasts.
	manyWatchers, testsPerGoal, extraTests = 16, 16, 1 << 22
	// maxListedPairs bounds the orderings that are listed for the goals without a witness.
	maxListedPairs = 1 << 18
)

func (d *directAnalysis) prepare(actions *reducedActions) {
	if d.staysFalse != nil {
		return
	}
	d.findWitnesses(actions)
	candidates := bitset.New(actions.task.NumFacts())
	for _, goal := range d.goals {
		bitset.AddAll(candidates, alwaysDeletedWith(goal, actions))
	}
	// Neighbouring facts have neighbouring adders, so this order is kind to the cache.
	for f := range candidates.All {
		actions.reset(actions.meter)
		actions.falseSet.add(ground.Fact(f))
		candidates.Put(f, !actions.possiblyAchievable(ground.Fact(f)))
	}
	actions.reset(actions.meter)
	if actions.meter.Err() == nil {
		d.staysFalse = candidates
	}
}

func (d *directAnalysis) keep(actions *reducedActions, kept []ground.Fact) {
	d.prepare(actions)
	actions.kept.add(kept...)
	for _, goal := range kept {
		actions.falseSet.add(alwaysDeletedWith(goal, actions)...) // Equation 4
	}
	// The fixpoint reduction of Figure 1.
	achievable := func(f ground.Fact) bool {
		return actions.spend(1) && !d.staysFalse.Has(int(f)) && actions.possiblyAchievable(f)
	}
	for actions.falseSet.removeFunc(achievable) {
		actions.forget()
	}
}

// alwaysDeletedWith is F_DA of Equation 3: the facts that every adder of a goal deletes. It is
// empty for a goal that nothing adds.
func alwaysDeletedWith(goal ground.Fact, actions *reducedActions) []ground.Fact {
	var common []ground.Fact
	for i, e := range actions.task.Adders(goal) {
		if deletes := actions.impliedDeletes(e); i == 0 {
			common = slices.Clone(deletes)
		} else {
			common = slices.DeleteFunc(common, func(f ground.Fact) bool { return !contains(deletes, f) })
		}
		if !actions.spend(effectWork) || len(common) == 0 {
			break
		}
	}
	return common
}

func (d *directAnalysis) findWitnesses(all *reducedActions) {
	d.watchers = make(map[ground.Fact][]int32, 2*len(d.goals))
	d.noWitness, d.neverAchievable = nil, bitset.New(all.task.NumFacts())
	mentioned := newFactSet(all.task)
	mention := func(e ground.Effect) {
		condition, precondition := inspect.Needs(all.task, e)
		mentioned.add(condition...)
		mentioned.add(precondition...)
		mentioned.add(all.impliedDeletes(e)...)
	}
	for i, goal := range d.goals {
		achiever := all.possibleAchiever(goal)
		if achiever == noEffect {
			d.noWitness = append(d.noWitness, int32(i))
			d.neverAchievable.Add(int(goal))
			continue
		}
		mention(achiever)
		for _, f := range slices.Concat(inspect.Needs(all.task, achiever)) {
			if !all.isGiven(f) {
				mention(all.adder(f))
			}
		}
		for _, f := range mentioned.members {
			d.watchers[f] = append(d.watchers[f], int32(i))
		}
		all.spend(16 * len(mentioned.members))
		mentioned.clear()
	}
}

func (d *directAnalysis) appendSuspects(list []int32, actions *reducedActions, all bool) []int32 {
	// All goals without a witness come before the first of them, which can then stand for the rest.
	first := d.noWitness
	if !all && len(first)*len(d.goals) > maxListedPairs && !actions.kept.has(d.goals[first[0]]) {
		first = first[:1]
	}
	list = append(list, first...)
	for _, facts := range [...][]ground.Fact{actions.kept.members, actions.falseSet.members} {
		for _, f := range facts {
			if watchers := d.watchers[f]; all || len(watchers) <= max(manyWatchers, d.testsLeft) {
				list, d.testsLeft = append(list, watchers...), d.testsLeft-len(watchers)
			}
		}
	}
	return list
}

func (d *directAnalysis) achievable(goal ground.Fact, actions *reducedActions) bool {
	return !d.neverAchievable.Has(int(goal)) && actions.possiblyAchievable(goal)
}

func (*directAnalysis) needsFalse(need, kept string) string { return reason.NotRestored(need, kept) }

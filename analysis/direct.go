package analysis

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/ground"
)

// NewHeuristicOrdering returns ≤h (Definition 13), which looks only at the actions. It is quick,
// and may order goals that need no order.
func NewHeuristicOrdering(task *ground.Task) *Ordering {
	o := newOrdering(task)
	o.method = &directAnalysis{goals: o.goals}
	return o
}

// directAnalysis is the method of Section 3.2.
//
// To avoid testing all pairs of goals, it finds for each goal one witness, a few effects that make
// the goal possibly achievable when nothing is kept. The goal needs another test only if those
// effects mention a kept goal or a fact of the false set.
type directAnalysis struct {
	goals []ground.Fact

	watchers  map[ground.Fact][]int32 // the goals whose witness mentions a fact; nil until first use
	noWitness []int32
}

func (d *directAnalysis) fillFalseSet(actions *reducedActions) {
	if d.watchers == nil {
		kept := slices.Clone(actions.kept.members)
		actions.reset(actions.meter, nil)
		d.findWitnesses(actions)
		actions.reset(actions.meter, kept)
	}
	for _, goal := range actions.kept.members {
		actions.falseSet.add(alwaysDeletedWith(goal, actions)...) // Equation 4
	}
	// The fixpoint reduction of Figure 1.
	for actions.falseSet.removeFunc(actions.possiblyAchievable) {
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
	watchers := make(map[ground.Fact][]int32, 2*len(d.goals))
	var noWitness []int32
	mentioned := newFactSet(all.task)
	mention := func(e ground.Effect) {
		condition, precondition := all.needs(e)
		mentioned.add(condition...)
		mentioned.add(precondition...)
		mentioned.add(all.impliedDeletes(e)...)
	}
	for i, goal := range d.goals {
		achiever := all.possibleAchiever(goal)
		if achiever == noEffect {
			noWitness = append(noWitness, int32(i))
			continue
		}
		mention(achiever)
		for _, f := range slices.Concat(all.needs(achiever)) {
			if !all.task.IsDerived(f) {
				mention(all.adder(f))
			}
		}
		for _, f := range mentioned.members {
			watchers[f] = append(watchers[f], int32(i))
		}
		all.spend(16 * len(mentioned.members))
		mentioned.clear()
	}
	if all.meter.Err() == nil {
		d.watchers, d.noWitness = watchers, noWitness
	}
}

func (d *directAnalysis) appendSuspects(list []int32, actions *reducedActions) []int32 {
	for _, f := range actions.kept.members {
		list = append(list, d.watchers[f]...)
	}
	for _, f := range actions.falseSet.members {
		list = append(list, d.watchers[f]...)
	}
	return append(list, d.noWitness...)
}

func (*directAnalysis) achievable(goal ground.Fact, actions *reducedActions) bool {
	return actions.possiblyAchievable(goal)
}

func (*directAnalysis) whyFalse(kept string) string {
	return "which achieving " + kept + " deletes and nothing restores while it is kept"
}

package explain

import (
	"cmp"
	"slices"

	"github.com/cairn-planner/cairn/internal/subset"
)

// A repair is facts that would let the goal be met, if the initial state had them.
type repair struct {
	facts   []fact
	penalty penalty
	reached int // the facts that are reached with it. A root gives more than its consequences
}

func compareRepairs(a, b repair) int {
	return cmp.Or(cmp.Compare(a.penalty, b.penalty), b.reached-a.reached)
}

const (
	mostRepairs = 24          // enough to choose among
	runnerUp    = unexplained // how far a repair's penalty may lie above the best, if it is to be kept
	mostMisses  = 8           // conditions that one instance may lack
	mostRevised = 8           // facts of a repair that is worth revising one by one
)

// findRepairs returns repairs from which no fact can be left out, the likeliest first. Each of its
// stages gets the given work.
func (r *relaxation) findRepairs(budget int64) (repairs []repair) {
	r.within(budget, func() { repairs = r.completions(runnerUp) })
	ceiling := ruledOut
	if len(repairs) > 0 {
		ceiling = repairs[0].penalty
	}
	var facts []fact
	if ceiling > 2*noValue {
		r.within(budget, func() { facts = r.gather(ceiling) })
	}
	if facts != nil {
		r.within(budget, func() { facts = r.revise(r.shrink(facts)) })
		if !slices.ContainsFunc(repairs, func(fix repair) bool { return isSubset(fix.facts, facts) }) {
			repairs = append(repairs, repair{facts: facts, penalty: r.penaltyOf(facts)})
		}
	}
	for i := range repairs {
		repairs[i].facts = r.withRetractions(repairs[i].facts)
	}
	slices.SortStableFunc(repairs, compareRepairs)
	return repairs
}

func isSubset(some, all []fact) bool {
	return !slices.ContainsFunc(some, func(f fact) bool { return !slices.Contains(all, f) })
}

// try reports whether assuming facts meets the goal, and how many facts are then reached.
func (r *relaxation) try(facts []fact) (reached int, met bool) {
	defer r.undo(r.program.Size())
	r.assume(facts)
	for relation := range r.tables {
		reached += relation.Len()
	}
	return reached, r.goalIsMet()
}

// completions returns the single candidates that meet the goal, up to a margin of penalty above the best.
func (r *relaxation) completions(margin penalty) (repairs []repair) {
	for _, c := range r.candidates(1) {
		if len(repairs) == mostRepairs || len(repairs) > 0 && c.penalty > repairs[0].penalty+margin || r.meter.Err() != nil {
			break
		}
		if reached, met := r.try(c.facts); met {
			facts := r.shrink(c.facts)
			repairs = append(repairs, repair{facts, r.penaltyOf(facts), reached})
		}
	}
	slices.SortStableFunc(repairs, compareRepairs)
	return repairs
}

// gather assumes the likeliest candidates, round by round, until the goal is met. It returns nil if that
// takes one whose penalty reaches the ceiling.
func (r *relaxation) gather(ceiling penalty) (assumed []fact) {
	defer r.undo(r.program.Size())
	for !r.goalIsMet() {
		candidates := r.candidates(2)
		for spare := 4; spare <= mostMisses && (len(candidates) == 0 || candidates[0].penalty >= implausible); spare *= 2 {
			candidates = r.candidates(spare)
		}
		if len(candidates) == 0 || candidates[0].penalty >= ceiling || r.meter.Err() != nil {
			return nil
		}
		for _, c := range candidates {
			if c.penalty > candidates[0].penalty {
				break
			}
			if c.gives == (fact{}) || !c.gives.isReached() {
				fresh := slices.DeleteFunc(c.facts, fact.isReached)
				assumed = append(assumed, fresh...)
				r.assume(fresh)
			}
		}
	}
	return assumed
}

func (r *relaxation) shrink(facts []fact) []fact {
	return subset.Minimal(facts, func(some []fact) bool {
		if r.meter.Err() != nil {
			return false
		}
		_, met := r.try(some)
		return met
	})
}

// revise puts in the place of each fact the best that completes the others, which leads from a
// consequence to its root.
func (r *relaxation) revise(facts []fact) []fact {
	for i := 0; i < len(facts) && len(facts) <= mostRevised; i++ {
		others := slices.Delete(slices.Clone(facts), i, i+1)
		r.assume(others)
		better := r.completions(0)
		if r.undo(r.unaided); len(better) > 0 && better[0].penalty <= r.penaltyOf(facts[i:i+1]) && r.meter.Err() == nil {
			facts = r.shrink(slices.Insert(others, i, better[0].facts...))
		}
	}
	slices.SortFunc(facts, compareFacts)
	return facts
}

// survivesItself reports whether a repair still meets the goal when the opposites of its facts are no
// longer true initially. Assuming a fact leaves those as they were.
func (r *relaxation) survivesItself(fix repair) bool {
	if !slices.ContainsFunc(fix.facts, func(f fact) bool { return f.table.opposite != nil && f.table.opposite.needed }) {
		return true
	}
	fresh := newRelaxation(r.meter, amended(r.task, fix.facts))
	return fresh != nil && len(fresh.missing) == 0
}

package explain

import (
	"cmp"
	"slices"

	"github.com/cairn-planner/cairn/internal/subset"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A repair is facts that would let the goal be met, if the initial state had them.
type repair struct {
	facts []fact
	doubt doubt
	gain  int // all that comes of it. A root gains more than its consequences
}

func compareRepairs(a, b repair) int { return cmp.Or(cmp.Compare(a.doubt, b.doubt), b.gain-a.gain) }

const (
	mostRepairs = 24          // enough to choose among
	runnerUp    = unexplained // how much more doubtful than the best a repair may be, and still be kept
	mostMisses  = 8           // needs that one instance may lack
	mostRevised = 8           // facts of a repair that is worth revising one by one
)

// findRepairs returns repairs from which no fact can be left out, the likeliest first. Each of its
// stages gets the given work.
func (w *world) findRepairs(budget int64) []repair {
	outer := w.meter
	defer func() { w.meter = outer }()
	w.meter = outer.Limited(budget)
	repairs := w.completions(runnerUp)
	ceiling := theGoal * doubt(len(w.missing)+1)
	if len(repairs) > 0 {
		ceiling = repairs[0].doubt
	}
	if ceiling > 2*noValue {
		w.meter = outer.Limited(budget)
		if facts := w.gather(ceiling); facts != nil {
			w.meter = outer.Limited(budget)
			facts = w.revise(w.shrink(facts))
			if !slices.ContainsFunc(repairs, func(r repair) bool { return isSubset(r.facts, facts) }) {
				repairs = append(repairs, repair{facts: facts, doubt: w.doubtOf(facts)})
			}
		}
	}
	slices.SortStableFunc(repairs, compareRepairs)
	return repairs
}

func isSubset(some, all []fact) bool {
	return !slices.ContainsFunc(some, func(f fact) bool { return !slices.Contains(all, f) })
}

// try reports whether assuming facts meets the goal, and how much comes of them.
func (w *world) try(facts []fact) (gain int, met bool) {
	mark := len(w.trail)
	defer w.undo(mark)
	w.assume(facts)
	return len(w.trail) - mark, w.goalIsMet()
}

// completions returns the single offers that meet the goal, up to a margin of doubt above the best.
func (w *world) completions(margin doubt) (repairs []repair) {
	for _, o := range w.offers(1) {
		if len(repairs) == mostRepairs || len(repairs) > 0 && o.doubt > repairs[0].doubt+margin || w.meter.Err() != nil {
			break
		}
		if gain, met := w.try(o.facts); met {
			facts := w.shrink(o.facts)
			repairs = append(repairs, repair{facts, w.doubtOf(facts), gain})
		}
	}
	slices.SortStableFunc(repairs, compareRepairs)
	return repairs
}

// gather assumes the least doubtful offers, round by round, until the goal is met. It returns nil if that
// takes one whose doubt reaches the ceiling.
func (w *world) gather(ceiling doubt) (assumed []fact) {
	defer w.undo(len(w.trail))
	for !w.goalIsMet() {
		offers := w.offers(2)
		for spare := 4; spare <= mostMisses && (len(offers) == 0 || offers[0].doubt >= clashing-unexplained); spare *= 2 {
			offers = w.offers(spare)
		}
		if len(offers) == 0 || offers[0].doubt >= ceiling || w.meter.Err() != nil {
			return nil
		}
		for _, o := range offers {
			if o.doubt > offers[0].doubt {
				break
			}
			if o.gives == (fact{}) || !o.gives.isIn() {
				fresh := slices.DeleteFunc(o.facts, fact.isIn)
				assumed = append(assumed, fresh...)
				w.assume(fresh)
			}
		}
	}
	return assumed
}

func (w *world) shrink(facts []fact) []fact {
	return subset.Minimal(facts, func(some []fact) bool {
		if w.meter.Err() != nil {
			return false
		}
		_, met := w.try(some)
		return met
	})
}

// revise puts in the place of each fact the best that completes the others, which leads from a
// consequence to its root.
func (w *world) revise(facts []fact) []fact {
	for i := 0; i < len(facts) && len(facts) <= mostRevised; i++ {
		others := slices.Delete(slices.Clone(facts), i, i+1)
		w.assume(others)
		better := w.completions(0)
		if w.undo(w.unaided); len(better) > 0 && better[0].doubt <= w.doubtOf(facts[i:i+1]) && w.meter.Err() == nil {
			facts = w.shrink(slices.Insert(others, i, better[0].facts...))
		}
	}
	slices.SortFunc(facts, compareFacts)
	return facts
}

// amended returns the task with facts put into its initial state. A cost gets the value 1.
func amended(task *model.Task, facts []fact) *model.Task {
	copied := *task
	copied.Predicates, copied.Functions = slices.Clone(task.Predicates), slices.Clone(task.Functions)
	for i := range copied.Predicates {
		copied.Predicates[i].Initial.Objects = slices.Clip(copied.Predicates[i].Initial.Objects)
	}
	for _, f := range facts {
		switch f.table.kind {
		case ofValues:
			function := &copied.Functions[f.table.id]
			function.Arguments.Objects, function.Values = slices.Clip(function.Arguments.Objects), append(slices.Clip(function.Values), 1)
			function.Arguments.Append(f.arguments()...)
		case ofNegations:
			var kept model.Tuples
			initial := &copied.Predicates[f.table.id].Initial
			for i := range initial.Count {
				if !slices.Equal(initial.At(i), f.arguments()) {
					kept.Append(initial.At(i)...)
				}
			}
			*initial = kept
		default:
			copied.Predicates[f.table.id].Initial.Append(f.arguments()...)
		}
	}
	return &copied
}

// survivesItself reports whether a repair still meets the goal when the opposites of its facts are no
// longer true initially. Assuming a fact leaves those as they were.
func (w *world) survivesItself(r repair) bool {
	if !slices.ContainsFunc(r.facts, func(f fact) bool { return f.table.opposite != nil && f.table.opposite.needed }) {
		return true
	}
	fresh := newWorld(w.meter, amended(w.task, r.facts))
	return fresh != nil && len(fresh.missing) == 0
}

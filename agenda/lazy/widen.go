package lazy

import "github.com/cairn-planner/cairn/pddl/lifted"

// A selection is tried again when it has grown by 1/this.
const selectionGrowth = 4

// reachGreedily extends the plan to a state in which some targets hold, beside all kept literals. It starts from the
// objects that are plainly in their way.
func (r *run) reachGreedily(targets []lifted.Literal, lat latitude) bool {
	start := r.trail.len()
	r.selectNeeds(targets)
	works := r.widen(targets, r.meter.Spent()+lat.budget, lat.widening == nearbyOnly)
	if works {
		r.commit(start)
	}
	return works
}

// selectNeeds starts a selection with the objects that every plan for some targets has to deal with.
func (r *run) selectNeeds(targets []lifted.Literal) {
	r.excerpt.Clear()
	for _, target := range targets {
		r.excerpt.Add(r.state.Arguments(target.Atom())...)
	}
	for _, target := range targets {
		r.needs.deeper(target)
		for _, l := range r.needs.needed {
			r.excerpt.Add(r.state.Arguments(l.Atom())...)
		}
	}
}

// widen adds waves of objects to the excerpt, or only one, until its subtask has a plan or the work is used up.
func (r *run) widen(targets []lifted.Literal, end int64, once bool) bool {
	for tried, more := -1, true; r.meter.Spent() < end && r.err() == nil; more = r.selector.widen() {
		size := len(r.excerpt.Objects())
		if size <= tried && !more {
			break
		}
		if size <= tried+tried/selectionGrowth && more {
			continue
		}
		if works, isSpoilt := r.refine(targets, end); works || isSpoilt || once && tried >= 0 || size == r.state.Task().NumObjects() {
			return works
		}
		if tried < 0 {
			r.selector.start(targets)
		}
		tried = size
	}
	return false
}

package liftedsearch

import "github.com/cairn-planner/cairn/pddl/lifted"

// An expander is one strategy's way through the world.
type expander struct {
	*world
	firsts  map[uint64]nodeID // by signature: the first such state that the strategy has met
	maxWork int64             // of one expansion
}

func newExpander(w *world) expander { return expander{w, map[uint64]nodeID{}, 4 * turnWork} }

// isSymmetricDuplicate reports whether the current state is an earlier one but for the names of the objects.
func (e *expander) isSymmetricDuplicate() bool {
	if !e.colour() {
		return false
	}
	e.meter.Charge(lookupWork)
	first, known := e.firsts[e.pruning.signature]
	if !known {
		e.firsts[e.pruning.signature] = e.current
	}
	if !known || first == e.current {
		return false
	}
	e.pruning.recordGain()
	return true
}

// expand calls visit for the steps that change the current state. Both arguments are valid only during the call.
//
// There may be millions, which must not keep the other strategies waiting. So it may stop early and return false.
// The state is then to be expanded again, for which there is twice the work.
func (e *expander) expand(visit func(step lifted.Step, changes []lifted.Literal)) (complete bool) {
	e.stats.Expanded++
	isColoured := e.colour()
	end, complete := e.meter.Spent()+e.maxWork, true
	each := func(step lifted.Step) bool {
		if changes := e.changesOf(step); len(changes) > 0 {
			visit(step, changes)
		}
		complete = e.meter.Spent() < end
		return complete && !e.isOver()
	}
	if !isColoured {
		e.generator.Steps(each)
	} else if e.generator.StepsUpToSymmetry(e.pruning.symmetry, each) {
		e.pruning.recordGain()
	}
	if !complete {
		e.maxWork *= 2
	}
	return complete
}

package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A join finds the bindings under which needs are met, or all but a few of them. It takes next the
// literal that has the fewest rows, and gives one binding for each outcome where it can tell.
type join struct {
	*world
	variables []model.Variable
	binding   []model.ObjectID
	yield     func()

	// What a binding makes, if anything. Bindings that make nothing new are skipped.
	made  *table
	terms []model.Term

	nearMisses bool    // needs may be missed: any number of cost values, and
	spare      int     // this many others
	missed     []*need // those that are not met, or are not yet bound and are taken not to be
	stopAt     int64   // if not 0, the meter's reading at which to give up
}

// run reports whether it found a binding. It reorders the needs, and leaves the binding as it was.
func (j *join) run(pending []*need) bool {
	if j.exhausted(8 + 2*len(pending)) {
		return false
	}
	if j.made != nil && isBound(j.terms, j.binding) && j.has(j.made, j.tuple(j.terms, j.binding)) {
		return false
	}
	spare, missed := j.spare, len(j.missed)
	pending, possible := j.testBound(pending)
	found := possible && j.extend(pending)
	j.spare, j.missed = spare, j.missed[:missed]
	return found
}

func (j *join) exhausted(work int) bool {
	return j.outOfWork(work) || j.stopAt > 0 && j.meter.Spent() > j.stopAt
}

// testBound tests the simple needs that are bound, and returns the others.
func (j *join) testBound(pending []*need) (_ []*need, possible bool) {
	for i := len(pending) - 1; i >= 0; i-- {
		if n := pending[i]; n.kind >= literal && isBound(n.terms, j.binding) {
			if !j.met(n, j.binding) && !j.miss(n) {
				return nil, false
			}
			pending = without(pending, i)
		}
	}
	return pending, true
}

// without moves a need to the end, and cuts it off.
func without(needs []*need, i int) []*need {
	last := len(needs) - 1
	needs[i], needs[last] = needs[last], needs[i]
	return needs[:last]
}

// miss notes that a need is not met, and reports whether that is allowed.
func (j *join) miss(n *need) bool {
	switch {
	case !j.nearMisses || n.kind > literal || n.kind == literal && n.table.kind == ofDerived:
		return false
	case n.kind != literal || n.table.kind != ofValues:
		if j.spare == 0 {
			return false
		}
		j.spare--
	}
	j.missed = append(j.missed, n)
	return true
}

// extend binds more variables, or else finishes.
func (j *join) extend(pending []*need) (found bool) {
	// When all that makes the outcome is bound, one way to bind the rest is as good as another.
	oneWillDo := j.spare == 0 && isBound(j.terms, j.binding) &&
		!slices.ContainsFunc(j.missed, func(n *need) bool { return !isBound(n.terms, j.binding) })
	if i, rows := j.narrowest(pending); i >= 0 {
		n := pending[i]
		rest := without(pending, i)
		if found = j.tryRows(n, rows, rest, oneWillDo); j.miss(n) {
			found = j.run(rest) || found
		}
		return found
	}
	if i := j.nextVariable(); i >= 0 {
		j.everyBinding(j.variables[i:i+1], j.binding, func() bool {
			found = j.run(pending) || found
			return (!found || !oneWillDo) && !j.exhausted(0)
		})
		return found
	}
	for _, n := range pending {
		if !j.met(n, j.binding) && !j.miss(n) {
			return false
		}
	}
	j.yield()
	return true
}

// nextVariable returns the place of a variable that is unbound, or -1. One of what is made comes first, since
// it may show that nothing is new.
func (j *join) nextVariable() int {
	next := -1
	for i, v := range j.variables {
		if j.binding[v.Slot] == model.Unbound && (next < 0 || slices.Contains(j.terms, model.VariableTerm(v.Slot))) {
			next = i
		}
	}
	return next
}

// narrowest returns the pending atom that the fewest rows may fit, and those rows; or else -1.
func (j *join) narrowest(pending []*need) (best int, fewest []int32) {
	best = -1
	for i, n := range pending {
		if n.kind != literal || n.table.kind == ofNegations || n.table.kind == ofValues && j.nearMisses {
			continue
		}
		rows := n.table.rows
		for position, term := range n.terms {
			if object := term.Value(j.binding); object != model.Unbound {
				if fitting := j.rowsWith(n.table, position, object); len(fitting) < len(rows) {
					rows = fitting
				}
			}
		}
		if best < 0 || len(rows) < len(fewest) {
			best, fewest = i, rows
		}
	}
	return best, fewest
}

func (j *join) tryRows(n *need, rows []int32, rest []*need, oneWillDo bool) (found bool) {
	free := make([]int, 0, 8)
	for _, term := range n.terms {
		if term.Value(j.binding) == model.Unbound {
			free = append(free, term.Slot())
		}
	}
	for _, row := range rows {
		if j.exhausted(4) || found && oneWillDo {
			break
		}
		found = j.unify(n.terms, n.table.tuples.At(int(row)), j.variables, j.binding) && j.run(rest) || found
		for _, slot := range free {
			j.binding[slot] = model.Unbound
		}
	}
	return found
}

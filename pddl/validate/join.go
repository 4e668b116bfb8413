package validate

import (
	"math"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// joining is one run of a query.
type joining struct {
	*replay
	*query
	binding []model.ObjectID
	visit   func() (stop bool)
}

// join calls visit under each solution of a query, and reports whether visit stopped it. It is a
// backtracking search that always extends the binding through the fewest candidates.
func (r *replay) join(q *query, binding []model.ObjectID, visit func() (stop bool)) bool {
	for _, v := range q.variables {
		if len(r.task.Types[v.Type].Members) == 0 {
			return false
		}
		binding[v.Slot] = model.Unbound
	}
	j := joining{r, q, binding, visit}
	return j.search(1)
}

func (j *joining) search(level int) bool {
	if j.stopped(4 + 2*len(j.conjuncts) + len(j.variables)) {
		return true
	}
	stop := j.settle(level) && j.branch(level)
	for i := range j.conjuncts {
		if j.conjuncts[i].settledAt == level {
			j.conjuncts[i].settledAt = 0
		}
	}
	return stop
}

// settle tests the conjuncts whose variables have just all been bound.
func (j *joining) settle(level int) bool {
	for i := range j.conjuncts {
		c := &j.conjuncts[i]
		if c.settledAt != 0 || j.firstUnbound(c.variables) != nil {
			continue
		}
		if j.holds(c.condition, j.binding) != c.want {
			return false
		}
		c.settledAt = level
	}
	return true
}

func (j *joining) firstUnbound(variables []model.Variable) *model.Variable {
	for i := range variables {
		if j.binding[variables[i].Slot] == model.Unbound {
			return &variables[i]
		}
	}
	return nil
}

// branch binds at least one more variable in every possible way, or visits a solution.
func (j *joining) branch(level int) bool {
	var open, generator *conjunct
	var candidates []tupleID
	fewest := math.MaxInt
	for i := range j.conjuncts {
		c := &j.conjuncts[i]
		if c.settledAt != 0 {
			continue
		}
		if open == nil {
			open = c
		}
		switch {
		case !c.generates:
		case c.condition.Connective == model.Equal:
			if object := j.knownSide(c); object != model.Unbound {
				v := j.firstUnbound(c.variables)
				return j.hasType(object, v.Type) && j.tryObjects(level, v, object)
			}
		default:
			if tuples := j.candidates(c.condition.Atom); len(tuples) < fewest {
				generator, candidates, fewest = c, tuples, len(tuples)
			}
		}
	}

	if generator != nil {
		return j.tryTuples(level, generator, candidates)
	}
	if open != nil {
		v := j.firstUnbound(open.variables)
		return j.tryObjects(level, v, j.task.Types[v.Type].Members...)
	}
	v := j.firstUnbound(j.variables)
	if v == nil {
		return j.visit()
	}
	members := j.task.Types[v.Type].Members
	if j.anyWill {
		members = members[:1]
	}
	return j.tryObjects(level, v, members...)
}

// knownSide returns the value of the side of an open equation that has one, or Unbound.
func (j *joining) knownSide(c *conjunct) model.ObjectID {
	terms := c.condition.Atom.Terms
	return max(terms[0].Value(j.binding), terms[1].Value(j.binding))
}

// candidates returns the shortest list at hand that holds all the true atoms that match a pattern.
func (j *joining) candidates(pattern model.Atom) []tupleID {
	rel := j.relation(pattern.Predicate)
	var best []tupleID
	narrowed := false
	for position, term := range pattern.Terms {
		if object := term.Value(j.binding); object != model.Unbound {
			if tuples := rel.matching(position, object); !narrowed || len(tuples) < len(best) {
				best, narrowed = tuples, true
			}
		}
	}
	if !narrowed {
		return rel.matching(wholeRelation, 0)
	}
	return best
}

func (j *joining) tryObjects(level int, v *model.Variable, objects ...model.ObjectID) bool {
	stop := false
	for i := 0; i < len(objects) && !stop; i++ {
		j.binding[v.Slot] = objects[i]
		stop = j.search(level + 1)
	}
	j.binding[v.Slot] = model.Unbound
	return stop
}

func (j *joining) tryTuples(level int, c *conjunct, candidates []tupleID) bool {
	fresh := make([]model.Variable, 0, 4)
	for _, v := range c.variables {
		if j.binding[v.Slot] == model.Unbound {
			fresh = append(fresh, v)
		}
	}
	pattern := c.condition.Atom
	tuples := &j.relation(pattern.Predicate).tuples
	stop := j.stopped(len(candidates))
	c.settledAt = level
	for i := 0; i < len(candidates) && !stop; i++ {
		stop = j.match(pattern.Terms, tuples.at(candidates[i]), fresh) && j.search(level+1)
		for _, v := range fresh {
			j.binding[v.Slot] = model.Unbound
		}
	}
	return stop
}

// match binds the fresh variables among terms so that the terms equal a tuple, if it can.
func (j *joining) match(terms []model.Term, tuple []model.ObjectID, fresh []model.Variable) bool {
	for i, term := range terms {
		if value := term.Value(j.binding); value == model.Unbound {
			j.binding[term.Slot()] = tuple[i]
		} else if value != tuple[i] {
			return false
		}
	}
	for _, v := range fresh {
		if !j.hasType(j.binding[v.Slot], v.Type) {
			return false
		}
	}
	return true
}

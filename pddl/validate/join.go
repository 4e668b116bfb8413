package validate

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// joining is one run of a query: a backtracking search that always extends the binding through the
// fewest candidates. Conjuncts that share no unbound variable are searched apart, and no part is searched
// twice for the same values, so the work is the sum of the parts and not their product.
type joining struct {
	*replay
	*query
	binding []model.ObjectID

	visit     func()           // for each
	abandoned bool             // visit wants no more
	witness   []model.ObjectID // if not nil, it takes the values of a solution
	known     map[string]bool  // by key: whether a part has a solution
}

// run searches from scratch.
func (j *joining) run(aim aim) (over bool) { return j.unbindAll() && j.searchInScope(aim) }

// unbindAll reports whether every variable has an object to take.
func (j *joining) unbindAll() bool {
	for _, v := range j.variables {
		members := j.task.Types[v.Type].Members
		if len(members) == 0 {
			return false
		}
		if j.binding[v.Slot] = model.Unbound; j.witness != nil {
			j.witness[v.Slot] = members[0]
		}
	}
	return true
}

func (j *joining) searchInScope(aim aim) (over bool) {
	outer := len(j.scope)
	j.scope = append(j.scope, j.variables...)
	over = j.search(j.conjuncts, aim)
	j.scope = j.scope[:outer]
	return over
}

// hasSolution reports whether a query has a solution, and writes one to witness unless that is nil.
func (r *replay) hasSolution(q *query, binding, witness []model.ObjectID) bool {
	j := joining{replay: r, query: q, binding: binding, witness: witness}
	return j.run(anyOne)
}

// eachSolution calls visit at least once for all values of the wanted variables that a solution has.
func (r *replay) eachSolution(q *query, binding []model.ObjectID, visit func()) {
	j := joining{replay: r, query: q, binding: binding, visit: visit}
	j.run(everyOne)
}

// aim says which solutions a search is after.
type aim uint8

const (
	anyOne aim = iota
	everyOne
)

// search extends the binding until some conjuncts hold. It reports whether the search is over: it has
// found the one solution that it was after, or the meter has stopped.
func (j *joining) search(conjuncts []*conjunct, aim aim) (over bool) {
	if j.stopped(4 + 2*len(conjuncts)) {
		return true
	}
	mark := len(j.open)
	if j.settle(conjuncts) {
		if open := j.open[mark:]; aim == anyOne {
			over = j.allPartsHold(open)
		} else {
			over = j.enumerate(open)
		}
	}
	j.open = j.open[:mark]
	return over
}

// settle tests the conjuncts whose variables are all bound, and pushes the others.
func (j *joining) settle(conjuncts []*conjunct) bool {
	for _, c := range conjuncts {
		if j.firstUnbound(c.variables) != nil {
			j.open = append(j.open, c)
		} else if j.holds(c.condition, j.binding) != c.want {
			return false
		}
	}
	return true
}

func (j *joining) allPartsHold(open []*conjunct) bool {
	for len(open) > 0 {
		size := j.gatherPart(open)
		if !j.partHolds(open[:size]) {
			return false
		}
		open = open[size:]
	}
	return true
}

// gatherPart moves to the front the conjuncts that unbound variables link to the first, and counts them.
func (j *joining) gatherPart(open []*conjunct) (size int) {
	if len(open) == 1 {
		return 1
	}
	for place, c := range open {
		c.place = place
	}
	size = 1
	for done := 0; done < size && size < len(open); done++ {
		for _, v := range open[done].variables {
			if j.binding[v.Slot] != model.Unbound {
				continue
			}
			j.meter.Charge(len(j.readers[v.Slot]))
			for _, c := range j.readers[v.Slot] {
				if c.place >= size && c.place < len(open) && open[c.place] == c {
					displaced := open[size]
					open[size], open[c.place] = c, displaced
					displaced.place, c.place = c.place, size
					size++
				}
			}
		}
	}
	j.meter.Charge(len(open))
	return size
}

func (j *joining) partHolds(part []*conjunct) bool {
	if !j.makeKey(part, anyOne) {
		return j.branch(part, anyOne)
	}
	// A solution that is merely remembered would leave the witness without its values.
	if holds, known := j.known[string(j.key)]; known && (!holds || j.witness == nil) {
		return holds
	}
	key := string(j.key)
	j.known[key] = j.branch(part, anyOne)
	return j.known[key]
}

// enumerate visits the solutions of the open conjuncts. A part without a wanted variable only has to hold.
func (j *joining) enumerate(open []*conjunct) (over bool) {
	if j.makeKey(open, everyOne) {
		if j.known[string(j.key)] {
			return false
		}
		j.known[string(j.key)] = true
	}
	kept := 0
	for start := 0; start < len(open); {
		part := open[start : start+j.gatherPart(open[start:])]
		start += len(part)
		isWanted := slices.ContainsFunc(j.wanted, func(v model.Variable) bool { return j.binding[v.Slot] == model.Unbound && anyReads(part, v) })
		if (!isWanted || len(part) < len(open)) && !j.partHolds(part) {
			return false
		}
		if isWanted {
			kept += copy(open[kept:], part)
		}
	}
	if kept > 0 {
		return j.branch(open[:kept], everyOne)
	}
	if v := j.firstUnbound(j.wanted); v != nil {
		return j.tryObjects(nil, everyOne, v, j.task.Types[v.Type].Members...)
	}
	j.visit()
	return j.abandoned
}

// makeKey sets j.key to all that the search of some conjuncts depends on. It reports whether that leaves
// out a bound variable, since only then can the same search come up again.
func (j *joining) makeKey(conjuncts []*conjunct, aim aim) (mayRecur bool) {
	if len(j.variables) == 1 || len(conjuncts) == 0 {
		return false
	}
	j.key, j.isRead = append(j.key[:0], byte(aim)), extend(j.isRead, len(j.binding))
	markRead := func(isRead bool) {
		for _, c := range conjuncts {
			for _, v := range c.variables {
				j.isRead[v.Slot] = isRead
			}
		}
	}
	markRead(true)
	for _, v := range j.variables {
		object := j.binding[v.Slot]
		if object != model.Unbound && !j.isRead[v.Slot] && (aim == anyOne || !slices.Contains(j.wanted, v)) {
			object, mayRecur = model.Unbound, true
		}
		j.key = binary.LittleEndian.AppendUint32(j.key, uint32(object))
	}
	if markRead(false); !mayRecur {
		return false
	}
	set := len(j.key)
	j.key = append(j.key, make([]byte, len(j.conjuncts)/8+1)...)
	for _, c := range conjuncts {
		j.key[set+c.number/8] |= 1 << (c.number % 8)
	}
	if j.known == nil {
		j.known = map[string]bool{}
	}
	return true
}

func anyReads(conjuncts []*conjunct, v model.Variable) bool {
	return slices.ContainsFunc(conjuncts, func(c *conjunct) bool { return c.reads(v) })
}

func (j *joining) firstUnbound(variables []model.Variable) *model.Variable {
	for i := range variables {
		if j.binding[variables[i].Slot] == model.Unbound {
			return &variables[i]
		}
	}
	return nil
}

// branch binds at least one more variable of the open conjuncts in every possible way.
func (j *joining) branch(open []*conjunct, aim aim) (over bool) {
	var candidates []tupleID
	generator, fewest := -1, math.MaxInt
	for i, c := range open {
		switch {
		case !c.generates:
		case c.condition.Connective == model.Equal:
			if object := j.knownSide(c); object != model.Unbound {
				v := j.firstUnbound(c.variables)
				return j.types.Has(v.Type, object) && j.tryObjects(open, aim, v, object)
			}
		default:
			pattern := c.condition.Atom
			if tuples := j.relation(pattern.Predicate).candidates(pattern.Terms, j.binding); len(tuples) < fewest {
				generator, candidates, fewest = i, tuples, len(tuples)
			}
		}
	}
	const few = 4
	if generator < 0 || fewest > few && !j.isNarrowed(open[generator]) {
		if i := j.derivedGenerator(open); i >= 0 {
			open[0], open[i] = open[i], open[0]
			return j.tryAnswers(open[1:], aim, open[0])
		}
	}
	if generator < 0 {
		v := j.firstUnbound(open[0].variables)
		return j.tryObjects(open, aim, v, j.task.Types[v.Type].Members...)
	}
	open[0], open[generator] = open[generator], open[0]
	return j.tryTuples(open[1:], aim, open[0], candidates)
}

func (j *joining) isNarrowed(c *conjunct) bool {
	return slices.ContainsFunc(c.condition.Atom.Terms, func(term model.Term) bool { return term.Value(j.binding) != model.Unbound })
}

// derivedGenerator returns the place of a derived atom that lacks one argument of several, or -1. It prefers an
// earlier component, which rests on less.
func (j *joining) derivedGenerator(open []*conjunct) int {
	best, earliest := -1, math.MaxInt
	for i, c := range open {
		if !c.isPositive() || c.generates || len(c.condition.Atom.Terms) < 2 {
			continue
		}
		predicate, pattern := c.condition.Atom.Predicate, j.ground(c.condition.Atom.Terms, j.binding)
		position, component := slices.Index(pattern, model.Unbound), j.derived.predicates[predicate].component
		if component < earliest && !slices.Contains(pattern[position+1:], model.Unbound) && j.answerQueries(predicate, position) != nil {
			best, earliest = i, component
		}
	}
	return best
}

// tryAnswers also tries the answers that come meanwhile, so a rule that feeds itself gets far in one go.
func (j *joining) tryAnswers(rest []*conjunct, aim aim, c *conjunct) (over bool) {
	v := j.firstUnbound(c.variables)
	id := j.derive(c.condition.Atom.Predicate, j.ground(c.condition.Atom.Terms, j.binding))
	for i := 0; i < len(j.cache.nodes[id].answers) && !over; i++ {
		j.binding[v.Slot] = j.cache.nodes[id].answers[i]
		over = j.stopped(1) || j.types.Has(v.Type, j.binding[v.Slot]) && j.search(rest, aim)
	}
	j.unbind(over, *v)
	return over
}

// tryEach tries some candidates until the search is over.
func (j *joining) tryEach(count int, aim aim, try func(i int) (over bool)) bool {
	first := 0
	if count > 1 && aim == anyOne {
		first = j.resumeAt % count
	}
	for i := first; i < first+count; i++ {
		if place := i % count; try(place) {
			if count > 1 {
				j.resumeAt = place
			}
			return true
		}
	}
	return false
}

// knownSide returns the value of the side of an open equation that has one, or Unbound.
func (j *joining) knownSide(c *conjunct) model.ObjectID {
	terms := c.condition.Atom.Terms
	return max(terms[0].Value(j.binding), terms[1].Value(j.binding))
}

func (j *joining) tryObjects(open []*conjunct, aim aim, v *model.Variable, objects ...model.ObjectID) (over bool) {
	over = j.tryEach(len(objects), aim, func(i int) bool {
		j.binding[v.Slot] = objects[i]
		return j.search(open, aim)
	})
	j.unbind(over, *v)
	return over
}

func (j *joining) tryTuples(rest []*conjunct, aim aim, c *conjunct, candidates []tupleID) (over bool) {
	fresh := make([]model.Variable, 0, 4)
	for _, v := range c.variables {
		if j.binding[v.Slot] == model.Unbound {
			fresh = append(fresh, v)
		}
	}
	pattern := c.condition.Atom
	tuples := &j.relation(pattern.Predicate).tuples
	if j.derived.running != noNode {
		j.noteRead(pattern.Predicate, j.ground(pattern.Terms, j.binding))
	}
	return j.tryEach(len(candidates), aim, func(i int) bool {
		over := j.stopped(1) || j.match(pattern.Terms, tuples.at(candidates[i]), j.binding, fresh) && j.search(rest, aim)
		j.unbind(over, fresh...)
		return over
	})
}

func (j *joining) unbind(solved bool, variables ...model.Variable) {
	for _, v := range variables {
		if solved && j.witness != nil && j.binding[v.Slot] != model.Unbound {
			j.witness[v.Slot] = j.binding[v.Slot]
		}
		j.binding[v.Slot] = model.Unbound
	}
}

// match binds the fresh variables among terms so that the terms equal a tuple, if it can.
func (r *replay) match(terms []model.Term, tuple, binding []model.ObjectID, fresh []model.Variable) bool {
	for i, term := range terms {
		if value := term.Value(binding); value == model.Unbound {
			binding[term.Slot()] = tuple[i]
		} else if value != tuple[i] {
			return false
		}
	}
	for _, v := range fresh {
		if !r.types.Has(v.Type, binding[v.Slot]) {
			return false
		}
	}
	return true
}

package validate

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A refutation records that a costly query had no solution, as when a "forall" over all objects holds. A later
// solution must use an atom that has changed since, so only those atoms are searched from.
type refutation struct {
	work    int64 // of the whole search
	checked []int // for each fluent atom of the query, the entries of its predicate's log that give no solution
}

type refutationKey struct {
	query *query
	free  string // the values of the variables that it reads from outside
}

// isSatisfiable reports whether a quantifier's query has a solution.
func (r *replay) isSatisfiable(q *query, binding []model.ObjectID) bool {
	if q.isCostly && r.mayRefute(q) {
		return r.searchChanges(refutationKey{q, string(appendKey(nil, q.free, binding))}, binding)
	}
	start := r.meter.Spent()
	found := r.searchAndNarrow(q, binding)
	if !q.isCostly && r.meter.Spent()-start >= r.costlySearch {
		q.isCostly = true
		for _, c := range q.conjuncts {
			eachAtom(c.condition, func(atom model.Atom) {
				if r.isFluent[atom.Predicate] {
					q.fluents = append(q.fluents, atom)
				}
			})
		}
	}
	return found
}

// mayRefute excludes two kinds of query in a rule. One that reads the rule's own component sees atoms that are not
// proved yet. One with free variables would have a subgoal for each of their values retracted at every change.
func (r *replay) mayRefute(q *query) bool {
	return r.derived.running == noNode || len(q.free) == 0 && !slices.ContainsFunc(q.fluents, func(atom model.Atom) bool {
		return r.derived.componentOf(atom.Predicate).isRunning
	})
}

// searchAndNarrow searches a query. If a rule is running and there is a solution, the rule then depends on that
// solution alone, and not on all that the search has looked at.
func (r *replay) searchAndNarrow(q *query, binding []model.ObjectID) bool {
	if r.derived.running == noNode || q.hasQuantifier { // reading nested ones again would double the work at each level
		return r.hasSolution(q, binding, nil)
	}
	firstRead, witness := len(r.cache.reads), append(make([]model.ObjectID, 0, 16), binding...)
	if !r.hasSolution(q, binding, witness) {
		return false
	}
	// An answer of the rule's own component may not be proved as an atom yet, so its open subgoal stays.
	kept := slices.DeleteFunc(r.cache.reads[firstRead:], func(id nodeID) bool {
		n := &r.cache.nodes[id]
		return len(n.answers) == 0 || !r.derived.componentOf(n.predicate).isRunning
	})
	r.cache.reads = r.cache.reads[:firstRead+len(kept)]
	for _, c := range q.conjuncts {
		r.holds(c.condition, witness)
	}
	return true
}

// searchChanges reports whether a query has a solution, with the help of its refutation if it has one.
func (r *replay) searchChanges(key refutationKey, binding []model.ObjectID) bool {
	c, q := &r.cache, key.query
	if reader := r.derived.running; reader != noNode {
		defer func(firstRead int) { c.reads = c.reads[:firstRead] }(len(c.reads))
		for _, atom := range q.fluents {
			c.watch(&c.predicates[atom.Predicate].logReaders, reader)
		}
	}
	for _, atom := range q.fluents {
		c.predicates[atom.Predicate].isLogged = true
	}
	if known := c.refuted[key]; known != nil {
		if found, decided := r.catchUp(known, q, binding); decided {
			return found
		}
	}

	start := r.meter.Spent()
	if r.hasSolution(q, binding, nil) {
		return true
	}
	fresh := &refutation{work: r.meter.Spent() - start}
	for _, atom := range q.fluents {
		fresh.checked = append(fresh.checked, c.predicates[atom.Predicate].log.Count)
	}
	if c.refuted == nil {
		c.refuted = map[refutationKey]*refutation{}
	}
	c.refuted[key], c.size = fresh, c.size+1
	return false
}

// catchUp searches from each change that a refutation has not seen. It leaves the question open once that has
// cost as much as the whole search.
func (r *replay) catchUp(known *refutation, q *query, binding []model.ObjectID) (found, decided bool) {
	deadline := r.meter.Spent() + max(known.work, 64)
	j := joining{replay: r, query: q, binding: binding}
	for i, atom := range q.fluents {
		for log := r.cache.predicates[atom.Predicate].log; known.checked[i] < log.Count; known.checked[i]++ {
			if r.stopped(2) || r.meter.Spent() > deadline {
				return false, false
			}
			if j.unbindAll() && j.assume(atom.Terms, log.At(known.checked[i])) && j.searchInScope(anyOne) {
				j.unbindAll()
				return true, true
			}
		}
	}
	j.unbindAll()
	return false, true
}

// assume binds the query's variables among some terms so that these match a pattern, if it can.
func (j *joining) assume(terms []model.Term, pattern []model.ObjectID) bool {
	for i, term := range terms {
		own := slices.IndexFunc(j.variables, func(v model.Variable) bool { return model.VariableTerm(v.Slot) == term })
		switch {
		case pattern[i] == model.Unbound:
		case own >= 0 && j.binding[term.Slot()] == model.Unbound:
			if j.binding[term.Slot()] = pattern[i]; !j.types.Has(j.variables[own].Type, pattern[i]) {
				return false
			}
		case own >= 0 || !term.IsVariable() || slices.Contains(j.free, term.Slot()): // else a nested quantifier binds it
			if term.Value(j.binding) != pattern[i] {
				return false
			}
		}
	}
	return true
}

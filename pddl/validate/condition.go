package validate

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// ground returns the objects that terms stand for, in scratch space.
func (r *replay) ground(terms []model.Term, binding []model.ObjectID) []model.ObjectID {
	r.tuple = r.tuple[:0]
	for _, term := range terms {
		r.tuple = append(r.tuple, term.Value(binding))
	}
	return r.tuple
}

// holds evaluates a condition in the current state.
func (r *replay) holds(c *model.Condition, binding []model.ObjectID) bool {
	if r.stopped(4) {
		return false
	}
	switch c.Connective {
	case model.And, model.Or:
		decisive := c.Connective == model.Or
		for i := range c.Parts {
			if r.holds(&c.Parts[i], binding) == decisive {
				return decisive
			}
		}
		return !decisive
	case model.Not:
		return !r.holds(&c.Parts[0], binding)
	case model.Imply:
		return !r.holds(&c.Parts[0], binding) || r.holds(&c.Parts[1], binding)
	case model.Exists, model.ForAll:
		return r.findWitness(c, binding, nil) == (c.Connective == model.Exists)
	case model.Equal:
		return c.Atom.Terms[0].Value(binding) == c.Atom.Terms[1].Value(binding)
	}
	if r.task.Predicates[c.Atom.Predicate].Derived {
		return r.isDerived(c.Atom.Predicate, r.ground(c.Atom.Terms, binding))
	}
	return r.relation(c.Atom.Predicate).contains(r.ground(c.Atom.Terms, binding))
}

// findWitness looks for an example of an "exists" or a counterexample to a "forall". If there is one
// and found is not nil, it calls that while the variables are bound.
func (r *replay) findWitness(c *model.Condition, binding []model.ObjectID, found func()) bool {
	queries, known := r.queries[c]
	if !known {
		queries = r.witnessQueries(c)
		r.queries[c] = queries
	}
	for _, q := range queries {
		if r.join(q, binding, func() bool {
			if found != nil {
				found()
			}
			return true
		}) {
			return true
		}
	}
	return false
}

// unmet appends the smallest parts of a false condition that are to blame.
func (r *replay) unmet(blamed []string, c *model.Condition, binding []model.ObjectID) []string {
	const most = 5
	switch c.Connective {
	case model.And:
		for i := 0; i < len(c.Parts) && len(blamed) < most; i++ {
			if part := &c.Parts[i]; part.Connective == model.And || !r.holds(part, binding) {
				blamed = r.unmet(blamed, part, binding)
			}
		}
	case model.ForAll:
		var counterexample []model.ObjectID
		r.findWitness(c, binding, func() { counterexample = slices.Clone(binding) })
		if counterexample != nil {
			blamed = r.unmet(blamed, &c.Parts[0], counterexample)
		}
	default:
		blamed = append(blamed, r.task.Format(c, binding))
	}
	return blamed
}

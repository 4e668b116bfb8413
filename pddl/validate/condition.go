package validate

import (
	"encoding/binary"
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
		return r.hasWitness(c, binding) == (c.Connective == model.Exists)
	case model.Equal:
		return c.Atom.Terms[0].Value(binding) == c.Atom.Terms[1].Value(binding)
	case model.Holds:
		predicate, arguments := c.Atom.Predicate, r.ground(c.Atom.Terms, binding)
		if r.task.Predicates[predicate].Derived {
			return r.isDerived(predicate, arguments)
		}
		r.noteRead(predicate, arguments)
		return r.relation(predicate).contains(arguments)
	}
	panic("a condition of no known kind")
}

// quantifier is an "exists" or a "forall", prepared for evaluation.
type quantifier struct {
	number  int
	queries []*query // one of them has a solution if it has a witness
	free    []int    // the slots that it reads from outside
}

func (r *replay) quantifier(c *model.Condition) *quantifier {
	q := r.quantifiers[c]
	if q == nil {
		q = &quantifier{number: len(r.quantifiers), free: r.appendFree(nil, c, map[int]bool{})}
		q.queries = r.alternatives(c.Variables, literal{&c.Parts[0], c.Connective == model.Exists})
		for _, alternative := range q.queries {
			alternative.free = q.free
		}
		r.quantifiers[c] = q
	}
	return q
}

// appendFree appends the slots of the free variables of a condition, other than those seen.
func (r *replay) appendFree(slots []int, c *model.Condition, seen map[int]bool) []int {
	for _, v := range c.Variables {
		seen[v.Slot] = true
	}
	for _, term := range c.Atom.Terms {
		if term.IsVariable() && !seen[term.Slot()] {
			slots, seen[term.Slot()] = append(slots, term.Slot()), true
		}
	}
	for i := 0; i < len(c.Parts) && !r.stopped(2); i++ {
		slots = r.appendFree(slots, &c.Parts[i], seen)
	}
	return slots
}

// hasWitness looks for an example of an "exists" or a counterexample to a "forall". Inside a search over
// variables that the quantifier does not read, it remembers the answer.
func (r *replay) hasWitness(c *model.Condition, binding []model.ObjectID) bool {
	q := r.quantifier(c)
	search := func() bool {
		return slices.ContainsFunc(q.queries, func(q *query) bool { return r.isSatisfiable(q, binding) })
	}
	if !slices.ContainsFunc(r.scope, func(v model.Variable) bool {
		return binding[v.Slot] != model.Unbound && !slices.Contains(q.free, v.Slot)
	}) {
		return search()
	}
	r.key = appendKey(binary.LittleEndian.AppendUint32(r.key[:0], uint32(q.number)), q.free, binding)
	found, known := r.answers[string(r.key)]
	if !known {
		key := string(r.key)
		if found = search(); r.answers == nil {
			r.answers = map[string]bool{}
		}
		r.answers[key] = found
	}
	return found
}

func appendKey(key []byte, slots []int, binding []model.ObjectID) []byte {
	for _, slot := range slots {
		key = binary.LittleEndian.AppendUint32(key, uint32(binding[slot]))
	}
	return key
}

// findWitness is hasWitness without memory. It writes the first witness that there is.
func (r *replay) findWitness(q *quantifier, binding, witness []model.ObjectID) bool {
	return slices.ContainsFunc(q.queries, func(q *query) bool {
		q.resumeAt = 0
		return r.hasSolution(q, binding, witness)
	})
}

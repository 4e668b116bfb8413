package validate

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// change is an atom that a step adds or deletes.
type change struct {
	predicate model.PredicateID
	tuple     tupleID
	step      int32
	adds      bool
}

func (c change) verb() string {
	if c.adds {
		return "adds"
	}
	return "deletes"
}

func (r *replay) arguments(c change) []model.ObjectID {
	return r.relations[c.predicate].tuples.at(c.tuple)
}

func (r *replay) atomName(c change) string {
	return r.task.Call(r.task.Predicates[c.predicate].Name, r.arguments(c))
}

// commit makes the changes that have been collected. Deletes come first, so that an add wins.
func (r *replay) commit() {
	for _, adds := range [...]bool{false, true} {
		for _, c := range r.changes {
			rel := r.relations[c.predicate]
			if c.adds != adds || rel.isTrue[c.tuple] == adds {
				continue
			}
			if r.noteChange(c.predicate, r.arguments(c)); adds {
				rel.insert(c.tuple)
			} else {
				rel.remove(c.tuple)
			}
		}
	}
	r.changes, r.answers = r.changes[:0], nil
	r.trimCache()
}

// scopedEffect is a nested effect with the query for the bindings under which it happens.
type scopedEffect struct {
	effect *model.Effect
	query  *query
	nested []*scopedEffect
}

// effectsKey tells apart the two ways to prepare an action. Among concurrent steps it matters under
// which bindings each condition holds, and not just what follows.
type effectsKey struct {
	action     *model.Action
	concurrent bool
}

func (r *replay) nestedEffects(action *model.Action) []*scopedEffect {
	if len(action.Effect.Nested) == 0 {
		return nil
	}
	key := effectsKey{action, r.concurrent}
	if r.effects[key] == nil {
		r.effects[key] = r.appendScoped(nil, action.Effect.Nested, query{})
	}
	return r.effects[key]
}

// appendScoped prepares effects that inherit the variables and conjuncts of an outer query. A
// "forall" that changes nothing itself hands its query inwards, where conditions can narrow it.
func (r *replay) appendScoped(scoped []*scopedEffect, effects []model.Effect, outer query) []*scopedEffect {
	const mostInherited = 32 // keeps the copying linear
	for i := range effects {
		e := &effects[i]
		q := outer.clone()
		q.variables = append(q.variables, e.Variables...)
		r.require(q, literal{&e.Condition, true})
		if len(e.Add)+len(e.Delete)+len(e.Costs) == 0 && len(q.variables) > 0 && len(q.variables)+len(q.conjuncts) <= mostInherited &&
			(!r.concurrent || len(q.conjuncts) == 0) {
			scoped = r.appendScoped(scoped, e.Nested, *q)
			continue
		}
		nested := r.appendScoped(nil, e.Nested, query{})
		if r.concurrent || len(e.Costs)+len(e.Nested) > 0 { // each binding counts, and only once
			q.wanted = q.variables
			scoped = append(scoped, &scopedEffect{e, r.link(q), nested})
			continue
		}
		changed := slices.Concat(e.Add, e.Delete)
		for _, v := range q.variables {
			if slices.ContainsFunc(changed, func(atom model.Atom) bool { return slices.Contains(atom.Terms, model.VariableTerm(v.Slot)) }) {
				q.wanted = append(q.wanted, v)
			}
		}
		for _, alternative := range r.appendAlternatives(nil, q, mostAlternatives) {
			scoped = append(scoped, &scopedEffect{effect: e, query: alternative})
		}
	}
	return scoped
}

func (r *replay) collectNested(effects []*scopedEffect, binding []model.ObjectID) {
	for _, e := range effects {
		r.eachSolution(e.query, binding, func() {
			r.noteReading(&e.effect.Condition, binding)
			r.collectChanges(e.effect, binding)
			r.collectNested(e.nested, binding)
		})
	}
}

func (r *replay) noteReading(c *model.Condition, binding []model.ObjectID) {
	if r.concurrent {
		r.readings = append(r.readings, reading{r.step, c, slices.Clone(binding)})
	}
}

// collectChanges notes the changes of an effect that happens, but not those nested in it.
func (r *replay) collectChanges(e *model.Effect, binding []model.ObjectID) {
	for _, atom := range e.Add {
		id := r.relation(atom.Predicate).intern(r.ground(atom.Terms, binding))
		r.changes = append(r.changes, change{atom.Predicate, id, int32(r.step), true})
	}
	for _, atom := range e.Delete {
		rel, tuple := r.relation(atom.Predicate), r.ground(atom.Terms, binding)
		id := rel.tuples.find(tuple)
		if id == noTuple && (r.concurrent || r.beforeCommit != nil) { // deleting what is false can still clash
			id = rel.intern(tuple)
		}
		if id != noTuple {
			r.changes = append(r.changes, change{atom.Predicate, id, int32(r.step), false})
		}
	}
	for _, cost := range e.Costs {
		r.pay(cost, binding)
	}
}

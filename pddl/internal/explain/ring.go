package explain

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// mostInRing bounds the goals of a ring that a message lists.
const mostInRing = 20

// ring looks at the goals of a binary predicate as the edges of a graph. A cycle can never be completed
// if every action adds at most one edge, and only at an object that has no edge on its other side.
func (c *goalCheck) ring(predicate model.PredicateID) *Finding {
	if len(c.task.Predicates[predicate].Parameters) != 2 {
		return nil
	}
	cycle := findCycle(c.goals[predicate], len(c.task.Objects))
	if cycle == nil {
		return nil
	}
	initial := c.distinct(predicate, c.task.Predicates[predicate].Initial)
	f, open := &Finding{settled: true}, false
	for i, from := range cycle {
		edge := []model.ObjectID{from, cycle[(i+1)%len(cycle)]}
		f.Goals, open = append(f.Goals, c.name(predicate, edge)), open || initial.Find(edge) < 0
	}
	if !open {
		return nil
	}
	for action, edges := range c.adders(predicate) {
		if len(edges) > 1 || len(edges[0].Quantified) > 0 {
			return nil
		}
		reason := c.whyNotLast(action, &edges[0], cycle)
		if reason == "" {
			return nil
		}
		f.Details = append(f.Details, reason)
	}
	if f.Details == nil {
		return nil // nothing adds the predicate, which is plainer
	}
	f.Summary = "the goals " + text.List(f.Goals, mostInRing) + " form a ring, and none of them can be the last to be reached"
	f.Details = f.Details[:min(len(f.Details), 3)]
	return f
}

// findCycle returns the objects on a cycle of two or more edges, or nil. It takes away the objects that no edge
// leaves, until each that is left has an edge to another. Flat arrays keep that cheap for a sound task.
func findCycle(edges model.Tuples, objects int) []model.ObjectID {
	if edges.Count < 2 {
		return nil
	}
	// Edges count from 1, and are linked in a list for each target.
	leaving, latest, previous := make([]int32, objects), make([]int32, objects), make([]int32, edges.Count+1)
	for i := range int32(edges.Count) {
		if from, to := edges.Objects[2*i], edges.Objects[2*i+1]; from != to {
			leaving[from]++
			previous[i+1], latest[to] = latest[to], i+1
		}
	}
	var sinks []model.ObjectID
	for object, count := range leaving {
		if count == 0 && latest[object] != 0 {
			sinks = append(sinks, model.ObjectID(object))
		}
	}
	for i := 0; i < len(sinks); i++ {
		for edge := latest[sinks[i]]; edge != 0; edge = previous[edge] {
			from := edges.Objects[2*edge-2]
			if leaving[from]--; leaving[from] == 0 {
				sinks = append(sinks, from)
			}
		}
	}
	next := map[model.ObjectID]model.ObjectID{}
	for i := range edges.Count {
		if edge := edges.At(i); edge[0] != edge[1] && leaving[edge[1]] > 0 {
			next[edge[0]] = edge[1]
		}
	}
	if len(next) == 0 {
		return nil
	}
	// A walk among those that are left must come back to itself.
	var walk []model.ObjectID
	placeOf := map[model.ObjectID]int{}
	for at := slices.Min(slices.Collect(maps.Keys(next))); ; at = next[at] {
		if place, seen := placeOf[at]; seen {
			return walk[place:]
		}
		placeOf[at], walk = len(walk), append(walk, at)
	}
}

// whyNotLast says why an action cannot add the last edge of a cycle, or returns "".
func (c *goalCheck) whyNotLast(action *normal.Action, a *invariant.Addition, cycle []model.ObjectID) string {
	for side, end := range a.Added.Terms {
		for _, condition := range a.Conditions {
			if !c.rulesOut(&condition, a.Added.Predicate, 1-side, end, cycle) {
				continue
			}
			// The example is the first edge, and its neighbour on that side.
			edge, neighbour := cycle[:2], []model.ObjectID{cycle[len(cycle)-1], cycle[0]}
			if side == 1 {
				neighbour = []model.ObjectID{cycle[1], cycle[2%len(cycle)]}
			}
			binding := unboundSlots(action.Slots)
			if end.IsVariable() {
				binding[end.Slot()] = edge[side]
			}
			return fmt.Sprintf("to make %s true, %s needs %s, which rules out %s", c.name(a.Added.Predicate, edge),
				text.Quote(action.Name), c.task.Format(condition.Written(), binding, action.Parameters...), c.name(a.Added.Predicate, neighbour))
		}
	}
	return ""
}

// rulesOut reports whether a condition shows that no edge of a cycle that has a term at a position holds.
func (c *goalCheck) rulesOut(condition *normal.Formula, predicate model.PredicateID, position int, term model.Term, cycle []model.ObjectID) bool {
	atom := condition.Atom
	switch {
	case !term.IsVariable():
		return false
	case condition.Kind == normal.ForAll: // as in "(forall (?z) (not (on ?z ?x)))"
		v, body, types := condition.Variables[0], condition.Body(), c.task.IndexTypes()
		return len(condition.Variables) == 1 && body.Kind == normal.Holds && body.Negated && body.Atom.Predicate == predicate &&
			body.Atom.Terms[position] == term && body.Atom.Terms[1-position] == v.Term() &&
			!slices.ContainsFunc(cycle, func(object model.ObjectID) bool { return !types.Has(v.Type, object) })
	case condition.Kind != normal.Holds || condition.Negated:
		return false
	case c.task.Predicates[atom.Predicate].Derived:
		argument := slices.Index(atom.Terms, term)
		return argument >= 0 && !slices.ContainsFunc(c.form.Rules, func(rule normal.Rule) bool {
			body := &rule.Body
			if body.Kind == normal.Exists { // the reader may put one around the body
				body = body.Body()
			}
			return rule.Head == atom.Predicate && !slices.ContainsFunc(body.Conjuncts(), func(part normal.Formula) bool {
				return part.Kind == normal.ForAll && c.rulesOut(&part, predicate, position, model.VariableTerm(argument), cycle)
			})
		})
	}
	return atom.Predicate != predicate && slices.ContainsFunc(c.invariants(), func(inv invariant.Invariant) bool {
		part, hasEdges := inv.Find(predicate)
		key, _ := inv.Key(atom)
		return hasEdges && slices.Equal(inv[part].Positions, []int{position}) && slices.Equal(key, []model.Term{term})
	})
}

package explain

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/scc"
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
	for i := range c.task.Actions {
		action := &normal.Of(c.task).Actions[i]
		edges := slices.DeleteFunc(invariant.SchemaOf(action).Additions, func(a invariant.Addition) bool { return a.Added.Predicate != predicate })
		if len(edges) == 0 {
			continue
		}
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

// findCycle returns the objects on a cycle of two or more edges, or nil.
func findCycle(edges model.Tuples, objects int) []model.ObjectID {
	if edges.Count < 2 || isAcyclic(edges, objects) {
		return nil
	}
	next := make([][]model.ObjectID, objects)
	for i := range edges.Count {
		if edge := edges.At(i); edge[0] != edge[1] {
			next[edge[0]] = append(next[edge[0]], edge[1])
		}
	}
	components, componentOf := scc.Components(next)
	components = slices.DeleteFunc(components, func(c []model.ObjectID) bool { return len(c) == 1 })
	if len(components) == 0 {
		return nil
	}
	// A walk within a component must come back to itself.
	var walk []model.ObjectID
	placeOf := map[model.ObjectID]int{}
	for at := slices.Min(slices.MinFunc(components, func(a, b []model.ObjectID) int { return len(a) - len(b) })); ; {
		if place, seen := placeOf[at]; seen {
			return walk[place:]
		}
		placeOf[at], walk = len(walk), append(walk, at)
		at = next[at][slices.IndexFunc(next[at], func(to model.ObjectID) bool { return componentOf[to] == componentOf[at] })]
	}
}

// isAcyclic takes away the objects that no edge leads to until no edge is left. With its flat arrays it
// costs a sound task far less than the graph would.
func isAcyclic(edges model.Tuples, objects int) bool {
	// Edges count from 1, and are linked in a list for each source.
	entering, latest, previous := make([]int32, objects), make([]int32, objects), make([]int32, edges.Count+1)
	for i := range int32(edges.Count) {
		from, to := edges.Objects[2*i], edges.Objects[2*i+1]
		entering[to]++
		previous[i+1], latest[from] = latest[from], i+1
	}
	var free []model.ObjectID
	for object, count := range entering {
		if count == 0 && latest[object] != 0 {
			free = append(free, model.ObjectID(object))
		}
	}
	left := edges.Count
	for i := 0; i < len(free); i++ {
		for edge := latest[free[i]]; edge != 0; edge = previous[edge] {
			to := edges.Objects[2*edge-1]
			left--
			if entering[to]--; entering[to] == 0 {
				free = append(free, to)
			}
		}
	}
	return left == 0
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
	if !term.IsVariable() {
		return false
	}
	if condition.Kind != normal.Holds || condition.Negated {
		atom, variable, ok := noneSuch(condition)
		return ok && atom.Predicate == predicate && atom.Terms[position] == term && atom.Terms[1-position] == model.VariableTerm(variable.Slot) &&
			!slices.ContainsFunc(cycle, func(object model.ObjectID) bool {
				_, isMember := slices.BinarySearch(c.task.Types[variable.Type].Members, object)
				return !isMember
			})
	}
	atom := condition.Atom
	if c.task.Predicates[atom.Predicate].Derived {
		argument := slices.Index(atom.Terms, term)
		return argument >= 0 && !slices.ContainsFunc(normal.Of(c.task).Rules, func(rule normal.Rule) bool {
			return rule.Head == atom.Predicate && !slices.ContainsFunc(conjunctsOfBody(&rule.Body), func(part normal.Formula) bool {
				return part.Kind != normal.Holds && c.rulesOut(&part, predicate, position, model.VariableTerm(argument), cycle)
			})
		})
	}
	return atom.Predicate != predicate && slices.ContainsFunc(c.invariants(), func(inv invariant.Invariant) bool {
		part, hasEdges := inv.Find(predicate)
		key, _ := inv.Key(atom)
		return hasEdges && slices.Equal(inv[part].Positions, []int{position}) && slices.Equal(key, []model.Term{term})
	})
}

// conjunctsOfBody looks through the quantifier that the reader may put around the body of a rule.
func conjunctsOfBody(body *normal.Formula) []normal.Formula {
	if body.Kind == normal.Exists {
		body = body.Body()
	}
	return body.Conjuncts()
}

// noneSuch reads "(forall (?x) (not ATOM))".
func noneSuch(f *normal.Formula) (atom model.Atom, variable model.Variable, ok bool) {
	if f.Kind != normal.ForAll || len(f.Variables) != 1 || f.Body().Kind != normal.Holds || !f.Body().Negated {
		return atom, variable, false
	}
	return f.Body().Atom, f.Variables[0], true
}

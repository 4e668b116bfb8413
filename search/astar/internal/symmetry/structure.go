package symmetry

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// A vertex is a fact, under its own number, or stands for an action with conditional parts.
type vertex int32

// An entry is a vertex in a role. The first entry of a clause is negative instead, and names its cost.
type entry int32

type role int32

const (
	needs role = iota
	adds
	deletes
	belongsTo // the action of a conditional part
	isAction  // likewise, in the action's own clause
	derives
	isGoal
	excludes
	negates
	numRoles = 16
)

func (e entry) vertex() vertex   { return vertex(uint32(e) / numRoles) }
func (e entry) role() role       { return role(uint32(e) % numRoles) }
func (r role) of(v vertex) entry { return entry(v)*numRoles + entry(r) }

// structure is a task, less its initial state, as a set of clauses. A permutation of the vertices that maps
// the set to itself is a symmetry. The mutex groups are part of it, so that the image of a state can be packed.
type structure struct {
	kinds   []uint64 // by vertex; a symmetry keeps them
	clauses packed.ListSet[entry]

	costs  map[float64]entry
	clause []entry
}

func newStructure(task *ground.Task) *structure {
	s := &structure{clauses: packed.NewListSet[entry](task.NumEffects()), costs: map[float64]entry{}}
	for f := range ground.Fact(task.NumFacts()) {
		s.addFact(task, f)
	}
	for a := range ground.Action(task.NumActions()) {
		s.addAction(task, a)
	}
	for r := range ground.Rule(task.NumRules()) {
		head, body := task.Rule(r)
		s.put(derives, head).put(needs, body...).end(0)
	}
	for g := range ground.Group(task.NumGroups()) {
		s.put(excludes, task.Group(g)...).end(0)
	}
	s.put(isGoal, task.Goal()...).end(0)
	return s
}

// The kinds of vertices.
const (
	atomKind = iota
	derivedKind
	actionKind
)

func (s *structure) addFact(task *ground.Task, f ground.Fact) {
	if s.kinds = append(s.kinds, atomKind); task.IsDerived(f) {
		s.kinds[f] = derivedKind
	}
	if task.IsNegation(f) {
		s.put(negates, f).put(needs, task.Opposite(f)).end(0)
	}
}

func (s *structure) addAction(task *ground.Task, a ground.Action) {
	self, hasParts := ground.Fact(len(s.kinds)), false
	effect := func(e ground.Effect) *structure {
		return s.put(needs, task.Condition(e)...).put(adds, task.Add(e)...).put(deletes, task.Delete(e)...)
	}
	for e, end := task.ConditionalEffects(a); e < end; e++ {
		effect(e).put(belongsTo, self).end(0)
		hasParts = true
	}
	for condition, amount := range task.Surcharges(a) {
		// Two equal surcharges cost twice as much as one, so a repeat is told apart by being longer.
		for known := s.clauses.Len(); s.clauses.Len() == known; condition = append(slices.Clip(condition), self) {
			s.put(needs, condition...).put(belongsTo, self).end(amount)
		}
		hasParts = true
	}
	if hasParts {
		s.kinds = append(s.kinds, actionKind)
		s.put(isAction, self)
	}
	effect(ground.Effect(a)).end(task.Cost(a))
}

// put adds to the clause being built.
func (s *structure) put(r role, facts ...ground.Fact) *structure {
	for _, f := range facts {
		s.clause = append(s.clause, r.of(vertex(f)))
	}
	return s
}

func (s *structure) end(cost float64) {
	if s.costs[cost] == 0 {
		s.costs[cost] = ^entry(len(s.costs))
	}
	s.clause = append(s.clause, s.costs[cost])
	slices.Sort(s.clause)
	s.clauses.Insert(s.clause)
	s.clause = s.clause[:0]
}

// isSymmetry checks a permutation. Nothing else in the search for symmetries has to be right.
func (s *structure) isSymmetry(image []vertex) bool {
	hit := make([]bool, len(image))
	for v, w := range image {
		if hit[w] || s.kinds[v] != s.kinds[w] {
			return false
		}
		hit[w] = true
	}
	var mapped []entry
	for i := range s.clauses.Len() {
		clause := s.clauses.At(i)
		mapped = append(mapped[:0], clause[0])
		for _, e := range clause[1:] {
			mapped = append(mapped, e.role().of(image[e.vertex()]))
		}
		if slices.Equal(mapped, clause) {
			continue
		}
		if slices.Sort(mapped); s.clauses.Find(mapped) < 0 {
			return false
		}
	}
	return true
}

package exact

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/scc"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Strength says how firmly a goal B is ordered before a goal A. Each strength implies those below
// it. The definitions are Koehler and Hoffmann's.
type Strength int

const (
	// Unordered means that B can sometimes be achieved after A, while A is kept.
	Unordered Strength = iota
	// Reasonable is Definition 8: once A is achieved without B, A must be destroyed to achieve B.
	Reasonable
	// Forced is Definition 7: once A is achieved without B, B cannot be achieved at all.
	Forced
	// Trivial is Definition 9: A is never achieved without B.
	Trivial
)

func (s Strength) String() string {
	return [...]string{"unordered", "reasonable", "forced", "trivial"}[s]
}

// Orderings returns the strength with which goals[b] is ordered before goals[a], at [b][a]. The
// goals must not be derived.
//
// Where effects are conditional, "actions that do not delete A" is read as transitions after which
// A still holds.
func (s *Space) Orderings(meter *limit.Meter, goals []ground.Fact) ([][]Strength, error) {
	holding, achieved := s.goalsByState(goals)
	strengths := make([][]Strength, len(goals))
	for b := range goals {
		strengths[b] = slices.Repeat([]Strength{Trivial}, len(goals))
		strengths[b][b] = Unordered
	}
	anyhow := s.goalsWithinReach(holding, func(int32) bool { return true })
	for a := range goals {
		if err := meter.Spend(10*len(s.successors.Items()) + s.Len()*len(goals)); err != nil {
			return nil, err
		}
		keeping := s.goalsWithinReach(holding, func(id int32) bool { return holding[id].Has(a) })
		for id := range s.Len() {
			if !achieved[id].Has(a) {
				continue
			}
			for b := range goals {
				switch strength := &strengths[b][a]; {
				case holding[id].Has(b): // not a state s(A,¬B)
				case keeping[id].Has(b):
					*strength = Unordered
				case anyhow[id].Has(b):
					*strength = min(*strength, Reasonable)
				default:
					*strength = min(*strength, Forced)
				}
			}
		}
	}
	return strengths, nil
}

// goalsByState returns, by state, the goals that hold, and those of them that an action may just
// have added (Definition 5).
func (s *Space) goalsByState(goals []ground.Fact) (holding, achieved []bitset.Set) {
	holding, achieved = newRows(s.Len(), len(goals)), newRows(s.Len(), len(goals))
	positionOf := map[ground.Fact]int{}
	for i, goal := range goals {
		positionOf[goal] = i
	}
	fire := func(e ground.Effect, successor int32) {
		for _, f := range s.task.Add(e) {
			if i, isGoal := positionOf[f]; isGoal {
				achieved[successor].Add(i)
			}
		}
	}
	for id, state := range s.All {
		for i, goal := range goals {
			holding[id].Put(i, state.Holds(goal))
		}
		actions, successors := s.Transitions(id)
		for i, a := range actions {
			for e := range inspect.Effects(s.task, a) {
				if inspect.Fires(s.task, e, state) {
					fire(e, successors[i])
				}
			}
		}
	}
	for id, row := range achieved {
		row.And(holding[id]) // the add of a negation can lose to another effect
	}
	return holding, achieved
}

// goalsWithinReach returns, by state, the goals that hold somewhere on a path from it through
// allowed states.
func (s *Space) goalsWithinReach(holding []bitset.Set, allowed func(id int32) bool) []bitset.Set {
	graph := make([][]int32, s.Len())
	for id := range int32(s.Len()) {
		if allowed(id) {
			graph[id] = s.successors.At(int(id))
		}
	}
	components, _ := scc.Components(graph)
	rows, reach := newRows(len(components), 64*len(holding[0])), make([]bitset.Set, s.Len())
	for i, component := range components {
		for _, id := range component {
			if reach[id] = rows[i]; allowed(id) {
				rows[i].Or(holding[id])
			}
		}
		for _, id := range component {
			for _, successor := range graph[id] {
				rows[i].Or(reach[successor])
			}
		}
	}
	return reach
}

func newRows(rows, members int) []bitset.Set {
	words := bitset.Words(members)
	storage, sets := make(bitset.Set, rows*words), make([]bitset.Set, rows)
	for i := range sets {
		sets[i] = storage[i*words:][:words]
	}
	return sets
}

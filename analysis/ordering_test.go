package analysis

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// plainEffect is an effect as Section 3.4 sees it.
type plainEffect struct{ needs, adds, impliedDeletes []ground.Fact }

func meets(a, b []ground.Fact) bool {
	return slices.ContainsFunc(a, func(f ground.Fact) bool { return slices.Contains(b, f) })
}

func covers(whole, part []ground.Fact) bool {
	return !slices.ContainsFunc(part, func(f ground.Fact) bool { return !slices.Contains(whole, f) })
}

func plainEffects(task *ground.Task) []plainEffect {
	var effects []plainEffect
	for a := range ground.Action(task.NumActions()) {
		own, conditions := []ground.Effect{ground.Effect(a)}, [][]ground.Fact{nil}
		added := task.Add(ground.Effect(a))
		for e, end := task.ConditionalEffects(a); e < end; e++ {
			own, conditions = append(own, e), append(conditions, task.Condition(e))
			added = slices.Concat(added, task.Add(e))
		}
		for i, e := range own {
			effect := plainEffect{needs: slices.Concat(task.Precondition(a), conditions[i]), adds: task.Add(e)}
			for j, other := range own {
				for _, f := range task.Delete(other) {
					if covers(conditions[i], conditions[j]) && (task.IsNegation(f) || !slices.Contains(added, f)) {
						effect.impliedDeletes = append(effect.impliedDeletes, f)
					}
				}
			}
			effects = append(effects, effect)
		}
	}
	return effects
}

func plainReduce(effects []plainEffect, kept, falseSet []ground.Fact) []plainEffect {
	return slices.DeleteFunc(slices.Clone(effects), func(e plainEffect) bool {
		return meets(e.impliedDeletes, kept) || meets(e.needs, falseSet)
	})
}

func plainAdded(effects []plainEffect, f ground.Fact) bool {
	return slices.ContainsFunc(effects, func(e plainEffect) bool { return slices.Contains(e.adds, f) })
}

func plainPossiblyAchievable(task *ground.Task, effects []plainEffect, f ground.Fact) bool {
	return slices.ContainsFunc(effects, func(e plainEffect) bool {
		return slices.Contains(e.adds, f) && !slices.ContainsFunc(e.needs, func(need ground.Fact) bool {
			given := task.IsDerived(need) || task.IsNegation(need) && len(task.Adders(need)) == 0
			return !given && !plainAdded(effects, need)
		})
	})
}

// plainHeuristicBefore is Equations 3 to 5, Figure 1 and Definition 20, word for word.
func plainHeuristicBefore(task *ground.Task, kept []ground.Fact) []ground.Fact {
	effects := plainEffects(task)
	var falseSet []ground.Fact
	for f := range ground.Fact(task.NumFacts()) {
		if slices.ContainsFunc(kept, func(goal ground.Fact) bool {
			return plainAdded(effects, goal) && !slices.ContainsFunc(effects, func(e plainEffect) bool {
				return slices.Contains(e.adds, goal) && !slices.Contains(e.impliedDeletes, f)
			})
		}) {
			falseSet = append(falseSet, f)
		}
	}
	for {
		reduced := plainReduce(effects, kept, falseSet)
		achievable := func(f ground.Fact) bool { return plainPossiblyAchievable(task, reduced, f) }
		i := slices.IndexFunc(falseSet, achievable)
		if i < 0 {
			return goalsBut(task, kept, achievable)
		}
		falseSet = slices.Delete(falseSet, i, i+1)
	}
}

func goalsBut(task *ground.Task, kept []ground.Fact, achievable func(ground.Fact) bool) (goals []ground.Fact) {
	for _, goal := range task.Goal() {
		if !task.IsDerived(goal) && !slices.Contains(kept, goal) && !achievable(goal) {
			goals = append(goals, goal)
		}
	}
	return goals
}

func basicGoals(task *ground.Task) []ground.Fact {
	return slices.DeleteFunc(slices.Clone(task.Goal()), task.IsDerived)
}

// singlesAndPairs returns each goal alone, and with the next.
func singlesAndPairs(task *ground.Task) (sets [][]ground.Fact) {
	goals := basicGoals(task)
	for i := range goals {
		sets = append(sets, goals[i:i+1], goals[i:min(i+2, len(goals))])
	}
	return sets
}

func before(t *testing.T, ordering *Ordering, kept ...ground.Fact) []ground.Fact {
	t.Helper()
	goals, err := ordering.Before(t.Context(), kept...)
	require.NoError(t, err)
	return goals
}

func graphOrdering(t *testing.T, task *ground.Task) *Ordering {
	t.Helper()
	ordering, err := NewGraphOrdering(t.Context(), task)
	require.NoError(t, err)
	return ordering
}

func falseSetOf(t *testing.T, ordering *Ordering, kept ...ground.Fact) []ground.Fact {
	t.Helper()
	ordering.keep(t.Context(), kept)
	return slices.Clone(ordering.actions.falseSet.members)
}

func TestHeuristicOrderingMatchesItsDefinition(t *testing.T) {
	found := 0
	check := func(task *ground.Task) {
		ordering := NewHeuristicOrdering(task)
		for _, kept := range singlesAndPairs(task) {
			goals := before(t, ordering, kept...)
			require.Equal(t, plainHeuristicBefore(task, kept), goals)
			found += len(goals)
		}
	}
	for _, language := range allLanguages {
		groundtest.EachRandom(t, language, 400, check)
	}
	for _, task := range []generate.Task{generate.Blocks(6, 1), generate.Blocks3(5, 2), generate.Tyreworld(2), generate.Hanoi(4)} {
		check(groundtest.Generated(t, task))
	}
	assert.Greater(t, found, 1000)
}

func TestGraphOrderingMatchesItsDefinition(t *testing.T) {
	for _, language := range allLanguages {
		groundtest.EachRandom(t, language, 200, func(task *ground.Task) {
			ordering := graphOrdering(t, task)
			for _, kept := range singlesAndPairs(task) {
				reduced := plainReduce(plainEffects(task), kept, falseSetOf(t, ordering, kept...))
				want := goalsBut(task, kept, func(goal ground.Fact) bool { return plainAdded(reduced, goal) })
				require.Equal(t, want, before(t, ordering, kept...))
			}
		})
	}
}

func TestLemma1AndTheorem3(t *testing.T) {
	for _, language := range allLanguages {
		var falseFacts, nonTrivial, conflicts int
		groundtest.EachRandom(t, language, 500, func(task *ground.Task) {
			ordering, space, goals := graphOrdering(t, task), enumerate(t, task), basicGoals(task)
			strengths, err := space.Orderings(limit.From(t.Context()), goals)
			require.NoError(t, err)
			for a, goal := range goals {
				falseSet := falseSetOf(t, ordering, goal)
				falseFacts += len(falseSet)
				for _, state := range space.All {
					if state.Holds(goal) && slices.ContainsFunc(falseSet, state.Holds) {
						require.Fail(t, "Lemma 1 fails for "+task.FactName(goal))
					}
				}
				for _, earlier := range before(t, ordering, goal) {
					strength := strengths[slices.Index(goals, earlier)][a]
					require.NotEqual(t, exact.Unordered, strength, "%s before %s", task.FactName(earlier), task.FactName(goal))
					if strength != exact.Trivial {
						nonTrivial++
					}
				}
			}
			if ordering.Conflict() != nil {
				conflicts++
				require.Equal(t, -1, space.Distances()[0])
			}
		})
		assert.Greater(t, falseFacts, 1000)
		assert.Greater(t, nonTrivial, 100)
		assert.Greater(t, conflicts, 20)
	}
}

func TestANegationThatNothingAddsOrdersOnlyWhatDeletesIt(t *testing.T) {
	e := heuristicExample(t, propositional("", "(drilled) (painted) (boxed)",
		"(:action drill :precondition (not (boxed)) :effect (drilled))",
		"(:action paint :precondition (not (boxed)) :effect (painted))",
		"(:action box :effect (boxed))"))
	assert.Equal(t, []string{"(drilled)", "(painted)"}, e.before("(boxed)"))
	assert.Empty(t, e.before("(painted)"))
}

func TestAnOrderingOutlivesAStoppedCall(t *testing.T) {
	task := groundtest.Generated(t, generate.Stack(60, 1))
	ordering, goal := NewHeuristicOrdering(task), task.Goal()[7]
	_, err := ordering.Before(limit.WithBudget(t.Context(), 1), goal)
	require.ErrorIs(t, err, limit.ErrBudget)
	assert.Equal(t, before(t, NewHeuristicOrdering(task), goal), before(t, ordering, goal))
}

func TestGraphOrderingStopsWithItsContext(t *testing.T) {
	task := groundtest.Generated(t, generate.Stack(30, 1))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := NewGraphOrdering(ctx, task)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestATaskTooLargeForAGraph(t *testing.T) {
	task := groundtest.Generated(t, generate.Stack(310, 1))
	_, err := NewGraphOrdering(t.Context(), task)
	require.ErrorIs(t, err, ErrTooLarge)
	assert.ErrorContains(t, err, "the limit is 1024 MiB")

	pruning, err := PruneByMutexes(t.Context(), task)
	require.NoError(t, err)
	assert.True(t, pruning.Partial)
	assert.Len(t, pruning.Actions, task.NumActions())
}

func BenchmarkGraphOrdering(b *testing.B) {
	task := groundtest.Generated(b, generate.Stack(80, 1))
	for b.Loop() {
		_, err := NewGraphOrdering(b.Context(), task)
		require.NoError(b, err)
	}
}

package relevance_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/agenda/internal/relevance"
	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func TestNoPlanKeepsADoomedFact(t *testing.T) {
	doomed := 0
	check := func(task *ground.Task) {
		space, err := exact.Enumerate(limit.From(t.Context()), task, 1<<20)
		require.NoError(t, err)
		doom, state := relevance.NewDoom(task), task.Initial()
		for id := 0; id < space.Len(); id += 1 + space.Len()/10 {
			space.Load(id, state)
			doom.Analyze(state)
			for f := range ground.Fact(task.NumFacts()) {
				if doom.IsDoomed(f) {
					doomed++
					require.True(t, state.Holds(f))
					require.False(t, groundtest.ReachesGoalWhile(task, space, id, func(s ground.State) bool { return s.Holds(f) }), task.FactName(f))
				}
			}
		}
	}
	groundtest.EachRandom(t, groundtest.Recursive, 300, check)
	check(groundtest.Generated(t, generate.Blocks(5, 1)))
	assert.Greater(t, doomed, 500)
}

// common returns the facts that all the effects need.
func common(task *ground.Task, effects []ground.Effect) (facts []ground.Fact) {
	for f := range ground.Fact(task.NumFacts()) {
		doesWithout := func(e ground.Effect) bool { return !slices.Contains(task.Condition(e), f) }
		if len(effects) > 0 && !slices.ContainsFunc(effects, doesWithout) {
			facts = append(facts, f)
		}
	}
	return facts
}

// plainDoomed is the definition of Doom for STRIPS, as a fixpoint.
func plainDoomed(task *ground.Task, state ground.State) map[ground.Fact]bool {
	needed, doomed := map[ground.Fact]bool{}, map[ground.Fact]bool{}
	var need func(facts []ground.Fact)
	need = func(facts []ground.Fact) {
		for _, f := range facts {
			if state.Holds(f) || needed[f] {
				continue
			}
			needed[f] = true
			need(common(task, task.Adders(f)))
			for _, held := range state.AppendFacts(nil) {
				if inspect.ShareGroup(task, f, held) {
					doomed[held] = true
					keeps := func(e ground.Effect) bool { return !slices.Contains(task.Delete(e), held) }
					need(common(task, slices.DeleteFunc(slices.Clone(task.Requirers(held)), keeps)))
				}
			}
		}
	}
	need(task.Goal())
	return doomed
}

func TestDoomedFactsAreThoseOfTheDefinition(t *testing.T) {
	check := func(task *ground.Task) {
		doom := relevance.NewDoom(task)
		for _, state := range someStates(t, task) {
			doom.Analyze(state)
			doomed := plainDoomed(task, state)
			for f := range ground.Fact(task.NumFacts()) {
				require.Equal(t, doomed[f], doom.IsDoomed(f), task.FactName(f))
			}
		}
	}
	groundtest.EachRandom(t, groundtest.STRIPS, 300, check)
	check(groundtest.Generated(t, generate.Blocks(5, 2)))
}

func TestABaseMustMoveBeforeItIsBuiltOn(t *testing.T) {
	task := blocks(t, "(clear a) (down a) (clear b) (on b c) (down c) (clear d) (down d)", "(on a b) (on c d)")
	doom := relevance.NewDoom(task)
	doom.Analyze(task.Initial())
	assert.True(t, doom.IsDoomed(groundtest.Fact(t, task, "(on b c)")))
	first := doom.Prerequisite(groundtest.Fact(t, task, "(on a b)"))
	require.NotEqual(t, ground.NoFact, first)
	assert.Contains(t, []string{"(held b)", "(clear c)"}, task.FactName(first))
	assert.Equal(t, ground.NoFact, doom.Prerequisite(groundtest.Fact(t, task, "(on c d)")))
}

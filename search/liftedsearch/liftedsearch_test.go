package liftedsearch_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/pddl/pddltest"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/liftedsearch"
)

func solve(tb testing.TB, meter *limit.Meter, text tasktest.Text, seed uint64) (outcome search.Outcome, plan []string, err error) {
	tb.Helper()
	task, err := lifted.New(limit.From(tb.Context()), text.Parse(tb))
	if err != nil {
		return search.GaveUp, nil, err
	}
	result, err := liftedsearch.Search(meter, new(progress.Gauge), task, seed)
	for _, step := range result.Plan {
		plan = append(plan, task.StepName(step))
	}
	return result.Outcome, plan, err
}

func TestVerdictsAreThoseOfBreadthFirstSearch(t *testing.T) {
	verdicts := map[search.Outcome]int{}
	for _, mode := range []tasktest.Mode{tasktest.STRIPS, tasktest.Conjunctive} {
		for seed := range uint64(400) {
			text := tasktest.Random(seed, mode)
			outcome, plan, err := solve(t, limit.From(t.Context()), text, seed%3)
			if errors.Is(err, lifted.ErrNeedsGrounding) {
				continue
			}
			require.NoError(t, err, text)
			verdicts[outcome]++
			plain := pddltest.NewInterpreter(text.Parse(t))
			if !plain.Explore().Solvable {
				require.Equal(t, search.Unsolvable, outcome, text)
				continue
			}
			require.Equal(t, search.Solved, outcome, text)
			_, err = plain.Replay(plan)
			require.NoError(t, err, text)
		}
	}
	assert.Greater(t, verdicts[search.Solved], 300)
	assert.Greater(t, verdicts[search.Unsolvable], 100)
}

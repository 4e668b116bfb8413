package cairn_test

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/pddltest"
	"github.com/cairn-planner/cairn/pddl/validate"
	"github.com/cairn-planner/cairn/search"
)

// From a changed state and for a changed goal, the planner must agree with the plain interpreter.
func TestPlansAgainFromAnyState(t *testing.T) {
	seen := map[cairn.Status]int{}
	for _, mode := range append([]tasktest.Mode{tasktest.Conjunctive}, tasktest.Modes...) {
		for seed := range uint64(40) {
			text := tasktest.Random(seed, mode)
			task := disturbed(t, text.Parse(t), rand.New(rand.NewPCG(seed, 3)))
			in := pddltest.NewInterpreter(task)
			space, complete := in.ExploreUpTo(2000)
			if !complete {
				continue
			}
			want := cairn.Unsolvable
			if space.Solvable {
				want = cairn.Solved
			}
			grounding := []cairn.Grounding{cairn.GroundingWhole, cairn.GroundingLazy}[seed%2]
			result, err := cairn.SolveTask(t.Context(), task, cairn.Options{Threads: 1, Grounding: grounding})
			require.NoError(t, err, text)
			require.Equal(t, want, result.Status, text)
			if seen[want]++; want == cairn.Solved {
				_, err := in.Replay(result.Plan.Steps)
				require.NoError(t, err, text)
			}
		}
	}
	assert.Greater(t, min(seen[cairn.Solved], seen[cairn.Unsolvable]), 15)
}

// disturbed takes a step, undoes part of it, and sometimes asks for the rest to be undone.
func disturbed(t *testing.T, task *pddl.Task, random *rand.Rand) *pddl.Task {
	t.Helper()
	replay := validate.NewReplay(task)
	before := replay.Facts()
	steps, err := replay.Applicable(t.Context())
	require.NoError(t, err)
	if len(steps) == 0 || len(before) == 0 {
		return task
	}
	require.NoError(t, replay.Apply(steps[random.IntN(len(steps))]))
	pick := func() string { return before[random.IntN(len(before))] }
	task, err = replay.Task().WithFacts(pick(), "(not "+pick()+")")
	require.NoError(t, err)
	if random.IntN(2) == 0 {
		task, err = task.WithGoal(pick(), "(not "+pick()+")")
		require.NoError(t, err)
	}
	return task
}

func TestConcurrentChangesShareATask(t *testing.T) {
	task := tasktest.Example(t, "courier").Parse(t)
	var group sync.WaitGroup
	for place, steps := range map[string]int{"depot": 0, "mill": 3, "town": 4} {
		group.Go(func() {
			changed, err := task.WithGoal("(at box " + place + ")")
			assert.NoError(t, err)
			result, err := cairn.SolveTask(t.Context(), changed, cairn.Options{OnWarning: func(d pddl.Diagnostic) { t.Error(d) }})
			assert.NoError(t, err)
			assert.Len(t, result.Plan.Steps, steps)
		})
	}
	group.Wait()
}

func TestSolveTaskExplainsAndRefuses(t *testing.T) {
	task, err := tasktest.Example(t, "courier").Parse(t).WithFacts("(not (road mill town))")
	require.NoError(t, err)
	result, err := cairn.SolveTask(t.Context(), task, cairn.Options{})
	require.NoError(t, err)
	assert.Equal(t, []string{"(at box town)"}, result.Blame.Goals)

	for _, none := range []*pddl.Task{nil, {}} {
		result, err = cairn.SolveTask(t.Context(), none, cairn.Options{})
		assert.ErrorContains(t, err, "needs a task")
		assert.Equal(t, cairn.Stopped, result.Status)
	}
}

func TestStatusesHaveNames(t *testing.T) {
	assert.Equal(t, "[stopped solved unsolvable gave-up no-cheaper-plan Status(9)]",
		fmt.Sprint([]cairn.Status{cairn.Stopped, cairn.Solved, cairn.Unsolvable, cairn.GaveUp, cairn.NoCheaperPlan, 9}))
	assert.Equal(t, "[gave-up solved unsolvable Outcome(-1)]", fmt.Sprint([]search.Outcome{search.GaveUp, search.Solved, search.Unsolvable, -1}))
}

func TestFactsAreFoundByName(t *testing.T) {
	task, err := ground.Ground(t.Context(), tasktest.Example(t, "laundry").Parse(t))
	require.NoError(t, err)
	for f := range ground.Fact(task.NumFacts()) {
		named, found := task.FactNamed(task.FactName(f))
		assert.True(t, found && named == f, task.FactName(f))
	}
	_, found := task.FactNamed("( CLEAN sock)")
	assert.True(t, found)
	_, found = task.FactNamed("(clean hat)")
	assert.False(t, found)
}

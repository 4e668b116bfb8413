package lazy

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/pddl/pddltest"
	"github.com/cairn-planner/cairn/pddl/validate"
	"github.com/cairn-planner/cairn/search/gbfs"
)

// An attempt is what became of a task. Any plan in it is valid.
type attempt struct {
	isSolved bool
	plan     []string
	work     int64
}

func (a attempt) workPerStep() int64 { return a.work / int64(len(a.plan)) }

// attemptOn follows the agenda of a task with foresight alone, on a budget.
func attemptOn(t *testing.T, text tasktest.Text, budget int64) (a attempt, err error) {
	t.Helper()
	parsed, meter := text.Parse(t), limit.From(t.Context()).Tight(budget)
	defer func() { a.work = meter.Spent() }()
	task, err := lifted.New(meter, parsed)
	if err != nil {
		return a, err
	}
	agenda, err := NewAgenda(meter, task, true)
	if err != nil {
		return a, err
	}
	driver := Driver{Backend: gbfs.New(gbfs.Options{Novelty: true}), Remember: true, Gauge: new(progress.Gauge), Advanced: func(int) {}}
	result, err := driver.solve(t.Context(), agenda, withForesight)
	if a.isSolved = result.Solved; a.isSolved {
		for _, step := range result.Plan {
			a.plan = append(a.plan, task.StepName(step))
		}
		_, invalid := validate.Steps(t.Context(), parsed, a.plan)
		require.NoError(t, invalid, "%v\n%v", a.plan, text)
	}
	return a, err
}

// ampleBudget is far more than any task here needs. It turns an endless loop into a failure.
const ampleBudget = 400 << 20

// foresee fails the test unless the task is solved.
func foresee(t *testing.T, text tasktest.Text) attempt {
	t.Helper()
	a, err := attemptOn(t, text, ampleBudget)
	require.NoError(t, err)
	require.True(t, a.isSolved)
	return a
}

func TestForesightSolvesMostRandomTasksAndNoneWrongly(t *testing.T) {
	solvable, solved := 0, 0
	for seed := range uint64(300) {
		text := tasktest.Any(seed)
		a, err := attemptOn(t, text, ampleBudget)
		require.NoError(t, err, "seed %d", seed)
		world := pddltest.NewInterpreter(text.Parse(t))
		if a.isSolved {
			_, invalid := world.Replay(a.plan)
			require.NoError(t, invalid, "seed %d", seed)
			solved++
		}
		if a.isSolved || world.Explore().Solvable {
			solvable++
		}
		again, _ := attemptOn(t, text, ampleBudget)
		require.Equal(t, a, again, "seed %d", seed)
		checkStop(t, text, a, a.work*int64(seed%16)/16)
	}
	t.Logf("solved %d of %d solvable tasks", solved, solvable)
	assert.GreaterOrEqual(t, 100*solved, 99*solvable)
}

// smallModels has a task for each notion.
func smallModels() map[string]tasktest.Text {
	models := map[string]tasktest.Text{
		"one-way road": towpath(12, 1), "deadlines": kitchen(6, 1), "one for many": banquet(12, 1), "battery": drones(4, 4, 1),
		"too early": grid(8, 1), "scaffold": mast(2, 3, 1), "going back": vouchers(2, 1),
	}
	for _, e := range encodings {
		models[e.name] = e.task(10, 1)
	}
	return models
}

func TestForesightDoesTheSameOnEveryRun(t *testing.T) {
	for name, text := range smallModels() {
		t.Run(name, func(t *testing.T) {
			first := foresee(t, text)
			assert.Equal(t, first, foresee(t, text))
		})
	}
}

func TestAStopOfForesightNeverLooksLikeAFailure(t *testing.T) {
	const stops = 6
	for name, text := range smallModels() {
		t.Run(name, func(t *testing.T) {
			whole := foresee(t, text)
			for budget := whole.work / stops / 2; budget < whole.work; budget += whole.work / stops {
				checkStop(t, text, whole, budget)
			}
		})
	}
}

// checkStop wants a run on a budget to say that it was stopped, or else to end as the whole one did.
func checkStop(t *testing.T, text tasktest.Text, whole attempt, budget int64) {
	t.Helper()
	a, err := attemptOn(t, text, budget)
	require.Less(t, a.work, budget+4*limit.Quantum)
	if err == nil {
		require.Equal(t, whole, a, "budget %d\n%v", budget, text)
	} else {
		require.ErrorIs(t, err, limit.ErrBudget)
		require.False(t, a.isSolved)
	}
}

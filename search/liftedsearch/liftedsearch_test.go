package liftedsearch_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/pddl/pddltest"
	"github.com/cairn-planner/cairn/pddl/validate"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/liftedsearch"
)

type searchFunc = func(*limit.Meter, *progress.Gauge, *lifted.Task, uint64) (liftedsearch.Result, error)

// searches has the whole search, and each strategy alone, since on a small task the first would hide the others.
var searches = map[string]searchFunc{
	"all":      liftedsearch.Search,
	"width":    liftedsearch.Only(liftedsearch.Width),
	"unary":    liftedsearch.Only(liftedsearch.GuidedUnary),
	"full":     liftedsearch.Only(liftedsearch.GuidedFull),
	"explorer": liftedsearch.Only(liftedsearch.Explorer),
}

func compile(tb testing.TB, text tasktest.Text) *lifted.Task {
	tb.Helper()
	task, err := lifted.New(limit.From(tb.Context()), text.Parse(tb))
	require.NoError(tb, err)
	return task
}

func textOf(task generate.Task) tasktest.Text {
	return tasktest.Text{Domain: task.Domain, Problem: task.Problem}
}

func solve(run searchFunc, meter *limit.Meter, task *lifted.Task, seed uint64) (outcome search.Outcome, plan []string, err error) {
	result, err := run(meter, new(progress.Gauge), task, seed)
	for _, step := range result.Plan {
		plan = append(plan, task.StepName(step))
	}
	return result.Outcome, plan, err
}

func TestVerdictsAreThoseOfBreadthFirstSearch(t *testing.T) {
	verdicts := map[search.Outcome]int{}
	for seed := range uint64(250) {
		text := tasktest.Any(seed)
		task := compile(t, text)
		plain, want := pddltest.NewInterpreter(text.Parse(t)), search.Unsolvable
		if plain.Explore().Solvable {
			want = search.Solved
		}
		verdicts[want]++
		for name, run := range searches {
			outcome, plan, err := solve(run, limit.From(t.Context()), task, seed%5)
			require.NoError(t, err, "%s\n%v", name, text)
			if name == "width" && outcome == search.GaveUp {
				continue
			}
			if require.Equal(t, want, outcome, "%s\n%v", name, text); want == search.Solved {
				_, err = plain.Replay(plan)
				require.NoError(t, err, "%s\n%v", name, text)
			}
		}
	}
	assert.Greater(t, verdicts[search.Solved], 100)
	assert.Greater(t, verdicts[search.Unsolvable], 30)
}

// Colours cannot tell the corners of a hexagon from those of two triangles, and only the latter lead to the goal.
func TestAFalseSymmetryLosesNoPlan(t *testing.T) {
	task := compile(t, tasktest.Text{
		Domain: `(define (domain rings) (:predicates (edge ?x ?y) (free) (chosen ?x) (done))
			(:action choose :parameters (?x) :precondition (free) :effect (and (chosen ?x) (not (free))))
			(:action close :parameters (?x ?y ?z) :precondition (and (chosen ?x) (edge ?x ?y) (edge ?y ?z) (edge ?z ?x)) :effect (done)))`,
		Problem: `(define (problem p) (:domain rings) (:objects a b c d e f p q r s t u)
			(:init (free) (edge a b) (edge b c) (edge c d) (edge d e) (edge e f) (edge f a)
				(edge p q) (edge q r) (edge r p) (edge s t) (edge t u) (edge u s))
			(:goal (done)))`,
	})
	for name, run := range searches {
		outcome, _, err := solve(run, limit.From(t.Context()), task, 0)
		require.NoError(t, err, name)
		assert.Equal(t, search.Solved, outcome, name)
	}
}

// stoppingAfter returns a meter that stops at exactly the given work, which is less than a quantum.
func stoppingAfter(work int) *limit.Meter {
	meter := limit.NewMeter(func(int64) error { return limit.ErrBudget })
	meter.Charge(limit.Quantum - work) // too little for a check
	return meter
}

func TestAStopAtAnyPointIsNoVerdict(t *testing.T) {
	task := compile(t, textOf(generate.Gripper(3)))
	for name, run := range searches {
		whole := limit.From(t.Context())
		_, _, err := solve(run, whole, task, 0)
		require.NoError(t, err, name)
		for work := 1; work < min(int(whole.Spent()), limit.Quantum); work += 1 + work/25 {
			outcome, plan, err := solve(run, stoppingAfter(work), task, 0)
			require.ErrorIs(t, err, limit.ErrBudget, "%s after %d", name, work)
			require.Equal(t, search.GaveUp, outcome)
			require.Empty(t, plan)
		}
	}
}

func TestABudgetHoldsInALargeWorld(t *testing.T) {
	task := compile(t, textOf(generate.Blocks3(2000, 1)))
	for name, run := range searches {
		for budget := int64(limit.Quantum); budget < 1<<23; budget *= 3 {
			meter := limit.From(t.Context()).Limited(budget)
			outcome, _, err := solve(run, meter, task, 0)
			if err != nil {
				require.ErrorIs(t, err, limit.ErrBudget)
			}
			require.Equal(t, search.GaveUp, outcome, name)
			require.Less(t, meter.Spent(), budget+4*limit.Quantum, name)
		}
	}
}

// lock has dials that each turn through the same positions. One atom holds all their positions, so the task has
// positions^dials atoms.
func lock(dials, positions int) tasktest.Text {
	each := func(n int, item func(int) string) (text string) {
		for i := range n {
			text += " " + item(i)
		}
		return text
	}
	variables := func(turned int) string {
		return each(dials, func(i int) string { return map[bool]string{true: "?to", false: fmt.Sprint("?d", i)}[i == turned] })
	}
	actions := each(dials, func(i int) string {
		return fmt.Sprintf(`(:action turn%d :parameters (%s ?to) :precondition (and (shows %[2]s) (next ?d%[1]d ?to))
			:effect (and (not (shows %[2]s)) (shows %s)))`, i, variables(-1), variables(i))
	})
	return tasktest.Text{
		Domain: fmt.Sprintf("(define (domain lock) (:predicates (next ?x ?y) (shows %s)) %s)", variables(-1), actions),
		Problem: fmt.Sprintf("(define (problem p) (:domain lock) (:objects %s) (:init %s (shows %s)) (:goal (shows %s)))",
			each(positions, func(i int) string { return fmt.Sprint("p", i) }),
			each(positions, func(i int) string { return fmt.Sprintf("(next p%d p%d)", i, (i+1)%positions) }),
			each(dials, func(int) string { return "p0" }),
			each(dials, func(i int) string { return fmt.Sprint("p", positions-1-i) })),
	}
}

// fan has n^3 steps in its first state, no two of them alike. Only the very last leads to (done).
func fan(n int, goal string) tasktest.Text {
	objects, links := "p0", ""
	for i := 1; i < n; i++ {
		objects += fmt.Sprintf(" p%d", i)
		links += fmt.Sprintf(" (next p%d p%d)", i-1, i)
	}
	return tasktest.Text{
		Domain: `(define (domain fan) (:predicates (next ?x ?y) (last ?x) (free) (chosen ?x ?y ?z) (done))
			(:action choose :parameters (?x ?y ?z) :precondition (free) :effect (and (chosen ?x ?y ?z) (not (free))))
			(:action finish :parameters (?x) :precondition (and (last ?x) (chosen ?x ?x ?x)) :effect (done)))`,
		Problem: fmt.Sprintf("(define (problem p) (:domain fan) (:objects %s) (:init (free) (last p%d) %s) (:goal %s))", objects, n-1, links, goal),
	}
}

func TestAnExpansionThatIsCutShortIsTakenUpAgain(t *testing.T) {
	task := compile(t, fan(22, "(done)"))
	for name, run := range searches {
		outcome, plan, err := solve(run, limit.From(t.Context()), task, 0)
		require.NoError(t, err, name)
		assert.Equal(t, search.Solved, outcome, name)
		assert.Len(t, plan, 2, name)
	}
}

func TestAHugeExpansionKeepsNoOtherStrategyWaiting(t *testing.T) {
	task := compile(t, fan(500, "(chosen p499 p499 p499)"))
	outcome, _, err := solve(liftedsearch.Search, limit.From(t.Context()).Limited(1<<23), task, 0)
	require.NoError(t, err)
	assert.Equal(t, search.Solved, outcome)
}

var examples = map[string]tasktest.Text{
	"lock-8-40":    lock(8, 40),
	"blocks-20":    textOf(generate.Blocks(20, 1)),
	"gripper-100":  textOf(generate.Gripper(100)),
	"logistics-30": textOf(generate.Logistics(30, 1)),
}

func TestExamplesGetTheSameValidPlanEachTime(t *testing.T) {
	for name, text := range examples {
		task := compile(t, text)
		var plans [2][]string
		for i := range plans {
			var err error
			_, plans[i], err = solve(liftedsearch.Search, limit.From(t.Context()).Limited(1<<28), task, 0)
			require.NoError(t, err, name)
		}
		require.Equal(t, plans[0], plans[1], name)
		_, err := validate.Steps(t.Context(), text.Parse(t), plans[0])
		require.NoError(t, err, name)
	}
}

func BenchmarkSearch(b *testing.B) {
	for name, text := range examples {
		b.Run(name, func(b *testing.B) {
			task, meter := compile(b, text), limit.From(b.Context())
			for b.Loop() {
				_, _, err := solve(liftedsearch.Search, meter, task, 0)
				require.NoError(b, err)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(meter.Spent()), "ns/unit")
		})
	}
}

// Every parcel must be packed and loaded, which a formula says.
func TestFormulasOverManyObjectsTakeLinearWork(t *testing.T) {
	const allLoaded = "(forall (?x) (imply (parcel ?x) (loaded ?x)))"
	for _, c := range []struct{ definition, goal string }{
		{"", allLoaded},
		{"(:action leave :precondition " + allLoaded + " :effect (gone))", "(gone)"},
		{"(:derived (gone) " + allLoaded + ")", "(gone)"},
	} {
		work := func(parcels int) int64 {
			var objects, facts strings.Builder
			for i := range parcels {
				fmt.Fprintf(&objects, " p%d", i)
				fmt.Fprintf(&facts, " (parcel p%d)", i)
			}
			task := compile(t, tasktest.Text{
				Domain: `(define (domain depot) (:requirements :adl :derived-predicates) (:predicates (parcel ?x) (packed ?x) (loaded ?x) (gone))
					(:action pack :parameters (?x) :effect (packed ?x))
					(:action load :parameters (?x) :precondition (packed ?x) :effect (loaded ?x))` + c.definition + ")",
				Problem: fmt.Sprintf("(define (problem p) (:domain depot) (:objects crate%s) (:init%s) (:goal %s))", &objects, &facts, c.goal),
			})
			meter := limit.From(t.Context()).Limited(1 << 26)
			outcome, plan, err := solve(searches["full"], meter, task, 0)
			require.NoError(t, err, c)
			require.Equal(t, search.Solved, outcome, c)
			require.InDelta(t, 2*parcels, len(plan), 1, c)
			return meter.Spent()
		}
		assert.Less(t, work(2000), 12*work(200), c)
	}
}

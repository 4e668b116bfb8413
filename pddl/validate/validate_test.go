package validate_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/validate"
)

// plan splits "a b, c" into the steps "(a b)" and "(c)".
func plan(steps string) []string {
	if steps == "" {
		return nil
	}
	return strings.Split("("+strings.ReplaceAll(steps, ", ", "),(")+")", ",")
}

func TestValidPlans(t *testing.T) {
	for _, c := range []struct {
		example, plan string
		want          validate.Report
	}{
		{"courier", "LOAD Box depot, drive depot mill, drive mill town, unload box town", validate.Report{Steps: 4, Cost: 4, UnitCost: true}},
		{"ferry", "board mainland, cross mainland skerry, cross skerry island, land island", validate.Report{Steps: 4, Cost: 3.3}},
		{"lanterns", "open quay pier, mend pier, close pier buoy, close quay pier", validate.Report{Steps: 4, Cost: 4, UnitCost: true}},
		{"cases/meaning-goal-already-true", "", validate.Report{UnitCost: true}},
	} {
		report, err := validate.Steps(t.Context(), tasktest.Example(t, c.example).Parse(t), plan(c.plan))
		require.NoError(t, err, c.example)
		assert.Equal(t, c.want, report)
	}
}

func TestDecimalCostsAddUpCleanly(t *testing.T) {
	steps := plan(strings.Repeat("board mainland, land mainland, ", 10_000) + "board mainland, cross mainland skerry, cross skerry island, land island")
	report, err := validate.Steps(t.Context(), tasktest.Example(t, "ferry").Parse(t), steps)
	require.NoError(t, err)
	assert.Equal(t, "1003.3", fmt.Sprint(report.Cost))
}

func TestInvalidPlans(t *testing.T) {
	for _, c := range []struct{ example, plan, want string }{
		{"courier", "", "the goal (at box town) does not hold after 0 steps"},
		{"courier", "load box depot, drive mill town", "step 2, (drive mill town): the precondition (van-at mill) does not hold"},
		{"courier", "unload box town", "step 1, (unload box town): the preconditions (van-at town), (loaded box) do not hold"},
		{"courier", "laod box depot", `step 1, (laod box depot): unknown action "laod"; did you mean "load"?`},
		{"courier", "load box depto", `step 1, (load box depto): unknown object "depto"; did you mean "depot"?`},
		{"courier", "load box", `step 1, (load box): "load" takes 2 arguments, not 1`},
		{"courier", "load depot box", `step 1, (load depot box): "depot" is not of type parcel, as ?x must be`},
		{"courier", " ", "step 1, (): the step names no action"},
		{"laundry", "wash", "step 1, (wash): the precondition (exists (?g - garment) (and (in-drum ?g) (not (clean ?g)))) does not hold"},
		{"laundry", "put-in sock, empty-drum", "step 2, (empty-drum): the precondition (imply (in-drum sock) (clean sock)) does not hold; step 1, (put-in sock), made it false"},
		{"laundry", "put-in sock, put-in shirt, put-in jeans, wash, empty-drum", "the goal (not (stained shirt)) does not hold after 5 steps; step 4, (wash), added (stained shirt)"},
		{"lanterns", "mend pier", "step 1, (mend pier): the precondition (safe pier) does not hold"},
		// A closed loop does not power itself.
		{"lanterns", "close pier buoy, close buoy quay, open shed quay, mend pier", "the goal (lit quay) does not hold after 4 steps; step 3, (open shed quay), made it false"},
		{"courier", "load box depot, unload box depot, load box depot, drive depot mill, load box depot",
			"step 5, (load box depot): the preconditions (van-at depot), (at box depot) do not hold; " +
				"step 4, (drive depot mill), deleted (van-at depot); step 3, (load box depot), deleted (at box depot)"},
	} {
		_, err := validate.Steps(t.Context(), tasktest.Example(t, c.example).Parse(t), plan(c.plan))
		assert.EqualError(t, err, c.want)
	}
}

func TestTheErrorHoldsItsParts(t *testing.T) {
	_, err := validate.Steps(t.Context(), tasktest.Example(t, "courier").Parse(t), plan("drive depot mill, load box depot"))
	assert.Equal(t, &validate.Error{
		Step: 2, Action: "(load box depot)", Unmet: []string{"(van-at depot)"},
		Reason: "the precondition (van-at depot) does not hold; step 1, (drive depot mill), deleted it",
	}, err)
}

func TestAnUndefinedCostMattersEvenWithoutAMetric(t *testing.T) {
	text := tasktest.Example(t, "ferry")
	text.Problem = strings.Replace(text.Problem, "(= (fare mainland island) 9.5)", "", 1)
	steps := plan("board mainland, cross mainland island, land island")
	_, err := validate.Steps(t.Context(), text.Parse(t), steps)
	require.EqualError(t, err, "step 2, (cross mainland island): its cost (fare mainland island) is not defined")

	text.Problem = strings.Replace(text.Problem, "(:metric minimize (total-cost))", "", 1)
	_, err = validate.Steps(t.Context(), text.Parse(t), steps)
	require.EqualError(t, err, "step 2, (cross mainland island): its cost (fare mainland island) is not defined")

	text.Problem = strings.Replace(text.Problem, "(= (total-cost) 0)", "", 1)
	report, err := validate.Steps(t.Context(), text.Parse(t), plan("board mainland, cross mainland skerry, cross skerry island, land island"))
	require.NoError(t, err)
	assert.Equal(t, validate.Report{Steps: 4, Cost: 4, UnitCost: true}, report)
}

func TestUnitCostMeansThatEveryActionCostsOne(t *testing.T) {
	for costs, want := range map[string]bool{
		"(increase (total-cost) 1)":                                 true,
		"(increase (total-cost) (one ?x))":                          true,
		"(increase (total-cost) 0.25) (increase (total-cost) 0.75)": true,
		"(increase (total-cost) (mixed ?x))":                        false,
		"(increase (total-cost) 2)":                                 false,
		"":                                                          false,
		"(increase (total-cost) 1) (when (p) (increase (total-cost) 1))": false,
	} {
		task := tasktest.Parse(t, `(define (domain d) (:predicates (p)) (:functions (total-cost) (one ?x) (mixed ?x))
			(:action used :effect (and (p) (increase (total-cost) 1))) (:action other :parameters (?x) :effect (and (p) `+costs+`)))`,
			`(define (problem p) (:domain d) (:objects a b) (:init (= (one a) 1) (= (one b) 1) (= (mixed a) 1) (= (mixed b) 2))
			(:goal (p)) (:metric minimize (total-cost)))`)
		report, err := validate.Steps(t.Context(), task, plan("used"))
		require.NoError(t, err)
		assert.Equal(t, validate.Report{Steps: 1, Cost: 1, UnitCost: want}, report, costs)
	}
}

// relay returns a task with an action of 30 parameters and a predicate of 5, and a plan of n steps.
func relay(tb testing.TB, n int) (*pddl.Task, []string) {
	tb.Helper()
	const rows, arity = 6, 5
	run := func(format string, from, count int) string {
		var words strings.Builder
		for i := range count {
			fmt.Fprintf(&words, format, from+i)
		}
		return words.String()
	}
	var needs, init strings.Builder
	for i := range rows {
		fmt.Fprintf(&needs, " (row%s)", run(" ?x%d", i*arity, arity))
	}
	var steps []string
	for i := range n + rows*arity {
		fmt.Fprintf(&init, " (row%s)", run(" o%d", i, arity))
		steps = append(steps, "(pass"+run(" o%d", i, rows*arity)+")")
	}
	return tasktest.Parse(tb, fmt.Sprintf(`(define (domain d) (:types post other) (:predicates (row%s) (at%[1]s))
		(:action pass :parameters (%s - post) :precondition (and (at%[1]s)%[3]s) :effect (and (not (at%[1]s)) (at%[4]s))))`,
		run(" ?x%d", 0, arity), run(" ?x%d", 0, rows*arity), &needs, run(" ?x%d", 1, arity)),
		fmt.Sprintf("(define (problem p) (:domain d) (:objects%s - post spare - other) (:init (at%s)%s) (:goal (at%s)))",
			run(" o%d", 0, n+(rows+1)*arity), run(" o%d", 0, arity), &init, run(" o%d", n, arity))), steps[:n]
}

// tower returns a task that turns a tower of blocks upside down, and its plan.
func tower(tb testing.TB, blocks int) (*pddl.Task, []string) {
	tb.Helper()
	var objects, init, goal strings.Builder
	steps := plan("unstack b0 b1, put-down b0")
	for i := 1; i < blocks; i++ {
		fmt.Fprintf(&objects, " b%d", i)
		fmt.Fprintf(&init, " (on b%d b%d)", i-1, i)
		fmt.Fprintf(&goal, " (on b%d b%d)", i, i-1)
		steps = append(steps, fmt.Sprintf("(unstack b%d b%d)", i, i+1), fmt.Sprintf("(stack b%d b%d)", i, i-1))
	}
	steps[len(steps)-2] = fmt.Sprintf("(pick-up b%d)", blocks-1)
	return tasktest.Parse(tb, tasktest.Example(tb, "blocks").Domain, fmt.Sprintf(
		"(define (problem p) (:domain blocks) (:objects b0%s) (:init (hand-empty) (clear b0) (on-table b%d)%s) (:goal (and%s)))",
		&objects, blocks-1, &init, &goal)), steps
}

// street returns a task with a line of posts, and a plan that mends the last.
func street(tb testing.TB, posts int) (*pddl.Task, []string) {
	tb.Helper()
	var objects, init strings.Builder
	for i := 1; i <= posts; i++ {
		fmt.Fprintf(&objects, " p%d", i)
		fmt.Fprintf(&init, " (wire p%d p%d) (closed p%[1]d p%d)", i-1, i)
	}
	return tasktest.Parse(tb, tasktest.Example(tb, "lanterns").Domain, fmt.Sprintf(
		"(define (problem p) (:domain lanterns) (:objects p0%s - post) (:init (generator p0) (broken p%d)%s) (:goal (forall (?p - post) (lit ?p))))",
		&objects, posts, &init)), plan(fmt.Sprintf("open p0 p1, mend p%d, close p0 p1", posts))
}

func TestWorkIsLinear(t *testing.T) {
	for _, build := range []func(testing.TB, int) (*pddl.Task, []string){tower, street, relay} {
		task, steps := build(t, 5000)
		_, err := validate.Steps(limit.WithBudget(t.Context(), 5000*500), task, steps)
		assert.NoError(t, err)
	}
}

func TestQuantifiersAreJoinedNotMultiplied(t *testing.T) {
	var objects, init strings.Builder
	for i := range 200 {
		fmt.Fprintf(&objects, " o%d", i)
		fmt.Fprintf(&init, " (next o%d o%d)", i, (i+1)%200)
	}
	task := tasktest.Parse(t, `(define (domain d) (:predicates (next ?a ?b) (far ?a ?b))
		(:action leap
		  :precondition (forall (?a ?b ?c) (imply (and (next ?a ?b) (next ?a ?c)) (= ?b ?c)))
		  :effect (forall (?a ?b) (forall (?c ?d ?e)
		    (and (when (and (next ?a ?b) (next ?c ?d) (= ?d ?e) (next ?b ?c)) (far ?a ?e))
		         (when (and (far ?a ?b) (far ?c ?d)) (not (next ?e ?e))))))))`,
		fmt.Sprintf("(define (problem p) (:domain d) (:objects%s) (:init%s) (:goal (and (far o1 o4) (not (far o1 o3)))))", &objects, &init))
	_, err := validate.Steps(limit.WithBudget(t.Context(), 4*limit.Quantum), task, plan("leap"))
	assert.NoError(t, err)
}

func TestManyStrata(t *testing.T) {
	const strata = 1001
	var predicates, rules strings.Builder
	for i := range strata {
		fmt.Fprintf(&predicates, "(p%d)", i+1)
		fmt.Fprintf(&rules, "(:derived (p%d) (not (p%d)))", i, i+1)
	}
	task := tasktest.Parse(t, fmt.Sprintf("(define (domain d) (:predicates (p0)%s) %s)", &predicates, &rules),
		"(define (problem p) (:domain d) (:init) (:goal (and (p0) (not (p1)))))")
	_, err := validate.Steps(t.Context(), task, nil)
	assert.NoError(t, err)
}

func TestStopsWithItsContext(t *testing.T) {
	task, steps := street(t, 2000)
	stop := errors.New("enough")
	ended, cancel := context.WithCancelCause(t.Context())
	cancel(stop)
	_, err := validate.Steps(ended, task, steps)
	require.ErrorIs(t, err, stop)
	_, err = validate.File(ended, task, pddl.Source{Text: []byte(strings.Join(steps, "\n"))})
	require.ErrorIs(t, err, stop)

	for budget := int64(0); err != nil; budget += limit.Quantum {
		if _, err = validate.Steps(limit.WithBudget(t.Context(), budget), task, steps); err != nil {
			require.ErrorIs(t, err, limit.ErrBudget)
		}
	}
}

func BenchmarkValidate(b *testing.B) {
	for _, c := range []struct {
		name  string
		build func(testing.TB, int) (*pddl.Task, []string)
		size  int
	}{{"blocks", tower, 2000}, {"blocks", tower, 200_000}, {"derived", street, 2000}, {"wide", relay, 100_000}} {
		b.Run(fmt.Sprintf("%s-%d", c.name, c.size), func(b *testing.B) {
			task, steps := c.build(b, c.size)
			b.Run("steps", func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					_, err := validate.Steps(b.Context(), task, steps)
					require.NoError(b, err)
				}
			})
			file := pddl.Source{Text: []byte(strings.Join(steps, "\n"))}
			b.Run("file", func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					_, err := validate.File(b.Context(), task, file)
					require.NoError(b, err)
				}
			})
		})
	}
}

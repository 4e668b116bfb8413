package relevance_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/agenda/internal/relevance"
	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func enumerate(t *testing.T, task *ground.Task) *exact.Space {
	t.Helper()
	space, err := exact.Enumerate(limit.From(t.Context()), task, 1<<20)
	require.NoError(t, err)
	return space
}

// someStates returns about ten reachable states.
func someStates(t *testing.T, task *ground.Task) (states []ground.State) {
	t.Helper()
	space := enumerate(t, task)
	for id, state := range space.All {
		if id%(1+space.Len()/10) == 0 {
			states = append(states, state.Clone())
		}
	}
	return states
}

// hasPlan reports whether some actions suffice to reach a goal from a state.
func hasPlan(t *testing.T, task *ground.Task, actions []ground.Action, state ground.State, goal []ground.Fact) bool {
	t.Helper()
	return enumerate(t, task.Restrict(actions, state, goal).Task()).Distances()[0] >= 0
}

func TestAChainHoldsAnAchieverOfAllThatItNeeds(t *testing.T) {
	chained := 0
	groundtest.EachRandom(t, groundtest.STRIPS, 300, func(task *ground.Task) {
		selector := relevance.NewSelector(task)
		for _, state := range someStates(t, task) {
			if selector.Start(state, task.Goal(), nil); !selector.Chain() {
				continue
			}
			chained += min(len(selector.Actions()), 1)
			needed, available := slices.Clone(task.Goal()), state.AppendFacts(nil)
			for _, a := range selector.Actions() {
				needed, available = append(needed, task.Precondition(a)...), append(available, task.Add(ground.Effect(a))...)
			}
			require.Subset(t, available, needed)
		}
	})
	assert.Greater(t, chained, 100)
}

func TestWideningEndsWithAPlanIfThereIsOne(t *testing.T) {
	widened := 0
	groundtest.EachRandom(t, groundtest.STRIPS, 300, func(task *ground.Task) {
		selector, relaxed := relevance.NewSelector(task), heuristic.NewRelaxedPlan(task, heuristic.Earliest)
		space := enumerate(t, task)
		distances := space.Distances()
		for id, state := range space.All {
			if id%(1+space.Len()/5) != 0 || distances[id] <= 0 {
				continue
			}
			selector.Start(state, task.Goal(), nil)
			relaxed.Evaluate(state, task.Goal())
			selector.Include(relaxed.AppendEffects(nil))
			for !hasPlan(t, task, selector.Actions(), state, task.Goal()) {
				before := slices.Clone(selector.Actions())
				require.True(t, selector.Widen())
				require.Greater(t, len(selector.Actions()), len(before))
				require.Subset(t, selector.Actions(), before)
				widened++
			}
		}
	})
	assert.Greater(t, widened, 20)
}

func TestASelectionDoesNotDependOnEarlierOnes(t *testing.T) {
	groundtest.EachRandom(t, groundtest.Recursive, 200, func(task *ground.Task) {
		reused := relevance.NewSelector(task)
		for _, state := range someStates(t, task) {
			fresh := relevance.NewSelector(task)
			fresh.Start(state, task.Goal(), nil)
			reused.Start(state, task.Goal(), nil)
			require.Equal(t, fresh.Chain(), reused.Chain())
			require.Equal(t, fresh.Widen(), reused.Widen())
			require.Equal(t, groundtest.ActionNames(task, fresh.Actions()), groundtest.ActionNames(task, reused.Actions()))
		}
	})
}

// blocks grounds a problem on the blocks a to d.
func blocks(t *testing.T, initial, goal string) *ground.Task {
	t.Helper()
	return groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain blocks) (:predicates (on ?x ?y) (down ?x) (clear ?x) (held ?x) (free))
		  (:action lift :parameters (?x) :precondition (and (free) (clear ?x) (down ?x))
		    :effect (and (held ?x) (not (free)) (not (clear ?x)) (not (down ?x))))
		  (:action drop :parameters (?x) :precondition (held ?x) :effect (and (free) (clear ?x) (down ?x) (not (held ?x))))
		  (:action unstack :parameters (?x ?y) :precondition (and (free) (clear ?x) (on ?x ?y))
		    :effect (and (held ?x) (clear ?y) (not (free)) (not (clear ?x)) (not (on ?x ?y))))
		  (:action stack :parameters (?x ?y) :precondition (and (held ?x) (clear ?y))
		    :effect (and (free) (clear ?x) (on ?x ?y) (not (held ?x)) (not (clear ?y)))))`,
		Problem: "(define (problem p) (:domain blocks) (:objects a b c d) (:init (free) " + initial + ") (:goal (and " + goal + ")))",
	})
}

func TestWhatIsInTheWayGoesToAPreferredPlace(t *testing.T) {
	task := blocks(t, "(clear c) (on c a) (down a) (clear b) (down b) (clear d) (down d)", "(on a b) (on c d)")
	goal, onD := []ground.Fact{groundtest.Fact(t, task, "(on a b)")}, groundtest.Fact(t, task, "(on c d)")
	selector := relevance.NewSelector(task)
	for removal, preferred := range map[string]func(ground.Fact) bool{
		"(drop c)":    nil,
		"(stack c d)": func(f ground.Fact) bool { return f == onD },
	} {
		selector.Start(task.Initial(), goal, preferred)
		require.True(t, selector.Chain())
		assert.Subset(t, groundtest.ActionNames(task, selector.Actions()), []string{"(unstack c a)", removal, "(lift a)", "(stack a b)"})
	}
}

func TestOneGoalAmongManyBlocksNeedsFewActions(t *testing.T) {
	const n = 30
	task := groundtest.Generated(t, generate.Blocks(n, 1))
	selector := relevance.NewSelector(task)
	for _, goal := range task.Goal() {
		selector.Start(task.Initial(), []ground.Fact{goal}, nil)
		require.True(t, selector.Chain())
		assert.LessOrEqual(t, len(selector.Actions()), 4*n, "of %d", task.NumActions())
	}
}

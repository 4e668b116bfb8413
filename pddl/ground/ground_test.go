package ground_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

// Walking the ground task and the plain interpreter side by side checks facts, actions, rules, costs
// and groups at once. Equal shortest plans show that nothing relevant was dropped.
func TestAgreesWithInterpreter(t *testing.T) {
	for _, mode := range []tasktest.Mode{tasktest.STRIPS, tasktest.ADL, tasktest.Derived} {
		t.Run(mode.String(), func(t *testing.T) {
			for seed := range uint64(120) {
				text := tasktest.Random(seed, mode)
				if seed%3 == 0 { // an undefined cost matters all the same
					text.Problem = strings.Replace(text.Problem, "(:metric minimize (total-cost))", "", 1)
				}
				parsed := text.Parse(t)
				plain := pddltest.NewInterpreter(parsed)
				want := plain.Explore()
				task, err := ground.Ground(t.Context(), parsed)
				if unsolvable := new(ground.UnsolvableError); errors.As(err, &unsolvable) {
					require.False(t, want.Solvable, "%s\n%s", err, text)
					continue
				}
				require.NoError(t, err)
				shortest := walkTogether(t, task, plain)
				if assert.Equal(t, want.Solvable, shortest >= 0) && want.Solvable {
					assert.Equal(t, len(want.Plan), shortest)
				}
				require.False(t, t.Failed(), "seed %d\n%s", seed, text)
			}
		})
	}
}

// walkTogether visits the ground task's states breadth first, and returns the length of a shortest
// plan or -1.
func walkTogether(t *testing.T, task *ground.Task, plain *pddltest.Interpreter) (shortest int) {
	t.Helper()
	sim, registry := task.NewSimulator(), task.NewRegistry()
	state, next := task.Initial(), task.Initial()
	registry.Insert(state)
	twins, depths := []pddltest.State{plain.Initial()}, []int{0}
	shortest = -1
	for id := 0; id < registry.Len() && !t.Failed(); id++ {
		registry.Load(ground.StateID(id), state)
		checkState(t, task, state, plain.Atoms(twins[id]))
		assert.Equal(t, plain.IsGoal(twins[id]), state.HoldsAll(task.Goal()))
		if shortest < 0 && state.HoldsAll(task.Goal()) {
			shortest = depths[id]
		}
		applicable := sim.AppendApplicable(nil, state)
		for a := range ground.Action(task.NumActions()) {
			step, applies := plain.Apply(twins[id], task.ActionName(a))
			if applies != slices.Contains(applicable, a) || applies && math.Abs(task.CostIn(state, a)-step.Cost) > 1e-9 {
				t.Errorf("%s: applies %v at cost %v, ground cost %v", task.ActionName(a), applies, step.Cost, task.CostIn(state, a))
			} else if applies {
				sim.Apply(state, a, next)
				if _, isNew := registry.Insert(next); isNew {
					twins, depths = append(twins, step.Next), append(depths, depths[id]+1)
				}
			}
		}
	}
	return shortest
}

func checkState(t *testing.T, task *ground.Task, state ground.State, atoms []string) {
	t.Helper()
	for f := range ground.Fact(task.NumFacts()) {
		name := task.FactName(f)
		if task.IsNegation(f) {
			assert.NotEqual(t, state.Holds(task.Opposite(f)), state.Holds(f), name)
		} else if !task.IsDerived(f) && slices.Contains(atoms, name) != state.Holds(f) {
			t.Errorf("%s is %v", name, state.Holds(f))
		}
	}
	for g := range ground.Group(task.NumGroups()) {
		held := slices.DeleteFunc(slices.Clone(task.Group(g)), func(f ground.Fact) bool { return !state.Holds(f) })
		if len(held) > 1 {
			t.Errorf("one group holds %v", groundtest.FactNames(task, held))
		}
	}
}

func TestBlocksHaveTheirGroupsAndNoImpossibleActions(t *testing.T) {
	const n = 6
	task := groundtest.Generated(t, generate.Blocks(n, 1))
	assert.Equal(t, 2*n*n, task.NumActions())
	assert.Equal(t, 2*n+1, task.NumGroups())
}

func TestLeavesOutWhatCannotMatter(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain d) (:predicates (at ?x) (road ?x ?y) (waved) (lit) (key))
			(:action go :parameters (?x ?y) :precondition (and (at ?x) (road ?x ?y) (lit))
				:effect (and (at ?y) (not (at ?x))))
			(:action wave :effect (waved))
			(:action dim :precondition (key) :effect (not (lit))))`,
		Problem: `(define (problem p) (:domain d) (:objects a b c)
			(:init (at a) (lit) (road a a) (road a b) (road c a)) (:goal (at b)))`,
	})
	require.Equal(t, 1, task.NumActions())
	assert.Equal(t, "(go a b)", task.ActionName(0))
	assert.Equal(t, 2, task.NumFacts())
	assert.Equal(t, []string{"(at a)"}, groundtest.FactNames(task, task.Precondition(0)))
}

func objects(n int) string {
	var names strings.Builder
	for i := range n {
		fmt.Fprintf(&names, " o%d", i)
	}
	return names.String()
}

func TestQuantifiersJoinAndDisjunctionsStayLinear(t *testing.T) {
	// Trying every binding would take 100^6 steps, and a normal form 2^100 clauses.
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain d) (:requirements :adl) (:predicates (row ?a ?b ?c ?d ?e ?f) (l ?x) (r ?x) (done))
			(:action set :parameters (?x) :effect (l ?x))
			(:action spread :effect (forall (?a ?b ?c ?d ?e ?f) (when (and (row ?a ?b ?c ?d ?e ?f) (l ?a)) (forall (?x) (r ?x)))))
			(:action finish :effect (done) :precondition (and
				(exists (?a ?b ?c ?d ?e ?f) (and (row ?a ?b ?c ?d ?e ?f) (l ?f)))
				(forall (?a ?b ?c ?d ?e ?f) (imply (row ?a ?b ?c ?d ?e ?f) (l ?b)))
				(forall (?x) (or (l ?x) (r ?x))))))`,
		Problem: `(define (problem p) (:domain d) (:objects` + objects(100) + `) (:init (row o1 o2 o3 o4 o5 o6)) (:goal (done)))`,
	})
	assert.Equal(t, 102, task.NumActions())
	assert.Equal(t, 200, task.NumRules())
}

func TestNamesDisjunctions(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain d) (:requirements :adl) (:predicates (p) (q) (r))
			(:action all :effect (and (p) (q) (not (r)))))`,
		Problem: `(define (problem p) (:domain d) (:init (r)) (:goal (or (p) (and (q) (not (r))))))`,
	})
	assert.Equal(t, []string{"(or (p) (and (q) (not (r))))"}, groundtest.FactNames(task, task.Goal()))
}

func TestStopsWithTheContext(t *testing.T) {
	big := generate.Blocks(200, 1)
	ctx, cancel := context.WithCancel(t.Context())
	parsed := tasktest.Parse(t, big.Domain, big.Problem)
	cancel()
	_, err := ground.Ground(ctx, parsed)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestSubtaskBehavesLikeItsOriginal(t *testing.T) {
	groundtest.EachRandom(t, groundtest.Recursive, 300, func(task *ground.Task) {
		var some []ground.Action
		for a := ground.Action(0); int(a) < task.NumActions(); a += 2 {
			some = append(some, a)
		}
		sub := task.Restrict(some, task.Initial(), task.Goal())
		sim, subSim := task.NewSimulator(), sub.Task().NewSimulator()
		state, subState, lifted := task.Initial(), sub.Task().Initial(), task.Initial()
		for step := range 20 {
			require.Equal(t, state.HoldsAll(task.Goal()), subState.HoldsAll(sub.Task().Goal()))
			applicable := subSim.AppendApplicable(nil, subState)
			if len(applicable) == 0 {
				break
			}
			a := applicable[step*7%len(applicable)]
			require.Equal(t, task.ActionName(sub.Original(a)), sub.Task().ActionName(a))
			require.True(t, state.HoldsAll(task.Precondition(sub.Original(a))))
			sim.Apply(state, sub.Original(a), state)
			subSim.Apply(subState, a, subState)
			sim.Lift(sub, subState, lifted)
			require.True(t, state.Equal(lifted))
		}
	})
}

func TestRegistryReturnsWhatWentIn(t *testing.T) {
	task := groundtest.Generated(t, generate.Blocks(30, 1))
	sim, registry := task.NewSimulator(), task.NewRegistry()
	for range 2 { // the second round reuses the memory of the first
		registry.Clear()
		var states []ground.State
		state := task.Initial()
		for step := range 3000 {
			if id, isNew := registry.Insert(state); isNew {
				require.Len(t, states, int(id))
				states = append(states, state.Clone())
			} else {
				require.True(t, state.Equal(states[id]))
			}
			applicable := sim.AppendApplicable(nil, state)
			sim.Apply(state, applicable[step*step%1009%len(applicable)], state)
		}
		require.Greater(t, len(states), 500)
		for id, want := range slices.Backward(states) {
			registry.Load(ground.StateID(id), state)
			require.True(t, want.Equal(state))
		}
	}
}

package lifted_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

// checkMutexes holds the proved groups to every reachable state, and returns how many pairs they exclude.
func checkMutexes(t *testing.T, text tasktest.Text, state *lifted.State) (pairs int) {
	t.Helper()
	mutexes, random := state.FindMutexes(), rand.New(rand.NewPCG(1, 2))
	for range 30 { // so that the state meets the atoms
		for i, steps := 0, applicable(state); i < 30 && len(steps) > 0; i, steps = i+1, applicable(state) {
			state.Apply(steps[random.IntN(len(steps))], nil)
		}
		state.Reset()
	}
	var excluded [][2]string
	for a := range lifted.Atom(state.NumAtoms()) {
		for b := range a {
			if mutexes.Exclude(a, b) {
				excluded = append(excluded, [2]string{state.Name(a.Literal(true)), state.Name(b.Literal(true))})
			}
		}
	}
	if len(excluded) == 0 {
		return 0
	}
	plain := pddltest.NewInterpreter(text.Parse(t))
	for _, reachable := range plain.Explore().States {
		atoms := plain.Atoms(reachable)
		for _, pair := range excluded {
			if slices.Contains(atoms, pair[0]) && slices.Contains(atoms, pair[1]) {
				require.Fail(t, "two atoms of a group hold together", "%v\n%s", pair, text)
			}
		}
	}
	return len(excluded)
}

func TestGroupsHoldInEveryReachableState(t *testing.T) {
	withGroups := 0
	eachCovered(t, 300, func(text tasktest.Text, state *lifted.State) { withGroups += min(1, checkMutexes(t, text, state)) })
	assert.Greater(t, withGroups, 50)
	for _, task := range []generate.Task{generate.Blocks(4, 1), generate.Blocks3(4, 1), generate.Gripper(3), generate.Hanoi(3)} {
		text := tasktest.Text{Domain: task.Domain, Problem: task.Problem}
		state, err := initialState(t, text)
		require.NoError(t, err)
		assert.Positive(t, checkMutexes(t, text, state), task.Name)
	}
}

func TestGroundSizeCountsTheBindingsThatStaticAtomsAllow(t *testing.T) {
	size := func(task generate.Task) float64 {
		return lifted.GroundSize(tasktest.Parse(t, task.Domain, task.Problem))
	}
	assert.Equal(t, 2*100*100+2*100.0, size(generate.Blocks(100, 1)))
	roads := tasktest.Parse(t,
		`(define (domain d) (:predicates (at ?x) (road ?x ?y))
			(:action go :parameters (?x ?y) :precondition (and (at ?x) (road ?x ?y)) :effect (and (at ?y) (not (at ?x)))))`,
		`(define (problem p) (:domain d) (:objects a b c d e) (:init (at a) (road a b) (road b c) (road c d)) (:goal (at d)))`)
	assert.InDelta(t, 3, lifted.GroundSize(roads), 1e-9)
}

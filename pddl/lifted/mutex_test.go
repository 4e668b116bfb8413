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
		steps := applicable(state)
		if len(steps) == 0 {
			state.Reset()
			continue
		}
		random.Shuffle(len(steps), func(i, j int) { steps[i], steps[j] = steps[j], steps[i] })
		for _, step := range steps[1:min(len(steps), 10)] {
			state.Undo(state.Apply(step, nil))
		}
		state.Apply(steps[0], nil)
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
	eachRandomTask(t, func(text tasktest.Text, state *lifted.State) { withGroups += min(1, checkMutexes(t, text, state)) })
	assert.Greater(t, withGroups, 50)
	for _, task := range []generate.Task{generate.Blocks(4, 1), generate.Blocks3(4, 1), generate.Gripper(3), generate.Hanoi(3)} {
		text := tasktest.Text{Domain: task.Domain, Problem: task.Problem}
		state, err := initialState(t, text)
		require.NoError(t, err)
		assert.Positive(t, checkMutexes(t, text, state), task.Name)
	}
}

package validate_test

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/pddltest"
	"github.com/cairn-planner/cairn/pddl/validate"
)

func TestReplayAgreesWithThePlainInterpreter(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, mode := range tasktest.Modes {
		for seed := range uint64(60) {
			text := tasktest.Random(seed, mode)
			task := text.Parse(t)
			in, replay := pddltest.NewInterpreter(task), validate.NewReplay(task)
			state := in.Initial()
			for i, step := range randomWalk(in, seed, 6) {
				if i == 3 { // the replay outlives a question that was cut short
					_, err := replay.Applicable(ended)
					require.ErrorIs(t, err, context.Canceled)
				}
				agreesOnAState(t, replay, in, state, text)
				require.NoError(t, replay.Apply(step), text)
				next, _ := in.Apply(state, step)
				state = next.Next
			}
			agreesOnAState(t, replay, in, state, text)
		}
	}
}

func agreesOnAState(t *testing.T, replay *validate.Replay, in *pddltest.Interpreter, state pddltest.State, text tasktest.Text) {
	t.Helper()
	var want []string
	for _, successor := range in.Successors(state) {
		want = append(want, successor.Step)
	}
	applicable, err := replay.Applicable(t.Context())
	require.NoError(t, err)
	require.ElementsMatch(t, want, applicable, text)
	for _, step := range in.AllSteps() {
		if !slices.Contains(want, step) {
			require.Error(t, replay.Apply(step), text) // and it must leave no trace
		}
	}

	require.Equal(t, in.IsGoal(state), replay.AtGoal(), text)
	require.Equal(t, state, pddltest.NewInterpreter(replay.Task()).Initial(), text)
	atoms := in.Atoms(state)
	require.Subset(t, atoms, replay.Facts(), text)
	for _, atom := range in.Atoms(pddltest.State(slices.Repeat([]byte{1}, len(state)))) {
		holds, err := replay.Holds(atom)
		require.NoError(t, err)
		require.Equal(t, slices.Contains(atoms, atom), holds, "%v\n%s", text, atom)
	}
}

func TestReplaySaysWhatIsWrong(t *testing.T) {
	replay := validate.NewReplay(tasktest.Example(t, "courier").Parse(t))
	require.NoError(t, replay.Apply("(DRIVE depot mill)"))
	assert.Equal(t, []string{"(at box depot)", "(road depot mill)", "(road mill town)", "(van-at mill)"}, replay.Facts())
	assert.EqualError(t, replay.Apply("(load box depot)"), "step 2, (load box depot): the precondition (van-at depot) does not hold")

	holds, err := replay.Holds("(not(Van-At depot))")
	assert.True(t, holds && err == nil)
	_, err = replay.Holds("(van-at mil)")
	assert.ErrorIs(t, err, pddl.ErrInvalid)
	assert.ErrorContains(t, err, `unknown object "mil"; did you mean "mill"?`)
}

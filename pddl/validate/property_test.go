package validate_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/pddltest"
	"github.com/cairn-planner/cairn/pddl/validate"
)

// At the end of a random walk, the validator and the plain interpreter must agree on the cost, on
// every atom and on the applicability of every step.
func TestAgreesWithThePlainInterpreter(t *testing.T) {
	for _, mode := range tasktest.Modes {
		for seed := range uint64(80) {
			agreesOnAWalk(t, tasktest.Random(seed, mode), seed)
		}
	}
}

func agreesOnAWalk(t *testing.T, text tasktest.Text, seed uint64) {
	t.Helper()
	task := text.Parse(t)
	in := pddltest.NewInterpreter(task)
	random := rand.New(rand.NewPCG(seed, 1))

	var walk []string
	state, cost := in.Initial(), 0.0
	for range 12 {
		_, err := validate.Steps(t.Context(), task, walk)
		require.Equal(t, in.IsGoal(state), err == nil, "%v\n%v: %v", text, walk, err)

		successors := in.Successors(state)
		for _, step := range in.AllSteps() {
			want := slices.ContainsFunc(successors, func(s pddltest.Transition) bool { return s.Step == step })
			_, err := validate.Steps(t.Context(), task, append(slices.Clip(walk), step))
			if got := failingStep(t, err) == 0; got != want {
				t.Fatalf("%v\n%v then %s: applicable is %v, but the validator says %v", text, walk, step, want, err)
			}
		}
		if len(successors) == 0 {
			break
		}
		next := successors[random.IntN(len(successors))]
		walk, state, cost = append(walk, next.Step), next.Next, cost+next.Cost
	}

	exact := withGoal(text, in.Atoms(state), in.Atoms(pddltest.State(strings.Repeat("\x01", len(state)))))
	report, err := validate.Steps(t.Context(), exact.Parse(t), walk)
	require.NoError(t, err, "%v\n%v", exact, walk)
	require.InDelta(t, cost, report.Cost, 1e-9, "%v\n%v", exact, walk)
	require.Equal(t, len(walk), report.Steps)
}

func TestTheStepThatIsBlamedForAnUnmetAtomIsTheLastToUndoIt(t *testing.T) {
	blamed := 0
	for seed := range uint64(60) {
		text := tasktest.Random(seed, tasktest.Derived)
		task := text.Parse(t)
		in := pddltest.NewInterpreter(task)
		walk, state, undoers := randomWalk(in, seed, 8), in.Initial(), map[string]int{}
		for i, step := range walk {
			next, _ := in.Apply(state, step)
			for _, atom := range in.Atoms(state) {
				undoers[atom] = i + 1
			}
			state = next.Next
		}
		for _, atom := range in.Atoms(state) {
			delete(undoers, atom)
		}
		before, _, _ := strings.Cut(text.Problem, "(:goal ")
		for atom, step := range undoers {
			_, err := validate.Steps(t.Context(), tasktest.Parse(t, text.Domain, before+"(:goal "+atom+"))"), walk)
			require.ErrorContains(t, err, fmt.Sprintf("; step %d, %s, ", step, walk[step-1]), text)
			blamed++
		}
	}
	assert.Greater(t, blamed, 50)
}

func failingStep(t *testing.T, err error) int {
	t.Helper()
	if err == nil {
		return 0
	}
	var fault *validate.Error
	require.ErrorAs(t, err, &fault)
	return fault.Step
}

// withGoal replaces the goal of a random task by the description of one whole state.
func withGoal(text tasktest.Text, trueAtoms, allAtoms []string) tasktest.Text {
	literals := slices.Clone(allAtoms)
	for i, atom := range literals {
		if !slices.Contains(trueAtoms, atom) {
			literals[i] = "(not " + atom + ")"
		}
	}
	before, after, _ := strings.Cut(text.Problem, "(:goal ")
	text.Problem = before + "(:goal (and " + strings.Join(literals, " ") + "))"
	if strings.Contains(after, ":metric") {
		text.Problem += "(:metric minimize (total-cost))"
	}
	text.Problem += ")"
	return text
}

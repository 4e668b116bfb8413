package analysis

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func invertibility(t *testing.T, task *ground.Task) Invertibility {
	t.Helper()
	result, err := CheckInvertibility(t.Context(), task)
	require.NoError(t, err)
	return result
}

func TestSection33InvertibleDomains(t *testing.T) {
	for _, task := range []generate.Task{generate.Blocks(5, 1), generate.Hanoi(4), generate.Gripper(3), generate.Logistics(3, 1)} {
		assert.Equal(t, Invertibility{Invertible: true}, invertibility(t, groundtest.Generated(t, task)), task.Name)
	}
	assert.False(t, invertibility(t, groundtest.Generated(t, generate.Tyreworld(1))).Invertible)
}

func TestWhyATaskIsNotInvertible(t *testing.T) {
	const back = "(:action back :precondition (b) :effect (and (a) (not (b))))"
	for reason, actions := range map[string][]string{
		"":                           {"(:action go :precondition (a) :effect (and (b) (not (a))))", back},
		"(go) has no inverse action": {"(:action go :precondition (a) :effect (and (b) (not (a))))"},
		"(go) deletes (a) without needing it": {
			"(:action go :effect (and (b) (not (a))))", back, "(:action set :precondition (a) :effect (b))",
		},
		"(go) has conditional effects, which the test does not cover": {
			"(:action go :effect (when (a) (and (b) (not (a)))))", back,
		},
		"(go) adds (b), which may be true already": {
			"(:action go :precondition (a) :effect (and (b) (not (a))))", back, "(:action set :effect (b))",
		},
	} {
		result := invertibility(t, groundtest.Ground(t, propositional("(a)", "(b)", actions...)))
		assert.Equal(t, Invertibility{Invertible: reason == "", Reason: reason}, result)
	}
}

// TestTheorem7 uses pairs of actions that swap two atoms, some with a further precondition.
func TestTheorem7(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	atom := func() string { return fmt.Sprintf("(p%d)", random.IntN(6)) }
	passed, failed := 0, 0
	for range 1000 {
		var actions []string
		for i := range 3 {
			from, to, guard := atom(), atom(), []string{"", "", atom(), "(not " + atom() + ")"}
			if i == 0 {
				from, to = "(p0)", "(p1)"
			}
			const swap = "(:action %s%d :precondition (and %s %s) :effect (and (not %[3]s) %[5]s))"
			actions = append(actions, fmt.Sprintf(swap, "go", i, from, guard[random.IntN(4)], to),
				fmt.Sprintf(swap, "back", i, to, guard[random.IntN(4)], from))
		}
		task, err := ground.Ground(t.Context(), propositional("(p0) "+atom(), "(p1)", actions...).Parse(t))
		if err != nil {
			continue
		}
		if !invertibility(t, task).Invertible {
			failed++
			continue
		}
		passed++
		space := enumerate(t, task)
		for id := range space.Len() {
			_, successors := space.Transitions(id)
			for _, successor := range successors {
				_, back := space.Transitions(int(successor))
				require.Contains(t, back, int32(id), actions)
			}
		}
	}
	assert.Greater(t, passed, 100)
	assert.Greater(t, failed, 100)
}

package ground_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

func TestFollowTurnsAnyPlanIntoOneOfTheGroundTask(t *testing.T) {
	random, shortened := rand.New(rand.NewPCG(4, 4)), 0
	for seed := range uint64(600) {
		text := tasktest.Random(seed, []tasktest.Mode{tasktest.STRIPS, tasktest.Conjunctive, tasktest.ADL}[seed%3])
		plain := pddltest.NewInterpreter(text.Parse(t))
		var walk, steps []string
		for state := plain.Initial(); len(walk) < 25; {
			successors := plain.Successors(state)
			if len(successors) == 0 {
				break
			}
			next := successors[random.IntN(len(successors))]
			if walk, state = append(walk, next.Step), next.Next; plain.IsGoal(state) {
				steps = walk
			}
		}
		if steps == nil {
			continue
		}
		task := groundtest.Ground(t, text)
		plan := task.Follow(steps)
		_, err := plain.Replay(groundtest.ActionNames(task, plan))
		require.NoError(t, err, "%v\n%s", steps, text)
		shortened += min(1, len(steps)-len(plan))
	}
	assert.Greater(t, shortened, 50)
}

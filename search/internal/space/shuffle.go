package space

import (
	"math/rand/v2"

	"github.com/cairn-planner/cairn/pddl/ground"
)

// A Shuffler puts the successors of a state in the order in which to try them.
type Shuffler func([]ground.Action)

// NewShuffler returns the shuffler for a seed. That of seed 0 changes nothing.
func NewShuffler(seed uint64) Shuffler {
	if seed == 0 {
		return func([]ground.Action) {}
	}
	random := rand.New(rand.NewPCG(seed, 0))
	return func(actions []ground.Action) {
		random.Shuffle(len(actions), func(i, j int) { actions[i], actions[j] = actions[j], actions[i] })
	}
}

package gbfs

import (
	"math/rand/v2"

	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// typeBuckets is type-based exploration (Xie, Müller, Holte and Imai, 2014). It sorts states by their
// estimate and depth, and draws among the kinds and not the states. So a search also goes back to where
// it has seldom been, however large the plateau that it is stuck on.
type typeBuckets struct {
	random *rand.Rand
	places map[stateType]int
	queues []space.Queue
}

type stateType struct{ estimate, depth int32 }

func newTypeBuckets(seed uint64) *typeBuckets {
	return &typeBuckets{random: rand.New(rand.NewPCG(seed, 1)), places: map[stateType]int{}}
}

func (b *typeBuckets) add(kind stateType, id ground.StateID) {
	place, known := b.places[kind]
	if !known {
		place, b.places[kind] = len(b.queues), len(b.queues)
		b.queues = append(b.queues, space.Queue{})
	}
	const lanes = 8 // a random key roughly shuffles a bucket
	b.queues[place].Push(b.random.IntN(lanes), id)
}

// draw returns a random bucket, which may be empty.
func (b *typeBuckets) draw() *space.Queue { return &b.queues[b.random.IntN(len(b.queues))] }

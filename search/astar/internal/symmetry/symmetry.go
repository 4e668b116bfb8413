// Package symmetry finds permutations of a task's facts that keep its actions, costs and goal (Shleyfman,
// Katz, Helmert, Sievers and Wehrle, 2015). The cheapest plans from a state and from its image cost the same,
// so a search needs only one of the two.
package symmetry

import (
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// accepts is what a structure describes in full.
const accepts = feature.Classical

// A Group is given by its generators. It is safe for concurrent use.
type Group struct{ generators []generator }

type generator struct {
	// moves says, in ascending order, where each fact that changes gets its truth from.
	moves []pair
	swaps []pair // do that
}

type pair struct{ fact, other ground.Fact }

// Find returns the symmetries that it finds before the meter stops, or nil if there are none.
func Find(meter *limit.Meter, task *ground.Task) *Group {
	if !task.Features().Within(accepts) || meter.Spend(100*task.NumEffects()) != nil {
		return nil
	}
	var group Group
	for _, image := range (&finder{newStructure(task), meter}).generators(task.NumFacts()) {
		group.generators = append(group.generators, newGenerator(image[:task.NumFacts()]))
	}
	if group.generators == nil {
		return nil
	}
	return &group
}

func newGenerator(image []vertex) (g generator) {
	done := make([]bool, len(image))
	for v, w := range image {
		if vertex(v) != w {
			g.moves = append(g.moves, pair{ground.Fact(v), ground.Fact(w)})
		}
		for u := vertex(v); !done[u]; u = image[u] {
			if done[u] = true; image[u] != vertex(v) {
				g.swaps = append(g.swaps, pair{ground.Fact(u), ground.Fact(image[u])})
			}
		}
	}
	return g
}

// Len returns the number of generators.
func (g *Group) Len() int { return len(g.generators) }

// Canonize replaces a state by a symmetric one, and returns the work. It applies generators while one brings a
// true fact further to the front, so most symmetric states end up the same, but not all.
func (g *Group) Canonize(state ground.State) (work int) {
	for i, idle := 0, 0; idle < len(g.generators); i++ {
		if i == len(g.generators) {
			i = 0
		}
		generator := &g.generators[i]
		improves, read := generator.improves(state)
		if work, idle = work+2+read, idle+1; improves {
			for _, swap := range generator.swaps {
				state.Swap(swap.fact, swap.other)
			}
			// Neighbours tend to swap neighbouring objects, so going back makes this an insertion sort.
			work, idle, i = work+len(generator.swaps), 0, max(i-2, -1)
		}
	}
	return work
}

func (g *generator) improves(state ground.State) (improves bool, read int) {
	for i, move := range g.moves {
		if next := state.Holds(move.other); next != state.Holds(move.fact) {
			return next, i
		}
	}
	return false, len(g.moves)
}

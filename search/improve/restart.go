package improve

import (
	"context"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/gbfs"
)

// greedySearches differ in the plans that they tend to.
var greedySearches = [...]gbfs.Options{
	{Supporters: heuristic.Cheapest, Landmarks: true},
	{Supporters: heuristic.Cheapest, Landmarks: true, Novelty: true, Lookahead: true},
	{Supporters: heuristic.Earliest, Helpful: true},
	{Supporters: heuristic.Easiest, Landmarks: true, Novelty: true},
}

// startOver looks for any other plan, and polishes that. It helps where the best plan is bad as a whole.
func (im *improver) startOver(meter *limit.Meter, budget int64) {
	options := greedySearches[im.newStarts%len(greedySearches)]
	im.newStarts, options.Seed = im.newStarts+1, im.random.Uint64()
	problem := search.Problem{Task: im.task, Start: im.task.Initial(), Goal: im.task.Goal()}
	found, err := gbfs.New(options).Search(limit.WithMeter(context.Background(), meter), problem)
	if err == nil && found.Outcome == search.Solved {
		plan, _ := Polish(meter, im.task, RemoveRedundant(meter, im.task, found.Plan), budget, options.Seed)
		im.adopt(plan)
	}
}

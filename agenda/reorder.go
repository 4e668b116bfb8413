package agenda

import (
	"context"
	"errors"
	"slices"

	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// wideEntry is a number of goals that are too many for one search, where entry after entry is as large.
const wideEntry = 24

// reorder splits some goals into entries by ≤h on what is left of the task. The goals that are kept may have closed
// the ways that left the others without an order: once a row of tiles is painted, the next can be reached from one
// side only.
func (r *run) reorder(ctx context.Context, goals []ground.Fact) ([][]ground.Fact, error) {
	if len(goals) < 2 {
		return [][]ground.Fact{goals}, nil
	}
	rest, original, err := r.task.Onward(r.meter, r.state, r.kept, goals)
	if _, keptMustGo := errors.AsType[*ground.UnsolvableError](err); keptMustGo {
		return [][]ground.Fact{goals}, nil
	} else if err != nil {
		return nil, err
	}
	finer, err := Build(limit.WithMeter(ctx, r.meter), rest, analysis.NewHeuristicOrdering(rest))
	if err != nil {
		return nil, err
	}
	entries, isEarly := finer.entries[:len(finer.entries)-1], map[ground.Fact]bool{}
	for _, entry := range entries {
		for i, f := range entry {
			entry[i], isEarly[original[f]] = original[f], true
		}
	}
	return append(entries, slices.DeleteFunc(slices.Clone(goals), func(goal ground.Fact) bool { return isEarly[goal] })), nil
}

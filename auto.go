package cairn

import (
	"context"
	"errors"

	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/bfws"
	"github.com/cairn-planner/cairn/search/ehc"
	"github.com/cairn-planner/cairn/search/gbfs"
)

// million is an amount of work that takes a few milliseconds.
const million = 1 << 20

// autoStrategies starts with the agenda and hill-climbing. Where that takes long, four searches join
// in, whose strengths differ. The best-first search is complete, and never gives up.
func (p *planner) autoStrategies() []strategy {
	size := int64(p.task.NumEffects())
	headStart, patience := million+20*size, 8*million+200*size
	decompose := decomposes(p.task, p.agenda)
	if decompose {
		// That is linear in the task if it works at all, and the others would only take memory.
		headStart += 1000 * size
	}
	pruned := &prunedTask{whole: p.task}
	bestFirst := gbfs.New(gbfs.Options{Supporters: heuristic.Easiest, Landmarks: true, Novelty: true, Types: true, Seed: p.Seed})
	return []strategy{
		{"agenda and hill-climbing", 0, p.climb(decompose, patience)},
		{"probes", headStart, p.probe(patience)},
		{"best-first search", headStart + 2*patience, pruned.solveWith(bestFirst)},
		{"width search", headStart + 2*patience, p.widen(pruned, false)},
		{"guided width search", headStart + 10*patience, p.widen(pruned, true)},
	}
}

// climb follows the agenda, and where that fails, again at another grain. Each try is short if it fails.
func (p *planner) climb(decompose bool, patience int64) attempt {
	grains := []grain{wholeEntries, reducedGoals, singleGoals}
	if decompose {
		grains[0], grains[1] = reducedGoals, wholeEntries
	}
	if len(p.task.Goal()) == 1 {
		grains = grains[:1]
	}
	return func(ctx context.Context) (result search.Result, err error) {
		var stats search.Stats
		for _, g := range grains {
			result, err = untilStalled(ctx, patience, p.underAgenda(ehc.New(p.Seed), g))
			if stats.Add(result.Stats); err != nil || result.Outcome != search.GaveUp {
				break
			}
		}
		result.Stats = stats
		return result, err
	}
}

// widen runs a width search, and starts it afresh before its states fill a few gigabytes.
func (p *planner) widen(pruned *prunedTask, guided bool) attempt {
	const budget = 12_000 * million
	return p.restarting(func(ctx context.Context, _ int, seed uint64) (search.Result, error) {
		result, err := pruned.solveWith(bfws.New(bfws.Options{Guided: guided, Seed: seed}))(limit.WithBudget(ctx, budget))
		if errors.Is(err, limit.ErrBudget) {
			return result, nil
		}
		return result, err
	})
}

// probes differ in what they prefer. The first follows the action costs, since a leap is blind to them.
var probes = []gbfs.Options{
	{Supporters: heuristic.Cheapest, Landmarks: true, Novelty: true, Lookahead: true},
	{Supporters: heuristic.Cheapest, Landmarks: true},
	{Supporters: heuristic.Earliest, Landmarks: true, Novelty: true, Lookahead: true},
	{Supporters: heuristic.Earliest, Helpful: true},
}

const earlyProbes = 8

// probe restarts with other choices, and more patience, whenever a search stalls. A greedy search often
// succeeds at once or else not for ages, so many short ones beat a long one.
func (p *planner) probe(patience int64) attempt {
	return p.restarting(func(ctx context.Context, round int, seed uint64) (search.Result, error) {
		options := probes[round%len(probes)]
		if options.Seed = seed; round > 0 {
			patience += patience / 8
		}
		// Late probes seldom succeed, so each first sits out a while, in favour of the other strategies.
		if round >= earlyProbes {
			if err := limit.From(ctx).Spend(int(3 * patience)); err != nil {
				return search.Result{}, err
			}
		}
		return untilStalled(ctx, patience, func(ctx context.Context) (search.Result, error) {
			return searchWhole(ctx, gbfs.New(options), p.task)
		})
	})
}

// restarting repeats a search, each time with another seed, for as long as it gives up.
func (p *planner) restarting(run func(ctx context.Context, round int, seed uint64) (search.Result, error)) attempt {
	return func(ctx context.Context) (search.Result, error) {
		var stats search.Stats
		for round := 0; ; round++ {
			result, err := run(ctx, round, p.Seed<<32+uint64(round))
			if stats.Add(result.Stats); err != nil || result.Outcome != search.GaveUp {
				result.Stats = stats
				return result, err
			}
		}
	}
}

var errStalled = errors.New("no progress")

// untilStalled gives up an attempt that has gone without a better estimate for half as long as it took
// to get there, and for some patience beyond.
func untilStalled(ctx context.Context, patience int64, run attempt) (search.Result, error) {
	gauge := progress.From(ctx)
	gauge.StartEntry(0, 0)
	var improvements, improvedAt int64
	result, err := run(limit.WithCheck(ctx, func(spent int64) error {
		if now := gauge.Read().Improvements; now > improvements {
			improvements, improvedAt = now, spent
		} else if spent > improvedAt+improvedAt/2+patience {
			return errStalled
		}
		return nil
	}))
	if errors.Is(err, errStalled) {
		return search.Result{Outcome: search.GaveUp, Stats: result.Stats}, nil
	}
	return result, err
}

func searchWhole(ctx context.Context, backend search.Backend, task *ground.Task) (search.Result, error) {
	return backend.Search(ctx, search.Problem{Task: task, Start: task.Initial(), Goal: task.Goal()})
}

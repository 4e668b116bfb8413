package portfolio

import (
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/portfolio/internal/thrift"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/gbfs"
)

// probes differ in what they prefer. The first follows the action costs, since a leap is blind to them.
var probes = []gbfs.Options{
	{Supporters: heuristic.Cheapest, Landmarks: true, Novelty: true, Lookahead: true},
	{Supporters: heuristic.Cheapest, Landmarks: true},
	{Supporters: heuristic.Earliest, Landmarks: true, Novelty: true, Lookahead: true},
	{Supporters: heuristic.Earliest, Helpful: true},
}

// probe restarts with other choices, and more patience, whenever a search stalls. A greedy search often
// succeeds at once or else not for ages, so many short ones beat a long one. Where supplies can run
// out, every other probe is followed by a thrifty one.
func (p *portfolio) probe(patience int64) attempt {
	var thrifty *thrift.Planner
	return retrying(forever, func(w worker, try int) (search.Result, error) {
		options := probes[try%len(probes)]
		if options.Seed = p.seedFor(try); try > 0 {
			patience += patience / patienceGrowth
		}
		if try >= earlyProbes {
			if err := w.meter.Spend(int(lateProbePause * patience)); err != nil {
				return search.Result{}, err
			}
		}
		result, err := untilStalled(w, patience, wholeGoal(gbfs.New(options), p.task))
		if err != nil || result.Outcome != search.GaveUp || try%2 == 1 {
			return result, err
		}
		if try == 0 {
			thrifty = thrift.New(w.meter, p.task)
		}
		if stats := result.Stats; thrifty != nil {
			result, err = untilStalled(w, patience, func(w worker) (search.Result, error) {
				return thrifty.Search(w.context(), gbfs.New(probes[0]), options.Seed)
			})
			result.Stats.Add(stats)
		}
		return result, err
	})
}

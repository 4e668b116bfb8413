package engine

import (
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/engine/resource"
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
// succeeds at once or else not for ages, so many short ones beat a long one. Where resources can run
// out, every other probe is followed by a search that minimises their use.
func (e *Engine) probe(patience int64) attempt {
	var planner *resource.Planner
	return retrying(forever, func(w worker, try int) (Answer, error) {
		options := probes[try%len(probes)]
		if options.Seed = e.seedFor(try); try > 0 {
			patience += patience / patienceGrowth
		}
		if try >= earlyProbes {
			if err := w.meter.Spend(int(lateProbePause * patience)); err != nil {
				return Answer{}, err
			}
		}
		answer, err := untilStalled(w, patience, wholeGoal(gbfs.New(options), e.ground))
		if err != nil || !answer.IsEmpty() || try%2 == 1 {
			return answer, err
		}
		if try == 0 {
			planner = resource.New(w.meter, e.ground)
		}
		if planner == nil {
			return Answer{}, nil
		}
		return untilStalled(w, patience, func(w worker) (Answer, error) {
			result, err := planner.Search(w.context(), gbfs.New(probes[0]), options.Seed)
			return w.conclude(e.ground, result, err)
		})
	})
}

package report

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
)

// minSeconds keeps a time that was measured as zero out of logarithms.
const minSeconds = 0.001

// A summary is how each configuration did on some tasks.
type summary struct {
	tasks  int // under each seed
	common int // the tasks that the means are taken over, once for each seed
	scores []score

	seeds  int
	bySeed [][]score // by configuration; nil with one seed
}

type score struct {
	config         string
	runs, solved   int
	agile, quality float64
	failures       map[string]int // by status

	seconds, cost, evaluated, peakMiB geometricMean
}

// summarise takes the means over the tasks that all configurations solved, so that they compare like
// with like. A configuration that solved nothing does not count for that.
func summarise(g grid) summary {
	s := tally(g)
	s.takeMeans(g, s.isCommon)
	for _, seed := range g.bySeed() {
		s.seeds, s.tasks = s.seeds+1, max(s.tasks, len(seed.rows))
	}
	if s.seeds > 1 {
		s.bySeed = s.scoresBySeed(g)
	}
	return s
}

// tally counts and scores the runs.
func tally(g grid) summary {
	s := summary{scores: make([]score, len(g.configs))}
	for config, name := range g.configs {
		s.scores[config] = score{config: name, failures: map[string]int{}}
		for _, r := range g.rows {
			s.scores[config].count(r.runs[config], r.bestCost())
		}
	}
	return s
}

func (s *summary) takeMeans(g grid, isCommon func(row) bool) {
	for _, r := range g.rows {
		if isCommon(r) {
			s.common++
			for config := range g.configs {
				if r.solvedBy(config) {
					s.scores[config].measure(r.runs[config])
				}
			}
		}
	}
}

func (s *summary) isCommon(r row) bool {
	for config := range s.scores {
		if s.scores[config].solved > 0 && !r.solvedBy(config) {
			return false
		}
	}
	return !math.IsInf(r.bestCost(), 1)
}

func (r row) bestCost() float64 {
	best := math.Inf(1)
	for config, run := range r.runs {
		if r.solvedBy(config) {
			best = min(best, *run.Cost)
		}
	}
	return best
}

func (s *score) count(run *results.Record, bestCost float64) {
	switch {
	case run == nil:
		return
	case run.IsSolved():
		s.solved++
		s.agile += agileScore(run.SolvedAfter(), run.TimeLimit)
		s.quality += qualityScore(*run.Cost, bestCost)
	default:
		s.failures[run.Status]++
	}
	s.runs++
}

func (s *score) measure(run *results.Record) {
	s.seconds.add(max(run.Seconds, minSeconds))
	s.cost.add(*run.Cost)
	s.peakMiB.add(run.PeakMiB)
	if run.Evaluated != nil {
		s.evaluated.add(float64(*run.Evaluated))
	}
}

func (s *score) describeFailures() string {
	var texts []string
	for _, status := range slices.Sorted(maps.Keys(s.failures)) {
		texts = append(texts, fmt.Sprintf("%d %s", s.failures[status], status))
	}
	return strings.Join(texts, ", ")
}

// agileScore is the competition's: 1 within a second, falling with the logarithm to 0 at the limit.
func agileScore(seconds, limit float64) float64 {
	switch {
	case seconds <= 1:
		return 1
	case seconds >= limit:
		return 0
	default:
		return 1 - math.Log(seconds)/math.Log(limit)
	}
}

// qualityScore is the competition's: the best known cost over this one.
func qualityScore(cost, best float64) float64 {
	if cost == best {
		return 1 // also when both are zero
	}
	return best / cost
}

// A geometricMean leaves out zeros, of which one would wipe out all else.
type geometricMean struct {
	logSum float64
	count  int
}

func (m *geometricMean) add(value float64) {
	if value > 0 {
		m.logSum += math.Log(value)
		m.count++
	}
}

// value returns NaN for a mean of nothing.
func (m *geometricMean) value() float64 { return math.Exp(m.logSum / float64(m.count)) }

package validate

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// Dependencies says how the steps of a valid plan hang together. Steps are given by their indexes, from 0.
// It never changes.
type Dependencies struct {
	task   *model.Task
	atoms  []*relation // by predicate, for the names of the links
	before [][]int32   // by step
	links  []link      // ordered by producer, then by consumer
}

// A Link says that a later step, or the goal, relies on what a step has made true. The fact holds from then until
// it is needed. So a derived fact goes to the last step that it rests on, and the others have their own effects.
type Link struct {
	Fact string // like "(holding a)" or "(not (lit b))"
	To   int    // the later step, or Goal
}

// Goal stands in a Link for the goal.
const Goal = -1

// Trace is like Steps, and also finds the dependencies. That takes time linear in the plan. The rare step
// whose quantifiers or rules would take longer keeps its place among all others, and may lack some links.
func Trace(ctx context.Context, task *pddl.Task, steps []string) (Report, *Dependencies, error) {
	return trace(ctx, task, steps, traceAllowance)
}

func trace(ctx context.Context, task *pddl.Task, steps []string, allowed allowance) (Report, *Dependencies, error) {
	r := newReplay(limit.From(ctx), model.Open(task))
	t := newTracer(r, len(steps), allowed)
	report, err := r.result(len(steps), r.run(planOf(steps)))
	if err != nil {
		return report, nil, err
	}
	if t.traceGoal(); r.meter.Err() != nil {
		return Report{}, nil, r.meter.Err()
	}
	return report, &Dependencies{r.task, r.relations, t.order.before, byProducer(t.links, len(steps))}, nil
}

// After returns the earlier steps that must be finished before a step starts, in ascending order. Most that
// follow from others are left out. Every order that keeps to these is a valid plan, with the same cost and
// the same final state.
func (d *Dependencies) After(step int) []int {
	steps := make([]int, len(d.before[step]))
	for i, earlier := range d.before[step] {
		steps[i] = int(earlier)
	}
	return steps
}

// Serves returns what a step is for, in the order of the later steps, with the goal last.
func (d *Dependencies) Serves(step int) []Link {
	first, _ := slices.BinarySearchFunc(d.links, step, func(l link, step int) int { return int(l.from) - step })
	var links []Link
	seen := map[link]bool{}
	for _, l := range d.links[first:] {
		if int(l.from) != step {
			break
		}
		if !seen[l] {
			seen[l] = true
			links = append(links, Link{d.name(l.fact), int(l.to)})
		}
	}
	return links
}

func (d *Dependencies) name(f fact) string {
	name := d.task.Call(d.task.Predicates[f.predicate].Name, d.atoms[f.predicate].tuples.at(f.tuple))
	if f.isTrue {
		return name
	}
	return "(not " + name + ")"
}

// byProducer is a stable counting sort.
func byProducer(links []link, steps int) []link {
	next := make([]int, steps+1)
	for _, l := range links {
		next[l.from+1]++
	}
	for step := range steps {
		next[step+1] += next[step]
	}
	sorted := make([]link, len(links))
	for _, l := range links {
		sorted[next[l.from]] = l
		next[l.from]++
	}
	return sorted
}

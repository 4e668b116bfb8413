// Package landmark finds the facts that every plan must pass.
package landmark

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// accepts is where every plan is also a relaxed plan.
const accepts = feature.Classical

// A Landmark is a fact that is true at some point of every plan.
type Landmark struct {
	fact          ground.Fact
	needs, undoes []int
}

// Fact returns the fact.
func (l *Landmark) Fact() ground.Fact { return l.fact }

// Needs returns the landmarks, by their places, that hold just before this one first does.
func (l *Landmark) Needs() []int { return l.needs }

// Undoes returns the goals, by their places, that cannot hold at that moment or the next.
func (l *Landmark) Undoes() []int { return l.undoes }

// maxLabelWords bounds the memory of the labels. Past it, candidates are left out.
const maxLabelWords = 1 << 23

// Find returns the goals, in order, and then the other facts that every relaxed plan from the
// start must use (Zhu and Givan, 2003).
func Find(meter *limit.Meter, task *ground.Task, start ground.State, goal []ground.Fact) ([]Landmark, error) {
	if err := inspect.Require("the search for landmarks", task.Features(), accepts); err != nil {
		return nil, err
	}
	l := newLabelling(task, start, meter)
	// A landmark occurs in every relaxed plan, so one such plan holds all the candidates.
	if err := l.propagate(nil); err != nil {
		return nil, err
	}
	candidates := l.relaxedPlanFacts(goal)
	candidates = candidates[:min(len(candidates), max(len(goal), 64*(maxLabelWords/(task.NumFacts()+1))))]
	if len(candidates) > len(goal) {
		if err := l.propagate(candidates); err != nil {
			return nil, err
		}
	}

	found := bitset.New(len(candidates))
	for i, f := range goal {
		if found.Add(i); l.words > 0 {
			found.Or(l.label(f))
		}
	}
	var landmarks []Landmark
	places := map[ground.Fact]int{}
	for i := range found.All {
		places[candidates[i]] = len(landmarks)
		landmarks = append(landmarks, Landmark{fact: candidates[i]})
	}
	goalIn := map[ground.Group]int{}
	for place, f := range goal {
		for _, g := range task.GroupsOf(f) {
			goalIn[g] = place
		}
	}
	for i := range found.All {
		l.relate(&landmarks[places[candidates[i]]], i, places, goalIn)
	}
	return landmarks, nil
}

// relate fills in what a landmark needs and undoes.
func (l *labelling) relate(landmark *Landmark, candidate int, places map[ground.Fact]int, goalIn map[ground.Group]int) {
	if l.start.Holds(landmark.fact) {
		return
	}
	before := l.firstAchieversNeed(landmark.fact, candidate)
	for _, f := range before {
		if place, isLandmark := places[f]; isLandmark {
			landmark.needs = append(landmark.needs, place)
		}
	}
	for _, f := range append(before, landmark.fact) {
		for _, g := range l.task.GroupsOf(f) {
			place, isGoal := goalIn[g]
			if self, known := places[f]; isGoal && (!known || self != place) && !slices.Contains(landmark.undoes, place) {
				landmark.undoes = append(landmark.undoes, place)
			}
		}
	}
}

// firstAchieversNeed returns what is required by all the achievers of a fact that do not depend on it.
func (l *labelling) firstAchieversNeed(f ground.Fact, candidate int) (common []ground.Fact) {
	started := false
	for way := range l.waysTo(f) {
		conditions := l.conditions(way)
		if slices.ContainsFunc(conditions, func(c ground.Fact) bool {
			return !l.reached.Has(int(c)) || l.words > 0 && l.label(c).Has(candidate)
		}) {
			continue
		}
		if !started {
			common, started = slices.Clone(conditions), true
		}
		if common = slices.DeleteFunc(common, func(c ground.Fact) bool { return !slices.Contains(conditions, c) }); len(common) == 0 {
			break
		}
	}
	return common
}

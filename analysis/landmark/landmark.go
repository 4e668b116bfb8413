// Package landmark finds the facts that every plan must pass, and counts those that a path has yet to.
package landmark

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// A Landmark is a fact that is true at some point of every plan.
type Landmark struct {
	Fact ground.Fact
	// Needs lists the landmarks, by their places, that hold just before this one first does.
	Needs []int
	// Undoes lists the goals, by their places, that cannot hold at that moment or the next.
	Undoes []int
}

// maxLabelWords bounds the memory of the labels. Past it, candidates are left out.
const maxLabelWords = 1 << 23

// Find returns the goals, in order, and then the other facts that every relaxed plan from the
// start must use (Zhu and Givan, 2003).
func Find(ctx context.Context, task *ground.Task, start ground.State, goal []ground.Fact) ([]Landmark, error) {
	l := newLabelling(task, start, limit.From(ctx))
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
		landmarks = append(landmarks, Landmark{Fact: candidates[i]})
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
	if l.start.Holds(landmark.Fact) {
		return
	}
	before := l.firstAchieversNeed(landmark.Fact, candidate)
	for _, f := range before {
		if place, isLandmark := places[f]; isLandmark {
			landmark.Needs = append(landmark.Needs, place)
		}
	}
	for _, f := range append(before, landmark.Fact) {
		for _, g := range l.task.GroupsOf(f) {
			place, isGoal := goalIn[g]
			if self, known := places[f]; isGoal && (!known || self != place) && !slices.Contains(landmark.Undoes, place) {
				landmark.Undoes = append(landmark.Undoes, place)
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

package pattern

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

const (
	// A pattern may have so many assignments and transitions at first. The limit of each try is drawn at random,
	// since small patterns are cheap and large ones see more.
	smallest = 1 << 10
	// The highest limit doubles after so many lessons, so many times.
	lessonsPerDoubling, doublings = 10, 11
	// One time in so many, a flaw is picked at random, and not the first.
	wildFlaw = 5
)

// discover returns a new database, measured, that gets an estimate for the current state out of the remaining
// costs, or nil. It adds variables to a pattern until the projection has no free way to a goal.
func (e *Estimator) discover(meter *limit.Meter, known []*database) *database {
	most := smallest << e.random.IntN(min(e.lessons/lessonsPerDoubling, doublings)+1)
	for p := e.seed(known); p != nil && e.charge(meter) == nil; {
		d := e.newDatabase(p)
		if d.state == dead {
			return d
		}
		if e.measure(p); e.distances[d.state] > 0 {
			return d
		}
		flaws := slices.DeleteFunc(e.flaws(p, d.state), func(v variableID) bool { return len(p.stateAt)*e.variables[v].size() > most })
		if len(flaws) == 0 {
			return nil
		}
		flaw := flaws[0]
		if e.random.IntN(wildFlaw) == 0 {
			flaw = flaws[e.random.IntN(len(flaws))]
		}
		pattern := append(slices.Clone(p.pattern), flaw)
		slices.Sort(pattern)
		p = e.project(pattern, most)
	}
	return nil
}

// seed returns a known projection or that of one goal, by the toss of a coin. It may be nil.
func (e *Estimator) seed(known []*database) *projection {
	if len(known) > 0 && e.random.IntN(2) > 0 {
		return known[e.random.IntN(len(known))].projection
	}
	if goal := e.task.Goal(); len(goal) > 0 {
		if v := e.variableOf[goal[e.random.IntN(len(goal))]]; v != noVariable {
			return e.project([]variableID{v}, smallest<<doublings)
		}
	}
	return nil
}

// flaws returns the variables that keep the cheapest way through a projection, which was measured last, from being
// a plan for the current state (Rovner, Sievers and Helmert, 2019). Those that fail first come first.
func (e *Estimator) flaws(p *projection, from abstractState) (flaws []variableID) {
	task, state := e.task, e.trial
	state.CopyFrom(e.current)
	note := func(facts []ground.Fact) {
		first := len(flaws)
		for _, f := range facts {
			if v := e.variableOf[f]; !state.Holds(f) && v != noVariable && !slices.Contains(p.pattern, v) && !slices.Contains(flaws, v) {
				flaws = append(flaws, v)
			}
		}
		fresh := flaws[first:]
		e.random.Shuffle(len(fresh), func(i, j int) { fresh[i], fresh[j] = fresh[j], fresh[i] })
	}
	for step := e.toGoal[from]; step.to != dead; step = e.toGoal[step.to] {
		a := e.bestFit(p, step.label, state)
		note(task.Precondition(a))
		e.sim.Apply(state, a, state)
	}
	note(task.Goal())
	return flaws
}

// bestFit returns one of the cheapest actions of a label that lack the fewest preconditions.
func (e *Estimator) bestFit(p *projection, l label, state ground.State) (best ground.Action) {
	fewest, ties := e.task.NumFacts()+1, 0
	for _, a := range p.actions.At(int(l)) {
		if e.remaining[a] != e.costs[l] {
			continue
		}
		missing := 0
		for _, f := range e.task.Precondition(a) {
			if !state.Holds(f) {
				missing++
			}
		}
		if missing < fewest {
			fewest, ties = missing, 0
		}
		if missing == fewest {
			if ties++; e.random.IntN(ties) == 0 {
				best = a
			}
		}
	}
	e.saturator.work += 60 + 2*e.task.NumRules() + 6*len(p.actions.At(int(l)))
	return best
}

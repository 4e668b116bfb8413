package lazy

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/pddl/lifted"
)

// precedents generalise the orderings that losses have shown. Once (on a b) has had to wait for (on b c),
// every goal (on x y) waits for the goal (on y z) without being tried first. A wrong guess
// only changes the order.
type precedents struct {
	state    *lifted.State
	goals    watchlist
	patterns []precedent
}

// A precedent says that a goal of one kind waits for the goal of another that has one of its objects in some place.
type precedent struct {
	later, earlier argument
}

// An argument is a place in the literals of a predicate.
type argument struct {
	predicate lifted.Predicate
	value     bool
	position  int
}

// maxPrecedents bounds the work for each goal.
const maxPrecedents = 16

func (p *precedents) argumentOf(l lifted.Literal, position int) argument {
	return argument{p.state.Predicate(l.Atom()), l.Value(), position}
}

// addGoals makes some literals known as goals.
func (p *precedents) addGoals(goals []lifted.Literal) {
	for _, goal := range goals {
		p.goals.add(goal, math.MaxInt)
	}
}

// note learns from a goal that has had to wait for another.
func (p *precedents) note(later, earlier lifted.Literal) {
	for i, object := range p.state.Arguments(later.Atom()) {
		j := slices.Index(p.state.Arguments(earlier.Atom()), object)
		pattern := precedent{p.argumentOf(later, i), p.argumentOf(earlier, j)}
		if j >= 0 && len(p.patterns) < maxPrecedents && !slices.Contains(p.patterns, pattern) {
			p.patterns = append(p.patterns, pattern)
		}
	}
}

// before returns a goal that a goal is likely to wait for, or noLiteral. Where an object has many goals, like a column
// with one for each level, that is the one which branches off first from the way to the goal.
func (p *precedents) before(goal lifted.Literal, k *lookahead) lifted.Literal {
	for _, pattern := range p.patterns {
		if p.argumentOf(goal, pattern.later.position) != pattern.later {
			continue
		}
		object := p.state.Arguments(goal.Atom())[pattern.later.position]
		fits := func(other lifted.Literal) bool {
			return other != goal && k.isGoal(other) && p.argumentOf(other, pattern.earlier.position) == pattern.earlier &&
				p.state.Arguments(other.Atom())[pattern.earlier.position] == object
		}
		others := p.goals.byObject[object]
		if len(others) > fewUsers || pattern.later == pattern.earlier {
			others = k.branchingOff(goal)
		}
		if i := slices.IndexFunc(others, fits); i >= 0 {
			return others[i]
		}
	}
	return noLiteral
}

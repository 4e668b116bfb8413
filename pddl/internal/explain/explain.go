// Package explain says, in the terms of the user's files, why a goal cannot be reached.
package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

const (
	budget    = 1 << 22 // work for the whole explanation, a few tens of milliseconds
	mostLinks = 6       // lines shown of a chain
)

type explainer struct {
	task      *model.Task
	reachable func(model.PredicateID, []model.ObjectID) bool
	meter     *limit.Meter
	makers    [][]maker // by predicate: what may make it true
	breakers  [][]maker // by predicate: what may make it false
}

// Unreachable returns a few lines that name a part of the goal that can never hold, and follow one
// chain of achievers from there down to a missing fact. It returns "" if it finds no such part.
//
// The function reachable must be true of every atom that holds in some reachable state, static and
// derived ones too; it may be true of more. It must not keep its arguments.
func Unreachable(meter *limit.Meter, task *model.Task, reachable func(model.PredicateID, []model.ObjectID) bool) string {
	e := &explainer{task: task, reachable: reachable, meter: meter.Limited(budget)}
	e.findMakers()
	goal := need{condition: &task.Goal, want: true, binding: unboundSlots(task.GoalSlots)}
	if e.possible(goal) {
		return ""
	}
	goal = e.blame(goal)
	lines := []string{"the goal " + e.describe(goal) + " cannot be reached"}
	if goal.isAtom() {
		lines = append(lines, e.tell(e.findChain(goal))...)
	} else if goal.condition.Connective == model.Holds {
		lines = append(lines, e.verdict(goal))
	}
	return strings.Join(lines, "\n  ")
}

// link says that a maker of one atom lacks a need.
type link struct {
	atom     need
	maker    *maker
	lacks    need
	previous *link // that which lacks the atom
}

// findChain searches breadth first, from an unreachable atom through what its makers lack, for
// something that nothing could bring about. Makers that a static fact rules out come last, since a
// task usually rules out most of them on purpose.
func (e *explainer) findChain(goal need) (last *link, end need) {
	queue := []*link{{lacks: goal}}
	seen := map[string]bool{e.describe(goal): true}
	var nearMiss, cycle *link
	for ; len(queue) > 0 && e.meter.Err() == nil; queue = queue[1:] {
		at := queue[0]
		if !at.lacks.isAtom() {
			return at, at.lacks
		}
		open, ruledOut := e.obstacles(at)
		switch {
		case len(open) == 0 && ruledOut != nil:
			return ruledOut, ruledOut.lacks
		case len(open) == 0:
			return at, at.lacks
		case nearMiss == nil:
			nearMiss = ruledOut
		}
		for _, next := range open {
			if name := e.describe(next.lacks); !seen[name] {
				seen[name] = true
				queue = append(queue, next)
			} else if cycle == nil {
				cycle = next
			}
		}
	}
	if last = cmp.Or(nearMiss, cycle); last == nil {
		return nil, goal
	}
	return last, last.lacks
}

// tell puts a chain into words.
func (e *explainer) tell(last *link, end need) []string {
	var lines []string
	for l := last; l != nil && l.maker != nil; l = l.previous {
		source := "a rule"
		if l.maker.action != nil {
			source = e.describeStep(l.maker.action, l.lacks.binding)
		}
		lines = append(lines, fmt.Sprintf("%s could come from %s, which needs %s", e.describe(l.atom), source, e.describe(l.lacks)))
	}
	slices.Reverse(lines)
	if skipped := len(lines) - mostLinks; skipped > 1 {
		lines = slices.Replace(lines, mostLinks/2, mostLinks/2+skipped, fmt.Sprintf("... and so on, for %d more steps ...", skipped))
	}
	return append(lines, e.verdict(end))
}

// verdict says why the need at the end of a chain is never met.
func (e *explainer) verdict(n need) string {
	name := e.describe(n)
	switch {
	case n.cost != nil:
		return "the initial state gives none"
	case n.condition.Connective != model.Holds || !n.want && !n.isGround():
		return name + " never holds"
	case !n.want:
		n.want = true
		return e.describe(n) + " is in the initial state, and no action makes it false"
	case e.task.Predicates[n.condition.Atom.Predicate].Derived:
		return name + " never follows from the rules"
	case !n.isGround():
		return "nothing that fits " + name + " is in the initial state, and " + e.whyNotMade(n)
	}
	return name + " is not in the initial state, and " + e.whyNotMade(n)
}

func (e *explainer) whyNotMade(n need) string {
	if e.anyFits(e.makers, n) {
		return "whatever would make it true never happens"
	}
	return "no action makes it true"
}

func (e *explainer) describe(n need) string {
	if n.cost != nil {
		return "a value for its cost " + e.task.Call(e.task.Functions[n.cost.Function].Name, groundTerms(n.cost.Terms, n.binding))
	}
	formula := e.task.Format(n.condition, n.binding, n.free...)
	if !n.want {
		return "(not " + formula + ")"
	}
	return formula
}

func (e *explainer) describeStep(action *model.Action, binding []model.ObjectID) string {
	words := []string{action.Name}
	for _, parameter := range action.Parameters {
		if object := binding[parameter.Slot]; object == model.Unbound {
			words = append(words, parameter.Name)
		} else {
			words = append(words, e.task.Objects[object])
		}
	}
	return "(" + strings.Join(words, " ") + ")"
}

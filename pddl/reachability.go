package pddl

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/internal/xslices"
	"github.com/cairn-planner/cairn/pddl/internal/explain"
	"github.com/cairn-planner/cairn/pddl/internal/lint"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// lintBudget bounds the coarse analysis, at about a second.
const lintBudget = 1 << 28

// checkReachability warns of predicates that are needed and never made true, of actions and goals that can
// never hold, and of costs that have no value.
func (r *reader) checkReachability() {
	scope := r.lint.scope
	if r.hasProblem && scope != costChecks {
		for p, supply := range lint.Supplies(r.task) {
			atom := r.lint.firstNeed[model.PredicateID(p)]
			if atom != absent && (supply == lint.OnlyDeleted || supply == lint.None && scope == allChecks) {
				r.lintf(atom+1, "the predicate %s is needed here but never made true: no action adds it, and the initial state lacks it", r.describe(atom+1))
			}
		}
	}
	switch {
	case scope == costChecks:
		r.checkCosts(explain.Analyze(r.meter, r.task))
	case scope == allChecks && r.hasProblem:
		r.checkWholeTask()
	default:
		for i := range r.task.Actions {
			r.neverApply(lint.Contradiction(r.task, i), i)
		}
	}
}

func (r *reader) actionName(action int) sexpr.Node {
	return r.meanings[r.tree.Lookup(r.task.Actions[action].Name)].action + 2
}

func (r *reader) neverApply(reason string, actions ...int) {
	if reason == "" {
		return
	}
	const mostNamed = 5
	names := xslices.Map(actions[1:], func(action int) string { return text.Quote(r.task.Actions[action].Name) })
	first, others := r.actionName(actions[0]), ""
	if len(names) > 0 {
		others = ", nor can " + text.List(names, mostNamed)
	}
	r.lintf(first, "the action %s can never apply%s: %s", r.describe(first), others, reason)
}

// checkWholeTask blames the root where it can find one. A task that is too large for that gets only the
// coarse analysis.
func (r *reader) checkWholeTask() {
	var analysis *explain.Analysis
	known := r.lint.explanation
	if known == nil || len(r.task.Functions) > 0 {
		analysis = explain.Analyze(r.meter, r.task)
	}
	r.checkCosts(analysis)
	var root *explain.Finding
	if known != nil {
		root = known.finding
	} else if root = analysis.Unreachable(); root == nil {
		root = explain.AnyConflict(r.meter, r.task)
	}

	meter := r.meter.Limited(lintBudget)
	findings := lint.Analyze(meter, r.task)
	if meter.Err() != nil {
		findings = lint.Findings{NeverApplies: make([]string, len(r.task.Actions))}
	}
	r.checkActions(findings.NeverApplies, root)
	switch {
	case known != nil: // the explanation speaks of the goal
	case root != nil:
		r.lintf(r.only(sexpr.Goal), "%s", root.Summary)
	case findings.GoalNeverHolds != "":
		r.lintf(r.only(sexpr.Goal), "the goal can never be reached: %s", findings.GoalNeverHolds)
	}
}

// checkActions gives one warning for all the actions that one reason keeps from applying, and one at an action
// that is to blame.
func (r *reader) checkActions(reasons []string, root *explain.Finding) {
	actionsWith := map[string][]int{}
	var order []string
	for i, reason := range reasons {
		if root != nil && slices.Contains(root.Actions, r.task.Actions[i].Name) && (reason == "" || root.Revived != nil) {
			r.lintf(r.actionName(i), "%s", root.Cause)
			continue
		}
		if root != nil && root.Revived != nil && root.Revived[i] {
			if root.MissingFacts == nil && root.UnwantedFacts == nil && root.Actions == nil {
				continue // checkCosts has named the missing values
			}
			reason = root.Cause
		}
		if actionsWith[reason] = append(actionsWith[reason], i); len(actionsWith[reason]) == 1 {
			order = append(order, reason)
		}
	}
	for _, reason := range order {
		r.neverApply(reason, actionsWith[reason]...)
	}
}

func (r *reader) checkCosts(analysis *explain.Analysis) {
	for _, u := range analysis.Unvalued() {
		others := ""
		if u.Others > 0 {
			others = fmt.Sprintf("; %q lacks %s", r.task.Functions[u.Function].Name, text.Count(u.Others, "more value"))
		}
		r.lintf(r.actionName(u.Action), "the initial state gives no value for the cost %s, so the step %s cannot be taken%s%s", u.Value, u.Step, u.When, others)
	}
}

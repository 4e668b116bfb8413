package invariant_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

// describe renders an invariant like "at(0 *) held(0)", with a star for the counted argument.
func describe(task *model.Task, inv invariant.Invariant) string {
	var parts []string
	for _, part := range inv {
		predicate := task.Predicates[part.Predicate]
		arguments := slices.Repeat([]string{"*"}, len(predicate.Parameters))
		for parameter, position := range part.Positions {
			arguments[position] = fmt.Sprint(parameter)
		}
		parts = append(parts, predicate.Name+"("+strings.Join(arguments, " ")+")")
	}
	return strings.Join(parts, " ")
}

func proved(t *testing.T, text tasktest.Text) (described []string) {
	t.Helper()
	task := model.Open(text.Parse(t))
	for _, inv := range invariant.Proved(limit.From(t.Context()), task) {
		described = append(described, describe(task, inv))
	}
	return described
}

// holds is the definition: no two atoms agree in the invariant's parameters.
func holds(task *model.Task, inv invariant.Invariant, atoms []string) bool {
	taken := map[string]bool{}
	for _, atom := range atoms {
		name, arguments := pddl.Split(atom)
		for _, part := range inv {
			if task.Predicates[part.Predicate].Name != name {
				continue
			}
			group := strings.Join(invariant.Pick(nil, arguments, part.Positions), " ")
			if taken[group] {
				return false
			}
			taken[group] = true
		}
	}
	return true
}

// reachable returns the atoms of every reachable state, or nil if there are too many states.
func reachable(task *pddl.Task) (states [][]string) {
	in := pddltest.NewInterpreter(task)
	space, complete := in.ExploreUpTo(2 * tasktest.MaxStates)
	for i := 0; complete && i < len(space.States); i++ {
		states = append(states, in.Atoms(space.States[i]))
	}
	return states
}

func TestProvedInvariantsHoldInEveryReachableState(t *testing.T) {
	var texts []tasktest.Text
	for seed := range uint64(1500) {
		texts = append(texts, nearlyBalanced(seed))
	}
	for _, mode := range tasktest.Modes {
		for seed := range uint64(50) {
			texts = append(texts, tasktest.Random(seed, mode))
		}
	}
	checked := 0
	for _, text := range texts {
		parsed := text.Parse(t)
		task, states := model.Open(parsed), reachable(parsed)
		for _, inv := range invariant.Proved(limit.From(t.Context()), task) {
			for _, atoms := range states {
				require.True(t, holds(task, inv, atoms), "%s in %v\n%v", describe(task, inv), atoms, text)
			}
			if len(states) > 2 {
				checked++
			}
		}
	}
	assert.Greater(t, checked, 300)
}

// candidates returns every invariant with at most one parameter over the predicates of nearlyBalanced.
func candidates() (all []invariant.Invariant) {
	for parameters := range 2 {
		some := []invariant.Invariant{nil}
		for id, p := range arities {
			var placements [][]int
			switch {
			case parameters == 0 && p.arity <= 1:
				placements = [][]int{nil}
			case parameters == 1:
				placements = [][]int{{0}, {1}}[:p.arity]
			}
			for _, inv := range some {
				for _, positions := range placements {
					some = append(some, append(slices.Clip(inv), invariant.Part{Predicate: model.PredicateID(id), Positions: positions}))
				}
			}
		}
		all = append(all, some[1:]...)
	}
	return all
}

// The step of the induction must be right for any guess and from any state, also one that breaks other guesses.
func TestNoStepBreaksAnInvariantThatIsKept(t *testing.T) {
	kept, broken := 0, 0
	for seed := range uint64(1500) {
		text := nearlyBalanced(seed)
		parsed := text.Parse(t)
		task, in := model.Open(parsed), pddltest.NewInterpreter(parsed)
		schemas, _ := invariant.Read(task)
		before, transitions := in.Atoms(in.Initial()), in.Successors(in.Initial())
		var successors [][]string
		for _, transition := range transitions {
			successors = append(successors, in.Atoms(transition.Next))
		}
		for _, inv := range candidates() {
			if len(successors) == 0 || !holds(task, inv, before) {
				continue
			}
			culprit := slices.IndexFunc(successors, func(after []string) bool { return !holds(task, inv, after) })
			isKept := inv.IsKeptBy(limit.From(t.Context()), schemas)
			if culprit >= 0 {
				broken++
				require.False(t, isKept, "%s breaks %s\n%v", transitions[culprit].Step, describe(task, inv), text)
			} else if isKept {
				kept++
			}
		}
	}
	assert.Greater(t, min(kept, broken), 1000)
}

func TestTheInvariantsOfTheExamplesAreFound(t *testing.T) {
	assert.ElementsMatch(t, []string{"van-at(*)", "at(0 *) loaded(0)"}, proved(t, tasktest.Example(t, "courier")))
	assert.Len(t, proved(t, tasktest.Example(t, "blocks")), 3, "the hand, what is on a block, and what it is on")
}

func TestWhatAProofAccepts(t *testing.T) {
	const (
		move  = "(not (at ?x ?from)) (at ?x ?to)"
		moves = move + " (not (at ?y ?to)) (at ?y ?from)"
	)
	for name, c := range map[string]struct {
		needs, changes, initial string
		isProved                bool
	}{
		"a move":                        {"(at ?x ?from)", move, "(at a b) (at b b)", true},
		"a fact that is listed twice":   {"(at ?x ?from)", move, "(at a b) (at a b)", true},
		"a start in two places":         {"(at ?x ?from)", move, "(at a a) (at a b)", false},
		"no delete":                     {"(at ?x ?from)", "(at ?x ?to)", "", false},
		"a delete that is not needed":   {"", move, "", false},
		"a need in one alternative":     {"(or (at ?x ?from) (at ?y ?to))", move, "", false},
		"a need under two negations":    {"(not (not (at ?x ?from)))", move, "", true},
		"the delete of another's atom":  {"(at ?y ?from)", "(not (at ?y ?from)) (at ?x ?to)", "", false},
		"an add that is needed":         {"(at ?x ?to)", "(at ?x ?to)", "", true},
		"two adds":                      {"(at ?x ?from)", move + " (at ?x ?from)", "", false},
		"two movers who may be one":     {"(at ?x ?from) (at ?y ?from)", move + " (not (at ?y ?from)) (at ?y a)", "", false},
		"two movers who differ":         {"(at ?x ?from) (at ?y ?to) (not (= ?x ?y))", moves, "", true},
		"a swap of different places":    {"(at ?x ?from) (at ?y ?to) (not (= ?from ?to))", moves, "", true},
		"a conditional move":            {"", "(when (at ?x ?from) (and " + move + "))", "", true},
		"a conditional delete":          {"(at ?x ?from)", "(when (at ?y ?to) (not (at ?x ?from))) (at ?x ?to)", "", false},
		"everything moves":              {"", "(forall (?x) (when (at ?x ?from) (and " + move + ")))", "", true},
		"one thing moves to all places": {"(at ?x ?from)", "(forall (?to) (and " + move + "))", "", false},
	} {
		found := proved(t, tasktest.Text{
			Domain: fmt.Sprintf(`(define (domain d) (:constants a b) (:predicates (at ?x ?p))
				(:action act :parameters (?x ?y ?from ?to) :precondition (and %s) :effect (and %s)))`, c.needs, c.changes),
			Problem: "(define (problem p) (:domain d) (:init " + c.initial + ") (:goal (and)))",
		})
		assert.Equal(t, c.isProved, slices.Contains(found, "at(0 *)"), name)
	}
}

func TestNothingIsProvedOnceTheMeterHasStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	meter := limit.From(ctx)
	require.Error(t, meter.Spend(limit.Quantum))
	assert.Empty(t, invariant.Proved(meter, model.Open(tasktest.Example(t, "courier").Parse(t))))
}

package cairn_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

// An audit holds what is said of a task to the plain interpreter.
type audit struct {
	t     *testing.T
	text  tasktest.Text
	plain *pddltest.Interpreter
	space pddltest.Space
	said  string
	seen  map[string]int // how often each kind of claim was checked
}

func runAudit(t *testing.T, text tasktest.Text, options cairn.Options, seen map[string]int) {
	t.Helper()
	a := &audit{t: t, text: text, plain: pddltest.NewInterpreter(text.Parse(t)), seen: seen}
	var complete bool
	if a.space, complete = a.plain.ExploreUpTo(4 * tasktest.MaxStates); !complete {
		return
	}
	options.OnWarning = func(d pddl.Diagnostic) { a.said += d.Message + "\n" }
	result := solve(t, text, options)
	a.said += result.Reason
	a.require("verdict", a.space.Solvable == (result.Status == cairn.Solved))
	a.checkSteps()
	if result.Status == cairn.Unsolvable {
		a.checkFacts()
		a.checkGoals(result.Blame.Goals)
		a.checkChange(result.Blame)
	}
}

func (a *audit) require(kind string, holds bool) {
	a.seen[kind]++
	require.True(a.t, holds, "%s\n%v\n%s", kind, a.text, a.said)
}

// claims returns the groups of each match of a pattern, in which ATOM is a literal or a step.
func (a *audit) claims(pattern string) [][]string {
	return regexp.MustCompile(strings.ReplaceAll(pattern, "ATOM", `(\([^()]*\)|\(not \([^()]*\)\))`)).FindAllStringSubmatch(a.said, -1)
}

func beforeGoal(text tasktest.Text) string {
	before, _, _ := strings.Cut(text.Problem, "(:goal")
	return before
}

// test returns whether goals hold in a state.
func (a *audit) test(goals ...string) func(pddltest.State) bool {
	problem := beforeGoal(a.text) + "(:goal (and " + strings.Join(goals, " ") + ")))"
	return pddltest.NewInterpreter(tasktest.Parse(a.t, a.text.Domain, problem)).IsGoal
}

func (a *audit) canHold(goals ...string) bool {
	return slices.ContainsFunc(a.space.States, a.test(goals...))
}

func (a *audit) canTake(prefix string) bool {
	return slices.ContainsFunc(a.space.States, func(s pddltest.State) bool {
		return slices.ContainsFunc(a.plain.Successors(s), func(t pddltest.Transition) bool {
			return strings.HasPrefix(strings.Replace(t.Step, ")", " )", 1), prefix)
		})
	})
}

func (a *audit) checkSteps() {
	for _, claim := range a.claims(`the action ("[^:\n]*) can never apply([^:]*):`) {
		for _, name := range regexp.MustCompile(`"([^"]*)"`).FindAllStringSubmatch(claim[1]+claim[2], -1) {
			a.require("never applies", !a.canTake("("+name[1]+" "))
		}
	}
	for _, claim := range a.claims(`the step ATOM cannot be taken[;\n]`) {
		a.require("no cost", !a.canTake(strings.Replace(claim[1], ")", " )", 1)))
	}
}

func (a *audit) checkFacts() {
	for _, claim := range a.claims(`ATOM (?:is not in the initial state, and|never follows)`) {
		a.require("never true", !a.canHold(claim[1]))
	}
	for _, claim := range a.claims(`ATOM is in the initial state, and`) {
		a.require("never false", !a.canHold("(not "+claim[1]+")"))
	}
	for _, claim := range a.claims(`ATOM could come from ATOM, which needs ATOM`) {
		made, needed := a.test(claim[1]), a.test(claim[3])
		a.require("needs", !slices.ContainsFunc(a.space.States, func(s pddltest.State) bool {
			step, applies := a.plain.Apply(s, claim[2])
			return applies && !made(s) && made(step.Next) && !needed(s) && strings.Contains(a.said, "cannot be reached")
		}))
	}
	for _, claim := range a.claims(`on the way, ATOM gives up ATOM, and from there nothing brings it back(?: or leads to ATOM)?`) {
		lost, goal := a.test(claim[2]), a.test(cmp.Or(claim[3], claim[2]))
		a.require("one way", slices.ContainsFunc(a.space.States, func(s pddltest.State) bool {
			step, applies := a.plain.Apply(s, claim[1])
			return applies && lost(s) && !slices.ContainsFunc(a.statesFrom(step.Next), func(s pddltest.State) bool { return lost(s) || goal(s) })
		}))
	}
}

func (a *audit) statesFrom(start pddltest.State) []pddltest.State {
	states := []pddltest.State{start}
	for i := 0; i < len(states); i++ {
		for _, transition := range a.plain.Successors(states[i]) {
			if !slices.Contains(states, transition.Next) {
				states = append(states, transition.Next)
			}
		}
	}
	return states
}

func (a *audit) checkGoals(goals []string) {
	if goals == nil || strings.Contains(strings.Join(goals, ""), "...") {
		return
	}
	a.require("together", !a.canHold(goals...))
	for _, kind := range []string{"form a ring", "enough for only", "fact of its own", "neither can be the last"} {
		a.seen[kind] += strings.Count(a.said, kind)
	}
	for i, goal := range goals {
		if strings.Contains(a.said, "cannot be reached") {
			a.require("unreachable", !a.canHold(goal))
		}
		if a.claims(`each can be reached|though any`) != nil {
			a.require("minimal", a.canHold(slices.Delete(slices.Clone(goals), i, i+1)...))
		}
	}
}

func (a *audit) checkChange(blame pddl.Blame) {
	initial := a.plain.Atoms(a.space.States[0])
	for _, fact := range blame.MissingFacts {
		a.require("missing", !slices.Contains(initial, fact))
	}
	for _, fact := range blame.UnwantedFacts {
		a.require("unwanted", slices.Contains(initial, fact))
	}
	if strings.Contains(a.said, "gives the task a plan") {
		space, complete := pddltest.NewInterpreter(changed(a.text, blame).Parse(a.t)).ExploreUpTo(8 * tasktest.MaxStates)
		a.require("gives a plan", space.Solvable || !complete)
	}
}

func TestSaysNothingFalseOfRandomTasks(t *testing.T) {
	seen := map[string]int{}
	for _, mode := range tasktest.Modes {
		for seed := range uint64(200) {
			text := tasktest.Random(seed, mode)
			runAudit(t, text, cairn.Options{}, seen)
			if _, facts, _ := splitInit(text.Problem); len(facts) > 0 && !strings.Contains(beforeGoal(text), "(not") {
				runAudit(t, changed(text, pddl.Blame{UnwantedFacts: facts[int(seed)%len(facts):][:1]}), cairn.Options{Ordering: cairn.OrderingE}, seen)
			}
		}
	}
	for _, kind := range []string{"never applies", "no cost", "never true", "never false", "needs", "one way", "unreachable", "minimal", "unwanted", "gives a plan"} {
		assert.GreaterOrEqual(t, seen[kind], 3, kind)
	}
}

// towers are ways to write a world of blocks. Each literal between bars may be left out.
var towers = []string{
	`(:predicates (on ?x ?y) (down ?x) (clear ?x) (held ?x))
	 (:action lift :parameters (?x) :precondition (and |(down ?x)| |(clear ?x)|) :effect (and (held ?x) |(not (down ?x))| |(not (clear ?x))|))
	 (:action put :parameters (?x ?y) :precondition (and |(held ?x)| |(clear ?y)|) :effect (and (on ?x ?y) |(clear ?x)| |(not (held ?x))| |(not (clear ?y))|))`,
	`(:predicates (on ?x ?y) (down ?x) (clear ?x))
	 (:action put :parameters (?x ?y) :precondition (and |(down ?x)| |(clear ?x)| |(clear ?y)| |(not (= ?x ?y))|)
	   :effect (and (on ?x ?y) |(not (down ?x))| |(not (clear ?y))|))
	 (:action take :parameters (?x ?y) :precondition (and |(on ?x ?y)| |(clear ?x)|) :effect (and (down ?x) |(clear ?y)| |(not (on ?x ?y))|))`,
	`(:predicates (on ?x ?y) (down ?x) (clear ?x) (bare ?x))
	 (:derived (bare ?x) (and |(forall (?z) (not (on ?z ?x)))|))
	 (:action put :parameters (?x ?y) :precondition (and |(down ?x)| |(bare ?x)| |(not (exists (?z) (on ?z ?y)))|) :effect (and (on ?x ?y) |(not (down ?x))|))`,
	`(:predicates (on ?x ?y) (down ?x) (clear ?x))
	 (:action put :parameters (?x ?y) :precondition (and |(down ?y)| |(not (on ?y ?x))|) :effect (and (on ?x ?y) |(not (down ?x))|))`,
	`(:constants g h) (:predicates (on ?x ?y) (down ?x) (clear ?x) (glue ?g))
	 (:action put :parameters (?x ?y ?g) :precondition (and |(glue ?g)| |(clear ?y)|) :effect (and (on ?x ?y) |(not (glue ?g))|))`,
	`(:constants g h) (:predicates (on ?x ?y) (down ?x) (clear ?x) (glue ?g) (glued ?x ?y))
	 (:action spread :parameters (?x ?y ?g) :precondition (and (down ?x) (down ?y) |(glue ?g)|) :effect (and (glued ?x ?y) |(not (glue ?g))|))
	 (:action press :parameters (?x ?y) :precondition (and |(glued ?x ?y)| |(down ?x)|) :effect (on ?x ?y))`,
}

func TestSaysNothingFalseOfRingsAndShortages(t *testing.T) {
	seen := map[string]int{}
	random := rand.New(rand.NewPCG(3, 4))
	atom := func() string { return fmt.Sprintf("(on %c %c)", 'a'+random.IntN(3), 'a'+random.IntN(3)) }
	for i := range 600 {
		parts := strings.Split(towers[i%len(towers)], "|")
		for range random.IntN(3) {
			parts[1+2*random.IntN(len(parts)/2)] = ""
		}
		init := []string{"(down a)", "(down b)", "(down c)", "(clear a)", "(clear b)", "(clear c)"}
		for range random.IntN(4) / 2 {
			init[random.IntN(len(init))] = []string{"", atom()}[random.IntN(2)]
		}
		if strings.Contains(parts[0], "glue") {
			init = append(init, "(glue g) (glue h)")
		}
		goal := []string{"(on a b) (on b c) (on c a)", "(on a b) (on b a)", atom() + atom() + atom()}[random.IntN(3)]
		runAudit(t, tasktest.Text{
			Domain:  "(define (domain d) (:requirements :adl :derived-predicates) " + strings.Join(parts, "") + ")",
			Problem: "(define (problem p) (:domain d) (:objects a b c) (:init " + strings.Join(init, " ") + ") (:goal (and " + goal + ")))",
		}, cairn.Options{}, seen)
	}
	for _, kind := range []string{"form a ring", "enough for only", "fact of its own"} {
		assert.GreaterOrEqual(t, seen[kind], 5, kind)
	}
	assert.Greater(t, seen["verdict"]-seen["together"], 100, "solvable ones")
}

func TestSlipsAreNoErrorsUnderStrict(t *testing.T) {
	var warnings []pddl.Diagnostic
	options := cairn.Options{Strict: true, OnWarning: func(d pddl.Diagnostic) { warnings = append(warnings, d) }}
	assert.Equal(t, cairn.Solved, solve(t, tasktest.Example(t, "cases/warn-swapped-arguments"), options).Status)
	require.Len(t, warnings, 1)
	assert.Equal(t, pddl.Warning, warnings[0].Severity)
}

func TestSoundTasksHaveNoLikelySlipsOrConflicts(t *testing.T) {
	for _, problem := range slices.Concat(tasktest.SharedProblems(t, "paper/*"), tasktest.SharedProblems(t, "optimal/*"), tasktest.SharedProblems(t, "ipc/*")) {
		text := tasktest.Shared(t, problem)
		task := text.Parse(t)
		domain, source := text.Sources()
		warned := regexp.MustCompile("tidybot|woodworking|philosophers|telegraphs").MatchString(problem) // see docs/pddl.md
		assert.Equal(t, warned, len(task.LikelySlips(t.Context(), domain, source)) > 0, problem)
		assert.Nil(t, task.ConflictingGoals(limit.From(t.Context())), problem)
	}
}

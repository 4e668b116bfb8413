package cairn_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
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
)

// flawed returns a task with one mistake at random: an initial fact or a part of an action is left out, a literal is
// negated, or its arguments are reversed.
func flawed(text tasktest.Text, random *rand.Rand) tasktest.Text {
	if _, facts, _ := splitInit(text.Problem); random.IntN(3) == 0 && len(facts) > 0 && !strings.Contains(beforeGoal(text), "(not") {
		return changed(text, pddl.Blame{UnwantedFacts: facts[random.IntN(len(facts)):][:1]})
	}
	domain := readTree(text.Domain)
	actions := domain.sections(":action")
	part := actions[random.IntN(len(actions))].after([]string{":effect", ":effect", ":precondition"}[random.IntN(3)])
	if part == nil || part.head() != "and" || len(part.parts) < 2 {
		return text
	}
	i := 1 + random.IntN(len(part.parts)-1)
	switch chosen := part.parts[i]; {
	case !chosen.isAtom() || random.IntN(3) > 0:
		part.parts = slices.Delete(part.parts, i, i+1)
	case len(chosen.parts) > 2:
		slices.Reverse(chosen.parts[1:])
	default:
		part.parts[i] = readTree("(not " + chosen.String() + ")")
	}
	return tasktest.Text{Domain: domain.String(), Problem: text.Problem}
}

func requireSeen(t *testing.T, seen map[string]int, times int, kinds ...string) {
	t.Helper()
	t.Log(seen)
	for _, kind := range kinds {
		assert.GreaterOrEqual(t, seen[kind], times, kind)
	}
}

var auditScale = flag.Uint64("audits", 1, "a `factor` for the number of tasks on which explanations are checked")

func TestSaysNothingFalseOfRandomTasks(t *testing.T) {
	seen := map[string]int{}
	for _, mode := range tasktest.Modes {
		for seed := range 150 * *auditScale {
			text := tasktest.Random(seed, mode)
			runAudit(t, text, cairn.Options{}, seen)
			runAudit(t, flawed(text, rand.New(rand.NewPCG(seed, 1))), cairn.Options{Ordering: cairn.OrderingE}, seen)
		}
	}
	requireSeen(t, seen, 2, "never applies", "no cost", "never true", "never false", "link", "blocked", "one way", "unreachable", "minimal", "unwanted", "change")
}

// The cases are written as people write, with counters, hands and maps, which random tasks seldom have.
func TestSaysNothingFalseOfFlawedCases(t *testing.T) {
	seen := map[string]int{}
	random := rand.New(rand.NewPCG(5, 6))
	folders, err := filepath.Glob(tasktest.Path("testdata/cases/why-*"))
	require.NoError(t, err)
	for _, folder := range folders {
		const longest = 900 // of a problem that the interpreter explores quickly
		if text := tasktest.Example(t, "cases/"+filepath.Base(folder)); len(text.Problem) <= longest {
			runAudit(t, text, cairn.Options{}, seen)
			for range 5 * *auditScale {
				runAudit(t, flawed(text, random), cairn.Options{}, seen)
			}
		}
	}
	requireSeen(t, seen, 2, "used up", "edit", "lost move", "no return", "wrong need", "idle", "too few objects", "contradiction", "recount", "reverse")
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
	for i := range 600 * int(*auditScale) {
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
	requireSeen(t, seen, 5, "ring", "shortage", "prerequisite")
	assert.Greater(t, seen["verdict"]-seen["together"], 100, "solvable ones")
}

func TestModelWarningsAreNoErrorsUnderStrict(t *testing.T) {
	var warnings []pddl.Diagnostic
	options := cairn.Options{Strict: true, OnWarning: func(d pddl.Diagnostic) { warnings = append(warnings, d) }}
	assert.Equal(t, cairn.Solved, solve(t, tasktest.Example(t, "cases/warn-swapped-arguments"), options).Status)
	require.Len(t, warnings, 1)
	assert.Equal(t, pddl.Warning, warnings[0].Severity)
}

func TestSoundTasksHaveNoWarningsOrConflicts(t *testing.T) {
	for _, problem := range slices.Concat(tasktest.SharedProblems(t, "paper/*"), tasktest.SharedProblems(t, "optimal/*"), tasktest.SharedProblems(t, "ipc/*")) {
		text := tasktest.Shared(t, problem)
		task := text.Parse(t)
		domain, source := text.Sources()
		warned := regexp.MustCompile("tidybot|woodworking|philosophers|telegraphs").MatchString(problem) // see docs/pddl.md
		assert.Equal(t, warned, len(task.LikelySlips(t.Context(), domain, source)) > 0, problem)
		assert.Nil(t, task.ConflictingGoals(limit.From(t.Context())), problem)
	}
}

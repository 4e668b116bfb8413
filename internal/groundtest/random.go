package groundtest

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Language is the part of PDDL that random tasks use. Each includes those before it.
type Language int

// The languages.
const (
	STRIPS    Language = iota
	ADL                // negation, disjunction, conditional effects and derived predicates
	Recursive          // derived predicates that depend on themselves
)

// EachRandom calls a function on the random tasks of some seeds, less those that grounding proves
// unsolvable. It prints the first task that fails the test.
//
// Most of the tasks are built on state variables, so that they are rich in mutexes and in dead ends.
// The rest are those of tasktest. None has more than a few thousand states.
func EachRandom(tb testing.TB, language Language, seeds int, check func(task *ground.Task)) {
	tb.Helper()
	each(tb, seeds, check, func(seed uint64) tasktest.Text {
		if seed%5 == 4 {
			return tasktest.Random(seed, tasktest.Modes[language])
		}
		return newRandomTask(language, seed).text()
	})
}

// EachPriced is EachRandom for the tasks of Priced.
func EachPriced(tb testing.TB, language Language, seeds int, check func(task *ground.Task)) {
	tb.Helper()
	each(tb, seeds, check, func(seed uint64) tasktest.Text { return Priced(language, seed) })
}

// Priced returns a random task in which actions have costs: whole, zero, fractional or far apart. Beyond
// STRIPS, some depend on the state.
func Priced(language Language, seed uint64) tasktest.Text {
	if seed%5 == 4 {
		return tasktest.Random(seed, tasktest.Modes[language])
	}
	r := newRandomTask(language, seed)
	r.prices = priceLists[r.IntN(len(priceLists))]
	r.surcharges = language >= ADL && r.IntN(2) == 0
	return r.text()
}

var priceLists = [][]string{
	{"1"},
	{"0", "1"},
	{"0", "1", "2", "3", "7", "20"},
	{"0.1", "0.2", "0.3", "1.25"},
	{"0", "0.333333333333333", "1.41421356237", "3"},
	{"1", "2", "5000000000"},
}

func each(tb testing.TB, seeds int, check func(task *ground.Task), generate func(seed uint64) tasktest.Text) {
	tb.Helper()
	var text tasktest.Text
	defer func() {
		if tb.Failed() {
			tb.Log(text)
		}
	}()
	for seed := 0; seed < seeds && !tb.Failed(); seed++ {
		text = generate(uint64(seed))
		task, err := ground.Ground(tb.Context(), text.Parse(tb))
		if _, unsolvable := errors.AsType[*ground.UnsolvableError](err); !unsolvable {
			require.NoError(tb, err)
			check(task)
		}
	}
}

const (
	numValues  = 3
	numFlags   = 3
	numDerived = 2
)

// randomTask has variables (v0 x0), (v0 x1) and so on, flags (f0) and derived facts (d0).
type randomTask struct {
	*rand.Rand
	language  Language
	variables int

	prices     []string // nil in a task without costs
	surcharges bool
}

func newRandomTask(language Language, seed uint64) randomTask {
	random := rand.New(rand.NewPCG(seed, uint64(language)))
	return randomTask{Rand: random, language: language, variables: 2 + random.IntN(3)}
}

func (r randomTask) text() tasktest.Text {
	var predicates, rules, actions, initial, goal strings.Builder
	for v := range r.variables {
		fmt.Fprintf(&predicates, " (v%d ?x)", v)
		initial.WriteString(value(v, 0))
		if r.IntN(4) > 0 {
			goal.WriteString(value(v, r.IntN(numValues)))
		}
	}
	for f := range numFlags {
		fmt.Fprintf(&predicates, " (f%d)", f)
		if r.IntN(2) == 0 {
			fmt.Fprintf(&initial, "(f%d)", f)
		}
	}
	for d := 0; d < numDerived && r.language >= ADL; d++ {
		fmt.Fprintf(&predicates, " (d%d)", d)
		fmt.Fprintf(&rules, "(:derived (d%d) (or (and %s%s) %s))\n", d, r.condition(d), r.condition(d), r.atom())
		if r.language == Recursive {
			fmt.Fprintf(&predicates, " (e%d)", d)
			fmt.Fprintf(&rules, "(:derived (d%d) (and (e%d) %s))\n", d, d, r.atom())
			fmt.Fprintf(&rules, "(:derived (e%d) (or (d%d) %s))\n", d, d, r.atom())
		}
	}
	for a := range 4*r.variables + r.IntN(8) {
		precondition, effect := r.action()
		fmt.Fprintf(&actions, "(:action a%d :precondition (and %s) :effect (and %s))\n", a, precondition, effect+r.cost())
	}
	goal.WriteString(r.flag() + r.condition(numDerived))
	var functions, metric string
	if r.prices != nil {
		functions, metric = "(:functions (total-cost))", "(:metric minimize (total-cost))"
	}
	return tasktest.Text{
		Domain: fmt.Sprintf("(define (domain random) (:requirements :adl :derived-predicates :action-costs)\n(:constants x0 x1 x2) (:predicates%s)%s\n%s%s)",
			&predicates, functions, &rules, &actions),
		Problem: fmt.Sprintf("(define (problem random) (:domain random) (:init %s) (:goal (and %s))%s)", &initial, &goal, metric),
	}
}

func (r randomTask) action() (precondition, effect string) {
	order := r.Perm(r.variables)
	precondition, effect = r.move(order[0])
	switch r.IntN(5) {
	case 0:
		from, change := r.move(order[1])
		precondition, effect = precondition+from, effect+change
	case 1:
		precondition, effect = "", "" // an action on the flags alone
	case 2, 3:
		if r.language >= ADL {
			from, change := r.move(order[1])
			effect += fmt.Sprintf("(when (and %s%s) (and %s))", from, r.maybe(r.condition(numDerived)), change)
		}
	}
	precondition += r.maybe(r.condition(numDerived))
	effect += r.maybe(r.flag()) + r.maybe("(not "+r.flag()+")")
	for r.language >= ADL && r.IntN(3) == 0 {
		effect += fmt.Sprintf("(when %s %s)", r.condition(numDerived), r.maybeNot(r.flag()))
	}
	return precondition, effect
}

func (r randomTask) cost() string {
	if r.prices == nil {
		return ""
	}
	increase := func() string { return "(increase (total-cost) " + r.prices[r.IntN(len(r.prices))] + ")" }
	effect := increase()
	for r.surcharges && r.IntN(3) == 0 {
		effect += fmt.Sprintf("(when %s %s)", r.condition(numDerived), increase())
	}
	return effect
}

// move takes a variable from one value to another, or now and then to none.
func (r randomTask) move(variable int) (from, effect string) {
	old := r.IntN(numValues)
	from = value(variable, old)
	if effect = "(not " + from + ")"; r.IntN(12) > 0 {
		effect += value(variable, (old+1+r.IntN(numValues-1))%numValues)
	}
	return from, effect
}

// condition may read the given number of derived facts.
func (r randomTask) condition(derived int) string {
	switch kind := r.IntN(6); {
	case r.language == STRIPS:
		return r.atom()
	case kind == 0:
		return "(or " + r.condition(derived) + r.condition(derived) + ")"
	case kind == 1 && derived > 0:
		return r.maybeNot(fmt.Sprintf("(d%d)", r.IntN(derived)))
	}
	return r.maybeNot(r.atom())
}

func (r randomTask) atom() string {
	if r.IntN(2) == 0 {
		return r.flag()
	}
	return value(r.IntN(r.variables), r.IntN(numValues))
}

func (r randomTask) flag() string { return fmt.Sprintf("(f%d)", r.IntN(numFlags)) }

func (r randomTask) maybe(text string) string {
	if r.IntN(2) == 0 {
		return ""
	}
	return text
}

func (r randomTask) maybeNot(text string) string {
	if r.IntN(3) == 0 {
		return "(not " + text + ")"
	}
	return text
}

func value(variable, index int) string { return fmt.Sprintf("(v%d x%d)", variable, index) }

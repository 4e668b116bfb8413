package invariant_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/tasktest"
)

// arities are those of the predicates in a task from nearlyBalanced.
var arities = []struct {
	predicate string
	arity     int
}{{"free", 0}, {"p", 1}, {"q", 1}, {"at", 2}, {"in", 2}}

var objects = []string{"a", "b", "c"}

type generator struct{ *rand.Rand }

// nearlyBalanced returns a task whose actions mostly trade one atom for another. It is rich in what a proof can
// get wrong: two adds in one step, parameters that may be equal, constants, and conditional and universal effects.
func nearlyBalanced(seed uint64) tasktest.Text {
	g := generator{rand.New(rand.NewPCG(seed, 0))}
	var actions, facts []string
	for i := range 1 + g.IntN(3) {
		scope := []string{"?x", "?y", "?z", "?x", "?y", "a", "b"}
		needs, changes := g.trade(scope)
		for range g.IntN(3) {
			moreNeeds, moreChanges := g.extra(scope)
			needs, changes = needs+moreNeeds, changes+moreChanges
		}
		actions = append(actions, fmt.Sprintf("(:action act%d :parameters (?x ?y ?z) :precondition (and %s) :effect (and %s))", i, needs, changes))
	}
	for range 2 + g.IntN(4) {
		facts = append(facts, g.atom(objects))
	}
	return tasktest.Text{
		Domain: `(define (domain d) (:requirements :adl) (:constants a b c) (:predicates (free) (p ?x) (q ?x) (at ?x ?y) (in ?x ?y))
  ` + strings.Join(actions, "\n  ") + ")",
		Problem: "(define (problem p) (:domain d) (:init " + strings.Join(facts, " ") + ") (:goal (and)))",
	}
}

func (g generator) pick(words []string) string { return words[g.IntN(len(words))] }

func (g generator) atom(scope []string, first ...string) string {
	chosen := arities[g.IntN(len(arities))]
	terms := slices.Concat(first, []string{g.pick(scope), g.pick(scope)})
	return "(" + strings.Join(append([]string{chosen.predicate}, terms[:chosen.arity]...), " ") + ")"
}

// trade gives up an atom for another about the same term. Now and then it forgets to need or to delete it.
func (g generator) trade(scope []string) (needs, changes string) {
	owner := g.pick(scope)
	old, added := g.atom(scope, owner), g.atom(scope, owner)
	switch g.IntN(16) {
	case 0:
		return "", "(not " + old + ")" + added
	case 1:
		return old, added
	case 2:
		return "(or " + old + g.atom(scope) + ")", "(not " + old + ")" + added
	}
	return old, "(not " + old + ")" + added
}

func (g generator) extra(scope []string) (needs, changes string) {
	switch g.IntN(8) {
	case 0:
		return "(not (= " + g.pick(scope) + " " + g.pick(scope) + "))", ""
	case 1:
		return g.atom(scope), ""
	case 2:
		kept := g.atom(scope)
		return kept, kept
	case 3:
		condition, changes := g.trade(scope)
		return "", "(when (and " + condition + ") (and " + changes + "))"
	case 4:
		condition, changes := g.trade(slices.Concat(scope, []string{"?v", "?v", "?v", "?w"}))
		return "", "(forall (?v ?w) (when (and " + condition + ") (and " + changes + ")))"
	case 5: // the delete may fail to happen
		old := g.atom(scope)
		return old, "(when " + g.atom(scope) + " (not " + old + "))" + g.atom(scope)
	}
	return g.trade(scope)
}

package tasktest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// strata is how many layers of derived predicates a Stratified task has.
const strata = 3

// Stratified returns a task of 32 states whose rules are nested formulas over other derived predicates, and recur
// under any connective. Formulas may be empty, and variables may go unused or have no values.
func Stratified(seed uint64) Text {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	var predicates, rules []string
	for stratum := range strata {
		for _, head := range [][]string{{fmt.Sprint("d", stratum), "?x"}, {fmt.Sprint("e", stratum), "?x", "?y"}} {
			atom := list(head[0], head[1:]...)
			predicates = append(predicates, atom)
			for range 1 + g.IntN(2) {
				rules = append(rules, list(":derived", atom, g.nested(head[1:], 3, stratum+1, stratum)))
			}
		}
	}
	toggle := func(atom string) string {
		return list("and", list("when", atom, not(atom)), list("when", not(atom), atom))
	}
	return Text{
		Domain: fmt.Sprintf(`(define (domain stratified) (:requirements :adl :derived-predicates) (:types few none)
  (:constants a b - few c) (:predicates (s ?x) (p ?x) (f ?x ?y) %s)
  %s
  (:action toggle :parameters (?x) :precondition %s :effect %s)
  (:action relink :parameters (?x - few) :effect %s)
  (:action spread :parameters (?x) :precondition %s :effect (forall (?y) (when %s (p ?y)))))`,
			strings.Join(predicates, " "), strings.Join(rules, "\n  "),
			list("or", "(s ?x)", g.nested([]string{"?x"}, 2, strata, strata)), toggle("(p ?x)"), toggle("(f ?x a)"),
			g.nested([]string{"?x"}, 3, strata, strata), g.nested([]string{"?x", "?y"}, 2, strata, strata)),
		Problem: fmt.Sprintf("(define (problem p) (:domain stratified) (:init (s a) (s c) (f a b) (f b c)) (:goal (and (p b) %s)))",
			g.nested(nil, 3, strata, strata)),
	}
}

// nested returns a formula that reads so many strata positively, and so many negatively.
func (g *generator) nested(scope []string, depth, positive, negative int) string {
	switch choice := g.IntN(10); {
	case depth == 0 || choice >= 7:
		return g.stratifiedAtom(scope, positive)
	case choice < 3:
		g.variableCount++
		v := typed{fmt.Sprint("?v", g.variableCount), pick(g, "object", "object", "few")}
		if g.chance(8) {
			v.typ = "none"
		}
		return list(pick(g, "exists", "forall"), "("+declare([]typed{v})+")", g.nested(append(slices.Clip(scope), v.name), depth-1, positive, negative))
	case choice < 6:
		parts := make([]string, g.IntN(4))
		for i := range parts {
			parts[i] = g.nested(scope, depth-1, positive, negative)
		}
		return list(pick(g, "and", "or"), parts...)
	}
	return not(g.nested(scope, depth-1, negative, positive))
}

func (g *generator) stratifiedAtom(scope []string, readable int) string {
	term := func() string {
		if len(scope) == 0 || g.chance(15) {
			return pick(g, "a", "b", "c")
		}
		return pick(g, scope...)
	}
	x, y := term(), term()
	if readable > 0 && g.chance(50) {
		stratum := g.IntN(readable)
		return pick(g, list(fmt.Sprint("d", stratum), x), list(fmt.Sprint("e", stratum), x, y))
	}
	return pick(g, list("p", x), list("f", x, y), list("s", x), list("=", x, y))
}

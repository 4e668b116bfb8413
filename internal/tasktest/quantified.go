package tasktest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Quantified returns a small task whose quantifiers have many variables, linked at random. They stand in
// a precondition, an effect, a recursive rule and the goal. Its few states differ in many atoms.
func Quantified(seed uint64) Text {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	objects := []string{"a", "b", "c"}
	var statics, fluents []string
	for _, x := range objects {
		statics, fluents = append(statics, list("s", x)), append(fluents, list("p", x), list("q", x))
		for _, y := range objects {
			statics, fluents = append(statics, list("e", x, y), list("t", x, y, pick(g, objects...))), append(fluents, list("f", x, y))
		}
	}
	some := func(atoms []string, percent int) string {
		return strings.Join(slices.DeleteFunc(slices.Clone(atoms), func(string) bool { return !g.chance(percent) }), " ")
	}
	var scenes []string
	for i := range 4 {
		scenes = append(scenes, fmt.Sprintf("(:action scene%d :effect (and %s (forall (?x ?y) (and (not (p ?x)) (not (q ?x)) (not (f ?x ?y))))))",
			i, some(fluents, 15+25*i)))
	}
	return Text{
		Domain: fmt.Sprintf(`(define (domain quantified) (:requirements :adl :derived-predicates) (:types few none)
  (:constants a b - few c) (:predicates (s ?x) (e ?x ?y) (t ?x ?y ?z) (p ?x) (q ?x) (f ?x ?y) (d ?x) (seen ?x) (done))
  (:derived (d ?x) (or %s (exists (?y ?z) (and (f ?x ?y) (e ?y ?z) (d ?z)))))
  %s
  (:action test :parameters (?x ?y) :precondition %s :effect (done))
  (:action mark :effect (forall (?x ?y ?z) (and (not (seen ?x)) (when %s (seen ?x))))))`,
			g.quantified([]string{"?x"}, 1), strings.Join(scenes, "\n  "), g.quantified([]string{"?x", "?y"}, 1),
			g.junction([]string{"?x", "?y", "?z"}, "and", 1)),
		Problem: fmt.Sprintf("(define (problem p) (:domain quantified) (:init %s %s) (:goal (and (done) (or (seen a) (d b)) %s)))",
			some(statics, 55), some(fluents, 40), g.quantified(nil, 1)),
	}
}

func (g *generator) quantified(scope []string, depth int) string {
	var variables []typed
	for range 1 + g.IntN(2+2*depth) {
		g.variableCount++
		v := typed{fmt.Sprint("?v", g.variableCount), pick(g, "object", "object", "few")}
		if g.chance(2) {
			v.typ = "none"
		}
		variables, scope = append(variables, v), append(slices.Clip(scope), v.name)
	}
	if g.chance(50) {
		return list("exists", "("+declare(variables)+")", g.junction(scope, pick(g, "and", "and", "and", "or"), depth))
	}
	return list("forall", "("+declare(variables)+")", g.junction(scope, pick(g, "or", "or", "or", "and"), depth))
}

func (g *generator) junction(scope []string, connective string, depth int) string {
	parts := make([]string, 1+g.IntN(3+2*depth))
	for i := range parts {
		x, y := pick(g, scope...), pick(g, scope...)
		nests := depth > 0 && g.chance(20)
		switch {
		case nests:
			parts[i] = g.quantified(scope, depth-1)
		case depth > 0 && g.chance(20):
			parts[i] = g.junction(scope, pick(g, "and", "or"), depth-1)
		default:
			parts[i] = pick(g, list("s", x), list("p", x), list("q", x), list("e", x, y), list("f", x, y), list("f", x, y),
				list("t", x, y, pick(g, scope...)), list("=", x, y))
		}
		if g.chance(25) != (connective == "or") {
			parts[i] = not(parts[i])
		}
	}
	return list(connective, parts...)
}

// Separable returns tasks in which a quantifier has six variables over n objects each, but falls into parts
// of at most two. Each is solved by the steps (fill) and (finish), and not by (finish) alone.
func Separable(n int) map[string]Text {
	const (
		variables   = "(?a ?b ?c ?d ?e ?f)"
		independent = "(p ?a) (p ?b) (p ?c) (p ?d) (p ?e) (not (empty ?f))"
		chain       = "(link ?c ?d) (link ?a ?b) (link ?e ?f) (link ?b ?c) (link ?d ?e) (p ?a) (not (empty ?f))"
		star        = "(link ?a ?b) (link ?a ?c) (link ?d ?a) (link ?a ?e) (link ?f ?a) (p ?b) (not (empty ?f))"
		either      = "(p ?a) (p ?b) (p ?c) (p ?d) (or (not (empty ?a)) (not (empty ?b)) (and (not (empty ?e)) (p ?f)) (not (empty ?c)))"
	)
	conditions := map[string]string{
		"side by side": "(and (exists (?a) (p ?a)) (exists (?b) (p ?b)) (exists (?c) (p ?c)) (exists (?d) (p ?d)) (exists (?f) (not (empty ?f))))",
		"alternating": "(exists (?a) (forall (?b) (imply (link ?a ?b) (exists (?c) (and (link ?b ?c) " +
			"(forall (?d) (imply (link ?c ?d) (exists (?e) (and (link ?d ?e) (exists (?f) (and (link ?e ?f) (not (empty ?f)))))))))))))",
		"none is left": "(not (exists " + variables + " (and " + strings.Replace(chain, "(not (empty ?f))", "(empty ?f)", 1) + ")))",
		"all are full": "(forall " + variables + " (imply (and (p ?a) (p ?b) (p ?c) (p ?d) (p ?e)) (not (empty ?f))))",
	}
	texts := map[string]Text{}
	add := func(name, definitions, goal string) {
		var objects, facts strings.Builder
		for i := range n {
			fmt.Fprintf(&objects, " o%d", i)
			fmt.Fprintf(&facts, " (p o%d) (empty o%[1]d)", i)
			for j := range n {
				fmt.Fprintf(&facts, " (link o%d o%d)", i, j)
			}
		}
		texts[name] = Text{
			Domain: `(define (domain separable) (:requirements :adl :derived-predicates)
				(:predicates (p ?x) (empty ?x) (link ?x ?y) (ready) (done))
				(:action fill :effect (forall (?x) (not (empty ?x))))
				(:action cut :parameters (?x) :effect (and (not (p ?x)) (forall (?y) (not (link ?x ?y)))))` + definitions + ")",
			Problem: fmt.Sprintf("(define (problem p) (:domain separable) (:objects%s) (:init%s) (:goal %s))", &objects, &facts, goal),
		}
	}
	for name, conjuncts := range map[string]string{"independent": independent, "chain": chain, "star": star, "either": either} {
		conditions[name] = "(exists " + variables + " (and " + conjuncts + "))"
		conditions[name+", negated"] = "(not (forall " + variables + " (not (and " + conjuncts + "))))"
		add(name+" in a universal effect", "(:action finish :effect (forall "+variables+" (when (and "+conjuncts+") (done))))", "(done)")
	}
	for name, c := range conditions {
		add(name+" in a precondition", "(:action finish :precondition "+c+" :effect (done))", "(done)")
		add(name+" in an effect", "(:action finish :effect (when "+c+" (done)))", "(done)")
		add(name+" in a rule", "(:derived (ready) "+c+") (:action finish :precondition (ready) :effect (done))", "(done)")
		add(name+" in the goal", "(:action finish :effect (done))", "(and (done) "+c+")")
	}
	return texts
}

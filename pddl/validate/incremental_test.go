package validate_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/pddltest"
	"github.com/cairn-planner/cairn/pddl/validate"
)

type predicate struct {
	name  string
	arity int
}

var (
	stored  = []predicate{{"p", 1}, {"q", 1}, {"e", 2}, {"f", 2}}
	strata  = [][]predicate{{{"reach", 1}, {"path", 2}, {"way", 2}}, {{"all", 0}, {"safe", 1}, {"apart", 2}}}
	objects = []string{"a", "b", "c", "d"}
)

// ruleWriter writes random rules that are recursive in any way.
type ruleWriter struct {
	*rand.Rand
	free, positive []predicate // those that may be read in any way, and those of the current stratum
	variables      int
}

func (w *ruleWriter) atom(from []predicate, scope []string) string {
	chosen := from[w.IntN(len(from))]
	words := []string{chosen.name}
	for _, i := range w.Perm(len(scope))[:chosen.arity] {
		words = append(words, scope[i])
	}
	return "(" + strings.Join(words, " ") + ")"
}

func (w *ruleWriter) formula(scope []string, depth int) string {
	if len(scope) < 2 || w.IntN(12) == 0 {
		scope = append(slices.Clip(scope), objects[w.IntN(4)], objects[w.IntN(4)])
	}
	switch choice := w.IntN(4 + 7*min(depth, 1)); choice {
	case 0:
		return "(not " + w.atom(slices.Concat(w.free, []predicate{{"=", 2}}), scope) + ")"
	case 1:
		return w.atom(w.free, scope)
	case 2, 3:
		return w.atom(slices.Concat(w.free, w.positive, w.positive), scope)
	case 4, 5, 6:
		return "(" + []string{"and", "or"}[choice%2] + " " + w.formula(scope, depth-1) + w.formula(scope, depth-1) + ")"
	default:
		w.variables++
		v := fmt.Sprint("?v", w.variables)
		typed, near := v+[]string{"", "", " - few"}[w.IntN(3)], []string{v, scope[w.IntN(len(scope))]}
		body := w.formula([]string{v, scope[w.IntN(len(scope))]}, depth-1)
		if choice < 9 {
			return "(exists (" + typed + ") (and " + w.atom(slices.Concat(w.free, w.positive), near) + body + "))"
		}
		return "(forall (" + typed + ") (imply " + w.atom(w.free, near) + body + "))"
	}
}

// randomRules returns a task in which any stored atom can be toggled. The precondition of "probe" is the
// body of "probed".
func randomRules(random *rand.Rand) tasktest.Text {
	w := ruleWriter{Rand: random, free: stored}
	var definitions []string
	for _, p := range stored {
		atom := "(" + p.name + " ?x ?y"[:3*p.arity] + ")"
		definitions = append(definitions, fmt.Sprintf("(:action toggle-%s :parameters (%s) :effect (and (when %s (not %[3]s)) (when (not %[3]s) %[3]s)))",
			p.name, " ?x ?y"[:3*p.arity], atom))
	}
	for _, w.positive = range strata {
		for _, p := range w.positive {
			scope := []string{"?x", "?y"}[:p.arity]
			bodies := []string{w.formula(scope, 2), w.formula(scope, 2)}
			if p.arity == 2 && w.IntN(3) > 0 {
				both := slices.Concat(stored[2:], w.positive[2:], []predicate{p})
				bodies[0] = w.atom(stored[2:], scope)
				bodies[1] = "(exists (?z) (and " + w.atom(both, []string{"?x", "?z"}) + w.atom(both, []string{"?z", "?y"}) + "))"
			}
			for _, body := range bodies {
				definitions = append(definitions, fmt.Sprintf("(:derived (%s %s%s) %s)", p.name, strings.Join(scope, " "), []string{"", " - few"}[min(p.arity, w.IntN(6)/5)], body))
			}
		}
		w.free = slices.Concat(w.free, w.positive)
	}
	w.positive = nil
	probe := w.formula([]string{"?x"}, 3)
	return tasktest.Text{
		Domain: `(define (domain d) (:types few) (:constants a b c - few d)
			(:predicates (p ?x) (q ?x) (e ?x ?y) (f ?x ?y) (reach ?x) (path ?x ?y) (way ?x ?y) (all) (safe ?x) (apart ?x ?y) (probed ?x))
			` + strings.Join(definitions, "\n") + "(:derived (probed ?x) " + probe + ") (:action probe :parameters (?x) :precondition " + probe + "))",
		Problem: "(define (problem p) (:domain d) (:init) (:goal " + w.formula(nil, 3) + "))",
	}
}

// Only a few atoms are asked about in each state, so that derivations are left half done, and are kept for many steps.
func TestWhatIsKeptBetweenStepsAgreesWithThePlainInterpreter(t *testing.T) {
	for seed := range uint64(250) {
		random := rand.New(rand.NewPCG(seed, 3))
		text, w := randomRules(random), ruleWriter{Rand: random}
		replay := validate.NewReplay(text.Parse(t))
		replay.SetThresholds([]int{0, 1 << 20, 1 << 20}[seed%3], []int64{0, 0, 40, 1 << 20}[seed%4])
		var toggled []string
		for range 60 {
			atom := w.atom(stored, slices.Concat(objects, objects))
			if len(toggled) > 8 && random.IntN(2) == 0 { // keeps the world sparse
				atom, toggled = toggled[0], toggled[1:]
			} else {
				toggled = append(toggled, atom)
			}
			require.NoError(t, replay.Apply("(toggle-"+atom[1:]))

			in := pddltest.NewInterpreter(replay.Task())
			state := in.Initial()
			atoms := in.Atoms(state)
			for range random.IntN(6) {
				asked := w.atom(slices.Concat(strata[0], strata[1], []predicate{{"probed", 1}}), slices.Concat(objects, objects))
				holds, err := replay.Holds(asked)
				require.NoError(t, err)
				require.Equal(t, slices.Contains(atoms, asked), holds, "seed %d: %s in %v\n%v", seed, asked, atoms, text)
			}
			if object := objects[random.IntN(4)]; random.IntN(2) == 0 {
				require.Equal(t, slices.Contains(atoms, "(probed "+object+")"), replay.Apply("(probe "+object+")") == nil, "seed %d\n%v", seed, text)
				require.Equal(t, in.IsGoal(state), replay.AtGoal(), "seed %d\n%v", seed, text)
			}
		}
	}
}

func each(count int, format func(i int) string) string {
	words := make([]string, count)
	for i := range words {
		words[i] = format(i)
	}
	return strings.Join(words, " ")
}

func largeProblem(n int, init, goal string) string {
	return "(define (problem p) (:domain d) (:objects " + each(n, func(i int) string { return fmt.Sprint("o", i) }) + ") (:init " + init + ") (:goal " + goal + "))"
}

// rewiring moves each node of a tree to another parent, while all must stay connected.
func rewiring(rules string) func(n int) (tasktest.Text, []string) {
	return func(n int) (tasktest.Text, []string) {
		var steps []string
		for i := 3; i < n; i++ {
			if i/2 != i/3 {
				steps = append(steps, fmt.Sprintf("(join o%d o%d)", i, i/3), fmt.Sprintf("(cut o%d o%d)", i, i/2))
			}
		}
		return tasktest.Text{
			Domain: `(define (domain d) (:predicates (root ?a) (up ?a ?b) (linked ?a ?b) (reachable ?a) (cut-off ?a) (connected))` + rules + `
				(:action join :parameters (?a ?b) :precondition (connected) :effect (up ?a ?b))
				(:action cut :parameters (?a ?b) :precondition (and (connected) (up ?a ?b)) :effect (not (up ?a ?b))))`,
			Problem: largeProblem(n, "(root o0)"+each(n-1, func(i int) string { return fmt.Sprintf("(up o%d o%d)", i+1, (i+1)/2) }), "(connected)"),
		}, steps
	}
}

// towers turns towers of at most some height upside down, with "clear" and "above" derived.
func towers(most int, clearRule, aboveStep string) func(n int) (tasktest.Text, []string) {
	return func(n int) (tasktest.Text, []string) {
		var steps, init, goal []string
		height := min(most, n)
		for i := range n {
			from, to := fmt.Sprint("o", i+1), fmt.Sprint("o", i-1)
			switch i % height {
			case 0:
				to = "table"
			case height - 1:
				from, goal = "table", append(goal, fmt.Sprintf("(above o%d o%d)", i, i+1-height))
			}
			init, steps = append(init, fmt.Sprintf("(on o%d %s)", i, from)), append(steps, fmt.Sprintf("(move o%d %s %s)", i, from, to))
		}
		return tasktest.Text{
			Domain: `(define (domain d) (:constants table) (:predicates (on ?x ?y) (clear ?x) (above ?x ?y))
				(:derived (clear ?x) (or (= ?x table) ` + clearRule + `))
				(:derived (above ?x ?y) (or (on ?x ?y) (exists (?z) (and ` + aboveStep + `))))
				(:action move :parameters (?x ?from ?to) :precondition (and (on ?x ?from) (clear ?x) (clear ?to) (not (above ?to ?x)))
				  :effect (and (not (on ?x ?from)) (on ?x ?to))))`,
			Problem: largeProblem(n, strings.Join(init, " "), "(and "+strings.Join(goal, " ")+")"),
		}, steps
	}
}

// chores does each of some tasks in turn, under a further precondition and with a further effect.
func chores(precondition, effect string) func(n int) (tasktest.Text, []string) {
	return func(n int) (tasktest.Text, []string) {
		return tasktest.Text{
			Domain: `(define (domain d) (:predicates (item ?x) (next ?x ?y) (done ?x) (open ?x) (settled ?x) (near ?x ?y) (finished))
				(:derived (settled ?x) (and (done ?x) (forall (?y) (imply (next ?y ?x) (settled ?y)))))
				(:derived (near ?x ?y) (or (next ?x ?y) (next ?y ?x)))
				(:action do :parameters (?x) :precondition (and (open ?x) ` + precondition + `) :effect (and (done ?x) (not (open ?x)) ` + effect + `)))`,
			Problem: largeProblem(n, each(n, func(i int) string { return fmt.Sprintf("(item o%d) (open o%[1]d) (next o%[1]d o%d)", i, min(i+1, n-1)) }), "(and)"),
		}, plan(strings.TrimSuffix(each(n-1, func(i int) string { return fmt.Sprintf("do o%d,", i) }), ","))
	}
}

func TestWorkGrowsWithThePlanAndNotWithTheWorld(t *testing.T) {
	const nothingAbove = "(not (exists (?z) (above ?z ?x)))"
	for name, build := range map[string]func(int) (tasktest.Text, []string){
		"a connected network": rewiring(`(:derived (connected) (forall (?a) (reachable ?a)))
			(:derived (reachable ?a) (or (root ?a) (exists (?b) (and (or (up ?a ?b) (up ?b ?a)) (reachable ?b)))))`),
		"a network with derived links and negation": rewiring(`(:derived (connected) (not (exists (?a) (cut-off ?a))))
			(:derived (cut-off ?a) (not (reachable ?a))) (:derived (linked ?a ?b) (or (up ?a ?b) (up ?b ?a)))
			(:derived (reachable ?a) (root ?a)) (:derived (reachable ?a) (exists (?b) (and (reachable ?b) (linked ?b ?a))))`),
		"nothing is on it":         towers(10, "(forall (?z) (not (on ?z ?x)))", "(on ?x ?z) (above ?z ?y)"),
		"one tall tower":           towers(1<<20, "(forall (?z) (not (on ?z ?x)))", "(on ?x ?z) (above ?z ?y)"),
		"right recursion":          towers(10, nothingAbove, "(on ?x ?z) (above ?z ?y)"),
		"left recursion":           towers(10, nothingAbove, "(above ?x ?z) (on ?z ?y)"),
		"double recursion":         towers(10, nothingAbove, "(above ?x ?z) (above ?z ?y)"),
		"a rule for all objects":   chores("(forall (?y) (or (done ?y) (open ?y)))", ""),
		"a rule for all pairs":     chores("(forall (?y ?z) (imply (and (next ?y ?z) (done ?z)) (settled ?y)))", ""),
		"a nested rule":            chores("(forall (?y) (imply (done ?y) (exists (?z) (and (near ?y ?z) (item ?z)))))", ""),
		"a long chain":             chores("(forall (?y) (imply (next ?y ?x) (settled ?y)))", ""),
		"either neighbour":         chores("(exists (?y) (and (item ?y) (or (next ?x ?y) (next ?y ?x)) (open ?y)))", ""),
		"something is left":        chores("(exists (?y) (and (item ?y) (not (done ?y))))", ""),
		"an effect once all is so": chores("", "(when (forall (?y) (settled ?y)) (finished))"),
		"an effect on neighbours":  chores("", "(forall (?y) (when (and (near ?x ?y) (open ?y)) (item ?y)))"),
	} {
		work := func(n int) int64 {
			text, steps := build(n)
			meter := limit.From(t.Context()).Limited(1 << 28)
			_, err := validate.Steps(limit.WithMeter(t.Context(), meter), text.Parse(t), steps)
			require.NoError(t, err, name)
			return meter.Spent() - limit.Quantum
		}
		small, large := work(300), work(3000)
		assert.Less(t, large, 25*small, name) // a square would be 100 times
	}
}

package tasktest

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

// Mode says how much of PDDL a random task may use.
type Mode int

// Each of the first three modes includes those before it.
const (
	// STRIPS has types, constants, positive conditions and plain effects.
	STRIPS Mode = iota
	// ADL adds negation, equality, disjunction, quantifiers, "either", nested conditional effects,
	// and in some tasks costs, which may be undefined or conditional.
	ADL
	// Derived adds stratified, recursive derived predicates.
	Derived
	// Conjunctive is ADL without disjunctions and universal conditions.
	Conjunctive
)

// Modes lists the modes that build on each other.
var Modes = []Mode{STRIPS, ADL, Derived}

func (m Mode) String() string { return [...]string{"STRIPS", "ADL", "Derived", "Conjunctive"}[m] }

// MaxStates bounds the reachable states of a random task.
const MaxStates = 120

// Any returns a task of each kind in turn: those of Random, and then a Quantified and a Stratified one.
func Any(seed uint64) Text {
	switch mode := Mode(seed % 6); {
	case mode <= Conjunctive:
		return Random(seed, mode)
	case mode == Conjunctive+1:
		return Quantified(seed)
	}
	return Stratified(seed)
}

// Random returns a small task, the same for the same seed and mode. About two in three are solvable.
// Most have mutex groups, and many have a group that some action or the initial state breaks.
func Random(seed uint64, mode Mode) Text {
	random := rand.New(rand.NewPCG(seed, uint64(mode)))
	for {
		g := newGenerator(random, mode)
		domain, init := g.domain(), g.initialState()
		in := interpret(Text{domain, g.problem(init, "(and)")})
		space, complete := in.ExploreUpTo(MaxStates)
		if complete && (len(space.States) >= 8 || g.chance(3)) {
			return Text{domain, g.problem(init, g.goal(in, space.States))}
		}
	}
}

func interpret(text Text) *pddltest.Interpreter {
	domain, problem := text.Sources()
	task, _, err := pddl.Parse(context.Background(), domain, problem)
	if err != nil {
		panic(fmt.Sprintf("a generated task does not parse: %v\n%v", err, text))
	}
	return pddltest.NewInterpreter(task)
}

// typed is an object or a variable.
type typed struct{ name, typ string }

// relation is a predicate or a function.
type relation struct {
	name  string
	types []string
}

// generator writes one task, about items that move between spots.
type generator struct {
	*rand.Rand
	mode     Mode
	hasCosts bool

	objects []typed // the first is a constant of the domain

	groups  []relation // meant to hold for one value of the last argument at a time
	parked  []relation // hold while a group's atom is on its way
	flags   []relation // change freely
	statics []relation
	derived []relation // those that a formula may read in any way
	growing []relation // derived ones that a formula may read only positively

	variableCount int
}

var toll = relation{"toll", []string{"spot"}}

func newGenerator(random *rand.Rand, mode Mode) *generator {
	g := &generator{Rand: random, mode: mode}
	g.hasCosts = mode >= ADL && g.chance(35)
	g.objects = []typed{{"s0", "spot"}, {"s1", "spot"}, {"s2", "spot"}, {"i0", "item"}}
	if g.chance(50) {
		g.objects = append(g.objects, typed{"i1", pick(g, "item", "tool")})
	} else if g.chance(50) {
		g.objects = append(g.objects, typed{"s3", "spot"})
	}
	g.groups = pick(g,
		[]relation{{"here", []string{"spot"}}},
		[]relation{{"at", []string{"item", "spot"}}},
		[]relation{{"here", []string{"spot"}}, {"at", []string{"item", "spot"}}},
		[]relation{{"here", []string{"spot"}}, {"at", []string{"item", "spot"}}})
	for i := range 2 + g.IntN(2) {
		g.flags = append(g.flags, relation{fmt.Sprint("p", i), pick(g, nil, nil, []string{"item"}, []string{"spot"})})
	}
	g.statics = []relation{{"link", []string{"spot", "spot"}}, {"fine", []string{pick(g, "spot", "item", "object")}}}
	return g
}

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

func pick[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

func list(head string, items ...string) string {
	return "(" + strings.Join(append([]string{head}, items...), " ") + ")"
}

func not(formula string) string { return list("not", formula) }

func declare(variables []typed) string {
	words := make([]string, len(variables))
	for i, v := range variables {
		words[i] = v.name + " - " + v.typ
	}
	return strings.Join(words, " ")
}

func (rel relation) parameters() []typed {
	parameters := make([]typed, len(rel.types))
	for i, typ := range rel.types {
		parameters[i] = typed{fmt.Sprint("?x", i), typ}
	}
	return parameters
}

// fits reports whether something of one type may well have another.
func fits(typ, wanted string) bool {
	return typ == wanted || wanted == "object" || typ == "tool" && wanted == "item" || typ[0] == '('
}

func (g *generator) domain() string {
	var rules, actions []string
	if g.mode == Derived {
		rules = g.rules()
	}
	for _, group := range g.groups {
		actions = append(actions, g.mover(group)...)
	}
	for i := range 2 + g.IntN(2) {
		actions = append(actions, g.action(fmt.Sprint("act", i), nil, nil, nil))
	}
	g.Shuffle(len(actions), func(i, j int) { actions[i], actions[j] = actions[j], actions[i] })

	var predicates []string
	for _, rel := range slices.Concat(g.groups, g.parked, g.flags, g.statics, g.derived) {
		predicates = append(predicates, list(rel.name, declare(rel.parameters())))
	}
	sections := []string{
		list(":requirements", [...]string{":strips :typing", ":adl :action-costs", ":adl :action-costs :derived-predicates", ":adl :action-costs"}[g.mode]),
		"(:types spot item - object tool - item)",
		list(":constants", declare(g.objects[:1])),
		list(":predicates", predicates...),
	}
	if g.hasCosts {
		sections = append(sections, "(:functions (total-cost) (toll ?s - spot))")
	}
	return "(define (domain random)\n  " + strings.Join(slices.Concat(sections, rules, actions), "\n  ") + ")\n"
}

// instances returns the argument lists that fit some types.
func (g *generator) instances(types []string) [][]string {
	if len(types) == 0 {
		return [][]string{nil}
	}
	var lists [][]string
	for _, object := range g.objects {
		if fits(object.typ, types[0]) {
			for _, rest := range g.instances(types[1:]) {
				lists = append(lists, append([]string{object.name}, rest...))
			}
		}
	}
	return lists
}

func (g *generator) initialState() []string {
	var facts []string
	for _, group := range g.groups {
		last := len(group.types) - 1
		for _, owner := range g.instances(group.types[:last]) {
			for more := true; more; more = g.chance(4) {
				facts = append(facts, list(group.name, slices.Concat(owner, pick(g, g.instances(group.types[last:])...))...))
			}
		}
	}
	scatter := func(relations []relation, percent int) {
		for _, rel := range relations {
			for _, arguments := range g.instances(rel.types) {
				if g.chance(percent) {
					facts = append(facts, list(rel.name, arguments...))
				}
			}
		}
	}
	scatter(g.flags, 25)
	scatter(g.statics[:1], 12)
	scatter(g.statics[1:], 55)
	spots := g.instances([]string{"spot"})
	for i, from := range spots { // a ring with gaps makes for long ways and dead ends
		if g.chance(90) {
			facts = append(facts, list("link", from[0], spots[(i+1)%len(spots)][0]))
		}
	}
	for _, arguments := range g.instances(toll.types) {
		if g.hasCosts && g.chance(85) {
			facts = append(facts, list("=", list(toll.name, arguments...), g.amount()))
		}
	}
	return facts
}

func (g *generator) amount() string { return pick(g, "0", "1", "2", "5", "0.5", "1.25") }

// goal mostly describes a distant state. Otherwise it mixes atoms of several states, which often
// exclude each other, or is any formula.
func (g *generator) goal(in *pddltest.Interpreter, states []pddltest.State) string {
	initial := in.Atoms(states[0])
	news := func(state pddltest.State) []string {
		atoms := in.Atoms(state)
		var literals []string
		for _, atom := range atoms {
			if !slices.Contains(initial, atom) || g.chance(10) {
				literals = append(literals, atom)
			}
		}
		for _, atom := range initial {
			if g.mode >= ADL && !slices.Contains(atoms, atom) && g.chance(40) {
				literals = append(literals, not(atom))
			}
		}
		g.Shuffle(len(literals), func(i, j int) { literals[i], literals[j] = literals[j], literals[i] })
		return literals
	}

	goals := news(states[len(states)-1-g.IntN(1+len(states)/8)])
	goals = goals[:min(len(goals), 3+g.IntN(4))]
	for range pick(g, 0, 0, 0, 1, 2, 3) {
		others := news(pick(g, states...))
		goals = append(goals, others[:min(len(others), 2)]...)
	}
	if len(goals) == 0 || g.chance(40) {
		goals = append(goals, g.condition(g.objects, 2, true))
	}
	if g.mode >= ADL && g.mode != Conjunctive && g.chance(15) {
		return list("or", list("and", goals...), list("and", g.condition(g.objects, 1, true), g.atom(g.objects, g.groups)))
	}
	return list("and", goals...)
}

func (g *generator) problem(init []string, goal string) string {
	metric := ""
	if g.hasCosts {
		metric = "\n  (:metric minimize (total-cost))"
	}
	return fmt.Sprintf("(define (problem random) (:domain random)\n  (:objects %s)\n  %s\n  (:goal %s)%s)\n",
		declare(g.objects[1:]), list(":init", init...), goal, metric)
}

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
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/pddltest"
	"github.com/cairn-planner/cairn/pddl/validate"
)

// A random walk is a plan for the empty goal. By the plain interpreter, every order that its dependencies
// allow must be applicable, and end in the same state at the same cost.
func TestEveryAllowedOrderIsAValidPlan(t *testing.T) {
	var walks, reordered int
	check := func(text tasktest.Text, seed uint64) {
		task, err := text.Parse(t).WithGoal()
		require.NoError(t, err)
		in := pddltest.NewInterpreter(task)
		walk := randomWalk(in, seed, 9)
		for _, work := range []int64{1 << 30, 150} { // with little, some steps are not analysed
			_, dependencies, err := validate.TraceWithin(t.Context(), task, walk, work)
			require.NoError(t, err)
			subsets, fault := checkAllOrders(in, walk, dependencies)
			require.NoError(t, fault, "%v\n%v", text, walk)
			if walks++; subsets > len(walk)+1 {
				reordered++
			}
		}
	}
	for seed := range uint64(traceSeeds) {
		for _, mode := range tasktest.Modes {
			check(tasktest.Random(seed, mode), seed)
		}
		check(tasktest.Quantified(seed), seed)
		check(network, seed)
	}
	assert.Greater(t, reordered, walks/3, "the test needs orders to try")
}

const traceSeeds = 40

// network has what random tasks seldom do: derived atoms that support each other in cycles.
var network = tasktest.Text{
	Domain: `(define (domain network) (:requirements :adl :derived-predicates)
	  (:predicates (source ?n) (wire ?a ?b) (closed ?a ?b) (live ?n) (lit ?n) (painted ?n))
	  (:derived (live ?n) (or (exists (?m) (and (live ?m) (closed ?m ?n))) (source ?n)))
	  (:action flip :parameters (?a ?b) :precondition (wire ?a ?b)
	    :effect (and (when (closed ?a ?b) (not (closed ?a ?b))) (when (not (closed ?a ?b)) (closed ?a ?b))))
	  (:action light :parameters (?n) :precondition (live ?n) :effect (lit ?n))
	  (:action paint :parameters (?n) :precondition (not (live ?n)) :effect (painted ?n)))`,
	Problem: `(define (problem ring) (:domain network) (:objects a b c s)
	  (:init (source s) (wire s a) (wire s c) (wire a b) (wire b a) (wire b c) (closed a b) (closed b a)) (:goal (and)))`,
}

func randomWalk(in *pddltest.Interpreter, seed uint64, length int) (walk []string) {
	random := rand.New(rand.NewPCG(seed, 2))
	for state := in.Initial(); len(walk) < length; {
		successors := in.Successors(state)
		if len(successors) == 0 {
			break
		}
		next := successors[random.IntN(len(successors))]
		walk, state = append(walk, next.Step), next.Next
	}
	return walk
}

// checkAllOrders covers every order by visiting each set of steps that one may start with. It counts those sets.
func checkAllOrders(in *pddltest.Interpreter, steps []string, dependencies *validate.Dependencies) (int, error) {
	type end struct {
		state pddltest.State
		cost  float64 // exact, as the random costs are quarters
	}
	ends := map[int]end{0: {state: in.Initial()}}
	for done := range 1 << len(steps) {
		from, reached := ends[done]
		for i := 0; i < len(steps) && reached; i++ {
			if done>>i&1 == 1 || slices.ContainsFunc(dependencies.After(i), func(j int) bool { return done>>j&1 == 0 }) {
				continue
			}
			next, applicable := in.Apply(from.state, steps[i])
			to := end{next.Next, from.cost + next.Cost}
			if other, known := ends[done|1<<i]; !applicable || known && other != to {
				return 0, fmt.Errorf("step %d fails or differs after the steps %b", i, done)
			}
			ends[done|1<<i] = to
		}
	}
	return len(ends), nil
}

// Each link is a statement that plan --explain prints.
func TestALinkedFactHoldsFromItsStepUntilItIsNeeded(t *testing.T) {
	derived := 0
	check := func(text tasktest.Text, seed uint64) {
		in := pddltest.NewInterpreter(text.Parse(t))
		walk, state := randomWalk(in, seed, 12), in.Initial()
		states := [][]string{in.Atoms(state)} // before each step, and at the end
		for _, step := range walk {
			next, _ := in.Apply(state, step)
			state, states = next.Next, append(states, in.Atoms(next.Next))
		}
		before, _, _ := strings.Cut(text.Problem, "(:goal ")
		task := tasktest.Parse(t, text.Domain, before+"(:goal (and "+strings.Join(states[len(walk)], " ")+")))")
		for _, work := range []int64{1 << 30, 150} {
			_, dependencies, err := validate.TraceWithin(t.Context(), task, walk, work)
			require.NoError(t, err)
			for step := range walk {
				for _, link := range dependencies.Serves(step) {
					name, _ := pddl.Split(atomOf(link.Fact))
					isDerived := strings.Contains(text.Domain, "(:derived ("+name+" ")
					require.True(t, isTrueLink(link, step, isDerived, states), "%v\n%v: step %d serves %v", text, walk, step, link)
					if isDerived {
						derived++
					}
				}
			}
		}
	}
	for seed := range uint64(traceSeeds) {
		check(tasktest.Random(seed, tasktest.ADL), seed)
		check(tasktest.Random(seed, tasktest.Derived), seed)
		check(tasktest.Quantified(seed), seed)
		check(network, seed)
	}
	assert.Greater(t, derived, 100)
}

func atomOf(literal string) string {
	if atom, negated := strings.CutPrefix(literal, "(not "); negated {
		return atom[:len(atom)-1]
	}
	return literal
}

// isTrueLink also checks that a stored fact was false before its step.
func isTrueLink(link validate.Link, step int, isDerived bool, states [][]string) bool {
	atom, until := atomOf(link.Fact), link.To
	if until == validate.Goal {
		until = len(states) - 1
	}
	fails := func(atoms []string) bool { return slices.Contains(atoms, atom) != (atom == link.Fact) }
	return until > step && !slices.ContainsFunc(states[step+1:until+1], fails) && (isDerived || fails(states[step]))
}

func describe(t *testing.T, task *pddl.Task, steps ...string) (lines []string) {
	t.Helper()
	_, dependencies, err := validate.Trace(t.Context(), task, steps)
	require.NoError(t, err)
	for i := range steps {
		lines = append(lines, fmt.Sprint(dependencies.After(i), dependencies.Serves(i)))
	}
	return lines
}

func TestTraceNamesWhatEachStepServes(t *testing.T) {
	assert.Equal(t, []string{
		"[] [{(loaded box) 3}]",
		"[0] [{(van-at mill) 2}]", // the van must not leave before the box is loaded
		"[1] [{(van-at town) 3}]",
		"[2] [{(at box town) -1}]",
	}, describe(t, tasktest.Example(t, "courier").Parse(t),
		"(load box depot)", "(drive depot mill)", "(drive mill town)", "(unload box town)"))

	task, err := network.Parse(t).WithGoal("(lit b)", "(not (live b))")
	require.NoError(t, err)
	assert.Equal(t, []string{
		"[] [{(live b) 1} {(closed s a) 2}]",
		"[0] [{(lit b) -1}]",
		"[1] [{(not (live b)) -1}]",
	}, describe(t, task, "(flip s a)", "(light b)", "(flip s a)"))
	assert.Equal(t, []string{
		"[] [{(closed b c) 2}]", // c is not live yet
		"[] [{(live c) 2}]",
		"[0 1] []",
	}, describe(t, network.Parse(t), "(flip b c)", "(flip s a)", "(light c)"))
}

func TestStepsThatTakeOneLockAreOrdered(t *testing.T) {
	task := tasktest.Parse(t, `(define (domain radio) (:predicates (free) (sent ?x) (read ?x))
		(:action send :parameters (?x) :precondition (free) :effect (and (not (free)) (free) (sent ?x)))
		(:action listen :parameters (?x) :precondition (free) :effect (read ?x)))`,
		`(define (problem p) (:domain radio) (:objects a b) (:init (free)) (:goal (and)))`)
	assert.Equal(t, []string{"[] []", "[] []", "[0 1] []", "[2] []"}, describe(t, task, "(listen a)", "(listen b)", "(send a)", "(send b)"))
}

func TestTraceRefusesAnInvalidPlan(t *testing.T) {
	_, dependencies, err := validate.Trace(t.Context(), tasktest.Example(t, "courier").Parse(t), []string{"(drive depot town)"})
	assert.Equal(t, 1, failingStep(t, err))
	assert.Nil(t, dependencies)
}

// Each step here reads every lamp, which the validator does with a join in constant time.
func TestTraceTakesLinearWorkAndSpace(t *testing.T) {
	measure := func(n int) (work int64, edges int) {
		var lamps, steps []string
		for i := range n {
			lamps = append(lamps, fmt.Sprint("l", i))
			steps = append(steps, "(on "+lamps[i]+")", "(off "+lamps[i]+")")
		}
		task := tasktest.Parse(t, `(define (domain lamps) (:requirements :adl) (:predicates (lit ?x))
			(:action on :parameters (?x) :precondition (forall (?y) (not (lit ?y))) :effect (lit ?x))
			(:action off :parameters (?x) :precondition (lit ?x) :effect (not (lit ?x))))`,
			`(define (problem p) (:domain lamps) (:objects `+strings.Join(lamps, " ")+`) (:init) (:goal (and)))`)
		meter := limit.From(t.Context())
		_, dependencies, err := validate.TraceWithin(limit.WithMeter(t.Context(), meter), task, steps, 500)
		require.NoError(t, err)
		for i := 1; i < len(steps); i++ {
			require.Contains(t, dependencies.After(i), i-1)
			edges += len(dependencies.After(i))
		}
		return meter.Spent() - limit.Quantum, edges
	}
	small, _ := measure(500)
	large, edges := measure(2000)
	assert.Less(t, large, 5*small)
	assert.Equal(t, 2*2000-1, edges)
}

package lifted_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

func initialState(t *testing.T, text tasktest.Text) (*lifted.State, error) {
	t.Helper()
	meter := limit.From(t.Context())
	task, err := lifted.New(meter, text.Parse(t))
	if err != nil {
		return nil, err
	}
	return task.NewState(meter)
}

// randomTasks are made once, which takes longer than most tests of them.
var randomTasks = sync.OnceValue(func() (texts []tasktest.Text) {
	for seed := range uint64(600) {
		texts = append(texts, tasktest.Any(seed))
	}
	return texts
})

func eachRandomTask(t *testing.T, visit func(tasktest.Text, *lifted.State)) {
	t.Helper()
	for _, text := range randomTasks() {
		state, err := initialState(t, text)
		require.NoError(t, err, text)
		visit(text, state)
	}
}

func applicable(state *lifted.State) (steps []lifted.Step) {
	for _, schema := range state.Task().Schemas() {
		binding := schema.Unbound(nil)
		state.Solve(schema, &schema.Precondition, binding, func() bool {
			steps = append(steps, lifted.Step{Schema: schema, Binding: slices.Clone(binding)})
			return true
		})
	}
	return steps
}

// trueAtoms lists the atoms of the fluent and the derived predicates, but for those that stand for formulas.
func trueAtoms(state *lifted.State) (names []string) {
	task := state.Task()
	for p := range lifted.Predicate(task.NumPredicates()) {
		if rules := task.Changes(p, true); task.IsDerived(p) && len(rules) > 0 {
			state.EachFiring(p, slices.Repeat([]lifted.Object{lifted.Unbound}, len(rules[0].Pattern.Terms())), func(rule lifted.Step) bool {
				state.Intern(p, rule.Binding[:len(rules[0].Pattern.Terms())])
				return true
			})
		}
	}
	for atom := range lifted.Atom(state.NumAtoms()) {
		if name := state.Name(atom.Literal(true)); state.Holds(atom.Literal(true)) && !task.IsStatic(state.Predicate(atom)) && !formula.MatchString(name) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

var formula = regexp.MustCompile(`^\((or|and|exists)\b`)

func TestRandomWalksAgreeWithTheInterpreter(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	eachRandomTask(t, func(text tasktest.Text, state *lifted.State) {
		plain := pddltest.NewInterpreter(text.Parse(t))
		twin, start := plain.Initial(), trueAtoms(state)
		static := slices.DeleteFunc(plain.Atoms(twin), func(atom string) bool { return slices.Contains(start, atom) })
		var changes []lifted.Literal
		for range 20 {
			require.ElementsMatch(t, plain.Atoms(twin), append(trueAtoms(state), static...), text)
			lacksGoal := slices.ContainsFunc(state.Goal(), func(l lifted.Literal) bool { return !state.Holds(l) })
			require.Equal(t, plain.IsGoal(twin), !lacksGoal, text)
			steps, want, got := applicable(state), map[string]pddltest.State{}, map[string]pddltest.State{}
			for _, transition := range plain.Successors(twin) {
				want[transition.Step] = transition.Next
			}
			for _, step := range steps {
				require.True(t, state.Applies(step))
				got[state.Task().StepName(step)] = want[state.Task().StepName(step)]
			}
			if require.Equal(t, want, got, text); len(steps) == 0 {
				break
			}
			step := steps[random.IntN(len(steps))]
			twin, changes = want[state.Task().StepName(step)], state.Apply(step, changes)
		}
		state.Undo(changes)
		require.Equal(t, start, trueAtoms(state))
	})
}

// With their terms numbered, both formulas have the same atom. But only in the first is its term the quantified one.
func TestFormulasThatDifferInWhatTheyQuantifyStayApart(t *testing.T) {
	state, err := initialState(t, tasktest.Text{
		Domain: `(define (domain d) (:requirements :adl) (:predicates (marked ?x)) (:action mark :parameters (?x) :effect (marked ?x)))`,
		Problem: `(define (problem p) (:domain d) (:objects a b) (:init (marked a))
			(:goal (and (exists (?x) (marked ?x)) (exists (?x) (marked b)))))`,
	})
	require.NoError(t, err)
	require.True(t, state.Holds(state.Goal()[0]))
	require.False(t, state.Holds(state.Goal()[1]))
}

// The goal's rule finds its values in the rule for "lit", and asks for no verdict on such an atom.
func TestAVerdictIsDroppedWhenARuleThatItJoinedChanges(t *testing.T) {
	state, err := initialState(t, tasktest.Text{
		Domain: `(define (domain d) (:requirements :adl :derived-predicates) (:predicates (on ?x) (lit ?x))
			(:derived (lit ?x) (on ?x)) (:action switch :parameters (?x) :effect (on ?x)))`,
		Problem: "(define (problem p) (:domain d) (:objects a) (:init) (:goal (exists (?x) (lit ?x))))",
	})
	require.NoError(t, err)
	require.False(t, state.Holds(state.Goal()[0]))
	state.Apply(applicable(state)[0], nil)
	require.True(t, state.Holds(state.Goal()[0]))
}

func TestAUniversalEffectIgnoresTheValuesThatAStepHasForItsVariables(t *testing.T) {
	state, err := initialState(t, tasktest.Text{
		Domain:  "(define (domain d) (:requirements :adl) (:predicates (wet ?x)) (:action rain :effect (forall (?x) (wet ?x))))",
		Problem: "(define (problem p) (:domain d) (:objects a b) (:init) (:goal (wet a)))",
	})
	require.NoError(t, err)
	state.Apply(lifted.Step{Schema: state.Task().Schemas()[0], Binding: lifted.Binding{0}}, nil)
	require.Equal(t, []string{"(wet a)", "(wet b)"}, trueAtoms(state))
}

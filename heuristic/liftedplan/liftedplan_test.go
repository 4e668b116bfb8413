package liftedplan_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/heuristic/liftedplan"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

var relaxations = []liftedplan.Relaxation{liftedplan.Full, liftedplan.Unary}

func fluents(state *lifted.State) (atoms []lifted.Atom) {
	for atom := range lifted.Atom(state.NumAtoms()) {
		if p := state.Predicate(atom); !state.Task().IsStatic(p) && !state.Task().IsDerived(p) && state.Holds(atom.Literal(true)) {
			atoms = append(atoms, atom)
		}
	}
	return atoms
}

func build(tb testing.TB, text tasktest.Text, relaxation liftedplan.Relaxation) (*lifted.State, *liftedplan.Estimator, error) {
	tb.Helper()
	meter := limit.From(tb.Context())
	task, err := lifted.New(meter, text.Parse(tb))
	if err != nil {
		return nil, nil, err
	}
	state, err := task.NewState(meter)
	require.NoError(tb, err)
	builder := liftedplan.NewBuilder(meter, state, fluents(state), relaxation)
	for {
		if estimator, err := builder.Advance(50); estimator != nil || err != nil {
			return state, estimator, err
		}
	}
}

func steps(state *lifted.State) (list []lifted.Step) {
	state.NewGenerator().Steps(func(step lifted.Step) bool {
		list = append(list, lifted.Step{Schema: step.Schema, Binding: slices.Clone(step.Binding)})
		return true
	})
	return list
}

func meetsGoal(state *lifted.State) bool {
	return !slices.ContainsFunc(state.Goal(), func(l lifted.Literal) bool { return !state.Holds(l) })
}

func isSolvable(plain *pddltest.Interpreter, from pddltest.State, seen map[pddltest.State]bool) bool {
	seen[from] = true
	return plain.IsGoal(from) || slices.ContainsFunc(plain.Successors(from), func(t pddltest.Transition) bool {
		return !seen[t.Next] && isSolvable(plain, t.Next, seen)
	})
}

// isSolvableWithoutDeletes is right only for positive conditions.
func isSolvableWithoutDeletes(state *lifted.State) bool {
	var added []lifted.Literal
	g := state.NewGenerator()
	for before := -1; before < len(added); {
		before = len(added)
		for _, step := range steps(state) {
			for _, l := range g.AppendChanges(nil, step) {
				if l.Value() && state.Set(l) {
					added = append(added, l)
				}
			}
		}
	}
	defer state.Undo(added)
	return meetsGoal(state)
}

func TestDeadEndsOnRandomWalksAreTrueOnes(t *testing.T) {
	random, deadEnds := rand.New(rand.NewPCG(1, 1)), map[liftedplan.Relaxation]int{}
	for seed := range uint64(800) {
		text, relaxation := tasktest.Any(seed), relaxations[seed/6%2]
		state, estimator, err := build(t, text, relaxation)
		require.NoError(t, err, text)
		plain := pddltest.NewInterpreter(text.Parse(t))
		twin := plain.Initial()
		var plan liftedplan.Plan
		for range 10 {
			found := estimator.Estimate(fluents(state), &plan)
			if state.Task().Features() == 0 && relaxation == liftedplan.Full {
				require.Equal(t, isSolvableWithoutDeletes(state), found, text)
			}
			if !found {
				require.False(t, isSolvable(plain, twin, map[pddltest.State]bool{}), text)
				deadEnds[relaxation]++
				break
			}
			require.Equal(t, meetsGoal(state), plan.Len() == 0, text)
			choices := steps(state)
			if len(choices) == 0 {
				break
			}
			step := choices[random.IntN(len(choices))]
			next, _ := plain.Apply(twin, state.Task().StepName(step))
			twin = next.Next
			state.Apply(step, nil)
		}
	}
	for _, relaxation := range relaxations {
		assert.Greater(t, deadEnds[relaxation], 50)
	}
}

// cube is a walk from one corner of a cube with four dimensions to the opposite one.
func cube(side int) tasktest.Text {
	var actions, objects, links string
	for i, to := range []string{"?n ?b ?c ?d", "?a ?n ?c ?d", "?a ?b ?n ?d", "?a ?b ?c ?n"} {
		actions += fmt.Sprintf(`(:action go%d :parameters (?a ?b ?c ?d ?n) :precondition (and (at ?a ?b ?c ?d) (next ?%c ?n))
			:effect (and (not (at ?a ?b ?c ?d)) (at %s)))`, i, 'a'+i, to)
	}
	for i := 1; i < side; i++ {
		objects += fmt.Sprintf(" p%d", i)
		links += fmt.Sprintf(" (next p%d p%d)", i-1, i)
	}
	return tasktest.Text{
		Domain: "(define (domain cube) (:predicates (at ?a ?b ?c ?d) (next ?x ?y))" + actions + ")",
		Problem: fmt.Sprintf("(define (problem p) (:domain cube) (:objects p0%s) (:init (at p0 p0 p0 p0)%s) (:goal (at p%[3]d p%[3]d p%[3]d p%[3]d)))",
			objects, links, side-1),
	}
}

func TestSubgoalsComeInAnOrderThatCanBeFollowed(t *testing.T) {
	state, estimator, err := build(t, cube(4), liftedplan.Full)
	require.NoError(t, err)
	var plan liftedplan.Plan
	require.True(t, estimator.Estimate(fluents(state), &plan))
	require.Equal(t, 12, plan.Len())
	g := state.NewGenerator()
	for i := range plan.Len() {
		p, arguments, value := estimator.Subgoal(&plan, i)
		wanted := state.Intern(p, arguments).Literal(value)
		assert.True(t, estimator.Wants(&plan, wanted))
		choices := steps(state)
		at := slices.IndexFunc(choices, func(step lifted.Step) bool { return slices.Contains(g.AppendChanges(nil, step), wanted) })
		require.GreaterOrEqual(t, at, 0)
		state.Apply(choices[at], nil)
	}
	assert.True(t, meetsGoal(state))
}

func TestOnlyTheUnaryRelaxationFitsManyArguments(t *testing.T) {
	_, _, err := build(t, cube(60), liftedplan.Full)
	require.ErrorIs(t, err, liftedplan.ErrTooLarge)

	state, estimator, err := build(t, cube(60), liftedplan.Unary)
	require.NoError(t, err)
	var plan liftedplan.Plan
	require.True(t, estimator.Estimate(fluents(state), &plan))
	assert.Equal(t, 4*59, plan.Len())
}

func BenchmarkEstimate(b *testing.B) {
	state, estimator, err := build(b, cube(10), liftedplan.Full)
	require.NoError(b, err)
	atoms := fluents(state)
	var plan liftedplan.Plan
	for b.Loop() {
		estimator.Estimate(atoms, &plan)
	}
}

// depot has three parcels to pack and load, of which one is packed and none is loaded, and a crate that need not go.
func depot(definitions, goal string) tasktest.Text {
	return tasktest.Text{
		Domain: `(define (domain depot) (:requirements :adl :derived-predicates) (:constants a b c crate)
			(:predicates (parcel ?x) (packed ?x) (loaded ?x) (waiting ?x) (ready ?x) (late) (gone))
			(:action pack :parameters (?x) :effect (packed ?x))
			(:action load :parameters (?x) :precondition (packed ?x) :effect (and (loaded ?x) (not (waiting ?x))))` + definitions + ")",
		Problem: `(define (problem p) (:domain depot)
			(:init (parcel a) (parcel b) (parcel c) (packed a) (waiting a) (waiting b) (waiting c)) (:goal ` + goal + "))",
	}
}

func TestAPlanAsksForWhatFormulasNeed(t *testing.T) {
	const allLoaded = "(forall (?x) (imply (parcel ?x) (loaded ?x)))"
	loading := []string{"(packed b)", "(packed c)", "(loaded a)", "(loaded b)", "(loaded c)"}
	clearing := []string{"(packed b)", "(packed c)", "(not (waiting a))", "(not (waiting b))", "(not (waiting c))"}
	leave := func(needs string) string { return "(:action leave :precondition " + needs + " :effect (gone))" }
	for _, c := range []struct {
		text tasktest.Text
		want []string
	}{
		{depot("", allLoaded), loading},
		{depot("", "(or (loaded b) (loaded a))"), []string{"(loaded a)"}},
		{depot(leave(allLoaded), "(gone)"), append(loading, "(gone)")},
		{depot(leave("(not (exists (?x) (waiting ?x)))"), "(gone)"), append(clearing, "(gone)")},
		{depot("(:derived (late) (exists (?x) (waiting ?x)))", "(not (late))"), clearing},
		{depot("(:derived (ready ?x) (loaded ?x))"+leave("(forall (?x) (imply (parcel ?x) (ready ?x)))"), "(gone)"), append(loading, "(gone)")},
	} {
		for _, relaxation := range relaxations {
			state, estimator, err := build(t, c.text, relaxation)
			require.NoError(t, err)
			var plan liftedplan.Plan
			require.True(t, estimator.Estimate(fluents(state), &plan))
			var got []string
			for i := range plan.Len() {
				if p, arguments, value := estimator.Subgoal(&plan, i); !state.Task().IsDerived(p) {
					l := state.Intern(p, arguments).Literal(value)
					assert.True(t, estimator.Wants(&plan, l), c.text)
					got = append(got, state.Name(l))
				}
			}
			assert.ElementsMatch(t, c.want, got, c.text)
		}
	}
}

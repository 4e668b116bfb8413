package lifted_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// outcomes maps what steps change, as text, to one of those steps.
type outcomes map[string]lifted.Step

func changeText(state *lifted.State, changes []lifted.Literal) string {
	var names []string
	for _, l := range changes {
		names = append(names, state.Name(l))
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

// plainOutcomes takes each step that Solve finds, and compares the states.
func plainOutcomes(state *lifted.State) outcomes {
	found := outcomes{}
	for _, step := range applicable(state) {
		made := state.Apply(step, nil)
		net := slices.DeleteFunc(slices.Clone(made), func(l lifted.Literal) bool { return slices.Contains(made, l.Not()) })
		state.Undo(made)
		found[changeText(state, net)] = step
	}
	return found
}

func listed(t *testing.T, state *lifted.State, g *lifted.Generator, list func(yield func(lifted.Step) bool)) (changes []string) {
	t.Helper()
	list(func(step lifted.Step) bool {
		require.True(t, state.Applies(step))
		changes = append(changes, changeText(state, g.AppendChanges(nil, step)))
		return true
	})
	slices.Sort(changes)
	return slices.Compact(changes)
}

func (o outcomes) sorted() (changes []string) {
	for text := range o {
		changes = append(changes, text)
	}
	slices.Sort(changes)
	return changes
}

func fluentAtoms(state *lifted.State) (atoms []lifted.Atom) {
	for atom := range lifted.Atom(state.NumAtoms()) {
		if state.Holds(atom.Literal(true)) && !state.Task().IsStatic(state.Predicate(atom)) && !state.Task().IsDerived(state.Predicate(atom)) {
			atoms = append(atoms, atom)
		}
	}
	return atoms
}

// eachWalkedState visits the states of random walks, with their outcomes.
func eachWalkedState(t *testing.T, start func(*lifted.State) (visit func(want outcomes, text tasktest.Text))) {
	t.Helper()
	random := rand.New(rand.NewPCG(2, 2))
	eachRandomTask(t, func(text tasktest.Text, state *lifted.State) {
		visit := start(state)
		for range 8 {
			want := plainOutcomes(state)
			if visit(want, text); len(want) == 0 {
				return
			}
			state.Apply(want[want.sorted()[random.IntN(len(want))]], nil)
		}
	})
}

func TestGeneratorListsEverySuccessor(t *testing.T) {
	eachWalkedState(t, func(state *lifted.State) func(outcomes, tasktest.Text) {
		g := state.NewGenerator()
		g.Shuffle(3)
		return func(want outcomes, text tasktest.Text) {
			require.Equal(t, want.sorted(), listed(t, state, g, g.Steps), text)
		}
	})
}

func TestAchieversIncludeEveryStepThatMakesTheChange(t *testing.T) {
	checked := 0
	eachWalkedState(t, func(state *lifted.State) func(outcomes, tasktest.Text) {
		g := state.NewGenerator()
		return func(want outcomes, text tasktest.Text) {
			for _, outcome := range want.sorted() {
				for _, l := range g.AppendChanges(nil, want[outcome]) {
					arguments := slices.Clone(state.Arguments(l.Atom()))
					if checked++; checked%2 == 0 && len(arguments) > 0 {
						arguments[0] = lifted.Unbound
					}
					got := listed(t, state, g, func(yield func(lifted.Step) bool) {
						g.Achievers(state.Predicate(l.Atom()), arguments, l.Value(), yield)
					})
					require.Contains(t, got, outcome, text)
				}
			}
		}
	})
	assert.Greater(t, checked, 1000)
}

func TestSymmetrySaysWhenItLeavesStepsOut(t *testing.T) {
	reduced := 0
	eachWalkedState(t, func(state *lifted.State) func(outcomes, tasktest.Text) {
		g, symmetry := state.NewGenerator(), state.NewSymmetry()
		return func(want outcomes, text tasktest.Text) {
			symmetry.Colour(fluentAtoms(state))
			var skipped bool
			got := listed(t, state, g, func(yield func(lifted.Step) bool) { skipped = g.StepsUpToSymmetry(symmetry, yield) })
			if !skipped {
				require.Equal(t, want.sorted(), got, text)
				return
			}
			reduced++
			require.NotEmpty(t, got, text)
			require.Subset(t, want.sorted(), got, text)
		}
	})
	assert.Greater(t, reduced, 10)
}

// couples has n pairs of linked objects. A step marks one end of a link, and the goal is to mark the first object.
func couples(n int) tasktest.Text {
	var objects, links string
	for i := range n {
		objects += fmt.Sprintf(" a%d b%d", i, i)
		links += fmt.Sprintf(" (link a%d b%d)", i, i)
	}
	return tasktest.Text{
		Domain: `(define (domain couples) (:predicates (link ?x ?y) (marked ?x))
			(:action mark :parameters (?x ?y) :precondition (link ?x ?y) :effect (and (marked ?x) (not (link ?x ?y)))))`,
		Problem: "(define (problem p) (:domain couples) (:objects" + objects + ") (:init" + links + ") (:goal (marked a0)))",
	}
}

func TestObjectsThatCanOnlyBeSwappedTogetherAreAlike(t *testing.T) {
	state, err := initialState(t, couples(9))
	require.NoError(t, err)
	g, symmetry := state.NewGenerator(), state.NewSymmetry()
	signatures := map[uint64]int{}
	for _, step := range applicable(state) {
		changes := state.Apply(step, nil)
		signatures[symmetry.Colour(fluentAtoms(state))]++
		state.Undo(changes)
	}
	assert.Len(t, signatures, 2, "the goal's couple, and all others")

	symmetry.Colour(fluentAtoms(state))
	got := listed(t, state, g, func(yield func(lifted.Step) bool) { g.StepsUpToSymmetry(symmetry, yield) })
	assert.Equal(t, []string{"(marked a0) (not (link a0 b0))", "(marked a1) (not (link a1 b1))"}, got)
}

func TestTheInsideOfALongChainIsNotAlike(t *testing.T) {
	objects, links := " p0", ""
	for i := 1; i < 100; i++ {
		objects += fmt.Sprintf(" p%d", i)
		links += fmt.Sprintf(" (next p%d p%d)", i-1, i)
	}
	state, err := initialState(t, tasktest.Text{
		Domain: `(define (domain chain) (:predicates (next ?x ?y) (at ?x))
			(:action go :parameters (?x ?y) :precondition (and (at ?x) (next ?x ?y)) :effect (and (at ?y) (not (at ?x)))))`,
		Problem: "(define (problem p) (:domain chain) (:objects" + objects + ") (:init (at p0)" + links + ") (:goal (at p99)))",
	})
	require.NoError(t, err)
	assert.True(t, state.NewSymmetry().Trivial())
}

func TestConstantsOfRulesAndFormulasAreLikeNoOtherObject(t *testing.T) {
	for name, parts := range map[string][2]string{
		"rule":         {"(:derived (ready) (marked c))", "(ready)"},
		"precondition": {"(:action end :precondition (forall (?x) (or (marked c) (done))) :effect (done))", "(done)"},
		"goal":         {"", "(or (marked c) (done))"},
	} {
		state, err := initialState(t, tasktest.Text{
			Domain: `(define (domain d) (:requirements :adl :derived-predicates) (:constants a b c) (:predicates (marked ?x) (ready) (done))
				(:action mark :parameters (?x) :effect (marked ?x))` + parts[0] + ")",
			Problem: "(define (problem p) (:domain d) (:init) (:goal " + parts[1] + "))",
		})
		require.NoError(t, err, name)
		g, symmetry := state.NewGenerator(), state.NewSymmetry()
		symmetry.Colour(nil)
		got := listed(t, state, g, func(yield func(lifted.Step) bool) { g.StepsUpToSymmetry(symmetry, yield) })
		assert.Equal(t, []string{"(marked a)", "(marked c)"}, got, name)
	}
}

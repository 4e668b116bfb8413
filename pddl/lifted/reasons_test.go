package lifted_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// pipes has a chain from a spring through a and b to c, a ring of d and e that is dry, and a stray f.
// The objects are numbered in this order.
const pipeObjects = "abcdef"

func pipes(t *testing.T, precondition string) *lifted.State {
	t.Helper()
	state, err := initialState(t, tasktest.Text{
		Domain: `(define (domain pipes) (:requirements :adl :derived-predicates) (:predicates (spring ?x) (pipe ?x ?y) (wet ?x) (done ?x))
			(:derived (wet ?y) (or (spring ?y) (exists (?x) (and (pipe ?x ?y) (wet ?x)))))
			(:action cut :parameters (?x ?y) :precondition (pipe ?x ?y) :effect (not (pipe ?x ?y)))
			(:action use :parameters (?x) :precondition ` + precondition + ` :effect (done ?x)))`,
		Problem: `(define (problem p) (:domain pipes) (:objects a b c d e f)
			(:init (spring a) (pipe a b) (pipe b c) (pipe d e) (pipe e d) (pipe f c)) (:goal (and (wet c) (wet d) (pipe b c))))`,
	})
	require.NoError(t, err)
	return state
}

func pipesIn(x *lifted.Excerpt) (names string) {
	for object, name := range pipeObjects {
		if x.Has(lifted.Object(object)) {
			names += string(name)
		}
	}
	return names
}

func TestAnExcerptTakesInTheReasonsOfAnAtom(t *testing.T) {
	state := pipes(t, "(wet ?x)")
	x := state.NewExcerpt()
	for range 2 { // what it has explained is forgotten with its objects
		for goal, want := range []string{"abc", "d", "bc"} {
			x.Clear()
			x.AddReasons(state.Goal()[goal].Atom())
			assert.Equal(t, want, pipesIn(x), state.Name(state.Goal()[goal]))
		}
	}
	state.Set(state.Goal()[2].Not())
	x.Clear()
	x.AddReasons(state.Goal()[0].Atom())
	assert.Equal(t, "c", pipesIn(x), "the reasons are those of the current state")
}

func TestAnExcerptSupportsOnlyWhatActionsWantTrue(t *testing.T) {
	for precondition, want := range map[string]string{"(wet ?x)": "abcd", "(not (wet ?x))": "cd", "(spring ?x)": "cd"} {
		x := pipes(t, precondition).NewExcerpt()
		x.Add(2, 3)
		x.Support()
		assert.Equal(t, want, pipesIn(x), precondition)
	}
}

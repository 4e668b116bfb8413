package ground_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// walkAndRederive holds the states of a random walk to those that a registry derives from their atoms alone.
func walkAndRederive(t *testing.T, task *ground.Task, random *rand.Rand, steps int) {
	t.Helper()
	sim, registry := task.NewSimulator(), task.NewRegistry()
	state, applied, afresh := task.Initial(), task.Initial(), task.Initial()
	for range steps {
		actions := sim.AppendApplicable(nil, state)
		if len(actions) == 0 {
			return
		}
		action, before := actions[random.IntN(len(actions))], state.Clone()
		sim.Apply(before, action, applied)
		changed := sim.Advance(state, action)
		require.Subset(t, changed, state.AppendChanges([]ground.Fact{}, before))
		id, _ := registry.Insert(state)
		registry.Load(id, afresh)
		require.True(t, state.Equal(afresh) && applied.Equal(afresh), task.ActionName(action))
	}
}

func TestUpdatedDerivedFactsAreThoseDerivedAfresh(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	groundtest.EachRandom(t, groundtest.Recursive, 200, func(task *ground.Task) { walkAndRederive(t, task, random, 30) })
}

// Power flows round cycles of wires, and three strata lie on top of each other. Most steps change a small part.
func TestUpdatesCopeWithCyclesAndStrata(t *testing.T) {
	const nodes = 80
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 2))
		var objects, init, goal strings.Builder
		for i := range nodes {
			fmt.Fprintf(&objects, " n%d", i)
			fmt.Fprintf(&goal, " (or (calm n%d) (alarm n%[1]d))", i)
			for range 2 {
				fmt.Fprintf(&init, " (wire n%d n%d)", i, (i+nodes-3+random.IntN(7))%nodes)
			}
		}
		task, err := ground.Whole(t.Context(), tasktest.Parse(t, `(define (domain grid) (:requirements :adl :derived-predicates)
			(:predicates (wire ?a ?b) (closed ?a) (source ?a) (live ?a) (alarm ?a) (calm ?a))
			(:derived (live ?a) (or (source ?a) (exists (?b) (and (wire ?b ?a) (closed ?b) (live ?b)))))
			(:derived (alarm ?a) (or (and (closed ?a) (not (live ?a))) (exists (?b) (and (wire ?b ?a) (source ?b) (alarm ?b)))))
			(:derived (calm ?a) (and (live ?a) (forall (?b) (imply (wire ?a ?b) (not (alarm ?b))))))
			(:action flip :parameters (?a) :effect (and (when (closed ?a) (not (closed ?a))) (when (not (closed ?a)) (closed ?a))))
			(:action feed :parameters (?a) :precondition (not (live ?a)) :effect (source ?a))
			(:action cut :parameters (?a) :effect (not (source ?a))))`,
			fmt.Sprintf("(define (problem p) (:domain grid) (:objects%s) (:init%s) (:goal (and%s)))", &objects, &init, &goal)))
		require.NoError(t, err)
		walkAndRederive(t, task, random, 600)
	}
}

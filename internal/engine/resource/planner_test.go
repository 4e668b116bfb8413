package resource_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/engine/resource"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/gbfs"
)

// A round is a ferry on a river, which takes one unit from its tank for each leg. The parcels go both ways.
type round struct {
	piers, parcels int
	tank, barge    int // units at the start. What the barge has can be pumped into the tank
	seed           uint64
}

func (r round) text() tasktest.Text {
	var objects, init, goal strings.Builder
	random := rand.New(rand.NewPCG(r.seed, 0))
	for i := range r.piers {
		fmt.Fprintf(&objects, " p%d - pier", i)
		if i > 0 {
			fmt.Fprintf(&init, " (leg p%d p%d) (leg p%[2]d p%[1]d)", i-1, i)
		}
	}
	for i := range max(r.tank, r.barge) + 1 {
		fmt.Fprintf(&objects, " u%d - units", i)
		if i > 0 {
			fmt.Fprintf(&init, " (less u%d u%d)", i-1, i)
		}
	}
	for i := range r.parcels {
		fmt.Fprintf(&objects, " x%d - parcel", i)
		fmt.Fprintf(&init, " (at x%d p%d)", i, random.IntN(r.piers))
		fmt.Fprintf(&goal, " (at x%d p%d)", i, random.IntN(r.piers))
	}
	return tasktest.Text{
		Domain: `(define (domain river) (:requirements :typing) (:types pier parcel units)
			(:predicates (ferry ?p - pier) (leg ?a ?b - pier) (at ?x - parcel ?p - pier) (aboard ?x - parcel)
				(tank ?u - units) (barge ?u - units) (less ?a ?b - units))
			(:action sail :parameters (?a ?b - pier ?u ?v - units) :precondition (and (ferry ?a) (leg ?a ?b) (tank ?u) (less ?v ?u))
				:effect (and (ferry ?b) (not (ferry ?a)) (tank ?v) (not (tank ?u))))
			(:action pump :parameters (?u ?v ?w ?x - units) :precondition (and (tank ?u) (less ?u ?v) (barge ?w) (less ?x ?w))
				:effect (and (tank ?v) (not (tank ?u)) (barge ?x) (not (barge ?w))))
			(:action load :parameters (?x - parcel ?p - pier) :precondition (and (ferry ?p) (at ?x ?p)) :effect (and (aboard ?x) (not (at ?x ?p))))
			(:action land :parameters (?x - parcel ?p - pier) :precondition (and (ferry ?p) (aboard ?x)) :effect (and (at ?x ?p) (not (aboard ?x)))))`,
		Problem: fmt.Sprintf("(define (problem p) (:domain river) (:objects %s) (:init (ferry p0) (tank u%d) (barge u%d) %s) (:goal (and %s)))",
			&objects, r.tank, r.barge, &init, &goal),
	}
}

func solve(t *testing.T, task *ground.Task) search.Outcome {
	t.Helper()
	ctx := limit.WithBudget(t.Context(), 8<<20)
	planner := resource.New(limit.From(ctx), task)
	require.NotNil(t, planner)
	result, _ := planner.Search(ctx, gbfs.New(gbfs.Options{Lookahead: true}), 0)
	if result.Outcome == search.Solved {
		require.True(t, groundtest.Replay(t, task, task.Initial(), result.Plan).HoldsAll(task.Goal()))
	}
	return result.Outcome
}

// There and back is enough, and with so many parcels next to nothing less is.
func TestResourcesThatJustSuffice(t *testing.T) {
	for seed := range uint64(5) {
		assert.Equal(t, search.Solved, solve(t, groundtest.Ground(t, round{piers: 12, parcels: 25, tank: 22, seed: seed}.text())))
	}
}

func TestExchangesRefillAResource(t *testing.T) {
	assert.Equal(t, search.Solved, solve(t, groundtest.Ground(t, round{piers: 8, parcels: 15, tank: 2, barge: 12}.text())))
}

func TestTooLittleIsNeverAProof(t *testing.T) {
	assert.Equal(t, search.GaveUp, solve(t, groundtest.Ground(t, round{piers: 6, parcels: 15, tank: 6}.text())))
}

func TestWhatComesBackIsNoResource(t *testing.T) {
	for _, task := range []generate.Task{generate.Gripper(6), generate.Hanoi(5)} {
		assert.Nil(t, resource.New(limit.From(t.Context()), groundtest.Generated(t, task)))
	}
}

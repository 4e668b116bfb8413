package improve_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/pddl/validate"
	"github.com/cairn-planner/cairn/search/astar"
	"github.com/cairn-planner/cairn/search/improve"
)

const vanDomain = `(define (domain vans) (:requirements :typing :action-costs) (:types van crate town load)
  (:predicates (parked ?v - van ?t - town) (waits ?c - crate ?t - town) (rides ?c - crate ?v - van)
               (carries ?v - van ?n - load) (more ?n ?m - load) (road ?a ?b - town))
  (:functions (total-cost) (miles ?a ?b - town))
  (:action drive :parameters (?v - van ?a ?b - town) :precondition (and (parked ?v ?a) (road ?a ?b))
    :effect (and (not (parked ?v ?a)) (parked ?v ?b) (increase (total-cost) (miles ?a ?b))))
  (:action stow :parameters (?c - crate ?v - van ?t - town ?n ?m - load)
    :precondition (and (parked ?v ?t) (waits ?c ?t) (carries ?v ?n) (more ?n ?m))
    :effect (and (not (waits ?c ?t)) (rides ?c ?v) (not (carries ?v ?n)) (carries ?v ?m) (increase (total-cost) 1)))
  (:action deliver :parameters (?c - crate ?v - van ?t - town ?n ?m - load)
    :precondition (and (parked ?v ?t) (rides ?c ?v) (carries ?v ?m) (more ?n ?m))
    :effect (and (not (rides ?c ?v)) (waits ?c ?t) (not (carries ?v ?m)) (carries ?v ?n) (increase (total-cost) 1))))`

// deliveries returns a task on a ring of towns, in which each crate is carried by each van in turn, and a plan that
// carries one crate at a time and drives only clockwise. A van has room for two crates, and the first must come home.
func deliveries(seed uint64, vans, crates, towns int) (text tasktest.Text, plan []string) {
	random := rand.New(rand.NewPCG(seed, 7))
	var objects, init, goal strings.Builder
	for town := range towns {
		fmt.Fprintf(&objects, "t%d - town ", town)
		fmt.Fprintf(&init, "(road t%d t%d) (road t%[2]d t%[1]d) (= (miles t%[1]d t%[2]d) %d) (= (miles t%[2]d t%[1]d) %[3]d) ",
			town, (town+1)%towns, 1+random.IntN(9))
	}
	parked := make([]int, vans)
	for van := range vans {
		fmt.Fprintf(&objects, "v%d - van ", van)
		fmt.Fprintf(&init, "(parked v%d t0) (carries v%[1]d n0) ", van)
	}
	drive := func(van, to int) {
		for ; parked[van] != to; parked[van] = (parked[van] + 1) % towns {
			plan = append(plan, fmt.Sprintf("(drive v%d t%d t%d)", van, parked[van], (parked[van]+1)%towns))
		}
	}
	for crate := range crates {
		town := random.IntN(towns)
		fmt.Fprintf(&objects, "c%d - crate ", crate)
		fmt.Fprintf(&init, "(waits c%d t%d) ", crate, town)
		for van := range vans {
			drive(van, town)
			plan = append(plan, fmt.Sprintf("(stow c%d v%d t%d n0 n1)", crate, van, town))
			town = (town + 1 + random.IntN(towns-1)) % towns
			drive(van, town)
			plan = append(plan, fmt.Sprintf("(deliver c%d v%d t%d n0 n1)", crate, van, town))
		}
		fmt.Fprintf(&goal, "(waits c%d t%d) ", crate, town)
	}
	drive(0, 0)
	const problem = `(define (problem round) (:domain vans) (:objects %s n0 n1 n2 - load)
	  (:init %s (more n0 n1) (more n1 n2)) (:goal (and %s (parked v0 t0))) (:metric minimize (total-cost)))`
	return tasktest.Text{Domain: vanDomain, Problem: fmt.Sprintf(problem, &objects, &init, &goal)}, plan
}

func validCost(t *testing.T, text tasktest.Text, plan []string) float64 {
	t.Helper()
	report, err := validate.Steps(t.Context(), text.Parse(t), plan)
	require.NoError(t, err, text)
	return report.Cost
}

// polishers are the two ways to polish a plan, as after a search that took next to no work.
var polishers = map[string]func(*testing.T, tasktest.Text, []string) []string{
	"grounded": func(t *testing.T, text tasktest.Text, names []string) []string {
		t.Helper()
		task := groundtest.Ground(t, text)
		plan, _ := improve.Polish(limit.From(t.Context()), task, task.Follow(names), 1, 0)
		return groundtest.ActionNames(task, plan)
	},
	"on the schemas": func(t *testing.T, text tasktest.Text, names []string) (polished []string) {
		t.Helper()
		meter := limit.From(t.Context())
		task, err := lifted.New(meter, text.Parse(t))
		require.NoError(t, err)
		state, err := task.NewState(meter)
		require.NoError(t, err)
		var plan []lifted.Step
		cost := 0.0
		for i, name := range names {
			steps := applicable(state)
			plan = append(plan, steps[slices.IndexFunc(steps, func(step lifted.Step) bool { return task.StepName(step) == name })])
			cost += state.Cost(plan[i])
			state.Apply(plan[i], nil)
		}
		require.InDelta(t, validCost(t, text, names), cost, 0)
		plan, _ = improve.PolishSteps(meter, task, plan, 1)
		for _, step := range plan {
			polished = append(polished, task.StepName(step))
		}
		return polished
	},
}

func TestMergedTripsAreNearlyOptimal(t *testing.T) {
	var first, cheapest float64
	polished := map[string]float64{}
	for seed := range uint64(12) {
		text, plan := deliveries(seed, 1, 5, 11)
		task := groundtest.Ground(t, text)
		best, err := astar.NewProver(task, nil).Run(limit.From(t.Context()), math.Inf(1))
		require.NoError(t, err)
		first, cheapest = first+validCost(t, text, plan), cheapest+task.PlanCost(task.Initial(), best.Plan)
		for name, polish := range polishers {
			polished[name] += validCost(t, text, polish(t, text, plan))
		}
	}
	assert.Greater(t, first, 2*cheapest)
	for name, cost := range polished {
		assert.Less(t, cost, 1.05*cheapest, name)
	}
}

func TestFlightsAreMergedOnADenseMap(t *testing.T) {
	const airports, crates = 60, 8
	var objects, init, goal strings.Builder
	var plan []string
	for airport := range airports {
		fmt.Fprintf(&objects, "a%d ", airport)
	}
	objects.WriteString("- airport ")
	for crate := range crates {
		from, to := 1+crate%2, 3+crate%3
		fmt.Fprintf(&objects, "c%d - crate ", crate)
		fmt.Fprintf(&init, "(waits c%d a%d) ", crate, from)
		fmt.Fprintf(&goal, "(waits c%d a%d) ", crate, to)
		plan = append(plan, fmt.Sprintf("(fly a0 a%d)", from), fmt.Sprintf("(stow c%d a%d)", crate, from),
			fmt.Sprintf("(fly a%d a%d)", from, to), fmt.Sprintf("(deliver c%d a%d)", crate, to), fmt.Sprintf("(fly a%d a0)", to))
	}
	text := tasktest.Text{
		Domain: `(define (domain air) (:requirements :typing) (:types airport crate)
		  (:predicates (landed ?a - airport) (waits ?c - crate ?a - airport) (rides ?c - crate))
		  (:action fly :parameters (?a ?b - airport) :precondition (landed ?a) :effect (and (not (landed ?a)) (landed ?b)))
		  (:action stow :parameters (?c - crate ?a - airport) :precondition (and (landed ?a) (waits ?c ?a))
		    :effect (and (not (waits ?c ?a)) (rides ?c)))
		  (:action deliver :parameters (?c - crate ?a - airport) :precondition (and (landed ?a) (rides ?c))
		    :effect (and (not (rides ?c)) (waits ?c ?a))))`,
		Problem: fmt.Sprintf("(define (problem p) (:domain air) (:objects %s) (:init (landed a0) %s) (:goal (and %s)))", &objects, &init, &goal),
	}
	for name, polish := range polishers {
		assert.InDelta(t, 2*crates+5, validCost(t, text, polish(t, text, plan)), 1, name)
	}
}

func TestTripsAreMergedWhereVansHandOver(t *testing.T) {
	for name, polish := range polishers {
		for seed := range uint64(4) {
			text, plan := deliveries(seed, 3, 30, 12)
			merged := polish(t, text, plan)
			assert.Less(t, validCost(t, text, merged), 0.4*validCost(t, text, plan), name)
			assert.Contains(t, strings.Join(merged, ""), "n1 n2)", "%s: no van is ever full", name)
			assert.Equal(t, merged, polish(t, text, plan), name)
		}
	}
}

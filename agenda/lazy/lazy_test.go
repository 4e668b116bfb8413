package lazy_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/agenda/lazy"
	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/pddl/lifted"
	"github.com/cairn-planner/cairn/pddl/validate"
	"github.com/cairn-planner/cairn/search/gbfs"
)

func parse(t *testing.T, task generate.Task) *pddl.Task {
	t.Helper()
	return tasktest.Parse(t, task.Domain, task.Problem)
}

func ofSize(t *testing.T, kind generate.Kind, n int) generate.Task {
	t.Helper()
	task, err := kind.Generate(n, 1)
	require.NoError(t, err)
	return task
}

func sorted(entries [][]string) [][]string {
	for _, entry := range entries {
		slices.Sort(entry)
	}
	return entries
}

func groundAgenda(t *testing.T, parsed *pddl.Task) (entries [][]string) {
	t.Helper()
	task, err := ground.Ground(t.Context(), parsed)
	require.NoError(t, err)
	built, err := agenda.Build(t.Context(), task, analysis.NewHeuristicOrdering(task))
	require.NoError(t, err)
	for _, entry := range built.Entries() {
		var names []string
		for _, goal := range entry {
			names = append(names, task.FactName(goal))
		}
		entries = append(entries, names)
	}
	return sorted(entries)
}

func TestTheSchemasGiveTheAgendaOfTheGroundTask(t *testing.T) {
	for _, kind := range generate.Kinds() {
		for size := 4; size < 28; size += 3 {
			parsed, meter := parse(t, ofSize(t, kind, size)), limit.From(t.Context())
			task, err := lifted.New(meter, parsed)
			require.NoError(t, err)
			built, err := lazy.NewAgenda(meter, task, true)
			require.NoError(t, err)
			assert.Equal(t, groundAgenda(t, parsed), sorted(built.Entries()), "%s %d", kind.Name, size)
		}
	}
}

type followed struct {
	lazy.Result
	advances int
}

// follow orders and solves a task, and validates any plan.
func follow(t *testing.T, meter *limit.Meter, parsed *pddl.Task) (result followed, err error) {
	t.Helper()
	task, err := lifted.New(meter, parsed)
	if err != nil {
		return result, err
	}
	built, err := lazy.NewAgenda(meter, task, true)
	if err != nil {
		return result, err
	}
	driver := lazy.Driver{Backend: gbfs.New(gbfs.Options{}), Remember: true, Gauge: new(progress.Gauge), Advanced: func(int) { result.advances++ }}
	if result.Result, err = driver.Solve(t.Context(), built); err == nil && result.Solved {
		var steps []string
		for _, step := range result.Plan {
			steps = append(steps, task.StepName(step))
		}
		_, invalid := validate.Steps(t.Context(), parsed, steps)
		require.NoError(t, invalid)
	}
	return result, err
}

func TestWorkForAStepDoesNotGrowWithTheWorld(t *testing.T) {
	for _, kind := range generate.Kinds() {
		if kind.Name == "hanoi" {
			continue
		}
		workPerStep := func(n int) int64 {
			meter := limit.From(t.Context())
			result, err := follow(t, meter, parse(t, ofSize(t, kind, n)))
			require.NoError(t, err)
			require.True(t, result.Solved, kind.Name)
			return meter.Spent() / int64(len(result.Plan))
		}
		assert.Less(t, workPerStep(800), 3*workPerStep(100)/2, kind.Name)
	}
}

func TestToolsAreTakenToTheirPlacesLast(t *testing.T) {
	// The boat cannot come back, so it must not be taken to its mooring until the crate is aboard.
	result, err := follow(t, limit.From(t.Context()), tasktest.Parse(t,
		`(define (domain river) (:requirements :typing) (:types boat crate - thing thing place)
			(:predicates (at ?x - thing ?p - place) (aboard ?c - crate ?b - boat) (flows ?p ?q - place))
			(:action drift :parameters (?b - boat ?p ?q - place) :precondition (and (at ?b ?p) (flows ?p ?q)) :effect (and (at ?b ?q) (not (at ?b ?p))))
			(:action load :parameters (?c - crate ?b - boat ?p - place) :precondition (and (at ?b ?p) (at ?c ?p)) :effect (and (aboard ?c ?b) (not (at ?c ?p))))
			(:action land :parameters (?c - crate ?b - boat ?p - place) :precondition (and (at ?b ?p) (aboard ?c ?b)) :effect (and (at ?c ?p) (not (aboard ?c ?b)))))`,
		`(define (problem p) (:domain river) (:objects b - boat c - crate spring mill lock sea - place)
			(:init (at b spring) (at c spring) (flows spring mill) (flows mill lock) (flows lock sea)) (:goal (and (at b sea) (at c mill))))`))
	require.NoError(t, err)
	assert.Len(t, result.Plan, 5)
	assert.Equal(t, 2, result.advances, "no goal is reached in vain")
}

func TestABudgetHoldsAtEveryPoint(t *testing.T) {
	for _, task := range []generate.Task{generate.Blocks(2000, 1), generate.Logistics(100, 1), generate.Tyreworld(100)} {
		parsed := parse(t, task)
		for budget := int64(limit.Quantum); ; budget += budget / 2 {
			meter := limit.From(t.Context()).Limited(budget)
			result, err := follow(t, meter, parsed)
			require.Less(t, meter.Spent(), budget+4*limit.Quantum, task.Name)
			if err == nil {
				require.True(t, result.Solved, "a stop must not look like a failure")
				break
			}
			require.ErrorIs(t, err, limit.ErrBudget)
		}
	}
}

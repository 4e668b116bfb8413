package agenda

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// buildWith builds the agenda of the ordering "h" or "e".
func buildWith(t *testing.T, task *ground.Task, name string) *Agenda {
	t.Helper()
	ordering := analysis.NewHeuristicOrdering(task)
	if name == "e" {
		var err error
		ordering, err = analysis.NewGraphOrdering(t.Context(), task)
		require.NoError(t, err)
	}
	agenda, err := Build(t.Context(), task, ordering)
	require.NoError(t, err)
	return agenda
}

func sortedEntryNames(task *ground.Task, agenda *Agenda) (entries [][]string) {
	for _, entry := range agenda.Entries() {
		entries = append(entries, slices.Sorted(slices.Values(groundtest.FactNames(task, entry))))
	}
	return entries
}

func TestExpectedAgendas(t *testing.T) {
	text, err := os.ReadFile(tasktest.SharedPath(t, "paper/agendas.json"))
	require.NoError(t, err)
	var rows []struct {
		Problem, Ordering string
		Accepted          [][][]string
	}
	require.NoError(t, json.Unmarshal(text, &rows))
	require.NotEmpty(t, rows)
	for _, row := range rows {
		for _, entry := range slices.Concat(row.Accepted...) {
			slices.Sort(entry)
		}
		task := groundtest.Shared(t, strings.TrimPrefix(row.Problem, "tasks/"))
		assert.Contains(t, row.Accepted, sortedEntryNames(task, buildWith(t, task, row.Ordering)), "%s, ≤%s", row.Problem, row.Ordering)
	}
}

func TestNumbersOfEntries(t *testing.T) {
	for _, c := range []struct {
		task generate.Task
		h, e int
	}{
		{generate.Stack(20, 1), 19, 19},
		{generate.Hanoi(6), 6, 6},
		{generate.Tyreworld(3), 7, 6},
		{generate.Gripper(6), 1, 1},
		{generate.Logistics(6, 1), 1, 1},
	} {
		task := groundtest.Generated(t, c.task)
		assert.Len(t, buildWith(t, task, "h").Entries(), c.h, c.task.Name)
		assert.Len(t, buildWith(t, task, "e").Entries(), c.e, c.task.Name)
	}
}

func TestSection42PlacesTheSeparateGoals(t *testing.T) {
	// Neither (x) nor (y) keeps (second) from being achieved, but the two together do.
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain sets) (:predicates (first) (second) (x) (y))
			(:action first :effect (and (first) (not (second))))
			(:action second-a :effect (and (second) (not (x))))
			(:action second-b :effect (and (second) (not (y))))
			(:action third :effect (and (x) (y))))`,
		Problem: `(define (problem p) (:domain sets) (:init) (:goal (and (x) (y) (second) (first))))`,
	})
	for _, ordering := range []string{"h", "e"} {
		agenda := buildWith(t, task, ordering)
		assert.Equal(t, [][]string{{"(first)"}, {"(second)"}, {"(x)", "(y)"}}, sortedEntryNames(task, agenda))
		assert.Empty(t, agenda.Before(groundtest.Fact(t, task, "(x)")))
		assert.Equal(t, []string{"(first)"}, groundtest.FactNames(task, agenda.Before(groundtest.Fact(t, task, "(second)"))))
	}
}

func TestUnorderedAndDerivedGoalsGoLast(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain parcel) (:requirements :adl) (:predicates (filled) (sealed) (noted) (stamped) (franked))
			(:action fill :effect (and (filled) (not (sealed))))
			(:action seal :effect (sealed))
			(:action note :effect (noted))
			(:action stamp :effect (stamped))
			(:action frank :effect (franked)))`,
		Problem: `(define (problem p) (:domain parcel) (:init) (:goal (and (or (stamped) (franked)) (noted) (sealed) (filled))))`,
	})
	entries := buildWith(t, task, "h").Entries()
	require.Len(t, entries, 2)
	assert.Equal(t, []string{"(filled)"}, groundtest.FactNames(task, entries[0]))
	assert.Equal(t, task.Goal()[:3], entries[1])
}

func TestEntriesPartitionTheGoal(t *testing.T) {
	groundtest.EachRandom(t, groundtest.ADL, 300, func(task *ground.Task) {
		assert.Equal(t, [][]ground.Fact{task.Goal()}, Single(task).Entries())
		for _, ordering := range []string{"h", "e"} {
			agenda := buildWith(t, task, ordering)
			require.NotEmpty(t, agenda.Entries())
			var soFar []ground.Fact
			for _, entry := range agenda.Entries() {
				soFar = append(soFar, entry...)
				for _, goal := range entry {
					require.Subset(t, soFar, agenda.Before(goal))
				}
			}
			require.ElementsMatch(t, task.Goal(), soFar)
		}
	})
}

func BenchmarkHeuristicAgenda(b *testing.B) {
	for _, generated := range []generate.Task{generate.Stack(80, 1), generate.Stack(300, 1), generate.Blocks(300, 1), generate.Gripper(2000)} {
		b.Run(generated.Name, func(b *testing.B) {
			task := groundtest.Generated(b, generated)
			task.Adders(0) // the index belongs to the task
			for b.Loop() {
				_, err := Build(b.Context(), task, analysis.NewHeuristicOrdering(task))
				require.NoError(b, err)
			}
		})
	}
}

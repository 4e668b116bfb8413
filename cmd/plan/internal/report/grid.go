// Package report turns the records of an experiment into a table, a web page and plots.
package report

import (
	"cmp"
	"slices"

	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
)

// A grid holds the records with a row for each task and a column for each configuration.
type grid struct {
	configs []string
	rows    []row
}

type row struct {
	results.Task
	series string
	size   int
	runs   []*results.Record // by configuration; nil where there was no run
}

// newGrid sorts tasks and configurations by name, so that the order of the runs does not show.
func newGrid(records []results.Record) grid {
	var g grid
	for _, record := range records {
		g.configs = append(g.configs, record.Config)
	}
	slices.Sort(g.configs)
	g.configs = slices.Compact(g.configs)

	places := map[results.Task]int{}
	for i := range records {
		record := &records[i]
		place, seen := places[record.Task]
		if !seen {
			place, places[record.Task] = len(g.rows), len(g.rows)
			g.rows = append(g.rows, row{record.Task, record.Series, record.Size, make([]*results.Record, len(g.configs))})
		}
		column, _ := slices.BinarySearch(g.configs, record.Config)
		g.rows[place].runs[column] = record
	}
	slices.SortFunc(g.rows, func(a, b row) int {
		return cmp.Or(cmp.Compare(a.Domain, b.Domain), cmp.Compare(a.series, b.series), cmp.Compare(a.size, b.size),
			cmp.Compare(a.Problem, b.Problem), cmp.Compare(a.Digest, b.Digest))
	})
	return g
}

// A part is the rows that have a name in common.
type part struct {
	name string
	grid
}

// split groups the rows by a name, and leaves out those whose name is "".
func (g grid) split(nameOf func(row) string) []part {
	var parts []part
	places := map[string]int{}
	for _, r := range g.rows {
		name := nameOf(r)
		if name == "" {
			continue
		}
		if _, seen := places[name]; !seen {
			places[name] = len(parts)
			parts = append(parts, part{name, grid{configs: g.configs}})
		}
		parts[places[name]].rows = append(parts[places[name]].rows, r)
	}
	return parts
}

func (g grid) byDomain() []part { return g.split(func(r row) string { return r.Domain }) }

// solvedRuns lists the runs of one configuration that gave a plan.
func (g grid) solvedRuns(config int) []*results.Record {
	var runs []*results.Record
	for _, r := range g.rows {
		if r.solvedBy(config) {
			runs = append(runs, r.runs[config])
		}
	}
	return runs
}

func (r row) solvedBy(config int) bool { return r.runs[config] != nil && r.runs[config].IsSolved() }

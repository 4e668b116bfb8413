// Package report turns the records of an experiment into a table, a web page and plots.
package report

import (
	"slices"

	"github.com/emirpasic/gods/v2/maps/linkedhashmap"
	"github.com/emirpasic/gods/v2/sets/treeset"

	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
)

// A grid holds the records with a row for each task and a column for each configuration.
type grid struct {
	configs []string
	rows    []row
}

type row struct {
	results.Listing
	runs []*results.Record // by configuration; nil where there was no run
}

// newGrid sorts tasks and configurations by name, so that the order of the runs does not show.
func newGrid(records []results.Record) grid {
	configs := treeset.New[string]()
	for _, record := range records {
		configs.Add(record.Config)
	}
	g := grid{configs: configs.Values()}

	rows := linkedhashmap.New[results.Task, row]()
	for i := range records {
		record := &records[i]
		r, seen := rows.Get(record.Task)
		if !seen {
			r = row{record.Listing, make([]*results.Record, len(g.configs))}
			rows.Put(record.Task, r)
		}
		r.runs[slices.Index(g.configs, record.Config)] = record
	}
	g.rows = rows.Values()
	slices.SortFunc(g.rows, func(a, b row) int { return a.Compare(b.Listing) })
	return g
}

// A part is the rows that have a name in common.
type part struct {
	name string
	grid
}

// split groups the rows by a name, and leaves out those whose name is "".
func (g grid) split(nameOf func(row) string) []part {
	parts := linkedhashmap.New[string, part]()
	for _, r := range g.rows {
		if name := nameOf(r); name != "" {
			sofar, _ := parts.Get(name)
			parts.Put(name, part{name, grid{g.configs, append(sofar.rows, r)}})
		}
	}
	return parts.Values()
}

func (g grid) byDomain() []part { return g.split(func(r row) string { return r.Domain }) }

// withTotal returns the domains, and last all of them together. A single domain is its own total.
func (g grid) withTotal() []part {
	parts := g.byDomain()
	if len(parts) == 1 {
		return []part{{"total (" + parts[0].name + ")", g}}
	}
	return append(parts, part{"total", g})
}

// runsOf lists the runs of one configuration.
func (g grid) runsOf(config int) []*results.Record {
	var runs []*results.Record
	for _, r := range g.rows {
		if run := r.runs[config]; run != nil {
			runs = append(runs, run)
		}
	}
	return runs
}

// solvedRuns lists those that gave a plan.
func (g grid) solvedRuns(config int) []*results.Record {
	return slices.DeleteFunc(g.runsOf(config), func(run *results.Record) bool { return !run.IsSolved() })
}

func (r row) solvedBy(config int) bool { return r.runs[config] != nil && r.runs[config].IsSolved() }

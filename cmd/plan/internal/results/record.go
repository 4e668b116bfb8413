// Package results reads and writes the results files of plan compare, one JSON line for each run.
// docs/compare.md describes the format.
package results

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/emirpasic/gods/v2/maps/linkedhashmap"
	"github.com/emirpasic/gods/v2/sets/linkedhashset"
)

// The versions of the file format. New fields do not change it; a new meaning does. A record has the lowest that fits.
const (
	unseededFormat = 1
	seededFormat   = 2 // the seed is part of what identifies a run
	latestFormat   = seededFormat
)

// The statuses that only plan compare gives. The others are those of package exit.
const (
	Solved      = "solved"
	InvalidPlan = "invalid-plan"
	Unchecked   = "unchecked" // there is a plan, but the validator could not judge it
	NoPlan      = "no-plan"
	Error       = "error" // the planner refused its command line, or its own intermediate file
	Crash       = "crash"
)

// A Task names one problem, in the same way on every machine. With another seed for the planners it is another task.
type Task struct {
	Domain  string `json:"domain"`
	Problem string `json:"problem"`
	Digest  string `json:"digest"` // of the two files' content
	Seed    uint64 `json:"seed,omitempty"`
}

// FormatFor returns the version of the format for a task's records.
func FormatFor(task Task) int {
	if task.Seed != 0 {
		return seededFormat
	}
	return unseededFormat
}

// Label is like "blocks/p01", or "blocks/p01 with seed 3".
func (t Task) Label() string {
	if t.Seed == 0 {
		return t.Domain + "/" + t.Problem
	}
	return fmt.Sprintf("%s/%s with seed %d", t.Domain, t.Problem, t.Seed)
}

// A Listing is a task with its place in a series, if it has one.
type Listing struct {
	Task
	Series string `json:"series,omitempty"`
	Size   int    `json:"size,omitempty"`
}

// Compare gives the order in which tasks are run and reported.
func (l Listing) Compare(other Listing) int {
	return cmp.Or(cmp.Compare(l.Domain, other.Domain), cmp.Compare(l.Series, other.Series), cmp.Compare(l.Size, other.Size),
		cmp.Compare(l.Problem, other.Problem), cmp.Compare(l.Digest, other.Digest), cmp.Compare(l.Seed, other.Seed))
}

// A Setup is how a configuration was run.
type Setup struct {
	Command        string  `json:"command"`
	TimeLimit      float64 `json:"time_limit_seconds"`
	MemoryLimitMiB float64 `json:"memory_limit_mib"`
}

// A Record is one run of one configuration on one task.
type Record struct {
	Format int    `json:"format"` // first, so that a torn line can be told from foreign text
	Config string `json:"config"`
	Listing

	Status           string   `json:"status"`
	Seconds          float64  `json:"seconds"`
	FirstPlanSeconds *float64 `json:"first_plan_seconds"` // nil unless solved, and in older files
	PeakMiB          float64  `json:"peak_mib"`
	Steps            *int     `json:"steps"`
	Cost             *float64 `json:"cost"`
	Evaluated        *int64   `json:"evaluated"`
	ActionsTried     *int64   `json:"actions_tried"`
	ExitCode         *int     `json:"exit_code"`
	Detail           string   `json:"detail,omitempty"`

	Setup
	Version string `json:"version"` // of the program that made the record
}

// A Key identifies a run.
type Key struct {
	Config string
	Task
}

// Key returns what identifies the run.
func (r *Record) Key() Key { return Key{r.Config, r.Task} }

// IsSolved reports whether the run gave a valid plan.
func (r *Record) IsSolved() bool { return r.Status == Solved && r.Cost != nil }

// SolvedAfter returns the seconds until the first plan or, if that is not recorded, until the end of the run.
func (r *Record) SolvedAfter() float64 {
	if r.FirstPlanSeconds == nil {
		return r.Seconds
	}
	return *r.FirstPlanSeconds
}

// HaveSeeds reports whether any run had a seed other than 0.
func HaveSeeds(records []Record) bool {
	return slices.ContainsFunc(records, func(r Record) bool { return r.Seed != 0 })
}

// Merge keeps only the last record of each run.
func Merge(records []Record) []Record {
	merged := linkedhashmap.New[Key, Record]()
	for _, record := range records {
		merged.Put(record.Key(), record)
	}
	return merged.Values()
}

// MixedConfigs lists the configurations whose runs did not all have the same setup.
func MixedConfigs(records []Record) []string {
	mixed := linkedhashset.New[string]()
	previous := map[string]Setup{}
	for _, record := range records {
		if setup, seen := previous[record.Config]; seen && setup != record.Setup {
			mixed.Add(record.Config)
		}
		previous[record.Config] = record.Setup
	}
	return mixed.Values()
}

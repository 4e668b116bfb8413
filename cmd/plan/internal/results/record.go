// Package results reads and writes the results files of plan compare, one JSON line for each run.
// docs/compare.md describes the format.
package results

import (
	"cmp"

	"github.com/emirpasic/gods/v2/maps/linkedhashmap"
	"github.com/emirpasic/gods/v2/sets/linkedhashset"
)

// Format is the version of the file format. New fields do not change it; a new meaning does.
const Format = 1

// The statuses that only plan compare gives. The others are those of package exit.
const (
	Solved      = "solved"
	InvalidPlan = "invalid-plan"
	Unchecked   = "unchecked" // there is a plan, but the validator could not judge it
	NoPlan      = "no-plan"
	Error       = "error" // the planner refused its command line, or its own intermediate file
	Crash       = "crash"
)

// A Task names one problem, in the same way on every machine.
type Task struct {
	Domain  string `json:"domain"`
	Problem string `json:"problem"`
	Digest  string `json:"digest"` // of the two files' content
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
		cmp.Compare(l.Problem, other.Problem), cmp.Compare(l.Digest, other.Digest))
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

package cairn

import (
	"fmt"
	"time"

	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/validate"
	"github.com/cairn-planner/cairn/search"
)

// Status says how Solve ended.
type Status int

const (
	// Stopped means that an error or the end of the context came before an answer.
	Stopped Status = iota
	// Solved means that the result holds a validated plan.
	Solved
	// Unsolvable means that it is proved that no plan exists.
	Unsolvable
	// GaveUp means that an incomplete search failed. There may still be a plan.
	GaveUp
	// NoCheaperPlan means that it is proved that no plan costs less than Options.Bound.
	NoCheaperPlan
)

var statusWords = [...]string{
	Stopped: "stopped", Solved: "solved", Unsolvable: "unsolvable", GaveUp: "gave-up", NoCheaperPlan: "no-cheaper-plan",
}

// String returns a word like "solved" or "gave-up".
func (s Status) String() string {
	if s < 0 || int(s) >= len(statusWords) {
		return fmt.Sprintf("Status(%d)", int(s))
	}
	return statusWords[s]
}

// Result is what Solve found.
type Result struct {
	Status Status
	Plan   Plan
	Agenda [][]string // the goal agenda, each entry a list of atoms like "(on a b)"
	Reason string     // why there is no plan, in the task's own terms; may have several lines
	Blame  pddl.Blame // the goals and facts that Reason names, if the task is unsolvable
	Stats  Stats

	Partial *Partial // how far the agenda got, if the run stopped or gave up before any plan; may be nil

	Optimal    bool    // it is proved that no plan is cheaper than Plan
	LowerBound float64 // no plan costs less; 0 if nothing was proved
	BestCost   float64 // of the cheapest plan that was found, even if it is not the answer; 0 without one
}

// Plan is a sequence of steps that the validator has accepted.
type Plan struct {
	Steps    []string // like "(unstack c a)"; pddl.Split takes one apart
	Cost     float64
	UnitCost bool // every action costs 1, so Cost counts the steps

	Dependencies *validate.Dependencies // what each step needs and serves; nil without Options.Dependencies
}

// Stats describes a run. The counts add up all strategies that ran, so with more than one thread
// they vary from run to run.
type Stats struct {
	search.Stats

	Grounding      Grounding // the way that was taken; GroundingAuto until that is known
	Facts, Actions int       // of the ground task, or with GroundingLazy of the largest subtask
	Strategy       string    // the strategy that gave the answer
	RemovedSteps   int       // redundant steps taken out of the plan

	ParseTime, GroundTime, AgendaTime, SearchTime time.Duration
}

// Progress is a snapshot of a running Solve.
type Progress struct {
	Stage          string // "reading", "grounding", "ordering goals", "searching", "improving" or "proving"
	Entry, Entries int    // the agenda entry being solved, from 1; 0 without an agenda
	Estimate       int    // the lowest distance estimate seen for that entry; -1 if there is none
	Stats          Stats  // so far

	LowerBound, BestCost float64  // as in Result
	Partial              *Partial // as in Result, but it may lag behind
}

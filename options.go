package cairn

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/search"
)

// Options steers Solve. The zero value leaves every choice to the planner.
//
// With a named Search or a Backend, each choice left on auto is one fixed value, so that
// comparisons mean something: the ordering is ≤h, the whole task is grounded, the hook is on for
// forward search, and relevance and linearisation are off.
type Options struct {
	Search    Search
	Ordering  Ordering
	Grounding Grounding

	Relevance Switch // solve each agenda entry with the actions that matter to it
	Linearize Switch // take the goals of an entry one at a time
	Prune     Switch // cut states that achieve a goal too early

	Backend search.Backend // if set, runs in place of Search
	Hook    agenda.Hook    // if set, runs in place of the built-in pruning hook. It is advice: a plan may pass through a state that it cuts

	Threads int    // how many threads search at once; 0 for all cores. The plan does not depend on it
	Seed    uint64 // varies how ties are broken
	Anytime bool   // keep looking for cheaper plans until the context ends
	Strict  bool   // treat warnings about the input as errors

	// Optimal asks for a plan with proof that none is cheaper. The other options then steer only the search
	// for a first plan. It excludes Anytime.
	Optimal bool
	// Bound, if set, asks for a plan that costs less, or for proof that there is none.
	Bound *float64

	Dependencies bool // give each plan its Dependencies
	PartialSteps bool // give each Partial its Steps

	// The callbacks may be nil. They are called one at a time, and never after Solve returns.
	// A panic in one ends the run and is its error; a plan that was found by then stays in the result.
	OnWarning  func(pddl.Diagnostic)
	OnProgress func(Progress) // at each new stage, and about ten times a second
	OnPlan     func(Plan)     // for each validated plan; with Anytime each is cheaper than the last
}

// Search names a back end.
type Search int

// The back ends.
const (
	SearchAuto      Search = iota // several strategies side by side, one of them complete
	SearchEHC                     // enforced hill-climbing
	SearchGBFS                    // greedy best-first search
	SearchGraphplan               // Graphplan
	SearchAStar                   // A* with LM-cut. For it, auto means no agenda and no hook, so that its plan is a cheapest one
	SearchBFWS                    // best-first width search
)

// Ordering names the relation that the goal agenda is built from.
type Ordering int

// The orderings.
const (
	OrderingAuto Ordering = iota
	OrderingH             // ≤h, from the actions alone
	OrderingE             // ≤e, from the planning graph
	OrderingNone          // no agenda
)

// Grounding says how much of a task is grounded.
//
// Each way covers all of classical PDDL. A Backend, a Hook, OrderingE, Optimal and a Bound always get the whole task. So
// does a task in which an atom or a nested formula has over 64 arguments, or whose goal expands to over 16 million
// literals. [Stats] says which way was taken.
type Grounding int

// The ways to ground.
const (
	GroundingAuto  Grounding = iota // a small task whole; for a large one the two ways take turns
	GroundingWhole                  // every action that can be reached
	GroundingLazy                   // only the subtasks of a few goals each, or nothing at all
)

// Switch turns a technique on or off, or leaves that to the planner.
type Switch int

// The positions of a Switch.
const (
	Auto Switch = iota
	On
	Off
)

func (o *Options) check() error {
	if o.Optimal && o.Anytime {
		return errors.New("the options Optimal and Anytime exclude each other")
	}
	return cmp.Or(
		checkRange("Search", o.Search, SearchBFWS),
		checkRange("Ordering", o.Ordering, OrderingNone),
		checkRange("Grounding", o.Grounding, GroundingLazy),
		checkRange("Relevance", o.Relevance, Off),
		checkRange("Linearize", o.Linearize, Off),
		checkRange("Prune", o.Prune, Off),
		checkRange("Threads", o.Threads, math.MaxInt),
		checkRange("Bound", o.bound(), math.Inf(1)),
	)
}

func checkRange[T ~int | float64](option string, value, most T) error {
	if 0 <= value && value <= most {
		return nil
	}
	return fmt.Errorf("the option %s is out of range: %v", option, value)
}

// or resolves Auto to the planner's choice.
func (s Switch) or(choice bool) bool { return s == On || s == Auto && choice }

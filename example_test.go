package cairn_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/analysis"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/gbfs"
)

var (
	domain = pddl.Source{Name: "domain.pddl", Text: []byte(`
		(define (domain dressing)
		  (:predicates (bare ?foot) (sock ?foot) (shoe ?foot))
		  (:action pull-on :parameters (?foot)
		    :precondition (bare ?foot) :effect (sock ?foot))
		  (:action lace-up :parameters (?foot)
		    :precondition (bare ?foot) :effect (and (shoe ?foot) (not (bare ?foot))))
		  (:action kick-off :parameters (?foot)
		    :precondition (shoe ?foot) :effect (and (bare ?foot) (not (shoe ?foot)))))`)}
	problem = pddl.Source{Name: "problem.pddl", Text: []byte(`
		(define (problem morning) (:domain dressing)
		  (:objects left right)
		  (:init (bare left) (bare right))
		  (:goal (and (shoe left) (sock left) (shoe right) (sock right))))`)}
)

func ExampleSolve() {
	result, err := cairn.Solve(context.Background(), domain, problem, cairn.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if result.Status == cairn.Solved {
		fmt.Println(result.Plan.Steps, result.Plan.Cost)
	}
	// Output: [(pull-on left) (pull-on right) (lace-up left) (lace-up right)] 4
}

// The stages can be called one by one. This prints the goal agenda without planning.
func Example_agenda() {
	ctx := context.Background()
	parsed, _, err := pddl.Parse(ctx, domain, problem)
	if err != nil {
		log.Fatal(err)
	}
	task, err := ground.Ground(ctx, parsed)
	if err != nil {
		log.Fatal(err)
	}
	goals, err := agenda.Build(ctx, task, analysis.NewHeuristicOrdering(task))
	if err != nil {
		log.Fatal(err)
	}
	for i, entry := range goals.Entries() {
		for _, goal := range entry {
			fmt.Println(i+1, task.FactName(goal))
		}
	}
	// Output:
	// 1 (sock left)
	// 1 (sock right)
	// 2 (shoe left)
	// 2 (shoe right)
}

// This hook lets an entry's goals be achieved only from the last to the first.
func ExampleOptions_hook() {
	lastFirst := func(entry agenda.Entry) search.Hook {
		return func(_ ground.State, _ ground.Action, state ground.State) bool {
			first := slices.IndexFunc(entry.Added, state.Holds)
			return first >= 0 && !state.HoldsAll(entry.Added[first:])
		}
	}
	result, err := cairn.Solve(context.Background(), domain, problem, cairn.Options{Hook: lastFirst})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Plan.Steps)
	// Output: [(pull-on right) (pull-on left) (lace-up right) (lace-up left)]
}

// breadthFirst is a back end that finds a shortest plan for each agenda entry.
type breadthFirst struct{}

func (breadthFirst) Search(ctx context.Context, p search.Problem) (result search.Result, err error) {
	simulator, seen := p.Task.NewSimulator(), p.Task.NewRegistry()
	state, next := p.Start.Clone(), p.Start.Clone()
	seen.Insert(state)
	paths := [][]ground.Action{nil} // by state
	for id := 0; id < seen.Len() && ctx.Err() == nil; id++ {
		if seen.Load(ground.StateID(id), state); state.HoldsAll(p.Goal) {
			result.Outcome, result.Plan = search.Solved, paths[id]
			return result, nil
		}
		result.Stats.Expanded++
		for _, action := range simulator.AppendApplicable(nil, state) {
			simulator.Apply(state, action, next)
			if _, isNew := seen.Insert(next); isNew {
				paths = append(paths, append(slices.Clone(paths[id]), action))
			}
		}
	}
	result.Outcome = search.Unsolvable
	return result, context.Cause(ctx)
}

func ExampleOptions_backend() {
	result, err := cairn.Solve(context.Background(), domain, problem, cairn.Options{Backend: breadthFirst{}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Plan.Steps)
	// Output: [(pull-on left) (pull-on right) (lace-up left) (lace-up right)]
}

// goalCount is a heuristic that counts the goals which do not hold.
type goalCount struct{ goal []ground.Fact }

func (h *goalCount) Start(_ context.Context, _ *ground.Task, _ ground.State, goal []ground.Fact) error {
	h.goal = goal
	return nil
}

func (h *goalCount) Estimate(state ground.State, _ int) (missing int) {
	for _, f := range h.goal {
		if !state.Holds(f) {
			missing++
		}
	}
	return missing
}

func ExampleOptions_heuristic() {
	backend := gbfs.New(gbfs.Options{Estimator: new(goalCount)})
	result, err := cairn.Solve(context.Background(), domain, problem, cairn.Options{Backend: backend})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Plan.Steps)
	// Output: [(pull-on left) (pull-on right) (lace-up left) (lace-up right)]
}

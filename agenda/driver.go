package agenda

import (
	"context"
	"slices"

	"github.com/cairn-planner/cairn/agenda/internal/relevance"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
)

// accepts is where the plan for one entry may be followed by any plan from the state that it ends in.
const accepts = feature.Classical & relevance.Accepts

// A Driver runs a back end over an agenda (Section 4.3): it solves each growing goal set from the
// state in which the one before ended.
type Driver struct {
	Backend   search.Backend
	Hook      Hook // may be nil
	Relevance bool // try each goal set with the actions that matter to it first
	Linearize bool // add the goals of an entry one at a time
	Reorder   bool // order the goals of the last entry anew, from the state that the others lead to
	Strict    bool // give up where the agenda fails, and do not try the whole goal
}

// run is one call of Solve.
type run struct {
	Driver
	task   *ground.Task
	agenda *Agenda
	meter  *limit.Meter
	gauge  *progress.Gauge
	sim    *ground.Simulator

	searchMeter *limit.Meter // counts on meter; stopping it calls off the running search

	state  ground.State
	plan   []ground.Action
	kept   []ground.Fact // the goals taken up so far
	isKept bitset.Set
	stats  search.Stats

	doom       *relevance.Doom // made on first use
	analyzedAt int             // the length of the plan when doom last looked
	*reducer                   // made on first use
}

// Solve plans for the task of an agenda. Where the hook or an earlier entry has led the back end
// astray, it does without them, so a complete back end stays complete. A task with features under which an
// agenda is not known to be sound goes to the back end whole.
func (d Driver) Solve(ctx context.Context, task *ground.Task, agenda *Agenda) (search.Result, error) {
	if !task.Features().Within(accepts) {
		return d.Backend.Search(ctx, search.Problem{Task: task, Start: task.Initial(), Goal: task.Goal()})
	}
	r := &run{
		Driver: d, task: task, agenda: agenda, meter: limit.From(ctx), gauge: progress.From(ctx), sim: task.NewSimulator(),
		state: task.Initial(), isKept: bitset.New(task.NumFacts()),
	}
	r.searchMeter = r.meter
	r.gauge.StartPass()
	outcome, err := r.followAgenda(ctx)
	// Whatever failed after the first step, or short of the whole goal, says nothing about the task.
	tookShortcut := len(r.plan) > 0 || len(r.kept) < len(task.Goal())
	if err == nil && outcome == search.GaveUp && tookShortcut && !d.Strict {
		r.gauge.StartEntry(0, 0)
		r.state, r.plan, r.stats.TimeSteps = task.Initial(), nil, 0
		outcome, err = r.searchWhole(ctx, task.Goal(), nil)
	}
	if outcome != search.Solved {
		r.plan = nil
	}
	return search.Result{Outcome: outcome, Plan: r.plan, Stats: r.stats}, err
}

func (r *run) followAgenda(ctx context.Context) (search.Outcome, error) {
	entries := r.agenda.Entries()
	for i := 0; i < len(entries); i++ { // the entries may grow
		if r.Reorder && i > 0 && i == len(entries)-1 {
			r.turnTo(entries[i])
			finer, err := r.reorder(ctx, entries[i])
			if err != nil {
				return search.GaveUp, err
			}
			entries = slices.Concat(entries[:i], finer)
			r.Linearize = r.Linearize || len(finer) > 1 && len(finer[0]) >= wideEntry
		}
		r.gauge.StartEntry(i+1, len(entries))
		solve := r.achieve
		if r.Linearize {
			solve = r.achieveOneByOne
		}
		if outcome, err := solve(ctx, entries[i]); outcome != search.Solved {
			return outcome, err
		}
	}
	return search.Solved, nil
}

// achieve takes up more goals, and reaches a state in which all that are taken up hold.
func (r *run) achieve(ctx context.Context, goals []ground.Fact) (search.Outcome, error) {
	r.turnTo(goals)
	before := len(r.kept)
	for _, f := range goals {
		r.keep(f)
	}
	outcome, err := r.reachOrDetour(ctx, r.kept[:before], goals)
	if outcome == search.Unsolvable && len(r.plan) > 0 {
		outcome = search.GaveUp // a deadlock of the agenda's making
	}
	return outcome, err
}

func (r *run) keep(goal ground.Fact) {
	if r.isKept.Insert(int(goal)) {
		r.kept = append(r.kept, goal)
	}
}

// hookFor returns what prunes the search for the goals taken up so far, of which some are new.
func (r *run) hookFor(added []ground.Fact) search.Hook {
	if r.Hook == nil {
		return nil
	}
	return r.Hook(Entry{Task: r.task, Goal: r.kept, Added: added, meter: r.meter})
}

// reach extends the plan to a state that satisfies a goal.
func (r *run) reach(ctx context.Context, goal []ground.Fact, hook search.Hook) (search.Outcome, error) {
	if err := r.meter.Spend(len(goal)); err != nil {
		return search.GaveUp, err
	}
	if r.state.HoldsAll(goal) {
		return search.Solved, nil
	}
	if r.Relevance {
		if solved, err := r.searchReduced(ctx, goal, hook); err != nil {
			return search.GaveUp, err
		} else if solved {
			return search.Solved, nil
		}
	}
	pruned := r.stats.Pruned
	outcome, err := r.searchWhole(ctx, goal, hook)
	if err == nil && outcome == search.GaveUp && r.stats.Pruned > pruned {
		return r.searchWhole(ctx, goal, nil)
	}
	return outcome, err
}

func (r *run) searchWhole(ctx context.Context, goal []ground.Fact, hook search.Hook) (search.Outcome, error) {
	result, err := r.search(ctx, r.searchMeter, search.Problem{Task: r.task, Start: r.state, Goal: slices.Clip(goal), Prune: hook})
	if err != nil {
		return search.GaveUp, err
	}
	if result.Outcome == search.Solved {
		r.execute(result.Plan)
	}
	return result.Outcome, nil
}

func (r *run) search(ctx context.Context, meter *limit.Meter, problem search.Problem) (search.Result, error) {
	result, err := r.Backend.Search(limit.WithMeter(ctx, meter), problem)
	r.stats.Add(result.Stats)
	return result, err
}

func (r *run) execute(plan []ground.Action) {
	for _, action := range plan {
		r.sim.Apply(r.state, action, r.state)
	}
	r.plan = append(r.plan, plan...)
}

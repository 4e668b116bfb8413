package portfolio

import (
	"errors"

	"github.com/cairn-planner/cairn/agenda"
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/bfws"
	"github.com/cairn-planner/cairn/search/ehc"
	"github.com/cairn-planner/cairn/search/gbfs"
)

// defaultStrategies starts with the agenda and hill-climbing. Where that takes long, five others join in, whose
// strengths differ. The best-first search is complete, and never gives up.
func (p *portfolio) defaultStrategies() []strategy {
	effects := int64(p.task.NumEffects())
	start, wait := headStart+headStartPerEffect*effects, patience+patiencePerEffect*effects
	decomposed := decomposes(p.task, p.agenda)
	if decomposed {
		start += decomposedHeadStartPerEffect * effects
	}
	pruned, onSubtasks, ungrounded := &prunedTask{whole: p.task}, &pace{boost: agendaBoost}, &pace{boost: progressBoost}
	if effects >= manyEffects {
		ungrounded.shares = ungroundedShares
	}
	return []strategy{
		{name: "agenda and hill-climbing", pace: &pace{boost: progressBoost, eager: true}, run: p.climb(decomposed, wait)},
		{name: "probes", delay: start, run: p.probe(wait)},
		{name: subtasksName, delay: start + max(wait/subtaskDelayShare, p.SchemaWork), pace: onSubtasks, run: retrying(subtaskTries, p.onSchemas(p.searchSubtasks(onSubtasks)))},
		{name: "best-first search", delay: start + longSearchDelay*wait, run: p.searchBestFirst(pruned)},
		{name: "width search", delay: start + longSearchDelay*wait, run: p.searchByWidth(pruned, false)},
		// Only one of these two runs.
		{name: ungroundedName, delay: start + max(ungroundedDelay*wait, p.SchemaWork), pace: ungrounded, run: restartingIfShort(firstToShrink, p.onSchemas(p.searchUngrounded))},
		{name: "guided width search", delay: start + guidedWidthDelay*wait, run: p.unlessOnSchemas(p.searchByWidth(pruned, true))},
	}
}

// A stepSize says how much of the task one search under the agenda takes on. It is the portfolio's
// choice for the switches that the caller leaves open.
type stepSize struct{ relevance, linearize, prune, reorder, strict bool }

var (
	wholeEntries    = stepSize{prune: true}
	singleGoals     = stepSize{linearize: true, prune: true, reorder: true, strict: true}
	fewActionsAGoal = stepSize{linearize: true, relevance: true, strict: true}
)

// climb follows the agenda, and where that fails, again with another step size. Each try is short if it fails.
func (p *portfolio) climb(decomposed bool, patience int64) attempt {
	sizes := []stepSize{wholeEntries, fewActionsAGoal, singleGoals}
	sizes[0].reorder = len(p.task.Goal()) >= manyGoals
	if decomposed {
		sizes[0], sizes[1] = sizes[1], sizes[0]
	}
	if len(p.task.Goal()) == 1 {
		sizes = sizes[:1]
	}
	return retrying(len(sizes), func(w worker, try int) (search.Result, error) {
		return untilStalled(w, patience, p.underAgenda(ehc.New(p.Seed), sizes[try]))
	})
}

func (p *portfolio) searchBestFirst(pruned *prunedTask) attempt {
	return restartingIfShort(lastToShrink, func(w worker, try int) (search.Result, error) {
		options := gbfs.Options{Supporters: heuristic.Easiest, Landmarks: true, Novelty: true, Types: true, Seed: p.seedFor(try)}
		return pruned.solveWith(gbfs.New(options))(w)
	})
}

func (p *portfolio) searchByWidth(pruned *prunedTask, guided bool) attempt {
	return restartingIfShort(firstToShrink, func(w worker, try int) (search.Result, error) {
		w.meter = w.meter.Limited(widthRestart)
		result, err := pruned.solveWith(bfws.New(bfws.Options{Guided: guided, Seed: p.seedFor(try)}))(w)
		if errors.Is(err, limit.ErrBudget) {
			return result, nil
		}
		return result, err
	})
}

func (o *Options) seedFor(try int) uint64 { return o.Seed<<32 + uint64(try) }

// underAgenda runs a back end over the agenda.
func (p *portfolio) underAgenda(backend search.Backend, size stepSize) attempt {
	driver := agenda.Driver{Backend: backend, Relevance: size.relevance, Linearize: size.linearize, Reorder: size.reorder, Strict: size.strict}
	if size.prune {
		driver.Hook = agenda.NewHook()
	}
	p.Adjust(&driver)
	return func(w worker) (search.Result, error) { return driver.Solve(w.context(), p.task, p.agenda) }
}

// wholeGoal runs a back end without the agenda.
func wholeGoal(backend search.Backend, task *ground.Task) attempt {
	return func(w worker) (search.Result, error) {
		return backend.Search(w.context(), search.Problem{Task: task, Start: task.Initial(), Goal: task.Goal()})
	}
}

// Package resource plans for tasks in which consumable resources run out. A relaxed plan never sees that happen, so a search
// on it wanders among dead ends.
//
// The resources are left out of the task, and a step costs what it would use of them. A plan for that is made
// cheaper and cheaper, until the resources suffice for it.
package resource

import (
	"context"
	"errors"
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/internal/progress"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/improve"
)

const (
	// The actions that use resources must come in so many copies, in the mean. Otherwise they are no amounts, but stages.
	leastCopies = 3
	// The work for each action of finding the resources, and of leaving them out.
	findingWork, leavingOutWork = 16, 100
)

// A Planner holds a task without its resources, and the best plan for that so far.
type Planner struct {
	*resources
	plain  *ground.Subtask
	kindOf []int32                     // by action of the task: its list in copies
	copies packed.Lists[ground.Action] // the actions that differ only in their levels
	best   []ground.Action             // of the plain task
}

// New returns nil if a task has no resources.
func New(meter *limit.Meter, task *ground.Task) *Planner {
	if meter.Spend(findingWork*task.NumActions()) != nil {
		return nil
	}
	p := &Planner{resources: findResources(task)}
	if p.resources == nil || meter.Spend(leavingOutWork*task.NumActions()) != nil {
		return nil
	}
	p.sortCopies()
	var models []ground.Action
	users, userCopies := 0, 0
	for kind := range p.copies.Len() {
		if copies := p.copies.At(kind); !p.isExchange(copies[0]) {
			if models = append(models, copies[0]); p.use(copies[0]) > 0 {
				users, userCopies = users+1, userCopies+len(copies)
			}
		}
	}
	if userCopies < leastCopies*users {
		return nil
	}
	p.plain = task.Disregarding(meter, p.isLevel, models, p.meanUse)
	return p
}

func (p *Planner) sortCopies() {
	kinds, actions := packed.NewListSet[ground.Fact](0), make([]ground.Action, p.task.NumActions())
	var key []ground.Fact
	for e := range ground.Effect(len(actions)) {
		key = key[:0]
		for _, facts := range [...][]ground.Fact{p.task.Condition(e), p.task.Add(e), p.task.Delete(e)} {
			key = append(append(key, facts...), ground.NoFact)
		}
		actions[e], p.kindOf = ground.Action(e), append(p.kindOf, int32(kinds.Insert(slices.DeleteFunc(key, func(f ground.Fact) bool {
			return f != ground.NoFact && p.isLevel(f)
		}))))
	}
	p.copies = packed.Bucket(actions, p.kindOf, kinds.Len())
}

func (p *Planner) copiesOf(a ground.Action) []ground.Action { return p.copies.At(int(p.kindOf[a])) }

// meanUse is a mean since heights only approximate the amounts.
func (p *Planner) meanUse(a ground.Action) (sum float64) {
	for _, other := range p.copiesOf(a) {
		sum += float64(p.use(other))
	}
	return sum / float64(len(p.copiesOf(a)))
}

var errSuffices = errors.New("the resources suffice")

// Search goes on until it has a plan or the context's meter stops. The back end finds the first plan for the
// plain task. Its estimate is the steps that the resources do not reach, and the next call goes on from the cheapest plan. It never proves anything.
func (p *Planner) Search(ctx context.Context, first search.Backend, seed uint64) (result search.Result, err error) {
	meter, plain := limit.From(ctx), p.plain.Task()
	if p.best == nil {
		found, err := first.Search(ctx, search.Problem{Task: plain, Start: plain.Initial(), Goal: plain.Goal()})
		if result.Stats = found.Stats; err != nil || found.Outcome != search.Solved {
			return result, err
		}
		p.best, _ = improve.Polish(meter, plain, improve.RemoveRedundant(meter, plain, found.Plan), meter.Spent(), seed)
	}
	gauge := progress.From(ctx)
	gauge.StartGoal()
	try := func(plan []ground.Action) error {
		p.best = plan
		steps, left := p.carryOut(meter, plan)
		if left == 0 {
			result.Outcome, result.Plan = search.Solved, steps
			return errSuffices
		}
		gauge.Evaluated(left)
		return nil
	}
	if err = try(p.best); err == nil {
		err = improve.Anytime(meter, plain, p.best, seed, try)
	}
	if errors.Is(err, errSuffices) {
		return result, nil
	}
	return result, meter.Err()
}

// maxExchanges bounds the exchanges before one step.
const maxExchanges = 4

// carryOut follows a plan for the plain task as far as the resources go, and says how many of its steps are left.
func (p *Planner) carryOut(meter *limit.Meter, plan []ground.Action) (steps []ground.Action, left int) {
	sim, state := p.task.NewSimulator(), p.task.Initial()
	applies := func(a ground.Action) bool { return state.HoldsAll(p.task.Precondition(a)) }
	for exchanged := 0; len(plan) > 0; {
		copies := p.copiesOf(p.plain.Original(plan[0]))
		meter.Charge(2 * len(copies))
		if i := slices.IndexFunc(copies, applies); i >= 0 {
			steps, plan, exchanged = append(steps, copies[i]), plan[1:], 0
		} else if exchange, found := p.exchangeFor(meter, copies[0], applies); found && exchanged < maxExchanges {
			steps, exchanged = append(steps, exchange), exchanged+1
		} else {
			break
		}
		sim.Apply(state, steps[len(steps)-1], state)
	}
	return steps, len(plan)
}

// exchangeFor returns the exchange that raises a resource of an action, and leaves most of those that it lowers.
func (p *Planner) exchangeFor(meter *limit.Meter, a ground.Action, applies func(ground.Action) bool) (best ground.Action, found bool) {
	meter.Charge(2 * len(p.exchanges))
	var most int32
	for _, exchange := range p.exchanges {
		if !applies(exchange) {
			continue
		}
		helps, least := false, int32(len(p.height))
		p.eachSwap(exchange, func(from, to ground.Fact) {
			if p.height[to] < p.height[from] {
				least = min(least, p.height[to])
			} else if p.height[to] > p.height[from] && p.among(p.task.Precondition(a), p.of[from]) != ground.NoFact {
				helps = true
			}
		})
		if helps && (!found || least > most) {
			best, most, found = exchange, least, true
		}
	}
	return best, found
}

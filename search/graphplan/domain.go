package graphplan

import (
	"fmt"

	"github.com/cairn-planner/cairn/analysis/plangraph"
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
)

const (
	accepts = feature.Classical
	// stripsLike is where an action has one effect and no condition is a choice, so that there are no threats to look for.
	stripsLike = feature.Negation | feature.ActionCosts | feature.StateDependentCosts
)

// domain is what all searches of one task share.
type domain struct {
	*plangraph.Model
	task *ground.Task

	strips    bool       // there are no conditional effects and no rules
	contested bitset.Set // the literals that one action may both add and delete
}

func newDomain(meter *limit.Meter, task *ground.Task) (*domain, error) {
	if err := inspect.Require("Graphplan", task.Features(), accepts); err != nil {
		return nil, err
	}
	if f := recursiveFact(task); f != ground.NoFact {
		return nil, fmt.Errorf("%w: Graphplan cannot plan with recursive derived predicates, and %s depends on itself; choose another search",
			pddl.ErrUnsupported, task.FactName(f))
	}
	model, err := plangraph.NewModel(meter, task)
	if err != nil {
		return nil, err
	}
	d := &domain{
		Model: model, task: task,
		strips:    task.Features().Within(stripsLike),
		contested: bitset.New(model.Len()),
	}
	d.findContested()
	return d, nil
}

func (d *domain) findContested() {
	var adds, deletes []ground.Fact
	added := bitset.New(d.Len())
	for a := range ground.Action(d.task.NumActions()) {
		adds, deletes = adds[:0], deletes[:0]
		for e := range inspect.Effects(d.task, a) {
			adds, deletes = d.AppendAdds(adds, e), d.AppendDeletes(deletes, e)
		}
		bitset.AddAll(added, adds)
		for _, f := range deletes {
			if added.Has(int(f)) {
				d.contested.Add(int(f))
			}
		}
		bitset.RemoveAll(added, adds)
	}
}

// recursiveFact returns a derived fact whose rules lead back to it, or NoFact.
func recursiveFact(task *ground.Task) ground.Fact {
	entered, left := bitset.New(task.NumFacts()), bitset.New(task.NumFacts())
	var visit func(f ground.Fact) ground.Fact
	visit = func(f ground.Fact) ground.Fact {
		switch {
		case !task.IsDerived(f) || left.Has(int(f)):
			return ground.NoFact
		case task.IsNegation(f):
			return visit(task.Opposite(f))
		case !entered.Insert(int(f)):
			return f
		}
		for _, r := range task.Definers(f) {
			_, body := task.Rule(r)
			for _, part := range body {
				if found := visit(part); found != ground.NoFact {
					return found
				}
			}
		}
		left.Add(int(f))
		return ground.NoFact
	}
	for r := range ground.Rule(task.NumRules()) {
		head, _ := task.Rule(r)
		if found := visit(head); found != ground.NoFact {
			return found
		}
	}
	return ground.NoFact
}

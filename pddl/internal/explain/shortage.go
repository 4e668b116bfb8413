package explain

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// mostPools bounds the sets of predicates that are tried for one predicate of the goal. Every task pays for them.
const mostPools = 24

// A poolSearch looks for predicates whose atoms no action raises in number, and that have few initially.
type poolSearch struct {
	task   *model.Task
	tries  int
	best   []model.PredicateID
	supply int // of the best, or else the number to beat
}

// shortage counts: goals cannot hold together if each uses up a resource, and there are fewer of that.
func (c *goalCheck) shortage(predicate model.PredicateID) *Finding {
	s := poolSearch{task: c.task, supply: c.goals[predicate].Count}
	if s.supply < 2 {
		return nil
	}
	counted := predicate
	for {
		if s.extend([]model.PredicateID{counted}, c.task.Predicates[counted].Initial.Count); s.best != nil {
			break
		}
		var found bool
		if counted, found = c.groundwork(counted); !found || s.tries > mostPools {
			return nil
		}
	}
	var names, stock []string
	for _, id := range s.best {
		names = append(names, text.Quote(c.task.Predicates[id].Name))
		initial := c.distinct(id, c.task.Predicates[id].Initial)
		for i := range initial.Len() {
			stock = append(stock, c.name(id, initial.At(i)))
		}
	}
	goals := c.distinct(predicate, c.goals[predicate])
	if len(stock) == 0 || goals.Len() <= len(stock) {
		return nil // with no stock at all, a fact is missing
	}
	f := &Finding{}
	for i := range len(stock) + 1 {
		f.Goals = append(f.Goals, c.name(predicate, goals.At(i)))
	}
	f.Summary = fmt.Sprintf("the goals %s cannot hold together: there is enough for only %d of them", text.List(f.Goals, mostNamed), len(stock))
	f.Details = []string{
		"no action raises the total number of " + text.List(names, mostNamed) + " facts",
		fmt.Sprintf("the initial state has only %d: %s", len(stock), text.List(stock, mostNamed)),
	}
	if counted != predicate {
		line := fmt.Sprintf("each needs a %s fact of its own", text.Quote(c.task.Predicates[counted].Name))
		f.Details = slices.Insert(f.Details, 0, line)
	}
	return f
}

// groundwork returns a predicate that holds, with the same arguments, wherever a given one does: every action
// that adds the given one needs it, and none deletes it.
func (c *goalCheck) groundwork(predicate model.PredicateID) (_ model.PredicateID, found bool) {
	if c.task.Predicates[predicate].Initial.Count > 0 {
		return 0, false
	}
	var common []model.Atom
	first := true
	for i := range c.task.Actions {
		if !addsTo(&c.task.Actions[i].Effect, []model.PredicateID{predicate}) {
			continue
		}
		for _, a := range invariant.SchemaOf(&normal.Of(c.task).Actions[i]).Additions {
			if a.Added.Predicate != predicate {
				continue
			}
			if first {
				common, first = slices.Clone(a.Needed), false
			}
			common = slices.DeleteFunc(common, func(atom model.Atom) bool {
				return !a.Needs(model.Atom{Predicate: atom.Predicate, Terms: a.Added.Terms})
			})
		}
	}
	for _, atom := range common {
		// A static predicate is no resource: what it lacks is a missing fact.
		isAdded := slices.ContainsFunc(c.task.Actions, func(a model.Action) bool { return addsTo(&a.Effect, []model.PredicateID{atom.Predicate}) })
		if isAdded && !c.isDeleted(atom.Predicate) {
			return atom.Predicate, true
		}
	}
	return 0, false
}

// extend takes in what an action that raises the pool uses up, in each way.
func (s *poolSearch) extend(pool []model.PredicateID, supply int) {
	if s.tries++; supply >= s.supply || s.tries > mostPools {
		return
	}
	for i := range s.task.Actions {
		if !addsTo(&s.task.Actions[i].Effect, pool) {
			continue
		}
		if raises, consumed := raisesPool(&normal.Of(s.task).Actions[i], pool); raises {
			for _, id := range consumed {
				s.extend(append(slices.Clip(pool), id), supply+s.task.Predicates[id].Initial.Count)
			}
			return
		}
	}
	s.best, s.supply = pool, supply
}

func addsTo(effect *model.Effect, pool []model.PredicateID) bool {
	for i := range effect.Nested {
		if addsTo(&effect.Nested[i], pool) {
			return true
		}
	}
	return slices.ContainsFunc(effect.Add, func(atom model.Atom) bool { return slices.Contains(pool, atom.Predicate) })
}

// raisesPool reports whether an action may add more atoms of a pool than it uses up, and if so which other
// predicates it uses up. Two atoms of one predicate count once, since they may be the same.
func raisesPool(action *normal.Action, pool []model.PredicateID) (raises bool, others []model.PredicateID) {
	var paid []model.PredicateID
	for _, a := range invariant.SchemaOf(action).Additions {
		if !slices.Contains(pool, a.Added.Predicate) {
			continue
		}
		if len(a.Quantified) > 0 {
			return true, nil
		}
		i := slices.IndexFunc(a.Consumed, func(atom model.Atom) bool {
			return slices.Contains(pool, atom.Predicate) && !slices.Contains(paid, atom.Predicate)
		})
		if i >= 0 {
			paid = append(paid, a.Consumed[i].Predicate)
			continue
		}
		for _, atom := range a.Consumed {
			if !slices.Contains(pool, atom.Predicate) && !slices.Contains(others, atom.Predicate) {
				others = append(others, atom.Predicate)
			}
		}
		return true, others
	}
	return false, nil
}

package explain

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// mostPools bounds the sets of predicates that are tried for one predicate of the goal. Every task pays for them.
const mostPools = 24

// A poolSearch looks for predicates whose atoms no action raises in number, and that have few initially.
type poolSearch struct {
	*goalCheck
	tries  int
	best   []model.PredicateID
	supply int // of the best, or else the number to beat
}

// shortage counts: goals cannot hold together if each uses up a resource, and there are fewer of that.
func (c *goalCheck) shortage(predicate model.PredicateID) *Finding {
	s := poolSearch{goalCheck: c, supply: c.goals[predicate].Count}
	if s.supply < 2 {
		return nil
	}
	counted := predicate
	for {
		if s.extend([]model.PredicateID{counted}, c.task.Predicates[counted].Initial.Count); s.best != nil {
			break
		}
		var found bool
		if counted, found = c.prerequisite(counted); !found || s.tries > mostPools {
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
	f := &Finding{namesResource: true}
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

// prerequisite returns a predicate that holds, with the same arguments, wherever a given one does: every action
// that adds the given one needs it, and none deletes it.
func (c *goalCheck) prerequisite(predicate model.PredicateID) (_ model.PredicateID, found bool) {
	if c.task.Predicates[predicate].Initial.Count > 0 {
		return 0, false
	}
	var additions []invariant.Addition
	for _, more := range c.adders(predicate) {
		additions = append(additions, more...)
	}
	if additions == nil {
		return 0, false
	}
	for _, atom := range additions[0].Needed {
		lacks := func(a invariant.Addition) bool {
			return !a.Needs(model.Atom{Predicate: atom.Predicate, Terms: a.Added.Terms})
		}
		if slices.ContainsFunc(additions, lacks) || c.isDeleted(atom.Predicate) {
			continue
		}
		for range c.adders(atom.Predicate) { // a static predicate is no resource: what it lacks is a missing fact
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
	for _, additions := range s.adders(pool...) {
		if raises, consumed := raisesPool(additions, pool); raises {
			for _, id := range consumed {
				s.extend(append(slices.Clip(pool), id), supply+s.task.Predicates[id].Initial.Count)
			}
			return
		}
	}
	s.best, s.supply = pool, supply
}

// raisesPool reports whether an action's additions may bring more atoms of a pool than it uses up, and if so which other
// predicates it uses up. Two atoms of one predicate count once, since they may be the same.
func raisesPool(additions []invariant.Addition, pool []model.PredicateID) (raises bool, others []model.PredicateID) {
	var paid []model.PredicateID
	for _, a := range additions {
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

package ground

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
)

// What a projection makes of a fact that it does not keep.
const (
	alwaysFalse Fact = -2
	alwaysTrue  Fact = -3
	ignored     Fact = -4 // only effects that do not matter read it
)

// A projection copies some of the facts and actions of a task into a new one.
type projection struct {
	from   *Task
	facts  []Fact          // ascending; with each negation its opposite
	rename func(Fact) Fact // to the place in facts, or to one of the constants above
	builder
	lists [3][]Fact
}

func (t *Task) project(facts []Fact, rename func(Fact) Fact, actions []Action, start State, goal []Fact) *Subtask {
	boundary := func(first Fact) Fact {
		i, _ := slices.BinarySearch(facts, first)
		return Fact(i)
	}
	to := &Task{
		firstNegation:        boundary(t.firstNegation),
		firstDerivedNegation: boundary(t.firstDerivedNegation),
		firstDerived:         boundary(t.firstDerived),
		numFacts:             Fact(len(facts)),
		initial:              State{bitset.New(len(facts))},
		names:                t.names,
		atomOf:               make([]atomID, len(facts)),
	}
	for i, f := range facts {
		to.atomOf[i] = t.atomOf[f]
		to.initial.facts.Put(i, start.Holds(f))
	}
	if to.firstNegation < to.firstDerived {
		to.opposite = slices.Repeat([]Fact{NoFact}, len(facts))
	}
	for negation := to.firstNegation; negation < to.firstDerived; negation++ {
		atom := rename(t.opposite[facts[negation]])
		to.opposite[atom], to.opposite[negation] = negation, atom
	}

	p := projection{from: t, facts: facts, rename: rename, builder: builder{task: to, dropsIdle: t.Features().Within(idleActionsAccept)}}
	goal, _ = p.condition(nil, goal)
	to.setGoal(goal)
	p.copyRules()
	p.copyGroups()
	return &Subtask{task: to, facts: facts, actions: p.copyActions(actions)}
}

// condition appends the renamed facts that are not always true, and reports whether all can hold.
func (p *projection) condition(list, facts []Fact) (_ []Fact, possible bool) {
	for _, f := range facts {
		if renamed := p.rename(f); renamed >= 0 {
			list = append(list, renamed)
		} else if renamed != alwaysTrue {
			return list, false
		}
	}
	return list, true
}

// atoms appends the renamed atoms that are kept. The builder restores their negations.
func (p *projection) atoms(list, facts []Fact) []Fact {
	for _, f := range facts {
		if f >= p.from.firstNegation {
			break
		}
		if renamed := p.rename(f); renamed >= 0 {
			list = append(list, renamed)
		}
	}
	return list
}

func (p *projection) copyActions(actions []Action) (kept []Action) {
	from := p.from
	share := func(lists *packed.Lists[Fact]) int {
		return len(lists.Items()) * len(actions) / max(from.numActions, 1)
	}
	p.task.reserve(len(actions), share(&from.condition), share(&from.add), share(&from.del), from.costs != nil)
	kept = make([]Action, 0, len(actions))
	condition, add, del := &p.lists[0], &p.lists[1], &p.lists[2]
	for _, a := range actions {
		var possible bool
		if *condition, possible = p.condition((*condition)[:0], from.Precondition(a)); !possible || !p.begin(*condition) {
			continue
		}
		p.add, p.del = p.atoms(p.add, from.Add(Effect(a))), p.atoms(p.del, from.Delete(Effect(a)))
		for e, end := from.ConditionalEffects(a); e < end; e++ {
			if *condition, possible = p.condition((*condition)[:0], from.Condition(e)); possible {
				*add, *del = p.atoms((*add)[:0], from.Add(e)), p.atoms((*del)[:0], from.Delete(e))
				p.effect(*condition, *add, *del)
			}
		}
		p.pendingCosts.clear()
		for needs, amount := range from.Surcharges(a) {
			if *condition, possible = p.condition((*condition)[:0], needs); possible {
				p.pendingCosts.append(*condition, amount)
			}
		}
		if p.end(from.instanceOf[a], from.Cost(a)) {
			kept = append(kept, a)
		}
	}
	p.finish()
	return kept
}

func (p *projection) copyRules() {
	var body []Fact
	for head := p.task.firstDerived; head < p.task.numFacts; head++ {
		for _, rule := range p.from.Definers(p.facts[head]) {
			var possible bool
			if body, possible = p.condition(body[:0], p.from.bodies.At(int(rule))); possible {
				p.task.heads = append(p.task.heads, head)
				p.task.bodies.Append(body)
			}
		}
	}
}

// copyGroups goes from the kept atoms to their groups, since a subtask may be tiny beside its task.
func (p *projection) copyGroups() {
	if p.from.NumGroups() == 0 {
		return
	}
	numbers := packed.NewTable[Group](1, p.from.NumGroups())
	var atoms []Fact
	var keys []Group
	for atom := range p.task.firstNegation {
		groups := p.from.GroupsOf(p.facts[atom])
		for i := range groups {
			number, _ := numbers.Insert(groups[i : i+1])
			atoms, keys = append(atoms, atom), append(keys, Group(number))
		}
	}
	groups := packed.Bucket(atoms, keys, numbers.Len())
	for i := range groups.Len() {
		if group := groups.At(i); len(group) > 1 {
			p.task.groups.Append(group)
		}
	}
}

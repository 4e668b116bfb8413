package ground

import (
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
)

// relevance finds the actions that can bring the goal nearer, by chaining back from it. Taking any
// other action out of a plan leaves a plan, and none that is dearer.
type relevance struct {
	task  *Task
	reach *reach

	// A fact may be wanted true, wanted false, or both.
	wanted, unwanted bitset.Set
	actions          bitset.Set
	queue            []desire
	unread           bitset.Worklist // relevant actions whose preconditions are not yet wanted
}

type desire struct {
	fact  Fact
	value bool
}

func (t *Task) relevant(r *reach, meter *limit.Meter) (*relevance, error) {
	if !t.Features().Within(relevanceAccepts) {
		return t.everything(r, meter)
	}
	rel := &relevance{
		task: t, reach: r,
		wanted: bitset.New(t.NumFacts()), unwanted: bitset.New(t.NumFacts()), actions: bitset.New(t.numActions),
		unread: bitset.NewWorklist(t.numActions),
	}
	rel.wantAll(t.goal, true)
	for len(rel.queue) > 0 {
		for next := 0; next < len(rel.queue); next++ { //nolint:intrange // the queue grows
			if err := meter.Spend(rel.pursue(rel.queue[next])); err != nil {
				return nil, err
			}
		}
		rel.queue = rel.queue[:0]
		for a := range rel.unread.Drain {
			rel.wantAll(t.Precondition(Action(a)), true)
			for condition := range t.Surcharges(Action(a)) {
				rel.wantAll(condition, false)
			}
		}
	}
	return rel, nil
}

func (rel *relevance) wantAll(facts []Fact, value bool) {
	set := rel.unwanted
	if value {
		set = rel.wanted
	}
	for _, f := range facts {
		if set.Insert(int(f)) {
			rel.queue = append(packed.Grow(rel.queue, 1), desire{f, value})
		}
	}
}

// pursue marks what bears on a desire, and returns the work that took.
func (rel *relevance) pursue(d desire) (work int) {
	t := rel.task
	switch {
	case t.constant(d.fact, rel.reach) != d.fact:
		return 1
	case t.IsNegation(d.fact):
		rel.wantAll([]Fact{t.opposite[d.fact]}, !d.value)
		return 1
	case t.IsDerived(d.fact):
		for _, rule := range t.Definers(d.fact) {
			rel.wantAll(t.bodies.At(int(rule)), d.value)
		}
		return 1 + 4*len(t.Definers(d.fact))
	}
	helpers := t.effectsThatSet(d.fact, d.value)
	for _, e := range helpers {
		if !rel.reach.effects.Has(int(e)) {
			continue
		}
		a := t.ActionOf(e)
		if rel.actions.Insert(int(a)) {
			rel.unread.Push(int(a))
		}
		if e != Effect(a) {
			rel.wantAll(t.Condition(e), true)
		}
	}
	// A plan may have to keep a conditional effect from spoiling the fact.
	if len(t.owner) > 0 {
		for _, e := range t.effectsThatSet(d.fact, !d.value) {
			if int(e) >= t.numActions && rel.reach.effects.Has(int(e)) {
				rel.wantAll(t.Condition(e), false)
			}
		}
	}
	return 1 + 4*len(helpers)
}

func (t *Task) effectsThatSet(f Fact, value bool) []Effect {
	if value {
		return t.Adders(f)
	}
	return t.Deleters(f)
}

// matters reports whether any relevant condition reads a fact.
func (rel *relevance) matters(f Fact) bool {
	return rel.wanted.Has(int(f)) || rel.unwanted.Has(int(f))
}

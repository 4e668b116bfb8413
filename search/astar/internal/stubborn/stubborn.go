// Package stubborn spares a search the orders of independent actions, by stubborn sets that are worked out
// fact by fact (Röger, Helmert, Seipp and Sievers, 2020). From every state that has a plan, one of the actions
// that are kept starts a cheapest plan, and among those a shortest.
package stubborn

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// accepts is where neither what an action does nor what it costs depends on the state.
const accepts = feature.Negation | feature.ActionCosts

// A Pruner serves one goroutine.
type Pruner struct {
	task *ground.Task

	set   bitset.Set // of actions
	queue []ground.Effect
	// The facts whose adders, deleters or requirers are in the set.
	added, deleted, required bitset.Set
	work                     int
}

// New returns nil for a task with features under which stubborn sets are not sound.
func New(task *ground.Task) *Pruner {
	if !task.Features().Within(accepts) || task.NumFacts() == 0 {
		return nil
	}
	facts := task.NumFacts()
	return &Pruner{task: task, set: bitset.New(task.NumActions()), added: bitset.New(facts), deleted: bitset.New(facts), required: bitset.New(facts)}
}

// Prune removes from the actions that apply in a state, which is no goal state, those that can wait.
//
// The set holds the achievers of a missing goal, so every plan has an action of it. With an action that does
// not apply it holds the achievers of a missing precondition, so the first such action of a plan applies now. And
// with one that applies it holds all that this disables or contradicts, so the action can be moved to the front.
func (p *Pruner) Prune(state ground.State, applicable []ground.Action) (kept []ground.Action, work int) {
	for _, set := range []bitset.Set{p.set, p.added, p.deleted, p.required} {
		clear(set)
	}
	p.queue, p.work = p.queue[:0], len(p.set)/4
	p.enable(state, p.task.Goal())
	for next, left := 0, len(applicable); next < len(p.queue); next++ {
		e := p.queue[next]
		if p.work += 6; p.enable(state, p.task.Condition(e)) {
			continue
		}
		if left--; left == 0 {
			return applicable, p.work
		}
		for _, f := range p.task.Delete(e) {
			p.include(p.required, f, p.task.Requirers)
			p.include(p.added, f, p.task.Adders)
		}
		for _, f := range p.task.Add(e) {
			p.include(p.deleted, f, p.task.Deleters)
		}
	}
	return slices.DeleteFunc(applicable, func(a ground.Action) bool { return !p.set.Has(int(a)) }), p.work
}

// enable includes the achievers of one missing fact, and reports whether one is missing.
func (p *Pruner) enable(state ground.State, facts []ground.Fact) bool {
	missing := ground.NoFact
	for _, f := range facts {
		switch {
		case state.Holds(f):
		case p.added.Has(int(f)):
			return true
		case missing == ground.NoFact:
			missing = f
		}
	}
	if missing != ground.NoFact {
		p.include(p.added, missing, p.task.Adders)
	}
	return missing != ground.NoFact
}

func (p *Pruner) include(done bitset.Set, f ground.Fact, effectsOf func(ground.Fact) []ground.Effect) {
	if !done.Insert(int(f)) {
		return
	}
	effects := effectsOf(f)
	p.work += 2 + len(effects)/2
	for _, e := range effects {
		if p.set.Insert(int(e)) {
			p.queue = append(p.queue, e)
		}
	}
}

package landmark

import (
	"iter"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// way numbers the effects of a task and then its rules.
type way int32

// labelling gives each fact the set of candidates that every relaxed plan for it must use.
type labelling struct {
	task  *ground.Task
	start ground.State
	meter *limit.Meter

	needs   packed.Lists[ground.Fact] // by way
	readers packed.Lists[way]         // by fact

	reached bitset.Set
	first   []way // by fact: the way that reached it
	words   int
	labels  []uint64 // by fact
}

func newLabelling(task *ground.Task, start ground.State, meter *limit.Meter) *labelling {
	l := &labelling{task: task, start: start, meter: meter, first: make([]way, task.NumFacts())}
	l.needs = packed.NewLists[ground.Fact](task.NumEffects()+task.NumRules(), 4*task.NumEffects())
	var conditions []ground.Fact
	for e := range ground.Effect(task.NumEffects()) {
		condition, precondition := inspect.Needs(task, e)
		conditions = append(append(conditions[:0], condition...), precondition...)
		l.needs.Append(conditions)
	}
	for r := range ground.Rule(task.NumRules()) {
		_, body := task.Rule(r)
		l.needs.Append(body)
	}
	l.readers = packed.Invert[way](&l.needs, task.NumFacts())
	return l
}

func (l *labelling) conditions(w way) []ground.Fact { return l.needs.At(int(w)) }

func (l *labelling) label(f ground.Fact) bitset.Set {
	return l.labels[int(f)*l.words : (int(f)+1)*l.words]
}

func (l *labelling) isGiven(f ground.Fact) bool {
	return l.start.Holds(f) || l.task.IsDerived(f) && l.task.IsNegation(f)
}

func (l *labelling) waysTo(f ground.Fact) iter.Seq[way] {
	return func(yield func(way) bool) {
		for _, e := range l.task.Adders(f) {
			if !yield(way(e)) {
				return
			}
		}
		for _, r := range l.task.Definers(f) {
			if !yield(way(l.task.NumEffects()) + way(r)) {
				return
			}
		}
	}
}

// propagation is one run of the labels to their fixpoint. A fact's label is itself with what all ways
// to it have in common, and a way has the labels of all its conditions.
type propagation struct {
	*labelling
	place    []int32 // by fact: among the candidates, or -1
	unmet    []int32 // by way
	waiting  bitset.Worklist
	incoming bitset.Set
}

func (l *labelling) propagate(candidates []ground.Fact) error {
	l.words = bitset.Words(len(candidates))
	l.labels, l.reached = make([]uint64, l.words*l.task.NumFacts()), bitset.New(l.task.NumFacts())
	p := propagation{
		labelling: l, place: slices.Repeat([]int32{-1}, l.task.NumFacts()), unmet: make([]int32, l.needs.Len()),
		waiting: bitset.NewWorklist(l.needs.Len()), incoming: make(bitset.Set, l.words),
	}
	for i, f := range candidates {
		p.place[f] = int32(i)
	}
	for w := range p.unmet {
		if p.unmet[w] = int32(len(l.conditions(way(w)))); p.unmet[w] == 0 {
			p.waiting.Push(w)
		}
	}
	for f := range ground.Fact(l.task.NumFacts()) {
		if l.isGiven(f) {
			p.offer(f, 0)
		}
	}
	for p.waiting.Len() > 0 {
		for w := range p.waiting.Drain {
			p.follow(way(w))
			if err := l.meter.Spend((4 + l.words/2) * (2 + len(l.conditions(way(w))))); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *propagation) follow(w way) {
	clear(p.incoming)
	for _, f := range p.conditions(w) {
		p.incoming.Or(p.label(f))
	}
	if int(w) >= p.task.NumEffects() {
		head, _ := p.task.Rule(ground.Rule(int(w) - p.task.NumEffects()))
		p.offer(head, w)
		return
	}
	for _, f := range p.task.Add(ground.Effect(w)) {
		p.offer(f, w)
	}
}

// offer narrows a fact's label by the incoming one, and queues the ways that this may change.
func (p *propagation) offer(f ground.Fact, w way) {
	isNew := p.reached.Insert(int(f))
	if isNew {
		p.first[f] = w
	}
	if !narrow(p.label(f), p.incoming, int(p.place[f]), isNew) {
		return
	}
	for _, reader := range p.readers.At(int(f)) {
		if isNew {
			p.unmet[reader]--
		}
		if p.unmet[reader] == 0 {
			p.waiting.Push(int(reader))
		}
	}
}

// narrow intersects a label with an incoming one, but keeps the fact's own place unless that is -1.
// It reports whether the label changed.
func narrow(label, incoming bitset.Set, own int, isNew bool) (changed bool) {
	if isNew {
		if copy(label, incoming); own >= 0 {
			label.Add(own)
		}
		return true
	}
	if own >= 0 {
		label.Remove(own)
	}
	for i, word := range label {
		changed = changed || word&^incoming[i] != 0
		label[i] = word & incoming[i]
	}
	if own >= 0 {
		label.Add(own)
	}
	return changed
}

// relaxedPlanFacts returns the goal, and then the other facts that the first ways to it need.
func (l *labelling) relaxedPlanFacts(goal []ground.Fact) []ground.Fact {
	facts, seen := slices.Clone(goal), bitset.Of(l.task.NumFacts(), goal)
	for i := 0; i < len(facts); i++ {
		if f := facts[i]; l.reached.Has(int(f)) && !l.isGiven(f) {
			for _, condition := range l.conditions(l.first[f]) {
				if seen.Insert(int(condition)) {
					facts = append(facts, condition)
				}
			}
		}
	}
	return facts
}

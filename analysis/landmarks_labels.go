package analysis

import (
	"iter"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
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
		conditions = appendConditions(conditions[:0], task, e)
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

// propagate computes the labels to their fixpoint. A fact's label is itself with what all ways to it
// have in common, and a way has the labels of all its conditions.
func (l *labelling) propagate(candidates []ground.Fact) error {
	l.words = bitset.Words(len(candidates))
	l.labels, l.reached = make([]uint64, l.words*l.task.NumFacts()), bitset.New(l.task.NumFacts())
	place := slices.Repeat([]int32{-1}, l.task.NumFacts())
	for i, f := range candidates {
		place[f] = int32(i)
	}
	// Ways wait in a queue, each at most once, so that several changes cost one visit.
	var queue, next []way
	unmet, waiting := make([]int32, l.needs.Len()), bitset.New(l.needs.Len())
	for w := range way(len(unmet)) {
		if unmet[w] = int32(len(l.conditions(w))); unmet[w] == 0 {
			next = append(next, w)
		}
	}
	incoming := make(bitset.Set, l.words)
	offer := func(f ground.Fact, w way) {
		isNew := l.reached.Insert(int(f))
		if isNew {
			l.first[f] = w
		}
		if !narrow(l.label(f), incoming, int(place[f]), isNew) {
			return
		}
		for _, reader := range l.readers.At(int(f)) {
			if isNew {
				unmet[reader]--
			}
			if unmet[reader] == 0 && waiting.Insert(int(reader)) {
				next = append(next, reader)
			}
		}
	}
	for f := range ground.Fact(l.task.NumFacts()) {
		if l.isGiven(f) {
			offer(f, 0)
		}
	}
	for len(next) > 0 {
		queue, next = next, queue[:0]
		for _, w := range queue {
			waiting.Remove(int(w))
			clear(incoming)
			for _, f := range l.conditions(w) {
				incoming.Or(l.label(f))
			}
			if int(w) < l.task.NumEffects() {
				for _, f := range l.task.Add(ground.Effect(w)) {
					offer(f, w)
				}
			} else {
				head, _ := l.task.Rule(ground.Rule(int(w) - l.task.NumEffects()))
				offer(head, w)
			}
			if err := l.meter.Spend((4 + l.words/2) * (2 + len(l.conditions(w)))); err != nil {
				return err
			}
		}
	}
	return nil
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
	facts, seen := slices.Clone(goal), bitset.New(l.task.NumFacts())
	for _, f := range goal {
		seen.Add(int(f))
	}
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

package explain

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// An offer is a few facts that are all that some action, rule or goal lacks.
type offer struct {
	facts []fact
	doubt doubt
	gives fact // one new fact that would come of it; the zero fact for a goal
}

// offerBudget is the work of one look for near misses.
const offerBudget = stageBudget / 4

// offers returns what would make something new possible, the likeliest first. Each instance may lack
// the given number of needs.
func (w *world) offers(spare int) []offer {
	var all offerList
	w.eachNearMiss(w.makers, spare, func(m *maker, facts []fact, binding []model.ObjectID) {
		all.add(w, facts, m.table.fact(w.tuple(m.terms, binding)))
	})
	for _, g := range w.missing {
		if facts, ok := w.appendLacks(nil, g.need, g.binding); ok {
			all.add(w, facts, fact{})
		}
	}
	return all.sorted()
}

// shortcuts returns what would let an action apply in one more way, whether or not that makes anything new.
func (w *world) shortcuts() []offer {
	var all offerList
	w.eachNearMiss(slices.Concat(w.preconditions...), 1, func(_ *maker, facts []fact, _ []model.ObjectID) { all.add(w, facts, fact{}) })
	return all.sorted()
}

// eachNearMiss shares the work fairly, so that an action with many parameters does not take the turn of the
// others. Makers that their share cuts short start again with what the others have left, and so repeat themselves.
func (w *world) eachNearMiss(makers []*maker, spare int, visit func(m *maker, lacks []fact, binding []model.ObjectID)) {
	end := w.meter.Spent() + offerBudget
	for range 2 {
		share := (end - w.meter.Spent()) / int64(max(len(makers), 1))
		makers = slices.DeleteFunc(slices.Clone(makers), func(m *maker) bool {
			stopAt := w.meter.Spent() + share
			w.nearMisses(m, unboundSlots(m.slots), spare, stopAt, func(lacks []fact, binding []model.ObjectID) { visit(m, lacks, binding) })
			return w.meter.Spent() <= stopAt
		})
	}
}

// nearMisses visits what the instances of a maker lack, if that is something but not much.
func (w *world) nearMisses(m *maker, binding []model.ObjectID, spare int, stopAt int64, visit func(lacks []fact, binding []model.ObjectID)) {
	j := &join{world: w, variables: m.variables, binding: binding, made: m.table, terms: m.terms, nearMisses: true, spare: spare, stopAt: stopAt}
	var lacks []fact
	j.yield = func() {
		lacks = lacks[:0]
		for _, n := range j.missed {
			var ok bool
			if lacks, ok = w.appendLacks(lacks, n, binding); !ok {
				return
			}
		}
		if len(lacks) > 0 {
			visit(lacks, binding)
		}
	}
	j.run(slices.Clone(m.needs))
}

// appendLacks appends the likeliest facts that would meet a need, and reports whether there are any such.
func (w *world) appendLacks(facts []fact, n *need, binding []model.ObjectID) (_ []fact, ok bool) {
	switch {
	case w.met(n, binding):
		return facts, true
	case n.kind == literal && n.table.kind != ofDerived:
		if f := n.table.fact(w.tuple(n.terms, binding)); !w.outOfWork(16+len(facts)) && !slices.Contains(facts, f) {
			facts = append(facts, f)
		}
		return facts, true
	case n.kind == allOf:
		ok = w.everyBinding(n.variables, binding, func() bool {
			for _, part := range n.parts {
				if facts, ok = w.appendLacks(facts, part, binding); !ok {
					return false
				}
			}
			return true
		})
		return facts, ok
	case n.kind == anyOf:
		best := w.likeliestAlternative(n, binding)
		return append(facts, best...), best != nil
	}
	return facts, false
}

func (w *world) likeliestAlternative(n *need, binding []model.ObjectID) (best []fact) {
	consider := func(facts []fact, _ []model.ObjectID) {
		if best == nil || w.doubtOf(facts) < w.doubtOf(best) {
			best = slices.Clone(facts)
		}
	}
	if len(n.variables) == 0 {
		for _, part := range n.parts {
			if facts, ok := w.appendLacks(nil, part, binding); ok {
				consider(facts, nil)
			}
		}
		return best
	}
	for _, c := range w.alternativesOf(n) {
		for spare := 1; best == nil && spare <= len(c.needs); spare++ {
			w.nearMisses(&maker{conjunction: c}, binding, spare, w.meter.Spent()+offerBudget/8, consider)
		}
	}
	return best
}

// offerList collects offers without repeats.
type offerList struct {
	offers []offer
	seen   map[string]bool
	key    []byte
}

func (l *offerList) add(w *world, facts []fact, gives fact) {
	slices.SortFunc(facts, compareFacts)
	l.key = l.key[:0]
	for _, f := range facts {
		l.key = binary.AppendUvarint(binary.AppendUvarint(append(l.key, byte(f.table.kind)), uint64(f.table.id)), uint64(f.row))
	}
	if len(facts) == 0 || w.outOfWork(16) || l.seen[string(l.key)] {
		return
	}
	if l.seen == nil {
		l.seen = map[string]bool{}
	}
	l.seen[string(l.key)] = true
	l.offers = append(l.offers, offer{slices.Clone(facts), w.doubtOf(facts), gives})
}

func (l *offerList) sorted() []offer {
	slices.SortFunc(l.offers, func(a, b offer) int {
		return cmp.Or(cmp.Compare(a.doubt, b.doubt), slices.CompareFunc(a.facts, b.facts, compareFacts))
	})
	return l.offers
}

// compareFacts follows the order of the declarations.
func compareFacts(a, b fact) int {
	return cmp.Or(cmp.Compare(a.table.kind, b.table.kind), cmp.Compare(a.table.id, b.table.id), slices.Compare(a.arguments(), b.arguments()))
}

package explain

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// A candidate is a few facts that are all that some action, rule or goal lacks.
type candidate struct {
	facts   []fact
	penalty penalty
	gives   fact // one new fact that would come of it; the zero fact for a goal
}

// nearMissBudget is the work of one look for near misses.
const nearMissBudget = stageBudget / 4

// candidates returns what would make something new possible, the likeliest first. Each instance may lack
// the given number of conditions.
func (r *relaxation) candidates(spare int) []candidate {
	all := candidateSet{}
	r.eachNearMiss(r.achievers, spare, func(a *achiever, facts []fact, binding []model.ObjectID) {
		all.add(r, facts, r.ground(a.head, binding))
	})
	for _, g := range r.missing {
		if facts, ok := r.appendLacks(nil, g.Formula, g.binding); ok {
			all.add(r, facts, fact{})
		}
	}
	return all.sorted()
}

// shortcuts returns what would let an action apply in one more way, whether or not that makes anything new.
func (r *relaxation) shortcuts() []candidate {
	all := candidateSet{}
	r.eachNearMiss(slices.Concat(r.preconditions...), 1, func(_ *achiever, facts []fact, _ []model.ObjectID) { all.add(r, facts, fact{}) })
	return all.sorted()
}

// A nearMiss stands for the instances of an achiever that meet some of its literals, and fail others.
type nearMiss struct {
	*achiever
	met, failed, open []literal
}

// splitByFirstFailure divides the near misses of an achiever. Atoms are joined on, and other literals only tested.
func splitByFirstFailure(a *achiever, binding []model.ObjectID, spare int) []nearMiss {
	all := nearMiss{achiever: a}
	for _, l := range a.literals {
		if l.table.kind == ofDerived {
			all.met = append(all.met, l)
		} else if l.table.kind == ofAtoms && !isBound(l.terms, binding) {
			all.open = append(all.open, l)
		}
	}
	return all.split(spare)
}

// split returns the case in which all open literals are met, and if one more may fail, a case for each to fail first.
func (m nearMiss) split(spare int) []nearMiss {
	cases := []nearMiss{{m.achiever, slices.Concat(m.met, m.open), m.failed, nil}}
	for i := 0; i < len(m.open) && len(m.failed) < spare; i++ {
		cases = append(cases, nearMiss{m.achiever, slices.Concat(m.met, m.open[:i]), slices.Concat(m.failed, m.open[i:i+1]), m.open[i+1:]})
	}
	return cases
}

// eachNearMiss shares the work fairly, so that an action with many parameters does not take the turn of the
// others. Cases that their share cuts short start again with what the others have left, and so repeat themselves.
func (r *relaxation) eachNearMiss(achievers []*achiever, spare int, visit func(a *achiever, lacks []fact, binding []model.ObjectID)) {
	end := r.meter.Spent() + nearMissBudget
	var cases []nearMiss
	for _, a := range achievers {
		if !r.outOfWork(len(a.literals) * len(a.literals)) {
			cases = append(cases, splitByFirstFailure(a, unboundSlots(a.slots), spare)...)
		}
	}
	for range 2 {
		share := (end - r.meter.Spent()) / int64(max(len(cases), 1))
		cases = slices.DeleteFunc(cases, func(m nearMiss) bool {
			binding := unboundSlots(m.slots)
			return r.within(share, func() { r.nearMisses(m, binding, spare, func(lacks []fact) { visit(m.achiever, lacks, binding) }) })
		})
	}
}

// nearMisses visits what instances lack, if that is something but not much: any number of cost values, and a few
// other conditions.
func (r *relaxation) nearMisses(m nearMiss, binding []model.ObjectID, spare int, visit func(lacks []fact)) {
	if r.meter.Err() != nil {
		return
	}
	if len(m.open) > 0 {
		for _, narrower := range m.split(spare) {
			r.nearMisses(narrower, binding, spare, visit)
		}
		return
	}
	equations := slices.DeleteFunc(slices.Clone(m.others), func(f *normal.Formula) bool { return f.Kind != normal.Equal })
	body := r.body(conjunction{variables: m.variables, literals: m.met, others: equations})
	for _, l := range m.failed {
		body.Tests = append(body.Tests, r.test(l, false))
	}
	if m.head.table != nil {
		body.Tests = append(body.Tests, r.test(m.head, false))
	}
	r.program.NewLiveQuery(body).Each(binding, func() bool {
		if lacks := r.lacksOf(&m.conjunction, binding, spare); lacks != nil {
			visit(lacks)
		}
		return true
	})
}

// lacksOf returns the facts that an instance lacks, or nil if it misses more than the given number of conditions.
func (r *relaxation) lacksOf(c *conjunction, binding []model.ObjectID, spare int) (lacks []fact) {
	for _, l := range c.literals {
		if !r.has(l, binding) {
			if lacks = r.appendFact(lacks, l, binding); l.table.kind != ofValues {
				spare--
			}
		}
	}
	ok := spare >= 0
	for _, f := range c.others {
		if ok && !r.met(f, binding) {
			if spare--; spare < 0 {
				return nil
			}
			lacks, ok = r.appendLacks(lacks, f, binding)
		}
	}
	if !ok {
		return nil
	}
	return lacks
}

func (r *relaxation) appendFact(facts []fact, l literal, binding []model.ObjectID) []fact {
	if f := r.ground(l, binding); !r.outOfWork(16+len(facts)) && !slices.Contains(facts, f) {
		return append(facts, f)
	}
	return facts
}

// appendLacks appends the likeliest facts that would meet a formula, and reports whether there are any such.
func (r *relaxation) appendLacks(facts []fact, f *normal.Formula, binding []model.ObjectID) (_ []fact, ok bool) {
	if r.met(f, binding) {
		return facts, true
	}
	switch f.Kind {
	case normal.Holds:
		l := r.literalOf(f)
		facts, ok = r.appendFact(facts, l, binding), l.table.kind != ofDerived
	case normal.And, normal.ForAll:
		ok = r.everyPart(f, binding, func(part *normal.Formula) bool {
			facts, ok = r.appendLacks(facts, part, binding)
			return ok
		})
	case normal.Or, normal.Exists:
		best := r.likeliestAlternative(f, binding)
		facts, ok = append(facts, best...), best != nil
	case normal.Equal:
	}
	return facts, ok
}

func (r *relaxation) likeliestAlternative(f *normal.Formula, binding []model.ObjectID) (best []fact) {
	consider := func(facts []fact) {
		if best == nil || r.penaltyOf(facts) < r.penaltyOf(best) {
			best = facts
		}
	}
	if f.Kind == normal.Or {
		for i := range f.Parts {
			if facts, ok := r.appendLacks(nil, &f.Parts[i], binding); ok {
				consider(facts)
			}
		}
		return best
	}
	for _, c := range r.and([]conjunction{{}}, f) {
		for spare := 1; best == nil && spare <= len(c.literals)+len(c.others); spare++ {
			r.within(nearMissBudget/8, func() {
				for _, m := range splitByFirstFailure(&achiever{conjunction: c}, binding, spare) {
					r.nearMisses(m, slices.Clone(binding), spare, consider)
				}
			})
		}
	}
	return best
}

// A candidateSet holds candidates by their facts.
type candidateSet map[string]candidate

func (s candidateSet) add(r *relaxation, facts []fact, gives fact) {
	slices.SortFunc(facts, compareFacts)
	key := make([]byte, 0, 32)
	for _, f := range facts {
		key = binary.AppendUvarint(binary.AppendUvarint(append(key, byte(f.table.kind)), uint64(f.table.id)), uint64(f.number))
	}
	if _, seen := s[string(key)]; !r.outOfWork(16) && !seen && len(facts) > 0 {
		s[string(key)] = candidate{facts, r.penaltyOf(facts), gives}
	}
}

// sorted leaves out what must never be advised.
func (s candidateSet) sorted() []candidate {
	all := slices.SortedFunc(maps.Values(s), func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.penalty, b.penalty), slices.CompareFunc(a.facts, b.facts, compareFacts))
	})
	return slices.DeleteFunc(all, func(c candidate) bool { return c.penalty >= ruledOut })
}

// compareFacts follows the order of the declarations.
func compareFacts(a, b fact) int {
	return cmp.Or(cmp.Compare(a.table.kind, b.table.kind), cmp.Compare(a.table.id, b.table.id), slices.Compare(a.arguments(), b.arguments()))
}

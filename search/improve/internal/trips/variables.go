package trips

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
)

// fact is what is known about a Fact.
type fact struct {
	id        Fact
	holds     bool // initially, until the replay
	isDeleted bool // by the plan
	variable  *variable
	place     place // if the variable has a route

	writer  *job   // the last that changed it, while the jobs are being ordered
	readers []*job // those that have needed it since
}

// A variable is a set of facts that the plan swaps for one another. Most facts are alone in theirs.
type variable struct {
	values  []*fact
	isMixed bool // the plan does not keep exactly one value true

	route    *route    // if the plan has moves for it
	users    []*job    // of any other
	resource *resource // if their order is free
}

func (s *schedule) fact(f Fact) *fact {
	if missing := int(f) + 1 - len(s.facts); missing > 0 {
		s.facts = packed.Grow(s.facts, missing)[:f+1]
	}
	if s.facts[f] == nil {
		both := &struct { // one allocation
			fact
			own    variable
			values [1]*fact
		}{fact: fact{id: f, holds: s.world.Initially(f), place: anywhere}}
		both.variable, both.own.values, both.values[0] = &both.own, both.values[:], &both.fact
		s.facts[f] = &both.fact
	}
	return s.facts[f]
}

func (s *schedule) isKnown(f Fact) bool { return int(f) < len(s.facts) && s.facts[f] != nil }

func (s *schedule) findVariables(ops []Op) {
	for _, op := range ops {
		for _, from := range op.Deletes {
			s.fact(from).isDeleted = true
			for _, to := range op.Adds {
				if slices.Contains(op.Needs, from) && (op.changesOneFact() || s.world.ShareVariable(from, to)) {
					unite(s.fact(from).variable, s.fact(to).variable)
				}
			}
		}
	}
	for _, op := range ops {
		for _, facts := range [...][]Fact{op.Adds, op.Deletes} {
			for _, f := range facts {
				if v := s.fact(f).variable; !s.swaps(op, v) {
					v.isMixed = true
				}
			}
		}
	}
}

func (op *Op) changesOneFact() bool { return len(op.Adds) == 1 && len(op.Deletes) == 1 }

func unite(a, b *variable) {
	if len(a.values) < len(b.values) {
		a, b = b, a
	}
	if a != b {
		for _, f := range b.values {
			f.variable = a
		}
		a.values = append(a.values, b.values...)
	}
}

// among returns the last of some facts that is a value of a variable, and how many are.
func (s *schedule) among(facts []Fact, v *variable) (value *fact, count int) {
	for _, f := range facts {
		if s.fact(f).variable == v {
			value, count = s.facts[f], count+1
		}
	}
	return value, count
}

// swaps reports whether an op needs one value of a variable, and leaves one other.
func (s *schedule) swaps(op Op, v *variable) bool {
	deleted, deletes := s.among(op.Deletes, v)
	needed, needs := s.among(op.Needs, v)
	_, adds := s.among(op.Adds, v)
	return deletes == 1 && adds == 1 && needs == 1 && needed == deleted
}

// start returns the value of a variable that always has just one, or else nil.
func (v *variable) start() (value *fact) {
	for _, f := range v.values {
		if f.holds && (value != nil || v.isMixed) {
			return nil
		} else if f.holds {
			value = f
		}
	}
	return value
}

// isMove reports whether an op changes one fact for another, and can do so at any time.
func (s *schedule) isMove(op Op) bool {
	if !op.changesOneFact() || !slices.Contains(op.Needs, op.Deletes[0]) {
		return false
	}
	return !slices.ContainsFunc(op.Needs, func(f Fact) bool { return f != op.Deletes[0] && (!s.fact(f).holds || s.facts[f].isDeleted) })
}

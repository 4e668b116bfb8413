package lifted

import (
	"math"
	"slices"
)

// A join is a schema's precondition, perhaps with the condition of an effect, in the order in which to bind it.
type join struct {
	schema    *Schema
	levels    []level
	effective variableSet // those that an effect mentions
	local     []int       // the effect's own variables, which are no part of a step
	binding   Binding
	result    Binding
}

// A level binds some variables by a pattern, or else at most one by its domain.
type level struct {
	pattern      *Pattern
	slots        []int
	binds, reads variableSet
	checks       []check // those whose last variable is bound here
}

// A check is one negative or derived part of a condition.
type check struct {
	Condition
	terms []Term
	reads variableSet
}

// A variableSet has a bit for each slot. The high slots share one, which only makes a backjump shorter.
type variableSet uint64

func variableAt(slot int) variableSet { return 1 << min(slot, 63) }

func variablesOf(terms []Term) (set variableSet) {
	for _, term := range terms {
		if term.IsVariable() {
			set |= variableAt(term.Slot())
		}
	}
	return set
}

func (j *join) step() Step {
	if len(j.local) == 0 {
		return Step{j.schema, j.binding}
	}
	j.result = append(j.result[:0], j.binding...)
	for _, slot := range j.local {
		j.result[slot] = Unbound
	}
	return Step{j.schema, j.result}
}

// newJoin orders a join for bindings that have values where the given one has. Each time it takes the pattern
// with the fewest matches to expect.
func (g *Generator) newJoin(schema *Schema, given Binding, effect *Condition) *join {
	j := &join{schema: schema, local: effect.Variables, binding: schema.Unbound(nil)}
	for i := range schema.Effects {
		schema.Effects[i].eachTerms(func(terms []Term) { j.effective |= variablesOf(terms) })
	}
	var patterns []*Pattern
	for _, list := range [][]Pattern{schema.Precondition.Present, effect.Present} {
		for i := range list {
			if !list[i].derived {
				patterns = append(patterns, &list[i])
			}
		}
	}
	checks, bound := append(checksOf(&schema.Precondition), checksOf(effect)...), slices.Clone(given)
	isFree := func(term Term) bool { return term.Value(bound) == Unbound }
	add := func(l level) {
		for _, slot := range l.slots {
			bound[slot], l.binds = 0, l.binds|variableAt(slot)
		}
		checks = slices.DeleteFunc(checks, func(c check) bool {
			ready := !slices.ContainsFunc(c.terms, isFree)
			if ready {
				l.checks = append(l.checks, c)
			}
			return ready
		})
		if l.pattern != nil || len(l.slots)+len(l.checks) > 0 {
			j.levels = append(j.levels, l)
		}
	}
	add(level{})
	for len(patterns) > 0 && g.state.meter.Spend(atomWork*len(patterns)+len(checks)) == nil {
		best, fewest := 0, math.Inf(1)
		for i, p := range patterns {
			if matches := g.expectedMatches(schema, p, bound); matches < fewest {
				best, fewest = i, matches
			}
		}
		l := level{pattern: patterns[best], reads: variablesOf(patterns[best].terms)}
		for _, term := range l.pattern.terms {
			if isFree(term) {
				l.slots = append(l.slots, term.Slot())
			}
		}
		add(l)
		patterns = slices.Delete(patterns, best, best+1)
	}
	for _, slot := range slices.Concat(schema.Precondition.Variables, effect.Variables) {
		if bound[slot] == Unbound {
			add(level{slots: []int{slot}})
		}
	}
	return j
}

func checksOf(c *Condition) (checks []check) {
	for i := range c.distinct {
		checks = append(checks, check{Condition{distinct: c.distinct[i : i+1]}, c.distinct[i][:], variablesOf(c.distinct[i][:])})
	}
	for i, p := range c.Absent {
		checks = append(checks, check{Condition{Absent: c.Absent[i : i+1]}, p.terms, variablesOf(p.terms)})
	}
	for i, p := range c.Present {
		if p.derived {
			checks = append(checks, check{Condition{Present: c.Present[i : i+1]}, p.terms, variablesOf(p.terms)})
		}
	}
	return checks
}

// expectedMatches supposes that a pattern's atoms are spread evenly, and stay as many as when first counted.
func (g *Generator) expectedMatches(schema *Schema, p *Pattern, bound Binding) float64 {
	size, known := g.sizes[p]
	if s := g.state; !known {
		r, binding := &s.relations[p.predicate], schema.Unbound(nil)
		for row, atom := range r.atoms {
			if s.atoms[atom].holds && schema.Unify(p, r.arguments.At(row), schema.Unbound(binding[:0])) {
				size++
			}
		}
		g.sizes[p] = size
		s.meter.Charge(4 * len(r.atoms))
	}
	matches, complete := float64(max(size, 1)), true
	for _, term := range p.terms {
		if term.Value(bound) == Unbound {
			complete = false
		} else if term.IsVariable() {
			matches /= float64(len(schema.domains[term.Slot()].members))
		}
	}
	if complete {
		return 0
	}
	return matches
}

// eachTerms visits the arguments of all parts of a condition.
func (c *Condition) eachTerms(visit func([]Term)) {
	for _, p := range slices.Concat(c.Present, c.Absent) {
		visit(p.terms)
	}
	for _, pair := range c.distinct {
		visit(pair[:])
	}
}

// eachTerms visits the arguments of all parts of an effect.
func (e *Effect) eachTerms(visit func([]Term)) {
	e.Condition.eachTerms(visit)
	for _, p := range slices.Concat(e.Add, e.Delete) {
		visit(p.terms)
	}
}

package liftedplan

import (
	"fmt"
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A splitter splits one rule.
type splitter struct {
	*Builder
	schema *lifted.Schema
	uses   []int // by slot: in how many atoms of the rule the variable stands
}

func (s *splitter) count(variables []lifted.Term, change int) {
	for _, v := range variables {
		s.uses[v.Slot()] += change
	}
}

// variables returns the variables among terms, each once.
func variables(terms []lifted.Term) (list []lifted.Term) {
	for _, term := range terms {
		if term.IsVariable() && !slices.Contains(list, term) {
			list = append(list, term)
		}
	}
	return list
}

// shape describes terms apart from the names of their variables, which are all among the given ones.
func shape(terms, variables []lifted.Term) (numbers []int) {
	for _, term := range terms {
		if term.IsVariable() {
			numbers = append(numbers, ^slices.Index(variables, term))
		} else {
			numbers = append(numbers, int(term))
		}
	}
	return numbers
}

// space returns the number of ways to bind some variables.
func (s *splitter) space(variables ...lifted.Term) float64 {
	size := 1.0
	for _, v := range variables {
		size *= float64(max(1, len(s.schema.Domain(v.Slot()).Members())))
	}
	return size
}

// domainOf returns an atom that binds a variable to each of its objects.
func (s *splitter) domainOf(v lifted.Term) atom {
	d := s.schema.Domain(v.Slot())
	r, isNew := s.shared(fmt.Sprintf("%p", d), 1, true, s.space(v))
	for i := 0; isNew && i < len(d.Members()); i++ {
		r.rows.Push(d.Members()[i : i+1])
	}
	return atom{r, []lifted.Term{v}}
}

// selectFrom returns an atom for the facts that fit a pattern. Static ones are selected at once.
func (s *splitter) selectFrom(source atom, pattern *lifted.Pattern) atom {
	all := variables(source.terms)
	kept := slices.DeleteFunc(slices.Clone(all), func(v lifted.Term) bool { return s.uses[v.Slot()] == 1 })
	description := fmt.Sprint(source.number, shape(source.terms, all), shape(kept, all))
	for _, v := range all {
		description += fmt.Sprintf("%p", s.schema.Domain(v.Slot()))
	}
	isStatic := s.task.IsStatic(pattern.Predicate())
	r, isNew := s.shared(description, len(kept), isStatic || source.static, s.space(kept...))
	rule := &selection{s.schema, pattern, atom{r, kept}, len(kept) == len(all)}
	switch {
	case !isNew:
	case isStatic:
		for m := s.state.Match(pattern, s.schema.Unbound(s.binding[:0])); m.Next() && s.meter.Err() == nil && s.derived <= maxDerived; {
			s.derive(rule.head, rule.renames, always, always)
		}
		r.size = float64(r.rows.Len())
	default:
		if source.selections = append(source.selections, rule); source.static {
			r.size = min(r.size, float64(source.rows.Len()))
		}
	}
	return rule.head
}

// measure estimates the matches of two atoms, and how many rows are left of them without the variables that
// nothing else reads.
func (s *splitter) measure(x, y atom) (matches, rows float64, linked bool) {
	matches, rows = x.size*y.size, 1
	for _, v := range x.terms {
		inBoth := slices.Contains(y.terms, v)
		if inBoth {
			matches, linked = matches/s.space(v), true
		}
		if !inBoth || s.uses[v.Slot()] > 2 {
			rows *= s.space(v)
		}
	}
	for _, v := range y.terms {
		if !slices.Contains(x.terms, v) {
			rows *= s.space(v)
		}
	}
	return matches, min(rows, matches), linked || len(x.terms) == 0 || len(y.terms) == 0
}

// joinBestPair replaces the two atoms whose join adds least. Those without a common variable come last.
func (s *splitter) joinBestPair(body []atom) []atom {
	bestI, bestJ, least, bestIsLinked := 1, 0, math.Inf(1), false
	for i, x := range body {
		for j, y := range body[:i] {
			matches, rows, linked := s.measure(x, y)
			if growth := matches + rows - x.size - y.size; linked && !bestIsLinked || linked == bestIsLinked && growth < least {
				bestI, bestJ, least, bestIsLinked = i, j, growth, linked
			}
		}
	}
	x, y := body[bestI], body[bestJ]
	if x.number > y.number {
		x, y = y, x
	}
	_, rows, _ := s.measure(x, y)
	s.count(x.terms, -1)
	s.count(y.terms, -1)
	all := variables(slices.Concat(x.terms, y.terms))
	kept := slices.DeleteFunc(slices.Clone(all), func(v lifted.Term) bool { return s.uses[v.Slot()] == 0 })
	s.count(kept, +1)
	r, isNew := s.shared(fmt.Sprint(x.number, y.number, shape(y.terms, all), shape(kept, all)), len(kept), x.static && y.static, rows)
	if body[bestJ] = (atom{r, kept}); isNew {
		left, right := s.addJoin(body[bestJ], x, y)
		left.renames, right.renames = y.static && len(kept) == len(all), x.static && len(kept) == len(all)
	}
	return slices.Delete(body, bestI, bestI+1)
}

// addJoin adds the rule that a head follows from two atoms.
func (s *splitter) addJoin(head, x, y atom) (left, right *side) {
	shared := slices.DeleteFunc(slices.Clone(x.terms), func(v lifted.Term) bool { return !slices.Contains(y.terms, v) })
	keys := packed.NewTable[lifted.Object](len(shared), s.task.NumObjects())
	left = &side{atom: x, head: head, shared: shared, keys: &keys}
	right = &side{atom: y, head: head, shared: shared, keys: &keys, other: left}
	left.other = right
	x.sides = append(x.sides, left)
	y.sides = append(y.sides, right)
	matches, _, _ := s.measure(x, y)
	s.expected += matches
	return left, right
}

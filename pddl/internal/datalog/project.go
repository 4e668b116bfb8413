package datalog

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// widestFiltered is the number of variables that a projection may keep for the sake of its Absent and
// Distinct parts. Those variables range over their whole types, so more would be a product again.
const widestFiltered = 2

// Project returns a body that is cheaper to join, for a rule whose heads read only the first kept
// variables. It eliminates other variables one by one: the atoms that read one become a rule of their
// own, whose head takes their place (bucket elimination; Dechter, 1999).
//
// The result holds wherever the body does. It may hold elsewhere too, if Absent and Distinct parts link
// many variables.
func (p *Program) Project(body Body, kept int) Body {
	for len(body.Variables) > kept && p.meter.Spend(rowWork*len(body.Variables)*len(body.Present)) == nil {
		var best *bucket
		for _, v := range body.Variables[kept:] {
			// A projection that no atom covers may be larger than the join that it is meant to spare. That
			// is worth the risk only while variables can multiply.
			b := newBucket(body, v)
			if len(b.Variables) < len(body.Variables) && (b.covered || len(body.Variables) > kept+1) && (best == nil || b.before(best)) {
				best = b
			}
		}
		if best == nil {
			break
		}
		body = p.eliminate(body, best)
	}
	return body
}

// bucket holds the parts of a body that read a variable, with all their variables.
type bucket struct {
	Body
	variable model.Term
	covered  bool // one of its atoms reads all the variables that remain, which bounds the projection
}

func newBucket(body Body, v model.Variable) *bucket {
	b := &bucket{variable: v.Term()}
	_, b.Body = body.splitOn(b.variable)
	joined := []model.Term{b.variable}
	for _, atom := range b.Present {
		joined = append(joined, atom.Terms...)
	}
	all := slices.Clone(joined)
	for _, atom := range b.Absent {
		all = append(all, atom.Terms...)
	}
	for _, pair := range b.Distinct {
		all = append(all, pair[:]...)
	}
	if b.Variables = model.Among(body.Variables, all); len(b.Variables) > widestFiltered+1 {
		b.Variables = model.Among(body.Variables, joined)
		_, b.Absent = partition(b.Absent, func(atom Atom) bool { return within(atom.Terms, joined) })
		_, b.Distinct = partition(b.Distinct, func(pair [2]model.Term) bool { return within(pair[:], joined) })
	}
	remaining := b.remaining()
	b.covered = len(remaining) == 0 || slices.ContainsFunc(b.Present, func(atom Atom) bool { return within(remaining, atom.Terms) })
	return b
}

// splitOn returns the parts of a body that do not mention a variable, and those that do.
func (b Body) splitOn(variable model.Term) (without, with Body) {
	reads := func(atom Atom) bool { return slices.Contains(atom.Terms, variable) }
	without.Variables, with.Variables = partition(slices.Clone(b.Variables), func(v model.Variable) bool { return v.Term() == variable })
	without.Present, with.Present = partition(slices.Clone(b.Present), reads)
	without.Absent, with.Absent = partition(slices.Clone(b.Absent), reads)
	without.Distinct, with.Distinct = partition(slices.Clone(b.Distinct), func(pair [2]model.Term) bool { return slices.Contains(pair[:], variable) })
	return without, with
}

// remaining returns the variables that the projection keeps.
func (b *bucket) remaining() []model.Term {
	return slices.DeleteFunc(model.Terms(b.Variables), func(t model.Term) bool { return t == b.variable })
}

func (b *bucket) before(other *bucket) bool {
	if b.covered != other.covered {
		return b.covered
	}
	return len(b.Variables) < len(other.Variables)
}

// eliminate adds the rule that projects a bucket, and returns the body with its head in its place.
func (p *Program) eliminate(body Body, b *bucket) Body {
	head := Atom{Terms: b.remaining()}
	head.Relation = p.NewRelation(len(head.Terms))
	rest, _ := body.splitOn(b.variable)
	if !b.covered { // what else is known of the remaining variables keeps the projection small
		for _, atom := range rest.Present {
			if within(atom.Terms, head.Terms) {
				b.Present = append(b.Present, atom)
			} else if within(head.Terms, atom.Terms) {
				b.Present = append(b.Present, p.Shadow(atom, func(t model.Term) bool { return slices.Contains(head.Terms, t) }))
			}
		}
	}
	p.AddRule(b.Body, head)
	rest.Present = append(rest.Present, head)
	return rest
}

// Shadow returns an atom over just the variables of another that are kept, which holds if the other does
// for some values of the rest. It serves rules and queries alike.
func (p *Program) Shadow(atom Atom, keep func(variable model.Term) bool) Atom {
	var shadow Atom
	body := Body{Present: []Atom{atom}}
	for i, term := range atom.Terms {
		if term.IsVariable() && slices.Index(atom.Terms, term) == i {
			body.Variables = append(body.Variables, model.Variable{Slot: term.Slot(), Type: anyType})
			if keep(term) {
				shadow.Terms = append(shadow.Terms, term)
			}
		}
	}
	if len(shadow.Terms) == len(body.Variables) {
		return atom
	}
	shadow.Relation = p.NewRelation(len(shadow.Terms))
	p.AddRule(body, shadow)
	return shadow
}

// within reports whether every variable of some terms is among others.
func within(terms, others []model.Term) bool {
	return !slices.ContainsFunc(terms, func(t model.Term) bool { return t.IsVariable() && !slices.Contains(others, t) })
}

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
	if len(body.Variables) == kept {
		return body
	}
	body = body.And(Body{})                          // a copy, which shrinks in place
	buckets := make([]*bucket, body.bindingLength()) // by slot; an elimination changes only those of its neighbours
	for len(body.Variables) > kept && p.meter.Spend(rowWork*(len(body.Variables)+len(body.Present))) == nil {
		var best *bucket
		for _, v := range body.Variables[kept:] {
			if buckets[v.Slot] == nil {
				buckets[v.Slot] = newBucket(body, v)
				p.meter.Charge(len(body.Variables) + len(body.Present))
			}
			// A projection that no atom covers may be larger than the join that it is meant to spare. That
			// is worth the risk only while variables can multiply.
			b := buckets[v.Slot]
			if len(b.Variables) < len(body.Variables) && (b.covered || len(body.Variables) > kept+1) && (best == nil || b.before(best)) {
				best = b
			}
		}
		if best == nil {
			break
		}
		for _, v := range best.neighbours {
			buckets[v.Slot] = nil
		}
		body = p.eliminate(body, best)
	}
	return body
}

// bucket holds the parts of a body that read a variable, with all their variables.
type bucket struct {
	Body
	variable   model.Term
	neighbours []model.Variable // those of Variables, and those of the filters that were left out
	covered    bool             // one of its atoms reads all the variables that remain, which bounds the projection
}

func newBucket(body Body, v model.Variable) *bucket {
	b := &bucket{variable: v.Term()}
	b.Present, b.Absent, b.Distinct = those(body.Present, b.holds), those(body.Absent, b.holds), those(body.Distinct, b.holdsPair)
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
	b.neighbours = model.Among(body.Variables, all)
	if b.Variables = b.neighbours; len(b.Variables) > widestFiltered+1 {
		b.Variables = model.Among(body.Variables, joined)
		b.Absent = those(b.Absent, func(atom Atom) bool { return within(atom.Terms, joined) })
		b.Distinct = those(b.Distinct, func(pair [2]model.Term) bool { return within(pair[:], joined) })
	}
	remaining := b.remaining()
	b.covered = len(remaining) == 0 || slices.ContainsFunc(b.Present, func(atom Atom) bool { return within(remaining, atom.Terms) })
	return b
}

func (b *bucket) holds(atom Atom) bool { return slices.Contains(atom.Terms, b.variable) }

func (b *bucket) holdsPair(pair [2]model.Term) bool { return slices.Contains(pair[:], b.variable) }

func those[T any](items []T, test func(T) bool) (passed []T) {
	for _, item := range items {
		if test(item) {
			passed = append(passed, item)
		}
	}
	return passed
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
	rest := Body{
		Variables: slices.DeleteFunc(body.Variables, func(v model.Variable) bool { return v.Term() == b.variable }),
		Present:   slices.DeleteFunc(body.Present, b.holds),
		Absent:    slices.DeleteFunc(body.Absent, b.holds),
		Distinct:  slices.DeleteFunc(body.Distinct, b.holdsPair),
	}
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

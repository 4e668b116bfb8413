package lifted

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// anyType is the type of a variable that may stand for every object.
const anyType model.TypeID = -1

// assignDomains takes unary static preconditions for the types that they are in untyped domains.
func (c *compiler) assignDomains(d *draft) {
	properties := make([][]Predicate, len(d.types))
	d.Precondition.Present = slices.DeleteFunc(d.Precondition.Present, func(p Pattern) bool {
		isType := len(p.terms) == 1 && p.terms[0].IsVariable() && c.IsStatic(p.predicate)
		if isType {
			properties[p.terms[0].Slot()] = append(properties[p.terms[0].Slot()], p.predicate)
		}
		return isType
	})
	for slot, typ := range d.types {
		slices.Sort(properties[slot])
		d.domains = append(d.domains, c.domainOf(typ, slices.Compact(properties[slot])))
	}
}

func (c *compiler) domainOf(typ model.TypeID, properties []Predicate) *Domain {
	key := fmt.Sprint(typ, properties)
	if known := c.domainByKey[key]; known != nil {
		return known
	}
	d := &Domain{number: len(c.domains)}
	if typ != anyType {
		d.members = c.model.Types[typ].Members
	} else {
		for object := range Object(c.NumObjects()) {
			d.members = append(d.members, object)
		}
	}
	for _, p := range properties {
		holds := c.setOf(c.predicates[p].initial.Objects)
		d.members = slices.DeleteFunc(slices.Clone(d.members), func(o Object) bool { return !holds.Has(int(o)) })
	}
	d.has = c.setOf(d.members)
	c.domains, c.domainByKey[key] = append(c.domains, d), d
	return d
}

func (c *compiler) setOf(objects []Object) bitset.Set {
	set := bitset.New(c.NumObjects())
	for _, o := range objects {
		set.Add(int(o))
	}
	c.meter.Charge(len(objects) + len(set))
	return set
}

func (c *compiler) assignViews(s *Schema, patterns []Pattern) {
	for i := range patterns {
		p := &patterns[i]
		if p.derived {
			continue
		}
		v, key := view{p.predicate, make([]*Domain, len(p.terms))}, []int{int(p.predicate)}
		for position, term := range p.terms {
			if term.IsVariable() && len(s.domains[term.Slot()].members) < c.NumObjects() {
				v.domains[position] = s.domains[term.Slot()]
				key = append(key, position, v.domains[position].number)
			}
		}
		var known bool
		if p.view, known = c.viewByKey[fmt.Sprint(key)]; !known {
			p.view, c.viewByKey[fmt.Sprint(key)] = len(c.views), len(c.views)
			c.views = append(c.views, v)
		}
	}
}

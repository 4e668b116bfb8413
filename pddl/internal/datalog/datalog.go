// Package datalog computes the least model of a set of rules, by semi-naive joins over indexed
// relations.
package datalog

import (
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A Program is a set of relations over the objects of a task, and the rules that fill them.
type Program struct {
	task  *model.Task
	meter *limit.Meter

	types     model.TypeIndex
	ofType    []*Relation // by type, made on first use
	relations []*Relation
	views     map[string]*view
	viewKey   []byte

	pending []*rule // rules that have rows they have not seen
	trail   []batch // the published tuples, in order
	size    int     // their number
	tuple   []model.ObjectID
}

// Relation is a set of tuples of objects.
type Relation struct {
	packed.Table[model.ObjectID]

	// Unique promises that no tuple is derived twice, which spares looking it up. Find does
	// not work on such a relation.
	Unique bool

	id        int
	published int // tuples that the views have been offered
	// Views that fix no object are offered every tuple. The others are found by the first
	// object they fix, as domains that are mostly ground have thousands of them.
	open      []*view
	fixed     map[placedObject][]*view
	positions []int // the positions that occur in fixed
}

type placedObject struct {
	position int
	object   model.ObjectID
}

// Atom is a relation applied to terms.
type Atom struct {
	Relation *Relation
	Terms    []model.Term
}

// Body is a conjunction. Every term that is a variable must be in Variables, or bound beforehand.
type Body struct {
	Variables []model.Variable
	Present   []Atom
	Absent    []Atom          // only of relations that no rule fills
	Distinct  [][2]model.Term // pairs that name different objects

	// Project drops these.
	Tests []Test
	Slots int // the room that the tests of a rule need in a binding
}

// A Test is a condition that no join can express. A rule runs it once for each binding, when it first finds that.
type Test struct {
	Terms  []model.Term // it is run as soon as these are bound
	Passes func(binding []model.ObjectID) bool
}

// NewProgram returns a program without relations. It counts its work on the meter.
func NewProgram(task *model.Task, meter *limit.Meter) *Program {
	return &Program{
		task:   task,
		meter:  meter,
		types:  task.IndexTypes(),
		ofType: make([]*Relation, len(task.Types)),
		views:  map[string]*view{},
	}
}

// NewRelation returns an empty relation. The caller may insert tuples until it calls Run.
func (p *Program) NewRelation(arity int) *Relation {
	relation := &Relation{Table: packed.NewTable[model.ObjectID](arity, len(p.task.Objects)), id: len(p.relations)}
	p.relations = append(p.relations, relation)
	return relation
}

// Run applies the rules until they derive nothing new.
func (p *Program) Run() error {
	for _, relation := range p.relations {
		p.publish(relation)
	}
	p.applyPending()
	return p.meter.Err()
}

func (p *Program) applyPending() {
	for len(p.pending) > 0 && p.meter.Err() == nil {
		next := p.pending[0]
		p.pending = p.pending[1:]
		p.apply(next)
	}
}

func (p *Program) relationOfType(id model.TypeID) *Relation {
	if p.ofType[id] == nil {
		relation := p.NewRelation(1)
		members := p.task.Types[id].Members
		for i := range members {
			relation.Push(members[i : i+1])
		}
		relation.published = relation.Len()
		p.ofType[id] = relation
	}
	return p.ofType[id]
}

// Instantiate returns the objects that terms stand for. The slice is valid until the next call of
// any method of the program.
func (p *Program) Instantiate(terms []model.Term, binding []model.ObjectID) []model.ObjectID {
	if len(terms) > len(p.tuple) {
		p.tuple = make([]model.ObjectID, len(terms))
	}
	tuple := p.tuple[:len(terms)]
	for i, term := range terms {
		tuple[i] = term.Value(binding)
	}
	return tuple
}

// Lookup returns the number of the tuple that terms stand for, or -1.
func (r *Relation) Lookup(terms []model.Term, binding []model.ObjectID) int {
	numbers, radix := r.Direct()
	if numbers == nil {
		return r.lookupHashed(terms, binding)
	}
	address := 0
	for _, term := range terms {
		address = address*radix + int(term.Value(binding))
	}
	return int(numbers[address]) - 1
}

func (r *Relation) lookupHashed(terms []model.Term, binding []model.ObjectID) int {
	var room [8]model.ObjectID
	tuple := room[:0]
	for _, term := range terms {
		tuple = append(tuple, term.Value(binding))
	}
	return r.Find(tuple)
}

package validate

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// tupleID numbers the tuples of a table in the order in which they were first seen.
type tupleID int32

const noTuple tupleID = -1

// tupleTable interns argument lists of one arity.
type tupleTable struct {
	arity   int
	count   int
	objects []model.ObjectID
	slots   []tupleID // each id plus one; by object if the arity is 1, and else open-addressed
}

func newTupleTable(arity, room int) tupleTable {
	size := 8
	for size < 2*room {
		size *= 2
	}
	return tupleTable{arity: arity, objects: make([]model.ObjectID, 0, arity*room), slots: make([]tupleID, size)}
}

func (t *tupleTable) at(id tupleID) []model.ObjectID { return t.objects[int(id)*t.arity:][:t.arity] }

// slot returns the slot that holds a tuple, or the empty one where it belongs.
func (t *tupleTable) slot(tuple []model.ObjectID) *tupleID {
	if t.arity == 1 {
		place := int(tuple[0] - model.Unbound)
		t.slots = extend(t.slots, place)
		return &t.slots[place]
	}
	var hash uint64
	for _, object := range tuple {
		hash = (hash ^ hash>>29 + uint64(object) + 1) * 0x9e3779b97f4a7c15
	}
	for i := int(hash >> 33); ; i++ {
		if slot := &t.slots[i&(len(t.slots)-1)]; *slot == 0 || slices.Equal(t.at(*slot-1), tuple) {
			return slot
		}
	}
}

func (t *tupleTable) find(tuple []model.ObjectID) tupleID { return *t.slot(tuple) - 1 }

func (t *tupleTable) intern(tuple []model.ObjectID) (id tupleID, isNew bool) {
	slot := t.slot(tuple)
	if *slot != 0 {
		return *slot - 1, false
	}
	t.objects = append(t.objects, tuple...)
	t.count++
	*slot = tupleID(t.count)
	if t.arity > 1 && 2*t.count > len(t.slots) {
		t.slots = make([]tupleID, 4*len(t.slots))
		for id := range tupleID(t.count) {
			*t.slot(t.at(id)) = id + 1
		}
	}
	return tupleID(t.count - 1), true
}

// relation holds the true atoms of one predicate.
type relation struct {
	tuples  tupleTable
	isTrue  []bool   // by tuple
	indexes []*index // each is built when a join first needs it
}

// wholeRelation is the argument position of the index that keeps all true tuples in one bucket.
const wholeRelation = -1

// index sorts the true tuples into buckets by one of their arguments.
type index struct {
	position int
	buckets  [][]tupleID
	places   []int32 // by tuple: where it is in its bucket, so that removal takes constant time
}

func (r *replay) relation(id model.PredicateID) *relation {
	if r.relations[id] == nil {
		predicate := &r.task.Predicates[id]
		rel := &relation{tuples: newTupleTable(len(predicate.Parameters), predicate.Initial.Count)}
		for i := 0; i < predicate.Initial.Count && !r.stopped(8); i++ {
			rel.insert(rel.intern(predicate.Initial.At(i)))
		}
		r.relations[id] = rel
	}
	return r.relations[id]
}

func (rel *relation) intern(tuple []model.ObjectID) tupleID {
	id, isNew := rel.tuples.intern(tuple)
	if isNew {
		rel.isTrue = append(rel.isTrue, false)
	}
	return id
}

func (rel *relation) contains(tuple []model.ObjectID) bool {
	id := rel.tuples.find(tuple)
	return id != noTuple && rel.isTrue[id]
}

func (rel *relation) insert(id tupleID) {
	if !rel.isTrue[id] {
		rel.isTrue[id] = true
		for _, x := range rel.indexes {
			x.insert(id, rel.tuples.at(id))
		}
	}
}

func (rel *relation) remove(id tupleID) {
	if rel.isTrue[id] {
		rel.isTrue[id] = false
		for _, x := range rel.indexes {
			x.remove(id, rel.tuples.at(id))
		}
	}
}

// candidates returns the shortest list at hand that holds all the true tuples that match a pattern.
func (rel *relation) candidates(pattern []model.Term, binding []model.ObjectID) []tupleID {
	var best []tupleID
	narrowed := false
	for position, term := range pattern {
		if object := term.Value(binding); object != model.Unbound {
			if tuples := rel.matching(position, object); !narrowed || len(tuples) < len(best) {
				best, narrowed = tuples, true
			}
		}
	}
	if !narrowed {
		return rel.matching(wholeRelation, 0)
	}
	return best
}

// matching returns the true tuples that have an object at a position, or all for wholeRelation.
func (rel *relation) matching(position int, object model.ObjectID) []tupleID {
	if x := rel.index(position); int(object) < len(x.buckets) {
		return x.buckets[object]
	}
	return nil
}

func (rel *relation) index(position int) *index {
	for _, x := range rel.indexes {
		if x.position == position {
			return x
		}
	}
	x := &index{position: position}
	for id, isTrue := range rel.isTrue {
		if isTrue {
			x.insert(tupleID(id), rel.tuples.at(tupleID(id)))
		}
	}
	rel.indexes = append(rel.indexes, x)
	return x
}

func (x *index) bucket(tuple []model.ObjectID) *[]tupleID {
	key := 0
	if x.position != wholeRelation {
		key = int(tuple[x.position])
	}
	x.buckets = extend(x.buckets, key)
	return &x.buckets[key]
}

func (x *index) insert(id tupleID, tuple []model.ObjectID) {
	bucket := x.bucket(tuple)
	x.places = extend(x.places, int(id))
	x.places[id] = int32(len(*bucket))
	*bucket = append(*bucket, id)
}

func (x *index) remove(id tupleID, tuple []model.ObjectID) {
	bucket := x.bucket(tuple)
	last := (*bucket)[len(*bucket)-1]
	(*bucket)[x.places[id]], x.places[last] = last, x.places[id]
	*bucket = (*bucket)[:len(*bucket)-1]
}

// extend pads a slice with zero values until it has an element i.
func extend[T any](s []T, i int) []T {
	if i < len(s) {
		return s
	}
	return append(s, make([]T, i+1-len(s))...)
}

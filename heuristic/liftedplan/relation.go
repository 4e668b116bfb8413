package liftedplan

import (
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A kind is the literals of one predicate and sign, or what one of their arguments may be.
type kind struct {
	predicate lifted.Predicate
	position  int // or whole
	value     bool
}

const whole = -1

// of returns the arguments that a kind keeps.
func of[T any](k kind, arguments []T) []T {
	if k.position == whole {
		return arguments
	}
	return arguments[k.position : k.position+1]
}

// A relation holds the facts of a kind, or the result of a selection or a join.
type relation struct {
	rows   packed.Table[lifted.Object]
	nodes  []node // by row, unless static
	number int
	static bool
	size   float64 // an estimate
	done   int     // the rows whose consequences have been drawn

	kind       kind
	arity      int  // of the kind's predicate; -1 if there is no kind
	assumed    bool // its facts are negations that the relaxation takes for granted
	selections []*selection
	sides      []*side
	negations  []*negation
}

// An atom is a relation with its terms. In a body they are distinct variables.
type atom struct {
	*relation
	terms []lifted.Term
}

// A selection is a rule that keeps the facts which fit a pattern, and drops variables that nothing else reads.
type selection struct {
	schema  *lifted.Schema
	pattern *lifted.Pattern
	head    atom
	renames bool // each row of the head stands for one fact
}

// A side is one of the two atoms in the body of a join, with an index of the rows that it has seen.
type side struct {
	atom
	other   *side
	head    atom
	renames bool // each row of the head stands for one row of this side, the other being static
	shared  []lifted.Term
	keys    *packed.Table[lifted.Object]
	last    []int32 // by key: a row plus one
	earlier []int32 // by row: the one before it with that key, plus one
}

func (r *relation) nodeAt(row int) node {
	if r.static {
		return always
	}
	return r.nodes[row]
}

// appendArguments appends the arguments of a fact, with Unbound for those that its kind forgets.
func (r *relation) appendArguments(list []lifted.Object, row int) []lifted.Object {
	start := len(list)
	for range r.arity {
		list = append(list, lifted.Unbound)
	}
	copy(of(r.kind, list[start:]), r.rows.At(row))
	return list
}

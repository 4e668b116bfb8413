package pattern

import (
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

type (
	// An abstractState numbers the states of a projection.
	abstractState int32
	// A label numbers the classes of actions that do the same in a projection.
	label int32
)

const dead abstractState = -1

// A projection is the state space of some variables, less the states that no plan passes through.
type projection struct {
	pattern []variableID // ascending
	// The rank of an assignment is the sum of its values, each times its stride.
	strides []int32
	stateAt []abstractState // by rank

	goals    []abstractState
	incoming packed.Lists[arc]           // by state, without loops
	actions  packed.Lists[ground.Action] // by label; those that may change the pattern
	loops    []bool                      // by label: it may leave a state as it is
}

type arc struct {
	from  abstractState
	label label
}

// size is in proportion to both the memory and the work of a pass.
func (p *projection) size() int {
	return len(p.incoming.Items()) + len(p.actions.Items()) + 4*p.incoming.Len() + len(p.stateAt)/4
}

func (p *projection) rankOf(c *encoding, state ground.State) (rank int32) {
	for i, v := range p.pattern {
		rank += p.strides[i] * int32(c.valueIn(state, v))
	}
	return rank
}

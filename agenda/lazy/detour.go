package lazy

import (
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// detours is a stack of intermediate goals (Section 7) on the way to one goal, each needed by the one below.
// To dig out a block, it holds the whole tower above it, so no part of that is looked at twice.
type detours struct {
	stack []lifted.Literal
	taken []lifted.Literal                    // all that have been on it. None is taken twice, so the detours end
	place packed.Array[lifted.Literal, int32] // its place on the stack plus one, or wasTaken
}

const wasTaken = -1

func (d *detours) clear() {
	for _, l := range d.taken {
		d.place[l] = 0
	}
	d.stack, d.taken = d.stack[:0], d.taken[:0]
}

func (d *detours) push(l lifted.Literal) (isNew bool) {
	if isNew = l != noLiteral && d.place.Get(l) == 0; isNew {
		d.stack, d.taken = append(d.stack, l), append(d.taken, l)
		*d.place.At(l) = int32(len(d.stack))
	}
	return isNew
}

// end notes that a literal has become true, which ends its detour and those that served it.
func (d *detours) end(l lifted.Literal) {
	for d.place.Get(l) > 0 {
		d.place[pop(&d.stack)] = wasTaken
	}
}

// nextDetour returns the intermediate goal to achieve next, or noLiteral if the goal itself is next.
func (r *run) nextDetour(goal lifted.Literal) lifted.Literal {
	d := &r.detours
	for len(d.stack) > 0 && r.state.Holds(d.stack[len(d.stack)-1]) { // a derived literal comes true unannounced
		d.end(d.stack[len(d.stack)-1])
	}
	if len(d.stack) == 0 && !d.push(r.schedule.prerequisite(goal)) && !d.push(r.needs.deeper(goal)) {
		return noLiteral
	}
	for d.push(r.needs.deeper(d.stack[len(d.stack)-1])) {
	}
	return d.stack[len(d.stack)-1]
}

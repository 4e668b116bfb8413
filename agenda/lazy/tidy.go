package lazy

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/lifted"
)

// tidyUp gives back the atoms that the steps have taken, as far as that leaves the targets true. Each goal then finds
// the vehicles where they started, and their batteries as full.
func (m *rehearsal) tidyUp(targets []lifted.Literal) {
	var taken []lifted.Literal
	isMet := map[lifted.Atom]bool{}
	for _, l := range m.trail.changesSince(m.firstStep) {
		if !isMet[l.Atom()] && !l.Value() {
			taken = append(taken, l.Not())
		}
		isMet[l.Atom()] = true
	}
	for _, l := range slices.Concat(taken, taken) { // to give back one may take another
		before := m.trail.len()
		if !m.achieve(l) || !m.allHold(targets) || len(m.kept.appendBroken(nil, m.trail.changesSince(before))) > 0 {
			m.cut(before)
		}
	}
}

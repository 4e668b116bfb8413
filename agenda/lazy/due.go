package lazy

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/pddl/lifted"
)

// outdate forgets when a literal is due, and so when all that it needs is.
func (k *lookahead) outdate(l lifted.Literal) {
	if n := k.nodes.At(l); n.due != 0 {
		n.due = 0
		k.meter.Charge(4 + len(n.needs))
		for _, need := range n.needs {
			k.outdate(need)
		}
	}
}

// due returns the lowest rank of the goals that need a literal.
func (k *lookahead) due(l lifted.Literal) int32 {
	n := k.nodes.At(l)
	if n.numUsers > manyUsers {
		return 1
	}
	if n.due == 0 {
		if n.due = math.MaxInt32; k.isGoal(l) {
			n.due = n.rank
		}
		k.meter.Charge(8 + len(n.users))
		for _, u := range n.users {
			if k.nodes[u.literal].linkedIn == u.linkedIn {
				n.due = min(n.due, k.due(u.literal))
			}
		}
	}
	return n.due
}

// harm says how many steps it is worth to keep a true literal. That is less the later it is needed, as in Belady's
// rule for caches: what is in the way goes on the pile that is dug into last.
func (k *lookahead) harm(l lifted.Literal) float64 {
	if !k.isNeeded(l) {
		return 0
	}
	wait := float64(k.due(l)) - float64(k.now)
	if wait <= 0 {
		return urgentHarm
	}
	return 3 / (1 + math.Log2(1+wait))
}

// branchingOff returns the other users of what the plan for a goal needs, from its start to its end.
func (k *lookahead) branchingOff(goal lifted.Literal) (others []lifted.Literal) {
	k.update()
	isMet := map[lifted.Literal]bool{}
	for open := []lifted.Literal{goal}; len(open) > 0 && k.meter.Spend(32) == nil; open = open[1:] {
		for _, need := range k.nodes.Get(open[0]).needs {
			if isMet[need] || k.nodes[need].numUsers > fewUsers {
				continue
			}
			isMet[need], open = true, append(open, need)
			for _, u := range k.usersOf(need) {
				others = append(others, u.literal)
			}
		}
	}
	slices.Reverse(others)
	return others
}

// enabledBy returns a goal that shares an object with one that has been reached, and whose last step is nearly alone in
// needing one of some changes, or noLiteral.
func (k *lookahead) enabledBy(reached lifted.Literal, changes []lifted.Literal) lifted.Literal {
	for _, l := range changes {
		if k.nodes.Get(l).numUsers > fewUsers {
			continue
		}
		for _, u := range k.usersOf(l) {
			if k.isGoal(u.literal) && k.shareObject(u.literal, reached) {
				return u.literal
			}
		}
	}
	return noLiteral
}

package lazy

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/agenda/lazy/internal/backchain"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A lookahead is one relaxed plan for all the goals that are still to come. When a step takes away something that
// the plan needs, only that part is found anew. It answers two questions: has a later goal been lost, and how soon
// is a literal needed?
//
// It is a guess, on a budget. A goal that it has no plan for is not looked after.
type lookahead struct {
	*Agenda
	chainer *backchain.Chainer
	kept    *kept
	oneWay  *oneWay

	nodes       packed.Array[lifted.Literal, node]
	derived     watchlist
	farReaching []lifted.Literal // those among them that may rest on atoms about other objects
	now         int32            // the rank of the goal whose turn it is

	changed, newlyKept []lifted.Literal            // since the last update
	orphans            []lifted.Literal            // for which no plan was found in this turn
	losses             []loss                      // that have been found and not yet asked for
	distant            packed.Heap[lifted.Literal] // whose plans are out of date, by when they are due
	updates            int32
	swept              int64 // the work of all sweeps
	patience           int64
	patienceOdds       odds  // that more of it helps
	credit             int64 // the work that it may do
}

type node struct {
	rank     int32 // as a goal: its place in the agenda, from 1
	due      int32 // the lowest rank that needs it; 0 if that is not known
	needs    []lifted.Literal
	linkedIn int32 // the update that gave it its needs; 0 without any
	failedIn int32 // the last update that found none
	users    []user
	numUsers int32 // some in the list may be out of date
}

type user struct {
	literal  lifted.Literal
	linkedIn int32
}

// A loss is a goal that can no longer be reached.
type loss struct {
	goal lifted.Literal
	// needs are the first few literals of its plan that have been lost with it, from the one that was destroyed on:
	// the room that has been left, the key that lies there, the door that this opens.
	needs []lifted.Literal
}

// maxLostNeeds is how many of those are noted.
const maxLostNeeds = 4

const (
	// The work that the lookahead may do: at the start, for each goal, and for each step of the plan.
	firstCredit, creditPerGoal, creditPerStep = 4 << 20, 64 << 10, 64 << 10
	// The work for one literal, and the part of it for unlikely ways.
	repairBudget, repairPatience, mostPatience = 1 << 20, 4 << 10, 256 << 10
	// A literal with more users than this is taken to be needed at all times.
	manyUsers = 64
	// urgentHarm is how many steps it is worth to keep what the current goal needs.
	urgentHarm = 4
	// When a literal is lost, a few of its users are repaired at once, and all that are due within a horizon of ranks.
	fewUsers, horizon = 4, 32
)

func newLookahead(a *Agenda, chainer *backchain.Chainer, k *kept, w *oneWay) *lookahead {
	return &lookahead{Agenda: a, chainer: chainer, kept: k, oneWay: w, derived: watchlist{state: a.state}, credit: firstCredit, patience: repairPatience}
}

// want makes a literal a goal of some rank, or with 0 ends that. It returns the rank that it had.
func (k *lookahead) want(l lifted.Literal, rank int32) (before int32) {
	n := k.nodes.At(l)
	if before, n.rank = n.rank, rank; before == 0 {
		k.credit += creditPerGoal
	}
	k.noteGoal(l)
	return before
}

// noteGoal is told that a literal has become a goal or been kept, or the opposite.
func (k *lookahead) noteGoal(l lifted.Literal) {
	k.changed = append(k.changed, l)
	k.outdate(l)
	k.watch(l)
	if k.kept.has(l) {
		k.newlyKept = append(append(k.newlyKept, l), k.kept.reasons[l]...)
	}
}

// watch sees to it that a change to a derived literal is noticed.
func (k *lookahead) watch(l lifted.Literal) {
	if !k.isDerived(l) || k.derived.isListed.Get(l) {
		return
	}
	if k.derived.add(l, math.MaxInt); !k.chainer.IsLocal(k.state.Predicate(l.Atom())) {
		k.farReaching = append(k.farReaching, l)
	}
}

// noteSteps is told the changes of steps that have been taken, or taken back.
func (k *lookahead) noteSteps(steps int, changes []lifted.Literal) {
	k.credit += creditPerStep * int64(steps)
	for _, l := range changes {
		k.changed = append(k.changed, l, l.Not())
	}
	k.derived.eachNear(changes, func(l lifted.Literal) {
		if k.isNeeded(l) && len(k.nodes[l].needs) <= manyUsers {
			k.changed = append(k.changed, l)
		}
	})
}

// noteRollBack is told the changes that have been taken back. What was lost may then be found again.
func (k *lookahead) noteRollBack(changes []lifted.Literal) {
	k.noteSteps(0, changes)
	k.changed, k.orphans, k.losses = append(k.changed, k.orphans...), k.orphans[:0], k.losses[:0]
}

func (k *lookahead) isGoal(l lifted.Literal) bool { return k.nodes.Get(l).rank > 0 && !k.kept.has(l) }

func (k *lookahead) isNeeded(l lifted.Literal) bool {
	return k.nodes.Get(l).numUsers > 0 || k.isGoal(l)
}

func (k *lookahead) startTurn(rank int32) { k.now, k.orphans = rank, k.orphans[:0] }

// takeLosses returns the goals that have been put out of reach since the last call.
func (k *lookahead) takeLosses() []loss {
	k.update()
	losses := slices.DeleteFunc(k.losses, func(l loss) bool { return !k.isGoal(l.goal) })
	k.losses = nil
	return losses
}

// link replaces the plan for a literal with the one that the chainer has found.
func (k *lookahead) link(l lifted.Literal) {
	n := k.nodes.At(l)
	if n.linkedIn == k.updates {
		return
	}
	old, needs := n.needs, slices.Clone(k.chainer.Support(l).Needs)
	n.needs, n.linkedIn = needs, k.updates
	k.meter.Charge(16 * len(needs))
	for _, need := range needs {
		k.addUser(need, user{l, k.updates})
	}
	k.release(old)
	for _, need := range needs {
		if k.chainer.Support(need) != nil && k.isNeeded(need) {
			k.link(need)
		}
	}
}

func (k *lookahead) addUser(l lifted.Literal, u user) {
	n := k.nodes.At(l)
	if len(n.users) > 2*int(n.numUsers) {
		k.usersOf(l)
	}
	n.users, n.numUsers = append(n.users, u), n.numUsers+1
	k.outdate(l)
	k.watch(l)
}

func (k *lookahead) unlink(l lifted.Literal) {
	needs := k.nodes[l].needs
	k.nodes[l].needs, k.nodes[l].linkedIn = nil, 0
	k.release(needs)
}

// release takes one user from each of some literals, and drops the plans that nothing needs any more.
func (k *lookahead) release(needs []lifted.Literal) {
	for _, need := range needs {
		k.nodes[need].numUsers--
		if k.outdate(need); !k.isNeeded(need) {
			k.unlink(need)
		}
	}
}

func (k *lookahead) usersOf(l lifted.Literal) []user {
	n := k.nodes.At(l)
	k.meter.Charge(len(n.users))
	n.users = slices.DeleteFunc(n.users, func(u user) bool { return k.nodes[u.literal].linkedIn != u.linkedIn })
	return slices.Clone(n.users)
}

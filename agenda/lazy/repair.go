package lazy

import (
	"cmp"
	"slices"

	"github.com/cairn-planner/cairn/agenda/lazy/internal/backchain"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// update brings the plan up to date, and adds to the losses.
func (k *lookahead) update() {
	k.updates++
	k.chainer.Forget()
	k.sweep()
	for _, l := range k.changed {
		if k.nodes.Get(l).linkedIn != 0 && (!k.isNeeded(l) || k.state.Holds(l)) {
			k.unlink(l)
		}
	}
	for _, l := range k.changed {
		// The plan against a derived atom refutes only the reasons that it had at the time.
		if k.isNeeded(l) && (k.nodes[l].linkedIn == 0 || !l.Value() && k.isDerived(l)) && !k.state.Holds(l) {
			k.repair(l)
		}
	}
	for _, l := range k.newlyKept {
		if k.kept.isSettled(l) {
			users := k.usersOf(l)
			for _, u := range users[:min(len(users), manyUsers)] {
				k.repair(u.literal) // its step may use up what is now kept
			}
		}
	}
	for k.distant.Len() > 0 {
		due, l := k.distant.Pop()
		if due > float64(k.now+horizon) {
			k.distant.Push(due, l)
			break
		}
		k.repair(l)
	}
	k.changed, k.newlyKept = k.changed[:0], k.newlyKept[:0]
}

// sweep looks at the derived literals that may have been changed from afar, if there is work to spare.
func (k *lookahead) sweep() {
	if len(k.changed) == 0 || k.credit < firstCredit || k.swept > k.meter.Spent()/2 {
		return
	}
	start := k.meter.Spent()
	for _, l := range k.farReaching {
		if k.meter.Charge(2); k.isNeeded(l) && k.nodes[l].linkedIn == 0 && !k.state.Holds(l) {
			k.changed = append(k.changed, l)
		}
	}
	k.credit, k.swept = k.credit-(k.meter.Spent()-start), k.swept+k.meter.Spent()-start
}

// repair finds a support for a literal, or else new ones for its users, and so on up to the first goal that is lost.
func (k *lookahead) repair(first lifted.Literal) {
	queue := []loss{{goal: first}}
	for next := 0; next < len(queue) && k.credit > 0; next++ { // the queue grows
		l := queue[next].goal
		if n := &k.nodes[l]; n.failedIn == k.updates || n.linkedIn == k.updates || !k.isNeeded(l) || k.state.Holds(l) {
			continue
		}
		start := k.meter.Spent()
		outcome := k.find(l)
		if k.credit -= k.meter.Spent() - start; outcome == backchain.Found {
			k.link(l)
			continue
		}
		k.orphans = append(k.orphans, l)
		if k.nodes[l].failedIn = k.updates; outcome == backchain.Unknown {
			continue
		}
		if k.isGoal(l) {
			k.losses = append(k.losses, queue[next])
			return
		}
		needs := queue[next].needs
		if len(needs) < maxLostNeeds {
			needs = append(slices.Clip(needs), l)
		}
		for _, u := range k.pressingUsers(l, next == 0) {
			queue = append(queue, loss{u.literal, needs})
		}
	}
}

// find looks for a support. It is not for the lookahead to prove that there is none, so it gives up soon after the
// likely ways have failed. While nothing is kept, a goal that needs an unlikely way shows how soon is too soon.
func (k *lookahead) find(l lifted.Literal) backchain.Outcome {
	q := backchain.Query{Goal: l, Budget: repairBudget, Patience: k.patience, IsProtected: k.kept.isSettled, OneWay: k.oneWay}
	outcome := k.chainer.Find(q)
	for outcome == backchain.Unlikely && k.updates == 1 && q.Patience < mostPatience && k.patienceOdds.areGood() {
		q.Patience *= 8
		if outcome = k.chainer.Find(q); k.patienceOdds.note(outcome == backchain.Found) {
			k.patience = q.Patience
		}
	}
	return outcome
}

// pressingUsers returns the users of a literal that are due first. The others are repaired when their turn comes near.
// A literal that had to be achieved is likely to be replaced by one for all its users, so a few speak for the rest.
func (k *lookahead) pressingUsers(l lifted.Literal, held bool) []user {
	users, enough := k.usersOf(l), fewUsers
	if held {
		enough = horizon
	}
	if len(users) <= enough {
		return users
	}
	slices.SortStableFunc(users, func(a, b user) int { return cmp.Compare(k.due(a.literal), k.due(b.literal)) })
	for len(users) > enough && k.due(users[len(users)-1].literal) > k.now+horizon {
		distant := pop(&users).literal
		k.distant.Push(float64(k.due(distant)), distant)
	}
	return users
}

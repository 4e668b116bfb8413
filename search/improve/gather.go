package improve

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// What the steps of a stretch, and those that must follow it, do with a fact.
const (
	stretchReads = 1 << iota
	stretchWrites
	tailReads
	tailWrites
)

// gatherReach is how many steps are looked at for each that a stretch is to have.
const gatherReach = 16

// gather reorders the plan so that a step and some that depend on it come in a row, without the steps of other
// agents between them.
func (im *improver) gather(first, length int) (head, stretch, tail []ground.Action) {
	head = slices.Clone(im.plan[:first])
	end := first
	for ; end < min(len(im.plan), first+gatherReach*length) && len(stretch) < length; end++ {
		a, clashes := im.plan[end], uint8(0)
		im.eachFact(a, func(f ground.Fact, writes bool) {
			if writes {
				clashes |= im.marks[f]
			} else {
				clashes |= im.marks[f] & (stretchWrites | tailWrites)
			}
		})
		switch {
		case clashes&(tailReads|tailWrites) != 0 || clashes != 0 && im.random.IntN(length) == 0:
			tail = append(tail, a)
			im.mark(a, tailReads, tailWrites)
		case clashes != 0 || end == first || im.random.IntN(2*length) == 0:
			stretch = append(stretch, a)
			im.mark(a, stretchReads, stretchWrites)
		default:
			head = append(head, a)
		}
	}
	for _, a := range im.plan[first:end] {
		im.eachFact(a, func(f ground.Fact, _ bool) { im.marks[f] = 0 })
	}
	return head, stretch, append(tail, im.plan[end:]...)
}

func (im *improver) mark(a ground.Action, reads, writes uint8) {
	im.eachFact(a, func(f ground.Fact, isWritten bool) {
		if isWritten {
			im.marks[f] |= writes
		} else {
			im.marks[f] |= reads
		}
	})
}

// eachFact visits the facts that an action may read or write, some more than once.
func (im *improver) eachFact(a ground.Action, visit func(f ground.Fact, writes bool)) {
	for e := range inspect.Effects(im.task, a) {
		for part, facts := range [...][]ground.Fact{im.task.Condition(e), im.task.Add(e), im.task.Delete(e)} {
			for _, f := range facts {
				visit(f, part > 0)
			}
		}
	}
}

// nearbyActions returns the actions that stay among the variables which a stretch changes: they need and delete
// no other value that the stretch could not.
func (im *improver) nearbyActions(meter *limit.Meter, start ground.State, stretch []ground.Action) (actions []ground.Action) {
	const changed, sameVariable = 1, 2
	task := im.task
	var near []ground.Fact
	add := func(f ground.Fact, mark uint8) {
		if f != ground.NoFact {
			if im.marks[f] == 0 {
				near = append(near, f)
			}
			im.marks[f] |= mark
		}
	}
	for _, a := range stretch {
		im.eachFact(a, func(f ground.Fact, writes bool) {
			if !writes || im.marks[f]&changed != 0 {
				return
			}
			add(f, changed)
			for _, group := range task.GroupsOf(f) {
				for _, other := range task.Group(group) {
					add(other, sameVariable)
					add(task.Opposite(other), sameVariable)
				}
			}
		})
	}
	isFar := func(f ground.Fact) bool { return im.marks[f] == 0 }
	isOutOfReach := func(f ground.Fact) bool { return isFar(f) && !start.Holds(f) && !task.IsDerived(f) }
	for _, f := range near {
		if meter.Spend(8+4*len(task.Adders(f))) != nil {
			break
		}
		for _, e := range task.Adders(f) {
			a := task.ActionOf(e)
			if !slices.ContainsFunc(task.Precondition(a), isOutOfReach) && !slices.ContainsFunc(task.Delete(ground.Effect(a)), isFar) {
				actions = append(actions, a)
			}
		}
	}
	for _, f := range near {
		im.marks[f] = 0
	}
	slices.Sort(actions)
	return slices.Compact(actions)
}

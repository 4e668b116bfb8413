package relevance

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Doom finds the facts of a state that every plan from there must destroy. It sees what orderings
// cannot, because it depends on the state: a tower's base that still sits on a block which must move.
//
// A false goal is needed, and so is whatever all achievers of a needed fact require. A true fact in a
// mutex group with a needed one is doomed, and whatever all its consumers require is needed.
type Doom struct {
	task  *ground.Task
	state ground.State

	current currentValues
	shared  sharedConditions

	needed, doomed bitset.Set
	queue          []ground.Fact // the needed facts
	victims        []victim      // the doomed facts
	obstacle       []int32       // by group: a victim, plus one, whose removal needs one of its atoms
	obstructed     []ground.Group
}

type victim struct{ fact, cause ground.Fact }

// NewDoom returns an analysis for the states of a task. It is not safe for concurrent use.
func NewDoom(task *ground.Task) *Doom {
	return &Doom{
		task: task, current: newCurrentValues(task), shared: newSharedConditions(task),
		needed: bitset.New(task.NumFacts()), doomed: bitset.New(task.NumFacts()),
		obstacle: make([]int32, task.NumGroups()),
	}
}

// Analyze looks at a state in the light of the task's whole goal. It returns about how many steps
// that took, which is linear in what it finds.
func (d *Doom) Analyze(state ground.State) (work int) {
	bitset.RemoveAll(d.needed, d.queue)
	for _, v := range d.victims {
		d.doomed.Remove(int(v.fact))
	}
	for _, g := range d.obstructed {
		d.obstacle[g] = 0
	}
	d.state, d.queue, d.victims, d.obstructed = state, d.queue[:0], d.victims[:0], d.obstructed[:0]
	work = d.current.read(state)
	d.need(d.task.Goal())
	for next := 0; next < len(d.queue); next++ { //nolint:intrange // the queue grows
		f := d.queue[next]
		for _, g := range d.task.GroupsOf(f) {
			if held := d.current.of(g); held != ground.NoFact && d.doomed.Insert(int(held)) {
				d.condemn(held, f)
			}
		}
		d.need(d.shared.ofAchievers(f))
	}
	return work + 16*len(d.queue)
}

func (d *Doom) need(facts []ground.Fact) {
	for _, f := range facts {
		if !d.state.Holds(f) && !d.task.IsDerived(f) && d.needed.Insert(int(f)) {
			d.queue = append(d.queue, f)
		}
	}
}

func (d *Doom) condemn(f, cause ground.Fact) {
	d.victims = append(d.victims, victim{f, cause})
	conditions := d.shared.ofConsumers(f)
	d.need(conditions)
	for _, condition := range conditions {
		for _, g := range d.task.GroupsOf(condition) {
			if d.obstacle[g] == 0 {
				d.obstacle[g] = int32(len(d.victims))
				d.obstructed = append(d.obstructed, g)
			}
		}
	}
}

// IsDoomed reports whether a fact holds in the analysed state and must be destroyed.
func (d *Doom) IsDoomed(f ground.Fact) bool { return d.doomed.Has(int(f)) }

// Prerequisite returns a fact to achieve before a goal, or NoFact. Achieving it removes a doomed fact
// that could not be removed while the goal holds.
func (d *Doom) Prerequisite(goal ground.Fact) ground.Fact {
	for _, g := range d.task.GroupsOf(goal) {
		if d.obstacle[g] == 0 {
			continue
		}
		v := d.victims[d.obstacle[g]-1]
		if !inspect.ShareGroup(d.task, v.fact, goal) && !slices.Contains(d.shared.ofConsumers(v.fact), goal) {
			return d.nearestReplacement(v)
		}
	}
	return ground.NoFact
}

// nearestReplacement returns an atom that takes the victim's place however it is consumed. The cause
// would remove it too, but may be a distant goal.
func (d *Doom) nearestReplacement(v victim) ground.Fact {
	var common []ground.Fact
	for _, e := range d.task.Requirers(v.fact) {
		if !slices.Contains(d.task.Delete(e), v.fact) {
			continue
		}
		if common == nil {
			common = slices.Clone(d.task.Add(e))
		}
		common = slices.DeleteFunc(common, func(f ground.Fact) bool {
			return !inspect.ShareGroup(d.task, f, v.fact) || !slices.Contains(d.task.Add(e), f)
		})
	}
	if len(common) == 0 {
		return v.cause
	}
	return common[0]
}

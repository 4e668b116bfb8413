package analysis

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/scc"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// A Ring is goals that never hold together, because none can be the last to be reached: whatever makes
// one true deletes another, or needs something that excludes another.
type Ring struct {
	Goals   []ground.Fact
	Reasons []string // one example for each goal that an action can make true
	// Closed is false if the goals only form a chain, down to some that hold initially and could not be reached again.
	Closed bool
}

// ringAccepts lists the features under which some step is the last to reach a goal, and mutex groups hold before it.
const ringAccepts = feature.Classical

// FindRing returns a ring among the goals of a task, or nil. It takes away the goals that could be the
// last, one by one, so it looks at each of their achievers about once.
func FindRing(meter *limit.Meter, task *ground.Task) *Ring {
	goals := task.Goal()
	if len(goals) < 2 || !task.Features().Within(ringAccepts) {
		return nil
	}
	p := peeling{task: task, placeOf: make([]int32, task.NumFacts()), placeIn: make([]int32, task.NumGroups()), waiting: make([][]achiever, len(goals))}
	for i, goal := range goals {
		if !task.IsDerived(goal) {
			p.placeOf[goal] = int32(i) + 1
			for _, group := range task.GroupsOf(goal) {
				p.placeIn[group] = int32(i) + 1
			}
		}
	}
	var pending []achiever
	for i, goal := range goals {
		for _, e := range task.Adders(goal) {
			for pending = append(pending[:0], achiever{int32(i), e}); len(pending) > 0; {
				if meter.Spend(effectWork) != nil {
					return nil
				}
				pending = p.reconsider(pending[len(pending)-1], pending[:len(pending)-1])
			}
			if !p.isLeft(int32(i)) {
				break
			}
		}
	}
	return p.ring()
}

// peeling holds the goals that are not known to be possible as the last of those that are left.
type peeling struct {
	task    *ground.Task
	placeOf []int32      // by fact: its place among the goals plus one, while it is left
	placeIn []int32      // by group: that of a goal in it, whether or not it is left
	waiting [][]achiever // by goal: the achievers that it rules out
}

type achiever struct {
	goal   int32
	effect ground.Effect
}

func (p *peeling) isLeft(goal int32) bool { return goal >= 0 && p.placeOf[p.task.Goal()[goal]] != 0 }

// reconsider makes an achiever wait for a goal that rules it out. If there is none, it takes its goal away,
// and appends the achievers that waited for that.
func (p *peeling) reconsider(a achiever, pending []achiever) []achiever {
	if !p.isLeft(a.goal) {
		return pending
	}
	if other, _ := p.obstacle(a.effect); other >= 0 {
		p.waiting[other] = append(p.waiting[other], a)
		return pending
	}
	p.placeOf[p.task.Goal()[a.goal]] = 0
	return append(pending, p.waiting[a.goal]...)
}

// obstacle returns a goal that is false after an effect has happened, or -1; and the need that excludes
// it, or NoFact if it is deleted.
func (p *peeling) obstacle(e ground.Effect) (goal int32, need ground.Fact) {
	task, action := p.task, p.task.ActionOf(e)
	isLost := func(goal int32) bool { return p.isLeft(goal) && !mayAdd(task, action, task.Goal()[goal]) }
	for _, part := range [...]ground.Effect{ground.Effect(action), e} {
		for _, f := range task.Delete(part) {
			if isLost(p.placeOf[f] - 1) {
				return p.placeOf[f] - 1, ground.NoFact
			}
		}
		for _, f := range task.Condition(part) {
			if opposite := task.Opposite(f); opposite != ground.NoFact && isLost(p.placeOf[opposite]-1) {
				return p.placeOf[opposite] - 1, f
			}
			for _, group := range task.GroupsOf(f) {
				if goal := p.placeIn[group] - 1; isLost(goal) && task.Goal()[goal] != f {
					return goal, f
				}
			}
		}
		if part == e {
			break
		}
	}
	return -1, ground.NoFact
}

// ring picks, from what is left, a goal that is false initially with the goals that it waits for, and so on.
func (p *peeling) ring() *Ring {
	task, goals, initial := p.task, p.task.Goal(), p.task.Initial()
	isOpen := func(goal int32) bool { return p.isLeft(goal) && !initial.Holds(goals[goal]) }
	var waitsFor [][]int32
	for other := range int32(len(goals)) {
		for _, a := range p.waiting[other] {
			if p.isLeft(other) && p.isLeft(a.goal) {
				if waitsFor == nil {
					waitsFor = make([][]int32, len(goals))
				}
				waitsFor[a.goal] = append(waitsFor[a.goal], other)
			}
		}
	}
	components, _ := scc.Components(waitsFor)
	first := slices.IndexFunc(components, func(c []int32) bool { return slices.ContainsFunc(c, isOpen) })
	if first < 0 {
		return nil
	}
	chosen := make([]bool, len(goals))
	for queue := components[first][:1:1]; len(queue) > 0; queue = queue[1:] {
		if !chosen[queue[0]] {
			chosen[queue[0]], queue = true, append(queue, waitsFor[queue[0]]...)
		}
	}
	for i, goal := range goals {
		if !chosen[i] {
			p.placeOf[goal] = 0
		}
	}
	ring := &Ring{Closed: len(components[first]) > 1}
	for i, goal := range goals {
		if chosen[i] {
			ring.Goals = append(ring.Goals, goal)
			if adders := task.Adders(goal); len(adders) > 0 {
				ring.Reasons = append(ring.Reasons, p.reason(goal, adders[0]))
			}
		}
	}
	return ring
}

func (p *peeling) reason(goal ground.Fact, e ground.Effect) string {
	task := p.task
	other, need := p.obstacle(e)
	source := fmt.Sprintf("%s could come from %s", task.FactName(goal), task.ActionName(task.ActionOf(e)))
	switch lost := task.Goal()[other]; need {
	case ground.NoFact:
		return source + ", which undoes " + task.FactName(lost)
	case task.Opposite(lost):
		return source + ", which needs " + task.FactName(need)
	default:
		return source + ", which needs " + task.FactName(need) + ", and that rules out " + task.FactName(lost)
	}
}

package resource

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/scc"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// accepts has no conditional effects, since an action is taken to be its one effect.
const accepts = feature.Negation | feature.ActionCosts

// leastLevels is the size from which a mutex group may be a resource. A smaller one is a switch.
const leastLevels = 4

// maxRounds bounds the passes over the actions.
const maxRounds = 4

const noResource ground.Group = -1

// resources are the variables that the real work only ever lowers, like the fuel in a tank. An exchange, such as
// refuelling, may raise them, but does nothing else.
type resources struct {
	task      *ground.Task
	of        []ground.Group // by fact: the resource that it is a level of
	height    []int32        // by level: the most steps that can lower it
	exchanges []ground.Action
}

// findResources returns nil if there are none.
func findResources(task *ground.Task) *resources {
	if !task.Features().Within(accepts) {
		return nil
	}
	s := &resources{task: task, of: slices.Repeat([]ground.Group{noResource}, task.NumFacts())}
	s.guess()
	s.keepSwapped()
	for rounds := 1; !s.measure(); rounds++ {
		if rounds == maxRounds {
			return nil
		}
	}
	if slices.Max(s.height) == 0 {
		return nil
	}
	for a := range ground.Action(task.NumActions()) {
		if s.isExchange(a) {
			s.exchanges = append(s.exchanges, a)
		}
	}
	return s
}

func (s *resources) isLevel(f ground.Fact) bool { return s.of[f] != noResource }

func (s *resources) isExchange(a ground.Action) bool {
	isOther := func(f ground.Fact) bool { return !s.isLevel(f) }
	return !slices.ContainsFunc(s.task.Add(ground.Effect(a)), isOther) && !slices.ContainsFunc(s.task.Delete(ground.Effect(a)), isOther)
}

// among returns the level of a resource in a list of facts, or NoFact.
func (s *resources) among(facts []ground.Fact, resource ground.Group) ground.Fact {
	if i := slices.IndexFunc(facts, func(f ground.Fact) bool { return s.of[f] == resource }); i >= 0 {
		return facts[i]
	}
	return ground.NoFact
}

func (s *resources) assign(g, resource ground.Group) {
	for _, f := range s.task.Group(g) {
		s.of[f] = resource
	}
}

// guess takes the groups that share no fact with another, with a goal or with a negation.
func (s *resources) guess() {
	isShared := func(f ground.Fact) bool { return len(s.task.GroupsOf(f)) > 1 || s.task.Opposite(f) != ground.NoFact }
	for g := range ground.Group(s.task.NumGroups()) {
		if levels := s.task.Group(g); len(levels) >= leastLevels && !slices.ContainsFunc(levels, isShared) {
			s.assign(g, g)
		}
	}
	for _, f := range s.task.Goal() {
		s.reject(f)
	}
}

func (s *resources) reject(level ground.Fact) {
	if s.isLevel(level) {
		s.assign(s.of[level], noResource)
	}
}

// keepSwapped rejects a group unless each action that mentions it swaps the level that it needs for another.
// A level that nothing needs is no fact of the task, so an action may add none.
func (s *resources) keepSwapped() {
	for e := range ground.Effect(s.task.NumActions()) {
		needs, adds, deletes := s.task.Condition(e), s.task.Add(e), s.task.Delete(e)
		for _, facts := range [...][]ground.Fact{needs, adds, deletes} {
			for _, f := range facts {
				if g := s.of[f]; g != noResource && !slices.Contains(deletes, s.among(needs, g)) {
					s.reject(f)
				}
			}
		}
	}
}

// eachSwap calls yield for each resource that an action changes. The number after the last fact stands for no level.
func (s *resources) eachSwap(a ground.Action, yield func(from, to ground.Fact)) {
	for _, from := range s.task.Precondition(a) {
		if s.isLevel(from) {
			to := s.among(s.task.Add(ground.Effect(a)), s.of[from])
			if to == ground.NoFact {
				to = ground.Fact(s.task.NumFacts())
			}
			yield(from, to)
		}
	}
}

// measure finds the heights, and reports whether it could. Otherwise it has rejected the groups that can return to a
// level without an exchange. What was an exchange may then be none, and raise another group.
func (s *resources) measure() (isFinal bool) {
	lower := make([][]ground.Fact, s.task.NumFacts()+1)
	for a := range ground.Action(s.task.NumActions()) {
		if !s.isExchange(a) {
			s.eachSwap(a, func(from, to ground.Fact) { lower[from] = append(lower[from], to) })
		}
	}
	s.height, isFinal = make([]int32, len(lower)), true
	components, _ := scc.Components(lower)
	for _, component := range components {
		level := component[0]
		if len(component) > 1 {
			s.reject(level)
			isFinal = false
		}
		for _, below := range lower[level] {
			s.height[level] = max(s.height[level], s.height[below]+1)
		}
	}
	return isFinal
}

// use returns how far an action lowers the resources in all.
func (s *resources) use(a ground.Action) (amount int32) {
	s.eachSwap(a, func(from, to ground.Fact) { amount += s.height[from] - s.height[to] })
	return amount
}

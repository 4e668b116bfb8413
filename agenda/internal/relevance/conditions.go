package relevance

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// sharedConditions remembers what all ways to achieve, or to consume, a fact have in common.
type sharedConditions struct {
	task                 *ground.Task
	achievers, consumers []int32 // by fact: its list plus one, once computed
	lists                packed.Lists[ground.Fact]
	scratch              []ground.Fact
}

func newSharedConditions(task *ground.Task) sharedConditions {
	return sharedConditions{task: task, achievers: make([]int32, task.NumFacts()), consumers: make([]int32, task.NumFacts())}
}

func (s *sharedConditions) ofAchievers(f ground.Fact) []ground.Fact {
	if s.achievers[f] == 0 {
		s.achievers[f] = s.intersect(s.task.Adders(f), f, func(ground.Effect) bool { return true })
	}
	return s.lists.At(int(s.achievers[f] - 1))
}

// ofConsumers is about the actions that need a fact and may delete it. Only through one of them can
// another atom of its group become true.
func (s *sharedConditions) ofConsumers(f ground.Fact) []ground.Fact {
	if s.consumers[f] == 0 {
		s.consumers[f] = s.intersect(s.task.Requirers(f), f, func(e ground.Effect) bool {
			return inspect.IsConditional(s.task, s.task.ActionOf(e)) || slices.Contains(s.task.Delete(e), f)
		})
	}
	return s.lists.At(int(s.consumers[f] - 1))
}

// intersect stores what all the effects that pass a test require, but for one fact.
func (s *sharedConditions) intersect(effects []ground.Effect, but ground.Fact, test func(ground.Effect) bool) int32 {
	common, started := s.scratch[:0], false
	for _, e := range effects {
		if !test(e) {
			continue
		}
		if !started {
			common, started = appendConditions(common, s.task, e), true
		}
		common = slices.DeleteFunc(common, func(f ground.Fact) bool { return f == but || !requires(s.task, e, f) })
		if len(common) == 0 {
			break
		}
	}
	s.lists.Append(common)
	s.scratch = common
	return int32(s.lists.Len())
}

// appendConditions appends all that an effect needs, its action's precondition included.
func appendConditions(list []ground.Fact, task *ground.Task, e ground.Effect) []ground.Fact {
	condition, precondition := inspect.Needs(task, e)
	return append(append(list, precondition...), condition...)
}

func requires(task *ground.Task, e ground.Effect, f ground.Fact) bool {
	condition, precondition := inspect.Needs(task, e)
	return slices.Contains(condition, f) || slices.Contains(precondition, f)
}

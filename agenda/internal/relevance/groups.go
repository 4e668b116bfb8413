package relevance

import (
	"github.com/cairn-planner/cairn/pddl/ground"
)

// currentValues knows which atom of each mutex group holds in one state.
type currentValues struct {
	task   *ground.Task
	values []ground.Fact // by group
	facts  []ground.Fact
}

func newCurrentValues(task *ground.Task) currentValues {
	return currentValues{task: task, values: make([]ground.Fact, task.NumGroups())}
}

func (c *currentValues) read(state ground.State) (work int) {
	for g := range c.values {
		c.values[g] = ground.NoFact
	}
	c.facts = state.AppendFacts(c.facts[:0])
	for _, f := range c.facts {
		for _, g := range c.task.GroupsOf(f) {
			c.values[g] = f
		}
	}
	return c.task.NumFacts()/128 + len(c.values)/4 + 4*len(c.facts)
}

func (c *currentValues) of(g ground.Group) ground.Fact { return c.values[g] }

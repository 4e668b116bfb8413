package backchain

import "github.com/cairn-planner/cairn/pddl/lifted"

// refutations returns some sets of literals, each of which would leave a true derived atom without a reason. A set
// contradicts one condition of every instance of the rules that holds now: the first set the first condition that can
// change, the second set the second, and so on.
func (c *Chainer) refutations(a lifted.Atom) [][]lifted.Literal {
	var instances [][]lifted.Literal
	var arena []lifted.Literal
	sets := 0
	isComplete := c.state.EachFiring(c.state.Predicate(a), c.state.Arguments(a), func(rule lifted.Step) bool {
		it := item{Way: lifted.Way{Change: lifted.Change{Schema: rule.Schema, Effect: &rule.Schema.Effects[0]}}}
		c.scratch = c.scratch[:0]
		it.eachLiteral(func(p *lifted.Pattern, value bool) {
			if c.task.IsDerived(p.Predicate()) && !c.isStatic(p) || len(c.task.Changes(p.Predicate(), !value)) > 0 {
				c.scratch = append(c.scratch, c.state.Instantiate(p, rule.Binding).Literal(!value))
			}
		})
		instances, sets = append(instances, keep(&arena, c.scratch)), max(sets, len(c.scratch))
		return len(c.scratch) > 0 && !c.isOver()
	})
	if !isComplete {
		return nil
	}
	todos := make([][]lifted.Literal, sets)
	for i := range todos {
		for _, choices := range instances {
			todos[i] = append(todos[i], choices[i%len(choices)])
		}
	}
	return todos
}

func (c *Chainer) advanceRefutation(it item) {
	for it.done < len(it.todo) && c.isMet(it.todo[it.done]) {
		it.done++
	}
	if it.done < len(it.todo) {
		c.await(it, it.todo[it.done], it.depth)
	} else {
		c.finish(it)
	}
}

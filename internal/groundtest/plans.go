package groundtest

import (
	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// ReachesGoalWhile reports whether some plan from a state passes only through states that pass a test.
func ReachesGoalWhile(task *ground.Task, space *exact.Space, from int, test func(ground.State) bool) bool {
	state, seen := task.Initial(), map[int]bool{from: true}
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		if space.Load(queue[0], state); !test(state) {
			continue
		}
		if state.HoldsAll(task.Goal()) {
			return true
		}
		_, successors := space.Transitions(queue[0])
		for _, next := range successors {
			if !seen[int(next)] {
				seen[int(next)] = true
				queue = append(queue, int(next))
			}
		}
	}
	return false
}

package improve

import (
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

var Methods = map[string]method{
	"trips": (*improver).annealTrips, "nearby": (*improver).replaceNearby, "freely": (*improver).replaceFreely,
	"afresh": (*improver).searchAfresh, "neighbourhood": (*improver).searchNeighbourhood, "prove": (*improver).prove,
	"start over": (*improver).startOver,
}

func RunMethod(m method, meter *limit.Meter, task *ground.Task, plan []ground.Action, budget int64) (_ []ground.Action, isOptimal bool) {
	im := newImprover(task, plan, 0)
	im.run(m, meter, budget)
	return im.plan, im.isOptimal
}

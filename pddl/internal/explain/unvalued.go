package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// An Unvalued is a step that could be taken, were it not that its cost has no value.
type Unvalued struct {
	Function    model.FunctionID
	Action      int
	Value, Step string
	When        string // "", or a clause for a cost that only a conditional effect has
	Others      int    // the other values of the function that steps lack
}

// Unvalued returns one step for each function that has any.
func (a *Analysis) Unvalued() (found []Unvalued) {
	if a == nil {
		return nil
	}
	r := a.relaxation
	seen, placeOf := map[fact]bool{}, map[*table]int{}
	r.within(a.budget, func() {
		r.eachNearMiss(r.costed, 0, func(step *achiever, lacks []fact, binding []model.ObjectID) {
			// The way from a place to itself is left without a cost on purpose.
			value := lacks[0]
			if seen[value] || hasRepeat(value.arguments()) {
				return
			}
			seen[value] = true
			if place, known := placeOf[value.table]; known {
				found[place].Others++
			} else {
				placeOf[value.table], found = len(found), append(found, r.unvalued(step, value, binding))
			}
		})
	})
	return found
}

func (r *relaxation) unvalued(a *achiever, value fact, binding []model.ObjectID) Unvalued {
	u := Unvalued{Function: model.FunctionID(value.table.id), Value: r.task.Call(value.table.name, value.arguments()), Step: r.step(a.action, binding)}
	u.Action = slices.IndexFunc(r.task.Actions, func(other model.Action) bool { return other.Name == a.action.Name })
	if a.optional {
		u.When = " where it has that cost"
	}
	return u
}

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
	w := a.world
	seen, placeOf := map[fact]bool{}, map[*table]int{}
	w.within(a.budget, func() {
		w.eachNearMiss(w.payers, 0, func(m *maker, lacks []fact, binding []model.ObjectID) {
			// The way from a place to itself is left without a cost on purpose.
			value := lacks[0]
			if seen[value] || hasRepeat(value.arguments()) {
				return
			}
			seen[value] = true
			if place, known := placeOf[value.table]; known {
				found[place].Others++
			} else {
				placeOf[value.table], found = len(found), append(found, w.unvalued(m, value, binding))
			}
		})
	})
	return found
}

func (w *world) unvalued(m *maker, value fact, binding []model.ObjectID) Unvalued {
	u := Unvalued{Function: model.FunctionID(value.table.id), Value: w.name(value), Step: w.step(m.action, binding)}
	u.Action = slices.IndexFunc(w.task.Actions, func(a model.Action) bool { return a.Name == m.action.Name })
	if m.optional {
		u.When = " where it has that cost"
	}
	return u
}

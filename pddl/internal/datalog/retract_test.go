package datalog_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/internal/datalog"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

const places = 7

// roadMap derives the paths along roads, and the places that can be reached from place 0 by way of odd places.
type roadMap struct {
	program        *datalog.Program
	road, path, at *datalog.Relation
	twoSteps       *datalog.LiveQuery
}

func newRoadMap(t *testing.T) *roadMap {
	t.Helper()
	task := &model.Task{Objects: make([]string, places), Types: []model.Type{{Members: []model.ObjectID{0, 1, 2, 3, 4, 5, 6}}}}
	p := datalog.NewProgram(task, limit.From(t.Context()))
	m := &roadMap{program: p, road: p.NewRelation(2), path: p.NewRelation(2), at: p.NewRelation(1)}
	x, y, z, home := model.VariableTerm(0), model.VariableTerm(1), model.VariableTerm(2), model.ObjectTerm(0)
	variables := []model.Variable{{Slot: 0}, {Slot: 1}, {Slot: 2}}
	atom := func(r *datalog.Relation, terms ...model.Term) datalog.Atom {
		return datalog.Atom{Relation: r, Terms: terms}
	}
	isOdd := datalog.Test{Terms: []model.Term{x}, Passes: func(binding []model.ObjectID) bool {
		return binding[0]%2 == 1
	}}
	p.AddRule(datalog.Body{Variables: variables[:1], Present: []datalog.Atom{atom(m.road, home, x)}}, atom(m.at, x))
	p.AddRule(datalog.Body{Variables: variables[:2], Present: []datalog.Atom{atom(m.at, x), atom(m.road, x, y)}, Tests: []datalog.Test{isOdd}}, atom(m.at, y))
	p.AddRule(datalog.Body{Variables: variables[:2], Present: []datalog.Atom{atom(m.road, x, y)}}, atom(m.path, x, y))
	p.AddRule(datalog.Body{Variables: variables, Present: []datalog.Atom{atom(m.path, x, y), atom(m.road, y, z)}}, atom(m.path, x, z))
	m.twoSteps = p.NewLiveQuery(datalog.Body{Variables: variables, Present: []datalog.Atom{atom(m.road, x, y), atom(m.road, y, z)}})
	return m
}

func (m *roadMap) contents() (all []string) {
	for _, r := range []*datalog.Relation{m.path, m.at} {
		for i := range r.Len() {
			all = append(all, fmt.Sprint(r.At(i)))
		}
	}
	binding := make([]model.ObjectID, 3)
	m.twoSteps.Each(binding, func() bool {
		all = append(all, fmt.Sprint(binding))
		return true
	})
	slices.Sort(all)
	return all
}

func TestRetractingLeavesWhatAFreshRunFinds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m := newRoadMap(t)
	var roads [][]model.ObjectID
	var sizes []int // before each road
	for range 1000 {
		if len(roads) > 0 && random.IntN(12) == 0 {
			kept := random.IntN(len(roads))
			for m.program.Size() > sizes[kept] {
				m.program.Retract()
			}
			roads, sizes = roads[:kept], sizes[:kept]
		}
		road := []model.ObjectID{model.ObjectID(random.IntN(places)), model.ObjectID(random.IntN(places))}
		roads, sizes = append(roads, road), append(sizes, m.program.Size())
		m.road.Insert(road)
		require.NoError(t, m.program.Run())

		fresh := newRoadMap(t)
		for _, road := range roads {
			fresh.road.Insert(road)
		}
		require.NoError(t, fresh.program.Run())
		require.Equal(t, fresh.contents(), m.contents(), roads)
	}
}

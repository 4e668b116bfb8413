package datalog_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/internal/datalog"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

func TestClosureOfAChain(t *testing.T) {
	const n = 40
	const all, even model.TypeID = 0, 1
	task := &model.Task{Objects: make([]string, n), Types: make([]model.Type, 2)}
	program := datalog.NewProgram(task, limit.From(t.Context()))
	edge, path, triples := program.NewRelation(2), program.NewRelation(2), program.NewRelation(3)
	for i := range model.ObjectID(n) {
		if task.Types[all].Members = append(task.Types[all].Members, i); i%2 == 0 {
			task.Types[even].Members = append(task.Types[even].Members, i)
		}
		if i > 0 {
			edge.Insert([]model.ObjectID{i - 1, i})
		}
	}
	x, y, z := model.VariableTerm(0), model.VariableTerm(1), model.VariableTerm(2)
	variables := []model.Variable{{Slot: 0}, {Slot: 1}, {Slot: 2}}
	atom := func(r *datalog.Relation, terms ...model.Term) datalog.Atom {
		return datalog.Atom{Relation: r, Terms: terms}
	}
	triples.Unique = true
	program.AddRule(datalog.Body{Variables: variables[:2], Present: []datalog.Atom{atom(edge, x, y)}}, atom(path, x, y))
	program.AddRule(datalog.Body{Variables: variables, Present: []datalog.Atom{atom(path, x, y), atom(path, y, z)}},
		atom(path, x, z), atom(triples, x, y, z))
	require.NoError(t, program.Run())
	assert.Equal(t, n*(n-1)/2, path.Len())
	assert.Equal(t, n*(n-1)*(n-2)/6, triples.Len(), "each binding is found exactly once")

	var found []model.ObjectID
	binding := []model.ObjectID{31, 0}
	program.NewQuery(datalog.Body{
		Variables: []model.Variable{{Slot: 1, Type: even}},
		Present:   []datalog.Atom{atom(path, x, y)},
		Absent:    []datalog.Atom{atom(edge, x, y)},
		Distinct:  [][2]model.Term{{y, model.ObjectTerm(36)}},
	}).Each(binding, func() bool {
		found = append(found, binding[1])
		return true
	})
	assert.ElementsMatch(t, []model.ObjectID{34, 38}, found)
}

// The places that have been reached are few at first, and never as many as the roads.
func TestJoinsArePlannedAnewWhenOneRelationGrows(t *testing.T) {
	const n, roadsEach = 2000, 8
	task := &model.Task{Objects: make([]string, n), Types: make([]model.Type, 1)}
	meter := limit.From(t.Context())
	program := datalog.NewProgram(task, meter)
	road, at, open := program.NewRelation(2), program.NewRelation(1), program.NewRelation(1)
	for i := range model.ObjectID(n) {
		task.Types[0].Members = append(task.Types[0].Members, i)
		for back := range model.ObjectID(roadsEach) { // only the first leads on
			road.Insert([]model.ObjectID{i, min(max(i+1-back, 0), n-1)})
		}
	}
	at.Insert([]model.ObjectID{0})
	x, y := model.VariableTerm(0), model.VariableTerm(1)
	variables := []model.Variable{{Slot: 0}, {Slot: 1}}
	near := []datalog.Atom{{Relation: at, Terms: []model.Term{x}}, {Relation: road, Terms: []model.Term{x, y}}}
	isOpen := datalog.Atom{Relation: open, Terms: []model.Term{y}}
	program.AddRule(datalog.Body{Variables: variables, Present: near}, isOpen)
	program.AddRule(datalog.Body{Variables: variables, Present: append(near, isOpen)}, datalog.Atom{Relation: at, Terms: []model.Term{y}})
	require.NoError(t, program.Run())
	assert.Equal(t, n, at.Len())
	assert.Less(t, meter.Spent(), int64(200*n*roadsEach))
}

package normal_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// sketch is a task with one action. What it leaves out is plain STRIPS.
type sketch struct{ precondition, effect, goal, rules, metric string }

func (s sketch) parse(t *testing.T) *pddl.Task {
	t.Helper()
	return tasktest.Parse(t,
		fmt.Sprintf(`(define (domain d) (:requirements :adl :derived-predicates :action-costs)
			(:predicates (p ?x) (q ?x) (r) (d)) (:functions (total-cost) (toll ?x)) %s
			(:action a :parameters (?a) :precondition (and %s) :effect (and (r) %s)))`, s.rules, s.precondition, s.effect),
		fmt.Sprintf("(define (problem p) (:domain d) (:objects o) (:init) (:goal (and %s)) %s)", s.goal, s.metric))
}

func format(m *model.Task, f *normal.Formula) string {
	words := []string{[...]string{normal.And: "and", normal.Or: "or", normal.ForAll: "forall", normal.Exists: "exists", normal.Equal: "="}[f.Kind]}
	if f.Kind == normal.Holds {
		words[0] = m.Predicates[f.Atom.Predicate].Name
	}
	if f.Negated {
		words[0] = "-" + words[0]
	}
	for _, v := range f.Variables {
		words = append(words, v.Name)
	}
	for i := range f.Parts {
		words = append(words, format(m, &f.Parts[i]))
	}
	if len(words) == 1 {
		return words[0]
	}
	return "(" + strings.Join(words, " ") + ")"
}

func TestNegationsReachTheAtomsAndNothingNestsNeedlessly(t *testing.T) {
	for written, want := range map[string][2]string{ // the normal form, and that of its negation
		"":                                     {"and", "or"},
		"(not (not (or (p ?a))))":              {"p", "-p"},
		"(p ?a) (and (q ?a) (and)) (r)":        {"(and p q r)", "(or -p -q -r)"},
		"(not (imply (p ?a) (or (r) (q ?a))))": {"(and p -r -q)", "(or -p r q)"},
		"(imply (and (p ?a) (r)) (= ?a ?a))":   {"(or -p -r =)", "(and p r -=)"},
		"(not (exists (?x) (not (forall (?y) (and (p ?x) (q ?y))))))": {"(forall ?x ?y (and p q))", "(exists ?x ?y (or -p -q))"},
		"(forall (?x) (exists (?y) (p ?y)))":                          {"(forall ?x (exists ?y p))", "(exists ?x (forall ?y -p))"},
	} {
		m := model.Open(sketch{precondition: written}.parse(t))
		f := &normal.Of(m).Actions[0].Precondition
		assert.Equal(t, want, [2]string{format(m, f), format(m, new(f.Negation()))}, written)
	}
}

func TestAnEffectTakesInThoseAroundIt(t *testing.T) {
	m := model.Open(sketch{effect: "(forall (?x) (when (p ?x) (and (q ?x) (forall (?y) (when (not (q ?y)) (not (p ?y)))))))"}.parse(t))
	var effects []string
	for _, e := range normal.Of(m).Actions[0].Effects {
		effects = append(effects, fmt.Sprintf("%d variables, %s: +%d -%d", len(e.Variables), format(m, &e.Condition), len(e.Add), len(e.Delete)))
	}
	assert.Equal(t, []string{"0 variables, and: +1 -0", "1 variables, p: +1 -0", "2 variables, (and p -q): +0 -1"}, effects)
}

func TestFeaturesAreThoseUsedAndNotThoseAnnounced(t *testing.T) {
	const metric = "(:metric minimize (total-cost))"
	for s, want := range map[sketch]feature.Set{
		{precondition: "(not (not (p ?a)))"}:               0,
		{precondition: "(not (or (p ?a) (r)))"}:            feature.Negation,
		{precondition: "(not (= ?a ?a))"}:                  feature.Equality,
		{precondition: "(imply (not (r)) (p ?a))"}:         feature.Disjunction,
		{precondition: "(not (forall (?x) (not (p ?x))))"}: feature.Existential,
		{precondition: "(forall (?x) (p ?x))"}:             feature.Universal,
		{goal: "(forall (?x) (not (p ?x)))"}:               feature.UniversalGoal | feature.Negation,
		{goal: "(exists (?x) (p ?x))"}:                     feature.DisjunctiveGoal,
		{effect: "(when (or (r) (q ?a)) (p ?a))"}:          feature.ConditionalEffects | feature.Disjunction,
		{effect: "(forall (?x) (p ?x))"}:                   feature.UniversalEffects,
		{rules: "(:derived (d) (not (r)))"}:                feature.DerivedPredicates | feature.Negation,

		{effect: "(increase (total-cost) (toll ?a))", metric: metric}:    feature.ActionCosts,
		{effect: "(when (r) (increase (total-cost) 1))", metric: metric}: feature.ActionCosts | feature.StateDependentCosts,
		{effect: "(when (r) (increase (total-cost) (toll ?a)))"}:         feature.ConditionalValues,
	} {
		assert.Equal(t, want.String(), s.parse(t).Features().String(), "%+v", s)
	}
}

func TestChangedTasksShareWhatIsUnchanged(t *testing.T) {
	task := sketch{goal: "(p o) (r)"}.parse(t)
	form := normal.Of(model.Open(task))

	moved, err := task.WithFacts("(q o)")
	require.NoError(t, err)
	assert.Same(t, &form.Goal.Parts[0], &normal.Of(model.Open(moved)).Goal.Parts[0])

	aimed, err := moved.WithGoal("(not (q o))")
	require.NoError(t, err)
	m := model.Open(aimed)
	assert.Same(t, &form.Actions[0], &normal.Of(m).Actions[0])
	assert.Equal(t, "-q", format(m, &normal.Of(m).Goal))
	assert.Equal(t, feature.Negation, aimed.Features())
	assert.Zero(t, task.Features())
}

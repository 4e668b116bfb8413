package lint_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/lint"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

// probe returns a task whose first action has a given precondition and effect. A van can get from a to b, but not to c.
func probe(t *testing.T, precondition, effect string) *model.Task {
	t.Helper()
	return model.Open(tasktest.Parse(t, fmt.Sprintf(`(define (domain d) (:types place thing ghost) (:constants a b c - place box - thing)
		(:predicates (at ?p - place) (road ?p ?q - place) (shop ?p - place) (seen ?p - place) (key) (done))
		(:derived (seen ?p - place) (at ?p))
		(:action probe :parameters (?p - place) :precondition %s :effect %s)
		(:action drive :parameters (?p ?q - place) :precondition (and (at ?p) (road ?p ?q)) :effect (and (not (at ?p)) (at ?q))))`,
		precondition, effect), "(define (problem p) (:domain d) (:init (at a) (road a b) (shop c)) (:goal (done)))"))
}

func TestWhyAnActionNeverApplies(t *testing.T) {
	for precondition, want := range map[string]string{
		"(at b)":                           "",
		"(seen b)":                         "",
		"(not (at c))":                     "",
		"(or (at c) (at b))":               "",
		"(imply (at a) (key))":             "",
		"(forall (?g - ghost) (key))":      "",
		"(and (at ?p) (not (at a)))":       "",
		"(at c)":                           "(at c) is never true",
		"(seen c)":                         "(seen c) is never true",
		"(and (at ?p) (shop ?p))":          "(at ?p) is never true together with the other conditions",
		"(or (at c) (key))":                "(or (at c) (key)) is never true",
		"(exists (?g - ghost) (at a))":     "no object is of type ghost, as ?g must be",
		"(= a b)":                          "(= a b) is never true",
		"(not (= ?p ?p))":                  "(= ?p ?p) is never false",
		"(and (at ?p) (not (at ?p)))":      "it needs (at ?p) to be both true and false",
		"(not (or (at ?p) (not (at ?p))))": "it needs (at ?p) to be both true and false",
	} {
		findings := lint.Analyze(limit.From(t.Context()), probe(t, precondition, "(done)"))
		assert.Equal(t, []string{want, ""}, findings.NeverApplies, precondition)
		assert.Equal(t, want != "", findings.GoalNeverHolds == "(done) is never true", precondition)
	}
}

func TestAnEffectCountsOnlyIfItsConditionCanHold(t *testing.T) {
	analyze := func(effect string) string {
		return lint.Analyze(limit.From(t.Context()), probe(t, "()", effect)).GoalNeverHolds
	}
	assert.Empty(t, analyze("(forall (?q - place) (when (road ?q b) (when (at ?q) (done))))"))
	assert.NotEmpty(t, analyze("(forall (?q - place) (when (shop ?q) (when (at ?q) (done))))"))
}

func TestSuspect(t *testing.T) {
	for _, c := range []struct {
		precondition, effect string
		want                 bool
	}{
		{"(at ?p)", "(done)", false},
		{"(key)", "(done)", false},
		{"(key)", "(not (key))", true},
		{"(at box)", "(done)", true},
		{"(exists (?t - thing) (at ?t))", "(done)", true},
		{"(exists (?any) (at ?any))", "(done)", false},
		{"()", "(forall (?t - thing) (at ?t))", true},
		{"(and (key) (not (key)))", "(done)", true},
	} {
		assert.Equal(t, c.want, lint.Suspect(probe(t, c.precondition, c.effect)), c)
	}
}

func TestNoFindingIsFalse(t *testing.T) {
	actions, goals := 0, 0
	for _, mode := range tasktest.Modes {
		for seed := range uint64(100) {
			text := tasktest.Random(seed, mode)
			parsed := text.Parse(t)
			task, in := model.Open(parsed), pddltest.NewInterpreter(parsed)
			findings, space := lint.Analyze(limit.From(t.Context()), task), in.Explore()
			if findings.GoalNeverHolds != "" {
				goals++
				require.False(t, space.Solvable, "%s\n%v", findings.GoalNeverHolds, text)
			}
			var blamed []string
			for i, reason := range findings.NeverApplies {
				if reason != "" {
					blamed = append(blamed, task.Actions[i].Name)
				}
			}
			actions += len(blamed)
			for _, state := range space.States {
				for _, transition := range in.Successors(state) {
					name, _ := pddl.Split(transition.Step)
					require.False(t, slices.Contains(blamed, name), "%s applies\n%v", transition.Step, text)
				}
			}
		}
	}
	assert.Greater(t, min(actions, goals), 10)
}

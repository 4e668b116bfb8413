package heuristic_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// plainDepth is the number of relaxed layers to the goal with only the given effects, or -1.
func plainDepth(task *ground.Task, state ground.State, effects []ground.Effect) int {
	reached := map[ground.Fact]bool{}
	for f := range ground.Fact(task.NumFacts()) {
		reached[f] = state.Holds(f) || task.IsDerived(f) && task.IsNegation(f)
	}
	all := func(facts []ground.Fact) bool {
		return !slices.ContainsFunc(facts, func(f ground.Fact) bool { return !reached[f] })
	}
	for depth := range task.NumFacts() + 1 {
		for changed := true; changed; {
			changed = false
			for r := range ground.Rule(task.NumRules()) {
				if head, body := task.Rule(r); !reached[head] && all(body) {
					reached[head], changed = true, true
				}
			}
		}
		if all(task.Goal()) {
			return depth
		}
		var added []ground.Fact
		for _, e := range effects {
			if all(task.Condition(e)) && all(task.Precondition(task.ActionOf(e))) {
				added = append(added, task.Add(e)...)
			}
		}
		for _, f := range added {
			reached[f] = true
		}
	}
	return -1
}

func TestRelaxedPlanAgreesWithPlainGraph(t *testing.T) {
	groundtest.EachRandom(t, groundtest.Recursive, 300, func(task *ground.Task) {
		space, err := exact.Enumerate(limit.From(t.Context()), task, 1<<20)
		require.NoError(t, err)
		effects := make([]ground.Effect, task.NumEffects())
		for e := range effects {
			effects[e] = ground.Effect(e)
		}
		h, distances := heuristic.NewRelaxedPlan(task, heuristic.Earliest), space.Distances()
		additive := []*heuristic.RelaxedPlan{heuristic.NewRelaxedPlan(task, heuristic.Easiest), heuristic.NewRelaxedPlan(task, heuristic.Cheapest)}
		for id, state := range space.All {
			if id > 40 {
				break
			}
			estimate, depth := h.Evaluate(state, task.Goal()), plainDepth(task, state, effects)
			require.Equal(t, depth < 0, estimate == heuristic.DeadEnd)
			require.Equal(t, distances[id] == 0, estimate == 0)
			for _, other := range additive {
				require.Equal(t, depth < 0, other.Evaluate(state, task.Goal()) == heuristic.DeadEnd)
				require.Equal(t, depth < 0, plainDepth(task, state, other.AppendEffects(nil)) < 0)
			}
			if depth < 0 {
				require.Equal(t, -1, distances[id], "a dead end must be a real one")
				continue
			}
			require.Equal(t, depth, plainDepth(task, state, h.AppendEffects(nil)), "the plan alone reaches the goal as early")
			helpful := h.AppendHelpfulActions(nil, state)
			require.Subset(t, helpful, h.AppendPreferredActions(nil, state))
			applicable, _ := space.Transitions(id)
			require.Subset(t, applicable, helpful)
		}
	})
}

// A long search moves on to the factored network, which these tasks' products make much smaller.
func TestFactoredNetworkGivesRelaxedPlansForLessWork(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain d) (:requirements :typing) (:types place parcel level)
			(:predicates (truck ?p - place) (at ?x - parcel ?p - place) (in ?x - parcel) (load ?l - level) (next ?a ?b))
			(:action drive :parameters (?a ?b - place) :precondition (and (truck ?a) (or (next ?a ?b) (next ?b ?a)))
				:effect (and (truck ?b) (not (truck ?a))))
			(:action take :parameters (?x - parcel ?p - place ?a ?b - level) :precondition (and (truck ?p) (at ?x ?p) (load ?a) (next ?a ?b))
				:effect (and (in ?x) (load ?b) (not (at ?x ?p)) (not (load ?a))))
			(:action drop :parameters (?x - parcel ?p - place ?a ?b - level) :precondition (and (truck ?p) (in ?x) (load ?b) (next ?a ?b))
				:effect (and (at ?x ?p) (load ?a) (not (in ?x)) (not (load ?b)))))`,
		Problem: `(define (problem p) (:domain d) (:objects a b c d e f - place u v w x y z - parcel l0 l1 l2 l3 l4 l5 l6 - level)
			(:init (truck a) (load l0) (at u a) (at v b) (at w c) (at x d) (at y a) (at z b) (next a b) (next b c) (next c d) (next d e) (next e f)
				(next l0 l1) (next l1 l2) (next l2 l3) (next l3 l4) (next l4 l5) (next l5 l6))
			(:goal (and (at u f) (at v f) (at w a) (at x e) (at y f) (at z e))))`,
	})
	for _, supporters := range []heuristic.Supporters{heuristic.Earliest, heuristic.Easiest} {
		h := heuristic.NewRelaxedPlan(task, supporters)
		h.Evaluate(task.Initial(), task.Goal())
		plainWork := h.Work()
		for _, state := range walk(task, 300) {
			require.Positive(t, h.Evaluate(state, task.Goal()))
			require.GreaterOrEqual(t, plainDepth(task, state, h.AppendEffects(nil)), 0)
		}
		h.Evaluate(task.Initial(), task.Goal())
		assert.Less(t, h.Work(), plainWork*4/5)
	}
}

func TestRelaxedPlanOfGripper(t *testing.T) {
	task := groundtest.Generated(t, generate.Gripper(3))
	h := heuristic.NewRelaxedPlan(task, heuristic.Earliest)
	assert.Equal(t, 7, h.Evaluate(task.Initial(), task.Goal()), "three picks, one move, three drops")
	assert.Equal(t, 7.0, h.Cost())
	assert.Len(t, h.AppendPreferredActions(nil, task.Initial()), 4)
	assert.Equal(t, 3, h.Evaluate(task.Initial(), task.Goal()[:1]))
	assert.False(t, h.Deletes(task.Goal()[0]))
}

func TestSupportersAreEarliestEasiestOrCheapest(t *testing.T) {
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain d) (:requirements :action-costs) (:predicates (part ?x) (at ?x) (link ?x ?y) (done)) (:functions (total-cost))
			(:action make :parameters (?x) :effect (and (part ?x) (increase (total-cost) 1)))
			(:action wide :precondition (and (part a) (part b) (part c) (part d) (part e)) :effect (and (done) (increase (total-cost) 9)))
			(:action go :parameters (?x ?y) :precondition (and (at ?x) (link ?x ?y)) :effect (and (at ?y) (increase (total-cost) 1)))
			(:action near :precondition (at c) :effect (and (done) (increase (total-cost) 20)))
			(:action far :precondition (at e) :effect (and (done) (increase (total-cost) 1))))`,
		Problem: `(define (problem p) (:domain d) (:objects a b c d e) (:init (at a) (link a b) (link b c) (link c d) (link d e))
			(:goal (done)) (:metric minimize (total-cost)))`,
	})
	for supporters, want := range map[heuristic.Supporters][2]float64{
		heuristic.Earliest: {6, 14}, heuristic.Easiest: {3, 22}, heuristic.Cheapest: {5, 5},
	} {
		h := heuristic.NewRelaxedPlan(task, supporters)
		assert.Equal(t, want, [2]float64{float64(h.Evaluate(task.Initial(), task.Goal())), h.Cost()})
	}
}

func TestRelaxedPlanWithMoreConditionsThanAByteCounts(t *testing.T) {
	names := ""
	for a := 'a'; a <= 'z'; a++ {
		for b := 'a'; b <= 'z'; b++ {
			names += " o" + string(a) + string(b)
		}
	}
	task := groundtest.Ground(t, tasktest.Text{
		Domain: `(define (domain d) (:requirements :adl) (:predicates (set ?x) (done))
			(:action set :parameters (?x) :effect (set ?x))
			(:action finish :precondition (forall (?x) (set ?x)) :effect (done)))`,
		Problem: `(define (problem p) (:domain d) (:objects` + names + `) (:init) (:goal (done)))`,
	})
	assert.Equal(t, 26*26+1, heuristic.NewRelaxedPlan(task, heuristic.Earliest).Evaluate(task.Initial(), task.Goal()))
}

// walk returns the states of a fixed walk through a task.
func walk(task *ground.Task, steps int) []ground.State {
	sim, states := task.NewSimulator(), []ground.State{task.Initial()}
	for i := range steps {
		next := states[i].Clone()
		if applicable := sim.AppendApplicable(nil, next); len(applicable) > 0 {
			sim.Apply(next, applicable[i*i%1009%len(applicable)], next)
		}
		states = append(states, next)
	}
	return states
}

// evaluator returns a warm function that evaluates the next state of a walk.
func evaluator(task *ground.Task, supporters heuristic.Supporters) func() {
	h, states, next := heuristic.NewRelaxedPlan(task, supporters), walk(task, 200), 0
	var actions []ground.Action
	evaluate := func() {
		next = (next + 1) % len(states)
		h.Evaluate(states[next], task.Goal())
		actions = h.AppendHelpfulActions(actions[:0], states[next])
	}
	for range states {
		evaluate()
	}
	return evaluate
}

func TestEvaluationAllocatesNothing(t *testing.T) {
	assert.Zero(t, testing.AllocsPerRun(200, evaluator(groundtest.Generated(t, generate.Logistics(8, 1)), heuristic.Earliest)))
	groundtest.EachRandom(t, groundtest.Recursive, 20, func(task *ground.Task) {
		assert.Zero(t, testing.AllocsPerRun(50, evaluator(task, heuristic.Easiest)))
	})
}

func BenchmarkRelaxedPlan(b *testing.B) {
	for _, text := range []generate.Task{generate.Blocks(50, 1), generate.Logistics(30, 1), generate.Tyreworld(10)} {
		for supporters, name := range []string{heuristic.Earliest: "earliest", heuristic.Easiest: "easiest"} {
			b.Run(text.Name+"/"+name, func(b *testing.B) {
				evaluate := evaluator(groundtest.Generated(b, text), heuristic.Supporters(supporters))
				b.ReportAllocs()
				for b.Loop() {
					evaluate()
				}
			})
		}
	}
}

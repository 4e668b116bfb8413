package backchain_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/agenda/lazy/internal/backchain"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// example returns a world, and the query for its goal.
func example(t *testing.T, domain, objects, init, goal string) (world, backchain.Query) {
	t.Helper()
	w := newWorld(t, tasktest.Text{
		Domain:  "(define (domain d) (:requirements :adl :derived-predicates) " + domain + ")",
		Problem: fmt.Sprintf("(define (problem p) (:domain d) (:objects %s) (:init %s) (:goal %s))", objects, init, goal),
	})
	return w, query(w.state.Goal()[0])
}

// steps searches anew, and returns the actions of the plan from the last to the first.
func (w world) steps(q backchain.Query) (steps []string) {
	w.t.Helper()
	w.Forget()
	require.Equal(w.t, backchain.Found, w.Find(q))
	w.checkPlan(q.Goal)
	for s := range w.Plan(q.Goal) {
		if !w.IsAction(s) {
			continue
		}
		if step := w.task.StepName(s.Way.Step()); !slices.Contains(steps, step) {
			steps = append(steps, step)
		}
	}
	return steps
}

func (w world) outcome(q backchain.Query) backchain.Outcome {
	w.Forget()
	return w.Find(q)
}

func (w world) isAmong(names ...string) func(lifted.Literal) bool {
	return func(l lifted.Literal) bool { return slices.Contains(names, w.state.Name(l)) }
}

// repeat writes a format for each number below n. It is given that number and the next.
func repeat(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format+" ", i, i+1)
	}
	return text.String()
}

const shelves = `(:predicates (held ?x) (free ?s) (on ?x ?s) (shut ?s) (idle))
	(:action put :parameters (?x ?s) :precondition (and (held ?x) (free ?s)) :effect (and (on ?x ?s) (idle) (not (held ?x)) (not (free ?s))))
	(:action open :parameters (?s) :precondition (shut ?s) :effect (and (free ?s) (not (shut ?s))))`

func TestTheLeastHarmfulLastStepIsTaken(t *testing.T) {
	for want, harms := range map[string]map[string]float64{
		"(put jar low)":  {"(free low)": 1, "(free middle)": 2, "(free high)": 3},
		"(put jar high)": {"(free low)": 3, "(free middle)": 2, "(free high)": 1},
	} {
		w, q := example(t, shelves, "jar low middle high", "(held jar) (free low) (free middle) (free high)", "(idle)")
		q.Harm = func(l lifted.Literal) float64 { return harms[w.state.Name(l)] }
		assert.Equal(t, []string{want}, w.steps(q))
	}
}

func TestHarmIsWeighedAgainstPreparation(t *testing.T) {
	w, q := example(t, `(:predicates (savings) (wage) (paid))
		(:action dip :parameters () :precondition (savings) :effect (and (paid) (not (savings))))
		(:action earn :parameters () :effect (wage))
		(:action pay :parameters () :precondition (wage) :effect (paid))`, "", "(savings)", "(paid)")
	q.Harm = func(lifted.Literal) float64 { return 0.5 }
	assert.Equal(t, []string{"(dip)"}, w.steps(q))
	q.Harm = func(lifted.Literal) float64 { return 1.5 }
	assert.Equal(t, []string{"(pay)", "(earn)"}, w.steps(q))
}

func TestProtectionLeadsToAnotherWayOrToNone(t *testing.T) {
	w, q := example(t, shelves, "jar low high", "(held jar) (free low) (shut high)", "(idle)")
	assert.Equal(t, []string{"(put jar low)"}, w.steps(q))
	q.IsProtected = w.isAmong("(free low)")
	assert.Equal(t, []string{"(put jar high)", "(open high)"}, w.steps(q))

	q.Patience = 0
	assert.Equal(t, backchain.Unlikely, w.outcome(q), "a shut shelf is a discrepancy while another is free")
	q.Patience, q.Budget = ample, 0
	assert.Equal(t, backchain.Unknown, w.outcome(q))
	q.Budget, q.IsProtected = ample, w.isAmong("(free low)", "(shut high)")
	assert.Equal(t, backchain.Impossible, w.outcome(q))
}

func TestTheLossesOfAStepIncludeTheConditionalOnesThatHappen(t *testing.T) {
	w, q := example(t, `(:predicates (done) (calm) (dry) (whole) (raining) (hailing) (seen) (warm))
		(:action go-out :parameters () :precondition (not (seen))
			:effect (and (done) (seen) (not (calm)) (not (warm)) (when (raining) (not (dry))) (when (hailing) (not (whole)))))
		(:action wait :parameters () :effect (and (hailing) (not (raining))))`, "", "(calm) (dry) (whole) (raining)", "(done)")
	w.steps(q)
	var lost []string
	w.EachLoss(w.Support(q.Goal).Way, func(l lifted.Literal) { lost = append(lost, w.state.Name(l)) })
	assert.ElementsMatch(t, []string{"(calm)", "(not (seen))", "(dry)"}, lost)
}

// river is the one-way road of the "at" atoms.
type river struct {
	world
	past []string
}

func (r river) Has(l lifted.Literal) bool         { return strings.HasPrefix(r.state.Name(l), "(at ") }
func (r river) IsPast(l lifted.Literal) bool      { return r.isAmong(r.past...)(l) }
func (r river) Excludes(a, b lifted.Literal) bool { return a != b }

const barge = `(:predicates (at ?p) (flows ?p ?q) (sells ?p) (leaks ?p) (tar) (mended))
	(:action drift :parameters (?p ?q) :precondition (and (at ?p) (flows ?p ?q)) :effect (and (at ?q) (not (at ?p))))
	(:action buy :parameters (?p) :precondition (and (at ?p) (sells ?p)) :effect (tar))
	(:action mend :parameters (?p) :precondition (and (at ?p) (leaks ?p) (tar)) :effect (mended))`

func TestNothingIsFetchedFromFurtherDownAOneWayRoad(t *testing.T) {
	for shop, want := range []backchain.Outcome{backchain.Found, backchain.Found, backchain.Found, backchain.Impossible} {
		w, q := example(t, barge, repeat(4, "p%[1]d"), fmt.Sprintf("(at p0) (leaks p2) (sells p%d) ", shop)+repeat(3, "(flows p%d p%d)"), "(mended)")
		assert.Equal(t, backchain.Found, w.outcome(q), "the relaxation alone sees no fault")
		q.OneWay = river{world: w}
		if assert.Equal(t, want, w.outcome(q), "shop %d", shop); want == backchain.Found {
			assert.EqualValues(t, 2, w.Distance(q.Goal), "how far down the road, not how many steps")
		}
	}
}

func TestWhatIsPastIsNotSought(t *testing.T) {
	w, q := example(t, barge, "p0 p1", "(at p1) (flows p1 p0)", "(at p0)")
	q.OneWay = river{world: w}
	assert.Equal(t, backchain.Found, w.outcome(q))
	q.OneWay = river{w, []string{"(at p0)"}}
	assert.Equal(t, backchain.Impossible, w.outcome(q))
}

func TestWhatAStepAddsAnywayServesAnotherNeed(t *testing.T) {
	w, q := example(t, `(:types van parcel town number)
		(:predicates (at ?x - object ?t - town) (in ?p - parcel ?v - van) (load ?v - van ?n - number) (next ?m ?n - number))
		(:action drive :parameters (?v - van ?t ?u - town) :precondition (at ?v ?t) :effect (and (at ?v ?u) (not (at ?v ?t))))
		(:action load :parameters (?p - parcel ?v - van ?t - town ?m ?n - number) :precondition (and (at ?p ?t) (at ?v ?t) (load ?v ?m) (next ?m ?n))
			:effect (and (in ?p ?v) (load ?v ?n) (not (load ?v ?m)) (not (at ?p ?t))))
		(:action unload :parameters (?p - parcel ?v - van ?t - town ?m ?n - number) :precondition (and (in ?p ?v) (at ?v ?t) (load ?v ?n) (next ?m ?n))
			:effect (and (at ?p ?t) (load ?v ?m) (not (load ?v ?n)) (not (in ?p ?v))))`,
		"v - van near far - parcel home away - town "+repeat(21, "n%[1]d - number"),
		"(at v home) (at near home) (at far away) (load v n0) "+repeat(20, "(next n%d n%d)"), "(at far home)")
	assert.Equal(t, []string{"(unload far v home n0 n1)", "(load far v away n0 n1)", "(drive v home away)"}, w.steps(q),
		"the near parcel is not loaded only to raise the count")
}

func TestThePartsOfASplitActionAreAboutTheSameObject(t *testing.T) {
	w, q := example(t, `(:predicates (ready) (chosen ?x) (dipped) (dyed ?x))
		(:action choose :parameters (?x) :precondition (ready) :effect (and (chosen ?x) (not (ready))))
		(:action dip :parameters (?x) :precondition (chosen ?x) :effect (dipped))
		(:action dry :parameters (?x) :precondition (and (dipped) (chosen ?x)) :effect (and (dyed ?x) (ready) (not (dipped)) (not (chosen ?x))))`,
		"hat coat scarf", "(ready)", "(dyed coat)")
	assert.ElementsMatch(t, []string{"(choose coat)", "(dip coat)", "(dry coat)"}, w.steps(q))
}

const lamps = `(:predicates (wired ?l ?s) (closed ?s) (stuck ?s) (fused ?s) (lit ?l) (feeds ?a ?b) (live ?a))
	(:derived (lit ?l) (exists (?s) (and (wired ?l ?s) (closed ?s) (fused ?s))))
	(:derived (live ?b) (or (closed ?b) (exists (?a) (and (feeds ?a ?b) (live ?a)))))
	(:action open :parameters (?s) :precondition (and (closed ?s) (not (stuck ?s))) :effect (not (closed ?s)))`

func TestEveryReasonOfADerivedAtomIsRefuted(t *testing.T) {
	const init = "(wired lamp a) (wired lamp b) (wired lamp c) (closed a) (closed b) (closed d) (fused a) (fused b) (fused c) (fused d) "
	w, q := example(t, lamps, "lamp a b c d", init, "(not (lit lamp))")
	assert.ElementsMatch(t, []string{"(open a)", "(open b)"}, w.steps(q))

	w, q = example(t, lamps, "lamp a b c d", init+"(stuck b)", "(not (lit lamp))")
	assert.Equal(t, backchain.Impossible, w.outcome(q))

	w, q = example(t, lamps+"(:action pull :parameters (?s) :effect (not (fused ?s)))", "lamp a b c d", init+"(stuck b)", "(not (lit lamp))")
	assert.Contains(t, w.steps(q), "(pull b)", "another condition of the rule")
}

func TestARefutationFollowsARecursion(t *testing.T) {
	w, q := example(t, lamps, "a b c", "(closed a) (feeds a b) (feeds b c)", "(not (live c))")
	assert.Equal(t, []string{"(open a)"}, w.steps(q))
	assert.False(t, w.IsLocal(w.state.Predicate(q.Goal.Atom())))
}

const vans = `(:predicates (van ?v ?t) (parcel ?p ?t) (in ?p ?v) (road ?t ?u))
	(:action drive :parameters (?v ?t ?u) :precondition (and (van ?v ?t) (road ?t ?u)) :effect (and (van ?v ?u) (not (van ?v ?t))))
	(:action load :parameters (?p ?v ?t) :precondition (and (van ?v ?t) (parcel ?p ?t)) :effect (and (in ?p ?v) (not (parcel ?p ?t))))
	(:action unload :parameters (?p ?v ?t) :precondition (and (van ?v ?t) (in ?p ?v)) :effect (and (parcel ?p ?t) (not (in ?p ?v))))`

func TestWorkDoesNotGrowWithTheWorld(t *testing.T) {
	work := func(towns int) int64 {
		w, q := example(t, vans,
			repeat(towns+1, "t%[1]d p%[1]d v%[1]d"),
			repeat(towns, "(road t%[1]d t%[2]d) (road t%[2]d t%[1]d) (van v%[1]d t%[1]d) (parcel p%[1]d t%[1]d)"), "(parcel p20 t23)")
		w.steps(q) // builds the indexes of the state
		start := w.meter.Spent()
		assert.Len(t, w.steps(q), 5)
		return w.meter.Spent() - start
	}
	assert.Equal(t, work(50), work(2000))
}

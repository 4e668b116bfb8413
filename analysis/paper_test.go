package analysis

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/analysis/exact"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// The worked examples of the paper. Grounding removes facts that never change or that nothing
// needs, so some examples have an extra action that keeps their facts in the task.

// example asks an ordering about facts by name.
type example struct {
	*testing.T
	task     *ground.Task
	ordering *Ordering
}

func heuristicExample(t *testing.T, text tasktest.Text) example {
	t.Helper()
	task := groundtest.Ground(t, text)
	return example{t, task, NewHeuristicOrdering(task)}
}

func graphExample(t *testing.T, text tasktest.Text) example {
	t.Helper()
	task := groundtest.Ground(t, text)
	return example{t, task, graphOrdering(t, task)}
}

func (e example) fact(name string) ground.Fact { return groundtest.Fact(e, e.task, name) }

func (e example) before(goal string) []string {
	return groundtest.FactNames(e.task, before(e.T, e.ordering, e.fact(goal)))
}

func (e example) falseSet(goal string) []string {
	return groundtest.FactNames(e.task, falseSetOf(e.T, e.ordering, e.fact(goal)))
}

func (e example) alwaysDeletedWith(goal string) []string {
	e.ordering.actions.reset(limit.From(e.Context()))
	return groundtest.FactNames(e.task, alwaysDeletedWith(e.fact(goal), e.ordering.actions))
}

func (e example) exactly(first, second string) exact.Strength {
	strengths, err := enumerate(e.T, e.task).Orderings(limit.From(e.Context()), []ground.Fact{e.fact(first), e.fact(second)})
	require.NoError(e, err)
	return strengths[0][1]
}

func TestSection31ThreeBlocks(t *testing.T) {
	e := graphExample(t, threeBlocks("(on a b) (on b c)"))
	assert.ElementsMatch(t, []string{
		"(clear c)", "(on-table b)", "(holding c)", "(holding b)", "(on a c)", "(on c b)", "(on b a)",
	}, e.falseSet("(on b c)"))
	assert.ElementsMatch(t, []string{
		"(clear b)", "(on-table a)", "(holding b)", "(holding a)", "(on a c)", "(on c b)", "(on b a)",
	}, e.falseSet("(on a b)"))
	assert.Equal(t, []string{"(on b c)"}, e.before("(on a b)"))
	assert.Empty(t, e.before("(on b c)"))
	assert.Equal(t, exact.Reasonable, e.exactly("(on b c)", "(on a b)"))
	assert.Equal(t, exact.Unordered, e.exactly("(on a b)", "(on b c)"))
}

func TestSection32Fixpoint(t *testing.T) {
	e := heuristicExample(t, propositional("", "(a) (b)",
		"(:action op1 :effect (and (a) (not (c)) (not (d))))",
		"(:action op2 :effect (and (a) (c) (not (d))))",
		"(:action op3 :precondition (c) :effect (d))",
		"(:action op4 :precondition (d) :effect (b))"))
	assert.Equal(t, []string{"(d)"}, e.alwaysDeletedWith("(a)"))
	assert.Empty(t, e.falseSet("(a)"))
	assert.Empty(t, e.before("(a)"))
}

func TestSection32ThreeBlocks(t *testing.T) {
	e := heuristicExample(t, threeBlocks("(on a b) (on b c)"))
	assert.ElementsMatch(t, []string{"(clear c)", "(holding b)"}, e.falseSet("(on b c)"))
	assert.ElementsMatch(t, []string{"(clear b)", "(holding a)"}, e.falseSet("(on a b)"))
	assert.Equal(t, []string{"(on b c)"}, e.before("(on a b)"))
	assert.Empty(t, e.before("(on b c)"))
}

func TestSection33BlocksThatCannotBeUnstacked(t *testing.T) {
	text := threeBlocks("(on a b) (on b c)")
	withoutUnstack, _, _ := strings.Cut(text.Domain, "(:action unstack")
	text.Domain = withoutUnstack + ")"
	h, e := heuristicExample(t, text), graphExample(t, text)
	assert.Equal(t, exact.Forced, e.exactly("(on b c)", "(on a b)"))
	assert.Equal(t, []string{"(on b c)"}, e.before("(on a b)"))
	assert.Equal(t, []string{"(on b c)"}, h.before("(on a b)"))
	assert.Empty(t, e.before("(on b c)"))
	// ≤h also finds the opposite: it does not see that stacking b leaves it clear.
	assert.Equal(t, []string{"(on a b)"}, h.before("(on b c)"))
}

func TestSection34ImpliedDeletes(t *testing.T) {
	for unconditional, want := range map[string][]string{"(w)": {"(x)", "(y)"}, "(w) (a)": {"(x)"}} {
		e := heuristicExample(t, propositional("(u) (v) (x) (y)", "(a) (b)",
			`(:action o :precondition (u) :effect (and `+unconditional+` (not (x))
				(when (and (v) (w)) (and (a) (not (x))))
				(when (w) (and (u) (not (y))))))`,
			"(:action extra :precondition (and (x) (y) (v) (w)) :effect (and (b) (not (u)) (not (v))))"))
		assert.ElementsMatch(t, want, e.alwaysDeletedWith("(a)"))
	}
}

func TestSection43AnOrderingThatLeadsToADeadlock(t *testing.T) {
	actions := []string{
		"(:action op1 :precondition (c) :effect (and (b) (not (d))))",
		"(:action op2 :precondition (d) :effect (e))",
		"(:action op3 :precondition (e) :effect (f))",
		"(:action op4 :precondition (f) :effect (a))",
	}
	// As printed, (c) is constant. Grounding removes it, and the wrong ordering with it.
	e := heuristicExample(t, propositional("(c) (d)", "(a) (b)", actions...))
	assert.Empty(t, e.before("(a)"))
	assert.Empty(t, e.before("(b)"))

	actions[0] = "(:action op1 :precondition (c) :effect (and (b) (not (c)) (not (d))))"
	e = heuristicExample(t, propositional("(c) (d)", "(a) (b)", actions...))
	assert.Equal(t, []string{"(b)"}, e.before("(a)"))
	assert.Empty(t, e.before("(b)"))
	assert.Equal(t, exact.Unordered, e.exactly("(b)", "(a)"))
	// The paper calls the opposite ordering forced. By Definition 7 it is not: op2 may come first.
	assert.Equal(t, exact.Unordered, e.exactly("(a)", "(b)"))
}

func TestAGoalThatComesWithAnotherIsTriviallyOrdered(t *testing.T) {
	e := heuristicExample(t, propositional("", "(a) (b)", "(:action both :effect (and (a) (b)))", "(:action one :effect (b))"))
	assert.Equal(t, exact.Trivial, e.exactly("(b)", "(a)"))
	assert.Equal(t, exact.Unordered, e.exactly("(a)", "(b)"))
}

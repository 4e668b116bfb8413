package backchain_test

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/agenda/lazy/internal/backchain"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// ample is more work than any search here needs.
const ample = 1 << 26

// A world is a state with its chainer.
type world struct {
	*backchain.Chainer
	t     *testing.T
	meter *limit.Meter
	task  *lifted.Task
	state *lifted.State
}

func newWorld(t *testing.T, text tasktest.Text) world {
	t.Helper()
	meter := limit.From(t.Context())
	task, err := lifted.New(meter, text.Parse(t))
	require.NoError(t, err)
	state, err := task.NewState(meter)
	require.NoError(t, err)
	return world{backchain.New(meter, state), t, meter, task, state}
}

func query(goal lifted.Literal) backchain.Query {
	return backchain.Query{Goal: goal, Budget: ample, Patience: ample}
}

// eachBinding tries every value for each of some variables.
func eachBinding(schema *lifted.Schema, slots []int, binding lifted.Binding, visit func(lifted.Binding)) {
	if len(slots) == 0 {
		visit(binding)
		return
	}
	for _, binding[slots[0]] = range schema.Domain(slots[0]).Members() {
		eachBinding(schema, slots[1:], binding, visit)
	}
}

// falseLiterals lists the false ones among the goals and the literals of all atoms that the state has met.
func (w world) falseLiterals() (list []lifted.Literal) {
	for atom := range lifted.Atom(w.state.NumAtoms()) {
		list = append(list, atom.Literal(!w.state.Holds(atom.Literal(true))))
	}
	return list
}

// wander visits the initial state, and those after a few random steps.
func (w world) wander(random *rand.Rand, visit func()) {
	for range 3 {
		w.Forget()
		visit()
		var steps []lifted.Step
		for _, schema := range w.task.Schemas() {
			binding := schema.Unbound(nil)
			w.state.Solve(schema, &schema.Precondition, binding, func() bool {
				steps = append(steps, lifted.Step{Schema: schema, Binding: slices.Clone(binding)})
				return true
			})
		}
		if len(steps) == 0 {
			return
		}
		w.state.Apply(steps[random.IntN(len(steps))], nil)
	}
}

var randomTasks = sync.OnceValue(func() (texts []tasktest.Text) {
	for seed := range uint64(400) {
		texts = append(texts, tasktest.Any(seed))
	}
	return texts
})

// literalsOf returns what a bound condition wants.
func (w world) literalsOf(c *lifted.Condition, binding lifted.Binding) (list []lifted.Literal) {
	for i := range c.Present {
		list = append(list, w.state.Instantiate(&c.Present[i], binding).Literal(true))
	}
	for i := range c.Absent {
		list = append(list, w.state.Instantiate(&c.Absent[i], binding).Literal(false))
	}
	return list
}

// effectsOf returns the literals that a way makes true by its own effect and by the unconditional one. An add wins.
func (w world) effectsOf(way lifted.Way) (list []lifted.Literal) {
	for _, e := range []*lifted.Effect{&way.Schema.Effects[0], way.Effect} {
		list = append(list, w.literalsOf(&lifted.Condition{Present: e.Add, Absent: e.Delete}, way.Binding)...)
	}
	return slices.DeleteFunc(slices.Clone(list), func(l lifted.Literal) bool { return !l.Value() && slices.Contains(list, l.Not()) })
}

// checkPlan holds the plan for a literal to the definition of a relaxed plan, and returns its supports.
func (w world) checkPlan(top lifted.Literal) (plan []*backchain.Support) {
	var check func(l lifted.Literal, above []lifted.Literal)
	check = func(l lifted.Literal, above []lifted.Literal) {
		require.False(w.t, slices.Contains(above, l), "%s supports itself", w.state.Name(l))
		s := w.Support(l)
		require.NotNil(w.t, s, w.state.Name(l))
		if slices.Contains(plan, s) {
			return
		}
		plan = append(plan, s)
		require.Equal(w.t, l, s.Literal)
		w.checkWay(s)
		var steps, depth int32
		for _, need := range s.Needs {
			if !w.state.Holds(need) {
				check(need, append(above, l))
				steps, depth = steps+w.Support(need).Steps, max(depth, w.Support(need).Depth)
			}
		}
		if w.IsAction(s) {
			steps, depth = steps+1, depth+1
		}
		require.Equal(w.t, [2]int32{steps, depth}, [2]int32{s.Steps, s.Depth})
	}
	check(top, nil)
	return plan
}

func (w world) checkWay(s *backchain.Support) {
	way := s.Way
	if way.Schema == nil {
		w.checkRefutation(s)
		return
	}
	for _, c := range way.Conditions() {
		for _, slot := range c.Variables {
			require.Contains(w.t, way.Schema.Domain(slot).Members(), way.Binding[slot])
		}
		require.False(w.t, c.Confuses(way.Binding))
		for _, l := range w.literalsOf(c, way.Binding) {
			isNeed, isStatic := slices.Contains(s.Needs, l), w.task.IsStatic(w.state.Predicate(l.Atom()))
			require.True(w.t, isNeed && !isStatic || w.state.Holds(l) && (isStatic || w.isDerived(l)), w.state.Name(l))
		}
	}
	require.Contains(w.t, w.effectsOf(way), s.Literal)
}

func (w world) isDerived(l lifted.Literal) bool { return w.task.IsDerived(w.state.Predicate(l.Atom())) }

// checkRefutation wants every instance of a rule that holds to be contradicted.
func (w world) checkRefutation(s *backchain.Support) {
	require.True(w.t, w.isDerived(s.Literal) && !s.Literal.Value())
	atom := s.Literal.Atom()
	w.state.EachFiring(w.state.Predicate(atom), w.state.Arguments(atom), func(rule lifted.Step) bool {
		body := w.literalsOf(&rule.Schema.Precondition, rule.Binding)
		require.True(w.t, slices.ContainsFunc(body, func(l lifted.Literal) bool { return slices.Contains(s.Needs, l.Not()) }))
		return true
	})
}

// eachRandomState visits a few states of each task, and names the task if that fails.
func eachRandomState(t *testing.T, texts []tasktest.Text, visit func(world, *rand.Rand)) {
	t.Helper()
	var seed int
	defer func() {
		if t.Failed() {
			t.Logf("seed %d\n%v", seed, texts[seed])
		}
	}()
	for seed = range texts {
		w, random := newWorld(t, texts[seed]), rand.New(rand.NewPCG(uint64(seed), 0))
		w.wander(random, func() { visit(w, random) })
	}
}

func TestEverySupportIsARelaxedPlan(t *testing.T) {
	found, deep := 0, 0
	eachRandomState(t, randomTasks(), func(w world, random *rand.Rand) {
		for _, goal := range w.falseLiterals() {
			q := query(goal)
			if random.IntN(3) == 0 {
				q.Budget = random.Int64N(400) // what a search leaves behind when it is cut short must be sound too
			}
			if random.IntN(3) == 0 {
				q.Harm = func(l lifted.Literal) float64 { return float64(l % 4) }
			}
			if w.Find(q) != backchain.Found {
				require.Nil(t, w.Support(goal))
				continue
			}
			var walked []*backchain.Support
			for s, path := range w.Plan(goal) {
				require.True(t, path.User() == nil && s.Literal == goal || slices.Contains(path.User().Needs, s.Literal))
				walked = append(walked, s)
			}
			plan := w.checkPlan(goal)
			require.Len(t, walked, len(plan))
			require.False(t, slices.ContainsFunc(plan, func(s *backchain.Support) bool { return !slices.Contains(walked, s) }))
			if found++; w.Support(goal).Depth > 1 {
				deep++
			}
		}
	})
	assert.Greater(t, found, 5000)
	assert.Greater(t, deep, 800)
}

func TestNoStepUndoesAProtectedLiteral(t *testing.T) {
	found, refused := 0, 0
	eachRandomState(t, randomTasks(), func(w world, random *rand.Rand) {
		residue := lifted.Atom(random.IntN(3))
		isProtected := func(l lifted.Literal) bool {
			// Only the negations that some condition wants are looked after.
			return l.Atom()%3 == residue && w.state.Holds(l) && (l.Value() || w.task.IsNegated(w.state.Predicate(l.Atom())))
		}
		for _, goal := range w.falseLiterals() {
			q := query(goal)
			q.IsProtected = isProtected
			if w.Forget(); w.Find(q) != backchain.Found {
				if w.Find(query(goal)) == backchain.Found {
					refused++
				}
				continue
			}
			found++
			for _, s := range w.checkPlan(goal) {
				if w.IsAction(s) {
					require.False(t, slices.ContainsFunc(w.effectsOf(s.Way), func(l lifted.Literal) bool { return isProtected(l.Not()) }))
				}
			}
		}
	})
	assert.Greater(t, found, 3000)
	assert.Greater(t, refused, 3000)
}

// relaxedReach returns the atoms that the actions of a STRIPS task can add if nothing is deleted. It tries every binding.
func (w world) relaxedReach() map[lifted.Literal]bool {
	isReached := map[lifted.Literal]bool{}
	lacks := func(l lifted.Literal) bool { return !isReached[l] && !w.state.Holds(l) }
	for known := -1; known < len(isReached); {
		known = len(isReached)
		for _, schema := range w.task.Schemas() {
			eachBinding(schema, schema.Precondition.Variables, schema.Unbound(nil), func(binding lifted.Binding) {
				added := w.literalsOf(&lifted.Condition{Present: schema.Effects[0].Add}, binding)
				if !slices.ContainsFunc(w.literalsOf(&schema.Precondition, binding), lacks) {
					for _, l := range added {
						isReached[l] = true
					}
				}
			})
		}
	}
	return isReached
}

func TestWithAmpleWorkItFindsWhatTheRelaxationReaches(t *testing.T) {
	var texts []tasktest.Text
	for seed := range uint64(400) {
		texts = append(texts, tasktest.Random(seed, tasktest.STRIPS))
	}
	outcomes := map[backchain.Outcome]int{}
	eachRandomState(t, texts, func(w world, _ *rand.Rand) {
		isReached := w.relaxedReach()
		for _, goal := range slices.DeleteFunc(w.falseLiterals(), func(l lifted.Literal) bool { return !l.Value() }) {
			want := backchain.Impossible
			if isReached[goal] {
				want = backchain.Found
			}
			w.Forget()
			require.Equal(t, want, w.Find(query(goal)), w.state.Name(goal))
			outcomes[want]++
		}
	})
	assert.Greater(t, outcomes[backchain.Found], 1000)
	assert.Greater(t, outcomes[backchain.Impossible], 1000)
}

package analysis

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Relevance selects the few actions that matter for reaching some goals from a state, in the manner
// of RIFO (Section 5.2). A selection is a guess: where it has no plan, the caller widens it.
//
// Chaining back alone ignores deletes, so each selection also gets actions that restore what its
// members use up, such as putting down a block in order to free the arm.
type Relevance struct {
	task    *ground.Task
	state   ground.State
	welcome func(ground.Fact) bool
	current currentValues

	selected bitset.Set // of actions
	actions  []ground.Action
	// users holds, for each fact that the selection needs, the one action that does, or several.
	users   map[ground.Fact]ground.Action
	targets map[ground.Group]ground.Fact // the false goal in each group
	open    []ground.Fact                // needed, false and not yet chained
	bridged map[[2]ground.Fact]bool      // the transitions that have been looked for
	work    int
	scratch []ground.Fact
}

// several stands for a goal, or for more than one action, as the user of a fact.
const several ground.Action = -1

// NewRelevance returns a selector for a task. It is not safe for concurrent use.
func NewRelevance(task *ground.Task) *Relevance {
	return &Relevance{
		task: task, current: newCurrentValues(task), selected: bitset.New(task.NumActions()),
		users: map[ground.Fact]ground.Action{}, targets: map[ground.Group]ground.Fact{}, bridged: map[[2]ground.Fact]bool{},
	}
}

// Start begins an empty selection for goals in a state. Where there is a choice, it will prefer
// actions that add a fact which is welcome; that function may be nil.
func (r *Relevance) Start(state ground.State, goal []ground.Fact, welcome func(ground.Fact) bool) {
	for _, a := range r.actions {
		r.selected.Remove(int(a))
	}
	clear(r.users)
	clear(r.targets)
	clear(r.bridged)
	r.state, r.welcome, r.actions, r.open = state, welcome, r.actions[:0], r.open[:0]
	r.work = r.current.read(state) + len(goal)
	for _, f := range goal {
		if !state.Holds(f) {
			r.users[f] = several
			r.open = append(r.open, f)
			for _, g := range r.task.GroupsOf(f) {
				r.targets[g] = f
			}
		}
	}
}

// Actions returns the selection, which is valid until it next changes.
func (r *Relevance) Actions() []ground.Action { return r.actions }

// Work returns about how many steps the selection has taken since Start.
func (r *Relevance) Work() int { return r.work + 64*len(r.actions) }

// Chain chains back from the goals, and looks only at the actions that it meets. That works as long as
// each needed fact has one achiever, or is one step from the atom of its group that holds. Otherwise
// it returns false.
func (r *Relevance) Chain() bool {
	for before := -1; before < len(r.actions); r.restore() {
		for len(r.open) > 0 {
			f := r.open[len(r.open)-1]
			r.open = r.open[:len(r.open)-1]
			e, found := r.achiever(f)
			if !found {
				return false
			}
			r.choose(e, nil)
		}
		before = len(r.actions)
	}
	return true
}

// Include selects the effects of a relaxed plan, for the goals that Chain cannot follow.
func (r *Relevance) Include(effects []ground.Effect) {
	for _, e := range effects {
		r.choose(e, nil)
	}
	for before := -1; before < len(r.actions); r.restore() {
		before = len(r.actions)
	}
}

// Widen adds the actions that add a fact which the selection needs or deletes: first those that need
// only what holds or what the selection adds, and if there are none, all. It reports whether it
// found any.
func (r *Relevance) Widen() bool {
	wanted, available := bitset.New(r.task.NumFacts()), bitset.New(r.task.NumFacts())
	for f := range r.users {
		wanted.Add(int(f))
	}
	for _, a := range r.actions {
		for _, f := range r.task.Delete(ground.Effect(a)) {
			wanted.Add(int(f))
		}
		for _, f := range r.task.Add(ground.Effect(a)) {
			available.Add(int(f))
		}
	}
	missing := func(f ground.Fact) bool { return !r.state.Holds(f) && !available.Has(int(f)) }
	before := len(r.actions)
	for _, nearOnly := range []bool{true, false} {
		for f := range wanted.All {
			for _, e := range r.task.Adders(ground.Fact(f)) {
				if r.work += 4; !nearOnly || !slices.ContainsFunc(r.conditions(e), missing) {
					r.choose(e, nil)
				}
			}
		}
		if len(r.actions) > before {
			return true
		}
	}
	return false
}

func (r *Relevance) conditions(e ground.Effect) []ground.Fact {
	r.scratch = appendConditions(r.scratch[:0], r.task, e)
	return r.scratch
}

// choose selects an effect that follows an action with the given adds, if any.
func (r *Relevance) choose(e ground.Effect, added []ground.Fact) {
	a := r.task.ActionOf(e)
	if r.selected.Insert(int(a)) {
		r.actions = append(r.actions, a)
	}
	for _, f := range r.conditions(e) {
		if user, used := r.users[f]; !used {
			if r.users[f] = a; !r.state.Holds(f) && !slices.Contains(added, f) {
				r.open = append(r.open, f)
			}
		} else if user != a {
			r.users[f] = several
		}
	}
}

// achiever picks the effect that adds a false fact.
func (r *Relevance) achiever(f ground.Fact) (ground.Effect, bool) {
	if adders := r.task.Adders(f); len(adders) == 1 {
		return adders[0], true
	}
	var held []ground.Fact
	for _, g := range r.task.GroupsOf(f) {
		if value := r.current.of(g); value != ground.NoFact {
			held = append(held, value)
		}
	}
	slices.SortStableFunc(held, func(a, b ground.Fact) int { return len(r.task.Requirers(a)) - len(r.task.Requirers(b)) })
	for _, value := range held {
		if e, found := r.transition(value, f, nil); found {
			return e, true
		}
	}
	return 0, false
}

// restore goes on from each atom that a selected action adds: back to the atom it replaced if another
// action needs that, and on to the goal in its group.
func (r *Relevance) restore() {
	for i := 0; i < len(r.actions); i++ {
		a := r.actions[i]
		added := r.task.Add(ground.Effect(a))
		for _, from := range added {
			for _, to := range r.task.Delete(ground.Effect(a)) {
				if user, used := r.users[to]; used && user != a && (shareGroup(r.task, from, to) || r.task.Opposite(from) == to) {
					r.bridge(from, to, added)
				}
			}
			for _, g := range r.task.GroupsOf(from) {
				if target, found := r.targets[g]; found && target != from {
					r.bridge(from, target, added)
				}
			}
		}
	}
}

// bridge selects a transition that follows an action with the given adds.
func (r *Relevance) bridge(from, to ground.Fact, added []ground.Fact) {
	if r.bridged[[2]ground.Fact{from, to}] || r.isTarget(from) {
		return
	}
	r.bridged[[2]ground.Fact{from, to}] = true
	if e, found := r.transition(from, to, added); found {
		r.choose(e, added)
	}
}

func (r *Relevance) isTarget(f ground.Fact) bool {
	groups := r.task.GroupsOf(f)
	if len(groups) == 0 {
		return false
	}
	target, found := r.targets[groups[0]]
	return found && target == f
}

// transition returns the least troublesome effect that needs one fact and adds another.
func (r *Relevance) transition(from, to ground.Fact, added []ground.Fact) (best ground.Effect, found bool) {
	candidates := r.task.Adders(to)
	if requirers := r.task.Requirers(from); len(requirers) < len(candidates) {
		candidates = requirers
	}
	r.work += 4 * len(candidates)
	least := math.MaxInt
	for _, e := range candidates {
		if !slices.Contains(r.task.Add(e), to) || !requires(r.task, e, from) {
			continue
		}
		if trouble := r.trouble(e, added); trouble < least {
			best, least, found = e, trouble, true
		}
	}
	return best, found
}

// trouble ranks an effect by what it lacks, then by whether it adds something welcome, then by how
// much it touches: a block put on the table is in no other block's way.
func (r *Relevance) trouble(e ground.Effect, added []ground.Fact) int {
	const lacking, unwelcome = 1 << 20, 1 << 10
	conditions := r.conditions(e)
	trouble := len(conditions) + len(r.task.Delete(e))
	for _, f := range conditions {
		if !r.state.Holds(f) && !slices.Contains(added, f) {
			trouble += lacking
		}
	}
	if trouble >= lacking || r.welcome == nil || !slices.ContainsFunc(r.task.Add(e), r.welcome) {
		trouble += unwelcome
	}
	return trouble
}

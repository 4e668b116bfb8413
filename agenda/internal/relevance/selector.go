// Package relevance finds what matters for the goals in one state: the actions that can reach them,
// and the facts that stand in their way. Its work is in proportion to what it finds, not to the task.
package relevance

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Accepts is where actions matter only by the facts that they need and change. A Selector or a Doom must be given
// no other task.
const Accepts = feature.Classical

// A Selector selects the few actions that matter for reaching some goals from a state, in the manner
// of RIFO (Nebel, Dimopoulos and Koehler, 1997). A selection is a guess: where it has no plan, the caller widens it.
//
// Chaining back alone ignores deletes, so each selection also gets actions that restore what its
// members use up, such as putting down a block in order to free the arm.
type Selector struct {
	task      *ground.Task
	state     ground.State
	preferred func(ground.Fact) bool
	current   currentValues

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

// NewSelector returns a selector for a task. It is not safe for concurrent use.
func NewSelector(task *ground.Task) *Selector {
	return &Selector{
		task: task, current: newCurrentValues(task), selected: bitset.New(task.NumActions()),
		users: map[ground.Fact]ground.Action{}, targets: map[ground.Group]ground.Fact{}, bridged: map[[2]ground.Fact]bool{},
	}
}

// Start begins an empty selection for goals in a state. Where there is a choice, it will take
// actions that add a preferred fact; that function may be nil.
func (s *Selector) Start(state ground.State, goal []ground.Fact, preferred func(ground.Fact) bool) {
	bitset.RemoveAll(s.selected, s.actions)
	clear(s.users)
	clear(s.targets)
	clear(s.bridged)
	s.state, s.preferred, s.actions, s.open = state, preferred, s.actions[:0], s.open[:0]
	s.work = s.current.read(state) + len(goal)
	for _, f := range goal {
		if !state.Holds(f) {
			s.users[f] = several
			s.open = append(s.open, f)
			for _, g := range s.task.GroupsOf(f) {
				s.targets[g] = f
			}
		}
	}
}

// Actions returns the selection, which is valid until it next changes.
func (s *Selector) Actions() []ground.Action { return s.actions }

// Work returns about how many steps the selection has taken since Start.
func (s *Selector) Work() int { return s.work + 64*len(s.actions) }

// Chain chains back from the goals, and looks only at the actions that it meets. That works as long as
// each needed fact has one achiever, or is one step from the atom of its group that holds. Otherwise
// it returns false.
func (s *Selector) Chain() bool {
	for before := -1; before < len(s.actions); s.restore() {
		for len(s.open) > 0 {
			f := s.open[len(s.open)-1]
			s.open = s.open[:len(s.open)-1]
			e, found := s.achiever(f)
			if !found {
				return false
			}
			s.choose(e, nil)
		}
		before = len(s.actions)
	}
	return true
}

// Include selects the effects of a relaxed plan, for the goals that Chain cannot follow.
func (s *Selector) Include(effects []ground.Effect) {
	for _, e := range effects {
		s.choose(e, nil)
	}
	for before := -1; before < len(s.actions); s.restore() {
		before = len(s.actions)
	}
}

// Widen adds the actions that add a fact which the selection needs or deletes: first those that need
// only what holds or what the selection adds, and if there are none, all. It reports whether it
// found any.
func (s *Selector) Widen() bool {
	wanted, available := bitset.New(s.task.NumFacts()), bitset.New(s.task.NumFacts())
	for f := range s.users {
		wanted.Add(int(f))
	}
	for _, a := range s.actions {
		bitset.AddAll(wanted, s.task.Delete(ground.Effect(a)))
		bitset.AddAll(available, s.task.Add(ground.Effect(a)))
	}
	missing := func(f ground.Fact) bool { return !s.state.Holds(f) && !available.Has(int(f)) }
	before := len(s.actions)
	for _, nearOnly := range []bool{true, false} {
		for f := range wanted.All {
			for _, e := range s.task.Adders(ground.Fact(f)) {
				if s.work += 4; !nearOnly || !slices.ContainsFunc(s.conditions(e), missing) {
					s.choose(e, nil)
				}
			}
		}
		if len(s.actions) > before {
			return true
		}
	}
	return false
}

func (s *Selector) conditions(e ground.Effect) []ground.Fact {
	s.scratch = appendConditions(s.scratch[:0], s.task, e)
	return s.scratch
}

// choose selects an effect that follows an action with the given adds, if any.
func (s *Selector) choose(e ground.Effect, added []ground.Fact) {
	a := s.task.ActionOf(e)
	if s.selected.Insert(int(a)) {
		s.actions = append(s.actions, a)
	}
	for _, f := range s.conditions(e) {
		if user, used := s.users[f]; !used {
			if s.users[f] = a; !s.state.Holds(f) && !slices.Contains(added, f) {
				s.open = append(s.open, f)
			}
		} else if user != a {
			s.users[f] = several
		}
	}
}

// achiever picks the effect that adds a false fact.
func (s *Selector) achiever(f ground.Fact) (ground.Effect, bool) {
	if adders := s.task.Adders(f); len(adders) == 1 {
		return adders[0], true
	}
	var held []ground.Fact
	for _, g := range s.task.GroupsOf(f) {
		if value := s.current.of(g); value != ground.NoFact {
			held = append(held, value)
		}
	}
	slices.SortStableFunc(held, func(a, b ground.Fact) int { return len(s.task.Requirers(a)) - len(s.task.Requirers(b)) })
	for _, value := range held {
		if e, found := s.transition(value, f, nil); found {
			return e, true
		}
	}
	return 0, false
}

// restore goes on from each atom that a selected action adds: back to the atom it replaced if another
// action needs that, and on to the goal in its group.
func (s *Selector) restore() {
	for i := 0; i < len(s.actions); i++ { //nolint:intrange // the selection grows
		a := s.actions[i]
		added := s.task.Add(ground.Effect(a))
		for _, from := range added {
			for _, to := range s.task.Delete(ground.Effect(a)) {
				if user, used := s.users[to]; used && user != a && (inspect.ShareGroup(s.task, from, to) || s.task.Opposite(from) == to) {
					s.bridge(from, to, added)
				}
			}
			for _, g := range s.task.GroupsOf(from) {
				if target, found := s.targets[g]; found && target != from {
					s.bridge(from, target, added)
				}
			}
		}
	}
}

// bridge selects a transition that follows an action with the given adds.
func (s *Selector) bridge(from, to ground.Fact, added []ground.Fact) {
	if s.bridged[[2]ground.Fact{from, to}] || s.isTarget(from) {
		return
	}
	s.bridged[[2]ground.Fact{from, to}] = true
	if e, found := s.transition(from, to, added); found {
		s.choose(e, added)
	}
}

func (s *Selector) isTarget(f ground.Fact) bool {
	groups := s.task.GroupsOf(f)
	if len(groups) == 0 {
		return false
	}
	target, found := s.targets[groups[0]]
	return found && target == f
}

// transition returns the easiest effect that needs one fact and adds another.
func (s *Selector) transition(from, to ground.Fact, added []ground.Fact) (best ground.Effect, found bool) {
	candidates := s.task.Adders(to)
	if requirers := s.task.Requirers(from); len(requirers) < len(candidates) {
		candidates = requirers
	}
	s.work += 4 * len(candidates)
	least := math.MaxInt
	for _, e := range candidates {
		if !slices.Contains(s.task.Add(e), to) || !requires(s.task, e, from) {
			continue
		}
		if difficulty := s.difficulty(e, added); difficulty < least {
			best, least, found = e, difficulty, true
		}
	}
	return best, found
}

// difficulty ranks an effect by what it lacks, then by whether it adds something preferred, then by how
// much it touches: a block put on the table is in no other block's way.
func (s *Selector) difficulty(e ground.Effect, added []ground.Fact) int {
	const lacking, notPreferred = 1 << 20, 1 << 10
	conditions := s.conditions(e)
	difficulty := len(conditions) + len(s.task.Delete(e))
	for _, f := range conditions {
		if !s.state.Holds(f) && !slices.Contains(added, f) {
			difficulty += lacking
		}
	}
	if difficulty >= lacking || s.preferred == nil || !slices.ContainsFunc(s.task.Add(e), s.preferred) {
		difficulty += notPreferred
	}
	return difficulty
}

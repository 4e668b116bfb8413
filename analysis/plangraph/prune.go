package plangraph

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Pruning is what is known about the plans of a task.
type Pruning struct {
	Usable     bitset.Set    // every action that occurs in a plan
	Unsolvable bool          // no plan exists
	Conflict   []ground.Fact // the goal or two goals that no reachable state holds, if that is why
	Pairs      *Pairs        // every pair in a state that a plan visits; nil if no pass finished
}

// Prune finds actions that occur in no plan, by h² forwards and backwards in turn (Alcázar and
// Torralba, "A Reminder about the Importance of Computing and Exploiting Invariants in Planning",
// 2015). Each pass keeps to the pairs and actions that the passes before it have left.
//
// The result is sound even with an error: it is that of the passes that finished.
func Prune(meter *limit.Meter, task *ground.Task) (Pruning, error) {
	p := &pruner{meter: meter, task: task}
	p.Usable = bitset.New(task.NumActions())
	for a := range task.NumActions() {
		p.Usable.Add(a)
	}
	err := p.run()
	return p.Pruning, err
}

type pruner struct {
	Pruning
	meter    *limit.Meter
	task     *ground.Task
	literals *Literals

	after   packed.Lists[ground.Fact] // by action, what is known to hold after it
	touched packed.Lists[ground.Fact] // by action, what it may change
}

func (p *pruner) run() error {
	if err := inspect.Require("pruning by mutexes", p.task.Features(), accepts); err != nil {
		return err
	}
	if err := p.prepare(); err != nil {
		return err
	}
	if _, err := p.forwards(); err != nil {
		return err
	}
	if p.Conflict = p.Pairs.Conflict(p.task.Goal()); p.Conflict != nil {
		p.Unsolvable = true
		return nil
	}
	for pass := 0; ; pass++ {
		direction := p.backwards
		if pass%2 == 1 {
			direction = p.forwards
		}
		changed, err := direction()
		if err != nil {
			return err
		}
		p.Unsolvable = !p.Pairs.HasAll(p.task.Goal()) || !p.Pairs.HasAll(p.task.Initial().AppendFacts(nil))
		if p.Unsolvable || !changed {
			return nil
		}
	}
}

// prepare chooses the literals, and reads off the actions what holds after each.
func (p *pruner) prepare() error {
	task := p.task
	if err := reserve(p.meter, task.NumFacts()+1, 2); err != nil {
		return err
	}
	if err := p.meter.Spend(60 * task.NumEffects()); err != nil {
		return err
	}
	// Going backwards needs a literal for "this atom has been deleted". In a group of which
	// exactly one atom holds, the others say that.
	negate := bitset.New(task.NumFacts())
	for e := range ground.Effect(task.NumEffects()) {
		bitset.AddAll(negate, task.Delete(e))
	}
	for _, g := range exactlyOneGroups(task) {
		bitset.RemoveAll(negate, task.Group(g))
	}
	p.literals = newLiterals(task, negate)

	var after, touched []ground.Fact
	mayDelete := bitset.New(p.literals.Len())
	for a := range ground.Action(task.NumActions()) {
		touched = touched[:0]
		for e := range inspect.Effects(task, a) {
			touched = p.literals.AppendDeletes(touched, e)
		}
		bitset.AddAll(mayDelete, touched)
		after = p.literals.AppendAdds(append(after[:0], task.Precondition(a)...), ground.Effect(a))
		after = slices.DeleteFunc(after, func(f ground.Fact) bool {
			return mayDelete.Has(int(f)) || p.literals.IsDerived(f)
		})
		bitset.RemoveAll(mayDelete, touched)

		for e := range inspect.Effects(task, a) {
			touched = p.literals.AppendAdds(touched, e)
		}
		if inspect.IsConditional(task, a) {
			slices.Sort(touched)
			touched = slices.Compact(touched)
		}
		p.after.Append(after)
		p.touched.Append(touched)
	}
	return nil
}

// forwards keeps the pairs and actions that can be reached from the initial state.
func (p *pruner) forwards() (changed bool, err error) {
	ops, err := progression(p.meter, p.literals)
	if err != nil {
		return false, err
	}
	return p.keepReached(ops, p.literals.holdingIn(p.task.Initial()))
}

// backwards keeps the pairs and actions from which a goal state can be reached. An action is undone
// where what follows it holds; then all that it touches may have had any value that its
// precondition allows. Derived literals may hold anywhere.
func (p *pruner) backwards() (changed bool, err error) {
	ops := newOperators(p.literals, p.task.NumActions())
	var adds, ensures []ground.Fact
	for a := range p.task.NumActions() {
		adds, ensures = adds[:0], ensures[:0]
		before, touched := p.task.Precondition(ground.Action(a)), p.touched.At(a)
		for _, f := range touched {
			if p.Usable.Has(a) && bitset.HasAll(p.Pairs.Row(f), before) {
				adds = append(adds, f)
				if slices.Contains(before, f) {
					ensures = append(ensures, f)
				}
			}
		}
		ops.append(p.after.At(a), adds, touched, ensures)
		if err := p.meter.Spend(20 + len(touched)*len(before)); err != nil {
			return false, err
		}
	}
	ops.appendFree(func(ground.Fact) bool { return true })

	atGoal := slices.Clone(p.Pairs.Row(p.literals.always))
	p.Pairs.narrow(atGoal, p.task.Goal())
	return p.keepReached(ops, atGoal)
}

// keepReached keeps only what operators reach from the states made of some literals.
func (p *pruner) keepReached(ops *operators, start bitset.Set) (changed bool, err error) {
	if err := reserve(p.meter, p.literals.Len(), 2); err != nil {
		return false, err
	}
	reached := pairsOf(start)
	if p.Pairs != nil {
		reached.bits.And(p.Pairs.bits)
	}
	grower := newGrower(p.meter, ops, reached)
	grower.allowed, grower.usable = p.Pairs, p.Usable
	if err := grower.levelOff(); err != nil {
		return false, err
	}
	usable := p.Usable.Count()
	p.Usable.And(grower.enabled)
	changed = p.Pairs == nil || p.Usable.Count() < usable || !slices.Equal(reached.bits, p.Pairs.bits)
	p.Pairs = reached
	return changed, nil
}

// exactlyOneGroups returns the mutex groups of which some atom always holds: one holds at the
// start, and whatever deletes one also adds one.
func exactlyOneGroups(task *ground.Task) []ground.Group {
	canEmpty := bitset.New(task.NumGroups())
	refilledBy := make([]ground.Effect, task.NumGroups()) // the last such effect, plus 1
	for e := range ground.Effect(task.NumEffects()) {
		for _, adder := range [...]ground.Effect{e, ground.Effect(task.ActionOf(e))} {
			for _, f := range task.Add(adder) {
				for _, g := range task.GroupsOf(f) {
					refilledBy[g] = e + 1
				}
			}
		}
		for _, f := range task.Delete(e) {
			for _, g := range task.GroupsOf(f) {
				if refilledBy[g] != e+1 {
					canEmpty.Add(int(g))
				}
			}
		}
	}
	var groups []ground.Group
	initial := task.Initial()
	for g := range ground.Group(task.NumGroups()) {
		if !canEmpty.Has(int(g)) && slices.ContainsFunc(task.Group(g), initial.Holds) {
			groups = append(groups, g)
		}
	}
	return groups
}

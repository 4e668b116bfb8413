package plangraph

import (
	"math/bits"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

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

// group is a set of atoms, as the words of a row in which it has members.
type group []groupWord

type groupWord struct {
	index   int
	members uint64
}

func newGroup(atoms []ground.Fact) group {
	var g group
	for _, f := range slices.Sorted(slices.Values(atoms)) {
		if index := int(f) / 64; len(g) == 0 || g[len(g)-1].index != index {
			g = append(g, groupWord{index: index})
		}
		g[len(g)-1].members |= 1 << (f % 64)
	}
	return g
}

// within counts the members of a group in a set, up to two, and returns the last one counted.
func (g group) within(set bitset.Set) (count int, member ground.Fact) {
	for _, word := range g {
		if members := set[word.index] & word.members; members != 0 {
			member = ground.Fact(64*word.index + bits.TrailingZeros64(members))
			if count += bits.OnesCount64(members); count > 1 {
				return 2, member
			}
		}
	}
	return count, member
}

// side is what is known about the state on one side of an action.
type side struct {
	pairs    *Pairs
	reached  bitset.Set
	certain  []ground.Fact
	possible bitset.Set
}

func (p *pruner) newSide() *side {
	return &side{pairs: p.Pairs, reached: p.Pairs.Row(p.literals.always), possible: bitset.New(p.literals.Len())}
}

func (s *side) reset(certain []ground.Fact) {
	s.certain = append(s.certain[:0], certain...)
	copy(s.possible, s.reached)
	s.pairs.narrow(s.possible, certain)
}

// disambiguate makes certain each atom that is the only possible one of its group.
func (s *side) disambiguate(groups []group) (learned, possible bool) {
	for _, g := range groups {
		switch count, atom := g.within(s.possible); {
		case count == 0:
			return learned, false
		case count == 1 && !slices.Contains(s.certain, atom):
			s.certain = append(s.certain, atom)
			s.possible.And(s.pairs.Row(atom))
			learned = true
		}
	}
	return learned, bitset.HasAll(s.possible, s.certain)
}

// disambiguate adds to what is known before and after each action, and drops the actions for which
// that is contradictory.
func (p *pruner) disambiguate() error {
	before, after := p.newSide(), p.newSide()
	// A group with one atom left says nothing about any action.
	groups := slices.DeleteFunc(slices.Clone(p.groups), func(g group) bool {
		count, _ := g.within(before.reached)
		return count == 1
	})
	untouched := slices.Clone(p.literals.basic)
	actions := p.task.NumActions()
	allBefore := packed.NewLists[ground.Fact](actions, len(p.before.Items()))
	allAfter := packed.NewLists[ground.Fact](actions, len(p.after.Items()))
	for a := range actions {
		if !p.Usable.Has(a) {
			allBefore.Append(nil)
			allAfter.Append(nil)
			continue
		}
		before.reset(p.before.At(a))
		after.reset(p.after.At(a))
		bitset.RemoveAll(untouched, p.touched.At(a))
		rounds, possible := disambiguateBoth(before, after, untouched, groups)
		bitset.AddAll(untouched, p.touched.At(a))
		p.Usable.Put(a, possible)
		allBefore.Append(before.certain)
		allAfter.Append(after.certain)
		rows := len(before.certain) + len(after.certain) + 4*rounds
		if err := p.meter.Spend(rows*(2+len(untouched)/4) + 4*rounds*len(groups)); err != nil {
			return err
		}
	}
	p.before, p.after = allBefore, allAfter
	return nil
}

// disambiguateBoth disambiguates the two sides of an action until neither learns more. They agree
// on the literals that the action leaves untouched.
func disambiguateBoth(before, after *side, untouched bitset.Set, groups []group) (rounds int, possible bool) {
	for rounds = 1; ; rounds++ {
		for i, same := range untouched {
			either := before.possible[i] ^ after.possible[i]
			before.possible[i] &^= either & same
			after.possible[i] &^= either & same
		}
		learnedBefore, possibleBefore := before.disambiguate(groups)
		learnedAfter, possibleAfter := after.disambiguate(groups)
		if possible = possibleBefore && possibleAfter; !possible || !learnedBefore && !learnedAfter {
			return rounds, possible
		}
	}
}

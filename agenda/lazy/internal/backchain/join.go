package backchain

import (
	"cmp"
	"slices"

	"github.com/cairn-planner/cairn/internal/hashing"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

const (
	usualBreadth = 256
	// fewMatches is how many a static atom may have, and still bind a variable without help from the state.
	fewMatches = 8
	// lookUpWork is the work of matching one pattern.
	lookUpWork = 12
)

func (it *item) eachLiteral(visit func(p *lifted.Pattern, value bool)) {
	for _, condition := range it.Conditions() {
		for i := range condition.Present {
			visit(&condition.Present[i], true)
		}
		for i := range condition.Absent {
			visit(&condition.Absent[i], false)
		}
	}
}

// advance binds an item further, until it has to wait for a subgoal or is finished. It reports whether the static
// conditions leave it any chance.
func (c *Chainer) advance(it item) (isPossible bool) {
	if c.isSatisfied(it.subgoal) {
		if c.subgoals[it.subgoal].literal == noLiteral {
			c.postpone(advanceItem, it)
		}
		return true
	}
	if it.Schema == nil {
		c.advanceRefutation(it)
		return true
	}
	found, first := survey{unmet: noLiteral}, len(c.generators)
	switch isPossible = c.survey(&it, &found); {
	case !isPossible:
	case found.isPast || c.undoesProtected(it.Way):
	case found.unmet != noLiteral && c.Harm != nil && it.subgoal == 0 && c.deletes(it.Way, found.unmet):
		// The harm would only be hidden in the step before.
	case found.unmet != noLiteral:
		c.await(it, found.unmet, it.depth+found.numUnmet)
	case len(c.generators) > first:
		c.branch(it, c.generators[first:])
	default:
		c.tryObjects(it, 0)
	}
	c.generators = c.generators[:first]
	return isPossible
}

// A survey says how the conditions of an item stand.
type survey struct {
	unmet    lifted.Literal // the one to wait for
	numUnmet int32
	isPast   bool // one of them lies back up a one-way road
}

// A generator is an atom that is wanted present, and has an unbound variable.
type generator struct {
	pattern           *lifted.Pattern
	matches           int
	isStatic, isBound bool // the second says that some argument is
}

// survey reports whether an item's static conditions can hold, and pushes its generators.
func (c *Chainer) survey(it *item, found *survey) bool {
	possible := !it.Schema.Precondition.Confuses(it.Binding) && !it.Effect.Condition.Confuses(it.Binding)
	it.eachLiteral(func(p *lifted.Pattern, value bool) {
		if !possible {
			return
		}
		c.meter.Charge(lookUpWork)
		holds, isComplete := c.state.Test(p, it.Binding)
		switch isStatic := c.isStatic(p); {
		case !isComplete && value:
			g := c.generatorOf(it, p)
			c.generators, possible = append(c.generators, g), !isStatic || g.matches > 0
		case !isComplete || holds == value:
		case isStatic:
			possible = false
		default:
			c.noteUnmet(c.state.Instantiate(p, it.Binding).Literal(value), found)
		}
	})
	return possible
}

// noteUnmet prefers to wait for the oldest subgoal. That is often one which the item serves, and then nothing is wasted
// on the others.
func (c *Chainer) noteUnmet(l lifted.Literal, found *survey) {
	if c.Support(l) != nil {
		return
	}
	found.isPast = found.isPast || c.OneWay != nil && c.OneWay.IsPast(l)
	age := func(l lifted.Literal) uint32 { return uint32(c.subgoalOf.Get(l) - 1) }
	if found.numUnmet++; found.unmet == noLiteral || age(l) < age(found.unmet) {
		found.unmet = l
	}
}

func (c *Chainer) generatorOf(it *item, p *lifted.Pattern) generator {
	g := generator{pattern: p, isStatic: c.isStatic(p)}
	g.isBound = slices.ContainsFunc(p.Terms(), func(t lifted.Term) bool { return t.Value(it.Binding) != lifted.Unbound })
	switch {
	case !c.task.IsDerived(p.Predicate()):
		matches := c.state.Match(p, it.Binding)
		g.matches = matches.Len()
	case g.isBound && !c.traitsOf(p.Predicate()).isRecursive:
		g.matches = fewMatches // to count them is as dear as to try them
	default:
		g.matches, g.isBound = c.task.NumObjects(), false
	}
	return g
}

// rank is lowest for the generator that says most: one that starts from a known object, and then a map or a table.
// Without such a start, what holds now says more.
func (g *generator) rank() int {
	switch {
	case g.isBound && g.isStatic:
		return 0
	case g.isBound:
		return 1
	case !g.isStatic:
		return 2
	}
	return 3
}

// branch binds variables by the best generator. Where the state offers other values for those, it tries them too: a
// truck may be chosen for being near the parcel, or near the place where that is to go.
func (c *Chainer) branch(it item, open []generator) {
	focus := slices.MinFunc(open, func(a, b generator) int { return cmp.Or(a.rank()-b.rank(), a.matches-b.matches) })
	if !focus.isBound && !it.isSteered {
		it.isSteered = true
		if c.tryWanted(it, open) && c.IsProtected != nil {
			return // other objects would only be a way round the protection
		}
	}
	open = slices.DeleteFunc(open, func(g generator) bool {
		isRival := focus.isStatic && focus.matches > max(fewMatches, g.matches) || !focus.isStatic && g.rank() == focus.rank()
		return g.pattern != focus.pattern && (g.isStatic || !isRival || !shareUnbound(g.pattern, focus.pattern, it.Binding))
	})
	slices.SortStableFunc(open, func(a, b generator) int { return a.matches - b.matches })
	it.mayRecur = it.mayRecur || len(open) > 1
	for _, g := range open {
		switch anySuits := c.tryMatches(it, g.pattern, 0); {
		case focus.isStatic || c.subgoals[it.subgoal].literal != noLiteral && c.isSatisfied(it.subgoal):
		case anySuits || c.tryByproducts(it, g.pattern):
			it.pattern = g.pattern
			c.postpone(askForPattern, it)
		default:
			c.awaitPattern(it, g.pattern)
		}
	}
}

func shareUnbound(a, b *lifted.Pattern, binding lifted.Binding) bool {
	return slices.ContainsFunc(a.Terms(), func(t lifted.Term) bool {
		return t.Value(binding) == lifted.Unbound && slices.Contains(b.Terms(), t)
	})
}

// breadth returns how many values may have been tried after another go.
func (c *Chainer) breadth(tried int) int { return max(cmp.Or(c.Breadth, usualBreadth), 4*tried) }

// tryMatches goes on with some of the true atoms that fit a pattern, and reports whether any suits the static conditions.
func (c *Chainer) tryMatches(it item, p *lifted.Pattern, skip int) (anySuits bool) {
	w := walk{item: it, skip: skip}
	c.meter.Charge(skip)
	if c.task.IsDerived(p.Predicate()) {
		w = c.walkDerived(w, p)
	} else {
		matches := c.state.Match(p, it.Binding)
		for goOn := true; goOn && matches.Next(); {
			goOn = c.tryMatch(&w)
		}
		matches.Close()
	}
	if w.isCutShort {
		it.pattern, it.skip = p, w.tried
		c.postpone(tryMoreMatches, it)
	}
	return w.anySuits
}

// A walk goes through the matches of one pattern of an item.
type walk struct {
	item                 item
	skip, tried          int
	anySuits, isCutShort bool
}

// walkDerived stands apart so that only its walks are kept on the heap.
func (c *Chainer) walkDerived(w walk, p *lifted.Pattern) walk {
	c.state.EachMatch(w.item.Schema, p, w.item.Binding, func() bool { return c.tryMatch(&w) })
	return w
}

func (c *Chainer) tryMatch(w *walk) (goOn bool) {
	if w.tried++; w.tried > w.skip {
		w.anySuits = w.item.mayRecur && c.hasVisited(&w.item) || c.advance(w.item) || w.anySuits
	}
	w.isCutShort = w.tried >= c.breadth(w.skip) || c.isSatisfied(w.item.subgoal) || c.isOver()
	return !w.isCutShort
}

// tryObjects goes on with some objects for a variable that no atom binds, or finishes an item that has none.
func (c *Chainer) tryObjects(it item, skip int) {
	for _, condition := range it.Conditions() {
		for _, slot := range condition.Variables {
			if it.Binding[slot] != lifted.Unbound {
				continue
			}
			members := it.Schema.Domain(slot).Members()
			for it.skip = skip; it.skip < min(c.breadth(skip), len(members)) && !c.isSatisfied(it.subgoal) && !c.isOver(); it.skip++ {
				it.Binding[slot] = members[it.skip]
				c.advance(it)
			}
			if it.Binding[slot] = lifted.Unbound; it.skip < len(members) {
				c.postpone(tryMoreObjects, it)
			}
			return
		}
	}
	if !c.isVoid(&it) {
		c.finish(it)
	}
}

// hasVisited notes an item, and reports whether it has been met before.
func (c *Chainer) hasVisited(it *item) bool {
	if _, known := c.patterns[it.Pattern]; !known {
		c.patterns[it.Pattern] = int32(len(c.patterns))
	}
	hash := hashing.Mix(uint64(it.subgoal)<<32 | uint64(c.patterns[it.Pattern]))
	for _, object := range it.Binding {
		hash = hashing.Mix(hash + uint64(object))
	}
	was := c.visited[hash]
	c.visited[hash] = true
	return was
}

// isVoid reports whether a step adds the atom that it is meant to delete.
func (c *Chainer) isVoid(it *item) bool {
	l := c.subgoals[it.subgoal].literal
	return l != noLiteral && !l.Value() && isAdded(it.Way, it.Pattern)
}

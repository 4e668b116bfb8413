package backchain

import (
	"cmp"
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// search is the memory of one query.
type search struct {
	Query
	end   int64 // of its work
	level int   // the discrepancies that are allowed

	subgoals  []subgoal                           // the first is the query's
	subgoalOf packed.Array[lifted.Literal, int32] // its place plus one
	partials  packed.ListSet[lifted.Object]       // the keys of the others
	partialAt []int32                             // by key: its place
	patterns  map[*lifted.Pattern]int32           // numbers for the keys

	items    []item
	bindings []lifted.Object // of the items
	queue    packed.Heap[job]
	later    []job           // for the next level
	visited  map[uint64]bool // hashes of the items that several joins may lead to

	generators []generator // a stack
	scratch    []lifted.Literal
	arguments  []lifted.Object
}

// A subgoal asks for a literal, or for any false atom that fits a pattern with some variables bound.
type subgoal struct {
	literal lifted.Literal // noLiteral for a pattern
	asker   lifted.Way     // for a pattern: its schema and binding, and the pattern itself
	depth   int32          // at which it was first wanted
	// above has a bit for each other predicate on the way to it from the query, or from the last penalty.
	above uint64

	isExpanded bool
	waiting    []int32          // items
	answers    []lifted.Literal // of a pattern
}

const noLiteral lifted.Literal = -1

// An item is a way to meet a subgoal, with some of its variables bound.
type item struct {
	lifted.Way
	subgoal, depth int32
	isSteered      bool // it has been tried with the objects that the steps above it want
	mayRecur       bool // another order of joins may bind it alike

	todo []lifted.Literal // in place of a way: the literals that together refute a derived atom
	done int              // how many of those are known to be met

	pattern *lifted.Pattern // that it waits for, or goes on with
	skip    int             // the values that have been tried
}

type job struct {
	kind  jobKind
	place int32 // of a subgoal or an item
}

type jobKind uint8

const (
	expandSubgoal jobKind = iota
	advanceItem
	tryMoreMatches
	tryMoreObjects
	askForPattern
	finishItem
)

// maxPreparation bounds the depth of a search that weighs harm.
const maxPreparation = 2

// Find looks for a support of a false literal.
func (c *Chainer) Find(q Query) Outcome {
	if c.Support(q.Goal) != nil {
		return Found
	}
	c.start(q)
	for c.Support(q.Goal) == nil {
		switch {
		case c.isOver() && c.level == 0:
			return Unknown
		case c.isOver():
			return Unlikely
		case c.queue.Len() > 0:
			_, next := c.queue.Pop()
			c.run(next)
		case len(c.later) == 0:
			return Impossible
		default:
			for _, j := range c.later {
				c.queue.Push(float64(c.items[j.place].depth), j)
			}
			c.end = min(c.end, c.meter.Spent()+c.Patience)
			c.level, c.later = c.level+1, c.later[:0]
		}
	}
	return Found
}

func (c *Chainer) start(q Query) {
	for i := range c.subgoals {
		if l := c.subgoals[i].literal; l != noLiteral {
			c.subgoalOf[l] = 0
		}
	}
	c.Query, c.end, c.level = q, c.meter.Spent()+q.Budget, 0
	c.subgoals, c.items, c.bindings, c.later = c.subgoals[:0], c.items[:0], c.bindings[:0], c.later[:0]
	if len(c.partialAt) > 0 {
		c.partials, c.partialAt = packed.ListSet[lifted.Object]{}, c.partialAt[:0]
	}
	if len(c.visited) > 0 {
		c.visited = map[uint64]bool{}
	}
	c.queue.Clear()
	*c.subgoalOf.At(q.Goal) = c.addSubgoal(subgoal{literal: q.Goal}) + 1
	c.schedule(0, 0)
}

func (c *Chainer) isOver() bool { return c.meter.Spend(16) != nil || c.meter.Spent() > c.end }

func (c *Chainer) run(j job) {
	if j.kind == expandSubgoal {
		c.expand(j.place)
		return
	}
	it := c.items[j.place]
	if c.isSatisfied(it.subgoal) {
		if c.subgoals[it.subgoal].literal == noLiteral {
			c.later = append(c.later, j)
		}
		return
	}
	switch j.kind {
	case advanceItem:
		c.advance(it)
	case tryMoreMatches:
		c.tryMatches(it, it.pattern, it.skip)
	case tryMoreObjects:
		c.tryObjects(it, it.skip)
	case askForPattern:
		c.awaitPattern(it, it.pattern)
	case finishItem:
		c.answer(&it)
	case expandSubgoal:
	}
}

// isSatisfied reports whether a subgoal has all the answers that it gets at this level.
func (c *Chainer) isSatisfied(place int32) bool {
	g := &c.subgoals[place]
	if g.literal != noLiteral {
		return c.supportOf.Get(g.literal) > 0
	}
	return len(g.answers) >= 1<<min(2*c.level, 30)
}

// save keeps an item, with a binding of its own.
func (c *Chainer) save(it item) int32 {
	it.Binding = keep(&c.bindings, it.Binding)
	c.items = append(c.items, it)
	return int32(len(c.items) - 1)
}

func (c *Chainer) postpone(kind jobKind, it item) { c.later = append(c.later, job{kind, c.save(it)}) }

func (c *Chainer) addSubgoal(g subgoal) int32 {
	place := len(c.subgoals)
	c.subgoals = slices.Grow(c.subgoals, 1)[:place+1]
	g.depth, g.waiting, g.answers = -1, c.subgoals[place].waiting[:0], c.subgoals[place].answers[:0]
	c.subgoals[place] = g
	return int32(place)
}

// schedule sees to it that a subgoal is expanded no deeper than given.
func (c *Chainer) schedule(place, depth int32) *subgoal {
	g := &c.subgoals[place]
	if !g.isExpanded && (g.depth < 0 || depth < g.depth) && (c.Harm == nil || depth <= maxPreparation) {
		g.depth = depth
		c.queue.Push(float64(depth), job{expandSubgoal, place})
	}
	return g
}

// cyclePenalty is the depth that is added where a chain comes back to a predicate that it has left. A parcel is
// rather carried all the way than handed over, although the two legs of that would each be shorter.
const cyclePenalty = 64

// descend returns the predicates above a new subgoal, and its penalty.
func (c *Chainer) descend(from int32, to lifted.Predicate) (above uint64, penalty int32) {
	g := &c.subgoals[from]
	var own lifted.Predicate
	if g.literal != noLiteral {
		own = c.state.Predicate(g.literal.Atom())
	} else {
		own = g.asker.Pattern.Predicate()
	}
	switch {
	case own == to:
		return g.above, 0
	case g.above>>(to%64)&1 != 0:
		return 1 << (own % 64), cyclePenalty
	}
	return g.above | 1<<(own%64), 0
}

// await has an item go on once a literal has a support.
func (c *Chainer) await(it item, l lifted.Literal, depth int32) {
	above, penalty := c.descend(it.subgoal, c.state.Predicate(l.Atom()))
	if place := c.subgoalOf.At(l); *place == 0 {
		*place = c.addSubgoal(subgoal{literal: l, above: above}) + 1
	}
	g := c.schedule(c.subgoalOf[l]-1, depth+penalty)
	g.waiting = append(g.waiting, c.save(it))
}

// awaitPattern has an item go on with each false atom that is found for one of its patterns.
func (c *Chainer) awaitPattern(it item, p *lifted.Pattern) {
	if _, known := c.patterns[p]; !known {
		c.patterns[p] = int32(len(c.patterns))
	}
	it.pattern = p
	waiter := c.save(it)
	c.arguments, _ = p.AppendArguments(append(c.arguments[:0], lifted.Object(c.patterns[p])), it.Binding)
	key := c.partials.Insert(c.arguments)
	above, penalty := c.descend(it.subgoal, p.Predicate())
	if key == len(c.partialAt) {
		asker := lifted.Way{Change: lifted.Change{Schema: it.Schema, Pattern: p}, Binding: c.items[waiter].Binding}
		c.partialAt = append(c.partialAt, c.addSubgoal(subgoal{literal: noLiteral, asker: asker, above: above}))
	}
	g := c.schedule(c.partialAt[key], it.depth+1+penalty)
	g.waiting = append(g.waiting, waiter)
	for _, l := range g.answers {
		c.resumeWith(waiter, l)
	}
}

// resumeWith binds the pattern that an item waits for to an atom.
func (c *Chainer) resumeWith(waiter int32, l lifted.Literal) {
	place := c.save(c.items[waiter])
	if it := &c.items[place]; it.Schema.Unify(it.pattern, c.state.Arguments(l.Atom()), it.Binding) {
		c.queue.Push(float64(it.depth), job{advanceItem, place})
	}
}

// expand starts an item for each way to meet a subgoal.
func (c *Chainer) expand(place int32) {
	g := c.subgoals[place]
	if g.isExpanded || c.isSatisfied(place) {
		return
	}
	if c.subgoals[place].isExpanded = true; g.literal != noLiteral && c.OneWay != nil && c.OneWay.IsPast(g.literal) {
		return
	}
	var key wayKey
	var arguments []lifted.Object
	if g.literal != noLiteral {
		key, arguments = wayKey{c.state.Predicate(g.literal.Atom()), g.literal.Value()}, c.state.Arguments(g.literal.Atom())
	} else {
		c.arguments, _ = g.asker.Pattern.AppendArguments(c.arguments[:0], g.asker.Binding)
		key, arguments = wayKey{g.asker.Pattern.Predicate(), true}, keep(&c.bindings, c.arguments)
	}
	if !key.value && c.task.IsDerived(key.predicate) {
		for _, todo := range c.refutations(g.literal.Atom()) {
			c.advance(item{subgoal: place, depth: g.depth, todo: todo})
		}
		return
	}
	for _, change := range c.waysTo(key) {
		c.arguments = change.Schema.Unbound(c.arguments[:0])
		if c.meter.Charge(4); change.Schema.Unify(change.Pattern, arguments, c.arguments) {
			c.advance(item{Way: lifted.Way{Change: change, Binding: keep(&c.bindings, c.arguments)}, subgoal: place, depth: g.depth})
		}
	}
}

type wayKey struct {
	predicate lifted.Predicate
	value     bool
}

// waysTo lists the changes with the fewest variables first, since those disturb least.
func (c *Chainer) waysTo(key wayKey) []lifted.Change {
	ways, known := c.ways[key]
	if !known {
		ways = slices.SortedStableFunc(slices.Values(c.task.Changes(key.predicate, key.value)), func(a, b lifted.Change) int {
			return cmp.Compare(len(a.Schema.Precondition.Variables), len(b.Schema.Precondition.Variables))
		})
		c.ways[key] = ways
	}
	return ways
}

// finish takes an item whose needs are all met. If harm counts, it waits for the items that might do less.
func (c *Chainer) finish(it item) {
	if it.subgoal != 0 || c.Harm == nil || it.Schema == nil {
		c.answer(&it)
		return
	}
	price := float64(c.draft(c.Goal, &it).Steps - 1)
	c.EachLoss(it.Way, func(l lifted.Literal) { price += c.Harm(l) })
	c.queue.Push(price, job{finishItem, c.save(it)})
}

// answer meets the subgoal of a finished item.
func (c *Chainer) answer(it *item) {
	g := &c.subgoals[it.subgoal]
	l := g.literal
	if l == noLiteral {
		l = c.state.Instantiate(it.Pattern, it.Binding).Literal(true)
	}
	support := c.draft(l, it)
	if c.overshoots(&support) {
		return
	}
	if g.literal == noLiteral {
		c.arguments = append(c.arguments[:0], g.asker.Binding...)
		if c.state.Holds(l) || slices.Contains(g.answers, l) || !g.asker.Schema.Unify(g.asker.Pattern, c.state.Arguments(l.Atom()), c.arguments) {
			return
		}
		g.answers = append(g.answers, l)
		c.meter.Charge(len(g.answers) / 4)
		for _, waiter := range g.waiting {
			c.resumeWith(waiter, l)
		}
	}
	if c.Support(l) == nil {
		c.record(support)
	}
}

// record gives a literal its support, and wakes the items that wait for it.
func (c *Chainer) record(s Support) {
	s.Needs, s.Way.Binding = keep(&c.needs, s.Needs), keep(&c.objects, s.Way.Binding)
	c.supports = append(c.supports, s)
	*c.supportOf.At(s.Literal) = int32(len(c.supports))
	if place := c.subgoalOf.Get(s.Literal); place > 0 {
		for _, waiter := range c.subgoals[place-1].waiting {
			c.queue.Push(float64(c.items[waiter].depth), job{advanceItem, waiter})
		}
	}
}

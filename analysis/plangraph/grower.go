package plangraph

import (
	"math/bits"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// chunks is a set of parts of a row. A row has at most 64 parts, of equally many words.
type chunks uint64

const wholeRow = ^chunks(0)

// A grower adds to a relation the pairs that operators can bring about.
//
// What can hold beside all of an operator's needs is the intersection of their rows. Less the
// deletes, that joins the row of each add. Two things keep this quick. An operator fires again only
// on the parts of its needs' rows that have changed. And symmetry is restored once in each round,
// in blocks of 64 by 64 bits.
type grower struct {
	*operators
	meter *limit.Meter

	from, to *Pairs     // what operators read and write; the same when levels do not matter
	allowed  *Pairs     // if not nil, the only pairs to add
	usable   bitset.Set // if not nil, the only actions to apply
	steps    *stepIndex // if not nil, actions also fire in parallel

	enabled    bitset.Set // the operators whose needs can hold together
	chunkShift uint       // a chunk has 1<<chunkShift words
	changed    []chunks   // by literal, in the round before
	changing   []chunks   // by literal, in this round
	unmirrored bitset.Set // the blocks that have changed since the last call of mirror

	beside, after bitset.Set // what can hold beside the current operator's needs, and after it
	work          int
}

func newGrower(meter *limit.Meter, ops *operators, start *Pairs) *grower {
	g := &grower{
		operators: ops, meter: meter, from: start, to: start,
		enabled:    bitset.New(ops.count()),
		chunkShift: uint(bits.Len(uint(start.words-1) / 64)),
		changed:    make([]chunks, 64*start.words),
		changing:   make([]chunks, 64*start.words),
		unmirrored: bitset.New(start.words * start.words),
		beside:     bitset.New(ops.Len()),
		after:      bitset.New(ops.Len()),
	}
	g.changing[ops.always] = wholeRow
	for f := range start.Row(ops.always).All {
		g.changing[f] = wholeRow
	}
	return g
}

// levelOff grows the relation in place until nothing changes. Until then it is not sound.
func (g *grower) levelOff() error {
	for g.startRound() {
		if err := g.fireAll(0, g.count()); err != nil {
			return err
		}
	}
	return nil
}

// startRound reports whether the round before changed anything.
func (g *grower) startRound() bool {
	g.changed, g.changing = g.changing, g.changed
	clear(g.changing)
	return anyChunk(g.changed)
}

func anyChunk(rows []chunks) bool {
	return slices.ContainsFunc(rows, func(parts chunks) bool { return parts != 0 })
}

// fireAll fires, of a range of operators, those that may bring about something new.
func (g *grower) fireAll(first, end int) error {
	for op := first; op < end; op++ {
		needs := g.needs.At(op)
		var stale, fresh chunks
		for _, f := range needs {
			stale |= g.changed[f]
			fresh |= g.changing[f]
		}
		g.work += 1 + len(needs)/2
		if g.enabled.Has(op) {
			if stale != 0 {
				g.fire(op, stale)
			}
		} else if stale|fresh != 0 && g.isUsable(op) && g.from.HasAll(needs) {
			g.enabled.Add(op)
			g.fire(op, wholeRow)
		}
		if g.work > 1<<10 {
			if err := g.settleWork(); err != nil {
				return err
			}
		}
	}
	g.mirror()
	return g.settleWork()
}

func (g *grower) settleWork() error {
	work := g.work
	g.work = 0
	return g.meter.Spend(work)
}

func (g *grower) isUsable(op int) bool {
	if g.usable == nil || op >= g.numEffects {
		return true
	}
	action, _, _ := g.siblings(op)
	return g.usable.Has(action)
}

// fire adds the pairs that an operator brings about, at least within some parts of the rows.
func (g *grower) fire(op int, parts chunks) {
	if len(g.adds.At(op)) == 0 {
		return
	}
	if _, first, end := g.siblings(op); first < end || g.steps != nil {
		parts = wholeRow // other operators' needs may lie anywhere
	}
	for parts != 0 {
		// The next run of parts, as a range of words.
		skipped := bits.TrailingZeros64(uint64(parts))
		parts |= parts - 1
		through := bits.TrailingZeros64(uint64(^parts))
		parts &= parts + 1
		lo, hi := min(skipped<<g.chunkShift, g.to.words), min(through<<g.chunkShift, g.to.words)

		g.findAfter(op, lo, hi)
		for _, f := range g.adds.At(op) {
			g.join(f, lo, hi)
		}
	}
}

// findAfter works out, for a range of words, what can hold after an operator.
func (g *grower) findAfter(op, lo, hi int) {
	needs := g.needs.At(op)
	after := g.after[lo:hi]
	copy(after, g.from.Row(needs[0])[lo:hi])
	for _, f := range needs[1:] {
		after.And(g.from.Row(f)[lo:hi])
	}
	g.work += (len(needs) + 1) * (2 + len(after)/4)

	unconditional, first, end := g.siblings(op)
	if first < end || g.steps != nil {
		copy(g.beside, g.after)
	}
	if op < g.numEffects {
		// Derived literals do not persist: the rules derive them anew.
		after.And(g.basic[lo:hi])
		bitset.RemoveAll(g.after, g.deletes.At(op))
		if g.steps != nil {
			g.addParallel(op)
		}
	}
	if first < end {
		bitset.AddAll(g.after, g.adds.At(unconditional))
		for sibling := first; sibling < end; sibling++ {
			if g.enabled.Has(sibling) && bitset.HasAll(g.beside, g.task.Condition(ground.Effect(sibling))) {
				bitset.AddAll(g.after, g.adds.At(sibling))
			}
		}
		g.work += 3 * (end - first)
	}
	bitset.AddAll(g.after, g.adds.At(op))
	if g.allowed != nil {
		for _, f := range g.ensures.At(op) {
			after.And(g.allowed.Row(f)[lo:hi])
			g.work += 2 + len(after)/4
		}
	}
}

// join adds a range of words of g.after to a literal's row.
func (g *grower) join(f ground.Fact, lo, hi int) {
	if opposite := int(g.opposite[f]); opposite >= 0 && g.after.Has(opposite) {
		g.after.Remove(opposite)
		defer g.after.Add(opposite)
	}
	after := g.after[lo:hi]
	row, allowed := g.to.Row(f)[lo:hi], after
	if g.allowed != nil {
		allowed = g.allowed.Row(f)[lo:hi]
	}
	firstBlock := int(f) / 64 * g.to.words
	for i, word := range after {
		if fresh := word &^ row[i]; fresh != 0 && fresh&allowed[i] != 0 {
			row[i] |= fresh & allowed[i]
			g.changing[f] |= g.chunkOf(lo + i)
			g.unmirrored.Add(firstBlock + lo + i)
		}
	}
	g.work += 3 + len(after)/3
}

func (g *grower) chunkOf(word int) chunks { return 1 << (uint(word) >> (g.chunkShift % 64) % 64) }

// mirror makes the relation symmetric again.
func (g *grower) mirror() {
	var block [64]uint64
	words, matrix := g.to.words, g.to.bits
	for at := range g.unmirrored.All {
		down, across := at/words, at%words
		for i := range block {
			block[i] = matrix[(64*down+i)*words+across]
		}
		transpose(&block)
		chunk := g.chunkOf(down)
		for i, word := range &block {
			f := 64*across + i
			if target := &matrix[f*words+down]; word&^*target != 0 {
				*target |= word
				g.changing[f] |= chunk
			}
		}
		g.work += 250
	}
	clear(g.unmirrored)
	g.work += len(g.unmirrored) + words*16
}

// LevelOff returns the pairs of facts that are not mutually exclusive when the planning graph from
// the initial state has levelled off. Parallel steps make no difference to that, so it is found
// without them, in one relation.
func LevelOff(meter *limit.Meter, task *ground.Task) (*Pairs, error) {
	if err := inspect.Require("a planning graph", task.Features(), accepts); err != nil {
		return nil, err
	}
	if err := reserve(meter, task.NumFacts()+1, 1); err != nil {
		return nil, err
	}
	literals := newLiterals(task, nil)
	ops, err := progression(meter, literals)
	if err != nil {
		return nil, err
	}
	pairs := pairsOf(literals.holdingIn(task.Initial()))
	if err := newGrower(meter, ops, pairs).levelOff(); err != nil {
		return nil, err
	}
	return pairs, nil
}

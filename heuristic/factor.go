package heuristic

import (
	"math/bits"
	"slices"

	"github.com/cairn-planner/cairn/internal/hashing"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// Ground actions are products: loading a parcel is one action for each place and each load that the
// truck may have. Factoring takes the products apart again. Gates to one output that differ in a
// single input become one gate, whose new input is a choice among those.

const (
	factoringRounds = 3
	minGates        = 4 // to one output, for factoring to be tried
)

type factoredKey struct{ byWeight bool }

// factoredOf returns a smaller network for the task, or nil if factoring gains too little. With
// byWeight, effects of different weights stay apart.
func factoredOf(task *ground.Task, byWeight bool) *network {
	plain := networkOf(task)
	byWeight = byWeight && plain.weights != nil
	return task.Shared(factoredKey{byWeight}, func() any {
		if factored := factor(plain, byWeight); 4*factored.size() <= 3*plain.size() {
			return factored
		}
		return (*network)(nil)
	}).(*network)
}

type factorer struct {
	plain    *network
	byWeight bool
	choices  packed.ListSet[node] // the members of each choice node

	// The gates to the output in hand, before and after a round.
	rows, merged           packed.Lists[node]
	effects, mergedEffects []ground.Effect

	slots   []bucketSlot
	pivots  []pivot // by row
	scratch []node
}

// bucketSlot counts the rows that are the same but for one input.
type bucketSlot struct {
	hash  uint64
	count int32
	last  int32 // the latest row, plus one, that has chosen the bucket
}

type pivot struct {
	input    node
	previous int32 // the row before it in its bucket, or -1
	isLast   bool
}

func factor(plain *network, byWeight bool) *network {
	f := factorer{plain: plain, byWeight: byWeight, choices: packed.NewListSet[node](0)}
	var supporters []support
	var targets []node
	for gate := range gateID(len(plain.steps.sizes)) {
		for _, out := range plain.steps.outputs.At(int(gate)) {
			supporters, targets = append(packed.Grow(supporters, 1), support{gate, out.effect}), append(packed.Grow(targets, 1), out.node)
		}
	}
	byTarget := packed.Bucket(supporters, targets, plain.numNodes)
	steps := newStageBuilder(len(plain.steps.sizes) / 4)
	for target := range plain.numNodes {
		f.rows.Clear()
		f.effects = f.effects[:0]
		for _, s := range byTarget.At(target) {
			f.rows.Append(plain.steps.inputs.At(int(s.gate)))
			f.effects = append(f.effects, s.effect)
		}
		for range factoringRounds {
			if f.rows.Len() < minGates || !f.merge() {
				break
			}
		}
		for row, effect := range f.effects {
			steps.connect(steps.gate(f.rows.At(row)), output{node(target), effect})
		}
	}

	factored := *plain
	factored.plain, factored.numNodes = plain, plain.numNodes+f.choices.Len()
	factored.choices = packed.Invert[node](&f.choices.Lists, factored.numNodes)
	factored.steps = steps.finish(factored.numNodes, plain.weights)
	factored.rules.feeds = packed.Invert[gateID](&plain.rules.inputs.Lists, factored.numNodes)
	return &factored
}

// merge does one round, and reports whether any rows were merged.
func (f *factorer) merge() bool {
	f.choosePivots()
	f.merged.Clear()
	f.mergedEffects = f.mergedEffects[:0]
	for row, p := range f.pivots {
		if !p.isLast {
			continue
		}
		inputs := f.rows.At(row)
		if p.previous >= 0 {
			f.scratch = f.scratch[:0]
			for member := int32(row); member >= 0; member = f.pivots[member].previous {
				f.scratch = append(f.scratch, f.pivots[member].input)
			}
			slices.Sort(f.scratch)
			inputs[slices.Index(inputs, p.input)] = node(f.plain.numNodes + f.choices.Insert(f.scratch))
			slices.Sort(inputs)
		}
		f.merged.Append(inputs)
		f.mergedEffects = append(f.mergedEffects, f.effects[row])
	}
	f.rows, f.merged = f.merged, f.rows
	f.effects, f.mergedEffects = f.mergedEffects, f.effects
	return f.rows.Len() < f.merged.Len()
}

// choosePivots picks for each row the input without which it equals the most others, and chains the
// rows that agree.
func (f *factorer) choosePivots() {
	size := 2 << bits.Len(uint(len(f.rows.Items())))
	f.slots = slices.Grow(f.slots[:0], size)[:size]
	clear(f.slots)
	for row := range f.rows.Len() {
		whole := f.hash(row)
		for _, input := range f.rows.At(row) {
			f.bucket(whole-mix(input)).count++
		}
	}
	f.pivots = f.pivots[:0]
	for row := range f.rows.Len() {
		p, whole, inputs := pivot{previous: -1, isLast: true}, f.hash(row), f.rows.At(row)
		var best *bucketSlot
		for _, input := range inputs {
			if b := f.bucket(whole - mix(input)); best == nil || b.count > best.count {
				best, p.input = b, input
			}
		}
		// A choice that is a gate's only input would just take the gate's place.
		if len(inputs) > 1 && (best.last == 0 || f.agree(int(best.last-1), row, p.input)) {
			if p.previous = best.last - 1; p.previous >= 0 {
				f.pivots[p.previous].isLast = false
			}
			best.last = int32(row + 1)
		}
		f.pivots = append(f.pivots, p)
	}
}

// agree makes sure that equal hashes mean equal rows, but for their pivots.
func (f *factorer) agree(earlier, row int, input node) bool {
	a, b := f.rows.At(earlier), f.rows.At(row)
	return len(a) == len(b) && !slices.ContainsFunc(b, func(n node) bool {
		return n != input && (n == f.pivots[earlier].input || !slices.Contains(a, n))
	})
}

// hash is a sum, so that one input can be taken out.
func (f *factorer) hash(row int) (sum uint64) {
	for _, input := range f.rows.At(row) {
		sum += mix(input)
	}
	if f.byWeight {
		sum += mix(^node(f.plain.weights[f.effects[row]]))
	}
	return sum
}

func (f *factorer) bucket(hash uint64) *bucketSlot {
	mask := uint64(len(f.slots) - 1)
	i := hash >> 20 & mask
	for f.slots[i].count > 0 && f.slots[i].hash != hash {
		i = (i + 1) & mask
	}
	f.slots[i].hash = hash
	return &f.slots[i]
}

func mix(n node) uint64 { return hashing.Mix(uint64(n)) }

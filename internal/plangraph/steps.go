package plangraph

import (
	"math/bits"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// stepIndex finds the effects that may share a step with a given one, without trying all pairs.
// Each effect is filed under its most contended need, which is the likeliest to rule it out.
type stepIndex struct {
	keys  bitset.Set
	byKey packed.Lists[ground.Effect]
}

func newStepIndex(ops *operators) *stepIndex {
	deleters := make([]int, ops.Len())
	for _, f := range ops.deletes.Items() {
		deleters[f]++
	}
	index := &stepIndex{keys: bitset.New(ops.Len())}
	keyOf := packed.NewLists[ground.Fact](ops.numEffects, ops.numEffects)
	for e := range ops.numEffects {
		key := slices.MaxFunc(ops.needs.At(e), func(f, g ground.Fact) int { return deleters[f] - deleters[g] })
		index.keys.Add(int(key))
		keyOf.Append([]ground.Fact{key})
	}
	index.byKey = packed.Invert[ground.Effect](&keyOf, ops.Len())
	return index
}

// addParallel adds to g.after what other actions can add in the same step as an effect.
func (g *grower) addParallel(op int) {
	deletes := g.deletes.At(op)
	for i, keys := range g.steps.keys {
		for keys &= g.beside[i]; keys != 0; keys &= keys - 1 {
			key := 64*i + bits.TrailingZeros64(keys)
			if slices.Contains(deletes, ground.Fact(key)) {
				continue
			}
			others := g.steps.byKey.At(key)
			for _, e := range others {
				other := int(e)
				if g.enabled.Has(other) && !holdsAll(g.after, g.adds.At(other)) &&
					holdsAll(g.beside, g.needs.At(other)) && !g.interferes(op, other) && !g.interferes(other, op) {
					addAll(g.after, g.adds.At(other))
				}
			}
			g.work += 1 + 3*len(others)
		}
	}
}

// interferes reports whether one effect rules out another action's effect in the same step: it
// deletes what the other needs or, if neither action has conditional effects, what the other adds.
func (o *operators) interferes(op, other int) bool {
	plain := o.firesAlone(op) && o.firesAlone(other)
	for _, f := range o.deletes.At(op) {
		if slices.Contains(o.needs.At(other), f) || plain && slices.Contains(o.adds.At(other), f) {
			return true
		}
	}
	return false
}

func (o *operators) firesAlone(op int) bool {
	_, first, end := o.siblings(op)
	return first == end
}

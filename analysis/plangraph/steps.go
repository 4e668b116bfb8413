package plangraph

import (
	"math/bits"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// stepIndex finds the effects that may share a step with a given one, without trying all pairs.
// Each effect is filed under the need that is the likeliest to rule it out.
type stepIndex struct {
	keys  bitset.Set
	byKey packed.Lists[ground.Effect]
}

// stepSamples is how many effects are asked which literals they tolerate.
const stepSamples = 32

// indexSteps files the effects for the level that the grower reads.
func (g *grower) indexSteps() {
	tolerated := make([]int, g.Len())
	tolerable := bitset.New(g.Len())
	var enabled []int
	for e := range g.numEffects {
		if g.enabled.Has(e) || g.from.HasAll(g.needs.At(e)) {
			enabled = append(enabled, e)
		}
	}
	for i := 0; i < len(enabled); i += 1 + len(enabled)/stepSamples {
		copy(tolerable, g.from.Row(g.always))
		g.from.narrow(tolerable, g.needs.At(enabled[i]))
		bitset.RemoveAll(tolerable, g.deletes.At(enabled[i]))
		for f := range tolerable.All {
			tolerated[f]++
		}
		g.work += g.Len() / 2
	}

	keys := bitset.New(g.Len())
	keyOf := packed.NewLists[ground.Fact](g.numEffects, len(enabled))
	for e := range g.numEffects {
		if len(enabled) == 0 || enabled[0] != e {
			keyOf.Append(nil)
			continue
		}
		enabled = enabled[1:]
		key := slices.MinFunc(g.needs.At(e), func(p, q ground.Fact) int { return tolerated[p] - tolerated[q] })
		keys.Add(int(key))
		keyOf.Append([]ground.Fact{key})
	}
	g.steps = &stepIndex{keys, packed.Invert[ground.Effect](&keyOf, g.Len())}
	g.work += 10 * g.numEffects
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
				if bitset.HasAll(g.beside, g.needs.At(other)) && !bitset.HasAll(g.after, g.adds.At(other)) &&
					!g.interferes(op, other) && !g.interferes(other, op) {
					bitset.AddAll(g.after, g.adds.At(other))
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

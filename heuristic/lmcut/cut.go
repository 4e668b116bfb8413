package lmcut

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// cutter finds a landmark in the justification graph, whose edges lead from the supporter of each
// open gate to its outputs.
type cutter struct {
	hmax
	sides      []side // by fact
	marked     []ground.Fact
	candidates []achiever
	cut        []ground.Action
	inCut      bitset.Set
}

// A side says where a fact lies in the justification graph.
type side uint8

const (
	unknown  side = iota
	goalZone      // the goal follows from it at no cost
	before        // the state leads to it without passing through the goal zone
	behind        // neither
)

func newCutter(g graph) cutter {
	return cutter{hmax: newHmax(g), sides: make([]side, g.numFacts()), inCut: bitset.New(int(g.free))}
}

// findCut returns the actions that lead into the goal zone from before it, and the least of their
// costs. The goal must have a level above 0.
func (c *cutter) findCut() (cut []ground.Action, cost int32) {
	c.markGoalZone()
	c.cut, cost = c.cut[:0], math.MaxInt32
	for _, a := range c.candidates {
		if !c.inCut.Has(int(a.action)) && !c.needsGoalZone(a.gate) && c.isBefore(c.gates[a.gate].supporter) {
			c.inCut.Add(int(a.action))
			c.cut, cost = append(c.cut, a.action), min(cost, c.costs[a.action])
		}
	}
	bitset.RemoveAll(c.inCut, c.cut)
	for _, f := range c.marked {
		c.sides[f] = unknown
	}
	c.work += 3 * len(c.candidates)
	return c.cut, cost
}

// markGoalZone also collects the edges into the zone that have a cost.
func (c *cutter) markGoalZone() {
	c.marked, c.candidates = c.marked[:0], c.candidates[:0]
	c.mark(c.done, goalZone)
	for i := 0; i < len(c.marked); i++ { //nolint:intrange // the list grows
		achievers := c.achievers.At(int(c.marked[i]))
		c.work += 4 + len(achievers)
		for _, a := range achievers {
			switch supporter := c.gates[a.gate].supporter; {
			case supporter == ground.NoFact || c.sides[supporter] == goalZone:
			case c.costs[a.action] > 0:
				c.candidates = append(c.candidates, a)
			case !c.needsGoalZone(a.gate):
				c.mark(c.narrowest(a.gate), goalZone)
			}
		}
	}
}

// needsGoalZone reports whether an input of a gate is in the goal zone. That input then counts as the supporter,
// which keeps the zone and the cut small (Lauer and Fickert, 2020).
func (c *cutter) needsGoalZone(g gate) bool {
	if c.gates[g].level < c.levels[c.done] {
		return false
	}
	c.work += 2
	return slices.ContainsFunc(c.inputs.At(int(g)), func(f ground.Fact) bool { return c.sides[f] == goalZone })
}

// narrowest makes that input the supporter of a gate which, among those of the highest level, will widen the goal
// zone least: it has the fewest achievers that are free, and then the fewest in all.
func (c *cutter) narrowest(g gate) ground.Fact {
	s, least := &c.gates[g], -1
	for _, f := range c.inputs.At(int(g)) {
		if f == s.supporter || c.levels[f] != s.level {
			continue
		}
		if least < 0 {
			least = c.width(s.supporter)
		}
		if width := c.width(f); width < least {
			least, s.supporter = width, f
		}
	}
	return s.supporter
}

func (c *cutter) width(f ground.Fact) int {
	achievers, free := c.achievers.At(int(f)), 0
	for _, a := range achievers {
		if c.costs[a.action] == 0 && c.gates[a.gate].supporter != ground.NoFact {
			free++
		}
	}
	c.work += len(achievers)
	return free<<16 + len(achievers)
}

func (c *cutter) mark(f ground.Fact, s side) {
	c.sides[f] = s
	c.marked = append(c.marked, f)
}

// isBefore spares a pass over the whole graph. No fact of the goal zone is below the goal's level, so
// every fact that is lies before the zone. From any other it searches backwards for one of those.
func (c *cutter) isBefore(f ground.Fact) bool {
	goalLevel := c.levels[c.done]
	if c.levels[f] < goalLevel {
		return true
	}
	if c.sides[f] != unknown {
		return c.sides[f] == before
	}
	first := len(c.marked)
	c.mark(f, behind)
	for i := first; i < len(c.marked); i++ {
		for _, a := range c.achievers.At(int(c.marked[i])) {
			c.work++
			switch supporter := c.gates[a.gate].supporter; {
			case supporter == ground.NoFact:
			case c.levels[supporter] < goalLevel || c.sides[supporter] == before:
				for _, open := range c.marked[first:] {
					c.sides[open] = unknown
				}
				c.sides[f], c.sides[c.marked[i]] = before, before
				return true
			case c.sides[supporter] == unknown:
				c.mark(supporter, behind)
			}
		}
	}
	return false
}

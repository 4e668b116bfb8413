package heuristic

import (
	"bytes"
	"slices"
)

// counters tracks the gates of a stage.
type counters struct {
	// given counts the inputs that the state itself leaves unmet. Consecutive states differ
	// little, so it is updated, not recounted.
	given []uint8
	unmet []uint8
	open  []gateID // opened and not yet followed; has room for one more than all gates
}

func newCounters(s *stage) counters {
	return counters{given: slices.Clone(s.sizes), unmet: make([]uint8, len(s.sizes)), open: make([]gateID, 0, len(s.sizes)+1)}
}

func (c *counters) adjust(gates []gateID, change int8) {
	given := c.given
	for _, gate := range gates {
		given[gate] += uint8(change)
	}
}

// restart opens the gates that the state satisfies.
func (c *counters) restart() {
	copy(c.unmet, c.given)
	c.open = c.open[:0]
	for gate := 0; ; gate++ {
		skip := bytes.IndexByte(c.given[gate:], 0)
		if skip < 0 {
			return
		}
		gate += skip
		c.open = append(c.open, gateID(gate))
	}
}

// feed counts the nodes as reached, and returns the work that took. It is the innermost loop of the
// planner, and has no branch on whether a gate opens, since that cannot be predicted.
func (c *counters) feed(s *stage, nodes []node) (work int) {
	unmet, open, count := c.unmet, c.open[:cap(c.open)], len(c.open)
	for _, n := range nodes {
		gates := s.feeds.At(int(n))
		work += len(gates)
		for _, gate := range gates {
			left := unmet[gate] - 1
			unmet[gate] = left
			open[count] = gate
			count += int((uint32(left) - 1) >> 31) // 1 if left is 0
		}
	}
	c.open = open[:count]
	return work/2 + 3*len(nodes)
}

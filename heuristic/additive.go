package heuristic

import "github.com/cairn-planner/cairn/pddl/ground"

// maxRank is where additive ranks stop growing by more than one a step. They can double with each
// layer, and the queue has a bucket for each.
const maxRank = 1 << 14

// additive explores by Dijkstra's algorithm, with the sum of an effect's conditions as its rank
// (Bonet and Geffner, 2001). A node's layer is then that rank. It takes longer than exploring by
// layers, and finds supporters that are easier and not merely earlier.
type additive struct {
	weighted bool     // rank effects by their costs, and not all as 1
	buckets  [][]node // by rank; a node that has moved to a lower one stays in the higher too
	settled  []node
}

func (x *exploration) exploreAdditive(state ground.State, goal []ground.Fact) bool {
	q := x.additive
	x.start(state)
	for i := range q.buckets {
		q.buckets[i] = q.buckets[i][:0]
	}
	q.settled = append(q.settled[:0], x.reached...)
	for rank, fed := int32(0), x.numGiven; ; fed = 0 {
		if len(x.rules.sizes) > 0 {
			x.work += x.ruleCounters.feed(&x.rules, q.settled[fed:])
			x.rankOutputs(&x.ruleCounters, &x.rules, rank)
		}
		for len(goal) > 0 && x.layer[goal[0]] <= rank {
			goal = goal[1:]
		}
		if len(goal) == 0 {
			return true
		}
		if members := len(q.settled); x.plain != nil {
			q.settled = x.choose(q.settled, 0)
			x.reached = append(x.reached, q.settled[members:]...)
		}
		x.work += x.stepCounters.feed(&x.steps, q.settled[fed:])
		x.rankOutputs(&x.stepCounters, &x.steps, rank)
		for int(rank) < len(q.buckets) && len(q.buckets[rank]) == 0 {
			rank++
		}
		if int(rank) >= len(q.buckets) {
			return false
		}
		q.settled = q.settled[:0]
		for _, n := range q.buckets[rank] {
			if x.layer[n] == rank {
				q.settled = append(q.settled, n)
			}
		}
		q.buckets[rank] = q.buckets[rank][:0]
		x.work += 8
	}
}

// rankOutputs follows the open gates of a stage, whose last inputs have the current rank.
func (x *exploration) rankOutputs(c *counters, s *stage, current int32) {
	layer, isStep := x.layer, s == &x.steps
	for _, gate := range c.open {
		var sum int32
		for _, n := range s.inputs.At(int(gate)) {
			sum += layer[n]
		}
		sum = max(min(sum, maxRank), current)
		outputs := s.outputs.At(int(gate))
		for _, out := range outputs {
			if layer[out.node] > sum {
				x.lower(out, gate, sum, isStep)
			}
		}
		x.work += 2 + len(outputs)/2
	}
	c.open = c.open[:0]
}

func (x *exploration) lower(out output, gate gateID, rank int32, isStep bool) {
	q, n, s := x.additive, out.node, support{gate, byRule}
	if isStep {
		if rank, s.effect = rank+1, out.effect; q.weighted && x.weights != nil {
			rank += x.weights[out.effect] - 1
		}
	}
	if x.layer[n] == unreached {
		x.reached = append(x.reached, n)
	} else if rank >= x.layer[n] {
		return
	}
	x.layer[n], x.support[n] = rank, s
	for int(rank) >= len(q.buckets) {
		q.buckets = append(q.buckets, nil)
	}
	q.buckets[rank] = append(q.buckets[rank], n)
	x.work += 6
}

package pattern

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// projector holds the scratch space for building projections.
type projector struct {
	*encoding
	patterns packed.ListSet[variableID]
	trials   []trial // by pattern
	cached   int

	seen []bool // by action

	possible []bool // by rank: no two of its values exclude each other
	// The transitions, between ranks.
	sources, targets []int32
	labels           []label
	partial          []shift
}

// A shift is a transition of the first few variables.
type shift struct{ from, to int32 }

// ranks returns the number of assignments to a pattern, or more than most.
func (c *encoding) ranks(pattern []variableID, most int) int {
	count := 1
	for _, v := range pattern {
		count = min(count*c.variables[v].size(), most+1)
	}
	return count
}

// maxCached is the total size at which the projections that were built are forgotten.
const maxCached = 8 << 20

// A trial is what came of projecting on a pattern.
type trial struct {
	*projection
	most int
}

// project returns nil if the pattern has more than so many assignments or transitions, unless it was built before.
func (b *projector) project(pattern []variableID, most int) *projection {
	if b.cached > maxCached {
		b.patterns, b.trials, b.cached = packed.ListSet[variableID]{}, nil, 0
	}
	i := b.patterns.Insert(pattern)
	if i == len(b.trials) {
		b.trials, b.cached = append(b.trials, trial{}), b.cached+8+len(pattern)
	}
	t := &b.trials[i]
	if t.projection == nil && t.most < most {
		if *t = (trial{b.build(pattern, most), most}); t.projection != nil {
			b.cached += t.size()
		}
	}
	return t.projection
}

func (b *projector) build(pattern []variableID, most int) *projection {
	ranks := b.ranks(pattern, most)
	if ranks > most {
		return nil
	}
	p := &projection{pattern: pattern}
	for i := range pattern {
		p.strides = append(p.strides, int32(b.ranks(pattern[:i], most)))
	}
	moves := b.classify(p)
	if b.countTransitions(&moves, most) > most {
		return nil
	}
	b.possible = append(b.possible[:0], make([]bool, ranks)...)
	var isGoal []int32
	b.assignments(p, nil, 0, true, &isGoal)
	b.sources, b.targets, b.labels = b.sources[:0], b.targets[:0], b.labels[:0]
	for l := range moves.Len() {
		p.loops = append(p.loops, b.addTransitions(p, label(l), moves.At(l)))
	}
	b.keepLive(p, isGoal)
	return p
}

// classify gives labels to the actions, and returns for each label its move on each variable.
func (b *projector) classify(p *projection) packed.Lists[int32] {
	var actions []ground.Action
	var labels []label
	var classes packed.ListSet[int32]
	key := make([]int32, len(p.pattern))
	for _, mover := range p.pattern {
		for _, a := range b.variables[mover].movers {
			if b.seen[a] {
				continue
			}
			for i, v := range p.pattern {
				key[i] = b.move(a, v)
			}
			b.seen[a], actions, labels = true, append(actions, a), append(labels, label(classes.Insert(key)))
		}
	}
	for _, a := range actions {
		b.seen[a] = false
	}
	b.work += 200 + len(actions)*(10+2*len(key))
	p.actions = packed.Bucket(actions, labels, classes.Len())
	return classes.Lists
}

func (b *projector) countTransitions(moves *packed.Lists[int32], most int) (total int) {
	for l := range moves.Len() {
		count := 1
		for _, move := range moves.At(l) {
			count = min(count*len(b.moves.At(int(move)))/2, most+1)
		}
		total += count
	}
	return total
}

// assignments marks the possible ranks that extend some values, and collects those that may be goals. The facts
// are those of the values so far, and may be NoFact.
func (b *projector) assignments(p *projection, facts []ground.Fact, rank int32, isGoal bool, goals *[]int32) {
	if len(facts) == len(p.pattern) {
		if b.possible[rank] = true; isGoal {
			*goals = append(*goals, rank)
		}
		return
	}
	v, stride := p.pattern[len(facts)], p.strides[len(facts)]
	for x := range value(b.variables[v].size()) {
		own := b.factOf(v, x)
		excludes := func(f ground.Fact) bool { return f != ground.NoFact && !b.together(f, own) }
		if b.work += 4 + len(facts); own == ground.NoFact || !slices.ContainsFunc(facts, excludes) {
			b.assignments(p, append(facts, own), rank+stride*int32(x), isGoal && b.allows(b.task.Goal(), v, x), goals)
		}
	}
}

// addTransitions multiplies out the moves of a label, and reports whether it has a loop.
func (b *projector) addTransitions(p *projection, l label, moves []int32) (loops bool) {
	b.partial = append(b.partial[:0], shift{})
	partial, first := b.partial, 0
	for i, move := range moves {
		pairs, end := b.moves.At(int(move)), len(partial)
		for ; len(pairs) > 0; pairs = pairs[2:] {
			from, to := p.strides[i]*int32(pairs[0]), p.strides[i]*int32(pairs[1])
			for _, t := range partial[first:end] {
				t.from, t.to = t.from+from, t.to+to
				partial = append(partial, t)
			}
		}
		first = end
	}
	for _, t := range partial[first:] {
		switch {
		case !b.possible[t.from] || !b.possible[t.to]:
		case t.from == t.to:
			loops = true
		default:
			b.sources, b.targets, b.labels = append(b.sources, t.from), append(b.targets, t.to), append(b.labels, l)
		}
	}
	b.partial, b.work = partial, b.work+10+len(partial)
	return loops
}

// keepLive numbers the ranks that lie on a way from the initial state to a goal, and links them.
func (b *projector) keepLive(p *projection, goals []int32) {
	ranks := len(b.possible)
	reached := closure(packed.Bucket(b.targets, b.sources, ranks), []int32{p.rankOf(b.encoding, b.task.Initial())})
	solvable := closure(packed.Bucket(b.sources, b.targets, ranks), slices.Clone(goals))
	p.stateAt = make([]abstractState, ranks)
	states := 0
	for rank := range p.stateAt {
		if p.stateAt[rank] = dead; reached[rank] && solvable[rank] {
			p.stateAt[rank] = abstractState(states)
			states++
		}
	}
	for _, rank := range goals {
		if p.stateAt[rank] != dead {
			p.goals = append(p.goals, p.stateAt[rank])
		}
	}
	arcs, heads := make([]arc, 0, len(b.labels)), make([]abstractState, 0, len(b.labels))
	for i, l := range b.labels {
		if from, to := p.stateAt[b.sources[i]], p.stateAt[b.targets[i]]; from != dead && to != dead {
			arcs, heads = append(arcs, arc{from, l}), append(heads, to)
		}
	}
	p.incoming = packed.Bucket(arcs, heads, states)
	b.work += 8*len(b.labels) + 4*ranks
}

// closure returns, by node, whether edges lead there from one of some others.
func closure(edges packed.Lists[int32], queue []int32) []bool {
	reached := make([]bool, edges.Len())
	for _, node := range queue {
		reached[node] = true
	}
	for i := 0; i < len(queue); i++ {
		for _, next := range edges.At(int(queue[i])) {
			if !reached[next] {
				reached[next], queue = true, append(queue, next)
			}
		}
	}
	return reached
}

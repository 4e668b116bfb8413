package graphplan

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// nogoods remembers sets of goals that have failed. A set that fails at one level also fails at
// the levels below, and so does any set that contains it. The sets are the paths of a trie.
type nogoods struct {
	meter   *limit.Meter
	root    []branch
	byLevel [][][]ground.Fact // the sets added at each level, less some known to fail above it

	query bitset.Set
	found []ground.Fact
	work  int
}

// branch continues a set by one literal, which is greater than those before it.
type branch struct {
	literal ground.Fact
	level   int32 // the highest at which the set that ends here fails; 0 for none
	highest int32 // the same for all sets that come this way
	next    []branch
}

func newNogoods(meter *limit.Meter, literals int) *nogoods {
	return &nogoods{meter: meter, query: bitset.New(literals)}
}

// add records that a set, which is not empty, fails at a level above 0.
func (n *nogoods) add(goals []ground.Fact, level int) {
	goals = slices.Clone(goals)
	slices.Sort(goals)
	for len(n.byLevel) <= level {
		n.byLevel = append(n.byLevel, nil)
	}
	n.byLevel[level] = append(n.byLevel[level], goals)

	var last *branch
	branches := &n.root
	for _, f := range goals {
		i := slices.IndexFunc(*branches, func(b branch) bool { return b.literal == f })
		if i < 0 {
			i = len(*branches)
			*branches = append(*branches, branch{literal: f})
		}
		last = &(*branches)[i]
		last.highest = max(last.highest, int32(level))
		branches = &last.next
		n.work += 10 + i/2
	}
	last.level = max(last.level, int32(level))
}

// within returns a subset of the goals that fails at a level. It is valid until the next call.
func (n *nogoods) within(goals []ground.Fact, level int) (nogood []ground.Fact, found bool) {
	bitset.AddAll(n.query, goals)
	n.found = n.found[:0]
	found = n.follow(n.root, int32(level))
	bitset.RemoveAll(n.query, goals)
	n.meter.Charge(n.work + len(goals))
	n.work = 0
	return n.found, found
}

func (n *nogoods) follow(branches []branch, level int32) bool {
	n.work += 2 + len(branches)/2
	for i := range branches {
		b := &branches[i]
		if b.highest >= level && n.query.Has(int(b.literal)) && (b.level >= level || n.follow(b.next, level)) {
			n.found = append(n.found, b.literal)
			return true
		}
	}
	return false
}

// stoppedChanging is the level-off test, after the goal has failed at level top.
//
// It looks for a level, at or past the graph's last, whose sets all fail one level higher too. Every
// way to reach one of the higher sets then starts from a mutex or from another of them. So none of
// them is ever reached, and the goal contains one.
func (n *nogoods) stoppedChanging(levelOff, top int) bool {
	for level := levelOff; level < top; level++ {
		if level >= len(n.byLevel) {
			return true
		}
		sets := n.byLevel[level]
		for len(sets) > 0 {
			if _, failsAbove := n.within(sets[0], level+1); !failsAbove {
				break
			}
			sets[0], sets = nil, sets[1:]
		}
		if n.byLevel[level] = sets; len(sets) == 0 {
			return true
		}
	}
	return false
}

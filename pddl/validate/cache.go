package validate

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// cache keeps what has been derived from one state to the next. Each derivation notes the patterns that it reads,
// and a step retracts just those that read something it changes, directly or not. They are derived again on demand.
type cache struct {
	predicates []cachedPredicate
	nodes      []node
	reads      []nodeID // a stack of what the running derivations have read so far
	refuted    map[refutationKey]*refutation

	// Entries of any kind: now, at the start of the step, and the most that one step has made.
	size, sizeBefore, mostInAStep int
}

type cachedPredicate struct {
	patterns tupleTable // argument lists, in which Unbound matches any object
	nodes    []nodeID   // by pattern
	wildcard [][]int    // the sets of positions at which the patterns of a stored predicate are Unbound

	// What may have changed, as patterns. It is kept once a refutation reads the predicate.
	isLogged   bool
	log        model.Tuples
	logReaders []watcher
}

type nodeID int32

const noNode nodeID = -1

// node is a pattern that has been read. For a derived predicate it is a subgoal too.
type node struct {
	predicate model.PredicateID
	pattern   tupleID
	watchers  []watcher
	subgoal
}

// watcher is a subgoal that has read a node. It is out of date once the subgoal has another version.
type watcher struct {
	node    nodeID
	version int32
}

// thresholds say when caching pays. They change no answer.
type thresholds struct {
	smallCache   int   // the size up to which nothing is forgotten
	costlySearch int64 // the work from which a search is worth a refutation
}

var usualThresholds = thresholds{smallCache: 1 << 17, costlySearch: 512}

func (c *cache) reset(task *model.Task) {
	*c = cache{predicates: make([]cachedPredicate, len(task.Predicates)), nodes: c.nodes[:0], mostInAStep: c.mostInAStep}
}

func (c *cache) node(predicate model.PredicateID, pattern []model.ObjectID) nodeID {
	p := &c.predicates[predicate]
	if p.nodes == nil {
		p.patterns = newTupleTable(len(pattern), 0)
	}
	id, isNew := p.patterns.intern(pattern)
	if isNew {
		p.nodes = append(p.nodes, nodeID(len(c.nodes)))
		c.nodes = append(c.nodes, node{predicate: predicate, pattern: id})
		c.size++
	}
	return p.nodes[id]
}

func (c *cache) find(predicate model.PredicateID, pattern []model.ObjectID) nodeID {
	if p := &c.predicates[predicate]; p.nodes != nil {
		if id := p.patterns.find(pattern); id != noTuple {
			return p.nodes[id]
		}
	}
	return noNode
}

func (c *cache) pattern(id nodeID) []model.ObjectID {
	return c.predicates[c.nodes[id].predicate].patterns.at(c.nodes[id].pattern)
}

// noteRead is told of each look at the stored atoms that match a pattern.
func (r *replay) noteRead(predicate model.PredicateID, pattern []model.ObjectID) {
	if r.derived.running == noNode || !r.isFluent[predicate] {
		return
	}
	c, known := &r.cache, len(r.cache.nodes)
	if c.reads = append(c.reads, c.node(predicate, pattern)); len(c.nodes) == known {
		return
	}
	var positions []int
	for position, object := range pattern {
		if object == model.Unbound {
			positions = append(positions, position)
		}
	}
	if p := &c.predicates[predicate]; !slices.ContainsFunc(p.wildcard, func(other []int) bool { return slices.Equal(other, positions) }) {
		p.wildcard = append(p.wildcard, positions)
	}
}

// watch adds a subgoal to a list of watchers. A full list first sheds those that are out of date.
func (c *cache) watch(watchers *[]watcher, reader nodeID) {
	w, list := watcher{reader, c.nodes[reader].version}, *watchers
	if len(list) > 0 && list[len(list)-1] == w {
		return
	}
	if len(list) == cap(list) {
		list = slices.DeleteFunc(list, c.isOutdated)
		list = slices.Grow(list, len(list))
	}
	list = append(list, w)
	*watchers, c.size = list, c.size+len(list)-len(*watchers)
}

func (c *cache) isOutdated(w watcher) bool { return c.nodes[w.node].version != w.version }

// noteChange retracts what has been derived from a stored atom.
func (r *replay) noteChange(predicate model.PredicateID, atom []model.ObjectID) {
	c := &r.cache
	p := &c.predicates[predicate]
	affected := c.logChange(nil, p, atom)
	for i := 0; i < len(p.wildcard) && !r.stopped(2); i++ {
		r.tuple = append(r.tuple[:0], atom...)
		for _, position := range p.wildcard[i] {
			r.tuple[position] = model.Unbound
		}
		if id := c.find(predicate, r.tuple); id != noNode {
			affected = c.takeWatchers(affected, &c.nodes[id].watchers)
		}
	}
	for len(affected) > 0 && !r.stopped(8) {
		w := affected[len(affected)-1]
		if affected = affected[:len(affected)-1]; !c.isOutdated(w) {
			n := &c.nodes[w.node]
			n.retract()
			affected = c.logChange(c.takeWatchers(affected, &n.watchers), &c.predicates[n.predicate], c.pattern(w.node))
		}
	}
}

func (c *cache) takeWatchers(affected []watcher, watchers *[]watcher) []watcher {
	affected, c.size = append(affected, *watchers...), c.size-len(*watchers)
	*watchers = (*watchers)[:0]
	return affected
}

func (c *cache) logChange(affected []watcher, p *cachedPredicate, pattern []model.ObjectID) []watcher {
	if p.isLogged {
		p.log.Append(pattern...)
		c.size++
	}
	return c.takeWatchers(affected, &p.logReaders)
}

// trimCache forgets everything once the cache is several times what any one step has needed. That bounds its
// memory, and deriving again what is still of use costs a fraction of what filled it.
func (r *replay) trimCache() {
	c := &r.cache
	if c.mostInAStep = max(c.mostInAStep, c.size-c.sizeBefore); c.size > max(r.smallCache, 4*c.mostInAStep)+len(c.predicates) {
		c.reset(r.task)
		r.derived.dropPending()
	}
	c.sizeBefore = c.size
}

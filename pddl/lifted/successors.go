package lifted

import (
	"math/rand/v2"
	"slices"

	"github.com/cairn-planner/cairn/internal/hashing"
)

// A Generator lists the steps that apply in a State, whatever that holds at the time. Of steps that differ only
// in variables that no effect mentions, it lists one at least, and seldom more. A step is valid only while it is
// being yielded, and the state must not change meanwhile. A list ends early when the meter stops.
type Generator struct {
	state     *State
	joins     []*join // by schema
	achievers map[achieverKey]*join
	sizes     map[*Pattern]int

	yield   func(Step) bool
	yielded int
	stopped bool
	settled []bool // by atom; false between calls

	symmetry *Symmetry // nil if all objects are to be tried
	walks    uint64    // numbers the walks through a level's values
	fruitful []uint64  // a cache: hashes of a walk's number, and of colours that have led to a step in it
	skipped  bool
}

// fruitfulSize is enough for the colours of one level. Whatever the cache forgets is only tried again.
const fruitfulSize = 1 << 12

type achieverKey struct {
	pattern *Pattern
	given   uint64 // a bit for each position
}

// NewGenerator returns a generator for the state.
func (s *State) NewGenerator() *Generator {
	g := &Generator{state: s, achievers: map[achieverKey]*join{}, sizes: map[*Pattern]int{}}
	for _, schema := range s.task.schemas {
		g.joins = append(g.joins, g.newJoin(schema, schema.Unbound(nil), &Condition{}))
	}
	return g
}

// Steps yields the applicable steps.
func (g *Generator) Steps(yield func(Step) bool) { g.steps(nil, yield) }

// StepsUpToSymmetry is Steps, but once an object has led to a step, it tries no other of that colour in its place.
// It reports whether it left any out.
func (g *Generator) StepsUpToSymmetry(colours *Symmetry, yield func(Step) bool) (skipped bool) {
	if g.fruitful == nil {
		g.fruitful = make([]uint64, fruitfulSize)
	}
	g.steps(colours, yield)
	return g.skipped
}

// Shuffle puts the schemas in a random order.
func (g *Generator) Shuffle(seed uint64) {
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(g.joins), func(i, j int) { g.joins[i], g.joins[j] = g.joins[j], g.joins[i] })
}

func (g *Generator) steps(symmetry *Symmetry, yield func(Step) bool) {
	g.symmetry, g.yield, g.stopped, g.skipped = symmetry, yield, false, false
	for _, j := range g.joins {
		if g.extend(j, j.levels); g.stopped {
			return
		}
	}
}

// Achievers yields the applicable steps that add, or else delete, an atom with the given arguments, of which
// the Unbound ones match anything. A derived atom has none.
func (g *Generator) Achievers(p Predicate, arguments []Object, toTrue bool, yield func(Step) bool) {
	if g.state.task.IsDerived(p) {
		return
	}
	var given uint64
	for position, object := range arguments {
		if object != Unbound {
			given |= 1 << position
		}
	}
	s := g.state
	g.symmetry, g.yield, g.stopped = nil, yield, false
	for _, change := range s.task.Changes(p, toTrue) {
		s.binding = change.Schema.Unbound(s.binding[:0])
		if g.stopped = g.stopped || s.meter.Spend(atomWork) != nil; g.stopped || !change.Schema.Unify(change.Pattern, arguments, s.binding) {
			continue
		}
		key := achieverKey{change.Pattern, given}
		j := g.achievers[key]
		if j == nil {
			j = g.newJoin(change.Schema, s.binding, &change.Effect.Condition)
			g.achievers[key] = j
		}
		copy(j.binding, s.binding)
		g.extend(j, j.levels)
	}
}

// extend binds the variables of the remaining levels in each way. It returns the variables to blame for there
// being no further step, and a level that binds none of them tries no other value (Prosser, 1993).
func (g *Generator) extend(j *join, levels []level) (blame variableSet) {
	s := g.state
	if g.stopped = s.meter.Spend(atomWork) != nil; g.stopped {
		return 0
	}
	if len(levels) == 0 {
		g.yielded++
		if g.stopped = !g.yield(j.step()); g.stopped {
			return 0
		}
		return j.effective
	}
	l := &levels[0]
	blame, g.walks = l.reads, g.walks+1
	walk, start := hashing.Mix(g.walks), g.yielded
	// try reports whether to go on to the level's next values.
	try := func() bool {
		if g.stopped = s.meter.Spend(4+2*len(l.checks)) != nil; g.stopped {
			return false
		}
		for i := range l.checks {
			if s.violates(&l.checks[i].Condition, j.binding) {
				blame |= l.checks[i].reads
				return true
			}
		}
		if g.yielded > start && g.isLookalike(walk, l, j) {
			return true
		}
		before := g.yielded
		below := g.extend(j, levels[1:])
		if g.yielded > before {
			g.markFruitful(walk, l, j)
		}
		if blame |= below; below&l.binds == 0 {
			blame = below
			return false
		}
		return true
	}
	switch {
	case l.pattern != nil:
		m := s.Match(l.pattern, j.binding)
		for m.Next() {
			if !try() {
				break
			}
		}
		m.Close()
	case len(l.slots) == 0:
		try()
	default:
		for _, j.binding[l.slots[0]] = range j.schema.domains[l.slots[0]].members {
			if !try() {
				break
			}
		}
		j.binding[l.slots[0]] = Unbound
	}
	return blame
}

// markFruitful records that the colours of a level's objects have led to a step in this walk.
func (g *Generator) markFruitful(walk uint64, l *level, j *join) {
	if g.symmetry != nil {
		hash := g.symmetry.hashOf(walk, l.slots, j.binding)
		g.fruitful[hash%fruitfulSize] = hash
	}
}

// isLookalike reports whether they were marked, and are to be skipped.
func (g *Generator) isLookalike(walk uint64, l *level, j *join) bool {
	if g.symmetry == nil {
		return false
	}
	hash := g.symmetry.hashOf(walk, l.slots, j.binding)
	found := g.fruitful[hash%fruitfulSize] == hash
	g.skipped = g.skipped || found
	return found
}

// AppendChanges appends the literals that a step would make true and that are false now, each once.
func (g *Generator) AppendChanges(changes []Literal, step Step) []Literal {
	s := g.state
	s.collectEffects(step)
	g.settled = slices.Grow(g.settled, len(s.atoms)-len(g.settled))[:len(s.atoms)]
	for _, value := range [...]bool{true, false} { // an add wins
		for _, l := range s.pending {
			if l.Value() == value && !g.settled[l.Atom()] {
				if g.settled[l.Atom()] = true; !s.Holds(l) {
					changes = append(changes, l)
				}
			}
		}
	}
	for _, l := range s.pending {
		g.settled[l.Atom()] = false
	}
	return changes
}

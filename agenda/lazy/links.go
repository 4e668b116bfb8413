package lazy

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A link leads from an object that may fill one variable of a schema to those that may fill others, along the
// true atoms of one of its conditions.
type link struct {
	schema  *lifted.Schema
	pattern *lifted.Pattern // nil for a variable that is in no condition
	depth   int             // how many actions lie between the schema and the target

	from   int               // noSlot if any atom will do
	known  []int             // other variables of the pattern, whose objects must be selected already
	to     []int             // the variables that it finds objects for
	checks []*lifted.Pattern // the other conditions on those
}

const noSlot = -1

// A demand is a call for some atom of a predicate to become true, or false.
type demand struct {
	predicate lifted.Predicate
	value     bool
	given     uint64          // a bit for each position whose object is known by then
	arguments []lifted.Object // those that come from the target, and otherwise Unbound
	depth     int

	schema  *lifted.Schema // whose condition it is; nil for the target
	pattern *lifted.Pattern
}

// A chain is what chaining back from a target through the schemas finds.
type chain struct {
	links   []link
	effects map[*lifted.Effect]bool // those that may serve the target
}

// findChain leads links away from the variables that the target gives. So a parcel brings in its place, and a
// place its trucks, but never the other parcels there.
func findChain(meter *limit.Meter, state *lifted.State, target lifted.Literal) chain {
	var links []link
	task, linked, atom := state.Task(), map[*lifted.Effect]bool{}, target.Atom()
	queue := []demand{{predicate: state.Predicate(atom), value: target.Value(), given: ^uint64(0), arguments: state.Arguments(atom)}}
	var binding lifted.Binding
	for next := 0; next < len(queue); next++ { // the queue grows
		d := queue[next]
		refutes := !d.value && task.IsDerived(d.predicate) // then the conditions of its rules must fail
		changes := task.Changes(d.predicate, d.value || refutes)
		if meter.Spend(64+6*len(changes)) != nil {
			break
		}
		for _, c := range changes {
			binding = c.Schema.Unbound(binding[:0])
			if c.Schema.Unify(c.Pattern, d.arguments, binding) && !linked[c.Effect] && (d.schema == nil || c.MayMeet(d.schema, d.pattern)) {
				linked[c.Effect] = true
				l := newLinker(task, c, d)
				links = append(links, l.link()...)
				queue = append(queue, l.demands(binding, refutes)...)
			}
		}
	}
	return chain{links, linked}
}

// linker orders the conditions of one effect, like a join that starts from the given variables.
type linker struct {
	lifted.Change
	task    *lifted.Task
	depth   int
	present []*lifted.Pattern
	found   map[int]bool // the variables that have objects so far
	certain map[int]bool // those among them that do not depend on the state
}

func newLinker(task *lifted.Task, c lifted.Change, d demand) *linker {
	l := &linker{Change: c, task: task, depth: d.depth, found: map[int]bool{}, certain: map[int]bool{}}
	for position, term := range c.Pattern.Terms() {
		if term.IsVariable() && d.given>>position&1 != 0 {
			l.found[term.Slot()], l.certain[term.Slot()] = true, true
		}
	}
	for _, condition := range c.Conditions() {
		for i := range condition.Present {
			if p := &condition.Present[i]; !task.IsDerived(p.Predicate()) {
				l.present = append(l.present, p)
			}
		}
	}
	return l
}

func (l *linker) link() (links []link) {
	for p := l.nextPattern(); p != nil; p = l.nextPattern() {
		next := link{schema: l.Schema, pattern: p, depth: l.depth, from: noSlot, known: l.slotsOf(p, true), to: l.slotsOf(p, false)}
		isCertain := l.task.IsStatic(p.Predicate()) && slices.ContainsFunc(next.known, func(slot int) bool { return l.certain[slot] })
		if len(next.known) > 0 {
			// The variable with the most objects has the fewest matches for each.
			next.from = slices.MaxFunc(next.known, func(a, b int) int {
				return len(l.Schema.Domain(a).Members()) - len(l.Schema.Domain(b).Members())
			})
		}
		for _, other := range l.present {
			if other != p && slices.ContainsFunc(l.slotsOf(other, false), func(slot int) bool { return slices.Contains(next.to, slot) }) {
				next.checks = append(next.checks, other)
			}
		}
		for _, slot := range next.to {
			l.found[slot], l.certain[slot] = true, isCertain
		}
		links = append(links, next)
	}
	for _, condition := range l.Conditions() {
		for _, slot := range condition.Variables {
			if !l.found[slot] {
				links = append(links, link{schema: l.Schema, depth: l.depth + 1, from: noSlot, to: []int{slot}})
			}
		}
	}
	return links
}

// nextPattern returns a condition with a variable that has no objects yet, or nil. It prefers one that starts
// from another variable, and a static one there. Without such a start, what holds now says more than a map.
func (l *linker) nextPattern() (best *lifted.Pattern) {
	bestRank := 0
	for _, p := range l.present {
		rank, isStatic := 1, l.task.IsStatic(p.Predicate())
		switch starts := len(l.slotsOf(p, true)) > 0; {
		case len(l.slotsOf(p, false)) == 0:
			continue
		case starts && isStatic:
			rank = 4
		case starts:
			rank = 3
		case !isStatic:
			rank = 2
		}
		if rank > bestRank {
			best, bestRank = p, rank
		}
	}
	return best
}

func (l *linker) slotsOf(p *lifted.Pattern, found bool) (slots []int) {
	for _, term := range p.Terms() {
		if term.IsVariable() && l.found[term.Slot()] == found {
			slots = append(slots, term.Slot())
		}
	}
	return slots
}

// demands returns the changes that the effect's conditions may call for, to hold or else to fail.
func (l *linker) demands(binding lifted.Binding, toFail bool) (demands []demand) {
	for _, condition := range l.Conditions() {
		for i, p := range slices.Concat(condition.Present, condition.Absent) {
			d := demand{predicate: p.Predicate(), value: i < len(condition.Present) != toFail, depth: l.depth + 1, schema: l.Schema, pattern: &p}
			d.arguments, _ = p.AppendArguments(nil, binding)
			for position, term := range p.Terms() {
				if !term.IsVariable() || l.certain[term.Slot()] {
					d.given |= 1 << position
				}
			}
			demands = append(demands, d)
		}
	}
	return demands
}

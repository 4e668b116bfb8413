package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// A doubt says how unlikely it is that the user forgot something. The doubts of several facts add up,
// so two that fit the habits of the initial state may beat one that does not, but three never do.
type doubt int

// What a fact starts from.
const (
	noValue      doubt = 4  // a cost value, which is never left out for the sake of the story
	mistyped     doubt = 5  // it is there, with its arguments in an order that their types rule out
	leastDoubt   doubt = 7  // the floor of all other facts
	vacancy      doubt = 12 // it says where something is that is now nowhere
	neverListed  doubt = 14 // no action adds the predicate, and the initial state never mentions it
	unexplained  doubt = 20 // no action adds the predicate
	intermediate doubt = 34 // actions add the predicate, so it is more likely a consequence than a root
	retraction   doubt = 44 // the user wrote the opposite
)

// What speaks for a fact.
const (
	mirrored   doubt = 12 // its reverse is there, as most reverses are
	reversed   doubt = 3  // its reverse is there, though few are
	priced     doubt = 8  // a cost function has a value for its arguments
	leftOut    doubt = 6  // at most: its argument is the only one of its type that is never in that position
	alsoVacant doubt = 2  // for each further vacancy that it fills
)

// What speaks against a fact.
const (
	unusual    doubt = 3   // it fills a vacancy with a predicate that the initial state does not use
	nearGoal   doubt = 6   // it fills a vacancy, and is a goal
	secondTime doubt = 6   // its argument would be the only one that is twice in that position
	reflexive  doubt = 10  // it has one argument twice
	clashing   doubt = 200 // it puts something in two places at once
	theGoal    doubt = 400 // it is a goal, and so explains nothing
)

// habits is what the initial state and the actions suggest about facts that are missing.
type habits struct {
	groups  [][]*groups // by predicate
	columns map[*table]*columns
	goals   map[fact]bool
	doubts  map[fact]doubt
}

// groups holds the parameters of an invariant for which the initial state has an atom.
type groups struct {
	invariant.Invariant
	taken packed.Table[model.ObjectID]
}

// columns describes the initial rows of a table.
type columns struct {
	distinct  []int  // by position
	symmetric bool   // many rows have a twin
	inverse   *table // as "below" is to "above"; nil if there is none
}

func (w *world) findHabits() *habits {
	h := &habits{groups: make([][]*groups, len(w.atoms)), columns: map[*table]*columns{}, goals: map[fact]bool{}, doubts: map[fact]doubt{}}
	_, guesses := invariant.Read(w.task) // a guess shows what the author meant, whether or not it can be proved
	for _, inv := range guesses {
		if g := w.groupsOf(inv); g != nil {
			for _, part := range inv {
				h.groups[part.Predicate] = append(h.groups[part.Predicate], g)
			}
		}
	}
	for _, g := range w.missing {
		for _, f := range w.appendMentioned(nil, g.need, g.binding) {
			h.goals[f] = true
		}
	}
	return h
}

// appendMentioned appends the literals that a goal speaks of, and that actions could make.
func (w *world) appendMentioned(facts []fact, n *need, binding []model.ObjectID) []fact {
	if n.kind == literal && len(n.table.makers) > 0 && isBound(n.terms, binding) {
		return append(facts, n.table.fact(w.tuple(n.terms, binding)))
	}
	for _, part := range n.parts {
		w.everyBinding(n.variables[:min(len(n.variables), 1)], binding, func() bool {
			facts = w.appendMentioned(facts, part, binding)
			return true
		})
	}
	return facts
}

// groupsOf returns nil for an invariant that does not seem to be meant.
func (w *world) groupsOf(inv invariant.Invariant) *groups {
	// Whatever is only used up is balanced. That says where a thing is only if the thing is the first argument.
	neverAdded := func(part invariant.Part) bool { return len(w.atoms[part.Predicate].makers) == 0 }
	if slices.ContainsFunc(inv, func(part invariant.Part) bool { return neverAdded(part) && !slices.Contains(part.Positions, 0) }) {
		return nil
	}
	g := &groups{inv, packed.NewTable[model.ObjectID](len(inv[0].Positions), len(w.task.Objects))}
	crowded := 0
	for _, part := range inv {
		t := w.atoms[part.Predicate]
		w.outOfWork(8 * int(t.initial))
		for row := range int(t.initial) {
			if _, isNew := g.taken.Insert(invariant.Pick(w.scratch[:0], t.tuples.At(row), part.Positions)); !isNew {
				crowded++
			}
		}
	}
	if crowded > 0 {
		return nil
	}
	return g
}

func (w *world) doubtOf(facts []fact) (sum doubt) {
	if w.habits == nil {
		w.habits = w.findHabits()
	}
	for _, f := range facts {
		d, known := w.habits.doubts[f]
		if w.outOfWork(8); !known {
			d = w.judge(f)
			w.habits.doubts[f] = d
		}
		sum += d
	}
	return sum
}

func (w *world) judge(f fact) doubt {
	w.outOfWork(128)
	t, isGoal := f.table, w.habits.goals[f]
	vacancies, clashes := w.placeOf(f)
	var d doubt
	switch {
	case t.kind == ofValues:
		return noValue
	case isGoal && (vacancies == 0 || clashes):
		return theGoal
	case t.kind == ofNegations:
		return retraction
	case w.wasMistyped(f):
		return mistyped
	case clashes:
		d = clashing
	case vacancies > 0:
		d = vacancy - alsoVacant*doubt(min(vacancies-1, 1)) + when(t.initial == 0, unusual) + when(isGoal, nearGoal)
		return max(d+w.oddness(f)/2, leastDoubt)
	case len(t.makers) > 0:
		d = intermediate + when(t.initial == 0, unusual)
	case t.initial == 0:
		d = neverListed
	default:
		d = unexplained
	}
	return max(d+w.oddness(f), leastDoubt)
}

func when(condition bool, d doubt) doubt {
	if condition {
		return d
	}
	return 0
}

// placeOf counts the mutex groups of an atom that are empty initially, and reports whether any is not.
func (w *world) placeOf(f fact) (vacancies int, clashes bool) {
	for i := 0; f.table.kind == ofAtoms && i < len(w.habits.groups[f.table.id]); i++ {
		g := w.habits.groups[f.table.id][i]
		part, _ := g.Find(model.PredicateID(f.table.id))
		if g.taken.Find(invariant.Pick(nil, f.arguments(), g.Invariant[part].Positions)) >= 0 {
			clashes = true
		} else {
			vacancies++
		}
	}
	return vacancies, clashes
}

// oddness compares an atom with the initial ones of its predicate. It is negative for one that fits in.
func (w *world) oddness(f fact) (d doubt) {
	t, arguments, c := f.table, f.arguments(), w.columnsOf(f.table)
	for position, object := range arguments {
		if rows := w.rowsWith(t, position, object); len(rows) == 0 || rows[0] >= t.initial {
			others := max(len(w.task.Types[t.parameters[position]].Members)-1, c.distinct[position], 1)
			d -= leftOut * doubt(c.distinct[position]) / doubt(others)
		} else {
			d += when(t.initial > 1 && c.distinct[position] == int(t.initial), secondTime)
		}
	}
	d += when(hasRepeat(arguments), reflexive)
	if c.inverse != nil && c.inverse.hasInitially([]model.ObjectID{arguments[1], arguments[0]}) {
		d -= mirrored
	}
	if t.twinOf(arguments) != nil {
		d -= max(reversed, when(c.symmetric, mirrored))
	}
	hasValue := func(v *table) bool { return len(v.parameters) == len(arguments) && v.hasInitially(arguments) }
	return d - when(len(arguments) > 1 && slices.ContainsFunc(w.values, hasValue), priced)
}

func hasRepeat(arguments []model.ObjectID) bool {
	for i, object := range arguments {
		if slices.Contains(arguments[:i], object) {
			return true
		}
	}
	return false
}

// inverseOf returns another predicate that has all the initial pairs of a table the other way round, or nil.
func (w *world) inverseOf(t *table) *table {
	for _, other := range w.atoms {
		isInverse := other != t && len(t.parameters) == 2 && len(other.parameters) == 2 && t.initial > 1
		for row := 0; isInverse && row < int(t.initial); row++ {
			pair := t.tuples.At(row)
			isInverse = !w.outOfWork(8) && other.hasInitially([]model.ObjectID{pair[1], pair[0]})
		}
		if isInverse {
			return other
		}
	}
	return nil
}

func (w *world) columnsOf(t *table) *columns {
	c := w.habits.columns[t]
	if c != nil {
		return c
	}
	c = &columns{distinct: make([]int, len(t.parameters))}
	twins := 0
	for row := int32(0); row < t.initial && !w.outOfWork(32); row++ {
		for position, object := range t.tuples.At(int(row)) {
			if w.rowsWith(t, position, object)[0] == row {
				c.distinct[position]++
			}
		}
		if t.twinOf(t.tuples.At(int(row))) != nil {
			twins++
		}
	}
	if c.symmetric = 2*twins >= int(t.initial); !c.symmetric {
		c.inverse = w.inverseOf(t)
	}
	w.habits.columns[t] = c
	return c
}

// twinOf returns an initial row that has two of the arguments the other way round, or nil.
func (t *table) twinOf(arguments []model.ObjectID) []model.ObjectID {
	twin := slices.Clone(arguments)
	for i := range twin {
		for j := range i {
			if twin[i], twin[j] = twin[j], twin[i]; twin[i] != twin[j] && t.hasInitially(twin) {
				return twin
			}
			twin[i], twin[j] = twin[j], twin[i]
		}
	}
	return nil
}

func (w *world) wasMistyped(f fact) bool {
	twin := f.table.twinOf(f.arguments())
	return twin != nil && !w.isWellTyped(f.table, twin)
}

func (w *world) isWellTyped(t *table, arguments []model.ObjectID) bool {
	for position, object := range arguments {
		if !w.isMember(t.parameters[position], object) {
			return false
		}
	}
	return true
}

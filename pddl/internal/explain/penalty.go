package explain

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/invariant"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// A penalty says how unlikely it is that the user forgot something. The penalties of several facts add up,
// so two that fit the initial state may beat one that does not, but three never do.
type penalty int

// What a fact starts from.
const (
	noValue      penalty = 4  // a cost value, which is never left out for the sake of the story
	mistyped     penalty = 5  // it is there, with its arguments in an order that their types rule out
	leastPenalty penalty = 7  // the floor of all other facts
	gap          penalty = 8  // a table of numerals calls for it
	vacancy      penalty = 12 // it says where something is that is now nowhere
	neverListed  penalty = 14 // no action adds the predicate, and the initial state never mentions it
	recount      penalty = 15 // it gives a counter another value
	unexplained  penalty = 20 // no action adds the predicate
	intermediate penalty = 34 // actions add the predicate, so it is more likely a consequence than a root
	retraction   penalty = 44 // the user wrote the opposite
)

// What speaks for a fact.
const (
	mirrored   penalty = 12 // its reverse is there, as most reverses are
	reversed   penalty = 3  // its reverse is there, though few are
	priced     penalty = 8  // a cost function has a value for its arguments
	leftOut    penalty = 6  // at most: its argument is the only one of its type that is never in that position
	alsoVacant penalty = 2  // for each further vacancy that it fills
)

// What speaks against a fact.
const (
	unusual    penalty = 3   // it fills a vacancy with a predicate that the initial state does not use
	secondTime penalty = 6   // its argument would be the only one that is twice in that position
	reflexive  penalty = 10  // it has one argument twice
	clashing   penalty = 200 // it puts something in two places at once
)

const (
	// implausible is the least that a fact has which clashes.
	implausible = clashing - unexplained
	// ruledOut is for what must never be advised: a goal, which explains nothing, or what a static table shows to be false.
	ruledOut penalty = 1 << 20
)

// A prior is what the initial state and the actions suggest about facts that are missing.
type prior struct {
	groups  [][]*groups // by predicate
	columns map[*table]*columns
	goals   map[fact]bool
	inGoal  map[*table]bool
	wanted  []*table // those that some condition reads, and that an effect could change
	usages  []usage  // by action

	numerals bitset.Set     // the objects that stand for numbers
	things   bitset.Set     // the objects that fluents other than counters speak of
	counters map[*table]int // the position at which each holds a numeral
}

// groups holds the parameters of an invariant for which the initial state has an atom.
type groups struct {
	invariant.Invariant
	taken packed.Table[model.ObjectID]
}

func (r *relaxation) findPrior() {
	r.prior = &prior{groups: make([][]*groups, len(r.atoms)), columns: map[*table]*columns{}, goals: map[fact]bool{}, inGoal: map[*table]bool{}}
	_, guesses := invariant.Read(r.task) // a guess shows what the author meant, whether or not it can be proved
	for _, inv := range guesses {
		if g := r.groupsOf(inv); g != nil {
			for _, part := range inv {
				r.prior.groups[part.Predicate] = append(r.prior.groups[part.Predicate], g)
			}
		}
	}
	for i := range r.form.Actions {
		r.prior.usages = append(r.prior.usages, r.usageOf(i))
	}
	for _, l := range r.literalsOf(&r.form.Goal) {
		r.prior.inGoal[l.table] = true
	}
	r.prior.wanted = slices.DeleteFunc(slices.Concat(r.atoms, r.negations), func(t *table) bool { return !t.needed || r.task.Predicates[t.id].Derived })
	r.findNumerals()
	r.noteNumericColumns()
	r.noteGoals(&r.form.Goal, unboundSlots(r.task.GoalSlots), false)
}

// noteGoals notes the literals that a goal asks for. In "some red thing is at home", only the second part counts.
func (r *relaxation) noteGoals(f *normal.Formula, binding []model.ObjectID, inExists bool) {
	if f.Kind == normal.Holds && (!inExists || !r.literalOf(f).table.isStatic()) && !r.outOfWork(64) {
		r.prior.goals[r.ground(r.literalOf(f), binding)] = true
	}
	r.everyPart(f, binding, func(part *normal.Formula) bool {
		r.noteGoals(part, binding, inExists || f.Kind == normal.Exists)
		return true
	})
}

// groupsOf returns nil for an invariant that does not seem to be meant.
func (r *relaxation) groupsOf(inv invariant.Invariant) *groups {
	// Whatever is only used up is balanced. That says where a thing is only if the thing is the first argument.
	neverAdded := func(part invariant.Part) bool { return len(r.atoms[part.Predicate].achievers) == 0 }
	if slices.ContainsFunc(inv, func(part invariant.Part) bool { return neverAdded(part) && !slices.Contains(part.Positions, 0) }) {
		return nil
	}
	g := &groups{inv, packed.NewTable[model.ObjectID](len(inv[0].Positions), len(r.task.Objects))}
	for _, part := range inv {
		t := r.atoms[part.Predicate]
		r.meter.Charge(8 * t.initial)
		for row := range t.initial {
			if _, isNew := g.taken.Insert(invariant.Pick(nil, t.reached.At(row), part.Positions)); !isNew {
				return nil
			}
		}
	}
	return g
}

func (r *relaxation) penaltyOf(facts []fact) (sum penalty) {
	for _, f := range facts {
		sum += r.judge(f)
	}
	return sum
}

func (r *relaxation) judge(f fact) penalty {
	r.meter.Charge(64)
	t := f.table
	_, isCount := r.currentCount(f)
	vacancies, clashes := r.placeOf(f)
	var d penalty
	switch {
	case t.kind == ofValues:
		return noValue
	case r.prior.goals[f]:
		return ruledOut
	case t.kind == ofNegations && r.isOfNumerals(t.opposite):
		return ruledOut
	case t.kind == ofNegations:
		return retraction
	case r.wasMistyped(f):
		return mistyped
	case t.isStatic() && (r.miscounts(f) || r.isFirstLoop(f)):
		return ruledOut
	case r.isOfNumerals(t) && bitset.HasAll(r.prior.numerals, f.arguments()):
		return gap
	case r.listsNumerals(f):
		return recount - 1
	case isCount:
		return recount
	case clashes:
		d = clashing
	case vacancies > 0:
		d = vacancy - alsoVacant*penalty(min(vacancies-1, 1)) + when(t.initial == 0, unusual)
		return max(d+r.oddness(f)/2, leastPenalty)
	case len(t.achievers) > 0:
		d = intermediate + when(t.initial == 0, unusual)
	case t.initial == 0:
		d = neverListed
	default:
		d = unexplained
	}
	return max(d+r.oddness(f), leastPenalty)
}

func when(condition bool, d penalty) penalty {
	if condition {
		return d
	}
	return 0
}

// placeOf counts the mutex groups of an atom that are empty initially, and reports whether any is not.
func (r *relaxation) placeOf(f fact) (vacancies int, clashes bool) {
	for i := 0; f.table.kind == ofAtoms && i < len(r.prior.groups[f.table.id]); i++ {
		g := r.prior.groups[f.table.id][i]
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
func (r *relaxation) oddness(f fact) (d penalty) {
	t, arguments, c := f.table, f.arguments(), r.columnsOf(f.table)
	for position, object := range arguments {
		if distinct := len(c.rows[position]); c.rows[position][object] == nil {
			others := max(len(r.task.Types[t.parameters[position]].Members)-1, distinct, 1)
			d -= leftOut * penalty(distinct) / penalty(others)
		} else {
			d += when(t.initial > 1 && distinct == t.initial, secondTime)
		}
	}
	d += when(hasRepeat(arguments), reflexive)
	if c.inverse != nil && c.inverse.hasInitially([]model.ObjectID{arguments[1], arguments[0]}) {
		d -= mirrored
	}
	if t.twinOf(arguments) != nil {
		d -= max(reversed, when(2*c.twins >= t.initial, mirrored))
	}
	hasValue := func(v *table) bool { return len(v.parameters) == len(arguments) && v.hasInitially(arguments) }
	return d - when(len(arguments) > 1 && slices.ContainsFunc(r.values, hasValue), priced)
}

func (r *relaxation) wasMistyped(f fact) bool {
	twin := f.table.twinOf(f.arguments())
	return twin != nil && !r.isWellTyped(f.table, twin)
}

func (r *relaxation) isWellTyped(t *table, arguments []model.ObjectID) bool {
	for position, object := range arguments {
		if !r.types.Has(t.parameters[position], object) {
			return false
		}
	}
	return true
}

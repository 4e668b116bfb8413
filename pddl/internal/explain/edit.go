package explain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// An edit is a change to one literal of an action that looks like a mistake. Sound actions can look so too, so an
// edit counts only once it is seen to help.
type edit struct {
	action           usage
	kind             editKind
	old, replacement literal
	penalty          penalty // on the scale of forgotten facts
	evidence         string
}

type editKind uint8

const (
	addEffect     editKind = iota // there is no old literal
	replaceEffect                 // of an atom that is added
	reverseEffect                 // the old atom is deleted in place of its replacement, too
	replacePrecondition
)

// How unlikely each kind of mistake is.
const (
	plainMistake    penalty = 9  // the action as it stands makes little sense
	idleAction      penalty = 10 // it achieves nothing
	partialUndo     penalty = 11 // it undoes another action, but for one literal
	neverReleased   penalty = 13 // it lets go of something, and does not free what held it
	unusedParameter penalty = 16 // it achieves nothing, as one that only throws away does, but has a parameter to spare
)

// mostEdits bounds the edits that are tried out.
const mostEdits = 24

// suspectEdits returns edits for which the actions give some evidence, the likeliest first.
func (r *relaxation) suspectEdits() (edits []*edit) {
	consumers := map[*table][]usage{}
	for _, u := range r.prior.usages {
		for _, l := range u.consumed() {
			consumers[l.table] = append(consumers[l.table], u)
		}
	}
	for _, u := range r.prior.usages {
		if r.outOfWork(64*len(u.needs)*len(u.gives) + 16*len(r.prior.wanted)) {
			break
		}
		edits = slices.Concat(edits, r.lostMoves(u), r.wrongNeeds(u), r.missingResults(u))
		for _, held := range u.added() {
			for _, other := range consumers[held.table] {
				if other.number != u.number && !r.outOfWork(64*len(other.needs)*len(other.gives)) {
					edits = append(edits, r.missingReturns(u, held, other)...)
				}
			}
		}
	}
	slices.SortStableFunc(edits, func(a, b *edit) int { return cmp.Compare(a.penalty, b.penalty) })
	seen := map[string]bool{}
	edits = slices.DeleteFunc(edits, func(e *edit) bool {
		change := r.editChange(e)
		defer func() { seen[change] = true }()
		return seen[change]
	})
	return edits[:min(len(edits), mostEdits)]
}

// lostMoves finds an action that takes something from its one place, and does not put it in the place that it has a
// parameter for.
func (r *relaxation) lostMoves(u usage) (edits []*edit) {
	for _, from := range u.consumed() {
		if from.table.kind != ofAtoms || hasTable(u.added(), from.table) {
			continue
		}
		for position, origin := range from.terms {
			for _, v := range u.Parameters {
				if !r.isDestination(u, origin, v) || from.table.initial == 0 || r.keysOf(from.table, position).Len() < from.table.initial {
					continue
				}
				e := &edit{action: u, replacement: literal{from.table, slices.Clone(from.terms)}, penalty: plainMistake}
				e.replacement.terms[position] = v.Term()
				e.evidence = fmt.Sprintf("%s deletes %s, but adds no other %s fact", text.Quote(u.Name), r.schematic(from, u), text.Quote(from.table.name))
				if u.alwaysAdds(from) {
					e.kind, e.old = replaceEffect, from
				}
				edits = append(edits, e)
			}
		}
	}
	return edits
}

// isDestination reports whether a parameter seems to say where something goes that comes from an origin. Either the
// precondition leaves it free, or it is linked to the origin or not otherwise used, and no effect on it serves another action.
func (r *relaxation) isDestination(u usage, origin model.Term, v model.Variable) bool {
	if !origin.IsVariable() || origin == v.Term() || u.Parameters[origin.Slot()].Type != v.Type {
		return false
	}
	mentions := func(l literal) bool { return l.mentions(v.Term()) }
	isLink := func(l literal) bool { return l.table.isStatic() && mentions(l) && l.mentions(origin) }
	isUse := func(l literal) bool { return !l.table.isStatic() && mentions(l) }
	servesAnother := func(l literal) bool {
		return mentions(l) && slices.ContainsFunc(r.prior.usages, func(other usage) bool { return other.number != u.number && hasTable(other.needs, l.table) })
	}
	return !slices.ContainsFunc(u.needs, mentions) || !slices.ContainsFunc(u.produced(), servesAnother) &&
		(slices.ContainsFunc(u.needs, isLink) || !slices.ContainsFunc(slices.Concat(u.needs, u.gives), isUse))
}

// wrongNeeds finds a precondition that does not fit the effect: it asks for all that the action brings about, or for
// other arguments than the action deletes.
func (r *relaxation) wrongNeeds(u usage) (edits []*edit) {
	for _, need := range u.needs {
		if slices.ContainsFunc(u.gives, need.opposite().equals) {
			continue
		}
		for _, atom := range u.Effects[0].Delete {
			deleted := literal{r.atoms[atom.Predicate], atom.Terms}
			if !differInVariables(need, deleted) || slices.ContainsFunc(u.needs, deleted.equals) {
				continue
			}
			e := &edit{action: u, kind: replacePrecondition, old: need, replacement: deleted, penalty: plainMistake}
			e.evidence = fmt.Sprintf("%s needs %s, but deletes %s", text.Quote(u.Name), r.schematic(need, u), r.schematic(deleted, u))
			// People declare the origin of a move before its destination. A later parameter is a lower term.
			if u.alwaysAdds(need) && slices.Compare(need.terms, deleted.terms) > 0 {
				e.kind = reverseEffect
			}
			edits = append(edits, e)
		}
		if slices.ContainsFunc(u.gives, need.equals) && len(u.added()) == 0 {
			evidence := fmt.Sprintf("%s needs %s, which is also its effect", text.Quote(u.Name), r.schematic(need, u))
			edits = append(edits, &edit{u, replacePrecondition, need, need.opposite(), idleAction, evidence})
		}
	}
	return edits
}

// differInVariables reports whether two literals are the same but for their variables.
func differInVariables(a, b literal) bool {
	return a.table == b.table && slices.EqualFunc(a.terms, b.terms, func(s, t model.Term) bool { return s == t || s.IsVariable() && t.IsVariable() })
}

// missingResults finds the effect that an action may lack, if it achieves nothing, or deletes a goal's predicate that
// nothing adds.
func (r *relaxation) missingResults(u usage) (edits []*edit) {
	isIdle := !slices.ContainsFunc(u.produced(), func(l literal) bool { return l.table.needed || l.table.kind == ofAtoms })
	isUnused := func(term model.Term) bool {
		return !slices.ContainsFunc(u.gives, func(l literal) bool { return l.mentions(term) })
	}
	for _, t := range r.prior.wanted {
		name, isOrphan, isGoal := text.Quote(t.name), len(t.achievers) == 0, r.prior.inGoal[t]
		verb := map[tableKind]string{ofAtoms: "adds", ofNegations: "deletes"}[t.kind]
		pattern := edit{action: u, penalty: idleAction}
		switch isMap := t.isStatic() && t.initial > 0; {
		case isIdle && isOrphan && (isGoal || !isMap):
			pattern.evidence = fmt.Sprintf("%s adds nothing new, and no action %s %s", text.Quote(u.Name), verb, name)
		case isOrphan && isGoal && t.kind == ofAtoms && hasTable(u.consumed(), t):
			pattern.evidence = fmt.Sprintf("%s deletes %s facts, and no action adds one", text.Quote(u.Name), name)
		case isIdle && !isOrphan:
			pattern.evidence, pattern.penalty = text.Quote(u.Name)+" adds nothing new", unusedParameter
		default:
			continue
		}
		for _, l := range r.instantiations(u, t, make([]*model.Term, len(t.parameters))) {
			if e := pattern; !slices.ContainsFunc(u.needs, l.equals) && (isOrphan || slices.ContainsFunc(l.terms, isUnused)) {
				e.replacement, edits = l, append(edits, &e)
			}
		}
	}
	return edits
}

// missingReturns finds what one action consumes to take hold of something, and another does not give back when it lets go.
func (r *relaxation) missingReturns(take usage, held literal, release usage) (edits []*edit) {
	released := release.consumed()[slices.IndexFunc(release.consumed(), func(l literal) bool { return l.table == held.table })]
	for _, lost := range take.consumed() {
		pattern := edit{action: release}
		switch {
		case hasTable(release.gives, lost.table) || lost.table == held.table.opposite:
			continue
		case undoes(release, take, lost):
			pattern.penalty = partialUndo
		case isHolder(lost, held, take, release):
			pattern.penalty = neverReleased
		default:
			continue
		}
		fixed := make([]*model.Term, len(lost.terms))
		for i, term := range lost.terms {
			if j := slices.Index(held.terms, term); j >= 0 {
				fixed[i] = &released.terms[j]
			} else if !term.IsVariable() {
				fixed[i] = &term
			}
		}
		for _, l := range r.instantiations(release, lost.table, fixed) {
			e := pattern
			e.replacement, e.evidence = l, fmt.Sprintf("%s deletes %s, but does not bring back %s, which %s gave up for it",
				text.Quote(release.Name), r.schematic(released, release), r.schematic(l, release), text.Quote(take.Name))
			edits = append(edits, &e)
		}
	}
	return edits
}

// isHolder reports whether a literal stands to a held atom as (free ?hand) does to (holds ?hand ?cup). Then the action
// also takes the cup from somewhere, and nothing else that is freed later looks like the hand.
func isHolder(lost, held literal, take, release usage) bool {
	isPart := func(l literal) bool {
		return len(l.terms) < len(held.terms) && !slices.ContainsFunc(l.terms, func(term model.Term) bool { return !held.mentions(term) })
	}
	others := slices.DeleteFunc(take.consumed(), func(l literal) bool {
		return !slices.ContainsFunc(l.terms, func(term model.Term) bool { return held.mentions(term) && !lost.mentions(term) })
	})
	isFreed := func(l literal) bool { return isPart(l) && hasTable(release.gives, l.table) }
	return isPart(lost) && !hasTable(take.gives, lost.table) && len(others) > 0 && !slices.ContainsFunc(take.consumed(), isFreed)
}

// undoes reports whether one action is the inverse of another, as far as their predicates tell, apart from one literal.
func undoes(inverse, action usage, apart literal) bool {
	isLeft := func(l literal) bool { return !l.equals(apart.opposite()) && !hasTable(inverse.gives, l.table.opposite) }
	isExtra := func(l literal) bool { return !hasTable(action.gives, l.table.opposite) }
	return !slices.ContainsFunc(action.added(), isLeft) && !slices.ContainsFunc(inverse.added(), isExtra)
}

// instantiations returns literals of a table with some terms fixed, and different parameters of an action for the others.
func (r *relaxation) instantiations(u usage, t *table, fixed []*model.Term) []literal {
	partial := []literal{{table: t}}
	for position, term := range fixed {
		var longer []literal
		for _, l := range partial {
			if term != nil {
				longer = append(longer, literal{t, append(slices.Clip(l.terms), *term)})
				continue
			}
			for _, v := range u.Parameters {
				fits := slices.ContainsFunc(r.task.Types[v.Type].Members, func(object model.ObjectID) bool { return r.types.Has(t.parameters[position], object) })
				if fits && !l.mentions(v.Term()) {
					longer = append(longer, literal{t, append(slices.Clip(l.terms), v.Term())})
				}
			}
		}
		partial = longer[:min(len(longer), mostEdits)]
	}
	return partial
}

// schematic words a literal of an action, with the names of its parameters.
func (r *relaxation) schematic(l literal, u usage) string {
	return r.format(l, unboundSlots(u.Slots), u.variables())
}

// editChange words what to do to the action.
func (r *relaxation) editChange(e *edit) string {
	u := e.action
	writing := func(replacement, old literal) string {
		return r.schematic(replacement, u) + " for " + r.schematic(old, u)
	}
	var change string
	switch e.kind {
	case addEffect:
		change = "adding " + r.schematic(e.replacement, u) + " to the effect"
	case replaceEffect:
		change = "writing " + writing(e.replacement, e.old) + " in the effect"
	case reverseEffect:
		change = "writing " + writing(e.replacement, e.old) + " and " + writing(e.old.opposite(), e.replacement.opposite()) + " in the effect"
	case replacePrecondition:
		change = "writing " + writing(e.replacement, e.old) + " in the precondition"
	}
	return change + " of " + text.Quote(u.Name)
}

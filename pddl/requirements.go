package pddl

import (
	"cmp"
	"strings"

	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// capability is a part of classical PDDL that a file is meant to announce. What is read never depends
// on the announcement.
type capability uint8

const (
	typing capability = iota
	negation
	disjunction
	equality
	existentials
	universals
	conditionalEffects
	derivedPredicates
	actionCosts
	featureCount
)

type requirement struct {
	name   string
	grants uint16 // a bit for each capability
}

const quantifiers = 1<<existentials | 1<<universals

const adl = 1<<typing | 1<<negation | 1<<disjunction | 1<<equality | quantifiers | 1<<conditionalEffects

// classicalRequirements starts with the requirement of each capability, in order.
var classicalRequirements = []requirement{
	{":typing", 1 << typing},
	{":negative-preconditions", 1 << negation},
	{":disjunctive-preconditions", 1<<disjunction | 1<<negation},
	{":equality", 1 << equality},
	{":existential-preconditions", 1 << existentials},
	{":universal-preconditions", 1 << universals},
	{":conditional-effects", 1 << conditionalEffects},
	{":derived-predicates", 1 << derivedPredicates},
	{":action-costs", 1 << actionCosts},
	{":strips", 0},
	{":quantified-preconditions", quantifiers},
	{":adl", adl},
	{":domain-axioms", 1 << derivedPredicates},
	{":ucpop", adl | 1<<derivedPredicates},
}

type requirements struct {
	granted  uint16
	firstUse [featureCount]sexpr.Node
}

func (r *reader) use(f capability, n sexpr.Node) {
	if r.requirements.firstUse[f] == absent {
		r.requirements.firstUse[f] = n
	}
}

func (r *reader) readRequirements() {
	for section := range r.each(sexpr.Requirements) {
		for n := range r.tree.Arguments(section).All() {
			if r.tree.IsList(n) {
				r.expected(n, `a requirement such as ":strips"`)
			} else {
				r.readRequirement(n)
			}
		}
	}
}

func (r *reader) readRequirement(n sexpr.Node) {
	name := r.tree.Word(n)
	for _, known := range classicalRequirements {
		if known.name == name {
			r.requirements.granted |= known.grants
			return
		}
	}
	switch name {
	case ":fluents", ":numeric-fluents":
		r.requirements.granted |= 1 << actionCosts
	case ":open-world":
		r.unsupported(n, "open worlds (:open-world)")
		return
	}
	if r.firstTime("requirement", sexpr.NoSymbol) {
		r.warnf(n, "the requirement %s is not one of classical PDDL and has no effect%s", r.describe(n),
			text.DidYouMean(name, names(classicalRequirements, func(q requirement) string { return q.name })))
	}
}

// checkRequirements gives one warning for all the features that are used unannounced.
func (r *reader) checkRequirements() {
	var missing []string
	first := absent
	for f, use := range r.requirements.firstUse {
		if use != absent && r.requirements.granted&(1<<f) == 0 {
			missing = append(missing, classicalRequirements[f].name)
			first = min(cmp.Or(first, use), use)
		}
	}
	if len(missing) > 0 {
		r.warnf(first, "(:requirements ...) lacks %s, which other planners may insist on", strings.Join(missing, " "))
	}
}

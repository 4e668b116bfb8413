// Package feature names what a task uses beyond typed STRIPS.
//
// A technique declares the features under which it is sound, and runs only on a task whose features lie
// [Set.Within] those. So a new feature is off everywhere until each technique has been shown to cope with it.
package feature

import "strings"

// Set is a set of features. The empty one is typed STRIPS, in which every step costs 1.
type Set uint32

// The features. A condition is a precondition, the condition of an effect or the body of a rule. Conditions and
// goals are judged in negation normal form, so "(not (forall ...))" is existential.
const (
	Negation            Set = 1 << iota // a condition or the goal wants an atom to be false
	Equality                            // a condition or the goal compares objects
	Disjunction                         // in a condition
	Existential                         // a quantifier in a condition
	Universal                           // a quantifier in a condition
	DisjunctiveGoal                     // a disjunction or an existential quantifier in the goal
	UniversalGoal                       // a universal quantifier in the goal
	ConditionalEffects                  // a change that happens only under a condition
	UniversalEffects                    // a change that happens for each of some objects
	DerivedPredicates                   // facts that rules decide. Grounding turns disjunctions into these too
	ActionCosts                         // the task minimises total-cost
	StateDependentCosts                 // a cost that counts stands under a condition or a quantifier
	ConditionalValues                   // a function is read under a condition or a quantifier, and may have no value there
)

// Classical is PDDL without numbers and time. The list is closed: a feature that comes later does not join it.
const Classical = Negation | Equality | Disjunction | Existential | Universal | DisjunctiveGoal | UniversalGoal |
	ConditionalEffects | UniversalEffects | DerivedPredicates | ActionCosts | StateDependentCosts | ConditionalValues

// names lists the features in the order of their bits.
var names = [...]string{
	"negation", "equality", "disjunctive conditions", "existential conditions", "universal conditions",
	"a disjunctive goal", "a universal goal", "conditional effects", "universal effects", "derived predicates",
	"action costs", "state-dependent costs", "functions read under a condition",
}

// If returns some features if they are used, and else none.
func If(used bool, features Set) Set {
	if used {
		return features
	}
	return 0
}

// Within reports whether every feature of s is among the accepted ones.
func (s Set) Within(accepted Set) bool { return s&^accepted == 0 }

// Has reports whether s holds one of some features. It serves to choose a shortcut or a message. To say where
// a technique is sound, use Within.
func (s Set) Has(features Set) bool { return s&features != 0 }

// String lists the features in words.
func (s Set) String() string {
	var used []string
	for bit, name := range names {
		if s.Has(1 << bit) {
			used = append(used, name)
		}
	}
	if used == nil {
		return "STRIPS"
	}
	return strings.Join(used, ", ")
}

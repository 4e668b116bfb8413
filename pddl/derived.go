package pddl

import (
	"fmt"

	"github.com/cairn-planner/cairn/internal/scc"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// dependency records that a rule for head reads an atom of another derived predicate.
type dependency struct {
	head, read model.PredicateID
	sign       polarity
	atom       sexpr.Node
}

// ruleText holds the parts of a ":derived" section, or of an ":axiom" of 1998.
type ruleText struct {
	section    sexpr.Node
	predicate  model.PredicateID
	head, body sexpr.Node
	vars       sexpr.Node
	isAxiom    bool
}

// readRules marks all derived predicates before it reads a body, which may use any of them.
func (r *reader) readRules() {
	var rules []ruleText
	for section := range r.each(sexpr.Derived) {
		if r.use(derivedPredicates, section); r.hasOperands(section, 2, "(:derived (PREDICATE VARIABLES) CONDITION)") {
			operands := r.tree.Arguments(section)
			rules = r.appendRule(rules, ruleText{head: operands.Take(), body: operands.Take()})
		}
	}
	for section := range r.each(sexpr.Axiom) {
		r.use(derivedPredicates, section)
		switch parts, ok := r.parts(r.tree.Arguments(section), sexpr.Vars, sexpr.Context, sexpr.Implies); {
		case !ok:
		case parts[2] == absent:
			r.errorf(section, `the axiom has no ":implies ATOM"`)
		default:
			rules = r.appendRule(rules, ruleText{vars: parts[0], body: parts[1], head: parts[2], isAxiom: true})
		}
	}

	for _, rule := range rules {
		if r.stopped() {
			break
		}
		r.section, r.deriving, r.recovering = rule.section, some(rule.predicate), false
		r.scope.owner = "the rule for " + r.describe(rule.head+1)
		if rule.isAxiom {
			r.task.Rules = append(r.task.Rules, r.axiom(rule))
		} else {
			r.task.Rules = append(r.task.Rules, r.derivation(rule))
		}
	}
	r.deriving, r.recovering = optional[model.PredicateID]{}, false
}

func (r *reader) appendRule(rules []ruleText, rule ruleText) []ruleText {
	var ok bool
	if rule.section = r.section; rule.isAxiom {
		rule.predicate, ok = r.predicate(rule.head)
	} else {
		rule.predicate, ok = r.derivedPredicate(rule.head)
	}
	if !ok {
		return rules
	}
	r.task.Predicates[rule.predicate].Derived = true
	return append(rules, rule)
}

// derivedPredicate resolves the head of a ":derived" section, which may serve as its declaration.
func (r *reader) derivedPredicate(head sexpr.Node) (model.PredicateID, bool) {
	errors := r.errors
	parameters, ok := r.signature(head)
	if !ok || r.errors > errors {
		return 0, false
	}
	predicate, declared := r.meaning(head + 1).predicate.get()
	if !declared {
		r.warnf(head, "the derived predicate %s is missing from (:predicates ...)", r.describe(head+1))
		return r.declarePredicate(head+1, parameters), true
	}
	if earlier := r.task.Predicates[predicate].Parameters; len(earlier) != len(parameters) {
		r.redeclare(head, earlier, parameters)
		return 0, false
	}
	return predicate, true
}

func (r *reader) derivation(source ruleText) model.Rule {
	rule := model.Rule{Head: source.predicate, Parameters: r.bind(r.tree.Arguments(source.head))}
	rule.Body = r.condition(source.body, positive)
	rule.Slots = r.closeScope()
	return rule
}

// axiom reads "for all VARS, CONTEXT implies (p t1 ...)" as the rule "(p x1 ...) holds if for some
// VARS, x1 = t1, ... and CONTEXT".
func (r *reader) axiom(source ruleText) model.Rule {
	rule := model.Rule{Head: source.predicate}
	for i := range r.task.Predicates[source.predicate].Parameters {
		rule.Parameters = append(rule.Parameters, r.newVariable(fmt.Sprintf("?%d", i+1), anyObject))
	}
	rule.Body.Connective = model.Exists
	if source.vars != absent {
		rule.Body.Variables = r.bindList(source.vars)
	}
	var conjuncts []model.Condition
	for slot, term := range r.termList(r.tree.Arguments(source.head)) {
		conjuncts = append(conjuncts, model.Condition{
			Connective: model.Equal, Atom: model.Atom{Terms: []model.Term{model.VariableTerm(slot), term}},
		})
	}
	if source.body != absent {
		conjuncts = append(conjuncts, r.condition(source.body, positive))
	}
	rule.Body.Parts = []model.Condition{{Parts: conjuncts}}
	rule.Slots = r.closeScope()
	return rule
}

// noteCondition is told of each atom in a condition.
func (r *reader) noteCondition(atom sexpr.Node, predicate model.PredicateID, sign polarity) {
	if r.lint != nil && sign == positive && r.lint.firstNeed[predicate] == absent {
		r.lint.firstNeed[predicate] = atom
	}
	if head, inRule := r.deriving.get(); inRule && r.task.Predicates[predicate].Derived {
		r.dependencies = append(r.dependencies, dependency{head, predicate, sign, atom})
	}
}

// stratify gives each derived predicate the lowest stratum that it can have.
func (r *reader) stratify() {
	if len(r.dependencies) == 0 {
		return
	}
	predicates := r.task.Predicates
	reads := make([][]model.PredicateID, len(predicates))
	byHead := make([][]dependency, len(predicates))
	for _, d := range r.dependencies {
		reads[d.head] = append(reads[d.head], d.read)
		byHead[d.head] = append(byHead[d.head], d)
	}
	components, componentOf := scc.Components(reads)
	for _, component := range components {
		stratum := 0
		for _, head := range component {
			for _, d := range byHead[head] {
				switch {
				case d.sign == positive:
					stratum = max(stratum, predicates[d.read].Stratum)
				case componentOf[d.read] != componentOf[head]:
					stratum = max(stratum, predicates[d.read].Stratum+1)
				default:
					r.errorf(d.atom, "the rules cannot be stratified: %s depends on its own negation through this use of %s",
						text.Quote(predicates[head].Name), r.describe(d.atom+1))
				}
			}
		}
		for _, head := range component {
			predicates[head].Stratum = stratum
		}
	}
}

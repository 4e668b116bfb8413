package pddl

import (
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/pddl/internal/lint"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

// checkMistakes gives each of the lint's mistakes its place in the text.
func (r *reader) checkMistakes() {
	for _, m := range lint.Mistakes(r.meter, r.task) {
		var place sexpr.Node
		switch m.Place {
		case lint.InAdd, lint.InDelete:
			name := r.actionName(m.Action)
			parts := slices.Collect(r.tree.Arguments(name - 2).All())
			effect := parts[1+slices.IndexFunc(parts, func(n sexpr.Node) bool { return r.tree.Symbol(n) == sexpr.Effect })]
			if place = r.findChange(effect, m.Atom, m.Place == lint.InDelete); place == absent {
				place = name
			}
		case lint.InInit:
			for _, section := range slices.Concat(r.sections[sexpr.Timeless], r.sections[sexpr.Init]) {
				place = max(place, section, r.findChange(section, m.Atom, false))
			}
		case lint.InGoal:
			place = r.sections[sexpr.Goal][0]
		case lint.InMetric:
			place = r.sections[sexpr.Metric][0]
		}
		r.lintf(place, "%s", m.Message)
	}
}

// findChange returns where an effect or the initial state adds or deletes an atom like "(at ?x b)", or absent.
func (r *reader) findChange(n sexpr.Node, atom string, isDelete bool) sexpr.Node {
	operands := r.tree.Arguments(n)
	switch operator := r.operator(n); {
	case operator == sexpr.Not:
		if isDelete && r.spells(operands.First(), atom) {
			return n
		}
		return absent
	case operator == sexpr.When || operator == sexpr.ForAll:
		operands.Take()
	case !isDelete && r.spells(n, atom):
		return n
	}
	for operand := range operands.All() {
		if found := r.findChange(operand, atom, isDelete); found != absent {
			return found
		}
	}
	return absent
}

func (r *reader) spells(n sexpr.Node, atom string) bool {
	rest := strings.Trim(atom, "()")
	for item := range r.tree.Items(n).All() {
		var word string
		if word, rest, _ = strings.Cut(rest, " "); word == "" || word != r.tree.Word(item) {
			return false
		}
	}
	return rest == ""
}

package tasktest

import (
	"fmt"
	"slices"
	"strings"
)

// mover returns actions that keep a group's one true atom moving. Some park it in a flag on the way.
func (g *generator) mover(group relation) []string {
	var owner []typed
	at := func(spot string) string { return list(group.name, spot) }
	if len(group.types) == 2 {
		owner = []typed{{"?o", "item"}}
		at = func(spot string) string { return list(group.name, "?o", spot) }
	}
	from, to := typed{"?from", "spot"}, typed{"?to", "spot"}
	parameters := func(more ...typed) []typed { return slices.Concat(owner, more) }

	if owner != nil && g.chance(45) {
		g.parked = []relation{{"held", []string{"item"}}}
		near := func(spot string) string {
			if g.groups[0].name == "here" {
				return list("here", spot)
			}
			return list("link", pick(g, "s0", spot), spot)
		}
		return []string{
			g.action("take", parameters(from), []string{at("?from"), near("?from")}, []string{not(at("?from")), "(held ?o)"}),
			g.action("drop", parameters(to), []string{"(held ?o)", near("?to")}, []string{"(not (held ?o))", at("?to")}),
		}
	}

	name, needs, changes := "move-"+group.name, []string{"(link ?from ?to)"}, []string{not(at("?from")), at("?to")}
	switch style := g.IntN(100); {
	case g.mode >= ADL && style < 15:
		changes = []string{list("when", at("?from"), list("and", changes...))}
	case g.mode >= ADL && style < 30:
		needs = append(needs, at("?from"))
		changes[0] = list("forall", "(?s - spot)", not(at("?s")))
	case style < 95: // else the group only seems to be one
		needs = append(needs, at("?from"))
	}
	return []string{g.action(name, parameters(from, to), needs, changes)}
}

// action adds random parts to the given ones, or makes up all of them if none are given.
func (g *generator) action(name string, parameters []typed, needs, changes []string) string {
	extraNeeds, extraChanges := pick(g, 0, 0, 1), pick(g, 0, 0, 1)
	if changes == nil {
		for range g.IntN(3) {
			parameters = append(parameters, g.variable())
		}
		extraNeeds, extraChanges = pick(g, 0, 1, 1, 2, 2, 2), 1+g.IntN(3)
	}
	scope := slices.Concat(parameters, g.objects[:1])
	for range extraNeeds {
		needs = append(needs, g.condition(scope, 2, true))
	}
	for range extraChanges {
		changes = append(changes, g.effect(scope, 3))
	}
	if g.hasCosts && g.chance(80) {
		changes = append(changes, g.cost(scope))
	}
	return fmt.Sprintf("(:action %s\n    :parameters (%s)\n    :precondition %s\n    :effect %s)",
		name, declare(parameters), list("and", needs...), list("and", changes...))
}

// rules returns up to three strata of one or two predicates each.
func (g *generator) rules() []string {
	var rules []string
	if g.chance(50) {
		step := pick(g, "(link ?a ?b)", list("and", "(link ?a ?b)", g.condition([]typed{{"?a", "spot"}, {"?b", "spot"}, g.objects[0]}, 1, true)))
		onwards := pick(g, "(path ?a ?c) (path ?c ?b)", "(link ?a ?c) (path ?c ?b)", "(path ?a ?c) (link ?c ?b)")
		rules = append(rules, "(:derived (path ?a ?b - spot) "+step+")",
			"(:derived (path ?a ?b - spot) (exists (?c - spot) (and "+onwards+")))")
		g.derived = append(g.derived, relation{"path", []string{"spot", "spot"}})
	}
	for range 1 + g.IntN(2) {
		for range 1 + g.IntN(2) {
			name := fmt.Sprint("d", len(g.derived)+len(g.growing))
			g.growing = append(g.growing, relation{name, pick(g, nil, []string{"spot"}, []string{"spot"}, []string{"item"})})
		}
		for _, head := range g.growing {
			for range 1 + g.IntN(2) {
				body := g.condition(append(head.parameters(), g.objects[0]), 2, true)
				rules = append(rules, list(":derived", list(head.name, declare(head.parameters())), body))
			}
		}
		g.derived, g.growing = append(g.derived, g.growing...), nil
	}
	return rules
}

func (g *generator) variable() typed {
	g.variableCount++
	v := typed{fmt.Sprint("?v", g.variableCount), pick(g, "spot", "spot", "spot", "item", "item")}
	if g.chance(10) {
		v.typ = pick(g, "tool", "object") // there may be no tool
	} else if g.mode >= ADL && g.chance(5) {
		v.typ = "(either spot tool)"
	}
	return v
}

// quantifier returns new variables and the scope with them. Now and then one hides an outer one.
func (g *generator) quantifier(scope []typed) (declaration string, inner []typed) {
	variables := []typed{g.variable()}
	if g.chance(20) {
		variables = append(variables, g.variable())
	}
	if strings.HasPrefix(scope[0].name, "?") && g.chance(5) {
		variables[0].name, scope = scope[0].name, scope[1:]
	}
	return "(" + declare(variables) + ")", slices.Concat(variables, scope)
}

// term favours the innermost variable. It reports false if nothing in scope fits.
func (g *generator) term(scope []typed, typ string) (string, bool) {
	fitting := slices.DeleteFunc(slices.Clone(scope), func(t typed) bool { return !fits(t.typ, typ) })
	if len(fitting) == 0 {
		return "", false
	}
	return pick(g, fitting[0], pick(g, fitting...)).name, true
}

func (g *generator) atom(scope []typed, relations []relation) string {
	for range 10 {
		rel, complete := pick(g, relations...), true
		var terms []string
		for _, typ := range rel.types {
			term, found := g.term(scope, typ)
			terms, complete = append(terms, term), complete && found
		}
		if complete {
			return list(rel.name, terms...)
		}
	}
	rel := relations[0] // ill-typed, which is allowed too
	return list(rel.name, slices.Repeat([]string{"s0"}, len(rel.types))...)
}

func (g *generator) condition(scope []typed, depth int, positive bool) string {
	if g.mode == STRIPS || depth == 0 || g.chance(35) {
		return g.literal(scope, positive)
	}
	connective := pick(g, "and", "and", "or", "or", "not", "imply", "exists", "exists", "forall")
	if g.mode == Conjunctive && connective != "exists" {
		connective = "and"
	}
	switch connective {
	case "not":
		return not(g.condition(scope, depth-1, !positive))
	case "imply":
		return list(connective, g.condition(scope, depth-1, !positive), g.condition(scope, depth-1, positive))
	case "exists", "forall":
		declaration, inner := g.quantifier(scope)
		return list(connective, declaration, g.condition(inner, depth-g.IntN(2), positive))
	default:
		parts := make([]string, pick(g, 0, 1, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3))
		for i := range parts {
			parts[i] = g.condition(scope, depth-1, positive)
		}
		return list(connective, parts...)
	}
}

func (g *generator) literal(scope []typed, positive bool) string {
	negated := g.mode >= ADL && g.chance(30)
	readable := slices.Concat(g.groups, g.groups, g.parked, g.flags, g.flags, g.statics, g.derived, g.derived)
	if positive != negated {
		readable = slices.Concat(readable, g.growing, g.growing)
	}
	formula := g.atom(scope, readable)
	if g.mode >= ADL && g.chance(10) {
		formula = list("=", pick(g, scope...).name, pick(g, scope...).name)
	}
	if negated {
		return not(formula)
	}
	return formula
}

func (g *generator) effect(scope []typed, depth int) string {
	if g.mode >= ADL && depth > 0 && g.chance(20*depth) {
		switch g.IntN(4) {
		case 0:
			declaration, inner := g.quantifier(scope)
			return list("forall", declaration, g.effect(inner, depth-g.IntN(2)))
		case 1:
			return list("and", g.effect(scope, depth-1), g.effect(scope, depth-1))
		default:
			return list("when", g.condition(scope, 1, true), g.effect(scope, depth-1))
		}
	}
	if g.hasCosts && g.chance(15) {
		return g.cost(scope)
	}
	changed := g.flags
	if g.chance(7) {
		changed = g.groups
	}
	if g.chance(35) {
		return not(g.atom(scope, changed))
	}
	return g.atom(scope, changed)
}

func (g *generator) cost(scope []typed) string {
	return list("increase", "(total-cost)", pick(g, g.amount(), g.atom(scope, []relation{toll})))
}

package explain

import (
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/subset"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/internal/normal"
)

// An obstacle is a chain of achievers that are blocked, from a wanted literal down to conditions that never hold.
type obstacle struct {
	links []string
	// Where no initial fact could help, the last achiever is at fault, and the cause says how.
	culprit *achiever
	cause   string
}

// findObstacle follows a literal that is never reached, and whose arguments may be unbound. It prefers a chain that
// ends in a culprit. It means nothing once the work is used up.
func (r *relaxation) findObstacle(wanted literal, binding []model.ObjectID, name string, seen map[*achiever]bool) (best obstacle) {
	arguments := slices.Clone(r.program.Instantiate(wanted.terms, binding))
	for _, a := range wanted.table.achievers {
		binding := r.unify(a, arguments)
		if binding == nil || seen[a] || r.complete(a.conjunction, slices.Clone(binding)) {
			continue
		}
		seen[a] = true
		core := r.unsatisfiableCore(a, binding)
		conditions := r.conditionNames(core, binding)
		o := obstacle{links: []string{fmt.Sprintf("%s could come from %s", name, a.title())}}
		if len(conditions) > 0 {
			o.links[0] += ", which needs " + text.List(conditions, len(conditions))
		}
		switch o.cause = r.inherentFault(a, core, binding); {
		case o.cause != "":
			o.culprit = a
		case len(conditions) > 1:
			o.links[0] += "; those never hold together"
		case len(core.literals) == 1:
			deeper := r.findObstacle(core.literals[0], binding, conditions[0], seen)
			if deeper.links == nil {
				o.links[0] += "; that never holds"
			}
			o = obstacle{append(o.links, deeper.links...), deeper.culprit, deeper.cause}
		default:
			o.links[0] += "; that never holds"
		}
		if o.culprit != nil {
			return o
		}
		if best.links == nil {
			best = o
		}
	}
	return best
}

// unsatisfiableCore returns a part of an achiever's conditions that is never met, and from which none can be left out.
func (r *relaxation) unsatisfiableCore(a *achiever, binding []model.ObjectID) conjunction {
	var parts []conjunction
	for i := range a.literals {
		parts = append(parts, conjunction{literals: a.literals[i : i+1]})
	}
	for i := range a.others {
		parts = append(parts, conjunction{others: a.others[i : i+1]})
	}
	join := func(parts []conjunction) conjunction {
		all := []conjunction{{variables: a.variables}}
		for _, part := range parts {
			all = extended(all, part)
		}
		return all[0]
	}
	isNeverMet := func(parts []conjunction) bool { return !r.complete(join(parts), slices.Clone(binding)) }
	// What is wrong whatever the facts are comes first.
	if i := slices.IndexFunc(parts, func(c conjunction) bool { return len(c.others) > 0 && c.others[0].Kind == normal.Equal }); i >= 0 && isNeverMet(parts[i:]) {
		parts = parts[i:]
	}
	if isNeverMet(nil) {
		return join(nil)
	}
	return join(subset.Minimal(parts, isNeverMet))
}

func (r *relaxation) conditionNames(c conjunction, binding []model.ObjectID) (names []string) {
	for _, l := range c.literals {
		names = append(names, r.format(l, binding, c.variables))
	}
	for _, f := range c.others {
		names = append(names, r.task.Format(f.Written(), binding, c.variables...))
	}
	return names
}

// inherentFault says why conditions are never met if that lies in them or in the objects, and else returns "".
func (r *relaxation) inherentFault(a *achiever, core conjunction, binding []model.ObjectID) string {
	if i := slices.IndexFunc(core.variables, func(v model.Variable) bool { return len(r.task.Types[v.Type].Members) == 0 }); i >= 0 {
		return fmt.Sprintf("%s needs an object of type %s for %s, and there is none", a.title(), r.task.Types[core.variables[i].Type].Name, core.variables[i].Name)
	}
	conditions := r.conditionNames(core, binding)
	if r.isContradictory(core) || len(core.literals) == 0 && len(conditions) > 0 && r.isRigid(core) && r.tooFewObjects(core, binding) == "" {
		outcome := "which never hold together"
		if len(conditions) == 1 {
			outcome = "which never holds"
		}
		return fmt.Sprintf("%s needs %s, %s", a.title(), text.List(conditions, len(conditions)), outcome)
	}
	if shortage := r.tooFewObjects(core, binding); shortage != "" {
		return a.title() + " needs " + shortage
	}
	return ""
}

// isRigid reports whether no atom bears on the conditions that are not literals.
func (r *relaxation) isRigid(c conjunction) bool {
	return !slices.ContainsFunc(c.others, func(f *normal.Formula) bool { return len(r.literalsOf(f)) > 0 })
}

// tooFewObjects words that the terms which must differ have too few objects between them, or returns "".
func (r *relaxation) tooFewObjects(core conjunction, binding []model.ObjectID) string {
	var distinct []model.Term
	rest := core
	rest.others = slices.DeleteFunc(slices.Clone(core.others), func(f *normal.Formula) bool {
		differs := f.Kind == normal.Equal && f.Negated && f.Atom.Terms[0] != f.Atom.Terms[1]
		if differs {
			distinct = append(distinct, f.Atom.Terms...)
		}
		return differs
	})
	variables := model.Among(core.variables, distinct)
	var names, objects []string
	for _, v := range variables {
		names = append(names, v.Name)
		for _, object := range r.task.Types[v.Type].Members {
			trial := slices.Clone(binding)
			trial[v.Slot] = object
			if name := r.task.Objects[object]; len(objects) < len(variables) && !slices.Contains(objects, name) && r.complete(rest, trial) {
				objects = append(objects, name)
			}
		}
	}
	if isClique := len(distinct) == len(variables)*(len(variables)-1); !isClique || len(objects) == 0 || len(objects) >= len(variables) {
		return ""
	}
	verb := " fit"
	if len(objects) == 1 {
		verb = " fits"
	}
	return "different objects for " + text.List(names, len(names)) + ", and only " + text.List(objects, len(objects)) + verb
}

// title names an achiever in a way that makes all its conditions necessary.
func (a *achiever) title() string {
	switch {
	case a.action == nil && a.optional:
		return "one case of a rule"
	case a.action == nil:
		return "a rule"
	case a.optional:
		return "one case of " + text.Quote(a.action.Name)
	case a.conditional:
		return "a conditional effect of " + text.Quote(a.action.Name)
	}
	return text.Quote(a.action.Name)
}

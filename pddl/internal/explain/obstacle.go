package explain

import (
	"cmp"
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// mostInstances bounds the instances of one maker that a chain may go on through.
const mostInstances = 8

// obstacles returns what the makers of the atom that a link lacks lack in turn: some that are open,
// in that no static fact rules them out, and one that is ruled out, if there is one.
func (e *explainer) obstacles(at *link) (open []*link, ruledOut *link) {
	atom := at.lacks.condition.Atom
	for i := 0; i < len(e.makers[atom.Predicate]) && !e.outOfWork(16); i++ {
		m := &e.makers[atom.Predicate][i]
		binding, ok := e.fit(m, groundTerms(atom.Terms, at.lacks.binding))
		if !ok {
			continue
		}
		linkTo := func(lack need) *link { return &link{atom: at.lacks, maker: m, lacks: e.blame(lack), previous: at} }
		r := e.requirementsOf(m, binding)
		if lack, found := e.firstImpossible(r.static); found {
			ruledOut = cmp.Or(ruledOut, linkTo(lack))
			continue
		}
		for _, lack := range e.lacks(r.variables, r.static, r.changing, mostInstances) {
			open = append(open, linkTo(lack))
		}
		if ruledOut == nil {
			for _, lack := range e.lacks(r.variables, r.changing, r.static, 1) {
				ruledOut = linkTo(lack)
			}
		}
	}
	return open, ruledOut
}

func (e *explainer) firstImpossible(needs []need) (need, bool) {
	for _, n := range needs {
		if !e.possible(n) {
			return n, true
		}
	}
	return need{}, false
}

// lacks looks at the instances in which all the given needs are possible, and returns the first
// impossible suspect of each. It binds variables only until a suspect is ground and impossible.
func (e *explainer) lacks(variables []model.Variable, given, suspects []need, most int) []need {
	if len(suspects) == 0 {
		return nil
	}
	binding := suspects[0].binding
	var found []need
	var search func(variables []model.Variable) (enough bool)
	search = func(variables []model.Variable) bool {
		if e.outOfWork(len(given)+len(suspects)) || e.firstGroundImpossible(given) >= 0 {
			return false
		}
		if i := e.firstGroundImpossible(suspects); i >= 0 {
			if _, excluded := e.firstImpossible(given); !excluded {
				lack := suspects[i]
				lack.binding = slices.Clone(binding)
				found = append(found, lack)
			}
			return len(found) >= most
		}
		return len(variables) > 0 && e.forSome(variables[:1], binding, func() bool { return search(variables[1:]) })
	}
	search(variables)
	return found
}

func (e *explainer) firstGroundImpossible(needs []need) int {
	return slices.IndexFunc(needs, func(n need) bool { return n.isGround() && !e.possible(n) })
}

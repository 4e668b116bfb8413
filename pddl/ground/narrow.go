package ground

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/unionfind"
	"github.com/cairn-planner/cairn/internal/xslices"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// This file narrows the scope of quantifiers, so that grounding one costs the sum of its parts and not
// their product:
//
//	∃x,y,z,u: A(x,y) ∧ B(y,z) ∧ C(u)   becomes   (∃x,y: A(x,y) ∧ ∃z: B(y,z)) ∧ ∃u: C(u)
//
// An inner quantifier is then grounded once for each binding of what it reads, here y. The comments
// speak of "exists"; for "forall", swap "and" and "or".

// narrowQuantifiers rewrites every condition of the task into an equivalent one.
func (l *lifted) narrowQuantifiers() {
	l.eachCondition(func(f *formula, bound int) {
		l.narrow(f)
		f.markShared(bound)
	})
}

// markShared finds the quantifiers that read fewer variables than are bound around them.
func (f *formula) markShared(bound int) {
	if f.isQuantifier() && len(f.freeVariables()) < bound {
		f.shared = true
	}
	for i := range f.parts {
		f.parts[i].markShared(bound + len(f.variables))
	}
}

// narrow rewrites f, and reports whether it holds a quantifier.
func (l *lifted) narrow(f *formula) (quantifies bool) {
	if !f.isQuantifier() {
		for i := range f.parts {
			quantifies = l.narrow(&f.parts[i]) || quantifies
		}
		if quantifies {
			*f = junction(f.kind, f.parts)
		}
		return quantifies
	}

	branches := make([]formula, len(f.parts))
	intact := len(f.variables) == 1
	for i := range f.parts {
		b := block{kind: f.kind, variables: slices.Clip(f.variables), inner: f.inner, spare: maxAlternatives}
		l.gather(&b, &f.parts[i])
		branches[i] = l.split(b)
		intact = intact && slices.Equal(branches[i].variables, f.variables)
	}
	if !intact {
		*f = junction(f.kind, branches)
		return true
	}
	for i := range branches {
		f.parts[i] = branches[i].parts[0]
	}
	return true
}

// block is an existential quantifier over a conjunction of members.
type block struct {
	kind      formulaKind
	variables []model.Variable
	members   []*formula
	inner     bool // it lies in the scope of variables that it was written with
	spare     int  // the alternatives that it may still be multiplied out into
}

// conjuncts returns the members that a formula gives to the block.
func (b block) conjuncts(f *formula) (members []*formula) {
	parts := f.members(b.kind.dual())
	for i := range parts {
		members = append(members, &parts[i])
	}
	return members
}

// openVariables returns a function that lists, by their places, the variables of the block that a member reads. Its
// time does not depend on the other variables, and its list is valid until the next call.
func (b block) openVariables() func(member *formula) []int32 {
	slots := 0
	for _, v := range b.variables {
		slots = max(slots, v.Slot+1)
	}
	placeOf := slices.Repeat([]int32{-1}, slots)
	for place, v := range b.variables {
		placeOf[v.Slot] = int32(place)
	}
	var places []int32
	return func(member *formula) []int32 {
		places = places[:0]
		for _, term := range member.freeVariables() {
			if term.Slot() < slots && placeOf[term.Slot()] >= 0 {
				places = append(places, placeOf[term.Slot()])
			}
		}
		return places
	}
}

// gather adds the conjuncts of f to a block. A nested quantifier that links several of the block's
// variables joins them, since they could not be told apart around it.
func (l *lifted) gather(b *block, f *formula) {
	switch {
	case f.kind == b.kind.dual() && !f.isQuantifier():
		for i := range f.parts {
			l.gather(b, &f.parts[i])
		}
	case f.kind == b.kind && f.isQuantifier() && len(f.parts) == 1 && len(f.reads(b.variables)) > 1:
		b.variables = append(b.variables, f.variables...)
		l.gather(b, &f.parts[0])
	default:
		l.narrow(f)
		b.members = append(b.members, b.conjuncts(f)...)
	}
}

// split returns a block as the conjunction of its independent parts.
func (l *lifted) split(b block) formula {
	if l.meter.Spend(instanceWork*len(b.members)) != nil ||
		slices.ContainsFunc(b.variables, func(v model.Variable) bool { return len(l.model.Types[v.Type].Members) == 0 }) {
		return formula{kind: b.kind}
	}
	return junction(b.kind.dual(), xslices.Map(b.independentParts(), l.nest))
}

// independentParts groups the members that are linked by variables, in the order of the text. It drops
// the variables that nothing reads.
func (b block) independentParts() []block {
	linked, openIn := unionfind.New[int32](len(b.members)), b.openVariables()
	firstReader := slices.Repeat([]int32{-1}, len(b.variables))
	for i := range int32(len(b.members)) {
		for _, v := range openIn(b.members[i]) {
			if firstReader[v] < 0 {
				firstReader[v] = i
			}
			linked.Join(firstReader[v], i)
		}
	}
	var parts []block
	partOf := make([]int32, len(b.members)) // by the first member of a part
	for i, member := range b.members {
		first := linked.Root(int32(i))
		if int(first) == i {
			partOf[i], parts = int32(len(parts)), append(parts, block{kind: b.kind, inner: b.inner, spare: b.spare})
		}
		parts[partOf[first]].members = append(parts[partOf[first]].members, member)
	}
	for v, reader := range firstReader {
		if reader >= 0 {
			part := &parts[partOf[linked.Root(reader)]]
			part.variables = append(part.variables, b.variables[v])
		}
	}
	return parts
}

// nest quantifies the variables of one member of a connected block, and leaves the others to inner
// quantifiers. Where the members are linked without a cycle, the result is their join tree.
func (l *lifted) nest(b block) formula {
	if len(b.variables) == 0 {
		return *b.members[0]
	}
	i := b.leadingMember()
	lead := b.members[i]
	outer := lead.reads(b.variables)
	readsAll := func(part formula) bool { return len(part.reads(outer)) == len(outer) }
	if lead.kind == b.kind && !lead.isQuantifier() && len(lead.parts) <= b.spare && !slices.ContainsFunc(lead.parts, readsAll) {
		return l.distribute(b, i)
	}
	rest := b
	rest.variables, rest.inner = except(b.variables, outer), true
	return formula{kind: b.kind, variables: outer, parts: []formula{l.split(rest)}, inner: b.inner}
}

// leadingMember prefers the member that reads the most bound variables, so that few are handed further
// in; then one that a join can enumerate; then the widest.
func (b block) leadingMember() int {
	best, bestRank := 0, [3]int{-1}
	openIn := b.openVariables()
	for i, member := range b.members {
		open, joinable := len(openIn(member)), 0
		if (member.kind == literal || member.kind == equality) && member.negated == (b.kind == conjunction) {
			joinable = 1
		}
		if rank := [3]int{len(member.freeVariables()) - open, joinable, open}; slices.Compare(rank[:], bestRank[:]) > 0 {
			best, bestRank = i, rank
		}
	}
	return best
}

// distribute makes a block for each alternative of a member, which links its variables only as a whole.
func (l *lifted) distribute(b block, member int) formula {
	alternatives := b.members[member].parts
	branches := make([]formula, len(alternatives))
	for i := range alternatives {
		branch := b
		branch.members = slices.Concat(b.members[:member], b.conjuncts(&alternatives[i]), b.members[member+1:])
		branch.spare /= len(alternatives)
		branches[i] = l.split(branch)
	}
	return junction(b.kind, branches)
}

// junction returns the conjunction or disjunction of some formulas, without needless nesting.
func junction(kind formulaKind, parts []formula) formula {
	f := formula{kind: kind}
	for i := range parts {
		f.parts = append(f.parts, parts[i].members(kind)...)
	}
	if len(f.parts) == 1 {
		return f.parts[0]
	}
	return f
}

// freeVariables returns the variables that f reads and does not quantify, in ascending order.
func (f *formula) freeVariables() []model.Term {
	if f.free == nil {
		free := append([]model.Term{}, f.atom.Terms...)
		for i := range f.parts {
			free = append(free, f.parts[i].freeVariables()...)
		}
		slices.Sort(free)
		own := model.Terms(f.variables)
		f.free = slices.DeleteFunc(slices.Compact(free), func(t model.Term) bool { return !t.IsVariable() || slices.Contains(own, t) })
	}
	return f.free
}

// reads returns those of some variables that are free in f.
func (f *formula) reads(variables []model.Variable) []model.Variable {
	return model.Among(variables, f.freeVariables())
}

func except(variables, others []model.Variable) []model.Variable {
	return slices.DeleteFunc(slices.Clone(variables), func(v model.Variable) bool { return slices.Contains(others, v) })
}

package validate

import (
	"slices"

	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// allowance is the work that a trace may spend on quantifiers and rules. What a step leaves passes on.
type allowance struct{ initial, perStep int64 }

// traceAllowance is about a tenth of a second, and then a few times the work of validating a plain step.
var traceAllowance = allowance{initial: 16 << 20, perStep: 16 * stepWork}

// justifier is the part of a tracer that finds atoms whose values are enough to give a condition its value.
type justifier struct {
	instances map[literal]*query

	allowed   allowance
	left      int64
	deadline  int64 // on the meter
	exhausted bool

	// While a derived atom is unfolded.
	unfolded map[fact]bool
	toUnfold []fact
	proving  int // the stratum of the atom whose rules are being read, if it is true; else notProving
}

const notProving = -1

func (t *tracer) withinAllowance(more int64, work func()) (complete bool) {
	t.deadline, t.exhausted = t.meter.Spent()+t.left+more, false
	work()
	t.left = max(t.deadline-t.meter.Spent(), 0)
	return !t.exhausted
}

func (t *tracer) mustStop() bool {
	t.exhausted = t.exhausted || t.stopped(4) || t.meter.Spent() > t.deadline
	return t.exhausted
}

// justify relies on enough atoms for a literal that holds in the current state.
func (t *tracer) justify(l literal, binding []model.ObjectID) {
	switch c := l.condition; c.Connective {
	case model.Holds:
		t.justifyAtom(c.Atom, l.want, binding)
	case model.Exists, model.ForAll:
		t.justifyQuantifier(l, binding)
	case model.Equal:
	case model.Not:
		t.justify(literal{&c.Parts[0], !l.want}, binding)
	case model.And, model.Or, model.Imply:
		all := l.want == (c.Connective == model.And)
		if !all {
			operands, _, _ := l.operands()
			t.justifyAny(len(operands), func(i int) (literal, []model.ObjectID) { return operands[i], binding })
			return
		}
		for i := range c.Parts {
			isPremise := c.Connective == model.Imply && i == 0
			t.justify(literal{&c.Parts[i], l.want != isPremise}, binding)
		}
	}
}

// justifyAny takes one alternative that holds, and prefers one that always does. If each may rest on the very
// atom that is being proved, it takes them all, and so the one that really proves it.
func (t *tracer) justifyAny(count int, alternative func(i int) (literal, []model.ObjectID)) {
	var holding []int
	chosen := -1
	for i := range count {
		l, binding := alternative(i)
		switch {
		case binding == nil || t.holds(l.condition, binding) != l.want:
		case t.isStatic(l.condition):
			return
		case t.mayBeCircular(l.condition):
			holding = append(holding, i)
		case chosen < 0:
			chosen = i
		}
	}
	if chosen >= 0 {
		holding = []int{chosen}
	}
	for _, i := range holding {
		t.justify(alternative(i))
	}
}

func (t *tracer) justifyQuantifier(l literal, binding []model.ObjectID) {
	c, body := l.condition, literal{&l.condition.Parts[0], l.want}
	switch {
	case t.isStatic(c) || t.mustStop():
	case !l.isExistential():
		t.eachInstance(c.Variables, literal{body.condition, !body.want}, binding, func() { t.justify(body, binding) })
	case t.mayBeCircular(c):
		t.eachInstance(c.Variables, body, binding, func() {
			if t.holds(body.condition, binding) == body.want {
				t.justify(body, binding)
			}
		})
	default:
		if witness := slices.Clone(binding); t.findWitness(t.quantifier(c), binding, witness) {
			t.justify(body, witness)
		}
	}
}

// eachInstance visits the values of some variables under which a literal may hold in some state, as far as
// the static atoms tell.
func (t *tracer) eachInstance(variables []model.Variable, l literal, binding []model.ObjectID, visit func()) {
	q := t.instances[l]
	if q == nil {
		q = &query{variables: slices.Clone(variables), wanted: slices.Clone(variables)}
		t.require(q, l)
		q.conjuncts = slices.DeleteFunc(q.conjuncts, func(c *conjunct) bool { return !t.isStatic(c.condition) })
		t.instances[l] = t.link(q)
	}
	j := joining{replay: t.replay, query: q, binding: binding}
	j.visit = func() {
		if j.abandoned = t.mustStop(); !j.abandoned {
			visit()
		}
	}
	j.run(everyOne)
}

// justifyEffects relies on enough for just the same conditional effects to happen. Those under a "forall"
// that has nothing else take over its variables, so that their conditions can narrow them.
func (t *tracer) justifyEffects(effects []model.Effect, inherited []model.Variable, binding []model.ObjectID) {
	for i := 0; i < len(effects) && !t.mustStop(); i++ {
		e := &effects[i]
		variables := append(slices.Clip(inherited), e.Variables...)
		if e.Condition.Connective == model.And && len(e.Condition.Parts) == 0 {
			t.justifyEffects(e.Nested, variables, binding)
			continue
		}
		t.eachInstance(variables, literal{&e.Condition, true}, binding, func() {
			happens := t.holds(&e.Condition, binding)
			if t.justify(literal{&e.Condition, happens}, binding); happens {
				t.justifyEffects(e.Nested, nil, binding)
			}
		})
	}
}

func (t *tracer) justifyAtom(atom model.Atom, isTrue bool, binding []model.ObjectID) {
	if !t.isFluent[atom.Predicate] {
		return
	}
	f := fact{atom.Predicate, t.relation(atom.Predicate).intern(t.ground(atom.Terms, binding)), isTrue}
	switch derived, unfolding := t.task.Predicates[atom.Predicate].Derived, t.unfolded != nil; {
	case !derived:
		t.rely(f)
	case !unfolding:
		t.unfold(f)
	case !t.unfolded[f]:
		t.unfolded[f], t.toUnfold = true, append(t.toUnfold, f)
	}
}

// unfold justifies a derived atom by its rules, and the atoms that they read by theirs. False atoms may rest
// on each other, since a derived atom is false unless it is proved.
func (t *tracer) unfold(purpose fact) {
	scope := t.scope // of a join over another binding
	t.scope, t.unfolded = scope[len(scope):], map[fact]bool{purpose: true}
	firstLink := len(t.links)
	for t.toUnfold = append(t.toUnfold[:0], purpose); len(t.toUnfold) > 0 && !t.mustStop(); {
		f := t.toUnfold[len(t.toUnfold)-1]
		t.toUnfold = t.toUnfold[:len(t.toUnfold)-1]
		t.justifyByRules(f)
	}
	t.scope, t.unfolded, t.proving = scope, nil, notProving
	if !t.exhausted {
		creditLast(t.links[firstLink:], purpose)
	}
}

// creditLast gives a derived fact to the last of the steps that it rests on, since only then is it sure to hold.
// The others keep the atoms that they have set.
func creditLast(links []link, derived fact) {
	last := int32(-1)
	for _, l := range links {
		last = max(last, l.from)
	}
	for i := range links {
		if links[i].from == last {
			links[i].fact = derived
		}
	}
}

func (t *tracer) justifyByRules(f fact) {
	const ruleWork = 32 // with the bookkeeping
	rules := t.derived.predicates[f.predicate].rules
	t.meter.Charge(ruleWork * len(rules))
	body := func(i int) (literal, []model.ObjectID) {
		return literal{&rules[i].Body, f.isTrue}, t.bind(rules[i].Rule, t.relations[f.predicate].tuples.at(f.tuple))
	}
	if f.isTrue {
		t.proving = t.task.Predicates[f.predicate].Stratum
		t.justifyAny(len(rules), body)
		return
	}
	t.proving = notProving
	for i := range rules {
		if l, binding := body(i); binding != nil {
			t.justify(l, binding)
		}
	}
}

func (t *tracer) isStatic(c *model.Condition) bool {
	return !t.reads(c, func(p model.PredicateID) bool { return t.isFluent[p] })
}

func (t *tracer) mayBeCircular(c *model.Condition) bool {
	return t.proving != notProving && t.reads(c, func(p model.PredicateID) bool {
		return t.task.Predicates[p].Derived && t.task.Predicates[p].Stratum == t.proving
	})
}

func (t *tracer) reads(c *model.Condition, matches func(model.PredicateID) bool) bool {
	t.meter.Charge(1)
	for i := range c.Parts {
		if t.reads(&c.Parts[i], matches) {
			return true
		}
	}
	return c.Connective == model.Holds && matches(c.Atom.Predicate)
}

package validate

import (
	"slices"
	"sync"

	"github.com/cairn-planner/cairn/internal/guard"
	"github.com/cairn-planner/cairn/internal/scc"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// derivations evaluates derived atoms by tabling: a least fixed point over just the subgoals that are asked for.
// An atom counts as false until a rule proves it; whatever read it meanwhile is then tried again. That is sound
// because predicates that depend on each other do so only positively.
type derivations struct {
	predicates []derivedPredicate
	components []component
	running    nodeID // the innermost subgoal that is being tried
	depth      int    // how many are
}

type derivedPredicate struct {
	rules     []rule
	component int
	isCostly  bool                // it has several arguments, and some atom took a long derivation
	queries   map[int][]ruleQuery // by open argument; see answerQueries
}

// rule keeps its own binding: a component tries one rule at a time.
type rule struct {
	*model.Rule
	binding []model.ObjectID
}

type ruleQuery struct {
	rule
	query *query
}

// component is some predicates that depend on each other. It reads only itself and those before it.
type component struct {
	pending   []nodeID // to be tried, or tried again
	isRunning bool
	isAnswer  []bool // by object, for the open subgoal that is being tried
}

// subgoal is a derived atom that has been asked for. An open one leaves one argument Unbound, and asks for its values.
type subgoal struct {
	answers                   []model.ObjectID // of an open one
	version                   int32
	demanded, pending, proved bool // an open one is never proved, as it may get more answers
}

func (g *subgoal) retract() {
	*g = subgoal{answers: g.answers[:0], version: g.version + 1, pending: g.pending}
}

func (d *derivations) prepare(task *model.Task) {
	if d.running = noNode; len(task.Rules) == 0 {
		return
	}
	d.predicates = make([]derivedPredicate, len(task.Predicates))
	reads := make([][]model.PredicateID, len(task.Predicates))
	for i := range task.Rules {
		source := &task.Rules[i]
		p := &d.predicates[source.Head]
		p.rules = append(p.rules, rule{source, unboundSlots(source.Slots)})
		eachAtom(&source.Body, func(atom model.Atom) { reads[source.Head] = append(reads[source.Head], atom.Predicate) })
	}
	components, componentOf := scc.Components(reads)
	d.components = make([]component, len(components))
	for id := range d.predicates {
		d.predicates[id].component = int(componentOf[id])
	}
}

func eachAtom(c *model.Condition, visit func(model.Atom)) {
	if c.Connective == model.Holds {
		visit(c.Atom)
	}
	for i := range c.Parts {
		eachAtom(&c.Parts[i], visit)
	}
}

func (d *derivations) componentOf(predicate model.PredicateID) *component {
	return &d.components[d.predicates[predicate].component]
}

func (d *derivations) dropPending() {
	for i := range d.components {
		d.components[i].pending = nil
	}
}

// isDerived reports whether a derived atom holds, or to a rule of its own component whether it is proved so far.
// An open subgoal with few answers settles that without following a long recursion. The arguments are scratch space.
func (r *replay) isDerived(predicate model.PredicateID, arguments []model.ObjectID) bool {
	p, start := &r.derived.predicates[predicate], r.meter.Spent()
	if p.isCostly && !r.derived.componentOf(predicate).isRunning {
		for position, object := range arguments {
			if arguments[position] = model.Unbound; r.hasFewAnswers(predicate, arguments, position) {
				id := r.derive(predicate, arguments)
				return slices.Contains(r.cache.nodes[id].answers, object)
			}
			arguments[position] = object
		}
	}
	isRelation := len(arguments) > 1
	id := r.derive(predicate, arguments)
	p.isCostly = p.isCostly || isRelation && r.meter.Spent()-start >= r.costlySearch
	return r.cache.nodes[id].proved
}

// hasFewAnswers guesses so of an open subgoal that has had few, or for which no rule can start a recursion, as
// when nothing is on a block.
func (r *replay) hasFewAnswers(predicate model.PredicateID, pattern []model.ObjectID, position int) bool {
	const few = 8
	if id := r.cache.find(predicate, pattern); id != noNode && r.cache.nodes[id].demanded {
		return len(r.cache.nodes[id].answers) <= few
	}
	own, queries := r.derived.componentOf(predicate), r.answerQueries(predicate, position)
	return queries != nil && !slices.ContainsFunc(queries, func(q ruleQuery) bool {
		binding := r.bind(q.Rule, pattern)
		return binding != nil && !slices.ContainsFunc(q.query.conjuncts, func(c *conjunct) bool {
			atom := c.condition.Atom
			return c.want && c.condition.Connective == model.Holds &&
				(r.derived.componentOf(atom.Predicate) == own || c.generates && len(r.relation(atom.Predicate).candidates(atom.Terms, binding)) == 0)
		})
	})
}

// derive returns the subgoal of a pattern. To a rule of the same component it gives what is known so far.
func (r *replay) derive(predicate model.PredicateID, pattern []model.ObjectID) nodeID {
	c, own := &r.cache, r.derived.componentOf(predicate)
	id := c.node(predicate, pattern)
	if !c.nodes[id].demanded {
		c.nodes[id].demanded = true
		r.schedule(id)
	}
	for !own.isRunning && !c.nodes[id].proved && len(own.pending) > 0 && !r.stopped(8) {
		r.descend(own)
	}
	if r.derived.running != noNode {
		c.reads = append(c.reads, id)
	}
	return id
}

func (r *replay) schedule(id nodeID) {
	if n := &r.cache.nodes[id]; !n.pending && !n.proved {
		own := r.derived.componentOf(n.predicate)
		n.pending, own.pending = true, append(own.pending, id)
	}
}

// descend tries a subgoal one component further down. There may be more components than one stack can
// hold, so now and then it goes on on a fresh one.
func (r *replay) descend(own *component) {
	const componentsPerStack = 16
	if r.derived.depth++; r.derived.depth%componentsPerStack == 0 {
		var done sync.WaitGroup
		var fault error
		done.Go(func() { fault = guard.Call(func() error { r.tryNext(own); return nil }) })
		if done.Wait(); fault != nil {
			panic(fault) // on the caller's goroutine, where it can be recovered
		}
	} else {
		r.tryNext(own)
	}
	r.derived.depth--
}

func (r *replay) tryNext(own *component) {
	d, c := &r.derived, &r.cache
	id := own.pending[len(own.pending)-1]
	own.pending = own.pending[:len(own.pending)-1]
	if c.nodes[id].pending = false; !c.nodes[id].demanded || c.nodes[id].proved {
		return
	}

	// What a quantifier finds may rest on atoms that are not proved yet, so it is not kept.
	scope, answers, outer, firstRead := r.scope, r.answers, d.running, len(c.reads)
	waiting := len(own.pending)
	own.isRunning, d.running, r.scope, r.answers = true, id, scope[len(scope):], nil
	var grew bool
	if position := slices.Index(c.pattern(id), model.Unbound); position >= 0 {
		grew = r.findAnswers(id, position, own)
	} else {
		grew = r.prove(id)
	}
	own.isRunning, d.running, r.scope, r.answers = false, outer, scope, answers

	r.watchReads(id, c.reads[firstRead:], own)
	if c.reads = c.reads[:firstRead]; grew {
		r.wake(id, own, waiting)
	}
}

// wake schedules the subgoals that have read one before it grew. If it is open, they wait below those that it has
// just demanded, which start at a given place: else each would be tried again for every single answer.
func (r *replay) wake(id nodeID, own *component, firstDemanded int) {
	c, demanded := &r.cache, len(own.pending)-firstDemanded
	for _, w := range c.nodes[id].watchers {
		if !r.stopped(1) && !c.isOutdated(w) {
			r.schedule(w.node)
		}
	}
	if latest := own.pending[firstDemanded:]; !c.nodes[id].proved {
		slices.Reverse(latest)
		slices.Reverse(latest[len(latest)-demanded:])
	}
}

// watchReads makes a subgoal depend on what it has read. A proof owes nothing to the atoms of its own component
// that were false.
func (r *replay) watchReads(reader nodeID, reads []nodeID, own *component) {
	c := &r.cache
	for _, id := range reads {
		n := &c.nodes[id]
		if !c.nodes[reader].proved || n.proved || len(n.answers) > 0 || r.derived.componentOf(n.predicate) != own {
			c.watch(&n.watchers, reader)
		}
	}
}

// prove tries the rules of a ground subgoal. What an earlier try has read no longer matters.
func (r *replay) prove(id nodeID) bool {
	c := &r.cache
	c.nodes[id].version++
	arguments := c.pattern(id)
	proved := slices.ContainsFunc(r.derived.predicates[c.nodes[id].predicate].rules, func(rule rule) bool {
		copy(rule.binding, arguments)
		return r.admits(rule.Rule, arguments) && r.holds(&rule.Body, rule.binding)
	})
	c.nodes[id].proved = proved
	return proved
}

// findAnswers tries the rules of an open subgoal, and reports whether they give more answers. The earlier ones
// go on resting on what their tries have read, since this one may find them again through themselves.
func (r *replay) findAnswers(id nodeID, position int, own *component) bool {
	c := &r.cache
	arguments, before := c.pattern(id), len(c.nodes[id].answers)
	own.isAnswer = extend(own.isAnswer, len(r.task.Objects))
	for _, object := range c.nodes[id].answers {
		own.isAnswer[object] = true
	}
	for _, q := range r.answerQueries(c.nodes[id].predicate, position) {
		if copy(q.binding, arguments); !r.admits(q.Rule, arguments) {
			continue
		}
		r.eachSolution(q.query, q.binding, func() {
			if object := q.binding[position]; !own.isAnswer[object] {
				own.isAnswer[object], c.nodes[id].answers = true, append(c.nodes[id].answers, object)
			}
		})
	}
	for _, object := range c.nodes[id].answers {
		own.isAnswer[object] = false
	}
	c.size += len(c.nodes[id].answers) - before
	return len(c.nodes[id].answers) > before
}

// answerQueries returns the queries for the values of one argument of a derived predicate, given the others. It
// returns nil if one of them would try every object, since asking about each object is then no worse.
func (r *replay) answerQueries(predicate model.PredicateID, position int) []ruleQuery {
	p := &r.derived.predicates[predicate]
	queries, known := p.queries[position]
	if known {
		return queries
	}
	for _, rule := range p.rules {
		open := rule.Parameters[position : position+1]
		for _, q := range r.alternatives(open, literal{&rule.Body, true}) {
			q.wanted, queries = open, append(queries, ruleQuery{rule, q})
		}
	}
	if slices.ContainsFunc(queries, func(q ruleQuery) bool {
		return !slices.ContainsFunc(q.query.conjuncts, func(c *conjunct) bool { return c.isPositive() && c.reads(q.query.wanted[0]) })
	}) {
		queries = nil
	}
	if p.queries == nil {
		p.queries = map[int][]ruleQuery{}
	}
	p.queries[position] = queries
	return queries
}

// admits reports whether each argument is of its type in a rule, or Unbound.
func (r *replay) admits(rule *model.Rule, arguments []model.ObjectID) bool {
	for i, object := range arguments {
		if object != model.Unbound && !r.types.Has(rule.Parameters[i].Type, object) {
			return false
		}
	}
	return true
}

// bind returns a rule's binding for some arguments, or nil if it does not admit them.
func (r *replay) bind(rule *model.Rule, arguments []model.ObjectID) []model.ObjectID {
	if !r.admits(rule, arguments) {
		return nil
	}
	return slices.Concat(arguments, unboundSlots(rule.Slots-len(arguments)))
}

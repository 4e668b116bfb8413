package validate

import (
	"slices"
	"sync"

	"github.com/cairn-planner/cairn/internal/guard"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

// derivations evaluates derived atoms on demand, as a least fixed point over just the atoms that are
// asked for. An atom counts as false until a rule proves it; whatever read it meanwhile is then tried
// again. That is sound because rules read their own stratum only positively.
type derivations struct {
	predicates []derivedPredicate
	strata     []stratum
	depth      int // strata that are being evaluated

	// For the current state.
	goals   []subgoal
	waiters []waiter
}

type derivedPredicate struct {
	rules  []rule
	tuples tupleTable
	goals  []goalID // by tuple; stale unless that goal points back
}

// rule keeps its own binding: a stratum evaluates one rule at a time.
type rule struct {
	*model.Rule
	binding []model.ObjectID
}

type stratum struct {
	pending []goalID // to be tried, or tried again
	current goalID   // the one that is being tried
}

type goalID int32

const noGoal goalID = -1

// subgoal is a derived atom that has been asked for.
type subgoal struct {
	predicate       model.PredicateID
	tuple           tupleID
	proved, pending bool
	firstWaiter     int32 // index into waiters, or -1
}

// waiter is a link in the list of the subgoals that took another for false.
type waiter struct {
	goal goalID
	next int32
}

func (d *derivations) prepare(task *model.Task) {
	if len(task.Rules) == 0 {
		return
	}
	d.predicates = make([]derivedPredicate, len(task.Predicates))
	for i := range task.Rules {
		source := &task.Rules[i]
		p := &d.predicates[source.Head]
		if p.rules == nil {
			p.tuples = newTupleTable(len(source.Parameters), 0)
		}
		p.rules = append(p.rules, rule{source, unboundSlots(source.Slots)})
		d.strata = extend(d.strata, task.Predicates[source.Head].Stratum)
	}
	d.forget()
}

// forget drops all answers, since the state has changed.
func (d *derivations) forget() {
	d.goals, d.waiters = d.goals[:0], d.waiters[:0]
	for i := range d.strata {
		d.strata[i] = stratum{pending: d.strata[i].pending[:0], current: noGoal}
	}
}

// demand returns the subgoal of an atom, and schedules it if it is new.
func (d *derivations) demand(s *stratum, predicate model.PredicateID, arguments []model.ObjectID) goalID {
	p := &d.predicates[predicate]
	tuple, _ := p.tuples.intern(arguments)
	p.goals = extend(p.goals, int(tuple))
	if id := p.goals[tuple]; int(id) < len(d.goals) && d.goals[id].predicate == predicate && d.goals[id].tuple == tuple {
		return id
	}
	id := goalID(len(d.goals))
	p.goals[tuple] = id
	d.goals = append(d.goals, subgoal{predicate: predicate, tuple: tuple, firstWaiter: -1})
	d.schedule(s, id)
	return id
}

func (d *derivations) schedule(s *stratum, id goalID) {
	if goal := &d.goals[id]; !goal.pending && !goal.proved {
		goal.pending = true
		s.pending = append(s.pending, id)
	}
}

// isDerived reports whether a derived atom holds. To a rule of the atom's own stratum it reports
// only whether the atom is proved so far.
func (r *replay) isDerived(predicate model.PredicateID, arguments []model.ObjectID) bool {
	d := &r.derived
	s := &d.strata[r.task.Predicates[predicate].Stratum]
	id := d.demand(s, predicate, arguments)
	if goal := &d.goals[id]; s.current != noGoal && !goal.proved {
		d.waiters = append(d.waiters, waiter{s.current, goal.firstWaiter})
		goal.firstWaiter = int32(len(d.waiters) - 1)
		return false
	}
	for !d.goals[id].proved && len(s.pending) > 0 && !r.stopped(8) {
		r.descend(s)
	}
	return d.goals[id].proved
}

// descend tries a subgoal one stratum further down. There may be more strata than one stack can
// hold, so now and then it goes on on a fresh one.
func (r *replay) descend(s *stratum) {
	const strataPerStack = 16
	if r.derived.depth++; r.derived.depth%strataPerStack == 0 {
		var done sync.WaitGroup
		var fault error
		done.Go(func() { fault = guard.Call(func() error { r.tryNext(s); return nil }) })
		if done.Wait(); fault != nil {
			panic(fault) // on the caller's goroutine, where it can be recovered
		}
	} else {
		r.tryNext(s)
	}
	r.derived.depth--
}

func (r *replay) tryNext(s *stratum) {
	d := &r.derived
	id := s.pending[len(s.pending)-1]
	s.pending = s.pending[:len(s.pending)-1]
	d.goals[id].pending = false
	if d.goals[id].proved {
		return
	}

	// What a rule finds may rest on atoms that are not proved yet, so it is not kept.
	scope, answers := r.scope, r.answers
	s.current, r.scope, r.answers = id, scope[len(scope):], nil
	proved := r.someRuleFires(&d.predicates[d.goals[id].predicate], d.goals[id].tuple)
	s.current, r.scope, r.answers = noGoal, scope, answers
	if proved {
		d.goals[id].proved = true
		for w := d.goals[id].firstWaiter; w >= 0; w = d.waiters[w].next {
			d.schedule(s, d.waiters[w].goal)
		}
	}
}

func (r *replay) someRuleFires(p *derivedPredicate, tuple tupleID) bool {
	for _, rule := range p.rules {
		copy(rule.binding, p.tuples.at(tuple))
		if r.admits(rule.Rule, p.tuples.at(tuple)) && r.holds(&rule.Body, rule.binding) {
			return true
		}
	}
	return false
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

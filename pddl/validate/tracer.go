package validate

import "github.com/cairn-planner/cairn/pddl/internal/model"

// tracer follows a replay, and orders two steps where one changes an atom that the other relies on or also
// sets. In any order that keeps to this, each step finds those atoms as it did here, and so does the same.
type tracer struct {
	*replay
	justifier
	order *partialOrder
	links []link

	current   int32       // the step, from 0, or Goal
	histories [][]history // by predicate and tuple
	readers   []reader
}

// fact is an atom with a truth value.
type fact struct {
	predicate model.PredicateID
	tuple     tupleID
	isTrue    bool
}

type link struct {
	from, to int32
	fact     fact
}

// history is what has happened to an atom since it last changed. Its numbers count from 1, with 0 for none.
type history struct {
	producer   int32 // the step that gave it its value
	writer     int32 // the same, or a later one that deletes and adds it at once, as one takes a lock
	lastReader int32 // in tracer.readers
	addedBy    int32 // the last step with the atom among its adds
}

// reader is a link in the list of the steps that need an atom to keep its value.
type reader struct{ step, previous int32 }

func newTracer(r *replay, steps int, allowed allowance) *tracer {
	t := &tracer{replay: r, order: newPartialOrder(steps), histories: make([][]history, len(r.task.Predicates))}
	t.justifier = justifier{instances: map[literal]*query{}, allowed: allowed, left: allowed.initial, proving: notProving}
	r.beforeCommit = t.traceStep
	return t
}

// traceStep runs in the state before a step, when its changes have been collected.
func (t *tracer) traceStep(action *model.Action, binding []model.ObjectID) {
	t.current = int32(t.step - 1)
	complete := t.withinAllowance(t.allowed.perStep, func() {
		t.justify(literal{&action.Precondition, true}, binding)
		t.justifyEffects(action.Effect.Nested, nil, binding)
	})
	for _, c := range t.changes {
		if c.adds {
			t.history(c.predicate, c.tuple).addedBy = t.current + 1
		}
	}
	for _, c := range t.changes {
		t.write(c)
	}
	t.order.finishStep(!complete)
}

func (t *tracer) traceGoal() {
	t.current = Goal
	t.withinAllowance(t.allowed.initial, func() { t.justify(literal{&t.task.Goal, true}, unboundSlots(t.task.GoalSlots)) })
}

func (t *tracer) history(predicate model.PredicateID, tuple tupleID) *history {
	t.histories[predicate] = extend(t.histories[predicate], int(tuple))
	return &t.histories[predicate][tuple]
}

// rely notes that the current step or the goal needs an atom's value.
func (t *tracer) rely(atom fact) {
	h := t.history(atom.predicate, atom.tuple)
	if h.producer != 0 {
		t.links = append(t.links, link{h.producer - 1, t.current, atom})
	}
	if t.current != Goal { // the final state is the same in every order
		t.keep(h)
	}
}

// keep puts the current step between the last change of an atom and the next.
func (t *tracer) keep(h *history) {
	t.order.follow(h.writer - 1)
	if h.lastReader == 0 || t.readers[h.lastReader-1].step != t.current {
		t.readers = append(t.readers, reader{t.current, h.lastReader})
		h.lastReader = int32(len(t.readers))
	}
}

func (t *tracer) write(c change) {
	h := t.history(c.predicate, c.tuple)
	was, will := t.relations[c.predicate].isTrue[c.tuple], h.addedBy == t.current+1
	if was == will && c.adds == will {
		t.keep(h) // it changes nothing here, but would at another time
		return
	}
	t.order.follow(h.writer - 1)
	for ; h.lastReader != 0; h.lastReader = t.readers[h.lastReader-1].previous {
		t.order.follow(t.readers[h.lastReader-1].step)
	}
	if h.writer = t.current + 1; was != will {
		h.producer = h.writer
	}
}

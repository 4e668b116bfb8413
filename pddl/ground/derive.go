package ground

import "github.com/cairn-planner/cairn/internal/packed"

// deriver keeps the derived facts of a state true to its atoms.
type deriver struct {
	task *Task

	bodySizes, unmet []int32 // by rule
	given            []Fact  // the heads of rules without a body
	queue            []Fact

	// For updates.
	changed      []Fact            // at least those that the step has changed
	lost, gained []Fact            // facts whose readers are still to be looked at
	withdrawn    []Fact            // derived facts that may have another derivation
	negations    packed.Heap[Fact] // of the derived facts that have changed, the lowest stratum first
	lastFalse    []int32           // by rule: the place in its body where the last test failed
	workLeft     int
	// Where updates have not paid, they pause for some steps, and each time for longer.
	pause, pauseLeft int
}

func newDeriver(t *Task) deriver {
	d := deriver{task: t, bodySizes: make([]int32, t.NumRules()), unmet: make([]int32, t.NumRules())}
	for rule, head := range t.heads {
		if d.bodySizes[rule] = int32(len(t.bodies.At(rule))); d.bodySizes[rule] == 0 {
			d.given = append(d.given, head)
		}
	}
	return d
}

// derive recomputes the derived facts. A negation is decided only when all that follows from the
// earlier ones is known; they are numbered by stratum, so its opposite is final by then.
func (d *deriver) derive(s State) {
	t := d.task
	if !t.hasDerived() {
		return
	}
	s.facts.RemoveFrom(int(t.firstDerivedNegation))
	copy(d.unmet, d.bodySizes)
	for _, f := range d.given {
		s.facts.Add(int(f))
	}
	d.propagate(s, s.AppendFacts(d.queue[:0]))
	for f := t.firstDerivedNegation; f < t.firstDerived; f++ {
		if !s.Holds(t.opposite[f]) {
			s.facts.Add(int(f))
			d.propagate(s, append(d.queue[:0], f))
		}
	}
}

func (t *Task) hasDerived() bool { return t.firstDerivedNegation < t.numFacts }

func (d *deriver) propagate(s State, queue []Fact) {
	readers, heads, unmet := d.task.rulesReading(), d.task.heads, d.unmet
	for next := 0; next < len(queue); next++ {
		for _, rule := range readers.At(int(queue[next])) {
			if unmet[rule]--; unmet[rule] == 0 && s.facts.Insert(int(heads[rule])) {
				queue = append(queue, heads[rule])
			}
		}
	}
	d.queue = queue
}

const (
	// An update gives way to derive once it has looked at 1/this of the rules.
	updateShare = 4
	// longestPause bounds the steps for which updates pause.
	longestPause = 64
)

// update is derive for a state whose derived facts were right before the atoms in d.changed changed. Its work
// depends on what follows from those, and not on the task. If it returns false, it has given up halfway.
func (d *deriver) update(s State) bool {
	t := d.task
	if d.pauseLeft > 0 {
		d.pauseLeft--
		return false
	}
	if d.lastFalse == nil {
		d.lastFalse = make([]int32, t.NumRules())
	}
	d.lost, d.gained, d.workLeft = d.lost[:0], d.gained[:0], t.NumRules()/updateShare+leastUpdate
	d.negations.Clear()
	for _, f := range d.changed {
		d.enqueue(s, f)
	}
	for d.settle(s); d.negations.Len() > 0 && d.workLeft >= 0; {
		if _, f := d.negations.Pop(); s.Holds(f) == s.Holds(t.opposite[f]) {
			d.set(s, f, !s.Holds(f))
			d.settle(s)
		}
	}
	if d.workLeft < 0 {
		d.pauseLeft, d.pause = d.pause, min(2*d.pause+1, longestPause)
		return false
	}
	d.pause /= 2
	return true
}

// leastUpdate is the work that an update may take in any task.
const leastUpdate = 8

// settle is "delete and rederive" (Gupta, Mumick and Subrahmanian, 1993), with the negations held as they are. It
// withdraws all that may rest on a lost fact, so that no cycle of rules can keep itself true.
func (d *deriver) settle(s State) {
	t, readers := d.task, d.task.rulesReading()
	d.withdrawn = d.withdrawn[:0]
	for next := 0; next < len(d.lost) && d.workLeft >= 0; next++ {
		for _, rule := range readers.At(int(d.lost[next])) {
			if d.workLeft--; s.Holds(t.heads[rule]) {
				d.set(s, t.heads[rule], false)
				d.withdrawn = append(d.withdrawn, t.heads[rule])
			}
		}
	}
	for _, f := range d.withdrawn {
		d.fire(s, t.Definers(f), f)
	}
	for next := 0; next < len(d.gained); next++ { //nolint:intrange // the queue grows
		d.fire(s, readers.At(int(d.gained[next])), NoFact)
	}
	d.lost, d.gained = d.lost[:0], d.gained[:0]
}

// fire makes the heads of some rules true where their bodies hold. It stops once it has derived a sought fact.
func (d *deriver) fire(s State, rules []Rule, sought Fact) {
	for _, rule := range rules {
		if d.workLeft--; d.workLeft < 0 {
			return
		}
		if head := d.task.heads[rule]; !s.Holds(head) && d.bodyHolds(s, rule) {
			if d.set(s, head, true); head == sought {
				return
			}
		}
	}
}

// bodyHolds starts where it failed last, so a long body that comes true bit by bit is read about once in all.
func (d *deriver) bodyHolds(s State, rule Rule) bool {
	body, place := d.task.bodies.At(int(rule)), &d.lastFalse[rule]
	for range body {
		if !s.Holds(body[*place]) {
			return false
		}
		if *place++; int(*place) == len(body) {
			*place = 0
		}
	}
	return true
}

func (d *deriver) set(s State, f Fact, value bool) {
	s.facts.Put(int(f), value)
	d.enqueue(s, f)
	d.changed = append(d.changed, f)
	if negation := d.task.Opposite(f); f >= d.task.firstDerived && negation != NoFact {
		d.negations.Push(float64(negation), negation)
	}
}

func (d *deriver) enqueue(s State, f Fact) {
	if s.Holds(f) {
		d.gained = append(d.gained, f)
	} else {
		d.lost = append(d.lost, f)
	}
}

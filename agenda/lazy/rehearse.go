package lazy

import (
	"slices"

	"github.com/cairn-planner/cairn/agenda/lazy/internal/backchain"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A rehearsal acts out a relaxed plan, and finds each part anew when its turn comes. That is means-ends analysis.
// It meets what the relaxation leaves out, such as the place to put a block or the next
// level of a battery, and so selects the objects for a subtask. Where nothing interferes, its steps are the plan.
type rehearsal struct {
	*run
	tally struct{ failed, stuck int }

	// Of the current one.
	choices       int
	firstStep     int
	end           int64 // of its work
	isOpen        packed.Array[lifted.Literal, bool]
	wanted        packed.Array[lifted.Literal, int32] // by how many of the steps that are being prepared
	hasInterfered bool                                // something had to be achieved twice
	isStuck       bool                                // its own steps have put a literal out of reach

	// Intermediate goals that are meant to last, like the lower floors of a scaffold. A second try leaves them alone.
	spared    []lifted.Literal
	isSpared  packed.Array[lifted.Literal, bool]
	isSparing bool

	// undoes counts how often achieving one need of an effect has undone another, which should therefore come later.
	undoes    map[needPair]int
	hasLearnt bool
}

type needPair struct {
	effect       *lifted.Effect
	doer, undone int // places among the needs
}

const (
	// maxRepeats is how often one need of a step may be achieved.
	maxRepeats = 3
	// The work for each step of the relaxed plan, and for each way to take one that is weighed for its harm.
	budgetPerStep, budgetPerChoice = 32 << 10, 2 << 10
	// How many objects are weighed for a variable. Far more are when the step is to save a goal from being lost.
	usualChoices, choicesForRescue = 64, 4096
)

// rehearse takes steps until some targets hold beside all kept literals, or until it fails. It adds the objects of
// those steps and of the relaxed plan to the excerpt, and leaves the steps on the trail.
func (m *rehearsal) rehearse(targets []lifted.Literal, end int64) outcome {
	if m.choices = usualChoices; m.kept.isHeld.Get(targets[0]) {
		m.choices = choicesForRescue
	}
	budget := int64(supportBudget)
	m.chainer.Forget()
	for _, target := range targets {
		if !m.state.Holds(target) && m.support(target, end-m.meter.Spent()) == backchain.Found {
			budget += budgetPerStep * int64(m.chainer.Support(target).Steps)
			m.selectPlan(target)
		}
	}
	m.firstStep, m.isSparing = m.trail.len(), false
	works := m.achieveAndLearn(targets, min(end, m.meter.Spent()+budget))
	if m.isSparing = !works && len(m.spared) > 0; m.isSparing {
		m.cut(m.firstStep)
		works = m.achieveAndLearn(targets, min(end, m.meter.Spent()+budget))
	}
	switch {
	case works && m.isTidy && m.isPursued.Get(targets[0]):
		m.tidyUp(targets)
	case !works && m.isStuck:
		m.tally.stuck++
		return stuck
	case !works:
		m.tally.failed++
		return failed
	}
	return reached
}

// selectPlan adds the objects of the chainer's plan for a literal to the excerpt.
func (r *run) selectPlan(l lifted.Literal) {
	for support := range r.chainer.Plan(l) {
		r.excerpt.Add(r.state.Arguments(support.Literal.Atom())...)
		r.excerpt.Add(support.Way.Binding...)
	}
}

func (m *rehearsal) spare(l lifted.Literal) {
	m.spared, *m.isSpared.At(l) = append(m.spared, l), true
}

// spareOnly forgets all spared literals but the first few.
func (m *rehearsal) spareOnly(length int) {
	for len(m.spared) > length {
		m.isSpared[pop(&m.spared)] = false
	}
}

func (m *rehearsal) isProtected(l lifted.Literal) bool {
	return m.isSparing && m.isSpared.Get(l) || m.kept.isProtected(l)
}

// achieveAndLearn begins again whenever it has learnt a better order for the needs of a step.
func (m *rehearsal) achieveAndLearn(targets []lifted.Literal, end int64) bool {
	m.end = end
	for tries := 0; ; tries++ {
		m.hasInterfered, m.isStuck, m.hasLearnt = false, false, false
		if works := m.achieveAll(targets); !m.hasLearnt || tries == maxRepeats {
			return works
		}
		m.cut(m.firstStep)
	}
}

func (m *rehearsal) cut(length int) {
	m.trail.cut(length)
	m.chainer.Forget()
}

func (m *rehearsal) achieveAll(targets []lifted.Literal) bool {
	for round := range maxRepeats + 1 {
		open := m.kept.appendBroken(nil, m.trail.changesSince(m.firstStep))
		if len(open) == 0 && m.allHold(targets) {
			return true
		}
		m.hasInterfered = m.hasInterfered || round > 0
		if round == maxRepeats || slices.ContainsFunc(slices.Concat(targets, open), func(l lifted.Literal) bool { return !m.achieve(l) }) {
			break
		}
	}
	return false
}

// achieve takes steps until a literal holds.
func (m *rehearsal) achieve(l lifted.Literal) bool {
	if m.isOpen.Get(l) {
		return false
	}
	*m.isOpen.At(l) = true
	defer func() { m.isOpen[l] = false }()
	var achieved []lifted.Literal
	for tries := 0; !m.state.Holds(l); tries++ {
		support := m.choose(l)
		if support == nil || tries > maxRepeats*(1+len(support.Needs)) {
			return false
		}
		m.excerpt.Add(support.Way.Binding...)
		place := m.nextNeed(support)
		if place < 0 {
			if !m.chainer.IsAction(support) || !m.trail.take(support.Way.Step()) {
				return false
			}
			m.chainer.Forget()
			continue
		}
		effect, needs := support.Way.Effect, slices.Clone(support.Needs)
		if count(achieved, needs[place]) == maxRepeats || !m.prepare(needs, place) {
			return false
		}
		m.noteUndone(effect, needs, place, achieved)
		achieved = append(achieved, needs[place])
	}
	return true
}

// prepare achieves one need of a step, with regard to the others.
func (m *rehearsal) prepare(needs []lifted.Literal, place int) bool {
	for _, need := range needs {
		*m.wanted.At(need)++
	}
	works := m.achieve(needs[place])
	for _, need := range needs {
		m.wanted[need]--
	}
	return works
}

func (m *rehearsal) harm(l lifted.Literal) float64 {
	if m.wanted.Get(l) > 0 {
		return 2 * urgentHarm
	}
	return m.lookahead.harm(l)
}

func count(list []lifted.Literal, l lifted.Literal) (n int) {
	for _, other := range list {
		if other == l {
			n++
		}
	}
	return n
}

// choose returns the support for a literal in the current state, or nil.
func (m *rehearsal) choose(l lifted.Literal) *backchain.Support {
	if m.isSparing {
		m.chainer.Find(backchain.Query{Goal: l, Budget: m.end - m.meter.Spent(), Patience: supportPatience, IsProtected: m.isProtected})
	}
	if verdict := m.support(l, m.end-m.meter.Spent()); verdict != backchain.Found {
		m.isStuck = m.isStuck || verdict != backchain.Unknown && m.trail.len() > m.firstStep
		return nil
	}
	support := m.chainer.Support(l)
	if support.Steps != 1 || !m.chainer.IsAction(support) {
		return support
	}
	harm := 0.0
	m.chainer.EachLoss(support.Way, func(lost lifted.Literal) { harm += m.harm(lost) })
	if harm == 0 {
		return support
	}
	m.chainer.Forget()
	if m.chainer.Find(backchain.Query{Goal: l, Budget: budgetPerChoice * int64(m.choices), Breadth: m.choices, IsProtected: m.isProtected, Harm: m.harm}) != backchain.Found {
		m.support(l, m.end-m.meter.Spent())
	}
	return m.chainer.Support(l)
}

// nextNeed returns the place of the false need to achieve first, or -1. Until more is known, that is the dearest.
func (m *rehearsal) nextNeed(support *backchain.Support) (best int) {
	best = -1
	for place, need := range support.Needs {
		if m.state.Holds(need) {
			continue
		}
		if best < 0 {
			best = place
			continue
		}
		votes := m.undoes[needPair{support.Way.Effect, place, best}] - m.undoes[needPair{support.Way.Effect, best, place}]
		if votes > 0 || votes == 0 && m.chainer.Support(need).Steps > m.chainer.Support(support.Needs[best]).Steps {
			best = place
		}
	}
	return best
}

// noteUndone learns from the needs that were achieved, and that achieving another has made false again.
func (m *rehearsal) noteUndone(effect *lifted.Effect, needs []lifted.Literal, doer int, achieved []lifted.Literal) {
	for place, need := range needs {
		if place != doer && slices.Contains(achieved, need) && !m.state.Holds(need) {
			pair := needPair{effect, doer, place}
			m.undoes[pair]++
			m.hasInterfered, m.hasLearnt = true, m.hasLearnt || effect != nil && m.undoes[pair] == 1
		}
	}
}

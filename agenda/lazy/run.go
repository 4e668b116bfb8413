package lazy

import (
	"cmp"
	"context"

	"github.com/cairn-planner/cairn/agenda/lazy/internal/backchain"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// run is one call of Solve.
type run struct {
	Driver
	*Agenda
	ctx       context.Context // for the back end
	fault     error           // of the back end
	result    Result
	patience  int64 // scales the work after which a pass is too dear
	startedAt int64 // the work from which that is counted

	passesInVain, longestInVain int // the second in steps

	goalIDs  packed.Array[lifted.Literal, goalID] // each plus one
	needs    *needs
	excerpt  *lifted.Excerpt
	selector selector
	subtasks subtasks

	// What foresight works with, and what it has learnt about the domain.
	chainer    *backchain.Chainer
	rehearsal  rehearsal
	oneWay     oneWay
	precedents precedents
	holdOdds   map[holdKind]*odds

	lessons
	pass
}

func newRun(ctx context.Context, d Driver, a *Agenda) *run {
	r := &run{Driver: d, Agenda: a, ctx: ctx, excerpt: a.state.NewExcerpt(), chainer: backchain.New(a.meter, a.state), holdOdds: map[holdKind]*odds{}}
	r.needs = &needs{state: r.state, meter: r.meter, mutexes: r.state.FindMutexes(), excerpt: r.excerpt}
	r.selector = selector{state: r.state, meter: r.meter, excerpt: r.excerpt}
	r.rehearsal = rehearsal{run: r, undoes: map[needPair]int{}}
	r.oneWay = oneWay{needs: r.needs, trail: &r.trail, verdicts: map[lifted.Predicate]bool{}}
	r.precedents = precedents{state: r.state, goals: watchlist{state: r.state}}
	for goal, l := range r.goals {
		*r.goalIDs.At(l) = goalID(goal) + 1
	}
	r.subtasks.forget()
	return r
}

func (r *run) err() error { return cmp.Or(r.fault, r.meter.Err()) }

func (r *run) goalOf(l lifted.Literal) goalID { return r.goalIDs.Get(l) - 1 }

// An outcome says what became of some targets.
type outcome int

const (
	reached  outcome = iota
	failed           // for want of work, or of the right objects
	stuck            // the steps towards them used up what the next ones needed
	hopeless         // they have no relaxed plan
	split            // they stand for the parts of the pass, which must come first
	stopped          // by an error, or to begin the agenda anew
)

func (o outcome) isFailure() bool { return o == failed || o == stuck || o == hopeless }

// A latitude is what may be done to reach some targets.
type latitude struct {
	budget     int64 // for the selections of one subtask
	widening   widening
	maySplit   bool
	isPromoted bool // another goal waits for this one
}

// widening says when a selection may grow beyond the objects that a relaxed plan meets.
type widening int

const (
	widenAlways      widening = iota
	widenUnlessStuck          // more objects seldom help then
	widenNever
	nearbyOnly // not even those: the goal is ahead of its turn, and worth it only if it is easy
)

package engine

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// A script is a strategy that reports an estimate after each million units of work, and has a plan after the last.
type script struct {
	pace     pace
	steps    int
	estimate func(w worker, step int) int
}

func (s script) lane(name string) *lane {
	return &lane{strategy: strategy{name: name, pace: s.pace, run: func(w worker) (Answer, error) {
		for step := range s.steps {
			w.gauge.Evaluated(s.estimate(w, step))
			if err := w.meter.Spend(million); err != nil {
				return Answer{}, err
			}
		}
		return Answer{Plan: new(Plan)}, nil
	}}}
}

func stuck(worker, int) int           { return 7 }
func steady(_ worker, step int) int   { return 100 - step }
func creeping(_ worker, step int) int { return 10_000 - step }

// overAndOver gets as far in every ten steps as in the first.
func overAndOver(w worker, step int) int {
	if step%10 == 0 {
		w.gauge.StartGoal()
	}
	return 10 - step%10
}

// solvingSubtasks solves one in each step, which has a share of all the actions in a world of some objects.
func solvingSubtasks(objects int, share float64) func(worker, int) int {
	return func(w worker, step int) int {
		w.pace.subtaskSolved(objects, share)
		return steady(w, step)
	}
}

// Each strategy needs 100 steps, and races a rival that shows no progress but needs only 70.
func TestWhoOvertakesARivalThatNeedsLessWork(t *testing.T) {
	for name, c := range map[string]struct {
		pace      pace
		estimate  func(worker, int) int
		overtakes bool
	}{
		"stuck":                             {pace{}, stuck, false},
		"stuck, with three shares":          {pace{shares: 3}, stuck, true},
		"hardly moving":                     {pace{}, creeping, false},
		"steady":                            {pace{}, steady, true},
		"steady, but starting late":         {pace{delay: 50 * million}, steady, false},
		"restarts that get no further":      {pace{}, overAndOver, false},
		"one goal after another":            {pace{eager: true}, overAndOver, true},
		"small subtasks of a large world":   {pace{eager: true}, solvingSubtasks(manyObjects, 0.01), true},
		"large subtasks of a small world":   {pace{eager: true}, solvingSubtasks(10, 1), true},
		"a large world that does not split": {pace{eager: true}, solvingSubtasks(manyObjects, 1), false},
	} {
		for threads := 1; threads <= 2; threads++ {
			e := &Engine{settings: Settings{Threads: threads}}
			winner := e.runLanes(t.Context(), []*lane{script{c.pace, 100, c.estimate}.lane(name), script{pace{}, 70, stuck}.lane("rival")})
			assert.Equal(t, c.overtakes, winner.name == name, name)
		}
	}
}

package trips

import (
	"cmp"
	"math"
	"slices"
)

// A job is a step that is no move, or else the goal.
type job struct {
	Op
	stops         []*stop // one on each route that it is on
	before, after []*job  // those that must precede and follow it directly
	uses          []use

	time             float64 // the jobs are done in the order of this
	earliest, latest float64 // scratch of retime
	pass             int     // the last that relocated it, plus one
}

const noStep = -1

// A stop is a job's part in one route.
type stop struct {
	*job
	route       *route
	entry, exit place

	// The way here in the first plan, for as long as no better one is known.
	origin place
	moves  []int32
	cost   float64
}

// build turns a plan into a schedule, and reports whether it has any moves.
func (s *schedule) build(ops []Op) bool {
	if !slices.ContainsFunc(ops, func(op Op) bool { return op.changesOneFact() }) {
		return false
	}
	s.findVariables(ops)
	for _, op := range ops {
		if s.isMove(op) {
			s.startRoute(s.facts[op.Deletes[0]].variable)
		}
	}
	if len(s.routes) == 0 {
		return false
	}
	for _, op := range ops {
		if s.isMove(op) && s.facts[op.Deletes[0]].variable.route != nil {
			next := &s.facts[op.Deletes[0]].variable.route.next
			next.moves, next.cost = append(next.moves, op.Step), next.cost+op.Cost
		} else {
			s.addJob(op)
		}
	}
	s.findResources()
	for _, j := range s.jobs {
		s.order(j)
	}
	goal := s.addJob(Op{Step: noStep, Needs: s.world.Goal()})
	for _, r := range s.routes {
		if r.stops[len(r.stops)-1].job != goal {
			r.add(goal, anywhere, anywhere)
		}
	}
	goal.time = math.Inf(1)
	return true
}

// addJob puts a job on the routes that it needs. One that needs none joins a job that it builds on, so that the two
// can move together.
func (s *schedule) addJob(op Op) *job {
	j := &job{Op: op, time: float64(len(s.jobs))}
	s.jobs = append(s.jobs, j)
	var joined *route
	for _, f := range op.Needs {
		v := s.fact(f).variable
		if r := v.route; r != nil {
			exit, _ := s.among(op.Adds, v)
			if last := r.stops[len(r.stops)-1]; last.job != j {
				r.add(j, r.placeOf(s.facts[f]), r.placeOf(cmp.Or(exit, s.facts[f])))
			}
		} else if n := len(v.users); n > 0 && s.facts[f].isDeleted && len(v.users[n-1].stops) == 1 {
			joined = v.users[n-1].stops[0].route
		}
	}
	if len(j.stops) == 0 && joined != nil {
		joined.add(j, anywhere, anywhere)
	}
	for _, facts := range [...][]Fact{op.Needs, op.Adds, op.Deletes} {
		for _, f := range facts {
			if v := s.fact(f).variable; v.route == nil && (len(v.users) == 0 || v.users[len(v.users)-1] != j) {
				v.users = append(v.users, j)
			}
		}
	}
	return j
}

// order puts a job after the earlier ones that it must follow. Jobs that only read a fact may pass each other.
func (s *schedule) order(j *job) {
	follow := func(earlier *job) {
		if earlier != nil && earlier != j && (len(earlier.after) == 0 || earlier.after[len(earlier.after)-1] != j) {
			j.before, earlier.after = append(j.before, earlier), append(earlier.after, j)
		}
	}
	for part, facts := range [...][]Fact{j.Needs, j.Adds, j.Deletes} {
		for _, id := range facts {
			f := s.facts[id]
			if f.variable.route != nil || f.variable.resource != nil {
				continue
			}
			if follow(f.writer); part == 0 {
				f.readers = append(f.readers, j)
				continue
			}
			for _, reader := range f.readers {
				follow(reader)
			}
			f.writer, f.readers = j, f.readers[:0]
		}
	}
}

func (s *schedule) sortJobs() {
	slices.SortStableFunc(s.jobs, func(a, b *job) int { return cmp.Compare(a.time, b.time) })
}

// retime gives each job a time between its earliest and its latest. Routes thereby slide along each other, and
// what one delivers can be in time for another trip of the next.
func (s *schedule) retime() {
	s.sortJobs()
	jobs, horizon := s.jobs[:len(s.jobs)-1], 0.0
	s.meter.Charge(40 * (len(s.jobs) + len(s.routes)))
	// depth returns the length of the longest chain of jobs that ends in one.
	depth := func(j *job, neighbours []*job, of func(*job) float64) (longest float64) {
		for _, other := range neighbours {
			longest = max(longest, of(other))
		}
		for _, stop := range j.stops {
			longest = max(longest, stop.route.depth)
		}
		for _, stop := range j.stops {
			stop.route.depth = longest + 1
		}
		return longest + 1
	}
	s.resetDepths()
	for _, j := range jobs {
		j.earliest = depth(j, j.before, func(other *job) float64 { return other.earliest })
		horizon = max(horizon, j.earliest+1)
	}
	s.resetDepths()
	lateness := s.random.Float64()
	for _, j := range slices.Backward(jobs) {
		j.latest = depth(j, j.after, func(other *job) float64 { return other.latest }) // counted from the end
		j.time = j.earliest + float64(lateness*(horizon-j.latest-j.earliest))
	}
}

func (s *schedule) resetDepths() {
	for _, r := range s.routes {
		r.depth = 0
	}
}

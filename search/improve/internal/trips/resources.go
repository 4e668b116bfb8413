package trips

import "slices"

// A resource is a variable that the jobs of one route raise and lower by one, such as the load of a truck, or
// whether a hand is free. They may come in any order that keeps it within its bounds.
type resource struct {
	lowest, highest int
	values          map[int]Fact // by level, unless it is one fact that is true or false

	// Scratch of relocate: the level where the window starts, the level without the chain, and what the chain's
	// first jobs add to that.
	inChain     bool
	start, base int
	added       [maxChain + 1]int
}

// A use is what a job does to a resource.
type use struct {
	*resource
	swap   Swap // in the job's first step
	change int
	before int // the level that it finds in the schedule
}

// fewestUsers is the number of jobs from which a resource leaves them any choice of order.
const fewestUsers = 3

func (s *schedule) findResources() {
	for _, j := range s.jobs {
		for _, f := range slices.Concat(j.Adds, j.Deletes) {
			v := s.facts[f].variable
			if len(v.users) >= fewestUsers && shareOneRoute(v.users) {
				if len(v.values) == 1 {
					s.trySwitch(v)
				} else if v.start() != nil {
					s.tryCounter(v)
				}
			}
			v.users = nil
		}
	}
}

func shareOneRoute(jobs []*job) bool {
	return !slices.ContainsFunc(jobs, func(j *job) bool { return len(j.stops) != 1 || j.stops[0].route != jobs[0].stops[0].route })
}

// trySwitch makes a resource of a fact that jobs use up and give back in turns.
func (s *schedule) trySwitch(v *variable) {
	r, f := &resource{highest: 1}, v.values[0]
	uses, holds := make([]use, len(v.users)), f.holds
	for i, j := range v.users {
		switch {
		case holds && slices.Contains(j.Deletes, f.id):
			uses[i] = use{resource: r, change: -1, before: 1}
		case !holds && slices.Contains(j.Adds, f.id):
			uses[i] = use{resource: r, change: +1}
		default:
			return
		}
		holds = !holds
	}
	v.becomeResource(uses)
}

// tryCounter makes a resource of a variable whose values form a line. It finds the line by repeating one job that
// goes up it, and one that goes down.
func (s *schedule) tryCounter(v *variable) {
	r, uses := &resource{values: map[int]Fact{}}, make([]use, len(v.users))
	for i, j := range v.users {
		if !s.swaps(j.Op, v) {
			return
		}
		from, _ := s.among(j.Deletes, v)
		to, _ := s.among(j.Adds, v)
		uses[i] = use{resource: r, swap: Swap{from.id, to.id}}
	}
	levels := map[Fact]int{uses[0].swap.From: 0}
	r.values[0] = uses[0].swap.From
	extend := func(user, direction int) (end int) {
		for ; end*direction < len(uses); end += direction {
			_, to, found := s.world.Variant(v.users[user].Step, uses[user].swap, r.values[end])
			if _, seen := levels[to]; !found || seen {
				break
			}
			levels[to], r.values[end+direction] = end+direction, to
		}
		return end
	}
	r.highest = extend(0, +1)
	if down := slices.IndexFunc(uses, func(u use) bool { return levels[u.swap.From] > levels[u.swap.To] }); down >= 0 {
		r.lowest = extend(down, -1)
	}
	for i := range uses {
		u := &uses[i]
		from, knowsFrom := levels[u.swap.From]
		to, knowsTo := levels[u.swap.To]
		if u.before, u.change = from, to-from; !knowsFrom || !knowsTo || u.change*u.change != 1 {
			return
		}
	}
	v.becomeResource(uses)
}

func (v *variable) becomeResource(uses []use) {
	v.resource = uses[0].resource
	for i, j := range v.users {
		j.uses = append(j.uses, uses[i])
	}
}

// atLevels returns the step that does a job at the levels that it finds in the schedule.
func (s *schedule) atLevels(j *job) (step int32, found bool) {
	step, found = j.Step, j.Step != noStep
	for _, u := range j.uses {
		if found && u.values != nil && u.values[u.before] != u.swap.From {
			step, _, found = s.world.Variant(step, u.swap, u.values[u.before])
		}
	}
	return step, found
}

package trips

import (
	"math"
	"slices"
)

const (
	// maxChain is the most jobs that move at once.
	maxChain = 4
	// reach is how many stops a job can pass in one relocation. That keeps a pass linear in the plan.
	reach = 48
	// shortestGap is the time that a job needs between two others, well above the rounding error.
	shortestGap = 1e-6
)

// relocateAll relocates each job of a route once: in even passes with those that build on it, such as the delivery
// of what it loads, and in odd passes with its neighbours.
func (s *schedule) relocateAll(r *route, pass int) {
	isFree := func(i int) bool { return i < len(r.stops)-1 && len(r.stops[i].stops) == 1 }
	for first := 1; first < len(r.stops)-1 && s.meter.Err() == nil; {
		if !isFree(first) || r.stops[first].pass > pass {
			first++
			continue
		}
		c, length := chain{route: r}, maxChain
		if pass%2 == 1 {
			length = 2 + s.random.IntN(maxChain-1)
		}
		for i := first; c.length < length && isFree(i); {
			c.indexes[c.length], c.stops[c.length], r.stops[i].pass = i, r.stops[i], pass+1
			if c.length, i = c.length+1, i+1; pass%2 == 0 {
				i = r.follower(i - 1)
			}
		}
		if s.relocate(&c); s.review != nil {
			s.review()
		}
	}
}

// follower returns the index of the next stop that builds on one, or else of the goal.
func (r *route) follower(index int) int {
	j, near := r.stops[index].job, r.stops[index:min(len(r.stops), index+2*reach)]
	for _, later := range j.after {
		if i := slices.IndexFunc(near, func(other *stop) bool { return other.job == later }); i > 0 {
			return index + i
		}
	}
	for i := 1; i < len(near) && len(j.before) == 0; i++ {
		for _, u := range near[i].uses {
			if slices.ContainsFunc(j.uses, func(own use) bool { return own.resource == u.resource && own.change == -u.change }) {
				return index + i
			}
		}
	}
	return len(r.stops) - 1
}

// A chain is a few stops of a route, which keep their order.
type chain struct {
	route   *route
	length  int
	indexes [maxChain]int
	stops   [maxChain]*stop

	notBefore, notAfter [maxChain]float64 // the times that the other jobs leave to each
	resources           []*resource
}

// A placement is a way to put the first stops of a chain among the other stops.
type placement struct {
	cost float64
	gaps [maxChain]uint16 // for each, how many others come before it
}

// relocate takes a chain out of its route, and puts its stops back where they cost least.
func (s *schedule) relocate(c *chain) {
	c.findTimes()
	stops, last := c.route.stops, c.length-1
	from, to := c.indexes[0], c.indexes[last]+1
	for from > max(1, c.indexes[0]-reach) && stops[from-1].time > c.notBefore[0] {
		from--
	}
	for to < min(len(stops)-1, c.indexes[last]+reach) && stops[to].time < c.notAfter[last] {
		to++
	}
	s.rest = s.rest[:0]
	for i, next := from, 0; i <= to; i++ { // the stop after the window closes the last gap
		if next <= last && i == c.indexes[next] {
			next++
		} else {
			s.rest = append(s.rest, stops[i])
		}
	}
	if s.meter.Spend(100+(to-from)*(4+5*c.length)) != nil {
		return
	}
	c.noteResources(stops[from:to])
	if best := s.place(c, from, to); !math.IsInf(best.cost, 1) && s.meter.Err() == nil {
		s.insert(c, from, best)
	}
	for _, r := range c.resources {
		r.inChain = false
	}
}

func (c *chain) findTimes() {
	isOutside := func(j *job) bool {
		return !slices.ContainsFunc(c.stops[:c.length], func(member *stop) bool { return member.job == j })
	}
	notBefore, notAfter := 0.0, math.Inf(1)
	for i := range c.length {
		for _, j := range c.stops[i].before {
			if j.time > notBefore && isOutside(j) {
				notBefore = j.time
			}
		}
		back := c.length - 1 - i
		for _, j := range c.stops[back].after {
			if j.time < notAfter && isOutside(j) {
				notAfter = j.time
			}
		}
		c.notBefore[i], c.notAfter[back] = notBefore, notAfter
	}
}

// insert rewrites the route from an index on, with the times and the levels.
func (s *schedule) insert(c *chain, at int, p placement) {
	stops, next := c.route.stops, 0
	put := func(stop *stop) {
		stops[at], at = stop, at+1
		for i := range stop.uses {
			if u := &stop.uses[i]; u.inChain {
				u.before, u.start = u.start, u.start+u.change
			}
		}
	}
	for gap, other := range s.rest {
		for ; next < c.length && int(p.gaps[next]) == gap; next++ {
			earliest := max(stops[at-1].time, c.notBefore[next])
			c.stops[next].time = (earliest + min(other.time, c.notAfter[next], earliest+2)) / 2
			put(c.stops[next])
		}
		if gap < len(s.rest)-1 {
			put(other)
		}
	}
}

package trips

import "math"

// A merger finds the cheapest way to merge a chain into the rest of a window, by dynamic programming.
type merger struct {
	*chain
	// best has a placement for each number of the chain's stops, and for each of the two stops that may have set the
	// place last.
	best [maxChain + 1][2]placement
	// The distances from where the last of the other stops leaves the route, and the first so many of the chain.
	fromOther []float64
	fromChain [maxChain + 1][]float64
}

const afterOther, afterChain = 0, 1

var noPlacement = placement{cost: math.Inf(1)}

func (s *schedule) place(c *chain, from, to int) placement {
	r := c.route
	m := merger{chain: c, fromOther: r.distancesFrom(r.placeBefore(from))}
	m.best[0][afterChain], m.fromChain[0] = noPlacement, m.fromOther
	for i, stop := range c.stops[:c.length] {
		m.best[i+1] = [2]placement{noPlacement, noPlacement}
		if m.fromChain[i+1] = m.fromChain[i]; stop.exit != anywhere {
			m.fromChain[i+1] = r.distancesFrom(stop.exit)
		}
	}
	time := r.stops[from-1].time
	for gap, other := range s.rest {
		if s.meter.Err() != nil { // some distances may be missing
			return noPlacement
		}
		for i, stop := range c.stops[:c.length] {
			if min(other.time, c.notAfter[i])-max(time, c.notBefore[i]) >= shortestGap && fits(stop, i+1) {
				m.put(i, gap, float64(s.noise*s.random.Float64()))
			}
		}
		if time = other.time; gap < len(s.rest)-1 {
			m.pass(other)
		}
	}
	return m.arrive(c.length, r.placeAfter(to))
}

// arrive returns the cheaper way to get to a place with the first so many of the chain done.
func (m *merger) arrive(done int, at place) placement {
	p, other := m.best[done][afterOther], m.best[done][afterChain]
	if at != anywhere {
		p.cost, other.cost = p.cost+m.fromOther[at], other.cost+m.fromChain[done][at]
	}
	if other.cost < p.cost {
		return other
	}
	return p
}

// put tries a member of the chain in a gap.
func (m *merger) put(member, gap int, noise float64) {
	with, without := &m.best[member+1], &m.best[member]
	if entry := m.stops[member].entry; entry != anywhere {
		with[afterChain].consider(m.arrive(member, entry), member, gap, noise)
		return
	}
	with[afterOther].consider(without[afterOther], member, gap, noise)
	with[afterChain].consider(without[afterChain], member, gap, noise)
}

// pass takes all placements past one of the other stops.
func (m *merger) pass(other *stop) {
	usesSame := advance(other)
	for done := range m.length + 1 {
		if usesSame && !fits(other, done) {
			m.best[done] = [2]placement{noPlacement, noPlacement}
		} else if other.entry != anywhere {
			m.best[done] = [2]placement{m.arrive(done, other.entry), noPlacement}
		}
	}
	if other.exit != anywhere {
		m.fromOther = m.route.distancesFrom(other.exit)
	}
}

func (p *placement) consider(other placement, member, gap int, noise float64) {
	if other.cost += noise; other.cost < p.cost {
		other.gaps[member] = uint16(gap)
		*p = other
	}
}

func (r *route) placeBefore(index int) place {
	for index--; r.stops[index].exit == anywhere; index-- {
		r.schedule.meter.Charge(1)
	}
	return r.stops[index].exit
}

func (r *route) placeAfter(index int) place {
	for ; r.stops[index].entry == anywhere && index < len(r.stops)-1; index++ {
		r.schedule.meter.Charge(1)
	}
	return r.stops[index].entry
}

// noteResources prepares the resources that a chain uses, for a window that holds it.
func (c *chain) noteResources(window []*stop) {
	for i, stop := range c.stops[:c.length] {
		for _, u := range stop.uses {
			if !u.inChain {
				u.inChain, u.added, c.resources = true, [maxChain + 1]int{}, append(c.resources, u.resource)
			}
			for done := i + 1; done <= c.length; done++ {
				u.added[done] += u.change
			}
		}
	}
	for i := len(window) - 1; i >= 0 && len(c.resources) > 0; i-- {
		for _, u := range window[i].uses {
			u.start, u.base = u.before, u.before
		}
	}
}

// advance takes the chain's resources past another stop, and reports whether that uses any.
func advance(other *stop) (usesAny bool) {
	for i := range other.uses {
		if u := &other.uses[i]; u.inChain {
			u.base, usesAny = u.base+u.change, true
		}
	}
	return usesAny
}

// fits reports whether a stop's resources are within their bounds after it, with so many of the chain done.
func fits(stop *stop, done int) bool {
	for i := range stop.uses {
		if u := &stop.uses[i]; u.inChain && (u.base+u.added[done] < u.lowest || u.base+u.added[done] > u.highest) {
			return false
		}
	}
	return true
}

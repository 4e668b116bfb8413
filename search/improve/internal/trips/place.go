package trips

import "math"

// placements holds the best placement for each number of the chain's stops, and for each of the two stops that
// may have set the place last.
type placements [maxChain + 1][2]placement

const afterOther, afterChain = 0, 1

// place finds the cheapest way to merge a chain into the rest of a window, by dynamic programming.
func (s *schedule) place(c *chain, from, to int) placement {
	r, none := c.route, placement{cost: math.Inf(1)}
	// The distances from where the last of the other stops, and of the first so many of the chain, leaves the route.
	fromOther, fromChain := r.distancesFrom(r.placeBefore(from)), [maxChain + 1][]float64{}
	var best placements
	for i := range c.length + 1 {
		if best[i] = [2]placement{none, none}; i == 0 {
			fromChain[i] = fromOther // never taken
		} else if fromChain[i] = fromChain[i-1]; c.stops[i-1].exit != anywhere {
			fromChain[i] = r.distancesFrom(c.stops[i-1].exit)
		}
	}
	best[0][afterOther].cost = 0
	// arrive returns the cheaper way to get to a place with the first so many of the chain done.
	arrive := func(done int, at place) placement {
		p, other := best[done][afterOther], best[done][afterChain]
		if at != anywhere {
			p.cost, other.cost = p.cost+fromOther[at], other.cost+fromChain[done][at]
		}
		if other.cost < p.cost {
			return other
		}
		return p
	}
	time := r.stops[from-1].time
	for gap, other := range s.rest {
		if s.meter.Err() != nil {
			return none
		}
		for i, stop := range c.stops[:c.length] {
			if min(other.time, c.notAfter[i])-max(time, c.notBefore[i]) < shortestGap || !fits(stop, i+1) {
				continue
			}
			noise := float64(s.noise * s.random.Float64())
			if stop.entry != anywhere {
				best[i+1][afterChain].consider(arrive(i, stop.entry), i, gap, noise)
			} else {
				best[i+1][afterOther].consider(best[i][afterOther], i, gap, noise)
				best[i+1][afterChain].consider(best[i][afterChain], i, gap, noise)
			}
		}
		if gap == len(s.rest)-1 {
			break
		}
		usesSame := advance(other)
		for done := range c.length + 1 {
			if usesSame && !fits(other, done) {
				best[done] = [2]placement{none, none}
			} else if other.entry != anywhere {
				best[done] = [2]placement{arrive(done, other.entry), none}
			}
		}
		if time = other.time; other.exit != anywhere {
			fromOther = r.distancesFrom(other.exit)
		}
	}
	return arrive(c.length, r.placeAfter(to))
}

func (p *placement) consider(other placement, member, gap int, noise float64) {
	if other.cost += noise; other.cost < p.cost {
		other.gaps[member] = uint16(gap)
		*p = other
	}
}

func (r *route) placeBefore(index int) place {
	for index--; r.stops[index].exit == anywhere; index-- {
		_ = r.schedule.meter.Spend(1) // the meter keeps its error
	}
	return r.stops[index].exit
}

func (r *route) placeAfter(index int) place {
	for ; r.stops[index].entry == anywhere && index < len(r.stops)-1; index++ {
		_ = r.schedule.meter.Spend(1) // the meter keeps its error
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

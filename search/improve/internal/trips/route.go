package trips

import (
	"math"
	"slices"

	"github.com/cairn-planner/cairn/internal/packed"
)

// place numbers the values of a route's variable.
type place int32

// anywhere is the place of a job that does not need the route's variable.
const anywhere place = -1

// A route is the jobs that need one variable, in their order, and the map of its moves.
type route struct {
	schedule *schedule
	variable *variable
	stops    []*stop // the first is the start, and the last the goal
	next     stop    // the way to the next stop, while the route is being built
	depth    float64 // scratch of retime

	sites    []site  // by place; those of the stops come first
	visited  int     // how many places have a stop
	cheapest float64 // of the moves seen so far
	targets  []Fact  // the places of the stops, if the map is dense
}

type site struct {
	fact     Fact
	moves    []move
	explored bool
	// By place, once they are needed: the cheapest way from here, and the last move on it.
	distances []float64
	arrivals  []move
}

// A move leads to a place, or in arrivals comes from one.
type move struct {
	place place
	step  int32
	cost  float64
}

func (s *schedule) startRoute(v *variable) {
	if v.route != nil || v.isMixed {
		return
	}
	start := v.start()
	if v.isMixed = start == nil; !v.isMixed {
		r := &route{schedule: s, variable: v, cheapest: math.Inf(1)}
		v.route, s.routes = r, append(s.routes, r)
		r.add(new(job), r.placeOf(start), r.placeOf(start))
	}
}

func (r *route) placeOf(f *fact) place {
	if f.place == anywhere {
		f.place, r.sites = place(len(r.sites)), append(r.sites, site{fact: f.id})
	}
	return f.place
}

// add appends a stop.
func (r *route) add(j *job, entry, exit place) {
	added := &stop{}
	if entry != anywhere {
		*added, r.next = r.next, stop{origin: exit}
	}
	added.job, added.route, added.entry, added.exit = j, r, entry, exit
	r.stops, j.stops, r.visited = append(r.stops, added), append(j.stops, added), len(r.sites)
}

// keepsLeg reports whether the way to a stop is still that of the first plan.
func (r *route) keepsLeg(from place, to *stop) bool {
	known := r.sites[from].distances
	return from == to.origin && (known == nil || known[to.entry] >= to.cost)
}

func (r *route) legCost(from place, to *stop) float64 {
	if r.keepsLeg(from, to) {
		return to.cost
	}
	return r.sites[from].distances[to.entry]
}

func (r *route) appendLeg(plan []int32, from place, to *stop) []int32 {
	if r.keepsLeg(from, to) {
		return append(plan, to.moves...)
	}
	first, arrivals := len(plan), r.sites[from].arrivals
	for at := to.entry; at != from; at = arrivals[at].place {
		plan = append(plan, arrivals[at].step)
	}
	slices.Reverse(plan[first:])
	return plan
}

// distancesFrom returns the costs of the ways to the places of all stops, or nil if the meter stops.
func (r *route) distancesFrom(from place) []float64 {
	if r.sites[from].distances == nil {
		r.survey(from)
	}
	return r.sites[from].distances
}

// survey is Dijkstra's algorithm. It takes the cheapest move seen so far for the cheapest of all, and stops when
// that could shorten no way. So where all places are one move apart, it explores only the first.
func (r *route) survey(from place) {
	distances, arrivals := slices.Repeat([]float64{math.Inf(1)}, len(r.sites)), make([]move, len(r.sites))
	distances[from] = 0
	unreached, furthest := r.visited-1, 0.0
	var open packed.Heap[place]
	for open.Push(0, from); open.Len() > 0; {
		distance, at := open.Pop()
		if unreached == 0 && distance+r.cheapest >= furthest {
			break
		} else if distance > distances[at] {
			continue
		}
		moves := r.movesFrom(at)
		if r.schedule.meter.Spend(16+len(moves)) != nil {
			return
		}
		for len(distances) < len(r.sites) {
			distances, arrivals = append(distances, math.Inf(1)), append(arrivals, move{})
		}
		for _, m := range moves {
			if further := distance + m.cost; further < distances[m.place] {
				if int(m.place) < r.visited && math.IsInf(distances[m.place], 1) {
					unreached, furthest = unreached-1, max(furthest, further)
				}
				distances[m.place], arrivals[m.place] = further, move{place: at, step: m.step}
				open.Push(further, m.place)
			}
		}
	}
	r.schedule.meter.Charge(4 * len(distances))
	r.sites[from].distances, r.sites[from].arrivals = distances, arrivals
}

const (
	// moveWork is the work of looking at one move of the world.
	moveWork = 60
	// A map is dense if a place has moves to all stops, and to so many other places or more.
	denseMap = 32
)

// movesFrom explores a place. In a dense map, such as that of an aeroplane, the places without a stop are left out.
func (r *route) movesFrom(at place) []move {
	s := r.schedule
	if r.sites[at].explored {
		return r.sites[at].moves
	}
	var moves []move
	known, direct := len(r.sites), 0
	s.world.Moves(r.sites[at].fact, r.targets, func(op Op) {
		if s.meter.Spend(moveWork) != nil || !s.isMove(op) {
			return
		}
		if to := op.Adds[0]; !s.isKnown(to) && !s.fact(to).holds {
			s.facts[to].variable = r.variable
		}
		if to := s.facts[op.Adds[0]]; to.variable == r.variable && (r.targets == nil || to.place != anywhere) {
			moves, r.cheapest = append(moves, move{r.placeOf(to), op.Step, op.Cost}), min(r.cheapest, op.Cost)
			if int(to.place) < r.visited {
				direct++
			}
		}
	})
	if known == r.visited && direct >= r.visited-1 && len(r.sites) >= r.visited+denseMap {
		moves = slices.DeleteFunc(moves, func(m move) bool { return int(m.place) >= r.visited })
		r.keepOnlyStops()
	}
	r.sites[at].moves, r.sites[at].explored = moves, true
	return moves
}

func (r *route) keepOnlyStops() {
	for i, site := range r.sites {
		if i < r.visited {
			r.targets = append(r.targets, site.fact)
		} else {
			r.schedule.facts[site.fact].place = anywhere
		}
	}
	r.sites = slices.Clone(r.sites[:r.visited])
}

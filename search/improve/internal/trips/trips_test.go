package trips_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/search/improve/internal/trips"
)

// delivery is a world in which one van carries crates between towns. Its facts are the van's place, its load,
// and three for each crate: it waits, it rides, it has arrived.
type delivery struct {
	towns, capacity int
	from, to        []int       // by crate
	road, distance  [][]float64 // by town and town; a missing road is infinitely long
	ops             []trips.Op
}

const waits, rides, arrived = 0, 1, 2

func (d *delivery) at(town int) trips.Fact     { return trips.Fact(town) }
func (d *delivery) load(n int) trips.Fact      { return trips.Fact(d.towns + n) }
func (d *delivery) is(c, stage int) trips.Fact { return d.load(d.capacity + 1 + 3*c + stage) }

// newDelivery has a ring of roads with a few more across it, all of them one-way.
func newDelivery(random *rand.Rand, towns, longestRoad, crates, capacity int) *delivery {
	d := &delivery{towns: towns, capacity: capacity}
	for a := range towns {
		d.road = append(d.road, slices.Repeat([]float64{math.Inf(1)}, towns))
		for b := range towns {
			if b == (a+1)%towns || b != a && random.IntN(4) == 0 {
				d.road[a][b] = float64(1 + random.IntN(longestRoad))
				d.addOp(d.road[a][b], nil, trips.Swap{From: d.at(a), To: d.at(b)})
			}
		}
		d.distance = append(d.distance, slices.Clone(d.road[a]))
		d.distance[a][a] = 0
	}
	for via := range towns {
		for a := range towns {
			for b := range towns {
				d.distance[a][b] = min(d.distance[a][b], d.distance[a][via]+d.distance[via][b])
			}
		}
	}
	for c := range crates {
		d.from, d.to = append(d.from, random.IntN(towns)), append(d.to, random.IntN(towns))
		for n := range capacity {
			d.addOp(0, []trips.Fact{d.at(d.from[c])}, trips.Swap{From: d.is(c, waits), To: d.is(c, rides)}, trips.Swap{From: d.load(n), To: d.load(n + 1)})
			d.addOp(0, []trips.Fact{d.at(d.to[c])}, trips.Swap{From: d.is(c, rides), To: d.is(c, arrived)}, trips.Swap{From: d.load(n + 1), To: d.load(n)})
		}
	}
	return d
}

func (d *delivery) addOp(cost float64, needs []trips.Fact, swaps ...trips.Swap) {
	op := trips.Op{Step: int32(len(d.ops)), Cost: cost, Needs: needs}
	for _, swap := range swaps {
		op.Needs, op.Deletes, op.Adds = append(op.Needs, swap.From), append(op.Deletes, swap.From), append(op.Adds, swap.To)
	}
	d.ops = append(d.ops, op)
}

// stepThatDeletes returns the first step that deletes just these facts, or -1.
func (d *delivery) stepThatDeletes(facts ...trips.Fact) int32 {
	return int32(slices.IndexFunc(d.ops, func(op trips.Op) bool { return slices.Equal(op.Deletes, facts) }))
}

func (d *delivery) isLoad(f trips.Fact) bool { return d.load(0) <= f && f <= d.load(d.capacity) }

func (d *delivery) Initially(f trips.Fact) bool {
	return f == d.at(0) || f == d.load(0) || f >= d.is(0, waits) && (f-d.is(0, waits))%3 == waits
}

func (d *delivery) Goal() (goal []trips.Fact) {
	for c := range d.from {
		goal = append(goal, d.is(c, arrived))
	}
	return goal
}

func (d *delivery) Op(step int32) trips.Op { return d.ops[step] }

func (d *delivery) ShareVariable(a, b trips.Fact) bool { return d.isLoad(a) && d.isLoad(b) }

func (d *delivery) Moves(from trips.Fact, _ []trips.Fact, yield func(trips.Op)) {
	for _, op := range d.ops {
		if slices.Equal(op.Deletes, []trips.Fact{from}) {
			yield(op)
		}
	}
}

func (d *delivery) Variant(step int32, _ trips.Swap, from trips.Fact) (variant int32, to trips.Fact, found bool) {
	if variant = d.stepThatDeletes(d.ops[step].Deletes[0], from); variant < 0 {
		return 0, 0, false
	}
	return variant, d.ops[variant].Adds[1], true
}

// oneByOne returns the plan that carries one crate at a time, and keeps to the ring.
func (d *delivery) oneByOne() (plan []int32) {
	town := 0
	drive := func(to int) {
		for ; town != to; town = (town + 1) % d.towns {
			d.Moves(d.at(town), nil, func(op trips.Op) {
				if op.Adds[0] == d.at((town+1)%d.towns) {
					plan = append(plan, op.Step)
				}
			})
		}
	}
	for c := range d.from {
		drive(d.from[c])
		plan = append(plan, d.stepThatDeletes(d.is(c, waits), d.load(0)))
		drive(d.to[c])
		plan = append(plan, d.stepThatDeletes(d.is(c, rides), d.load(1)))
	}
	return plan
}

// cheapest tries every order of loading and unloading from a town on, with the crates at some stages.
func (d *delivery) cheapest(town, load int, stages []int) float64 {
	if slices.Min(stages) == arrived {
		return 0
	}
	best := math.Inf(1)
	for c, stage := range stages {
		stages[c]++
		if stage == waits && load < d.capacity {
			best = min(best, d.distance[town][d.from[c]]+d.cheapest(d.from[c], load+1, stages))
		} else if stage == rides {
			best = min(best, d.distance[town][d.to[c]]+d.cheapest(d.to[c], load-1, stages))
		}
		stages[c]--
	}
	return best
}

// costOf fails the test unless the steps are a plan.
func (d *delivery) costOf(t *testing.T, plan []int32) (cost float64) {
	t.Helper()
	changed := map[trips.Fact]bool{}
	requireAll := func(facts []trips.Fact) {
		for _, f := range facts {
			require.NotEqual(t, d.Initially(f), changed[f], "fact %d is false", f)
		}
	}
	for _, step := range plan {
		op := d.ops[step]
		requireAll(op.Needs)
		for _, f := range slices.Concat(op.Deletes, op.Adds) {
			changed[f] = !changed[f]
		}
		cost += op.Cost
	}
	requireAll(d.Goal())
	return cost
}

// merge returns the cost of the better plan. It fails the test if Merge claims a gain that is none.
func merge(t *testing.T, d *delivery, world trips.World, effort trips.Effort) float64 {
	t.Helper()
	plan := d.oneByOne()
	first := d.costOf(t, plan)
	merged, isCheaper := trips.Merge(limit.From(t.Context()), world, plan, effort)
	require.Equal(t, d.oneByOne(), plan, "the given plan has changed")
	if !isCheaper {
		return first
	}
	require.Less(t, d.costOf(t, merged), first)
	return d.costOf(t, merged)
}

func TestMergingComesCloseToTheBestOrder(t *testing.T) {
	for capacity := 1; capacity <= 3; capacity++ {
		random := rand.New(rand.NewPCG(1, uint64(capacity)))
		var first, merged, annealed, cheapest float64
		for seed := range uint64(40) {
			d := newDelivery(random, 8, 9, 4, capacity)
			first += d.costOf(t, d.oneByOne())
			merged += merge(t, d, d, trips.Effort{Budget: 1 << 20, Seed: seed})
			annealed += merge(t, d, d, trips.Effort{Budget: 1 << 17, Heat: 2, Seed: seed})
			cheapest += d.cheapest(0, 0, make([]int, len(d.from)))
		}
		assert.Greater(t, first, 2*cheapest, capacity)
		assert.InEpsilon(t, cheapest, merged, 0.05, capacity)
		assert.InEpsilon(t, cheapest, annealed, 0.05, capacity)
	}
}

func TestOneCrateTakesTheFewestRoadsWhereAllAreAlike(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		d := newDelivery(random, 2+random.IntN(12), 1, 1, 1)
		assert.Equal(t, d.cheapest(0, 0, []int{waits}), merge(t, d, d, trips.Effort{Budget: 1 << 20}))
	}
}

func TestAnyBudgetLeavesAPlan(t *testing.T) {
	d := newDelivery(rand.New(rand.NewPCG(3, 3)), 10, 9, 12, 3)
	costs := map[float64]bool{}
	for budget := int64(1); budget < 1<<20; budget += 1 + budget/8 {
		costs[merge(t, d, d, trips.Effort{Budget: budget})] = true
	}
	assert.True(t, costs[d.costOf(t, d.oneByOne())], "the least budget leaves the plan as it is")
	assert.Greater(t, len(costs), 1)
}

// boastful says that any step works at any load.
type boastful struct{ *delivery }

func (b boastful) Variant(step int32, swap trips.Swap, from trips.Fact) (variant int32, to trips.Fact, found bool) {
	return step, from + swap.To - swap.From, true
}

func TestAPlanThatFailsItsReplayIsNotReturned(t *testing.T) {
	random, refused := rand.New(rand.NewPCG(4, 4)), 0
	for range 40 {
		d := newDelivery(random, 8, 9, 4, 2)
		if merge(t, d, boastful{d}, trips.Effort{Budget: 1 << 20}) == d.costOf(t, d.oneByOne()) {
			refused++
		}
	}
	assert.Greater(t, refused, 20)
}

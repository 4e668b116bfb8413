package lazy

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn/internal/tasktest"
)

// expect solves a model with a few seeds, and bounds each plan and the work for each of its steps.
func expect(t *testing.T, steps int, workPerStep int64, model func(seed uint64) tasktest.Text) {
	t.Helper()
	for seed := range uint64(2) {
		a := foresee(t, model(seed))
		t.Logf("%d steps, %d work for each", len(a.plan), a.workPerStep())
		assert.LessOrEqual(t, len(a.plan), steps, "seed %d", seed)
		assert.Less(t, a.workPerStep(), workPerStep, "seed %d", seed)
	}
}

// towpath has a barge drift past locks. Each lock is mended with a tool that lies somewhere upstream.
func towpath(n int, seed uint64) tasktest.Text {
	w := newWriter(seed)
	locks, tools := w.declare("lock", "l", n+1), w.declare("tool", "t", n)
	w.init.chain("flows", locks)
	w.init.add("at l0")
	for i, tool := range tools {
		w.init.add("lies %s %s", tool, locks[w.IntN(i+1)])
		w.init.add("takes %s %s", locks[i+1], tool)
		w.goal.add("mended %s", locks[i+1])
	}
	return w.text(`(:types lock tool)
		(:predicates (at ?l - lock) (flows ?l ?m - lock) (lies ?t - tool ?l - lock) (aboard ?t - tool) (takes ?l - lock ?t - tool) (mended ?l - lock))
		(:action drift :parameters (?l ?m - lock) :precondition (and (at ?l) (flows ?l ?m)) :effect (and (at ?m) (not (at ?l))))
		(:action fetch :parameters (?t - tool ?l - lock) :precondition (and (at ?l) (lies ?t ?l)) :effect (and (aboard ?t) (not (lies ?t ?l))))
		(:action mend :parameters (?l - lock ?t - tool) :precondition (and (at ?l) (takes ?l ?t) (aboard ?t)) :effect (mended ?l))`)
}

func TestToolsAreCollectedBeforeAOneWayRoadLeavesThem(t *testing.T) {
	const locks = 40
	expect(t, 3*locks, 80_000, func(seed uint64) tasktest.Text { return towpath(locks, seed) })
}

// kitchen takes a tick to cook a dish and a tick to serve it. The deadlines leave no tick to spare.
func kitchen(n int, seed uint64) tasktest.Text {
	w := newWriter(seed)
	dishes, ticks := w.declare("dish", "d", n), w.declare("tick", "t", 2*n+1)
	w.init.chain("next", ticks)
	w.init.add("now t0")
	for i, dish := range dishes {
		for _, tick := range ticks[:2*i+2] {
			w.init.add("in-time %s %s", dish, tick)
		}
		w.goal.add("served %s", dish)
	}
	return w.text(`(:types dish tick)
		(:predicates (now ?t - tick) (next ?t ?u - tick) (in-time ?d - dish ?t - tick) (cooked ?d - dish) (served ?d - dish))
		(:action cook :parameters (?d - dish ?t ?u - tick) :precondition (and (now ?t) (next ?t ?u)) :effect (and (cooked ?d) (now ?u) (not (now ?t))))
		(:action serve :parameters (?d - dish ?t ?u - tick) :precondition (and (now ?t) (next ?t ?u) (cooked ?d) (in-time ?d ?t))
			:effect (and (served ?d) (now ?u) (not (now ?t))))`)
}

func TestTheEarliestDeadlineGoesFirst(t *testing.T) {
	const dishes = 24
	expect(t, 2*dishes, 14_000, func(seed uint64) tasktest.Text { return kitchen(dishes, seed) })
}

func TestGoalsThatWereLostGoFirstInTheNextPass(t *testing.T) {
	const dishes = horizon + 8 // the lookahead sees the last ones too late
	assert.Len(t, foresee(t, kitchen(dishes, 1)).plan, 2*dishes)
}

// banquet has one goal, whose step needs every guest seated.
func banquet(n int, seed uint64) tasktest.Text {
	w := newWriter(seed)
	chairs := w.declare("chair", "c", n)
	for i, guest := range w.declare("guest", "g", n) {
		w.init.add("card %s %s", guest, chairs[i])
	}
	w.init.add("idle")
	w.goal.add("toasted")
	return w.text(`(:types guest chair) (:predicates (card ?g - guest ?c - chair) (led ?g - guest) (seated ?g - guest) (idle) (toasted))
		(:action greet :parameters (?g - guest) :precondition (idle) :effect (and (led ?g) (not (idle))))
		(:action seat :parameters (?g - guest ?c - chair) :precondition (and (led ?g) (card ?g ?c)) :effect (and (seated ?g) (idle) (not (led ?g))))
		(:action toast :parameters () :precondition (forall (?g - guest) (seated ?g)) :effect (toasted))`)
}

func TestAGoalThatStandsForManyIsTakenInParts(t *testing.T) {
	const guests = 300
	expect(t, 2*guests+1, 5_000, func(seed uint64) tasktest.Text { return banquet(guests, seed) })
}

// drones has fields along some spokes. A charge lasts to the end of a second spoke but not back, which a relaxed plan
// does not see. It is renewed at the hub.
func drones(spokes, length int, seed uint64) tasktest.Text {
	w := newWriter(seed)
	fields, levels := w.declare("field", "f", spokes*length), w.declare("level", "e", 3*length+2)
	w.init.chain("below", levels)
	w.init.add("at hub")
	w.init.add("charge %s", levels[len(levels)-1])
	w.init.add("full %s", levels[len(levels)-1])
	for i, field := range fields {
		inner := "hub"
		if i%length > 0 {
			inner = fields[i-1]
		}
		w.init.chain("way", []string{inner, field, inner})
		if i%length == length-1 {
			w.goal.add("sown %s", field)
		}
	}
	return w.text(`(:types field level) (:constants hub - field)
		(:predicates (at ?f - field) (way ?f ?g - field) (sown ?f - field) (charge ?e - level) (below ?d ?e - level) (full ?e - level))
		(:action fly :parameters (?f ?g - field ?d ?e - level) :precondition (and (at ?f) (way ?f ?g) (charge ?e) (below ?d ?e))
			:effect (and (at ?g) (charge ?d) (not (at ?f)) (not (charge ?e))))
		(:action recharge :parameters (?d ?e - level) :precondition (and (at hub) (charge ?d) (full ?e)) :effect (and (charge ?e) (not (charge ?d))))
		(:action sow :parameters (?f - field) :precondition (at ?f) :effect (sown ?f))`)
}

func TestABatteryIsNotLeftFlatFarFromHome(t *testing.T) {
	const spokes, length = 12, 3
	expect(t, spokes*(2*length+2), 18_000, func(seed uint64) tasktest.Text { return drones(spokes, length, seed) })
}

// grid replaces one tree of cables with another. A cable is cut and then wound up, and nothing can be done once a town is
// dark. So an old cable must stay until the new one has been laid. Each takes a drum, and only some are spare.
func grid(n int, seed uint64) tasktest.Text {
	const spare = 2
	w := newWriter(seed)
	towns := append([]string{"plant"}, w.declare("town", "t", n)...)
	w.init.add("cable plant t0")
	w.init.chain("below", w.declare("number", "n", n+spare))
	w.init.add("drums n%d", spare)
	for i := 2; i <= n; i++ {
		old := w.IntN(i)
		replacement := (old + 1 + w.IntN(i-1)) % i
		w.init.add("cable %s %s", towns[old], towns[i])
		w.init.add("route %s %s", towns[replacement], towns[i])
		w.goal.add("wound %s %s", towns[old], towns[i])
		w.goal.add("cable %s %s", towns[replacement], towns[i])
	}
	return w.text(`(:types town number) (:constants plant - town)
		(:predicates (cable ?a ?b - town) (route ?a ?b - town) (fed ?a - town) (all-fed) (slack ?a ?b - town) (wound ?a ?b - town)
			(drums ?n - number) (below ?m ?n - number))
		(:derived (fed ?b - town) (or (= ?b plant) (exists (?a - town) (and (cable ?a ?b) (fed ?a)))))
		(:derived (all-fed) (forall (?a - town) (fed ?a)))
		(:action lay :parameters (?a ?b - town ?m ?n - number) :precondition (and (all-fed) (route ?a ?b) (drums ?n) (below ?m ?n))
			:effect (and (cable ?a ?b) (drums ?m) (not (drums ?n))))
		(:action cut :parameters (?a ?b - town) :precondition (and (all-fed) (cable ?a ?b)) :effect (and (slack ?a ?b) (not (cable ?a ?b))))
		(:action wind-up :parameters (?a ?b - town ?m ?n - number) :precondition (and (all-fed) (slack ?a ?b) (drums ?m) (below ?m ?n))
			:effect (and (wound ?a ?b) (drums ?n) (not (drums ?m)) (not (slack ?a ?b))))`)
}

func TestAGoalThatIsTooEarlyWaits(t *testing.T) {
	const towns = 40
	expect(t, 3*towns, 19_000, func(seed uint64) tasktest.Text { return grid(towns, seed) })
}

// vouchers has three meals and three vouchers at each table. The first meal must take the voucher that covers no other,
// and a relaxed plan shows no loss if it does not. The meals are paid in turn, so no other order helps.
func vouchers(tables int, seed uint64) tasktest.Text {
	w := newWriter(seed)
	meals, vouchers := w.declare("meal", "m", 3*tables), w.declare("voucher", "v", 3*tables)
	for i, meal := range meals {
		first := i - i%3
		w.init.add("unspent %s", vouchers[i])
		w.init.add("covers %s %s", vouchers[first], meal)
		w.init.add("covers %s %s", vouchers[first+1], meal)
		if i == first {
			w.init.add("covers %s %s", vouchers[first+2], meal)
		}
		if i > 0 {
			w.init.add("follows %s %s", meal, meals[i-1])
		} else {
			w.init.add("follows %s deposit", meal)
		}
		w.goal.add("paid %s", meal)
	}
	w.init.add("paid deposit")
	return w.text(`(:types meal voucher) (:constants deposit - meal)
		(:predicates (unspent ?v - voucher) (covers ?v - voucher ?m - meal) (follows ?m ?l - meal) (paid ?m - meal))
		(:action pay :parameters (?m ?l - meal ?v - voucher) :precondition (and (unspent ?v) (covers ?v ?m) (follows ?m ?l) (paid ?l))
			:effect (and (paid ?m) (not (unspent ?v))))`)
}

func TestADeadEndIsLeftByGoingBack(t *testing.T) {
	const tables = 3 // too many vouchers for all of them to be selected
	expect(t, 3*tables, 100_000, func(seed uint64) tasktest.Text { return vouchers(tables, seed) })
}

// mast has a lamp to fit at the top of each mast. There are just enough ladders for one, and none may be left up.
func mast(masts, height int, seed uint64) tasktest.Text {
	w := newWriter(seed)
	levels := append([]string{"ground"}, w.declare("level", "h", height)...)
	w.init.chain("under", levels)
	w.init.add("top %s", levels[height])
	for _, ladder := range w.declare("ladder", "l", height) {
		w.init.add("stored %s", ladder)
		w.goal.add("stored %s", ladder)
	}
	for _, mast := range w.declare("mast", "m", masts) {
		w.goal.add("lit %s", mast)
	}
	w.init.add("at m0 ground")
	w.init.add("idle")
	return w.text(`(:types mast level ladder) (:constants ground - level)
		(:predicates (at ?m - mast ?h - level) (under ?g ?h - level) (top ?h - level) (stored ?l - ladder) (held ?l - ladder) (idle)
			(tied ?l - ladder ?m - mast ?h - level) (rigged ?m - mast ?h - level) (lit ?m - mast))
		(:action walk :parameters (?m ?n - mast) :precondition (at ?m ground) :effect (and (at ?n ground) (not (at ?m ground))))
		(:action up :parameters (?m - mast ?g ?h - level) :precondition (and (at ?m ?g) (under ?g ?h) (rigged ?m ?h)) :effect (and (at ?m ?h) (not (at ?m ?g))))
		(:action down :parameters (?m - mast ?g ?h - level) :precondition (and (at ?m ?h) (under ?g ?h)) :effect (and (at ?m ?g) (not (at ?m ?h))))
		(:action draw :parameters (?l - ladder ?m - mast) :precondition (and (at ?m ground) (stored ?l) (idle))
			:effect (and (held ?l) (not (stored ?l)) (not (idle))))
		(:action store :parameters (?l - ladder ?m - mast) :precondition (and (at ?m ground) (held ?l)) :effect (and (stored ?l) (idle) (not (held ?l))))
		(:action tie :parameters (?l - ladder ?m - mast ?g ?h - level) :precondition (and (at ?m ?g) (under ?g ?h) (held ?l) (not (rigged ?m ?h)))
			:effect (and (tied ?l ?m ?h) (rigged ?m ?h) (idle) (not (held ?l))))
		(:action untie :parameters (?l - ladder ?m - mast ?g ?h - level)
			:precondition (and (at ?m ?g) (under ?g ?h) (tied ?l ?m ?h) (idle)
				(forall (?i - level) (imply (under ?h ?i) (not (rigged ?m ?i)))))
			:effect (and (held ?l) (not (tied ?l ?m ?h)) (not (rigged ?m ?h)) (not (idle))))
		(:action light :parameters (?m - mast ?h - level) :precondition (and (at ?m ?h) (top ?h)) :effect (lit ?m))`)
}

func TestAScaffoldIsBuiltAndTakenDown(t *testing.T) {
	const masts, height = 3, 6
	expect(t, masts*2*height*(height+1), 11_000, func(seed uint64) tasktest.Text { return mast(masts, height, seed) })
}

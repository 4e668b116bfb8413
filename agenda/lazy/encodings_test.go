package lazy

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn/internal/tasktest"
)

// An encoding is one way to write the blocks world.
type encoding struct {
	name, domain string
	stepsPerMove int
	workPerStep  int64 // a bound
	// world writes what does not depend on the towers.
	world func(w *writer, blocks int)
	// tower writes a tower, from the bottom up, into the initial state or the goal.
	tower func(facts *facts, place int, blocks []string, isGoal bool)
}

// towerHeight is the height of every tower, at the start and in the goal.
const towerHeight = 5

// places is the number of places to stand towers on, where an encoding limits them.
func places(blocks int) int { return 2*blocks/towerHeight + 2 }

// task restacks some shuffled towers. Any places beyond those of the first towers are empty.
func (e encoding) task(blocks int, seed uint64) tasktest.Text {
	w := newWriter(seed)
	names := w.declare("block", "b", blocks)
	e.world(w, blocks)
	for _, side := range []*facts{&w.init, &w.goal} {
		shuffle(w, names)
		for place := range places(blocks) {
			e.tower(side, place, names[min(place*towerHeight, blocks):min((place+1)*towerHeight, blocks)], side == &w.goal)
		}
	}
	return w.text(e.domain)
}

// stackOn writes "on" for each block of a tower, and returns its top.
func stackOn(f *facts, base string, blocks []string) (top string) {
	for _, block := range blocks {
		f.add("on %s %s", block, base)
		base = block
	}
	return base
}

var encodings = []encoding{
	{
		name: "table constant", stepsPerMove: 1, workPerStep: 7_000,
		domain: `(:types block - thing) (:constants table - thing) (:predicates (on ?x - block ?y - thing) (free ?x - thing))
			(:action shift :parameters (?x - block ?from ?to - thing)
				:precondition (and (on ?x ?from) (free ?x) (free ?to) (not (= ?x ?to)) (not (= ?from ?to)))
				:effect (and (on ?x ?to) (not (on ?x ?from)) (free ?from) (when (not (= ?to table)) (not (free ?to)))))`,
		world: func(w *writer, _ int) { w.init.add("free table") },
		tower: func(f *facts, _ int, blocks []string, isGoal bool) {
			if top := stackOn(f, "table", blocks); !isGoal {
				f.add("free %s", top)
			}
		},
	},
	{
		name: "no clear", stepsPerMove: 2, workPerStep: 4_500,
		domain: `(:types block - thing) (:constants table - thing) (:predicates (on ?x - block ?y - thing) (held ?x - block))
			(:action take :parameters (?x - block ?from - thing)
				:precondition (and (on ?x ?from) (forall (?z - block) (and (not (on ?z ?x)) (not (held ?z)))))
				:effect (and (held ?x) (not (on ?x ?from))))
			(:action drop :parameters (?x - block) :precondition (held ?x) :effect (and (on ?x table) (not (held ?x))))
			(:action put :parameters (?x ?to - block)
				:precondition (and (held ?x) (not (= ?x ?to)) (not (exists (?z - block) (on ?z ?to))))
				:effect (and (on ?x ?to) (not (held ?x))))`,
		world: func(*writer, int) {},
		tower: func(f *facts, _ int, blocks []string, _ bool) { stackOn(f, "table", blocks) },
	},
	{
		name: "few spots", stepsPerMove: 1, workPerStep: 10_000,
		domain: `(:types block spot - thing) (:predicates (on ?x - block ?y - thing) (free ?x - thing))
			(:action shift :parameters (?x - block ?from ?to - thing)
				:precondition (and (on ?x ?from) (free ?x) (free ?to) (not (= ?x ?to)))
				:effect (and (on ?x ?to) (not (on ?x ?from)) (free ?from) (not (free ?to))))`,
		world: func(w *writer, blocks int) { w.declare("spot", "s", places(blocks)) },
		tower: func(f *facts, place int, blocks []string, isGoal bool) {
			if top := stackOn(f, fmt.Sprint("s", place), blocks); !isGoal {
				f.add("free %s", top)
			}
		},
	},
	{
		name: "gripper over locations", stepsPerMove: 4, workPerStep: 16_000,
		domain: `(:types block spot - thing)
			(:predicates (on ?x - block ?y - thing) (top ?x - thing ?s - spot) (over ?s - spot) (held ?x - block) (idle))
			(:action swing :parameters (?from ?to - spot) :precondition (over ?from) :effect (and (over ?to) (not (over ?from))))
			(:action grip :parameters (?x - block ?y - thing ?s - spot) :precondition (and (idle) (over ?s) (top ?x ?s) (on ?x ?y))
				:effect (and (held ?x) (top ?y ?s) (not (idle)) (not (top ?x ?s)) (not (on ?x ?y))))
			(:action let-go :parameters (?x - block ?y - thing ?s - spot) :precondition (and (held ?x) (over ?s) (top ?y ?s))
				:effect (and (idle) (top ?x ?s) (on ?x ?y) (not (held ?x)) (not (top ?y ?s))))`,
		world: func(w *writer, blocks int) {
			w.init.add("over %s", w.declare("spot", "s", places(blocks))[0])
			w.init.add("idle")
		},
		tower: func(f *facts, place int, blocks []string, isGoal bool) {
			if top := stackOn(f, fmt.Sprint("s", place), blocks); !isGoal {
				f.add("top %s s%d", top, place)
			}
		},
	},
	{
		name: "numbered heights", stepsPerMove: 2, workPerStep: 60_000,
		domain: `(:types block pile number)
			(:predicates (slot ?p - pile ?n - number ?x - block) (size ?p - pile ?n - number) (next ?m ?n - number) (held ?x - block) (idle))
			(:action take :parameters (?p - pile ?m ?n - number ?x - block) :precondition (and (idle) (next ?m ?n) (size ?p ?n) (slot ?p ?m ?x))
				:effect (and (held ?x) (size ?p ?m) (not (idle)) (not (size ?p ?n)) (not (slot ?p ?m ?x))))
			(:action put :parameters (?p - pile ?m ?n - number ?x - block) :precondition (and (held ?x) (next ?m ?n) (size ?p ?m))
				:effect (and (idle) (size ?p ?n) (slot ?p ?m ?x) (not (held ?x)) (not (size ?p ?m))))`,
		world: func(w *writer, blocks int) {
			w.declare("pile", "p", places(blocks))
			w.init.chain("next", w.declare("number", "n", 3*towerHeight))
			w.init.add("idle")
		},
		tower: func(f *facts, place int, blocks []string, isGoal bool) {
			for level, block := range blocks {
				f.add("slot p%d n%d %s", place, level, block)
			}
			if !isGoal {
				f.add("size p%d n%d", place, len(blocks))
			}
		},
	},
	{
		name: "split into schemas", stepsPerMove: 4, workPerStep: 40_000,
		domain: `(:types block - thing) (:constants table - thing)
			(:predicates (on ?x - block ?y - thing) (free ?x - block) (what ?x - block) (where ?y - thing) (ready) (named) (aimed) (loose))
			(:action name :parameters (?x - block) :precondition (and (ready) (free ?x))
				:effect (and (named) (what ?x) (not (ready)) (not (free ?x))))
			(:action aim :parameters (?y - block) :precondition (and (named) (free ?y))
				:effect (and (aimed) (where ?y) (not (named)) (not (free ?y))))
			(:action aim-low :parameters () :precondition (named) :effect (and (aimed) (where table) (not (named))))
			(:action loosen :parameters (?x ?y - block) :precondition (and (aimed) (what ?x) (on ?x ?y))
				:effect (and (loose) (free ?y) (not (aimed)) (not (on ?x ?y))))
			(:action loosen-low :parameters (?x - block) :precondition (and (aimed) (what ?x) (on ?x table))
				:effect (and (loose) (not (aimed)) (not (on ?x table))))
			(:action land :parameters (?x - block ?y - thing) :precondition (and (loose) (what ?x) (where ?y))
				:effect (and (ready) (on ?x ?y) (free ?x) (not (loose)) (not (what ?x)) (not (where ?y))))`,
		world: func(w *writer, _ int) { w.init.add("ready") },
		tower: func(f *facts, _ int, blocks []string, isGoal bool) {
			if top := stackOn(f, "table", blocks); !isGoal && len(blocks) > 0 {
				f.add("free %s", top)
			}
		},
	},
}

func TestForesightRestacksBlocksHoweverTheyAreWritten(t *testing.T) {
	const few, many, movesPerBlock = 40, 160, 3
	for _, e := range encodings {
		t.Run(e.name, func(t *testing.T) {
			small, large := foresee(t, e.task(few, 1)), foresee(t, e.task(many, 2))
			assert.LessOrEqual(t, len(small.plan), few*movesPerBlock*e.stepsPerMove)
			assert.LessOrEqual(t, len(large.plan), many*movesPerBlock*e.stepsPerMove)
			assert.Less(t, large.workPerStep(), min(2*small.workPerStep(), e.workPerStep))
		})
	}
}

func TestADeepBlockIsDugOutCheaply(t *testing.T) {
	const blocks = 300
	expect(t, 2*blocks, 5_000, func(seed uint64) tasktest.Text {
		w, noClear := newWriter(seed), encodings[1]
		tower := w.declare("block", "b", blocks)
		stackOn(&w.init, "table", tower)
		w.goal.add("on %s %s", tower[0], tower[blocks-1])
		return w.text(noClear.domain)
	})
}

package plangraph

import (
	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// A Model is what all the planning graphs of one task share. Every literal that a conditional
// effect or a rule reads has an opposite, so that a search can keep it false.
type Model struct{ *operators }

// NewModel prepares a task for planning graphs.
func NewModel(meter *limit.Meter, task *ground.Task) (*Model, error) {
	if err := inspect.Require("a planning graph", task.Features(), accepts); err != nil {
		return nil, err
	}
	read := bitset.New(task.NumFacts())
	for e := task.NumActions(); e < task.NumEffects(); e++ {
		bitset.AddAll(read, task.Condition(ground.Effect(e)))
	}
	for r := range ground.Rule(task.NumRules()) {
		_, body := task.Rule(r)
		bitset.AddAll(read, body)
	}
	literals := newLiterals(task, read)
	if err := reserve(meter, literals.Len(), 2); err != nil {
		return nil, err
	}
	ops, err := progression(meter, literals)
	if err != nil {
		return nil, err
	}
	return &Model{ops}, nil
}

// Needs returns the precondition and the condition of an effect.
func (m *Model) Needs(e ground.Effect) []ground.Fact { return m.needs.At(int(e)) }

// Adds returns the literals that an effect adds.
func (m *Model) Adds(e ground.Effect) []ground.Fact { return m.adds.At(int(e)) }

// Deletes returns the literals that an effect's action deletes wherever the effect fires and they
// hold.
func (m *Model) Deletes(e ground.Effect) []ground.Fact { return m.deletes.At(int(e)) }

// Interfere reports whether two effects of different actions can never fire in one step.
func (m *Model) Interfere(a, b ground.Effect) bool {
	return m.interferes(int(a), int(b)) || m.interferes(int(b), int(a))
}

// A Graph is a planning graph with parallel steps. Level 0 is the start state.
type Graph struct {
	grower *grower
	levels []*Pairs

	levelledOff bool
	firstLevel  []int32       // by literal
	supporters  [][]Supporter // by literal
	listed      bitset.Set    // the operators that are among the supporters
}

// A Supporter is an effect, and the first level at which what it needs can hold together.
type Supporter struct {
	Effect ground.Effect
	Level  int32
}

// NewGraph returns the graph whose only level is a start state.
func NewGraph(meter *limit.Meter, model *Model, start ground.State) *Graph {
	pairs := pairsOf(model.holdingIn(start))
	return &Graph{
		grower:     newGrower(meter, model.operators, pairs),
		levels:     []*Pairs{pairs},
		firstLevel: make([]int32, model.Len()),
		supporters: make([][]Supporter, model.Len()),
		listed:     bitset.New(model.count()),
	}
}

// Level returns the pairs that can hold after some steps. The graph must have grown that far, or
// have levelled off.
func (g *Graph) Level(steps int) *Pairs { return g.levels[min(steps, len(g.levels)-1)] }

// LevelledOff returns the last level, and whether all later ones are known to equal it.
func (g *Graph) LevelledOff() (level int, ok bool) { return len(g.levels) - 1, g.levelledOff }

// FirstLevel returns the level at which a literal of the graph appears.
func (g *Graph) FirstLevel(f ground.Fact) int { return int(g.firstLevel[f]) }

// Supporters returns the effects in the graph that add a literal, by ascending level.
func (g *Graph) Supporters(f ground.Fact) []Supporter { return g.supporters[f] }

// Grow adds a level, unless it would equal the last.
func (g *Graph) Grow() error {
	if g.levelledOff {
		return nil
	}
	grower, last := g.grower, len(g.levels)-1
	if err := reserve(grower.meter, grower.Len(), len(g.levels)+1); err != nil {
		return err
	}
	grower.startRound()
	grower.from, grower.to = g.levels[last], g.levels[last].clone()
	grower.indexSteps()
	if err := grower.fireAll(0, grower.numEffects); err != nil {
		return err
	}
	if err := g.derive(); err != nil {
		return err
	}
	g.listSupporters(last)

	if !anyChunk(grower.changing) {
		g.levelledOff = true
		return nil
	}
	for f := range grower.to.Row(grower.always).All {
		if !g.levels[last].Has(grower.always, ground.Fact(f)) {
			g.firstLevel[f] = int32(last + 1)
		}
	}
	g.levels = append(g.levels, grower.to)
	return nil
}

// derive closes the new level under the rules, which take no step.
func (g *Graph) derive() error {
	grower := g.grower
	if grower.count() == grower.numEffects {
		return nil
	}
	grower.from = grower.to
	if len(g.levels) == 1 {
		orChunks(grower.changing, grower.changed) // no rule has seen the start state
	}
	inLevel := make([]chunks, len(grower.changing))
	for grower.startRound() {
		orChunks(inLevel, grower.changed)
		if err := grower.fireAll(grower.numEffects, grower.count()); err != nil {
			return err
		}
	}
	grower.changing = inLevel
	return nil
}

func orChunks(into, other []chunks) {
	for i, parts := range other {
		into[i] |= parts
	}
}

func (g *Graph) listSupporters(level int) {
	for op := range g.grower.enabled.All {
		if op < g.grower.numEffects && g.listed.Insert(op) {
			for _, f := range g.grower.adds.At(op) {
				g.supporters[f] = append(g.supporters[f], Supporter{ground.Effect(op), int32(level)})
			}
		}
	}
}

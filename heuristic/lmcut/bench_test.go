package lmcut

import (
	"math/rand/v2"
	"testing"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/groundtest"
	"github.com/cairn-planner/cairn/internal/limit"
)

// BenchmarkEstimate estimates each state of a random walk.
func BenchmarkEstimate(b *testing.B) {
	task := groundtest.Generated(b, generate.Logistics(12, 1))
	costs, _ := groundtest.WholeCosts(task)
	for _, mode := range []string{"afresh", "inherited"} {
		b.Run(mode, func(b *testing.B) {
			meter, random := limit.From(b.Context()), rand.New(rand.NewPCG(1, 1))
			e, sim, state := New(meter, task, task.Goal(), costs), task.NewSimulator(), task.Initial()
			record, actions := NoRecord, sim.AppendApplicable(nil, state)
			for b.Loop() {
				step := actions[random.IntN(len(actions))]
				sim.Apply(state, step, state)
				if _, record = e.Estimate(meter, state, record, step); mode == "afresh" {
					record = NoRecord
				}
				actions = sim.AppendApplicable(actions[:0], state)
			}
		})
	}
}

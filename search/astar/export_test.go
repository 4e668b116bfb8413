package astar

import "github.com/cairn-planner/cairn/internal/limit"

// SkipTo makes a prover reduce its task at once, and use only one of its two searches. Small tasks would
// otherwise end in the glance.
func (p *Prover) SkipTo(meter *limit.Meter, rival int) {
	if p.reduce(meter); p.rivals != nil {
		p.rivals = p.rivals[rival : rival+1]
	}
}

// LowerBound returns a cost that no plan is below. It is +Inf once the task is proved to have none.
func (p *Prover) LowerBound() float64 { return p.lower }

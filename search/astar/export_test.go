package astar

import "github.com/cairn-planner/cairn/internal/limit"

// SkipTo makes a prover reduce its task at once, and use only one of its two searches. Small tasks would
// otherwise end under plain A*.
func (p *Prover) SkipTo(meter *limit.Meter, search int) {
	if p.reduce(meter); p.searches != nil {
		p.searches = p.searches[search : search+1]
	}
}

// LowerBound returns a cost that no plan is below. It is +Inf once the task is proved to have none.
func (p *Prover) LowerBound() float64 { return p.lower }

package progress

import "cmp"

// A Milestone is how far one pass through an agenda has got.
type Milestone struct {
	Reached, Goals int
	Resisting      []string        // the first few goals that the pass has turned to and not reached
	Steps          func() []string // that lead here; any goroutine may call it
}

// Further returns the milestone with fewer goals left, or else the one that blames fewer. Either may be nil.
func Further(a, b *Milestone) *Milestone {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	if cmp.Or(cmp.Compare(a.Goals-a.Reached, b.Goals-b.Reached), cmp.Compare(len(a.Resisting), len(b.Resisting))) <= 0 {
		return a
	}
	return b
}

// StartPass records that the search begins an agenda from the initial state.
func (g *Gauge) StartPass() {
	g.ended.Store(g.Furthest())
	g.latest.Store(nil)
}

// TurnTo records that the search turns to more goals. That outdates the last milestone of the pass, even if more goals
// held there: those that it blames have been dealt with.
func (g *Gauge) TurnTo(m *Milestone) { g.latest.Store(m) }

// Furthest returns where the best pass has ended or stands, or nil.
func (g *Gauge) Furthest() *Milestone { return Further(g.latest.Load(), g.ended.Load()) }

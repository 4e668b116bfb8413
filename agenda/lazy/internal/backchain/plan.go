package backchain

import (
	"iter"

	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A Path leads from a support in a relaxed plan up to the top, through one user of each.
type Path struct {
	visits []visit
	at     int
}

type visit struct {
	support *Support
	user    int // -1 at the top
}

// Users yields the supports above, the nearest first.
func (p Path) Users() iter.Seq[*Support] {
	return func(yield func(*Support) bool) {
		for i := p.visits[p.at].user; i >= 0 && yield(p.visits[i].support); {
			i = p.visits[i].user
		}
	}
}

// User returns the nearest of those, or nil at the top.
func (p Path) User() *Support {
	for user := range p.Users() {
		return user
	}
	return nil
}

// Plan yields the supports of a supported literal's relaxed plan, breadth first and each once. Only one such walk may
// be under way.
func (c *Chainer) Plan(top lifted.Literal) iter.Seq2[*Support, Path] {
	return func(yield func(*Support, Path) bool) {
		c.walks++
		visits := []visit{{c.Support(top), -1}}
		for next := 0; next < len(visits) && c.meter.Spend(32) == nil && yield(visits[next].support, Path{visits, next}); next++ { // the list grows
			for _, need := range visits[next].support.Needs {
				if below := c.Support(need); below != nil && c.walkedIn.Get(need) != c.walks {
					*c.walkedIn.At(need), visits = c.walks, append(visits, visit{below, next})
				}
			}
		}
	}
}

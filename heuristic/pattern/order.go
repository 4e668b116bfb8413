package pattern

import (
	"cmp"
	"slices"
)

// order puts first the databases that give the most in the current state for what they take from the others
// (Seipp, 2017).
func (e *Estimator) order() []int {
	order := e.random.Perm(len(e.databases))
	score := func(i int) float64 { d := e.databases[i]; return float64(d.alone[d.state]) / d.stolen }
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(score(j), score(i)) })
	e.saturator.work += 40 * len(order)
	return order
}

// adopt keeps some new databases, and works out anew what each database takes from the others.
func (e *Estimator) adopt(databases ...*database) {
	if len(databases) == 0 {
		return
	}
	e.remaining = append(e.remaining[:0], e.full...)
	for _, d := range databases {
		e.measure(d.projection)
		e.findNeeds(d.projection, maxDistance)
		d.alone, d.needs = slices.Clone(e.distances), slices.Clone(e.needs)
		for l, need := range d.needs {
			for _, a := range d.actions.At(l) {
				e.demand[a] += int64(need)
			}
		}
		e.addDatabase(d)
		e.stored += 2 * d.size()
	}
	for _, d := range e.databases {
		d.stolen = float64(max(e.stolenBy(d), 1))
	}
}

// stolenBy sums the costs that a database needs and the others do not spare. A negative need counts as a gift where
// the others are short.
func (e *Estimator) stolenBy(d *database) (stolen int64) {
	for l, need := range d.needs {
		if need == unneeded {
			continue
		}
		wanted := int64(need)
		for _, a := range d.actions.At(l) {
			if spare := int64(e.full[a]) - (e.demand[a] - wanted); spare >= 0 {
				stolen += max(0, wanted-spare)
			} else {
				stolen += max(wanted, spare)
			}
		}
	}
	e.saturator.work += len(d.actions.Items())
	return stolen
}

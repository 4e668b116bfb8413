package space

// An Alternation shares out turns among queues or searches (Röger and Helmert, 2010). It holds what each has been
// charged so far. Lowering a charge gives extra turns.
type Alternation []float64

// Boost is how many extra turns a queue of preferred successors gets when an estimate reaches a new low.
const Boost = 1000

// Next returns the ready member that has been charged least, the first of those, or -1 if none is ready.
func (a Alternation) Next(isReady func(member int) bool) int {
	next := -1
	for member, charged := range a {
		if (next < 0 || charged < a[next]) && isReady(member) {
			next = member
		}
	}
	return next
}

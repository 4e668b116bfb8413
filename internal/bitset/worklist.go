package bitset

// A Worklist hands back numbers in batches. A large batch comes in ascending order, so that the
// arrays it indexes are read in order and not at random.
type Worklist struct {
	members Set
	few     []int32 // the members, while there are few
	size    int
}

// NewWorklist returns an empty list for numbers below n.
func NewWorklist(n int) Worklist { return Worklist{members: New(n)} }

// Len returns the number of members.
func (w *Worklist) Len() int { return w.size }

// Push adds a number unless it is waiting already.
func (w *Worklist) Push(i int) {
	if !w.members.Insert(i) {
		return
	}
	if w.size++; w.size <= len(w.members)/8 {
		w.few = append(w.few, int32(i))
	}
}

// Drain removes and yields the members. Those that are pushed meanwhile are left for the next call.
// The list must not be used again after the caller stops early.
func (w *Worklist) Drain(yield func(int) bool) {
	batch := w.few
	if len(batch) < w.size {
		batch = AppendMembers(make([]int32, 0, w.size), w.members)
	}
	w.few, w.size = nil, 0
	for _, i := range batch {
		if w.members.Remove(int(i)); !yield(int(i)) {
			return
		}
	}
}

package improve

import "github.com/cairn-planner/cairn/pddl/ground"

// move is a successor that has not been generated yet.
type move struct {
	key    float32
	serial uint32 // breaks ties, oldest first
	from   ground.StateID
	action ground.Action
}

func (m move) before(other move) bool {
	return m.key < other.key || m.key == other.key && m.serial < other.serial
}

// moveHeap is a binary heap. Unlike container/heap, it does not box its items.
type moveHeap []move

func (h *moveHeap) push(m move) {
	*h = append(*h, m)
	moves, i := *h, len(*h)-1
	for ; i > 0 && m.before(moves[(i-1)/2]); i = (i - 1) / 2 {
		moves[i] = moves[(i-1)/2]
	}
	moves[i] = m
}

func (h *moveHeap) pop() move {
	moves := *h
	first, last := moves[0], moves[len(moves)-1]
	moves = moves[:len(moves)-1]
	*h = moves
	i := 0
	for child := 1; child < len(moves); child = 2*i + 1 {
		if child+1 < len(moves) && moves[child+1].before(moves[child]) {
			child++
		}
		if !moves[child].before(last) {
			break
		}
		moves[i], i = moves[child], child
	}
	if len(moves) > 0 {
		moves[i] = last
	}
	return first
}

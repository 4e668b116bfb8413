package generate

import (
	"math/rand/v2"
	"slices"
)

// Blocks asks for one uniformly random state of n blocks, starting from another. As in the 2000
// competition, the goal says only which block is on which.
func Blocks(n int, seed uint64) Task {
	p := randomBlocks(n, seed)
	p.holds("arm-empty")
	return p.task("blocks", n, "blocks")
}

// Blocks3 is Blocks in the encoding that has three actions and no arm.
func Blocks3(n int, seed uint64) Task {
	return randomBlocks(n, seed).task("blocks3", n, "blocks3")
}

// Stack asks for one tower of n blocks that all start on the table. It takes 2(n-1) steps.
func Stack(n int, seed uint64) Task {
	p, random := newBlocksProblem(n), newRandom(n, seed)
	p.holds("arm-empty")
	for _, block := range blockNames(n) {
		p.startWith(tower{block})
	}
	p.endWith(n, random, randomTower(n, random))
	return p.task("stack", n, "blocks")
}

// Reverse asks for a tower of n blocks to be turned upside down. From two blocks on, it takes 2n
// steps.
func Reverse(n int, seed uint64) Task {
	p, random := newBlocksProblem(n), newRandom(n, seed)
	p.holds("arm-empty")
	blocks := randomTower(n, random)
	p.startWith(blocks)
	slices.Reverse(blocks)
	p.endWith(n, random, blocks)
	return p.task("reverse", n, "blocks")
}

func randomBlocks(n int, seed uint64) *problem {
	p, random := newBlocksProblem(n), newRandom(n, seed)
	for _, blocks := range randomTowers(n, random) {
		p.startWith(blocks)
	}
	p.endWith(n, random, randomTowers(n, random)...)
	return p
}

func blockNames(n int) []string { return numbered("b", n) }

func newBlocksProblem(n int) *problem {
	p := new(problem)
	p.declare("", blockNames(n)...)
	return p
}

func (p *problem) startWith(blocks tower) {
	p.holds("on-table", blocks[0])
	for i, block := range blocks[1:] {
		p.holds("on", block, blocks[i])
	}
	p.holds("clear", blocks[len(blocks)-1])
}

// endWith makes towers of the n blocks the goal, in an order that gives a planner no hint.
func (p *problem) endWith(n int, random *rand.Rand, towers ...tower) {
	for _, blocks := range towers {
		for i, block := range blocks[1:] {
			p.wants("on", block, blocks[i])
		}
	}
	if len(p.goal) == 0 { // not every planner reads an empty goal
		for _, block := range blockNames(n) {
			p.wants("on-table", block)
		}
	}
	shuffle(p.goal, random)
}

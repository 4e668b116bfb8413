package generate

import "slices"

// Hanoi asks for n discs to be moved from the first peg to the third. It takes 2^n-1 steps. The
// smallest disc is d1.
func Hanoi(n int) Task {
	var p problem
	pegs, discs := numbered("peg", 3), numbered("d", n)
	p.declare("", pegs...)
	p.declare("", discs...)
	for i, disc := range discs {
		for _, below := range slices.Concat(discs[i+1:], pegs) {
			p.holds("fits-on", disc, below)
		}
	}
	for i, below := range discs[1:] {
		p.holds("on", discs[i], below)
		p.wants("on", discs[i], below)
	}
	p.holds("on", discs[n-1], pegs[0])
	p.wants("on", discs[n-1], pegs[2])
	for _, place := range []string{discs[0], pegs[1], pegs[2]} {
		p.holds("clear", place)
	}
	return p.task("hanoi", n, "hanoi")
}

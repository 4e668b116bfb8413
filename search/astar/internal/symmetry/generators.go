package symmetry

import (
	"cmp"
	"slices"

	"github.com/cairn-planner/cairn/internal/hashing"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/unionfind"
	"github.com/cairn-planner/cairn/internal/xslices"
)

// A colouring gives each vertex a hash, such that a symmetry maps each vertex to one of its own colour.
type colouring []uint64

// finder looks for generators by individualization and refinement (McKay, 1981). It does not backtrack, so
// it may miss some.
type finder struct {
	*structure
	meter *limit.Meter
}

// generators returns symmetries as images by vertex, until the meter stops.
func (f *finder) generators(facts int) (found [][]vertex) {
	// Each level tells one more fact apart, until all differ.
	levels := []colouring{f.refine(slices.Clone(f.kinds))}
	var cells [][]vertex
	for f.meter.Err() == nil {
		colours := levels[len(levels)-1]
		cell := firstCell(colours[:facts])
		if cell == nil {
			break
		}
		cells, levels = append(cells, cell), append(levels, f.single(colours, cell[0]))
	}
	// The deepest come first: what they connect needs no further generator higher up.
	orbits := unionfind.New[vertex](len(f.kinds))
	for depth, cell := range slices.Backward(cells) {
		for _, other := range cell[1:] {
			if f.meter.Err() != nil || orbits.Root(other) == orbits.Root(cell[0]) {
				continue
			}
			if image := f.match(levels[depth+1], f.single(levels[depth], other)); image != nil {
				found = append(found, image)
				for v, w := range image {
					orbits.Join(vertex(v), w)
				}
			}
		}
	}
	return found
}

// firstCell returns the vertices that share a colour with the first vertex that is not alone, or nil.
func firstCell(colours colouring) (cell []vertex) {
	for _, c := range colours.cells() {
		if len(c) > 1 && (cell == nil || c[0] < cell[0]) {
			cell = c
		}
	}
	return cell
}

// cells returns the vertices of each colour in ascending order, the lowest colour first.
func (c colouring) cells() (cells [][]vertex) {
	order := xslices.Sequence[vertex](len(c))
	slices.SortFunc(order, func(v, w vertex) int { return cmp.Or(cmp.Compare(c[v], c[w]), cmp.Compare(v, w)) })
	first := 0
	for i, v := range order {
		if i+1 == len(order) || c[order[i+1]] != c[v] {
			cells, first = append(cells, order[first:i+1]), i+1
		}
	}
	return cells
}

// match returns a symmetry that maps one colouring to another, or nil. It leaves in place the cells on which
// the two agree, so that a generator moves little.
func (f *finder) match(from, to colouring) []vertex {
	for f.meter.Spend(len(f.clauses.Items())+100*len(from)) == nil {
		cells, targets := from.cells(), to.cells()
		if !slices.EqualFunc(cells, targets, func(c, t []vertex) bool { return len(c) == len(t) && from[c[0]] == to[t[0]] }) {
			return nil
		}
		image, open := xslices.Sequence[vertex](len(from)), -1
		for i, cell := range cells {
			if len(cell) == 1 {
				image[cell[0]] = targets[i][0]
			} else if !slices.Equal(cell, targets[i]) && (open < 0 || cell[0] < cells[open][0]) {
				open = i
			}
		}
		if open < 0 {
			if f.isSymmetry(image) {
				return image
			}
			if open = slices.IndexFunc(cells, func(cell []vertex) bool { return len(cell) > 1 }); open < 0 {
				return nil
			}
		}
		v, w := counterparts(cells[open], targets[open])
		from, to = f.single(from, v), f.single(to, w)
	}
	return nil
}

// counterparts picks a vertex of a cell and its image: the same vertex, if the target has it too.
func counterparts(cell, target []vertex) (v, w vertex) {
	for _, v := range cell {
		if _, shared := slices.BinarySearch(target, v); shared {
			return v, v
		}
	}
	return cell[0], target[0]
}

// single returns the colouring in which one vertex is told apart from its cell.
func (f *finder) single(colours colouring, v vertex) colouring {
	colours = slices.Clone(colours)
	colours[v] = hashing.Mix(colours[v] + 1)
	return f.refine(colours)
}

// refine colours each vertex by the clauses that it is in, until no cell splits. It overwrites its argument.
func (f *finder) refine(colours colouring) colouring {
	next, distinct := make(colouring, len(colours)), make(map[uint64]bool, len(colours))
	for count := 0; f.meter.Spend(len(f.clauses.Items())+10*len(colours)) == nil; count = len(distinct) {
		copy(next, colours)
		for i := range f.clauses.Len() {
			clause := f.clauses.At(i)
			hash := uint64(clause[0])
			for _, e := range clause[1:] {
				hash += colours[e.vertex()] * weights[e.role()]
			}
			hash = hashing.Mix(hash)
			for _, e := range clause[1:] {
				next[e.vertex()] += hash * weights[e.role()]
			}
		}
		clear(distinct)
		for v, colour := range next {
			colours[v] = hashing.Mix(colour)
			distinct[colours[v]] = true
		}
		if len(distinct) <= count {
			break
		}
	}
	return colours
}

// weights are odd and unrelated, by role.
var weights = [numRoles]uint64{
	needs: 0x9e3779b97f4a7c15, adds: 0xc2b2ae3d27d4eb4f, deletes: 0x165667b19e3779f9,
	belongsTo: 0x85ebca77c2b2ae63, isAction: 0x27d4eb2f165667c5, derives: 0xff51afd7ed558ccd,
	isGoal: 0xc4ceb9fe1a85ec53, excludes: 0xd6e8feb86659fd93, negates: 0xa0761d6478bd642f,
}

package lazy

import (
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A watchlist finds literals by their objects. It serves for those that a state cannot list: negations, and derived
// atoms, which change without being named by any effect.
type watchlist struct {
	state    *lifted.State
	byObject map[lifted.Object][]lifted.Literal // those without an object are under Unbound
	isListed packed.Array[lifted.Literal, bool]
}

// add lists a literal under its first few objects.
func (w *watchlist) add(l lifted.Literal, objects int) {
	if w.isListed.Get(l) {
		return
	}
	if *w.isListed.At(l) = true; w.byObject == nil {
		w.byObject = map[lifted.Object][]lifted.Literal{}
	}
	arguments := w.state.Arguments(l.Atom())
	if len(arguments) == 0 {
		arguments = []lifted.Object{lifted.Unbound}
	}
	for _, object := range arguments[:min(objects, len(arguments))] {
		w.byObject[object] = append(w.byObject[object], l)
	}
}

// eachAbout visits the literals that have no object, or are listed under one of some.
func (w *watchlist) eachAbout(objects []lifted.Object, visit func(lifted.Literal)) {
	if len(w.byObject) == 0 {
		return
	}
	for _, l := range w.byObject[lifted.Unbound] {
		visit(l)
	}
	for _, object := range objects {
		for _, l := range w.byObject[object] {
			visit(l)
		}
	}
}

// maxWatchers is the most literals that an object may have for a change to it to count as near them all.
const maxWatchers = 512

// eachNear visits the literals that some changes are likely to affect. It may miss one that rests on distant atoms.
func (w *watchlist) eachNear(changes []lifted.Literal, visit func(lifted.Literal)) {
	if len(w.byObject) == 0 || len(changes) == 0 {
		return
	}
	var objects []lifted.Object
	isMet := map[lifted.Object]bool{}
	for _, change := range changes {
		for _, object := range w.state.Arguments(change.Atom()) {
			if !isMet[object] && len(w.byObject[object]) <= maxWatchers {
				isMet[object], objects = true, append(objects, object)
			}
		}
	}
	w.eachAbout(objects, visit)
}

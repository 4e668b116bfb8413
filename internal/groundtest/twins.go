package groundtest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// EachWithTwins is EachRandom for tasks whose actions have an object as their parameter. The objects are alike, but
// for their initial state and, now and then, a goal or a cost. So the tasks are rich in symmetries, in near
// symmetries, and in independent actions.
func EachWithTwins(tb testing.TB, language Language, seeds int, check func(task *ground.Task)) {
	tb.Helper()
	each(tb, seeds, check, func(seed uint64) tasktest.Text {
		r := newRandomTask(language, seed)
		r.variables, r.prices, r.surcharges = 2, priceLists[r.IntN(len(priceLists))], language >= ADL && r.IntN(2) == 0
		return r.twins()
	})
}

// twins gives each object a variable v0 and a flag f0 of its own. The rest is shared.
func (r randomTask) twins() tasktest.Text {
	text := r.text()
	own := func(text, object string) string {
		return strings.NewReplacer("(v0 ", "(v0 "+object+" ", "(f0)", "(f0 "+object+")").Replace(text)
	}
	var domain strings.Builder
	for line := range strings.Lines(text.Domain) {
		switch {
		case strings.HasPrefix(line, "(:derived"):
			head, body, _ := strings.Cut(strings.TrimSuffix(line, ")\n"), ") ")
			line = head + ") (exists (?t - twin) " + body + "))\n"
		case strings.HasPrefix(line, "(:action"):
			line = strings.Replace(line, ":precondition", ":parameters (?t - twin) :precondition", 1)
			if r.IntN(8) == 0 {
				line = strings.Replace(line, ":effect (and ", ":effect (and (increase (total-cost) (extra ?t))", 1)
			}
		}
		domain.WriteString(own(line, "?t"))
	}
	text.Domain = strings.NewReplacer("(:constants", "(:types twin) (:constants", "(:functions", "(:functions (extra ?t)").Replace(domain.String())

	var objects, initial, goal string
	goalValue := r.IntN(numValues)
	for i := range 2 + r.IntN(2) {
		object := fmt.Sprintf("t%d", i)
		objects += " " + object
		initial += own(value(0, r.IntN(numValues))+r.maybe("(f0)"), object) + fmt.Sprintf("(= (extra %s) %d)", object, r.IntN(6)/5)
		goal += own(value(0, (goalValue+r.IntN(6)/5)%numValues), object)
	}
	text.Problem = fmt.Sprintf("(define (problem twins) (:domain random) (:objects%s - twin) (:init %s (v1 x0) (f1))\n(:goal (and %s%s)) (:metric minimize (total-cost)))",
		objects, initial, goal, r.maybe(value(1, r.IntN(numValues))))
	return text
}

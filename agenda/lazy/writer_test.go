package lazy

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/cairn-planner/cairn/internal/tasktest"
)

// A writer collects a problem for a test.
type writer struct {
	*rand.Rand
	objects    []string
	init, goal facts
}

type facts []string

func newWriter(seed uint64) *writer { return &writer{Rand: rand.New(rand.NewPCG(seed, 0))} }

// add takes a formula without its outer parentheses.
func (f *facts) add(format string, arguments ...any) {
	*f = append(*f, "("+fmt.Sprintf(format, arguments...)+")")
}

// chain relates each of some objects to the next.
func (f *facts) chain(predicate string, objects []string) {
	for i, next := range objects[1:] {
		f.add("%s %s %s", predicate, objects[i], next)
	}
}

// declare returns new objects, numbered from 0.
func (w *writer) declare(typeName, prefix string, n int) (names []string) {
	for i := range n {
		names = append(names, fmt.Sprint(prefix, i))
		w.objects = append(w.objects, names[i]+" - "+typeName)
	}
	return names
}

func shuffle(w *writer, list []string) {
	w.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
}

// text shuffles the goals and the objects, so that their order gives nothing away.
func (w *writer) text(domain string) tasktest.Text {
	shuffle(w, w.goal)
	shuffle(w, w.objects)
	return tasktest.Text{
		Domain: "(define (domain d) (:requirements :adl :derived-predicates) " + domain + ")",
		Problem: fmt.Sprintf("(define (problem p) (:domain d) (:objects %s) (:init %s) (:goal (and %s)))",
			strings.Join(w.objects, " "), strings.Join(w.init, " "), strings.Join(w.goal, " ")),
	}
}

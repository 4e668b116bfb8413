// Package generate writes planning tasks of any size, for tests and for scaling experiments. The
// same kind, size and seed give the same text on every machine.
package generate

import (
	"embed"
	"fmt"
	"math/rand/v2"
)

// Task is the text of a domain and of one problem in it.
type Task struct {
	Name            string // like "blocks-50"
	Domain, Problem string
}

// A Kind is a family of tasks that grow with one number.
type Kind struct {
	Name    string
	Summary string // one line, in which N is the size
	MaxSize int    // keeps the problem text within some tens of megabytes

	generate func(size int, seed uint64) Task
}

// Kinds lists every kind.
func Kinds() []Kind {
	const linear, quadratic = 100_000, 1000
	return []Kind{
		{"blocks", "N blocks; uniformly random start and goal states", linear, Blocks},
		{"blocks3", "the same states, with three actions and no arm", linear, Blocks3},
		{"stack", "build one tower from N blocks on the table; 2(N-1) steps", linear, Stack},
		{"reverse", "turn a tower of N blocks upside down; 2N steps", linear, Reverse},
		{"hanoi", "move N discs to the third peg; 2^N-1 steps", quadratic, unseeded(Hanoi)},
		{"tyreworld", "change N flat tyres and put the tools away", linear, unseeded(Tyreworld)},
		{"logistics", "deliver N parcels by truck and plane", linear, Logistics},
		{"gripper", "carry N balls to the next room, two at a time", linear, unseeded(Gripper)},
	}
}

// Generate returns the task of the given size, or an error if the size is out of range.
func (k Kind) Generate(size int, seed uint64) (Task, error) {
	if size < 1 || size > k.MaxSize {
		return Task{}, fmt.Errorf("the size of %s must be from 1 to %d, not %d", k.Name, k.MaxSize, size)
	}
	return k.generate(size, seed), nil
}

func unseeded(generate func(size int) Task) func(int, uint64) Task {
	return func(size int, _ uint64) Task { return generate(size) }
}

// newRandom mixes in the size, so that the tasks of a series do not share their first choices.
func newRandom(size int, seed uint64) *rand.Rand {
	return rand.New(rand.NewPCG(seed, uint64(size)))
}

//go:embed domains
var domains embed.FS

func domainText(name string) string {
	text, err := domains.ReadFile("domains/" + name + ".pddl")
	if err != nil {
		panic(err) // the names are constants of this package
	}
	return string(text)
}

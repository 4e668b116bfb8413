package compare

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-planner/cairn/internal/generate"
)

const (
	sizesPerRange = 10
	maxSizes      = 1000
)

// Series generates tasks of one kind. The sizes are a list with commas, of numbers, of ranges with a
// step like "10..50+5", and of ranges like "10..200", which give ten sizes in geometric progression.
func Series(kind generate.Kind, sizeList string, seed uint64) ([]Task, error) {
	var tasks []Task
	for item := range strings.SplitSeq(sizeList, ",") {
		sizes, err := parseSizes(item)
		if err != nil {
			return nil, err
		}
		for _, size := range sizes {
			generated, err := kind.Generate(size, seed)
			if err != nil {
				return nil, err
			}
			task := Task{generated: &generated}
			task.Domain, task.Problem, task.Series, task.Size = kind.Name, generated.Name, kind.Name, size
			if seed != 0 {
				task.Problem += "-seed" + strconv.FormatUint(seed, 10)
			}
			task.Digest = digestOf([]byte(generated.Domain), []byte(generated.Problem))
			tasks = append(tasks, task)
		}
	}
	return tasks, nil
}

func parseSizes(item string) ([]int, error) {
	bounds, stepText, stepped := strings.Cut(item, "+")
	firstText, lastText, ranged := strings.Cut(bounds, "..")
	if !ranged {
		lastText = firstText
	}
	first, last, step := positive(firstText), positive(lastText), positive(stepText)
	switch {
	case first == 0 || last < first || stepped && (step == 0 || !ranged):
		return nil, fmt.Errorf("bad sizes %q: want N, FROM..TO or FROM..TO+STEP", item)
	case stepped && (last-first)/step >= maxSizes:
		return nil, fmt.Errorf("bad sizes %q: that is more than %d tasks", item, maxSizes)
	case stepped:
		return arithmetic(first, last, step), nil
	case last-first < sizesPerRange:
		return arithmetic(first, last, 1), nil
	default:
		return geometric(first, last), nil
	}
}

// positive returns 0 for anything but a whole number above zero.
func positive(text string) int {
	n, err := strconv.ParseInt(text, 10, 31)
	if err != nil {
		return 0
	}
	return max(int(n), 0)
}

func arithmetic(first, last, step int) []int {
	var sizes []int
	for size := first; size <= last; size += step {
		sizes = append(sizes, size)
	}
	return sizes
}

func geometric(first, last int) []int {
	sizes := make([]int, sizesPerRange)
	for i := range sizes {
		sizes[i] = int(math.Round(float64(first) * math.Pow(float64(last)/float64(first), float64(i)/(sizesPerRange-1))))
	}
	return slices.Compact(sizes)
}

package compare

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const maxSeeds = 1000

// ParseSeeds reads a list with commas, of numbers and of ranges like "1..5". It drops repeats.
func ParseSeeds(list string) ([]uint64, error) {
	var seeds []uint64
	for item := range strings.SplitSeq(list, ",") {
		firstText, lastText, ranged := strings.Cut(item, "..")
		if !ranged {
			lastText = firstText
		}
		first, firstErr := strconv.ParseUint(firstText, 10, 64)
		last, lastErr := strconv.ParseUint(lastText, 10, 64)
		if firstErr != nil || lastErr != nil || last < first {
			return nil, errors.New("want whole numbers from 0, like 1..5 or 3,7,42")
		}
		if last-first >= uint64(maxSeeds-len(seeds)) {
			return nil, fmt.Errorf("that is more than %d seeds", maxSeeds)
		}
		for offset := range last - first + 1 {
			seeds = append(seeds, first+offset)
		}
	}
	slices.Sort(seeds)
	return slices.Compact(seeds), nil
}

// WithSeed returns copies of tasks, for the planners to solve with a seed.
func WithSeed(tasks []Task, seed uint64) []Task {
	tasks = slices.Clone(tasks)
	for i := range tasks {
		tasks[i].Seed = seed
	}
	return tasks
}

// FixesSeed reports whether the configuration gives plan a seed of its own.
func (c *Config) FixesSeed() bool {
	return !c.External && slices.ContainsFunc(c.Words, func(word string) bool {
		return word == "--seed" || strings.HasPrefix(word, "--seed=")
	})
}

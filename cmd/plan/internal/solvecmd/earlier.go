package solvecmd

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// earlierSeries lists the numbered plans that an earlier run left beside PLANFILE. An anytime run needs
// all those names. Any other run spares plans that get dearer, as they must be those of separate tasks.
func (p *planFiles) earlierSeries(anytime bool) []string {
	if _, err := os.Lstat(p.numberedPath(1)); err != nil && !anytime {
		return nil // without reading a folder that may be huge
	}
	var (
		paths []string
		costs []float64
	)
	for _, n := range p.numbersTaken() {
		if cost, isPlan := costOfPlanIn(p.numberedPath(n)); isPlan {
			paths, costs = append(paths, p.numberedPath(n)), append(costs, cost)
		}
	}
	if slices.Reverse(costs); !anytime && !slices.IsSorted(costs) {
		return nil
	}
	return paths
}

// numbersTaken returns each N for which there is a PLANFILE.N, in ascending order.
func (p *planFiles) numbersTaken() []int {
	folder, name := filepath.Split(p.best.Path())
	entries, _ := os.ReadDir(folder + ".") // what cannot be listed stays
	var numbers []int
	for _, entry := range entries {
		if suffix, found := strings.CutPrefix(entry.Name(), name+"."); found {
			if n, _ := strconv.Atoi(suffix); n > 0 && strconv.Itoa(n) == suffix {
				numbers = append(numbers, n)
			}
		}
	}
	slices.Sort(numbers)
	return numbers
}

// costOfPlanIn reports whether a file has just the form that formatPlan gives.
func costOfPlanIn(path string) (cost float64, isPlan bool) {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return 0, false
	}
	text, _ := os.ReadFile(path)
	for line := range bytes.Lines(text) {
		if text = text[len(line):]; line[0] != '(' {
			rest, found := strings.CutPrefix(string(line), costLinePrefix)
			number, _, _ := strings.Cut(rest, " ")
			cost, err := strconv.ParseFloat(number, 64)
			return cost, found && err == nil && len(text) == 0
		}
	}
	return 0, false
}

package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

func (g grid) bySeed() []part {
	return g.split(func(r row) string { return strconv.FormatUint(r.Seed, 10) })
}

// withoutSeed names what the repetitions of a task have in common, also if each was drawn with its own seed.
func (r row) withoutSeed() string {
	if isGenerated := r.Series == r.Domain; isGenerated {
		return r.Series + "/" + strconv.Itoa(r.Size)
	}
	return r.Domain + "/" + r.Problem
}

// scoresBySeed returns each configuration's score under each seed that it was run with. All means are over
// the tasks that are in common under every seed, so that they differ only by the seed.
func (s *summary) scoresBySeed(g grid) [][]score {
	seeds, commonUnder := g.bySeed(), map[string]int{}
	for _, r := range g.rows {
		if s.isCommon(r) {
			commonUnder[r.withoutSeed()]++
		}
	}
	scores := make([][]score, len(g.configs))
	for _, seed := range seeds {
		one := tally(seed.grid)
		one.takeMeans(seed.grid, func(r row) bool { return s.isCommon(r) && commonUnder[r.withoutSeed()] >= len(seeds) })
		for config, score := range one.scores {
			if score.runs > 0 {
				scores[config] = append(scores[config], score)
			}
		}
	}
	return scores
}

// spreadCells gives the lowest and the highest of some scores in each column, under a label.
func spreadCells(label string, scores []score) []cell {
	columns := make([][]cell, len(scoreHeadings()))
	for _, score := range scores {
		cells := score.cells()
		cells[solvedColumn] = numberCell(float64(score.solved), 0)
		for column, c := range cells {
			if c.numeric && !math.IsNaN(c.value) {
				columns[column] = append(columns[column], c)
			}
		}
	}
	spread := new(score).cells() // with empty means
	spread[0] = textCell(label)
	for column, cells := range columns {
		if len(cells) > 0 {
			slices.SortFunc(cells, func(a, b cell) int { return cmp.Compare(a.value, b.value) })
			spread[column] = cells[0]
			if highest := cells[len(cells)-1]; highest.text != cells[0].text {
				spread[column].text += "–" + highest.text
			}
		}
	}
	return spread
}

const spreadNote = "Per seed: the lowest and the highest figure of a single seed. Its means are over the tasks\n" +
	"that are solved in common under every seed."

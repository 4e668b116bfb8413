package report

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// A cell is one entry of a table, in the terminal or on the page.
type cell struct {
	text    string
	numeric bool
	value   float64 // what a numeric cell is sorted by; NaN if it is empty
}

func textCell(text string) cell { return cell{text: Printable(text)} }

func numberCell(value float64, decimals int) cell {
	if math.IsNaN(value) {
		return cell{"-", true, value}
	}
	return cell{strconv.FormatFloat(value, 'f', decimals, 64), true, value}
}

func scoreHeadings() []string {
	return []string{"config", "solved", "agile", "quality", "time (s)", "cost", "evaluations", "peak MiB", "not solved"}
}

func (s *score) cells() []cell {
	return []cell{
		textCell(s.config), {fmt.Sprintf("%d/%d", s.solved, s.runs), true, float64(s.solved)},
		numberCell(s.agile, 2), numberCell(s.quality, 2), numberCell(s.seconds.value(), 3), numberCell(s.cost.value(), 1),
		numberCell(s.evaluated.value(), 0), numberCell(s.peakMiB.value(), 0), textCell(s.describeFailures()),
	}
}

func (s *summary) describe() string {
	return fmt.Sprintf("%s, %d in common", units.Count(s.tasks, "task", "tasks"), s.common)
}

const columnsNote = "Agile: 1 for each task with a first plan within 1 s, falling to 0 at the time limit.\n" +
	"Quality: for each solved task, the cost of the cheapest plan of all over that of this one.\n" +
	"Time, cost, evaluations and memory are geometric means over the tasks solved in common."

// Table returns the scores of each domain and of all, as text for a terminal.
func Table(records []results.Record) []byte {
	if len(records) == 0 {
		return []byte("No runs.\n")
	}
	g := newGrid(records)
	parts := g.byDomain()
	if len(parts) == 1 {
		parts[0].name = "total (" + parts[0].name + ")"
	} else {
		parts = append(parts, part{"total", g})
	}

	summaries := make([]summary, len(parts))
	headings := make([]cell, len(scoreHeadings()))
	widths := make([]int, len(headings))
	for i, p := range parts {
		summaries[i] = summarise(p.grid)
		for _, score := range summaries[i].scores {
			for column, c := range score.cells() {
				headings[column] = cell{text: scoreHeadings()[column], numeric: c.numeric}
				widths[column] = max(widths[column], utf8.RuneCountInString(c.text), len(headings[column].text))
			}
		}
	}

	var text bytes.Buffer
	for i, s := range summaries {
		fmt.Fprintf(&text, "%s: %s\n%s", Printable(parts[i].name), s.describe(), formatRow(headings, widths))
		for _, score := range s.scores {
			if score.runs > 0 {
				text.WriteString(formatRow(score.cells(), widths))
			}
		}
		text.WriteString("\n")
	}
	text.WriteString(columnsNote + "\n")
	return text.Bytes()
}

func formatRow(cells []cell, widths []int) string {
	var line strings.Builder
	for column, c := range cells {
		width := widths[column]
		if !c.numeric {
			width = -width
		}
		fmt.Fprintf(&line, "  %*s", width, c.text)
	}
	return strings.TrimRight(line.String(), " ") + "\n"
}

// Printable replaces the characters by which a name could steer a terminal or spoil a document.
func Printable(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return '?'
	}, name)
}

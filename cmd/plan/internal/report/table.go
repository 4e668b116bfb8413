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

const solvedColumn, failuresColumn = 1, 8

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
	tasks := units.Count(s.tasks, "task", "tasks")
	if s.seeds > 1 {
		tasks += fmt.Sprintf(" × %d seeds", s.seeds)
	}
	return fmt.Sprintf("%s, %d in common", tasks, s.common)
}

// rows has one for each configuration that was run, and under it one for its spread if it had several seeds.
func (s *summary) rows() (rows [][]cell) {
	for config, score := range s.scores {
		if score.runs > 0 {
			rows = append(rows, score.cells())
		}
		if s.seeds > 1 && len(s.bySeed[config]) > 1 {
			rows = append(rows, spreadCells("  per seed", s.bySeed[config]))
		}
	}
	return rows
}

const columnsNote = "Agile: 1 for each task with a first plan within 1 s, falling to 0 at the time limit.\n" +
	"Quality: for each solved task, the cost of the cheapest plan of all over that of this one.\n" +
	"Time, cost, evaluations and memory are geometric means over the tasks solved in common."

// Table returns the scores of each domain and of all, as text for a terminal.
func Table(records []results.Record) []byte {
	if len(records) == 0 {
		return []byte("No runs.\n")
	}
	parts := newGrid(records).withTotal()
	summaries := make([]summary, len(parts))
	headings := make([]cell, len(scoreHeadings()))
	widths := make([]int, len(headings))
	for i, p := range parts {
		summaries[i] = summarise(p.grid)
		for _, cells := range summaries[i].rows() {
			for column, c := range cells {
				headings[column] = cell{text: scoreHeadings()[column], numeric: c.numeric}
				widths[column] = max(widths[column], utf8.RuneCountInString(c.text), len(headings[column].text))
			}
		}
	}

	var text bytes.Buffer
	for i, s := range summaries {
		fmt.Fprintf(&text, "%s: %s\n%s", Printable(parts[i].name), s.describe(), formatRow(headings, widths))
		for _, cells := range s.rows() {
			text.WriteString(formatRow(cells, widths))
		}
		text.WriteString("\n")
	}
	text.WriteString(columnsNote + "\n")
	if summaries[len(summaries)-1].seeds > 1 {
		text.WriteString(spreadNote + "\n")
	}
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

package report

import (
	"bytes"
	_ "embed" // for the page's parts
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/emirpasic/gods/v2/sets/linkedhashset"

	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// The page is filled in by plain replacement: html/template would slow the start of every run.
var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
)

// pageData is what the page's script draws from.
type pageData struct {
	Configs  []string  `json:"configs"`
	Tasks    []string  `json:"tasks"`
	Scatters []scatter `json:"scatters"`
}

// HTML returns one page that needs no other file and no network.
func HTML(records []results.Record) []byte {
	g := newGrid(records)
	data := pageData{Configs: append([]string{}, g.configs...)}
	for _, r := range g.rows {
		data.Tasks = append(data.Tasks, r.Label())
	}
	var frames []byte
	for _, m := range []measure{timeMeasure, costMeasure, memoryMeasure} {
		s := newScatter(g, m)
		data.Scatters, frames = append(data.Scatters, s), append(frames, s.frame...)
	}
	dataJSON, err := json.Marshal(data) // writes < as \u003c, so no name can end the script element
	if err != nil {
		panic(err) // all numbers in it are finite
	}

	total := summarise(g)
	return []byte(strings.NewReplacer(
		"{{style}}", pageCSS,
		"{{script}}", pageJS,
		"{{data}}", string(dataJSON),
		"{{scope}}", total.describe()+"; "+units.Count(len(records), "run", "runs"),
		"{{columns}}", columnsNote,
		"{{totals}}", totalsTable(total),
		"{{spread}}", spreadSection(g),
		"{{coverage}}", string(coverageFigure(g)),
		"{{scatters}}", string(frames),
		"{{scaling}}", scalingSection(g),
		"{{domains}}", domainsTable(g),
		"{{runs}}", runsTable(g),
		"{{setups}}", setupsTable(records),
	).Replace(pageHTML))
}

func scalingSection(g grid) string {
	series := slices.DeleteFunc(g.bySeries(), func(p part) bool { return len(p.rows) < 2 })
	if len(series) == 0 {
		return "<p>There is no series among these tasks.</p>"
	}
	return string(scalingFigure(g.configs, series))
}

func totalsTable(total summary) string {
	var rows [][]cell
	for _, score := range total.scores {
		rows = append(rows, score.cells())
	}
	return htmlTable("totals", scoreHeadings(), rows)
}

// spreadSection is empty for an experiment with one seed.
func spreadSection(g grid) string {
	var rows [][]cell
	for _, domain := range g.withTotal() {
		for config, scores := range summarise(domain.grid).bySeed {
			if len(scores) > 1 {
				rows = append(rows, append([]cell{textCell(domain.name)}, spreadCells(g.configs[config], scores)[:failuresColumn]...))
			}
		}
	}
	if rows == nil {
		return ""
	}
	return "<h2>Spread over the seeds</h2>\n<p>" + spreadNote + "</p>\n" +
		htmlTable("spread", append([]string{"domain"}, scoreHeadings()[:failuresColumn]...), rows)
}

func domainsTable(g grid) string {
	var rows [][]cell
	for _, domain := range g.byDomain() {
		for _, score := range summarise(domain.grid).scores {
			rows = append(rows, append([]cell{textCell(domain.name)}, score.cells()...))
		}
	}
	return htmlTable("domains", append([]string{"domain"}, scoreHeadings()...), rows)
}

func runsTable(g grid) string {
	var rows [][]cell
	for _, r := range g.rows {
		for _, run := range r.runs {
			if run != nil {
				rows = append(rows, []cell{
					textCell(run.Domain), textCell(strings.TrimPrefix(run.Label(), run.Domain+"/")), textCell(run.Config), textCell(run.Status),
					numberCell(run.Seconds, 3), numberCell(orNaN(run.Steps), 0), numberCell(orNaN(run.Cost), -1),
					numberCell(orNaN(run.Evaluated), 0), numberCell(run.PeakMiB, 0), textCell(run.Detail),
				})
			}
		}
	}
	return htmlTable("runs",
		[]string{"domain", "problem", "config", "status", "time (s)", "steps", "cost", "evaluations", "peak MiB", "detail"}, rows)
}

func setupsTable(records []results.Record) string {
	setups := linkedhashset.New[results.Record]()
	for _, r := range records {
		setups.Add(results.Record{Config: r.Config, Setup: r.Setup, Version: r.Version})
	}
	var rows [][]cell
	for _, r := range setups.Values() {
		rows = append(rows, []cell{
			textCell(r.Config), textCell(r.Command), numberCell(r.TimeLimit, -1), numberCell(r.MemoryLimitMiB, -1), textCell(r.Version),
		})
	}
	slices.SortStableFunc(rows, func(a, b []cell) int { return strings.Compare(a[0].text, b[0].text) })
	return htmlTable("setups", []string{"config", "command", "time limit (s)", "memory limit (MiB)", "Cairn version"}, rows)
}

func orNaN[N int | int64 | float64](value *N) float64 {
	if value == nil {
		return math.NaN()
	}
	return float64(*value)
}

func htmlTable(id string, headings []string, rows [][]cell) string {
	var page bytes.Buffer
	fmt.Fprintf(&page, "<div class=\"scrolls\"><table id=%q>\n<thead><tr>", id)
	for column, heading := range headings {
		class := ""
		if len(rows) > 0 && rows[0][column].numeric {
			class = ` class="number"`
		}
		fmt.Fprintf(&page, `<th scope="col"%s><button>%s</button></th>`, class, heading)
	}
	page.WriteString("</tr></thead>\n<tbody>\n")
	for _, cells := range rows {
		page.WriteString("<tr>")
		for _, c := range cells {
			if c.numeric {
				fmt.Fprintf(&page, `<td class="number" data-value="%.6g">%s</td>`, c.value, c.text)
			} else {
				fmt.Fprintf(&page, "<td>%s</td>", escape(c.text))
			}
		}
		page.WriteString("</tr>\n")
	}
	page.WriteString("</tbody></table></div>")
	return page.String()
}

package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
)

const hostileName = `</script><img src=x onerror="document.title='owned'">&{{script}}`

// run makes a record under a limit of 100 s. A cost below zero means that it ran out of time.
func run(config, domain string, size int, seconds, cost float64) results.Record {
	record := results.Record{
		Config: config, Listing: results.Listing{Task: results.Task{Domain: domain, Problem: fmt.Sprint("p-", size)}, Series: domain, Size: size},
		Status: "out-of-time", Seconds: seconds, PeakMiB: 8, Setup: results.Setup{TimeLimit: 100},
	}
	if cost >= 0 {
		record.Status, record.Cost, record.Evaluated = results.Solved, &cost, new(int64(10*cost))
	}
	return record
}

func sample(slowName string) []results.Record {
	return []results.Record{
		run("fast", "towers", 10, 0.5, 8), run(slowName, "towers", 10, 10, 4),
		run("fast", "towers", 20, 2, 32), run(slowName, "towers", 20, 100, -1),
		run("fast", "vans", 5, 0.125, 2), run(slowName, "vans", 5, 0.1, 4),
		run("useless", "vans", 5, 100, -1),
	}
}

func TestTable(t *testing.T) {
	assert.Equal(t, `towers: 2 tasks, 1 in common
  config   solved  agile  quality  time (s)  cost  evaluations  peak MiB  not solved
  fast        2/2   1.85     1.50     0.500   8.0           80         8
  slow        1/2   0.50     1.00    10.000   4.0           40         8  1 out-of-time

vans: 1 task, 1 in common
  config   solved  agile  quality  time (s)  cost  evaluations  peak MiB  not solved
  fast        1/1   1.00     1.00     0.125   2.0           20         8
  slow        1/1   1.00     0.50     0.100   4.0           40         8
  useless     0/1   0.00     0.00         -     -            -         -  1 out-of-time

total: 3 tasks, 2 in common
  config   solved  agile  quality  time (s)  cost  evaluations  peak MiB  not solved
  fast        3/3   2.85     2.50     0.250   4.0           40         8
  slow        2/3   1.50     1.50     1.000   4.0           40         8  1 out-of-time
  useless     0/1   0.00     0.00         -     -            -         -  1 out-of-time

`+columnsNote+"\n", string(Table(sample("slow"))))
}

// seeded has a task that one seed fails on, and a configuration that was run with one seed only.
func seeded() (records []results.Record) {
	for seed, r := range map[uint64][]results.Record{
		1: {run("a", "d", 1, 0.5, 10), run("a", "d", 2, 0.5, 1000), run("once", "d", 1, 100, -1)},
		2: {run("a", "d", 1, 0.25, 40), run("a", "d", 2, 100, -1)},
	} {
		for _, record := range r {
			record.Seed = seed
			records = append(records, record)
		}
	}
	return records
}

func TestSpreadComparesTheSeedsOnTheSameTasks(t *testing.T) {
	assert.Equal(t, `total (d): 2 tasks × 2 seeds, 3 in common
  config      solved      agile    quality     time (s)       cost  evaluations  peak MiB  not solved
  a              3/4       3.00       3.00        0.397       73.7          737         8  1 out-of-time
    per seed     1–2  1.00–2.00  1.00–2.00  0.250–0.500  10.0–40.0      100–400         8
  once           0/1       0.00       0.00            -          -            -         -  1 out-of-time

`+columnsNote+"\n"+spreadNote+"\n", string(Table(seeded())))
	assert.Contains(t, string(HTML(seeded())), ">10.0–40.0</td>")
	assert.NotContains(t, string(HTML(sample("slow"))), "Spread")
	assert.Equal(t, [][2]point{{{1, 0.25}, {1, 0.5}}}, newCurve(newGrid(seeded()).bySeries()[0], 0, timeMeasure).spreads)
}

func TestReportsDoNotDependOnTheOrderOfTheRuns(t *testing.T) {
	reversed := sample("slow")
	slices.Reverse(reversed)
	for _, render := range []func([]results.Record) []byte{Table, HTML, ScalingSVG} {
		assert.Equal(t, render(sample("slow")), render(reversed))
	}
}

func TestNamesStayText(t *testing.T) {
	assert.NotContains(t, string(Table(sample("\x1b[2Jname"))), "\x1b")
	page := string(HTML(sample(hostileName)))
	assert.NotContains(t, page, "<img")
	assert.Equal(t, 2, strings.Count(page, "</script>"))
	assert.Equal(t, 1, strings.Count(page, "function drawScatter"))
}

func TestScalingSVGHasADotForEachSolvedRun(t *testing.T) {
	elements := map[string]int{}
	decoder := xml.NewDecoder(bytes.NewReader(ScalingSVG(sample(hostileName + "\x01"))))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		require.NoError(t, err)
		if element, ok := token.(xml.StartElement); ok {
			elements[element.Name.Local]++
		}
	}
	assert.Equal(t, 2*5, elements["circle"], "in the time and the memory panel")
	assert.Nil(t, ScalingSVG(nil))
}

func TestALineStopsAtASizeThatFailed(t *testing.T) {
	otherSeed := run("a", "d", 10_000, 100, -1)
	otherSeed.Problem += "-seed1"
	records := []results.Record{
		run("a", "d", 10, 1, 1), run("a", "d", 100, 1, 1), run("a", "d", 1000, 100, -1),
		run("a", "d", 10_000, 1, 1), otherSeed, run("a", "d", 100_000, 1, 1),
		run("b", "d", 10, 1, 1), run("b", "d", 1000, 1, 1), // and no run between them
	}
	series := newGrid(records).bySeries()[0]
	assert.Equal(t, curve{
		stretches: [][]point{{{10, 1}, {100, 1}}, {{10_000, 1}, {100_000, 1}}},
		failures:  []failure{{1000, "out-of-time"}, {10_000, "out-of-time"}},
	}, newCurve(series, 0, timeMeasure))
	assert.Equal(t, curve{stretches: [][]point{{{10, 1}, {1000, 1}}}}, newCurve(series, 1, timeMeasure))

	picture := string(ScalingSVG(records))
	assert.Equal(t, 2*3, strings.Count(picture, "<polyline"))
	assert.Equal(t, 2*2, strings.Count(picture, `class="failed"`))
}

func TestAgileScoreGoesByTheFirstPlan(t *testing.T) {
	anytime := run("a", "d", 1, 100, 1)
	anytime.FirstPlanSeconds = new(10.0)
	assert.InDelta(t, 0.5, summarise(newGrid([]results.Record{anytime})).scores[0].agile, 1e-9)
}

func TestEmptyAndDegenerateResultsStillDraw(t *testing.T) {
	for _, records := range [][]results.Record{nil, {run("a", "d", 1, 100, -1)}, {run("a", "d", 1, 0, 0), run("a", "d", 2, 0, 0)}} {
		assert.NotRegexp(t, `[ ,MV]NaN|(x|y|points)="NaN|Inf`, strings.Replace(string(HTML(records)), pageJS, "", 1))
		assert.NotContains(t, string(Table(records)), "NaN")
	}
}

func TestAxes(t *testing.T) {
	assert.Equal(t, []float64{10, 20, 50, 100, 200}, logAxis("", []float64{10, 200}).ticks)
	assert.Equal(t, []float64{1, 10, 100, 1000, 10000}, logAxis("", []float64{3, 3000}).ticks)
	assert.Equal(t, []float64{5, 6}, logAxis("", []float64{5}).ticks)
	assert.Equal(t, []float64{0, 50, 100, 150, 200, 250}, countAxis("", 224).ticks)
	assert.InDelta(t, 0.5, logAxis("", []float64{1, 100}).position(10), 1e-9)
}

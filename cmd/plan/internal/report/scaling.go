package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
)

// A measure is a number that a solved run has; 0 if it is not known.
type measure struct {
	name, unit string
	of         func(*results.Record) float64
}

var (
	timeMeasure   = measure{"time", "seconds", func(r *results.Record) float64 { return max(r.Seconds, minSeconds) }}
	memoryMeasure = measure{"peak memory", "MiB", func(r *results.Record) float64 { return r.PeakMiB }}
	costMeasure   = measure{"plan cost", "cost", func(r *results.Record) float64 { return *r.Cost }}
)

// ScalingSVG plots time and memory against size, with a row for each series and a line for each
// configuration. It returns nil if the records have no series.
func ScalingSVG(records []results.Record) []byte {
	g := newGrid(records)
	return scalingFigure(g.configs, g.bySeries())
}

func (g grid) bySeries() []part {
	return g.split(func(r row) string {
		if r.Size < 1 {
			return ""
		}
		return r.Series
	})
}

func scalingFigure(configs []string, series []part) []byte {
	if len(series) == 0 {
		return nil
	}
	f := figure{title: "Time and peak memory against size", width: 2 * panelWidth}
	for _, s := range series {
		top := f.height
		for column, m := range []measure{timeMeasure, memoryMeasure} {
			drawScaling(&f, float64(column*panelWidth), top, s, m)
		}
	}
	f.legend(configs)
	return f.svg()
}

// A curve is what one configuration has in a panel.
type curve struct {
	stretches [][]point  // a size at which it solved nothing ends one
	spreads   [][2]point // the lowest and the highest value, at the sizes where the runs differ
	failures  []failure
}

type failure struct {
	size     float64
	statuses string
}

// newCurve has a point for each size: the mean over its solved runs, however many seeds there were.
func newCurve(series part, config int, m measure) curve {
	var c curve
	broken := true
	for _, tasks := range series.split(func(r row) string { return strconv.Itoa(r.Size) }) {
		var (
			size     = float64(tasks.rows[0].Size)
			mean     geometricMean
			values   []float64
			statuses []string
		)
		for _, run := range tasks.runsOf(config) {
			if run.IsSolved() {
				mean.add(m.of(run))
				values = append(values, m.of(run))
			} else {
				statuses = append(statuses, run.Status)
			}
		}
		if len(statuses) > 0 {
			c.failures = append(c.failures, failure{size, strings.Join(statuses, ", ")})
		}
		if mean.count == 0 {
			broken = broken || len(statuses) > 0 // a size that was not run leaves the line whole
			continue
		}
		if low, high := slices.Min(values), slices.Max(values); 0 < low && low < high {
			c.spreads = append(c.spreads, [2]point{{size, low}, {size, high}})
		}
		if broken {
			c.stretches, broken = append(c.stretches, nil), false
		}
		last := &c.stretches[len(c.stretches)-1]
		*last = append(*last, point{size, mean.value()})
	}
	return c
}

// drawScaling puts the sizes that failed above the plot, with a row of crosses for each configuration
// that has any.
func drawScaling(f *figure, left, top float64, series part, m measure) {
	var sizes, values []float64
	for _, r := range series.rows {
		sizes = append(sizes, float64(r.Size))
	}
	curves, failing := make([]curve, len(series.configs)), 0
	for config := range curves {
		curves[config] = newCurve(series, config, m)
		for _, at := range slices.Concat(curves[config].stretches...) {
			values = append(values, at.y)
		}
		for _, ends := range curves[config].spreads {
			values = append(values, ends[0].y, ends[1].y)
		}
		failing += min(len(curves[config].failures), 1)
	}

	p := f.panel(left, top, panelWidth, panelHeight, series.name+": "+m.name,
		logAxis("size", sizes), logAxis(m.unit, values), band{"no plan", failing})
	bandRow := 0
	for config, name := range series.configs {
		for _, stretch := range curves[config].stretches {
			p.line(config, name, stretch)
			for _, at := range stretch {
				p.dot(config, fmt.Sprintf("%s, size %.0f: %.4g %s", name, at.x, at.y, m.unit), at)
			}
		}
		for _, ends := range curves[config].spreads {
			p.whisker(config, fmt.Sprintf("%s, size %.0f: %.4g to %.4g %s", name, ends[0].x, ends[0].y, ends[1].y, m.unit), ends)
		}
		for _, failed := range curves[config].failures {
			p.cross(config, fmt.Sprintf("%s, size %.0f: %s", name, failed.size, failed.statuses), failed.size, bandRow)
		}
		bandRow += min(len(curves[config].failures), 1)
	}
}

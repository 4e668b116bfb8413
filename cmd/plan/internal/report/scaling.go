package report

import (
	"fmt"
	"maps"
	"slices"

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
		if r.size < 1 {
			return ""
		}
		return r.series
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

func drawScaling(f *figure, left, top float64, series part, m measure) {
	var sizes, values []float64
	for _, r := range series.rows {
		sizes = append(sizes, float64(r.size))
	}
	lines := make([][]point, len(series.configs))
	for config := range lines {
		lines[config] = meansBySize(series.solvedRuns(config), m)
		for _, at := range lines[config] {
			values = append(values, at.y)
		}
	}

	p := f.panel(left, top, panelWidth, panelHeight, series.name+": "+m.name, logAxis("size", sizes), logAxis(m.unit, values))
	for config, name := range series.configs {
		p.line(config, name, lines[config])
		for _, at := range lines[config] {
			p.dot(config, fmt.Sprintf("%s, size %g: %.4g %s", name, at.x, at.y, m.unit), at)
		}
	}
}

// meansBySize has one point for each size, however many seeds there were.
func meansBySize(runs []*results.Record, m measure) []point {
	means := map[int]*geometricMean{}
	for _, run := range runs {
		if value := m.of(run); value > 0 && run.Size > 0 {
			if means[run.Size] == nil {
				means[run.Size] = new(geometricMean)
			}
			means[run.Size].add(value)
		}
	}
	var points []point
	for _, size := range slices.Sorted(maps.Keys(means)) {
		points = append(points, point{float64(size), means[size].value()})
	}
	return points
}

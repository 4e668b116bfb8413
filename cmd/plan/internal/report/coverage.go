package report

import "slices"

// coverageFigure plots how many tasks each configuration had solved after each time.
func coverageFigure(g grid) []byte {
	times := make([][]float64, len(g.configs))
	var span []float64
	for config := range g.configs {
		for _, run := range g.solvedRuns(config) {
			seconds := max(run.SolvedAfter(), minSeconds)
			times[config] = append(times[config], seconds)
			span = append(span, seconds, max(run.TimeLimit, minSeconds))
		}
		slices.Sort(times[config])
	}

	f := figure{title: "Tasks solved over time", width: 2 * panelWidth}
	p := f.panel(0, 0, f.width, 1.2*panelHeight, "", logAxis("seconds", span), countAxis("tasks solved", len(g.rows)), band{})
	end := p.x.high()
	if len(span) > 0 {
		end = slices.Max(span) // nothing is known of the time past the limit
	}
	for config, name := range g.configs {
		steps := []point{{p.x.low(), 0}}
		for solved, seconds := range times[config] {
			steps = append(steps, point{seconds, float64(solved)}, point{seconds, float64(solved + 1)})
		}
		p.line(config, name, append(steps, point{end, float64(len(times[config]))}))
	}
	f.legend(g.configs)
	return f.svg()
}

package report

import "math"

const (
	scatterSide = 520
	// unsolvedGap is how far outside the axes the runs without a plan are drawn.
	unsolvedGap = 14
)

// A scatter is the frame of a plot of one configuration against another, and the place of every run
// along either axis. The page's script puts in the dots for the pair that the reader picks.
type scatter struct {
	Measure string       `json:"measure"`
	Unit    string       `json:"unit"`
	Runs    [][]*placing `json:"runs"` // by task and configuration; nil where there was no run
	frame   []byte
}

type placing struct {
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Solved bool    `json:"solved"`
	Text   string  `json:"text"`
}

func newScatter(g grid, m measure) scatter {
	var values []float64
	for config := range g.configs {
		for _, run := range g.solvedRuns(config) {
			if value := m.of(run); value > 0 {
				values = append(values, value)
			}
		}
	}
	f := figure{title: "The " + m.name + " of two configurations", width: scatterSide + 2*unsolvedGap}
	scale := logAxis("", values)
	p := f.panel(0, 0, scatterSide, scatterSide, "", scale, scale, band{})
	f.draw(`<path d="M%g %gL%g %g" stroke="#999" stroke-dasharray="4 4"/>`, p.left, p.bottom, p.right, p.top)
	f.draw(`<path d="M%g %gH%gV%g" stroke="#d55e00" stroke-opacity=".4" fill="none"/>`, p.left, p.top-unsolvedGap, p.right+unsolvedGap, p.bottom)
	f.draw(`<text x="%g" y="%g" fill="#a84a00">not solved</text>`, p.left, p.top-unsolvedGap-7)
	f.draw(`<g class="dots"/>`)

	s := scatter{Measure: m.name, Unit: m.unit, Runs: make([][]*placing, len(g.rows)), frame: f.svg()}
	for task, r := range g.rows {
		s.Runs[task] = make([]*placing, len(r.runs))
		for config, run := range r.runs {
			switch {
			case r.solvedBy(config):
				value := max(m.of(run), scale.low())
				s.Runs[task][config] = &placing{math.Round(p.atX(value)), math.Round(p.atY(value)), true, tickLabel(m.of(run))}
			case run != nil:
				s.Runs[task][config] = &placing{p.right + unsolvedGap, p.top - unsolvedGap, false, run.Status}
			}
		}
	}
	return s
}

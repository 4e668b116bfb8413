package report

import (
	"math"
	"slices"
	"strconv"
)

// An axis maps values to positions from 0 to 1.
type axis struct {
	label       string
	ticks       []float64 // ascending; the first and the last are the ends
	logarithmic bool
}

// logAxis covers some positive values. Its ticks are at 1, 2 and 5 times the powers of ten; a wide
// span has fewer, and a narrow one more.
func logAxis(label string, values []float64) axis {
	if len(values) == 0 {
		values = []float64{1, 10}
	}
	low, high := slices.Min(values), slices.Max(values)
	steps := []float64{1, 2, 5}
	if high/low > 500 {
		steps = steps[:1]
	} else if high/low < 5 {
		steps = []float64{1, 1.5, 2, 3, 4, 5, 6, 8}
	}
	var ticks []float64
	for exponent := int(math.Floor(math.Log10(low))) - 1; ; exponent++ {
		for _, step := range steps {
			tick := step * math.Pow10(exponent)
			if tick <= low {
				ticks = ticks[:0]
			}
			if ticks = append(ticks, tick); tick >= high && len(ticks) > 1 {
				return axis{label, ticks, true}
			}
		}
	}
}

// countAxis runs from zero to a round number.
func countAxis(label string, most int) axis {
	const maxIntervals = 8
	step := 1
	for i := 0; step*maxIntervals < most; i++ {
		step = step * [...]int{20, 25, 20}[i%3] / 10 // 1, 2, 5, 10, ...
	}
	ticks := []float64{0}
	for tick := step; tick < max(most, 1)+step; tick += step {
		ticks = append(ticks, float64(tick))
	}
	return axis{label, ticks, false}
}

func (a axis) low() float64  { return a.ticks[0] }
func (a axis) high() float64 { return a.ticks[len(a.ticks)-1] }

func (a axis) position(value float64) float64 {
	if a.logarithmic {
		return math.Log(value/a.low()) / math.Log(a.high()/a.low())
	}
	return (value - a.low()) / (a.high() - a.low())
}

func tickLabel(tick float64) string {
	switch {
	case tick >= 1e9:
		return strconv.FormatFloat(tick, 'g', 3, 64)
	case tick >= 1e6:
		return tickLabel(tick/1e6) + "M"
	case tick >= 1e4:
		return tickLabel(tick/1e3) + "k"
	default:
		return strconv.FormatFloat(tick, 'g', 4, 64)
	}
}

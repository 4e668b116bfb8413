// Package ticks counts costs in their greatest common unit, so that sums of decimal fractions are exact.
package ticks

import "math"

// A Scale converts between costs and ticks.
type Scale struct {
	// A tick is worth divisor/power.
	divisor, power float64
	// exact says that every cost is a whole number of ticks. Otherwise sums are compared up to noise.
	exact bool
}

const (
	// maxDecimals is the number of decimal places up to which costs get a common unit.
	maxDecimals = 9
	// maxTicks keeps a cost well among the whole numbers that a float64 holds.
	maxTicks = 1e15
	// misread is the relative error that reading a decimal number, and adding a few, may leave.
	misread = 1e-15
	// noise is the relative error that is allowed for in a long sum.
	noise = 1e-12
)

// NewScale returns the scale for some costs, none of which is negative.
func NewScale(costs []float64) Scale {
	for decimals := range maxDecimals + 1 {
		power := math.Pow10(decimals)
		if divisor, exact := commonDivisor(costs, power); exact {
			return Scale{float64(max(divisor, 1)), power, true}
		}
	}
	return Scale{1, 1, false}
}

// commonDivisor returns that of the costs times a power of ten, if those are whole.
func commonDivisor(costs []float64, power float64) (divisor uint64, whole bool) {
	for _, cost := range costs {
		if cost *= power; cost > maxTicks || !isNearlyWhole(cost, misread) {
			return 0, false
		}
		for n := uint64(math.Round(cost)); n != 0; {
			divisor, n = n, divisor%n
		}
	}
	return divisor, true
}

func isNearlyWhole(x, tolerance float64) bool { return math.Abs(x-math.Round(x)) <= tolerance*x }

// Exact reports whether every cost is a whole number of ticks.
func (s Scale) Exact() bool { return s.exact }

// Of returns the ticks of one of the costs, or of a short sum of them.
func (s Scale) Of(cost float64) float64 {
	if s.exact {
		return math.Round(cost * s.power / s.divisor)
	}
	return cost
}

// Limit returns the ticks that a sum must stay below to be cheaper than a bound, which may be infinite.
func (s Scale) Limit(bound float64) float64 {
	ticks := bound * s.power / s.divisor
	switch {
	case !s.exact:
		return ticks * (1 - noise)
	case isNearlyWhole(ticks, noise):
		return math.Round(ticks)
	}
	return math.Ceil(ticks)
}

// Cost returns what some ticks are worth.
func (s Scale) Cost(ticks float64) float64 { return ticks * s.divisor / s.power }

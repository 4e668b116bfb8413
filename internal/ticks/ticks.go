// Package ticks adds and compares costs exactly. A cost is a float64, and stands for the decimal that it prints as.
// A search counts costs in ticks, their greatest common unit. Sums outside its inner loops are fractions.
package ticks

import (
	"errors"
	"iter"
	"math"
	"math/big"
)

// ErrTooWide is the error for costs that a Count cannot hold.
var ErrTooWide = errors.New("the action costs span more than 28 digits, too many to compare their sums exactly")

// maxBits bounds one cost in ticks, and leaves room to add up 2³¹ of them twice.
const maxBits = 96

// A Scale converts between costs and ticks.
type Scale struct {
	tick   *big.Rat
	counts map[float64]Count
}

// NewScale returns the scale for some costs, none of which is negative. The error is ErrTooWide.
func NewScale(costs iter.Seq[float64]) (Scale, error) {
	decimals := map[float64]*big.Rat{}
	numerator, denominator := new(big.Int), big.NewInt(1)
	for cost := range costs {
		if decimals[cost] != nil {
			continue
		}
		// The greatest common divisor of fractions is that of the numerators, over the least multiple of the denominators.
		d := Decimal(cost)
		decimals[cost] = d
		numerator.GCD(nil, nil, numerator, d.Num())
		shared := new(big.Int).GCD(nil, nil, denominator, d.Denom())
		denominator.Mul(denominator, shared.Quo(d.Denom(), shared))
	}
	if numerator.Sign() == 0 {
		numerator.SetInt64(1)
	}
	s := Scale{new(big.Rat).SetFrac(numerator, denominator), make(map[float64]Count, len(decimals))}
	for cost, d := range decimals {
		if d.Quo(d, s.tick).Num().BitLen() > maxBits {
			return Scale{}, ErrTooWide
		}
		s.counts[cost] = countOf(d.Num())
	}
	return s, nil
}

// Of returns the ticks of one of the costs.
func (s Scale) Of(cost float64) Count { return s.counts[cost] }

// Limit returns the ticks that a sum must stay below to be cheaper than a bound, which may be +Inf.
func (s Scale) Limit(bound float64) Count {
	if math.IsInf(bound, 1) {
		return Infinite
	}
	ticks := new(big.Rat).Quo(Decimal(max(bound, 0)), s.tick)
	whole := new(big.Int).Quo(ticks.Num(), ticks.Denom())
	if !ticks.IsInt() {
		whole.Add(whole, big.NewInt(1))
	}
	return countOf(whole)
}

// Cost returns what some ticks are worth, rounded down if that has too many digits.
func (s Scale) Cost(ticks Count) float64 {
	worth := new(big.Rat).SetInt(ticks.big())
	return Floor(worth.Mul(worth, s.tick))
}

package ticks

import (
	"iter"
	"math"
	"math/big"
	"strconv"
)

// Decimal returns the number that a finite cost stands for: the shortest decimal that reads as it. So 0.1 is a tenth.
func Decimal(cost float64) *big.Rat {
	if IsWhole(cost) {
		return new(big.Rat).SetInt64(int64(cost))
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(cost, 'e', -1, 64))
	return exact
}

// IsWhole reports whether a number is whole, and so small that a float64 holds all whole numbers up to it.
func IsWhole(x float64) bool { return x == math.Trunc(x) && x < 1<<53 }

// Sum returns the exact sum of some costs.
func Sum(costs iter.Seq[float64]) *big.Rat {
	times := map[float64]int64{} // few of them differ
	for cost := range costs {
		times[cost]++
	}
	sum := new(big.Rat)
	for cost, n := range times {
		part := Decimal(cost)
		sum.Add(sum, part.Mul(part, big.NewRat(n, 1)))
	}
	return sum
}

// Add returns the sum of two costs as a cost, so that 0.1 and 0.2 make 0.3. One with too many digits is rounded up.
func Add(a, b float64) float64 {
	if sum := a + b; a == 0 || b == 0 || IsWhole(a) && IsWhole(b) && IsWhole(sum) {
		return sum
	}
	return Ceil(new(big.Rat).Add(Decimal(a), Decimal(b)))
}

// Compare compares an exact sum with a bound, which may be +Inf.
func Compare(sum *big.Rat, bound float64) int {
	if math.IsInf(bound, 1) {
		return -1
	}
	return sum.Cmp(Decimal(bound))
}

// Floor returns the highest cost that is not above a sum.
func Floor(sum *big.Rat) float64 {
	nearest, _ := sum.Float64()
	if Compare(sum, nearest) < 0 {
		return math.Nextafter(nearest, 0)
	}
	return nearest
}

// Ceil returns the lowest cost that is not below a sum.
func Ceil(sum *big.Rat) float64 {
	nearest, _ := sum.Float64()
	if Compare(sum, nearest) > 0 {
		return math.Nextafter(nearest, math.Inf(1))
	}
	return nearest
}

package ticks

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
)

// A Count is a number of ticks. It has 128 bits, so no path that fits in memory overflows it.
type Count struct{ high, low uint64 }

// Infinite is above every sum.
var Infinite = Count{math.MaxUint64, math.MaxUint64}

// Few returns a small count.
func Few(n uint64) Count { return Count{low: n} }

// Less reports whether c is below d.
func (c Count) Less(d Count) bool { return c.high < d.high || c.high == d.high && c.low < d.low }

// Plus returns c + d.
func (c Count) Plus(d Count) Count {
	low, carry := bits.Add64(c.low, d.low, 0)
	return Count{c.high + d.high + carry, low}
}

// Times returns c × n.
func (c Count) Times(n uint64) Count {
	carry, low := bits.Mul64(c.low, n)
	return Count{c.high*n + carry, low}
}

// Over returns c / d, rounded down.
func (c Count) Over(d Count) Count {
	if c.high == 0 && d.high == 0 {
		return Few(c.low / d.low)
	}
	return countOf(new(big.Int).Quo(c.big(), d.big()))
}

// AtMost returns the lesser of c and a small number.
func (c Count) AtMost(most uint64) uint64 {
	if c.high > 0 {
		return most
	}
	return min(c.low, most)
}

func (c Count) big() *big.Int {
	return new(big.Int).SetBytes(binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, c.high), c.low))
}

// countOf returns Infinite for a number that is too large.
func countOf(n *big.Int) Count {
	var bytes [16]byte
	if n.BitLen() > 8*len(bytes) {
		return Infinite
	}
	n.FillBytes(bytes[:])
	return Count{binary.BigEndian.Uint64(bytes[:8]), binary.BigEndian.Uint64(bytes[8:])}
}

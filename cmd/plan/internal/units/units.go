// Package units reads and writes amounts of time and memory the way people do.
package units

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/cairn-planner/cairn/internal/text"
)

// Bytes is an amount of memory.
type Bytes int64

// The binary units.
const (
	KiB Bytes = 1 << (10 * (iota + 1))
	MiB
	GiB
	TiB
)

// ParseBytes reads a positive size like "512M", "1.5GiB" or "8g". The units are powers of 1024, and
// a bare number counts MiB, as in Fast Downward.
func ParseBytes(text string) (Bytes, error) {
	lower := strings.ToLower(strings.TrimSpace(text))
	number := strings.TrimRight(lower, "kmgtib")
	var unit Bytes
	switch lower[len(number):] {
	case "k", "kb", "kib":
		unit = KiB
	case "m", "mb", "mib", "":
		unit = MiB
	case "g", "gb", "gib":
		unit = GiB
	case "t", "tb", "tib":
		unit = TiB
	}
	size, ok := scale(number, int64(unit))
	if !ok {
		return 0, errors.New("want a size like 512M or 8G")
	}
	return Bytes(size), nil
}

// String rounds to the largest unit that fits: "512 MiB", "1.5 GiB".
func (b Bytes) String() string {
	switch {
	case b >= GiB:
		return rounded(float64(b)/float64(GiB), 2) + " GiB"
	case b >= MiB:
		return rounded(b.MiB(), 0) + " MiB"
	default:
		return rounded(float64(b)/float64(KiB), 0) + " KiB"
	}
}

// MiB returns the amount in MiB, to one decimal.
func (b Bytes) MiB() float64 { return math.Round(float64(b)/float64(MiB)*10) / 10 }

// ParseDuration reads a positive duration like "30s", "5M" or "1h30m". A bare number counts seconds.
func ParseDuration(text string) (time.Duration, error) {
	if nanoseconds, ok := scale(text, int64(time.Second)); ok {
		return time.Duration(nanoseconds), nil
	}
	if duration, err := time.ParseDuration(strings.ToLower(text)); err == nil && duration > 0 {
		return duration, nil
	}
	return 0, errors.New("want a time above zero, like 30, 30s or 5m")
}

// Seconds returns a duration in seconds, to the microsecond.
func Seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }

// Duration writes a duration in seconds, with about as many decimals as mean something.
func Duration(d time.Duration) string {
	if d < time.Second {
		return rounded(d.Seconds(), 3) + " s"
	}
	return rounded(d.Seconds(), 2) + " s"
}

// Count writes a number with its noun: "1 step", "12,000 steps".
func Count[N int | int64](n N, singular, plural string) string {
	if n == 1 {
		return "1 " + singular
	}
	return text.Grouped(int64(n)) + " " + plural
}

// Cost writes every digit of a plan's cost, without an exponent.
func Cost(cost float64) string { return strconv.FormatFloat(cost, 'f', -1, 64) }

// scale multiplies a decimal number by a unit, and reports whether the product is a positive int64.
func scale(number string, unit int64) (int64, bool) {
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	product := value * float64(unit)
	return int64(product), err == nil && product >= 1 && product < 1<<62
}

func rounded(value float64, decimals int) string {
	factor := math.Pow10(decimals)
	return strconv.FormatFloat(math.Round(value*factor)/factor, 'f', -1, 64)
}

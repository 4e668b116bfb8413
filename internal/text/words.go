package text

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// Quote puts a name in quotes for a message, and clips one of absurd length.
func Quote(name string) string {
	const longest = 80
	if len(name) > longest {
		name = strings.ToValidUTF8(name[:longest], "") + "..."
	}
	return strconv.Quote(name)
}

// Count returns "1 thing" or "n things".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Grouped writes a count with commas between the thousands.
func Grouped(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Bounds on the search for a near name.
const longestName, mostEdits, mostCandidates = 64, 3, 20_000

// DidYouMean returns a clause that suggests the first candidate nearest to a misspelt name, or ""
// if none is near. The work is bounded: candidates far down a huge list are not tried.
func DidYouMean(name string, candidates iter.Seq[string]) string {
	if len(name) > longestName {
		return ""
	}
	best, tried := "", 0
	allowed := min((len(name)+1)/3, mostEdits)
	for candidate := range candidates {
		if tried++; tried > mostCandidates || allowed <= 0 {
			break
		}
		if candidate == name || max(len(name)-len(candidate), len(candidate)-len(name)) > allowed {
			continue
		}
		if distance := EditDistance(name, candidate, allowed); distance <= allowed {
			best, allowed = candidate, distance-1
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + Quote(best) + "?"
}

// EditDistance counts insertions, deletions, replacements and swaps of neighbours. It stops counting
// once it is past most.
func EditDistance(a, b string, most int) int {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	var room [3 * (longestName + mostEdits + 1)]int // spares DidYouMean an allocation for each candidate
	width := len(b) + 1
	rows := slices.Grow(room[:0], 3*width)[:3*width]
	older, previous, current := rows[:width], rows[width:2*width], rows[2*width:3*width]
	for j := range previous {
		previous[j] = j
	}
	for i := range len(a) {
		current[0] = i + 1
		for j := range len(b) {
			replace := previous[j]
			if a[i] != b[j] {
				replace++
			}
			current[j+1] = min(replace, previous[j+1]+1, current[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				current[j+1] = min(current[j+1], older[j-1]+1)
			}
		}
		if slices.Min(current) > most {
			return most + 1
		}
		older, previous, current = previous, current, older
	}
	return previous[len(b)]
}

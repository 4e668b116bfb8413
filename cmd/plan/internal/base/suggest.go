package base

import (
	"strings"

	"github.com/cairn-planner/cairn/internal/text"
)

// DidYouMean returns "; did you mean X?" for the known word nearest to a wrong one, or "" if none is
// near. The prefix is put before X.
func DidYouMean(wrong string, known []string, prefix string) string {
	if word := Nearest(wrong, known); word != "" {
		return "; did you mean " + prefix + word + "?"
	}
	return ""
}

// Nearest prefers the fewest edits, and then the longest start in common.
func Nearest(wrong string, known []string) string {
	wrong = strings.ToLower(wrong)
	best, fewest := "", min(len(wrong)/3, 2)+1
	for _, word := range known {
		if edits := text.EditDistance(wrong, word, fewest); edits < fewest {
			best, fewest = word, edits
		}
	}
	if best != "" {
		return best
	}
	const shortestStart = 3
	for length := len(wrong); length >= max(shortestStart, len(wrong)/2); length-- {
		for _, word := range known {
			if strings.HasPrefix(word, wrong[:length]) {
				return word
			}
		}
	}
	return ""
}

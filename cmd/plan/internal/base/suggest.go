package base

import "strings"

// DidYouMean returns "; did you mean X?" for the known word nearest to a wrong one, or "" if none is
// near. The prefix is put before X.
func DidYouMean(wrong string, known []string, prefix string) string {
	if word := Nearest(wrong, known); word != "" {
		return "; did you mean " + prefix + word + "?"
	}
	return ""
}

// Nearest prefers a few slips of the keyboard, and then the longest start in common.
func Nearest(wrong string, known []string) string {
	wrong = strings.ToLower(wrong)
	best, fewest := "", min(len(wrong)/3, 2)+1
	for _, word := range known {
		if edits := editDistance(wrong, word); edits < fewest {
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

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	distance := make([][]int, len(a)+1)
	for i := range distance {
		distance[i] = make([]int, len(b)+1)
		for j := range distance[i] {
			switch {
			case i == 0 || j == 0:
				distance[i][j] = i + j
			case a[i-1] == b[j-1]:
				distance[i][j] = distance[i-1][j-1]
			default:
				distance[i][j] = 1 + min(distance[i-1][j], distance[i][j-1], distance[i-1][j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					distance[i][j] = min(distance[i][j], 1+distance[i-2][j-2])
				}
			}
		}
	}
	return distance[len(a)][len(b)]
}

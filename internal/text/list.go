package text

import (
	"fmt"
	"strings"
)

// List joins items as in "a, b and c". Of more than most, it counts the rest.
func List(items []string, most int) string {
	switch {
	case len(items) <= 1:
		return strings.Join(items, "")
	case len(items) > most+1:
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

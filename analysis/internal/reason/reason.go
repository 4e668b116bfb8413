// Package reason words why one goal must come before another.
package reason

import (
	"fmt"
	"strings"
)

// An Obstacle is why some achievers of a goal are of no use.
type Obstacle struct {
	Achiever string
	Others   int
	Why      string // from one of the functions below
}

// maxObstacles is how many different obstacles an explanation spells out.
const maxObstacles = 3

// Unachievable says that all achievers of a goal are ruled out.
func Unachievable(obstacles []Obstacle) string {
	if len(obstacles) == 0 {
		return "no action achieves it"
	}
	if first := obstacles[0]; len(obstacles) == 1 && first.Others == 0 {
		return fmt.Sprintf("its only achiever, %s, %s", first.Achiever, first.Why)
	}
	var parts []string
	for _, obstacle := range obstacles[:min(len(obstacles), maxObstacles)] {
		subject := obstacle.Achiever
		if obstacle.Others > 0 {
			subject += fmt.Sprintf(", like %d more,", obstacle.Others)
		}
		parts = append(parts, subject+" "+obstacle.Why)
	}
	if len(obstacles) > maxObstacles {
		parts = append(parts, "and so on")
	}
	return "each of its achievers is ruled out: " + strings.Join(parts, "; ")
}

// Deletes is for an achiever that destroys the kept goal.
func Deletes(kept string) string { return "deletes " + kept }

// NotRestored is for a need in the false set of ≤h.
func NotRestored(need, kept string) string {
	return "needs " + need + ", which achieving " + kept + " deletes and nothing restores while it is kept"
}

// Excluded is for a need in the false set of ≤e.
func Excluded(need, kept string) string {
	return "needs " + need + ", which cannot hold together with " + kept
}

// NeverAdded is for a need that has no achiever at all.
func NeverAdded(need string) string { return "needs " + need + ", which no action adds" }

// NotAddedWhileKept is for a need whose achievers are all ruled out.
func NotAddedWhileKept(need, kept string) string {
	return "needs " + need + ", which no action can add while " + kept + " is kept"
}

package base

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNearest(t *testing.T) {
	known := []string{"search", "seed", "time-limit", "memory-limit", "linearize", "json"}
	for wrong, want := range map[string]string{
		"serach": "search", "sed": "seed", "timelimit": "time-limit", "timeout": "time-limit", "mem": "memory-limit",
		"linearise": "linearize", "JSON": "json", "banana": "", "x": "", "": "",
	} {
		assert.Equal(t, want, Nearest(wrong, known), wrong)
	}
}

package compare

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEachOfFastDownwardsCodesHasItsStatus(t *testing.T) {
	for status, codes := range map[string][]int{
		"no-plan": {0}, "unsolvable": {10, 11}, "gave-up": {12}, "out-of-memory": {20, 22}, "out-of-time": {21, 23, 24, 152, 232},
		"bad-pddl": {31}, "unsupported": {34, 37}, "error": {33, 36}, "crash": {-1, 1, 30, 32, 35, 139},
	} {
		for _, code := range codes {
			assert.Equal(t, status, statusOfExit(code), code)
		}
	}
}

func TestEachPhraseGivesItsOwnMeaningAndItsLine(t *testing.T) {
	for _, words := range lastWords {
		for _, phrase := range words.phrases {
			meaning, line := findLastWords("before\n\ax " + phrase + " y\r\nafter")
			assert.Equal(t, words.meaning, meaning, phrase)
			assert.Equal(t, "x "+phrase+" y", line)
		}
	}
	_, line := findLastWords("nothing of note")
	assert.Empty(t, line)
}

package dialect

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn"
)

func TestAReasonHasNothingThatLooksLikeAStep(t *testing.T) {
	text := string(FFText(&cairn.Result{Status: cairn.Unsolvable, Reason: "see domain.pddl:12:25: (at p1):\nand 3:"}, 0))
	assert.Contains(t, text, "see domain.pddl:12 :25 : (at p1):\nand 3 :\n")
}

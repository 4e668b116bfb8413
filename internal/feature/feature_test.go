package feature

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAFeatureThatIsNotListedIsNotAccepted(t *testing.T) {
	const accepted, next = Negation | ActionCosts, Set(1) << len(names)
	assert.True(t, Set(0).Within(accepted))
	assert.True(t, Negation.Within(accepted))
	assert.False(t, (Negation | Equality).Within(accepted))
	assert.False(t, next.Within(Classical))
}

func TestFeaturesAreNamed(t *testing.T) {
	assert.Equal(t, "STRIPS", Set(0).String())
	assert.Equal(t, "negation, a universal goal, functions read under a condition", (Negation | UniversalGoal | ConditionalValues).String())
}

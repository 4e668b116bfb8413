package heap

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

func TestALargeLiveHeapDoesNotPutTheFirstCollectionOffFurther(t *testing.T) {
	assert.Equal(t, 3200, growthTo(128*units.MiB, 0))
	assert.Equal(t, 400, growthTo(128*units.MiB, 32*units.MiB))
	assert.Equal(t, usualGrowth, growthTo(128*units.MiB, units.GiB))
	assert.Equal(t, usualGrowth, growthTo(units.MiB, 0))
}

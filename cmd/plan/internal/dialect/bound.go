package dialect

import (
	"math"
	"strconv"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
)

// allowCostsUpTo sets --bound, which a plan must be below, from a cost that a plan may have.
func allowCostsUpTo(flags *base.FlagSet, cost string) error {
	most, err := strconv.ParseFloat(cost, 64)
	if err != nil || !isNumber(cost) {
		return flags.Mistake("bad cost bound %q: want a cost, like 20 or 7.5", cost)
	}
	if flags.Changed("bound") {
		return flags.Mistake("--bound and the cost bound %s exclude each other", cost)
	}
	return flags.Set("bound", strconv.FormatFloat(math.Nextafter(most, math.MaxFloat64), 'g', -1, 64))
}

package dialect

import (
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
	const margin = 1e-11 // relative; ten times what the optimal search takes for an error of rounding
	return flags.Set("bound", strconv.FormatFloat(most+max(most, 1)*margin, 'g', -1, 64))
}

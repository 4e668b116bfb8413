package planview

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/internal/xslices"
	"github.com/cairn-planner/cairn/pddl/validate"
)

// widestColumn keeps one long step from pushing all comments aside.
const widestColumn = 48

// Explain writes the steps under their agenda entries, each with what it serves. All but the steps is
// comments, so the text is still a plan.
func Explain(plan cairn.Plan, agenda [][]string) []byte {
	width, digits := 0, len(strconv.Itoa(len(plan.Steps)))
	for _, step := range plan.Steps {
		width = min(max(width, utf8.RuneCountInString(step)), widestColumn)
	}
	var out []byte
	for _, s := range sections(plan, agenda) {
		if s.heading != "" {
			out = fmt.Appendf(out, "; %s\n", s.heading)
		}
		for i := s.first; i < s.end; i++ {
			out = fmt.Appendf(out, "%-*s ; %*d: %s\n", width, plan.Steps[i], digits, i+1, purposes(plan.Dependencies.Serves(i)))
		}
	}
	return out
}

func purposes(links []validate.Link) string {
	if len(links) == 0 {
		return "no use was found for it"
	}
	facts, takers := grouped(links, func(link validate.Link) (string, int) { return link.Fact, link.To })
	uses, factsFor := grouped(facts, func(fact string) (string, string) { return nameTakers(takers[fact]), fact })
	for i, use := range uses {
		uses[i] = text.List(factsFor[use], mostListed) + " for " + use
	}
	return strings.Join(uses, "; ")
}

func nameTakers(steps []int) string {
	if last := len(steps) - 1; steps[last] == validate.Goal {
		if last == 0 {
			return "the goal"
		}
		return "the goal and " + nameTakers(steps[:last])
	}
	numbers := xslices.Map(steps, func(step int) string { return strconv.Itoa(step + 1) })
	if len(numbers) == 1 {
		return "step " + numbers[0]
	}
	return "steps " + text.List(numbers, mostListed)
}

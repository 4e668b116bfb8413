package planview

import (
	"fmt"
	"strings"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/pddl/validate"
)

const dotPreamble = `digraph plan {
  graph [ranksep=0.25];
  node [fontname="Helvetica", fontsize=12, shape=box, style=rounded, height=0.3];
  edge [fontname="Helvetica", fontsize=10, color="#444444", fontcolor="#444444"];
`

// Dot draws the plan for Graphviz. A solid arrow carries facts to a step that needs them, or leads to a goal.
// A dashed one only keeps the later step from getting in the way of the earlier.
func Dot(plan cairn.Plan) []byte {
	out := []byte(dotPreamble)
	for i, step := range plan.Steps {
		out = fmt.Appendf(out, "  s%d [label=%s];\n", i+1, base.DotString(fmt.Sprintf("%d: %s", i+1, step)))
	}
	linked := map[[2]int]bool{}
	for i := range plan.Steps {
		takers, facts := grouped(plan.Dependencies.Serves(i), func(link validate.Link) (int, string) { return link.To, link.Fact })
		for _, taker := range takers {
			if linked[[2]int{i, taker}] = true; taker != validate.Goal {
				out = fmt.Appendf(out, "  s%d -> s%d [label=%s];\n", i+1, taker+1, base.DotString(" "+strings.Join(facts[taker], "\n ")))
			}
		}
		for _, goal := range facts[validate.Goal] {
			out = fmt.Appendf(out, "  %s [style=filled, fillcolor=\"#d9ead3\", color=\"#6aa84f\"];\n  s%d -> %[1]s;\n", base.DotString(goal), i+1)
		}
		for _, earlier := range plan.Dependencies.After(i) {
			if !linked[[2]int{earlier, i}] {
				out = fmt.Appendf(out, "  s%d -> s%d [style=dashed];\n", earlier+1, i+1)
			}
		}
	}
	return append(out, "}\n"...)
}

package agendacmd

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

func (o goalOrdering) String() string { return o.Before + " before " + o.After }

func (r *agendaReport) text(explain bool) []byte {
	var out bytes.Buffer
	width := len(strconv.Itoa(len(r.Agenda)))
	for i, entry := range r.Agenda {
		goals := strings.Join(entry, " ")
		if goals == "" {
			goals = "nothing: the goal always holds"
		}
		fmt.Fprintf(&out, "%*d: %s\n", width, i+1, goals)
	}

	if explain {
		out.WriteString("\n")
		for _, ordering := range r.Orderings {
			fmt.Fprintf(&out, "%v: %s\n", ordering, ordering.Reason)
		}
		if len(r.Orderings) == 0 {
			out.WriteString("No goal is ordered before another.\n")
		}
	}

	switch {
	case r.Invertible == nil:
		out.WriteString("\nThe goals were ordered on the schemas. To test for deadlocks takes --grounding whole.\n")
	case *r.Invertible:
		out.WriteString("\nThe task is invertible: if it has a plan, it has no deadlocks.\n")
	default:
		fmt.Fprintf(&out, "\nThe task fails the invertibility test, so it may have deadlocks: %s.\n", r.NotInvertible)
	}
	if r.Exact != nil {
		r.Exact.write(&out)
	}
	return out.Bytes()
}

func (r *exactReport) write(out *bytes.Buffer) {
	fmt.Fprintf(out, "\nExact orderings, from %s with %s", units.Count(r.States, "reachable state", "reachable states"),
		units.Count(r.Deadlocks, "deadlock", "deadlocks"))
	if !r.Solvable {
		out.WriteString(" (the task has no plan)")
	}
	out.WriteString(":\n")
	for _, ordering := range r.Orderings {
		fmt.Fprintf(out, "  %v: %s\n", ordering, ordering.Kind)
	}
	if len(r.Orderings) == 0 {
		out.WriteString("  none\n")
	}
	out.WriteString("\n")
	r.H.write(out, "≤h")
	r.E.write(out, "≤e")
}

func (d discrepancies) write(out *bytes.Buffer, name string) {
	fmt.Fprintf(out, "%s: %d missed, %d wrong\n", name, len(d.Missed), len(d.Wrong))
	for _, ordering := range d.Missed {
		fmt.Fprintf(out, "  missed: %v (%s)\n", ordering, ordering.Kind)
	}
	for _, ordering := range d.Wrong {
		fmt.Fprintf(out, "  wrong: %v\n", ordering)
	}
}

// dot draws the goal graph, with a box around each entry. After --exact, wrong orderings are red and
// missed ones are dashed.
func (r *agendaReport) dot() []byte {
	var out bytes.Buffer
	out.WriteString("digraph agenda {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n")
	for i, entry := range r.Agenda {
		fmt.Fprintf(&out, "  subgraph cluster_%d {\n    label=\"entry %[1]d\";\n", i+1)
		for _, goal := range entry {
			fmt.Fprintf(&out, "    %s;\n", base.DotString(goal))
		}
		out.WriteString("  }\n")
	}

	var differences discrepancies
	if r.Exact != nil {
		differences = map[string]discrepancies{"h": r.Exact.H, "e": r.Exact.E}[r.Ordering]
	}
	edge := func(ordering goalOrdering, attributes ...string) {
		fmt.Fprintf(&out, "  %s -> %s", base.DotString(ordering.Before), base.DotString(ordering.After))
		if len(attributes) > 0 {
			fmt.Fprintf(&out, " [%s]", strings.Join(attributes, ", "))
		}
		out.WriteString(";\n")
	}
	for _, ordering := range r.Orderings {
		var attributes []string
		if ordering.Reason != "" {
			attributes = append(attributes, "tooltip="+base.DotString(ordering.Reason))
		}
		if slices.ContainsFunc(differences.Wrong, func(wrong goalOrdering) bool {
			return wrong.Before == ordering.Before && wrong.After == ordering.After
		}) {
			attributes = append(attributes, "color=red")
		}
		edge(ordering, attributes...)
	}
	for _, ordering := range differences.Missed {
		edge(ordering, "style=dashed")
	}
	out.WriteString("}\n")
	return out.Bytes()
}

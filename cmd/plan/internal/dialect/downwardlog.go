package dialect

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/validate"
)

// A DownwardLog writes the lines of Fast Downward's log that its callers read, as of one moment of a run.
type DownwardLog struct {
	Elapsed time.Duration
	Peak    units.Bytes
}

// DownwardOpening returns the lines before the search, with the limits that Lab's scores are relative to.
func DownwardOpening(call Call, limits watchdog.Limits) []byte {
	text := fmt.Appendf(nil, "INFO     %s\n", strings.TrimPrefix(call.Note, "plan: "))
	for _, stage := range []string{"planner", "search"} {
		if limits.Time > 0 {
			text = fmt.Appendf(text, "INFO     %s time limit: %vs\n", stage, units.Seconds(limits.Time))
		}
		if limits.Memory > 0 {
			text = fmt.Appendf(text, "INFO     %s memory limit: %d MB\n", stage, limits.Memory/units.MiB)
		}
	}
	return text
}

// Plan returns the lines for a plan of a task.
func (l DownwardLog) Plan(plan cairn.Plan, domain, problem pddl.Source) []byte {
	text := l.appendLine(nil, "Solution found!")
	for i, cost := range stepCosts(plan, domain, problem) {
		text = fmt.Appendf(text, "%s (%s)\n", strings.Trim(plan.Steps[i], "()"), units.Cost(cost))
	}
	text = l.appendLine(text, "Plan length: %d step(s).", len(plan.Steps))
	return l.appendLine(text, "Plan cost: %s", units.Cost(plan.Cost))
}

// stepCosts replays a plan if its steps do not all cost 1. The task has been read and the plan validated before, so
// nothing here can fail.
func stepCosts(plan cairn.Plan, domain, problem pddl.Source) []float64 {
	if plan.UnitCost {
		return slices.Repeat([]float64{1}, len(plan.Steps))
	}
	task, _, _ := pddl.Parse(context.Background(), domain, problem)
	replay := validate.NewReplay(task)
	costs := make([]float64, len(plan.Steps))
	for i, step := range plan.Steps {
		before := replay.Cost()
		_ = replay.Apply(step)
		costs[i] = replay.Cost() - before
	}
	return costs
}

// Ending returns the last lines. The verdict says in Cairn's words why there is no plan.
func (l DownwardLog) Ending(stats cairn.Stats, code exit.Code, verdict string) []byte {
	switch code {
	case exit.Usage:
		return nil
	case exit.BadPDDL:
		return fmt.Appendf(nil, "translate exit code: %d\n", code)
	}
	peakKiB := l.Peak / units.KiB
	text := fmt.Appendf(nil, "Translator facts: %d\nTranslator operators: %d\nTranslator peak memory: %d KB\ntranslate exit code: 0\n",
		stats.Facts, stats.Actions, peakKiB)
	text = l.appendLine(text, "Expanded %d state(s).", stats.Expanded)
	text = l.appendLine(text, "Evaluated %d state(s).", stats.Evaluated)
	text = l.appendLine(text, "Evaluations: %d", stats.Evaluated)
	switch code {
	case exit.OK, exit.Unsolvable, exit.GaveUp: // Lab takes these times as the sign of a search that ended by itself
		text = l.appendLine(text, "Search time: %fs", stats.SearchTime.Seconds())
		text = l.appendLine(text, "Total time: %fs", l.Elapsed.Seconds())
	}
	if code == exit.OK {
		text = append(text, "Solution found.\n"...)
	}
	return fmt.Appendf(text, "%sPeak memory: %d KB\nsearch exit code: %d\n\nINFO     Planner time: %.2fs\n",
		verdict, peakKiB, code, l.Elapsed.Seconds())
}

func (l DownwardLog) appendLine(text []byte, format string, args ...any) []byte {
	return fmt.Appendf(text, "[t=%fs, %d KB] %s\n", l.Elapsed.Seconds(), l.Peak/units.KiB, fmt.Sprintf(format, args...))
}

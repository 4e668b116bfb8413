package engine_test

import (
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/engine"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/validate"
)

// A shape is a trivial task of any size. What stands in brackets is repeated for each number below the size, with
// "@" for the number and "#" for the next. Outside brackets, "#" is the size.
type shape struct{ domain, objects, init, goal string }

const (
	lamps   = "(:predicates (lit ?l) (dark ?l) (feeds ?a ?b) (powered ?l) (done))"
	light   = "(:action light :parameters (?l) :precondition (dark ?l) :effect (and (lit ?l) (not (dark ?l))))"
	lightIf = "(:action light :parameters (?l) :effect (and (lit ?l) (not (dark ?l))) :precondition (and (dark ?l) "
	finish  = "(:action finish :precondition (forall (?l) (lit ?l)) :effect (done))"
	row     = "(lit l0) [(dark l#) (feeds l@ l#)]"
)

var shapes = map[string]shape{
	"independent goals": {lamps + light, "[l@]", "[(dark l@)]", "[(lit l@)]"},
	"negative goals":    {lamps + light, "[l@]", "[(dark l@)]", "[(not (dark l@))]"},
	"disjunctive goals": {lamps + light, "[l@]", "[(dark l@)]", "[(or (lit l@) (powered l@))]"},
	"a deep hierarchy of types": {
		"(:types [k# - k@]) (:predicates (lit ?l - k0) (dark ?l - k0))" + strings.Replace(light, "(?l)", "(?l - k0)", 1),
		"[l@ - k@]", "[(dark l@)]", "[(lit l@)]",
	},
	"a chain of schemas": {
		"(:predicates (stage0) [(stage#)]) [(:action pass@ :precondition (stage@) :effect (and (stage#) (not (stage@))))]",
		"", "(stage0)", "(stage#)",
	},
	"one universal condition": {lamps + light + finish, "[l@]", "[(dark l@)]", "(done)"},
	"a universal condition in each step": {
		lamps + lightIf + "(forall (?k) (imply (feeds ?k ?l) (lit ?k)))))", "l0 [l#]", row, "[(lit l#)]",
	},
	"a derived condition in each step": {
		lamps + "(:derived (powered ?l) (exists (?k) (and (feeds ?k ?l) (lit ?k))))" + lightIf + "(powered ?l)))", "l0 [l#]", row, "(lit l#)",
	},
	"one hand": {
		`(:predicates (free) (dark ?l) (held ?l) (lit ?l) (done))
		(:action take :parameters (?l) :precondition (and (free) (dark ?l)) :effect (and (held ?l) (not (free)) (not (dark ?l))))
		(:action fit :parameters (?l) :precondition (held ?l) :effect (and (lit ?l) (free) (not (held ?l))))` + finish,
		"[l@]", "(free) [(dark l@)]", "(done)",
	},
	"one universal effect": {
		lamps + "(:action flood :effect (forall (?l) (when (dark ?l) (and (lit ?l) (not (dark ?l))))))", "[l@]", "[(dark l@)]", "[(lit l@)]",
	},
}

func (s shape) ofSize(n int) tasktest.Text {
	expand := func(template string) string {
		var text strings.Builder
		for i, part := range strings.Split(strings.ReplaceAll(template, "]", "["), "[") {
			if i%2 == 0 {
				text.WriteString(strings.ReplaceAll(part, "#", fmt.Sprint(n)))
				continue
			}
			format := strings.NewReplacer("@", "%[1]d", "#", "%[2]d").Replace(part) + " "
			for number := range n {
				fmt.Fprintf(&text, format, number, number+1)
			}
		}
		return text.String()
	}
	return tasktest.Text{
		Domain:  expand("(define (domain shape) (:requirements :adl :derived-predicates) " + s.domain + ")"),
		Problem: expand("(define (problem shape) (:domain shape) (:objects " + s.objects + ") (:init " + s.init + ") (:goal (and " + s.goal + ")))"),
	}
}

// solveCounted goes from text to a checked plan, and returns the work of all stages and of the winning strategy.
func solveCounted(tb testing.TB, text tasktest.Text, onSchemas bool) (work int64) {
	tb.Helper()
	meter := limit.NewMeter(func(int64) error { return nil })
	ctx := limit.WithMeter(tb.Context(), meter)
	domain, problem := text.Sources()
	task, _, err := pddl.Parse(ctx, domain, problem)
	require.NoError(tb, err)
	e := engine.New(task, engine.Settings{OnSchemas: onSchemas, Threads: 1})
	answer, err := e.Solve(ctx)
	require.NoError(tb, err)
	require.NotNil(tb, answer.Plan)
	e.Polish(meter, answer.Plan)
	_, err = validate.Steps(ctx, task, answer.Plan.Names())
	require.NoError(tb, err)
	return meter.Spent() + e.Stats.Work
}

func TestTrivialTasksTakeWorkAndMemoryInProportionToTheirSize(t *testing.T) {
	const small, factor = 2000, 4 // a square would give 16 times as much
	for name, s := range shapes {
		for _, onSchemas := range []bool{true, false} {
			t.Run(fmt.Sprintf("%s, schemas allowed: %t", name, onSchemas), func(t *testing.T) {
				var work, bytes [2]float64
				for i, size := range []int{small, factor * small} {
					var before, after runtime.MemStats
					text := s.ofSize(size)
					runtime.ReadMemStats(&before)
					work[i] = float64(solveCounted(t, text, onSchemas))
					runtime.ReadMemStats(&after)
					bytes[i] = float64(after.TotalAlloc - before.TotalAlloc)
				}
				assert.Less(t, work[1]/work[0], 1.5*factor)
				assert.Less(t, work[1]/(factor*small), 10_000.0, "work for each part")
				assert.Less(t, bytes[1]/bytes[0], 2.0*factor)
			})
		}
	}
}

func BenchmarkTrivialTasks(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(shapes)) {
		for _, size := range []int{2000, 20_000} {
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				text := shapes[name].ofSize(size)
				for b.Loop() {
					b.ReportMetric(float64(solveCounted(b, text, true))/float64(size), "work/size")
				}
			})
		}
	}
}

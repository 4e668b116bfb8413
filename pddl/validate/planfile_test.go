package validate_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/validate"
)

// Each of these is the one plan for the ferry example that takes the direct crossing.
var planForms = map[string]string{
	"plain":     "(board mainland)\n(cross mainland island)\n(land island)\n; cost = 9.6 (general cost)\n",
	"free":      "\ufeff( BOARD\u00a0mainland )(cross mainland ; onwards\r\n island)\r(land\tisland )",
	"numbered":  "0: (board mainland)\n1 : (cross mainland island)\nStep 2:(land island)",
	"listed":    "My plan\n```\n1. (board mainland)\n2) (cross mainland island)\n- (land island)\n```\n",
	"timed":     "0.001: (board mainland) [1.000]\n10.0: (land island)  [D:1.00; C:0.10]\n2.5: (cross mainland island)[1]",
	"two lines": "Plan size: 3\n1:\n(board mainland)\n \n2:\n(cross mainland island)\n \n3:\n(land island)\n",
	"bare":      "board mainland\ncross mainland island\nland island",
	"FF": "ff: parsing domain file\nCueing down from goal distance:    3 into depth [1]\n     2     [1]\n     0\n\n" +
		"ff: found legal plan as follows\n\nstep    0: BOARD MAINLAND\n        1: CROSS MAINLAND ISLAND\n        2: LAND ISLAND\n" +
		"        3: REACH-GOAL\n\ntime spent:    0.00 seconds\n               0.00 seconds total time\n",
	"a log": "[t=0.01s, 9 KB] Solution found!\nboard mainland (1)\ncross mainland island (9)\nland island (0)\n[t=0.01s, 9 KB] Plan length: 3 step(s).\n",
	"a log with lines that start like steps": "Board ready\n3 relevant atoms\n1: x\n(note)\nboard mainland (1)\ncross mainland island (9)\nland island (0)\n" +
		"[t=0.01s] Plan length: 3 step(s).\nLand island\ncross exit code: 0\n",
	"an anytime log": "board skerry (1)\n[t=1s] Plan length: 1 step(s).\n[t=2s] Solution found!\r\n" +
		"board mainland (1)\r\ncross mainland island (9)\r\nland island (0)\r\n[t=2s] Plan length: 3 step(s).\r\n",
	"part of a log": "Cross the file out\nboard mainland (1)\ncross mainland island (9)\nland island (0)\nLand intermediate file output.sas\n",
	"an FF log with lines that start like steps": "board 'FERRY' defined\n 4: x\nff: found legal plan as follows\n" +
		"step 0: BOARD MAINLAND\n 1: CROSS MAINLAND ISLAND\n 2: LAND ISLAND\n\ntime spent: 0.00 seconds\nland island\n",
	"JSON":        `{"status": "solved", "stats": {"plan": []}, "plan": ["(board mainland)", "(cross mainland \u0069sland)", "(land island)"], "cost": 9.6}`,
	"fenced JSON": "```json\n[\"(board mainland)\", \"(cross mainland island)\", \"(land island)\"]\n```\n",
	"a JSON list": "\ufeff [\r\n\"(board mainland)\", \"CROSS mainland island\", \"(land island)\"]\n",
	"a sentence":  "Board the ferry like this:\n(board mainland)\n(cross mainland island)\n(land island)\n; Plan length: 0 step(s).",
}

var brokenPlans = map[string]string{
	"(board mainland)\n  (land island)": "plan:2:3: error: step 2, (land island): the precondition (aboard island) does not hold",
	"\n(board mainland)":                "plan:2:1: error: the goal (ashore island) does not hold after 1 step",
	"":                                  "plan:1:1: error: the goal (ashore island) does not hold after 0 steps",
	"0: BORD MAINLAND":                  `plan:1:4: error: step 1, (bord mainland): unknown action "bord"; did you mean "board"?`,
	"(board mainland\n(land mainland)":  "plan:1:1: error: this parenthesis is never closed",
	"(board mainland))":                 "plan:1:17: error: one closing parenthesis too many",
	"()":                                "plan:1:1: error: the step names no action",
	"board mainland\nland mainlnd":      `plan:2:1: error: step 2, (land mainlnd): unknown object "mainlnd"`,
	"(board mainland)\nland\n(land mainland)":                                  `plan:2:1: error: step 2, (land): "land" takes 1 argument, not 0`,
	"Done!\nboard mainland (1)\nland isle (1)\n[t=1s] Plan length: 2 step(s).": `plan:3:1: error: step 2, (land isle): unknown object "isle"`,
	"{\"plan\": [\"(board mainland)\",\n \"(land island)\"]}":                  "plan:2:2: error: step 2, (land island): the precondition",
	`{"plan": []}`:                                   "plan:1:1: error: the goal (ashore island) does not hold after 0 steps",
	`{"status": "unsolvable", "plan": null}`:         `plan:1:1: error: the JSON holds no plan: its status is "unsolvable"`,
	`{"steps": ["(board mainland)"]}`:                `the JSON has no list of steps under "plan"`,
	`{"plan": ["(board mainland)", 2]}`:              "plan:1:31: error: the JSON is not a plan: expected a step",
	`{"plan": ["(board mainland)" "(land island)"]}`: "plan:1:30: error: the JSON is not a plan",
	`{"plan": ["(board mainland)", `:                 "the JSON is cut short",
	`{"plan": []} {"plan": []}`:                      "plan:1:14: error: more text follows the JSON",
	"no plan was found":                              "plan:1:1: error: expected a step",
	"board mainland\nlnad mainland":                  "plan:2:1: error: expected a step",
	"(board mainland)\nthen\n(land mainland)":        "plan:2:1: error: expected a step",
}

func TestPlanForms(t *testing.T) {
	task := tasktest.Example(t, "ferry").Parse(t)
	for name, text := range planForms {
		report, err := validate.File(t.Context(), task, pddl.Source{Name: "plan", Text: []byte(text)})
		require.NoError(t, err, name)
		assert.Equal(t, validate.Report{Steps: 3, Cost: 9.6}, report, name)
	}
}

func TestFaultsArePlacedInTheFile(t *testing.T) {
	task := tasktest.Example(t, "ferry").Parse(t)
	for text, want := range brokenPlans {
		_, err := validate.File(t.Context(), task, pddl.Source{Name: "plan", Text: []byte(text)})
		assert.ErrorContains(t, err, want)
	}
}

func FuzzPlan(f *testing.F) {
	for _, text := range planForms {
		f.Add([]byte(text))
	}
	for text := range brokenPlans {
		f.Add([]byte(text))
	}
	task := tasktest.Example(f, "ferry").Parse(f)
	f.Fuzz(func(t *testing.T, text []byte) {
		report, err := validate.File(t.Context(), task, pddl.Source{Name: "plan", Text: text})
		if err == nil {
			require.GreaterOrEqual(t, report.Steps, 3)
			return
		}
		var fault *validate.Error
		require.ErrorAs(t, err, &fault)
		require.Positive(t, fault.Diagnostic.Line)
	})
}

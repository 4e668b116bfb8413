package main

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestJSONListsWhatIsBlamed(t *testing.T) {
	for name, want := range map[string]string{
		"why-too-few-cups": `{"goals": ["(served guest1)", "(served guest2)"],
			"missing_facts": ["(cup-at mug2 hall)"], "missing_values": [], "unwanted_facts": []}`,
		"why-cost-has-no-value": `{"goals": ["(at loft)"], "missing_facts": [], "missing_values": ["(len den loft)"], "unwanted_facts": []}`,
		"why-needs-two-objects": `{"goals": ["(game-played)"], "missing_facts": [], "missing_values": [], "unwanted_facts": [], "actions": ["rally"]}`,
		"why-counted-resource-runs-out": `{"goals": ["(at oasis)"],
			"missing_facts": ["(water n4)"], "missing_values": [], "unwanted_facts": ["(water n3)"], "used_up": ["(water n3)"]}`,
	} {
		var object struct{ Blamed json.RawMessage }
		run := runPlan(t, example(t, "cases", name), 11, "--json", "domain.pddl", "problem.pddl")
		require.NoError(t, json.Unmarshal([]byte(run.stdout.String()), &object))
		assert.JSONEq(t, want, string(object.Blamed), name)
	}
	assert.NotContains(t, runPlan(t, example(t, "courier"), 0, "--json", "domain.pddl", "problem.pddl").stdout.String(), "blamed")
}

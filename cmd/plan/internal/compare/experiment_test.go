package compare

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
	"github.com/cairn-planner/cairn/internal/generate"
)

func TestParseSizes(t *testing.T) {
	for text, want := range map[string][]int{
		"7": {7}, "3..6": {3, 4, 5, 6}, "20..70+20": {20, 40, 60},
		"10..200": {10, 14, 19, 27, 38, 53, 74, 103, 143, 200},
		"":        nil, "0": nil, "5..3": nil, "1..": nil, "1..9+0": nil, "5+1": nil, "1..99999+1": nil,
	} {
		got, err := parseSizes(text)
		assert.Equal(t, want, got, text)
		assert.Equal(t, want == nil, err != nil, text)
	}
}

func TestSplitWords(t *testing.T) {
	words, err := SplitWords(` C:\bin\ff --search 'astar(lmcut(), "x")'  a"b c"d '' $HOME;ls `)
	require.NoError(t, err)
	assert.Equal(t, []string{`C:\bin\ff`, "--search", `astar(lmcut(), "x")`, "ab cd", "", "$HOME;ls"}, words)
	_, err = SplitWords(`say "hello`)
	assert.EqualError(t, err, `a " is not closed`)
}

func TestShardsShareOutEveryRunEvenly(t *testing.T) {
	tasks, err := Series(generate.Kinds()[0], "1..7", 0)
	require.NoError(t, err)
	experiment := Experiment{Tasks: tasks, Configs: DefaultConfigs()}
	for _, count := range []int{1, 2, 5, 6, 50} {
		seen := map[results.Key]int{}
		for number := 1; number <= count; number++ {
			runs := experiment.Runs(Shard{number, count})
			assert.InDelta(t, 49.0/float64(count), len(runs), 1.99)
			configs := map[string]bool{}
			for _, run := range runs {
				seen[run.Key()]++
				configs[run.Config.Name] = true
			}
			if count == 2 || count == 6 {
				assert.Len(t, configs, 7, "no configuration is tied to a shard")
			}
		}
		require.Len(t, seen, 49)
		for _, times := range seen {
			assert.Equal(t, 1, times)
		}
	}
}

func TestTheDefaultPlannerMovesNoRunToAnotherShard(t *testing.T) {
	tasks, err := Series(generate.Kinds()[0], "1..7", 0)
	require.NoError(t, err)
	with, without := Experiment{Tasks: tasks, Configs: DefaultConfigs()}, Experiment{Tasks: tasks, Configs: DefaultConfigs()[:6]}
	assert.Subset(t, with.Runs(Shard{2, 4}), without.Runs(Shard{2, 4}))
}

func TestDefaultShard(t *testing.T) {
	for variables, want := range map[string]Shard{
		"":                                  {1, 1},
		"ID=0 MIN=0 MAX=3 STEP=1 COUNT=4":   {1, 4},
		"ID=4 MIN=1 MAX=4 STEP=1 COUNT=4":   {4, 4},
		"ID=15 MIN=5 MAX=20 STEP=5 COUNT=4": {3, 4},
		"ID=2 MIN=1 MAX=7 STEP=1 COUNT=3":   {},
		"ID=2":                              {},
	} {
		environment := map[string]string{}
		for setting := range strings.FieldsSeq(variables) {
			name, value, _ := strings.Cut(setting, "=")
			environment["SLURM_ARRAY_TASK_"+name] = value
		}
		got, err := DefaultShard(func(name string) string { return environment[name] })
		assert.Equal(t, want, got, variables)
		assert.Equal(t, want == Shard{}, err != nil, variables)
	}
}

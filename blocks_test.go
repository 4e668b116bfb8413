package cairn_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/tasktest"
)

var (
	namePattern  = regexp.MustCompile(`[?:]?[a-z][a-z0-9-]*`)
	atomsPattern = regexp.MustCompile(`(\s*(\(not \([^()]*\)\)|\([^():?]*\)))+`)
	atomPattern  = regexp.MustCompile(`\(not \([^()]*\)\)|\([^()]*\)`)
)

// disguise changes every name, and the order of the actions, initial atoms and goals.
func disguise(task generate.Task, seed uint64) tasktest.Text {
	random := rand.New(rand.NewPCG(seed, 2))
	shuffled := func(items []string) []string {
		random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
		return items
	}
	actions := strings.Split(strings.TrimSuffix(strings.TrimSpace(task.Domain), ")"), "(:action")
	shuffled(actions[1:])
	domain := strings.Join(actions, "(:action") + ")"
	problem := atomsPattern.ReplaceAllStringFunc(task.Problem, func(atoms string) string {
		return " " + strings.Join(shuffled(atomPattern.FindAllString(atoms, -1)), " ")
	})

	names := map[string]string{}
	rename := func(name string) string {
		if name[0] == ':' || name[0] == '?' || slices.Contains([]string{"define", "domain", "problem", "and", "not", "object"}, name) {
			return name
		}
		if names[name] == "" {
			names[name] = fmt.Sprintf("n%d-%d", random.IntN(1000), len(names))
		}
		return names[name]
	}
	return tasktest.Text{Domain: namePattern.ReplaceAllStringFunc(domain, rename), Problem: namePattern.ReplaceAllStringFunc(problem, rename)}
}

func TestBlocksWorldsGetShortPlansInAnyDisguise(t *testing.T) {
	steps := func(task generate.Task, seed uint64) int {
		result := solve(t, disguise(task, seed), exactCounts)
		assert.Equal(t, cairn.Solved, result.Status)
		assert.Less(t, result.Stats.Evaluated, int64(4*len(result.Plan.Steps)), task.Name)
		return len(result.Plan.Steps)
	}
	for seed := range uint64(12) {
		n := 20 + 5*int(seed)
		assert.Equal(t, 2*(n-1), steps(generate.Stack(n, seed), seed))
		assert.Equal(t, 2*n, steps(generate.Reverse(n, seed), seed))
		assert.LessOrEqual(t, steps(generate.Blocks(n, seed), seed), 4*n-4)
		assert.LessOrEqual(t, steps(generate.Blocks3(n/2, seed), seed), n-2)
	}
}

func TestGoalsThatPlaceEveryBlock(t *testing.T) {
	for seed := range uint64(20) {
		const n = 40
		task := generate.Blocks(n, seed)
		start, goal, _ := strings.Cut(task.Problem, "(:goal (and")
		for i := 1; i <= n; i++ {
			if !strings.Contains(goal, fmt.Sprintf("(on b%d ", i)) {
				goal = fmt.Sprintf(" (on-table b%d)%s", i, goal)
			}
			if !strings.Contains(goal, fmt.Sprintf(" b%d)\n", i)) && seed%2 == 0 && !strings.Contains(goal, fmt.Sprintf(" b%d)))", i)) {
				goal = fmt.Sprintf(" (clear b%d)%s", i, goal)
			}
		}
		task.Problem = start + "(:goal (and" + goal
		result := solve(t, disguise(task, seed), exactCounts)
		assert.Equal(t, cairn.Solved, result.Status)
		assert.LessOrEqual(t, len(result.Plan.Steps), 4*n-4)
		assert.Less(t, result.Stats.Evaluated, int64(8*n))
	}
}

func TestHookSavesEvaluations(t *testing.T) {
	evaluations := map[cairn.Switch]int64{}
	for seed := range uint64(10) {
		for _, prune := range []cairn.Switch{cairn.On, cairn.Off} {
			evaluations[prune] += solve(t, textOf(generate.Blocks(8, seed)), cairn.Options{Search: cairn.SearchEHC, Prune: prune}).Stats.Evaluated
		}
	}
	assert.Less(t, 2*evaluations[cairn.On], evaluations[cairn.Off])
}

func TestPublishedBlocksLengths(t *testing.T) {
	for blocks, published := range map[int]int{35: 118, 61: 210, 88: 284, 146: 530, 160: 556} {
		result := solve(t, tasktest.Shared(t, fmt.Sprintf("blocks/ipc23-%d.pddl", blocks)), cairn.Options{})
		assert.Equal(t, cairn.Solved, result.Status)
		assert.LessOrEqual(t, len(result.Plan.Steps), published)
	}
}

package cairn_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/ground"
)

var measureSeed = flag.Uint64("forgotten", 0, "the `seed` with which TestForgottenFactsOfManyDomains runs; 0 skips it")

var (
	comment     = regexp.MustCompile(`;.*`)
	initialFact = regexp.MustCompile(`\(\s*=\s*\([^()]*\)[^()]*\)|\([^()]*\)`)
)

// splitInit returns a problem's initial facts and values, and the text around them.
func splitInit(problem string) (before string, facts []string, after string) {
	problem = strings.ToLower(comment.ReplaceAllString(problem, ""))
	start := strings.Index(problem, ":init") + len(":init")
	end := start
	for depth := 1; depth > 0; end++ {
		depth += strings.Count(problem[end:end+1], "(") - strings.Count(problem[end:end+1], ")")
	}
	for _, fact := range initialFact.FindAllString(problem[start:end-1], -1) {
		facts = append(facts, strings.NewReplacer("( ", "(", " )", ")").Replace(strings.Join(strings.Fields(fact), " ")))
	}
	return problem[:start] + " ", facts, problem[end-1:]
}

// changed returns a task with the change to its initial state that is blamed.
func changed(text tasktest.Text, blame pddl.Blame) tasktest.Text {
	before, facts, after := splitInit(text.Problem)
	facts = append(slices.DeleteFunc(facts, func(f string) bool { return slices.Contains(blame.UnwantedFacts, f) }), blame.MissingFacts...)
	for _, value := range blame.MissingValues {
		facts = append(facts, "(= "+value+" 1)")
	}
	return tasktest.Text{Domain: text.Domain, Problem: before + strings.Join(facts, " ") + after}
}

// tally counts how explanations fare on tasks that lack one initial fact.
type tally struct {
	limit time.Duration // for each run, or 0

	tasks, undecided              int
	reachable, solved             int // with what the explanation names
	sameFact, samePredicate, goal int
}

// within returns a context that ends after a multiple of the limit.
func (y *tally) within(t *testing.T, limits int) (context.Context, context.CancelFunc) {
	t.Helper()
	if y.limit == 0 {
		return context.WithCancel(t.Context())
	}
	return context.WithTimeout(t.Context(), time.Duration(limits)*y.limit)
}

func (y *tally) solve(t *testing.T, text tasktest.Text, limits int) *cairn.Result {
	t.Helper()
	ctx, cancel := y.within(t, limits)
	defer cancel()
	result, err := solveUntil(ctx, text, cairn.Options{Threads: 1})
	if !errors.Is(err, context.DeadlineExceeded) {
		require.NoError(t, err)
	}
	return result
}

// forget deletes random initial facts of a solvable task, until it finds one without which there is no plan.
func (y *tally) forget(t *testing.T, name string, text tasktest.Text, random *rand.Rand) {
	t.Helper()
	const mostTries = 30
	_, facts, _ := splitInit(text.Problem)
	random.Shuffle(len(facts), func(i, j int) { facts[i], facts[j] = facts[j], facts[i] })
	for _, fact := range facts[:min(len(facts), mostTries)] {
		lacking := changed(text, pddl.Blame{UnwantedFacts: []string{fact}})
		switch y.solve(t, lacking, 1).Status {
		case cairn.Unsolvable:
			y.judge(t, name, lacking, fact)
			return
		case cairn.Stopped:
			y.undecided++
		}
	}
}

func (y *tally) judge(t *testing.T, name string, lacking tasktest.Text, fact string) {
	t.Helper()
	const patience = 20 // times the limit
	start := time.Now()
	result := y.solve(t, lacking, patience)
	took, blame := time.Since(start), result.Blame
	named := slices.Concat(blame.MissingFacts, blame.MissingValues, blame.UnwantedFacts)
	count := func(counter *int, holds bool, word string) string {
		if !holds {
			return strings.Repeat("-", len(word))
		}
		*counter++
		return word
	}
	ctx, cancel := y.within(t, patience) // a task that is solved at once may be too large to ground
	defer cancel()
	_, err := ground.Ground(ctx, changed(lacking, blame).Parse(t))
	reachable := err == nil && named != nil
	solved := reachable && y.solve(t, changed(lacking, blame), patience).Status == cairn.Solved
	fact = strings.TrimPrefix(fact[:strings.Index(fact, ")")+1], "(= ")
	predicate := func(atom string) string { return strings.Fields(strings.Trim(atom, "()"))[0] }
	y.tasks++
	t.Log(count(&y.reachable, reachable, "reachable"), count(&y.solved, solved, "solved"),
		count(&y.sameFact, slices.Equal(named, []string{fact}), "same"),
		count(&y.samePredicate, len(named) == 1 && predicate(named[0]) == predicate(fact), "alike"),
		count(&y.goal, !slices.Contains(blame.Goals, fact) && slices.ContainsFunc(named, func(f string) bool { return slices.Contains(blame.Goals, f) }), "goal"),
		took.Round(time.Millisecond), name, "lacks", fact, "blamed", named)
}

func (y *tally) String() string {
	return fmt.Sprintf("of %d tasks, what is named makes the goal reachable in %d and gives a plan in %d; it is the deleted fact in %d, "+
		"one of its predicate in %d, and merely a goal in %d; %d deletions were left undecided",
		y.tasks, y.reachable, y.solved, y.sameFact, y.samePredicate, y.goal, y.undecided)
}

func generated(t *testing.T, kind generate.Kind, size int, seed uint64) (string, tasktest.Text) {
	t.Helper()
	task, err := kind.Generate(size, seed)
	require.NoError(t, err)
	return task.Name, textOf(task)
}

func TestForgottenFactsAreFound(t *testing.T) {
	var y tally
	random := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(4) {
		for _, kind := range generate.Kinds() {
			size := 3
			if kind.Name == "tyreworld" {
				size = 1
			}
			name, text := generated(t, kind, size, seed)
			y.forget(t, name, text, random)
		}
		for _, example := range []string{"courier", "ferry", "lanterns", "laundry"} {
			y.forget(t, example, tasktest.Example(t, example), random)
		}
	}
	require.GreaterOrEqual(t, y.tasks, 40, &y)
	assert.Equal(t, y.tasks, y.solved, &y)
	assert.GreaterOrEqual(t, y.sameFact, y.tasks*2/3, &y)
	assert.Zero(t, y.goal, &y)
}

// TestForgottenFactsOfManyDomains is the measure in docs/messages.md. It takes the folders in turn, and from
// each the next task that is solved within the limit.
func TestForgottenFactsOfManyDomains(t *testing.T) {
	if *measureSeed == 0 {
		t.Skip("it takes minutes; give -forgotten SEED")
	}
	const wanted = 200
	y := tally{limit: 300 * time.Millisecond}
	random := rand.New(rand.NewPCG(*measureSeed, 0))
	var folders [][]string
	for _, problem := range slices.Concat(tasktest.SharedProblems(t, "paper/*"), tasktest.SharedProblems(t, "optimal/*"), tasktest.SharedProblems(t, "ipc/*")) {
		if len(folders) == 0 || filepath.Dir(folders[len(folders)-1][0]) != filepath.Dir(problem) {
			folders = append(folders, nil)
		}
		folders[len(folders)-1] = append(folders[len(folders)-1], problem)
	}
	domains := map[string]bool{}
	use := func(name string, text tasktest.Text, domain string) {
		if before := y.tasks; y.tasks < wanted && y.solve(t, text, 1).Status == cairn.Solved {
			if y.forget(t, name, text, random); y.tasks > before {
				domains[domain] = true
			}
		}
	}
	for round := 0; y.tasks < wanted; round++ {
		for _, kind := range generate.Kinds() {
			name, text := generated(t, kind, 3+round%6, random.Uint64())
			use(name, text, kind.Name)
		}
		for _, problems := range folders {
			if round < len(problems) {
				use(problems[round], tasktest.Shared(t, problems[round]), filepath.Dir(problems[round]))
			}
		}
	}
	t.Log(len(domains), "folders and generators;", &y)
	assert.GreaterOrEqual(t, y.reachable, wanted*9/10)
}

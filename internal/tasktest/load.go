// Package tasktest gives tests their tasks: examples, shared ones and random ones.
package tasktest

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/pddl"
)

// Text is a task as PDDL.
type Text struct{ Domain, Problem string }

// Sources returns the two texts as the files domain.pddl and problem.pddl.
func (t Text) Sources() (domain, problem pddl.Source) {
	return pddl.Source{Name: "domain.pddl", Text: []byte(t.Domain)}, pddl.Source{Name: "problem.pddl", Text: []byte(t.Problem)}
}

// String returns both definitions, for failure messages.
func (t Text) String() string { return t.Domain + "\n" + t.Problem }

// Parse returns the task, or fails the test.
func (t Text) Parse(tb testing.TB) *pddl.Task {
	tb.Helper()
	domain, problem := t.Sources()
	task, _, err := pddl.Parse(tb.Context(), domain, problem)
	require.NoError(tb, err)
	return task
}

// Parse returns the task of two texts, or fails the test.
func Parse(tb testing.TB, domain, problem string) *pddl.Task {
	tb.Helper()
	return Text{domain, problem}.Parse(tb)
}

// Path returns the path of a file given from the top of the project, such as "testdata/courier".
func Path(name string) string {
	_, self, _, _ := runtime.Caller(0)
	if filepath.IsAbs(self) {
		return filepath.Join(self, "..", "..", "..", name)
	}
	// Under -trimpath, tests still run inside the project.
	dir, _ := os.Getwd()
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return filepath.Join(dir, name)
}

// Example reads a folder of testdata, such as "courier" or "cases/meaning-nested-when".
func Example(tb testing.TB, folder string) Text {
	tb.Helper()
	return readFiles(tb, Path(filepath.Join("testdata", folder, "problem.pddl")))
}

// SharedPath returns the path of a file under ../shared. It skips the test if that is absent.
func SharedPath(tb testing.TB, name string) string {
	tb.Helper()
	path := Path(filepath.Join("..", "shared", name))
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("../shared/%s is absent", name)
	}
	return path
}

// Shared reads a problem under ../shared/tasks, such as "blocks/stack-100.pddl", with the domain
// beside it. It skips the test if the problem is absent.
func Shared(tb testing.TB, problem string) Text {
	tb.Helper()
	return readFiles(tb, SharedPath(tb, filepath.Join("tasks", problem)))
}

// SharedProblems lists the problems in the folders under ../shared/tasks that match a pattern such
// as "ipc/*", in the form that Shared takes. It skips the test if the tasks are absent.
func SharedProblems(tb testing.TB, folders string) []string {
	tb.Helper()
	root := SharedPath(tb, "tasks")
	paths, err := filepath.Glob(filepath.Join(root, folders, "*.pddl"))
	require.NoError(tb, err)
	var problems []string
	for _, path := range paths {
		if !strings.Contains(filepath.Base(path), "domain") {
			problems = append(problems, path[len(root)+1:])
		}
	}
	return problems
}

func readFiles(tb testing.TB, problemPath string) Text {
	tb.Helper()
	problem, err := os.ReadFile(problemPath)
	require.NoError(tb, err)
	domain, err := os.ReadFile(domainBeside(problemPath))
	require.NoError(tb, err)
	return Text{string(domain), string(problem)}
}

// domainBeside follows the competitions' ways of naming a problem's own domain file.
func domainBeside(problemPath string) string {
	dir, file := filepath.Split(problemPath)
	stem := strings.TrimSuffix(file, ".pddl")
	prefix, _, _ := strings.Cut(stem, "-")
	for _, name := range []string{stem + "-domain.pddl", prefix + "-domain.pddl", "domain_" + file, "domain-" + file} {
		if _, err := os.Stat(dir + name); err == nil {
			return dir + name
		}
	}
	return dir + "domain.pddl"
}

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
)

// TestMain puts this binary on the PATH as plan, so that the tests see what a user sees.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"plan": main, "ff": main, "fast-downward.py": main})
}

// TestScripts runs testdata/scripts. Each starts beside a copy of the courier task, $EXAMPLES is the
// project's testdata, and "exits N COMMAND..." is like exec with an expected exit code.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/scripts",
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", example(t))
			return os.CopyFS(env.WorkDir, os.DirFS(example(t, "courier")))
		},
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		RequireExplicitExec: true,
	})
}

func exits(script *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := script.Exec(args[1], args[2:]...)
	if exited, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exited.ExitCode()
	} else {
		script.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		script.Fatalf("exit code %d, not %s", code, args[0])
	}
}

// example returns the absolute path of something in the project's testdata.
func example(t *testing.T, names ...string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("..", "..", "testdata", filepath.Join(names...)))
	require.NoError(t, err)
	return path
}

// A process is one call of a program.
type process struct {
	*exec.Cmd
	stdout, stderr strings.Builder
}

func newProcess(t *testing.T, folder, program string, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), program, args...)}
	p.Dir, p.Stdout, p.Stderr = folder, &p.stdout, &p.stderr
	return p
}

// finish waits for the process, after starting it if need be, and returns its exit code.
func (p *process) finish(t *testing.T) int {
	t.Helper()
	if p.Process == nil {
		require.NoError(t, p.Start())
	}
	_ = p.Wait()
	return p.ProcessState.ExitCode()
}

// runPlan runs plan in a folder, and checks its exit code.
func runPlan(t *testing.T, folder string, wantCode int, args ...string) *process {
	t.Helper()
	p := newProcess(t, folder, "plan", args...)
	code := p.finish(t)
	require.Equal(t, wantCode, code, p.stderr.String())
	return p
}

// withGrowingLimit tries time limits until one lets a run get far enough, however slow the machine is.
func withGrowingLimit(t *testing.T, gotFarEnough func(seconds string) bool) {
	t.Helper()
	for seconds := 0.5; !gotFarEnough(fmt.Sprint(seconds)); seconds *= 2 {
		require.Less(t, seconds, 60.0, "no time limit is long enough")
	}
}

// status returns the field of that name in what --json printed.
func (p *process) status(t *testing.T) string {
	t.Helper()
	var object struct{ Status string }
	require.NoError(t, json.Unmarshal([]byte(p.stdout.String()), &object))
	return object.Status
}

// folderWith returns a new folder that holds the task as domain.pddl and problem.pddl.
func folderWith(t *testing.T, task generate.Task) string {
	t.Helper()
	folder := t.TempDir()
	writeFile(t, folder, "domain.pddl", task.Domain)
	writeFile(t, folder, "problem.pddl", task.Problem)
	return folder
}

func writeFile(t *testing.T, folder, name, text string) {
	t.Helper()
	require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666))
}

func readFile(t *testing.T, folder, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(folder, name))
	require.NoError(t, err)
	return string(text)
}

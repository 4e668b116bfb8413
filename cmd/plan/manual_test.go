package main

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestManualHasEveryFlagOfTheHelp(t *testing.T) {
	folder := t.TempDir()
	help := runPlan(t, folder, 0, "--help").stdout.String()
	for _, command := range commands {
		help += runPlan(t, folder, 0, command.Name, "--help").stdout.String()
	}
	flags := regexp.MustCompile(`(?m)^  (?:-\w, )?--([\w-]+)`).FindAllStringSubmatch(help, -1)
	require.NotEmpty(t, flags)

	for request, prefix := range map[string]string{"--man": "--", "--completion=bash": "--", "--completion=zsh": "--", "--completion=fish": "-l "} {
		text := strings.ReplaceAll(runPlan(t, folder, 0, request).stdout.String(), `\-`, "-")
		for _, flag := range flags {
			assert.Contains(t, text, prefix+flag[1], request)
		}
		assert.NotContains(t, text, "cpu-profile", request)
	}
}

func TestShellsComplete(t *testing.T) {
	// Each prints the completions of the command line in $LINE.
	drivers := map[string]string{
		"bash": `eval "$(plan --completion bash)"; COMP_WORDS=($LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
			_plan; printf '%s\n' "${COMPREPLY[@]}"`,
		"fish": `plan --completion fish | source; complete --do-complete $LINE | cut -f1`,
	}
	folder := t.TempDir()
	writeFile(t, folder, "valley.pddl", "")
	for shell, driver := range drivers {
		t.Run(shell, func(t *testing.T) {
			if _, err := exec.LookPath(shell); err != nil {
				t.Skip(err)
			}
			for line, want := range map[string][]string{
				"plan val":                 {"validate", "valley.pddl"},
				"plan --time":              {"--time-limit"},
				"plan a b --search gr":     {"graphplan"},
				"plan agenda --max":        {"--max-states"},
				"plan agenda --ordering n": {"none"},
				"plan generate hano":       {"hanoi"},
				"plan check --anyt":        {},
				"plan --seed val":          {},
			} {
				p := newProcess(t, folder, shell, "-c", driver)
				p.Env = append(p.Environ(), "LINE="+line, "HOME="+t.TempDir())
				require.Zero(t, p.finish(t), p.stderr.String())
				assert.ElementsMatch(t, want, strings.Fields(p.stdout.String()), line)
			}
		})
	}
}

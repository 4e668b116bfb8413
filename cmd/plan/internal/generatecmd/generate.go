// Package generatecmd is plan generate, which writes a task of any size.
package generatecmd

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/xslices"
)

// Run carries out plan generate.
func Run(args []string) error {
	var kinds strings.Builder
	for _, kind := range generate.Kinds() {
		kinds.WriteString(base.HelpLine(kind.Name, kind.Summary))
	}
	flags := base.NewFlagSet("plan generate", base.Help{
		Usage: "plan generate KIND SIZE [flags]",
		About: "Writes a task that other planners also read. Without --out, the domain and then the\n" +
			"problem go to standard output.",
		Sections:      "Kinds, for a size N:\n" + kinds.String(),
		FirstOperands: kindNames(),
		Examples: []string{
			"plan generate blocks 100 --seed 7 --out tasks",
			"plan tasks/domain.pddl tasks/problem.pddl",
		},
	})
	flags.Group("Flags")
	seed := flags.Uint64("seed", 0, "`N` choose among the tasks of this size (default: 0)")
	folder := flags.StringP("out", "o", "", "`FOLDER` write domain.pddl and problem.pddl there")
	operands, err := flags.ParseOperands(args, 2, 2)
	if err != nil {
		return err
	}

	kind, err := FindKind(operands[0])
	if err != nil {
		return flags.Mistake("%v", err)
	}
	size, err := base.ParsePositive(operands[1])
	if err != nil {
		return flags.Mistake("bad size %q: %v", operands[1], err)
	}
	task, err := kind.Generate(size, *seed)
	if err != nil {
		return base.UsageError("%v", err)
	}
	if !flags.Changed("out") {
		return base.WriteStdout([]byte(task.Domain + "\n" + task.Problem))
	}
	return saveTask(task, *folder)
}

func kindNames() []string {
	return xslices.Map(generate.Kinds(), func(kind generate.Kind) string { return kind.Name })
}

// FindKind returns the kind of task that has a name.
func FindKind(name string) (generate.Kind, error) {
	index, err := base.Choose[int](name, kindNames())
	if err != nil {
		return generate.Kind{}, fmt.Errorf("unknown kind %q: %w", name, err)
	}
	return generate.Kinds()[index], nil
}

// saveTask replaces only files that look generated: these two names are also what people call their own.
func saveTask(task generate.Task, folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return outfile.Unwritable(folder, err)
	}
	paths := []string{filepath.Join(folder, "domain.pddl"), filepath.Join(folder, "problem.pddl")}
	files := make([]*outfile.File, len(paths))
	for i, path := range paths {
		file, err := outfile.Prepare(path)
		if err != nil {
			return err
		}
		if file.IsRegular() && !mayReplace(path) {
			return base.UsageError("cannot write %s: it exists, and plan generate did not write it", path)
		}
		files[i] = file
	}
	for i, text := range []string{task.Domain, task.Problem} {
		if err := files[i].Write([]byte(generatedMark + text)); err != nil {
			return err
		}
	}
	fmt.Fprintf(os.Stderr, "Wrote %s and %s\n", paths[0], paths[1])
	return nil
}

const generatedMark = "; Written by plan generate, which may replace this file.\n"

func mayReplace(path string) bool {
	text, err := os.ReadFile(path)
	return os.IsNotExist(err) || strings.HasPrefix(string(text), generatedMark)
}

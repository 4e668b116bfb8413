package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
	"github.com/cairn-planner/cairn/internal/generate"
)

func runGenerate(args []string) error {
	var kinds strings.Builder
	for _, kind := range generate.Kinds() {
		kinds.WriteString(helpLine(kind.Name, kind.Summary))
	}
	flags := newFlagSet("plan generate", help{
		usage: "plan generate KIND SIZE [flags]",
		about: "Writes a task that other planners also read. Without --out, the domain and then the\n" +
			"problem go to standard output.",
		sections: "Kinds, for a size N:\n" + kinds.String(),
		examples: []string{
			"plan generate blocks 100 --seed 7 --out tasks",
			"plan tasks/domain.pddl tasks/problem.pddl",
		},
	})
	flags.group("Flags")
	seed := flags.Uint64("seed", 0, "`N` choose among the tasks of this size (default: 0)")
	folder := flags.StringP("out", "o", "", "`FOLDER` write domain.pddl and problem.pddl there")
	operands, err := flags.parse(args, 2, 2)
	if err != nil {
		return err
	}

	kind, err := findKind(operands[0])
	if err != nil {
		return flags.mistake("%v", err)
	}
	size, err := parsePositive(operands[1])
	if err != nil {
		return flags.mistake("bad size %q: %v", operands[1], err)
	}
	task, err := kind.Generate(size, *seed)
	if err != nil {
		return usageError("%v", err)
	}
	if !flags.Changed("out") {
		return writeStdout([]byte(task.Domain + "\n" + task.Problem))
	}
	return saveTask(task, *folder)
}

func findKind(name string) (generate.Kind, error) {
	var names []string
	for _, kind := range generate.Kinds() {
		if kind.Name == name {
			return kind, nil
		}
		names = append(names, kind.Name)
	}
	return generate.Kind{}, fmt.Errorf("unknown kind %q: want one of %s%s", name, strings.Join(names, ", "), didYouMean(name, names, ""))
}

// saveTask replaces only files that look generated: these two names are also what people call their own.
func saveTask(task generate.Task, folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return &outfile.Error{Path: folder, Err: outfile.Cause(err)}
	}
	paths := []string{filepath.Join(folder, "domain.pddl"), filepath.Join(folder, "problem.pddl")}
	files := make([]*outfile.File, len(paths))
	for i, path := range paths {
		file, err := outfile.Prepare(path)
		if err != nil {
			return err
		}
		if file.IsRegular() && !mayReplace(path) {
			return usageError("cannot write %s: it exists, and plan generate did not write it", path)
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

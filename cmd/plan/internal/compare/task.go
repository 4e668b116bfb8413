// Package compare runs planners on tasks, each run in its own process, and records what came of it.
package compare

import (
	"cmp"
	"fmt"
	"hash"
	"hash/fnv"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
	"github.com/cairn-planner/cairn/internal/generate"
)

// A Task is a problem with its domain, on disk or generated.
type Task struct {
	results.Task
	Series string // "" if the task belongs to none
	Size   int

	DomainPath, ProblemPath string         // absolute; "" for a generated task
	generated               *generate.Task // written out for each run
}

// taskOnDisk names a task after its problem's folder and file.
func taskOnDisk(domainPath, problemPath string) (Task, error) {
	digest := newDigest()
	paths := []string{domainPath, problemPath}
	for i, path := range paths {
		err := copyFile(digest, path)
		if err == nil {
			paths[i], err = filepath.Abs(path)
		}
		if err != nil {
			return Task{}, unreadable(path, err)
		}
	}
	task := Task{DomainPath: paths[0], ProblemPath: paths[1]}
	task.Task = results.Task{
		Domain:  domainLabel(task.DomainPath, task.ProblemPath),
		Problem: problemLabel(task.DomainPath, task.ProblemPath),
		Digest:  digestText(digest),
	}
	// A name like "stack-20" has a size. One like "p03-s7" or "prob-10-1" has not.
	if family, number, found := strings.Cut(task.Problem, "-"); found {
		if size, err := strconv.Atoi(number); err == nil && size > 0 {
			task.Series, task.Size = task.Domain+"/"+family, size
		}
	}
	return task, nil
}

// domainFolder returns the folder that a task is filed under: the problem's, or the one above it that
// holds the domain file or its "domains" folder.
func domainFolder(domainPath, problemPath string) string {
	folder := filepath.Dir(domainPath)
	if filepath.Base(folder) == "domains" {
		folder = filepath.Dir(folder)
	}
	if below, err := filepath.Rel(folder, problemPath); err == nil && filepath.IsLocal(below) {
		return folder
	}
	return filepath.Dir(problemPath)
}

func domainLabel(domainPath, problemPath string) string {
	return strings.ToValidUTF8(filepath.Base(domainFolder(domainPath, problemPath)), "?")
}

func problemLabel(domainPath, problemPath string) string {
	below, _ := filepath.Rel(domainFolder(domainPath, problemPath), problemPath) // both are absolute
	name := strings.TrimPrefix(filepath.ToSlash(withoutExtension(below)), "instances/")
	return strings.ToValidUTF8(name, "?") // as it will come back from JSON
}

func withoutExtension(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

func copyFile(to io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read from
	_, err = io.Copy(to, file)
	return err
}

// newDigest only has to tell files apart, and a cryptographic package would slow every start.
func newDigest() hash.Hash64 { return fnv.New64a() }

func digestText(digest hash.Hash64) string { return fmt.Sprintf("%016x", digest.Sum64()) }

func unreadable(path string, err error) error {
	return fmt.Errorf("cannot read %s: %w", path, outfile.Cause(err))
}

// files returns the task's paths. A generated task is first written into the folder.
func (t *Task) files(folder string) (domainPath, problemPath string, err error) {
	if t.generated == nil {
		return t.DomainPath, t.ProblemPath, nil
	}
	domainPath, problemPath = filepath.Join(folder, "domain.pddl"), filepath.Join(folder, "problem.pddl")
	if err = os.WriteFile(domainPath, []byte(t.generated.Domain), 0o666); err == nil {
		err = os.WriteFile(problemPath, []byte(t.generated.Problem), 0o666)
	}
	return domainPath, problemPath, err
}

// sortedOnce drops repeats, and puts the tasks in an order that every shard agrees on.
func sortedOnce(tasks []Task) []Task {
	tasks = slices.SortedFunc(slices.Values(tasks), func(a, b Task) int {
		return cmp.Or(cmp.Compare(a.Domain, b.Domain), cmp.Compare(a.Series, b.Series), cmp.Compare(a.Size, b.Size),
			cmp.Compare(a.Problem, b.Problem), cmp.Compare(a.Digest, b.Digest))
	})
	return slices.CompactFunc(tasks, func(a, b Task) bool { return a.Task == b.Task })
}

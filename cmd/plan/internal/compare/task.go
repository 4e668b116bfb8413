// Package compare runs planners on tasks, each run in its own process, and records what came of it.
package compare

import (
	"fmt"
	"hash/fnv"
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
	results.Listing
	DomainPath, ProblemPath string         // absolute; "" for a generated task
	generated               *generate.Task // written out for each run
}

// taskOnDisk names a task after its problem's folder and file.
func taskOnDisk(domainPath, problemPath string) (Task, error) {
	paths, texts := [2]string{domainPath, problemPath}, [2][]byte{}
	for i, path := range paths {
		var err error
		if texts[i], err = os.ReadFile(path); err == nil {
			paths[i], err = filepath.Abs(path)
		}
		if err != nil {
			return Task{}, outfile.Unreadable(path, err)
		}
	}
	task := Task{DomainPath: paths[0], ProblemPath: paths[1]}
	task.Domain, task.Problem = labels(task.DomainPath, task.ProblemPath)
	task.Digest = digestOf(texts[0], texts[1])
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

// labels names a task by two absolute paths, in valid UTF-8 as the names will come back from JSON.
func labels(domainPath, problemPath string) (domain, problem string) {
	folder := domainFolder(domainPath, problemPath)
	below, _ := filepath.Rel(folder, problemPath)
	problem = strings.TrimPrefix(filepath.ToSlash(withoutExtension(below)), "instances/")
	return strings.ToValidUTF8(filepath.Base(folder), "?"), strings.ToValidUTF8(problem, "?")
}

func withoutExtension(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// digestOf only has to tell tasks apart, and a cryptographic package would slow every start.
func digestOf(domain, problem []byte) string {
	digest := fnv.New64a()
	digest.Write(domain)
	digest.Write(problem)
	return fmt.Sprintf("%016x", digest.Sum64())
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
	tasks = slices.SortedFunc(slices.Values(tasks), func(a, b Task) int { return a.Compare(b.Listing) })
	return slices.CompactFunc(tasks, func(a, b Task) bool { return a.Task == b.Task })
}

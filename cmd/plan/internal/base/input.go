package base

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/pddl"
)

// stdinPath is the path that stands for standard input.
const stdinPath = "-"

// ReadSources reads a domain and a problem. A path given twice is read once, as a pipe must be.
func ReadSources(domainPath, problemPath string) (domain, problem pddl.Source, err error) {
	if domain, err = ReadSource(domainPath); err != nil || problemPath == domainPath {
		return domain, domain, err
	}
	problem, err = ReadSource(problemPath)
	return domain, problem, err
}

// ReadSource reads a file, or standard input.
func ReadSource(path string) (pddl.Source, error) {
	name, file := "<stdin>", os.Stdin
	if path != stdinPath {
		opened, err := os.Open(path)
		if err != nil {
			return pddl.Source{}, outfile.Unreadable(path, err)
		}
		defer opened.Close() //nolint:errcheck // only read from
		name, file = path, opened
	}

	text, err := readAll(file)
	switch {
	case errors.Is(err, errTooLarge):
		return pddl.Source{}, tooLarge(name)
	case err != nil:
		return pddl.Source{}, outfile.Unreadable(name, err)
	default:
		return pddl.Source{Name: name, Text: text}, nil
	}
}

var errTooLarge = errors.New("file too large")

// readAll refuses a regular file by its size, and an endless stream once it has passed the limit.
func readAll(file *os.File) ([]byte, error) {
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if info.Size() > pddl.MaxFileSize {
			return nil, errTooLarge
		}
		text := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
		_, err := text.ReadFrom(file)
		return text.Bytes(), err
	}
	text, err := io.ReadAll(io.LimitReader(file, pddl.MaxFileSize+1))
	if len(text) > pddl.MaxFileSize {
		return nil, errTooLarge
	}
	return text, err
}

func tooLarge(name string) error {
	return &pddl.ErrorList{Diagnostics: []pddl.Diagnostic{{
		File: name, Line: 1, Column: 1, Severity: pddl.Error,
		Message: fmt.Sprintf("the file is larger than the limit of %v", units.Bytes(pddl.MaxFileSize)),
	}}}
}

package compare

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
	"github.com/cairn-planner/cairn/cmd/plan/internal/sniff"
)

// Found is what some paths hold.
type Found struct {
	Tasks     []Task
	Skipped   []string      // files in folders that are named like PDDL and hold no definition
	TimeLimit time.Duration // what a suite list asks for, or 0
}

// Find collects the tasks of problem files, folders and suite lists. Domain files among the paths
// serve the problem files among them.
func Find(paths []string) (Found, error) {
	f := finder{domainsIn: map[string][]domainFile{}}
	var problems []string
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return Found{}, outfile.Unreadable(path, err)
		}
		var held sniff.Definitions
		if info.Mode().IsRegular() {
			held, _ = sniff.File(path) // a failure shows when the file is read in full
		}
		switch {
		case info.IsDir():
			err = f.addFolder(path)
		case held.Domain != "" && held.Problem == "":
			f.namedDomains = append(f.namedDomains, domainFile{path, held.Domain})
		case held.Problem != "" || isNamedPDDL(path):
			problems = append(problems, path)
		default:
			err = f.addSuite(path)
		}
		if err != nil {
			return Found{}, err
		}
	}
	for _, path := range problems {
		if err := f.addProblem(path); err != nil {
			return Found{}, err
		}
	}
	return f.Found, nil
}

type finder struct {
	Found
	namedDomains []domainFile
	domainsIn    map[string][]domainFile // by folder
}

type domainFile struct {
	path, name string
}

func isNamedPDDL(path string) bool { return strings.EqualFold(filepath.Ext(path), ".pddl") }

func (f *finder) addFolder(root string) error {
	before := len(f.Tasks)
	// The separator makes a link to a folder count as the folder.
	err := filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return outfile.Unreadable(path, err)
		}
		if entry.IsDir() || !isNamedPDDL(path) || strings.HasPrefix(entry.Name(), ".") {
			return nil
		}
		held, err := sniff.File(path)
		switch {
		case err != nil:
			return outfile.Unreadable(path, err)
		case held.Problem != "":
			return f.addProblem(path)
		case held.Domain == "":
			f.Skipped = append(f.Skipped, path)
		}
		return nil
	})
	if err == nil && len(f.Tasks) == before {
		return fmt.Errorf("found no problem files in %s", root)
	}
	return err
}

func (f *finder) addProblem(path string) error {
	domainPath, err := f.domainOf(path)
	if err != nil {
		return err
	}
	return f.add(domainPath, path)
}

func (f *finder) add(domainPath, problemPath string) error {
	task, err := taskOnDisk(domainPath, problemPath)
	if err == nil {
		f.Tasks = append(f.Tasks, task)
	}
	return err
}

// domainOf looks in the problem's own file, at a single domain among the paths, in the problem's
// folder and the two above it, and last at all domains among the paths.
func (f *finder) domainOf(problemPath string) (string, error) {
	held, err := sniff.File(problemPath)
	if err != nil {
		return "", outfile.Unreadable(problemPath, err)
	}
	if held.Domain != "" {
		return problemPath, nil
	}
	if len(f.namedDomains) == 1 && f.namedDomains[0].name == held.ForDomain {
		return f.namedDomains[0].path, nil
	}
	folder := filepath.Dir(problemPath)
	parent := filepath.Join(folder, "..")
	for _, place := range []string{folder, filepath.Join(parent, "domains"), parent, filepath.Join(parent, "..")} {
		if path := chooseDomain(f.domains(place), problemPath, held.ForDomain, place == folder); path != "" {
			return path, nil
		}
	}
	if path := chooseDomain(f.namedDomains, problemPath, held.ForDomain, true); path != "" {
		return path, nil
	}
	return "", fmt.Errorf("found no domain for %s; name it on the command line, or pair the two in a suite list", problemPath)
}

// chooseDomain goes by the competitions' file names, and then by the name that the problem asks for.
// A domain that is near needs no such match if it is the only one.
func chooseDomain(candidates []domainFile, problemPath, wanted string, near bool) string {
	problem := withoutExtension(filepath.Base(problemPath))
	start, end, _ := strings.Cut(problem, "-")
	for _, name := range []string{
		problem + "-domain", problem + "_domain", "domain-" + problem, "domain_" + problem,
		start + "-domain", "domain-" + end, "domain",
	} {
		for _, candidate := range candidates {
			if strings.EqualFold(withoutExtension(filepath.Base(candidate.path)), name) {
				return candidate.path
			}
		}
	}
	if !near || len(candidates) != 1 {
		candidates = slices.DeleteFunc(slices.Clone(candidates), func(d domainFile) bool { return d.name != wanted })
	}
	if len(candidates) != 1 {
		return ""
	}
	return candidates[0].path
}

// domains lists the domain files of a folder.
func (f *finder) domains(folder string) []domainFile {
	found, known := f.domainsIn[folder]
	if known {
		return found
	}
	entries, _ := os.ReadDir(folder) // most of the places that are tried do not exist
	for _, entry := range entries {
		if path := filepath.Join(folder, entry.Name()); isNamedPDDL(path) {
			if held, _ := sniff.File(path); held.Domain != "" && held.Problem == "" {
				found = append(found, domainFile{path, held.Domain})
			}
		}
	}
	f.domainsIn[folder] = found
	return found
}

package compare

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	aDomain  = "(define (domain d))"
	aProblem = "(define (problem p) (:domain d))"
)

// inTree makes the current folder a new one with the given files.
func inTree(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for path, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	}
}

// domainsFound maps the name of each task to its domain file.
func domainsFound(t *testing.T, paths ...string) map[string]string {
	t.Helper()
	found, err := Find(paths)
	require.NoError(t, err)
	here, err := os.Getwd()
	require.NoError(t, err)
	domains := map[string]string{}
	for _, task := range found.Tasks {
		domains[task.Domain+" "+task.Problem] = filepath.ToSlash(strings.TrimPrefix(task.DomainPath, here)[1:])
	}
	return domains
}

func TestFindKnowsTheCompetitionLayouts(t *testing.T) {
	inTree(t, map[string]string{
		"plain/domain.pddl": aDomain, "plain/p1.pddl": aProblem, "plain/README": "text",
		"each/p01-domain.pddl": aDomain, "each/p01-small.pddl": aProblem,
		"each/domain-p02.pddl": aDomain, "each/p02.pddl": aProblem,
		"each/domain_p03.pddl": aDomain, "each/p03.pddl": aProblem,
		"nested/domain.pddl": aDomain, "nested/instances/instance-1.pddl": aProblem,
		"paired/domains/domain-1.pddl": aDomain, "paired/domains/domain-2.pddl": aDomain, "paired/instances/instance-2.pddl": aProblem,
		"deep/domain.pddl": aDomain, "deep/testing/easy/p1.pddl": aProblem,
		"named/van.pddl": aDomain, "named/other.pddl": "(define (domain e))", "named/errand.PDDL": aProblem,
		"joint/both.pddl": aDomain + aProblem,
	})
	assert.Equal(t, map[string]string{
		"plain p1":             "plain/domain.pddl",
		"each p01-small":       "each/p01-domain.pddl",
		"each p02":             "each/domain-p02.pddl",
		"each p03":             "each/domain_p03.pddl",
		"nested instance-1":    "nested/domain.pddl",
		"paired instance-2":    "paired/domains/domain-2.pddl",
		"deep testing/easy/p1": "deep/domain.pddl",
		"named errand":         "named/van.pddl",
		"joint both":           "joint/both.pddl",
	}, domainsFound(t, "."))
}

func TestADomainAmongThePathsServesTheProblems(t *testing.T) {
	inTree(t, map[string]string{"models/new.pddl": aDomain, "tasks/domain.pddl": aDomain, "tasks/p.pddl": aProblem})
	assert.Equal(t, map[string]string{"tasks p": "models/new.pddl"}, domainsFound(t, "tasks/p.pddl", "models/new.pddl"))
}

func TestSuiteLists(t *testing.T) {
	inTree(t, map[string]string{
		"suites/all.txt":    "# seconds: 7\r\n\r\ntasks/domain.pddl tasks/tower-20.pddl\r\n'../tasks/two words.pddl'\r\n",
		"suites/bad.txt":    "tasks/tower-20.pddl\ntasks/domain.pddl tasks/gone.pddl\n",
		"tasks/domain.pddl": aDomain, "tasks/tower-20.pddl": aProblem, "tasks/two words.pddl": aProblem + " ",
	})
	found, err := Find([]string{"suites/all.txt", "tasks"})
	require.NoError(t, err)
	assert.Equal(t, 7*time.Second, found.TimeLimit)
	tasks := sortedOnce(found.Tasks)
	require.Len(t, tasks, 2)
	assert.Equal(t, "two words", tasks[0].Problem)
	assert.Equal(t, "tasks/tower", tasks[1].Series)
	assert.Equal(t, 20, tasks[1].Size)
	assert.NotEqual(t, tasks[0].Digest, tasks[1].Digest)

	_, err = Find([]string{"suites/bad.txt"})
	assert.ErrorContains(t, err, "suites/bad.txt:2: cannot read tasks/gone.pddl")
}

func TestFindSaysWhatIsMissing(t *testing.T) {
	inTree(t, map[string]string{"a/b/lone/p.pddl": aProblem, "bare/domain.pddl": aDomain, "empty.txt": ""})
	for path, want := range map[string]string{
		"a": "found no domain for", "bare": "found no problem files in bare", "gone": "cannot read gone", "empty.txt": "neither a problem nor a list",
	} {
		_, err := Find([]string{path})
		assert.ErrorContains(t, err, want)
	}
}

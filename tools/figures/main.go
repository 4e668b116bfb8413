// Figures measures Cairn on the experiments of Koehler and Hoffmann (2000), and writes the results
// beside theirs into the marked regions of a Markdown page.
package main

import (
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/pflag"
)

func main() {
	lab := &lab{}
	pflag.StringVar(&lab.taskFolder, "tasks", "../shared/tasks", "folder of the published tasks; rows that need it are skipped without it")
	pflag.DurationVar(&lab.timeLimit, "time-limit", 5*time.Second, "for each run")
	page := pflag.String("page", "docs/paper.md", "the page to update")
	pflag.Parse()
	if err := update(*page, lab); err != nil {
		fmt.Fprintln(os.Stderr, "figures:", err)
		os.Exit(1)
	}
}

func update(path string, lab *lab) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	page := string(text)
	for _, figure := range figures {
		fmt.Fprintln(os.Stderr, figure.region)
		content := figure.draw(lab)
		if lab.err != nil {
			return lab.err
		}
		if page, err = fillRegion(page, figure.region, content); err != nil {
			return err
		}
	}
	return os.WriteFile(path, []byte(page), 0o644)
}

// fillRegion replaces what lies between the comments "<!-- NAME -->" and "<!-- end -->".
func fillRegion(page, name, content string) (string, error) {
	start, end := "<!-- "+name+" -->\n", "<!-- end -->\n"
	before, rest, hasStart := strings.Cut(page, start)
	_, after, hasEnd := strings.Cut(rest, end)
	if !hasStart || !hasEnd {
		return "", fmt.Errorf("the page has no region %q", name)
	}
	return before + start + content + end + after, nil
}

// table is a Markdown table, whose first column names the rows.
type table struct{ strings.Builder }

func newTable(headings ...any) *table {
	t := &table{}
	t.row(headings...)
	t.WriteString("|---" + strings.Repeat("|--:", len(headings)-1) + "|\n")
	return t
}

func (t *table) row(cells ...any) {
	for _, cell := range cells {
		fmt.Fprintf(t, "| %v ", cell)
	}
	t.WriteString("|\n")
}

// beside shows our value, and the paper's in brackets.
func beside(ours, theirs any) string { return fmt.Sprintf("%v [%v]", ours, theirs) }

package compare

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/cairn-planner/cairn/cmd/plan/internal/supervisor"
)

// A planFile is a file that may hold a plan.
type planFile struct {
	path    string
	written time.Time
	size    int64
	isLog   bool // the planner's standard output
}

func statPlanFile(path string) (file planFile, found bool) {
	info, err := os.Stat(path)
	if err != nil || info.Mode()&fs.ModeType != 0 {
		return planFile{}, false
	}
	return planFile{path: path, written: info.ModTime(), size: info.Size()}, true
}

// planFiles lists what a run has left, from its first plan to its last. The drafts are earlier
// contents of {plan}.
func (w workspace) planFiles(config *Config, drafts []planFile) []planFile {
	found := numberedFiles(w.plan)
	last, written := statPlanFile(w.plan)
	if len(found) == 0 {
		found = slices.DeleteFunc(drafts, func(draft planFile) bool { return draft.written.Equal(last.written) })
	}
	if written {
		found = append(found, last)
	}
	if !config.External || config.uses(planMark) {
		return found
	}
	// The planner was not told where to write. Its log is the last resort: it may hold several plans.
	fastDownwardPlan := filepath.Join(w.folder, "sas_plan")
	found = append(found, numberedFiles(fastDownwardPlan)...)
	if file, written := statPlanFile(fastDownwardPlan); written {
		found = append(found, file)
	}
	if log, written := statPlanFile(filepath.Join(w.folder, supervisor.StdoutFile)); written && len(found) == 0 {
		log.isLog = true
		return []planFile{log}
	}
	return found
}

func numberedFiles(path string) []planFile {
	var files []planFile
	for {
		file, found := statPlanFile(path + "." + strconv.Itoa(len(files)+1))
		if !found {
			return files
		}
		files = append(files, file)
	}
}

// draftInterval is how often {plan} is looked at, and how long it has to rest before it is copied.
const draftInterval = 20 * time.Millisecond

// keepDrafts copies what an anytime planner writes to {plan}, before it writes a better plan over it or is
// killed halfway through one. The function that it returns ends that, and gives the first copies and the last.
func (w workspace) keepDrafts(ctx context.Context) (stop func() []planFile) {
	ctx, cancel := context.WithCancel(ctx)
	result := make(chan []planFile)
	go func() {
		var (
			drafts           []planFile
			previous, copied planFile
		)
		for poll := time.Tick(draftInterval); ctx.Err() == nil; {
			file, _ := statPlanFile(w.plan)
			if file.size > 0 && file == previous && file != copied {
				drafts, copied = addDraft(drafts, file), file
			}
			previous = file
			select {
			case <-poll:
			case <-ctx.Done():
			}
		}
		result <- drafts
	}()
	return func() []planFile {
		cancel()
		return <-result
	}
}

// addDraft skips a file that changes while it is read, or that cannot be copied.
func addDraft(drafts []planFile, file planFile) []planFile {
	if file.size > int64(supervisor.MaxOutput) {
		return drafts
	}
	text, err := os.ReadFile(file.path)
	if after, _ := statPlanFile(file.path); err != nil || after != file {
		return drafts
	}
	drafts = drafts[:min(len(drafts), maxTries)]
	file.path += "-draft-" + strconv.Itoa(len(drafts))
	if os.WriteFile(file.path, text, 0o666) != nil {
		return drafts
	}
	return append(drafts, file)
}

// Package display shows progress on standard error.
package display

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/internal/text"
)

const (
	liveLineDelay  = 500 * time.Millisecond // shorter runs show no progress
	firstPlainLine = 2 * time.Second        // later ones come at twice the time, up to this gap:
	plainLineGap   = time.Minute
)

// A Display shows progress on standard error: one live line on a terminal, and otherwise plain lines
// that get rarer.
type Display struct {
	// Immutable.
	out            io.Writer
	columns        func() int // 0 if out is no terminal
	quiet, verbose bool

	mu        sync.Mutex
	closed    bool
	updated   bool // by a search, so that a live line may appear at any time
	isLive    bool // the cursor is on a live line
	nextPlain time.Duration

	// The rate is taken over about a second.
	sampledAt        time.Duration
	sampledEvaluated int64
	statesPerSecond  float64
}

// New returns a display on standard error.
func New(quiet, verbose bool) *Display {
	return &Display{out: os.Stderr, columns: stderrColumns, quiet: quiet, verbose: verbose, nextPlain: firstPlainLine}
}

// Print writes whole lines, whatever the verbosity.
func (d *Display) Print(lines string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if text := d.eraseLiveLine() + lines; text != "" {
		fmt.Fprint(d.out, text)
	}
}

// Note writes a line that --quiet leaves out.
func (d *Display) Note(line string) {
	if !d.quiet {
		d.Print(line + "\n")
	}
}

// Close removes the live line for good.
func (d *Display) Close() {
	d.mu.Lock()
	d.closed = true
	d.mu.Unlock()
	d.Print("")
}

// Eraser returns what would remove the live line, even one that is drawn only later.
func (d *Display) Eraser() string {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.updated || d.quiet || d.columns() == 0 {
		return ""
	}
	return erasing(d.columns())
}

func (d *Display) eraseLiveLine() string {
	if !d.isLive {
		return ""
	}
	d.isLive = false
	return erasing(d.columns())
}

// Update shows the progress of a search, when it is time to.
func (d *Display) Update(progress cairn.Progress, elapsed time.Duration, memory units.Bytes) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.updated = true
	if d.quiet || d.closed || elapsed < liveLineDelay {
		return
	}
	if interval := elapsed - d.sampledAt; interval >= time.Second || d.statesPerSecond == 0 {
		d.statesPerSecond = float64(progress.Stats.Evaluated-d.sampledEvaluated) / interval.Seconds()
		d.sampledAt, d.sampledEvaluated = elapsed, progress.Stats.Evaluated
	}

	switch columns := d.columns(); {
	case columns > 0:
		d.showLive(d.describe(progress, elapsed, memory), columns)
	case elapsed >= d.nextPlain:
		fmt.Fprintln(d.out, d.describe(progress, elapsed, memory))
		gap := min(elapsed, plainLineGap)
		if d.verbose {
			gap = firstPlainLine
		}
		d.nextPlain = (elapsed + gap).Truncate(time.Second)
	}
}

// Live shows a live line, and reports whether there is a terminal for it.
func (d *Display) Live(line string) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	columns := d.columns()
	if columns > 0 && !d.quiet {
		d.showLive(line, columns)
	}
	return columns > 0
}

// showLive replaces the live line. The caller holds the lock.
func (d *Display) showLive(line string, columns int) {
	d.isLive = true
	fmt.Fprint(d.out, drawing(line, columns))
}

func (d *Display) describe(progress cairn.Progress, elapsed time.Duration, memory units.Bytes) string {
	parts := []string{fmt.Sprintf("[%.1f s] %s", elapsed.Seconds(), progress.Stage)}
	if progress.Entries > 0 {
		parts = append(parts, fmt.Sprintf("entry %d/%d", progress.Entry, progress.Entries))
	}
	if progress.Estimate >= 0 {
		parts = append(parts, fmt.Sprintf("estimate %d", progress.Estimate))
	}
	if progress.BestCost > 0 {
		parts = append(parts, "best cost "+units.Cost(progress.BestCost))
	}
	if progress.LowerBound > 0 {
		parts = append(parts, "lower bound "+units.Cost(progress.LowerBound))
	}
	if progress.LowerBound > 0 && progress.BestCost > progress.LowerBound {
		parts = append(parts, fmt.Sprintf("gap %.0f%%", math.Ceil(100*(progress.BestCost-progress.LowerBound)/progress.BestCost)))
	}
	if d.statesPerSecond > 0 {
		parts = append(parts, text.Grouped(int64(d.statesPerSecond))+" states/s")
	}
	return strings.Join(append(parts, memory.String()), ", ")
}

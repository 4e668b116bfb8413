package display

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// watchRun shows a search of 2,000 states a second for a while.
func watchRun(d *Display, columns int, length time.Duration) *strings.Builder {
	var shown strings.Builder
	d.out, d.columns = &shown, func() int { return columns }
	for elapsed := 100 * time.Millisecond; elapsed <= length; elapsed += 100 * time.Millisecond {
		progress := cairn.Progress{Stage: "searching", Entry: 3, Entries: 9, Estimate: 14}
		progress.Stats.Evaluated = 2 * elapsed.Milliseconds()
		d.Update(progress, elapsed, 40*units.MiB)
	}
	return &shown
}

func TestPlainLinesGetRarer(t *testing.T) {
	var times []string
	for line := range strings.Lines(watchRun(New(false, false), 0, 200*time.Second).String()) {
		at, rest, _ := strings.Cut(line, " ")
		times = append(times, at[1:])
		assert.Equal(t, "s] searching, entry 3/9, estimate 14, 2,000 states/s, 40 MiB\n", rest)
	}
	assert.Equal(t, []string{"2.0", "4.0", "8.0", "16.0", "32.0", "64.0", "124.0", "184.0"}, times)
}

func TestLiveLineFitsTheTerminalAndMakesWayForMessages(t *testing.T) {
	d := New(false, false)
	shown := watchRun(d, 18, 600*time.Millisecond)
	d.Note("hello")
	d.Close()
	d.Update(cairn.Progress{}, time.Minute, 0)
	assert.Equal(t, drawing("[0.5 s] searching", 80)+drawing("[0.6 s] searching", 80)+erasing(18)+"hello\n", shown.String())
}

func TestTheGapIsAShareOfTheBestCost(t *testing.T) {
	line := New(false, false).describe(cairn.Progress{Stage: "improving", Estimate: -1, BestCost: 80, LowerBound: 60}, time.Second, units.MiB)
	assert.Contains(t, line, "improving, best cost 80, lower bound 60, gap 25%, ")
}

// An echoed ^C, and the rows of a line that a narrower window has broken, all lie after the cursor.
func TestTheCursorRestsBeforeAllThatIsErased(t *testing.T) {
	if !hasEscapes {
		t.Skip("this system gets no escape sequences")
	}
	assert.Equal(t, "\r\x1b[?7lline\x1b[?7h\x1b[J\r", drawing("line", 80))
	assert.Equal(t, "\r \x1b[J\r", erasing(80))
}

func TestAFarewellErasesALineThatIsDrawnAfterItWasWorded(t *testing.T) {
	d := New(false, false)
	require.Empty(t, watchRun(d, 80, 400*time.Millisecond).String())
	assert.Equal(t, erasing(80), d.Eraser())
	watchRun(d, 0, time.Second)
	assert.Empty(t, d.Eraser(), "without a terminal")
}

func TestShortAndQuietRunsShowNoProgress(t *testing.T) {
	assert.Empty(t, watchRun(New(false, false), 80, 400*time.Millisecond).String())
	assert.Empty(t, watchRun(New(true, false), 80, time.Minute).String())
}

//go:build !race

package watchdog

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// The tests run this binary again as a process that misbehaves in the way that its arguments name. None of them
// depends on how soon the watchdog gets its turn; BenchmarkMemoryOvershoot measures that.
const victimVariable = "WATCHDOG_TEST_VICTIM"

func TestMain(m *testing.M) {
	if os.Getenv(victimVariable) != "" {
		beVictim(os.Args[1], os.Args[2], os.Args[3])
	}
	os.Exit(m.Run())
}

var hoard [][]int64

func beVictim(behaviour, timeLimit, memoryLimit string) {
	var limits Limits
	limits.Time, _ = units.ParseDuration(timeLimit)
	limits.Memory, _ = units.ParseBytes(memoryLimit)
	if behaviour == "obedient" {
		grace = time.Hour
	}
	ctx, watch := Start(time.Now(), limits, func(stop *StopError) Farewell {
		return Farewell{Stdout: []byte("farewell\n"), Stderr: []byte(stop.Error() + "\n"), Code: stop.Code}
	})
	switch behaviour {
	case "obedient":
		<-ctx.Done()
		watch.Release()
		watch.endProcess(reasonCount - 1) // as at the end of the grace
		fmt.Println(context.Cause(ctx))
	case "deaf":
		for table := make([]int64, 1000); ; {
			slices.Sort(table)
		}
	case "spending": // nine tenths of a second of processor time
		for cpuUsed() < 900*time.Millisecond {
			runtime.Gosched()
		}
		time.Sleep(time.Minute)
	case "within":
		growTo(limits.Memory - limits.Memory/20)
		time.Sleep(5 * maxPause)
	case "beyond": // and then in copies that the scheduler cannot interrupt
		table := make([]int64, 1<<23)
		copy(table, table[1:])
		growTo(limits.Memory + limits.Memory/50)
		for start := time.Now(); time.Since(start) < time.Minute; {
			copy(table, table[1:])
		}
	case "doubling":
		for table := make([]int64, 1024); ; table = append(table, table...) {
			hoard = [][]int64{table}
		}
	case "creeping":
		growTo(unlimited)
	case "wasteful":
		for range 400 {
			hoard = [][]int64{make([]int64, 1<<17)}
			clear(hoard[0])
			awaitCollector(limits.Memory * 3 / 4)
		}
	case "leaping":
		hoard = append(hoard, make([]int64, 1<<30))
	case "starved":
		for err := error(nil); err == nil; {
			_, err = syscall.Mmap(-1, 0, 8<<20, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
		}
		fallthrough
	case "faulting":
		_ = syscall.Kill(os.Getpid(), syscall.SIGSEGV)
		time.Sleep(time.Minute)
	case "crashing":
		new(sync.Mutex).Unlock()
	}
	os.Exit(0)
}

// growTo hoards small pieces until that much is resident.
func growTo(size units.Bytes) {
	for gauge := newMemoryGauge(); gauge.resident() < size; {
		hoard = append(hoard, slices.Repeat([]int64{1}, 1<<13))
	}
}

// awaitCollector lets a collection that has begun bring the heap below a size. It fails if none does.
func awaitCollector(size units.Bytes) {
	var stats runtime.MemStats
	for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(time.Millisecond) {
		if runtime.ReadMemStats(&stats); units.Bytes(stats.HeapAlloc) < size {
			return
		}
	}
	panic("the garbage is not collected")
}

type ending struct {
	stdout, stderr string
	code           int
	peak           units.Bytes
}

// runVictim starts a victim on one processor, after a shell command such as ulimit.
func runVictim(tb testing.TB, setUp, behaviour, timeLimit, memoryLimit string) ending {
	tb.Helper()
	var stdout, stderr strings.Builder
	victim := exec.CommandContext(tb.Context(), "sh", "-c", setUp+`; exec "$@"`, "sh", os.Args[0], behaviour, timeLimit, memoryLimit)
	victim.Env = append(os.Environ(), victimVariable+"=1", "GOMAXPROCS=1", "MALLOC_ARENA_MAX=1")
	victim.Stdout, victim.Stderr = &stdout, &stderr
	require.NoError(tb, victim.Start())
	_ = victim.Wait()
	usage := victim.ProcessState.SysUsage().(*syscall.Rusage)
	return ending{stdout.String(), stderr.String(), victim.ProcessState.ExitCode(), units.Bytes(usage.Maxrss) * units.KiB}
}

func TestWorkThatStopsWhenAskedKeepsItsOutput(t *testing.T) {
	end := runVictim(t, ":", "obedient", "0.05", "")
	assert.Equal(t, "out of time: reached the limit of 0.05 s\n", end.stdout)
	assert.Empty(t, end.stderr)
	assert.Zero(t, end.code)
}

func TestDeafWorkIsEndedAtTheTimeLimit(t *testing.T) {
	end := runVictim(t, ":", "deaf", "0.05", "")
	assert.Equal(t, "farewell\n", end.stdout)
	assert.Equal(t, "out of time: reached the limit of 0.05 s\n", end.stderr)
	assert.Equal(t, 23, end.code)
}

func TestFarewellThatCannotBePrintedIsAnError(t *testing.T) {
	end := runVictim(t, "exec >/dev/full", "deaf", "0.05", "")
	assert.Contains(t, end.stderr, "cannot write to standard output")
	assert.Equal(t, 36, end.code)
}

func TestMemoryLimitHoldsAgainstDeafWork(t *testing.T) {
	end := runVictim(t, ":", "beyond", "", "400M")
	assert.Equal(t, "out of memory: reached the limit of 400 MiB\n", end.stderr)
	assert.Equal(t, 22, end.code)
	assert.InDelta(t, 420, end.peak.MiB(), 21)

	end = runVictim(t, ":", "within", "", "400M")
	assert.Empty(t, end.stderr)
	assert.Zero(t, end.code)
}

func TestTheFastestGrowthIsSeenBeforeItIsATenthOver(t *testing.T) {
	for _, limit := range []units.Bytes{32 * units.MiB, 100 * units.MiB, 400 * units.MiB, 8 * units.GiB} {
		stop := threshold(limit)
		for resident := stop; resident > 0; resident -= units.MiB {
			growth := units.Bytes(nextSample(stop-resident, time.Hour).Milliseconds()) * fastestGrowth
			require.LessOrEqual(t, resident+growth, limit+limit/10, "from %v of %v", resident, limit)
		}
	}
}

// BenchmarkMemoryOvershoot reports how far work that never stops gets past the limit. On an idle machine that
// must be under 10%.
func BenchmarkMemoryOvershoot(b *testing.B) {
	for _, behaviour := range []string{"doubling", "creeping"} {
		b.Run(behaviour, func(b *testing.B) {
			var peak units.Bytes
			for b.Loop() {
				end := runVictim(b, ":", behaviour, "", "400M")
				require.Equal(b, 22, end.code, end.stderr)
				peak = max(peak, end.peak)
			}
			b.ReportMetric(100*(peak.MiB()/400-1), "%over")
		})
	}
}

func TestGarbageDoesNotCountAgainstTheLimit(t *testing.T) {
	end := runVictim(t, "export GOGC=off", "wasteful", "", "200M")
	assert.Empty(t, end.stderr)
	assert.Zero(t, end.code)
}

func TestAddressSpaceLimitGivesAMessageAndNoDump(t *testing.T) {
	for _, behaviour := range []string{"doubling", "creeping", "leaping"} {
		end := runVictim(t, "ulimit -v 1700000", behaviour, "", "")
		assert.Regexp(t, `^out of memory: [^\n]*\n$`, end.stderr, behaviour)
		assert.Equal(t, "farewell\n", end.stdout, behaviour)
		assert.Equal(t, 22, end.code, behaviour)
	}
}

func TestTheLimitThatRefusedIsNamed(t *testing.T) {
	for _, behaviour := range []string{"doubling", "creeping", "leaping", "starved"} {
		for _, memoryLimit := range []string{"", "8G"} {
			end := runVictim(t, "ulimit -v 4000000; ulimit -d 204800", behaviour, "", memoryLimit)
			assert.Regexp(t, `^(runtime/cgo: .*\n)*out of memory: .* 200 MiB \(ulimit -d\)\n$`, end.stderr, behaviour)
			assert.Equal(t, 22, end.code, behaviour)
		}
	}
}

func TestWorkEndsBeforeTheSystemKillsItForItsProcessorTime(t *testing.T) {
	end := runVictim(t, "ulimit -t 1", "spending", "", "")
	assert.Equal(t, "out of time: reached the limit of 1 s of processor time (ulimit -t)\n", end.stderr)
	assert.Equal(t, 23, end.code)
}

func TestOtherFatalErrorsKeepTheirDump(t *testing.T) {
	end := runVictim(t, ":", "crashing", "", "")
	assert.True(t, strings.HasPrefix(end.stderr, "fatal error: sync: unlock of unlocked mutex\n"), end.stderr)
	assert.Equal(t, 2, end.code)

	end = runVictim(t, "ulimit -d 204800", "faulting", "", "")
	assert.True(t, strings.HasPrefix(end.stderr, "SIGSEGV: "), end.stderr)
}

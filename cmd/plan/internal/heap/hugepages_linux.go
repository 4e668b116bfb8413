package heap

import (
	"os"
	"runtime"
	"strings"
	"syscall"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
)

// useHugePages has the start of the heap backed by huge pages, where the system gives them only on request.
// A run of a tenth of a second otherwise spends up to half its time on page faults.
//
// The runtime maps the heap as it grows, and a request lasts only for what is mapped. So this grows the heap
// by a block that is never touched, makes the request for that, and frees it for reuse.
func useHugePages(size units.Bytes) {
	if watchdog.HasUlimitBelow(ampleMemory) {
		return
	}
	if mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled"); !strings.Contains(string(mode), "[madvise]") {
		return
	}
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // only a hint
	runtime.GC()
}

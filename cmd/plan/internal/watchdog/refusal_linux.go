//go:build !race

package watchdog

import (
	"strings"
	"sync/atomic"
	"syscall"
	"unsafe"

	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
)

// Under ulimit -v or -d a single large allocation can fail while the process is far below the limit. No
// polling foresees that, and the Go runtime answers with a crash dump that cannot be recovered from.
// It does let a program take over its low-level writes (go.dev/issue/67401 keeps this variable in
// place), so the first words of that dump are our cue to say farewell instead.
//
// Nothing supported does as well. debug.SetCrashOutput only copies the dump, and the exit code stays 2.
// A parent process could translate that code, but it doubles the time of a small run, and would be needed
// on every run: the system also refuses without any ulimit, when a request is more than it could back.
//
// The code below runs inside the dying allocator: it must not allocate, lock or store a pointer.

// The linker stores this value, so it is in place while the runtime starts. That is when a low ulimit -v strikes.
//
//go:linkname runtimeWrite runtime.overrideWrite
var runtimeWrite = filterRuntimeWrite

const fatalPrefix = "fatal error: "

// unwatchedRefusal is said before there is a watchdog to word a farewell.
const unwatchedRefusal = "plan: out of memory: the system refused to give more. Just to start, plan needs ulimit -v " +
	"1350000 and ulimit -d 50000; for less memory than that, use --memory-limit\n"

var (
	refusalFarewells *atomic.Pointer[[reasonCount]Farewell]
	prefixHeldBack   bool // guarded by the runtime's print lock
)

// onRuntimeOutOfMemory arranges for a farewell in place of the runtime's out-of-memory crash.
func onRuntimeOutOfMemory(farewells *atomic.Pointer[[reasonCount]Farewell]) {
	refusalFarewells = farewells
}

//go:nosplit
func filterRuntimeWrite(fd uintptr, p unsafe.Pointer, n int32) int32 {
	text := unsafe.String((*byte)(p), n)
	if fd == uintptr(syscall.Stderr) {
		if text == fatalPrefix {
			prefixHeldBack = true
			return n
		}
		if prefixHeldBack && mentionsMemory(text) || text == "runtime: out of memory: cannot allocate " ||
			(text == "SIGSEGV: segmentation violation" || text == "SIGABRT: abort") && isMemoryRefused() {
			exitOutOfMemory()
		}
		if prefixHeldBack {
			prefixHeldBack = false
			rawWrite(fd, fatalPrefix)
		}
	}
	return rawWrite(fd, text)
}

func mentionsMemory(text string) bool {
	return strings.Contains(text, "out of memory") || strings.Contains(text, "cannot allocate memory") ||
		strings.Contains(text, "failed to reserve")
}

// isMemoryRefused explains two crashes. The collector of Go 1.26 uses the memory for its queue of spans
// without checking that it got any, and a binary with the C library aborts if a new thread gets no stack.
func isMemoryRefused() bool {
	const largestRequest = 16 << 20
	_, _, errno := syscall.RawSyscall6(syscall.SYS_MMAP, 0, largestRequest,
		syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE, ^uintptr(0), 0)
	return errno == syscall.ENOMEM
}

func exitOutOfMemory() {
	code := exit.OutOfMemory
	if refusalFarewells == nil {
		rawWrite(uintptr(syscall.Stderr), unwatchedRefusal)
	} else {
		code = sayFarewell(&refusalFarewells.Load()[memoryRefused])
	}
	_, _, _ = syscall.RawSyscall(syscall.SYS_EXIT_GROUP, uintptr(code), 0, 0)
}

func sayFarewell(farewell *Farewell) exit.Code {
	rawWriteAll(syscall.Stderr, farewell.Stderr)
	if !rawWriteAll(syscall.Stdout, farewell.Stdout) {
		rawWrite(uintptr(syscall.Stderr), stdoutFailed)
		return exit.Usage
	}
	return farewell.Code
}

func rawWriteAll(fd int, data []byte) bool {
	for len(data) > 0 {
		n := rawWrite(uintptr(fd), unsafe.String(&data[0], len(data)))
		if n < 0 && n != -int32(syscall.EINTR) {
			return false
		}
		data = data[max(n, 0):]
	}
	return true
}

// rawWrite returns the number of bytes written or the negated error number, as the runtime expects.
//
//go:nosplit
func rawWrite(fd uintptr, text string) int32 {
	n, _, errno := syscall.RawSyscall(syscall.SYS_WRITE, fd, uintptr(unsafe.Pointer(unsafe.StringData(text))), uintptr(len(text)))
	if errno != 0 {
		return -int32(errno)
	}
	return int32(n)
}

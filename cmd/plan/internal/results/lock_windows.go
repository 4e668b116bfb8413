package results

import (
	"errors"
	"math"
	"os"

	"golang.org/x/sys/windows"
)

// isLockedByOther tries to lock the file until it is closed. It locks a byte far past the end,
// because locks here also keep readers out.
func isLockedByOther(file *os.File) bool {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, &windows.Overlapped{OffsetHigh: math.MaxInt32})
	return errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}

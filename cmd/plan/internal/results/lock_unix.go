//go:build unix

package results

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// isLockedByOther tries to lock the file until it is closed. Some network file systems have no locks;
// there it is taken to be free.
func isLockedByOther(file *os.File) bool {
	return errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK)
}

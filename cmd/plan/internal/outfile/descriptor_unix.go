//go:build unix

package outfile

import (
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// descriptorOf reports whether a path is like /dev/fd/7 or /proc/123/fd/7, which name an open file and not
// a place in a folder.
func descriptorOf(path string) (fd int, found bool) {
	folder, name := filepath.Split(path)
	fd, err := strconv.Atoi(name)
	if err != nil {
		return 0, false
	}
	folder, _ = filepath.Abs(folder)
	folder, _ = filepath.EvalSymlinks(folder)
	return fd, folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/") && strings.HasSuffix(folder, "/fd")
}

// isLog reports whether this process has the file open, as a descriptor by which its holder adds to it.
func isLog(fd int, path string) bool {
	var held, named unix.Stat_t
	if unix.Fstat(fd, &held) != nil || unix.Stat(path, &named) != nil || held.Dev != named.Dev || held.Ino != named.Ino {
		return false
	}
	flags, _ := unix.FcntlInt(uintptr(fd), unix.F_GETFL, 0)
	offset, _ := unix.Seek(fd, 0, io.SeekCurrent)
	return flags&unix.O_APPEND != 0 || flags&unix.O_ACCMODE == unix.O_WRONLY && offset > 0
}

// duplicate returns a file that shares its position with a descriptor, and can be closed without it.
func duplicate(fd int, name string) (*os.File, error) {
	twin, err := unix.FcntlInt(uintptr(fd), unix.F_DUPFD_CLOEXEC, 0)
	return os.NewFile(uintptr(twin), name), err
}

//go:build unix

package outfile

import (
	"io/fs"

	"golang.org/x/sys/unix"
)

// checkWritable does not open the file, since the reader of a named pipe would see that as the end.
func checkWritable(path string, _ fs.FileInfo) error { return unix.Access(path, unix.W_OK) }

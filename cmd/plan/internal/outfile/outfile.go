// Package outfile writes result files so that a reader sees the old content or the new, never a part.
// A file that cannot be replaced as a whole is written in place.
package outfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
)

// A File is a path that was found to be writable.
type File struct {
	path     string // as the user wrote it
	method   method
	target   string      // where symbolic links lead, for byRenaming
	existing fs.FileInfo // nil if there was no such file
	stream   *os.File    // for toStream
}

// A method is a way to write a file.
type method int

const (
	byRenaming method = iota
	inPlace           // a regular file that somebody holds open, or whose folder takes no other
	through           // a pipe or a device
	toStream          // standard output or error, or another descriptor that is being added to
)

// Prepare checks that a path can be written and is none of the inputs. It changes nothing.
func Prepare(path string, inputs ...string) (*File, error) {
	f := &File{path: path}
	if err := f.inspect(inputs); err != nil {
		return nil, Unwritable(path, err)
	}
	return f, nil
}

func (f *File) inspect(inputs []string) error {
	info, err := os.Stat(f.path)
	if errors.Is(err, fs.ErrNotExist) && f.path != "" {
		return f.findTarget()
	}
	if err != nil {
		return err
	}
	if info.IsDir() {
		return errors.New("it is a folder")
	}
	for _, input := range inputs {
		if other, err := os.Stat(input); err == nil && info.Mode().IsRegular() && os.SameFile(info, other) {
			return fmt.Errorf("that would overwrite the input %s", input)
		}
	}
	// Replacing the file behind a standard stream would cut off all else that is written to it.
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if other, err := stream.Stat(); err == nil && os.SameFile(info, other) {
			f.method, f.stream = toStream, stream
			return nil
		}
	}
	f.existing = info
	if err := checkWritable(f.path, info); err != nil || !info.Mode().IsRegular() {
		f.method = through
		return err
	}
	return f.findTarget()
}

// findTarget follows the links, and makes a file beside the target: only that shows that it can.
func (f *File) findTarget() (err error) {
	if f.target, err = followLinks(f.path); err != nil {
		return err
	}
	if fd, isDescriptor := descriptorOf(f.target); isDescriptor {
		return f.useDescriptor(fd)
	}
	probe, err := f.createTemporary()
	if f.existing != nil && (errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS)) {
		f.method = inPlace
		return nil
	} else if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func (f *File) useDescriptor(fd int) (err error) {
	switch {
	case f.existing == nil:
		return errors.New("no such descriptor is open")
	case isLog(fd, f.path):
		f.method = toStream
		f.stream, err = duplicate(fd, f.path)
	default:
		f.method = inPlace
	}
	return err
}

// followLinks differs from filepath.EvalSymlinks in that the last link may lead to no file yet, and in that
// it stops at a descriptor.
func followLinks(path string) (string, error) {
	const maxLinks = 40
	for range maxLinks {
		_, isDescriptor := descriptorOf(path)
		if info, err := os.Lstat(path); err != nil || isDescriptor || info.Mode()&fs.ModeSymlink == 0 {
			return path, nil //nolint:nilerr // what does not exist is no link
		}
		next, err := os.Readlink(path)
		if err != nil {
			return "", err
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next // not Join: "link/.." is not "."
		}
		path = next
	}
	return "", errors.New("too many symbolic links")
}

// Path returns the path that was given to Prepare.
func (f *File) Path() string { return f.path }

// IsStdout reports whether the path leads to this process's standard output.
func (f *File) IsStdout() bool { return f.stream == os.Stdout }

// IsRegular reports whether Write replaces the content, as it cannot for a pipe or a device.
func (f *File) IsRegular() bool { return f.method == byRenaming || f.method == inPlace }

// AllowsSiblings reports whether other files can be made beside this one, under names like its own.
func (f *File) AllowsSiblings() bool { return f.method == byRenaming }

// Write makes data the content of the file. After an error, a regular file is as it was before.
func (f *File) Write(data []byte) error {
	var err error
	switch f.method {
	case toStream:
		_, err = f.stream.Write(data)
	case byRenaming:
		err = f.replace(data)
	case inPlace:
		err = f.overwrite(data)
	case through:
		err = f.writeThrough(data)
	}
	return Unwritable(f.path, err)
}

// Remove deletes a regular file, though not a link that leads to it. One that cannot be deleted is emptied.
func (f *File) Remove() error {
	if f.existing == nil || !f.IsRegular() || f.method == byRenaming && os.Remove(f.target) == nil {
		return nil
	}
	return Unwritable(f.path, os.Truncate(f.path, 0))
}

// replace does not sync: that guards against a power cut only, and takes longer than most plans.
func (f *File) replace(data []byte) error {
	temporary, err := f.createTemporary()
	if err != nil {
		return err
	}
	if f.existing != nil {
		_ = temporary.Chmod(f.existing.Mode().Perm()) // some file systems have no modes
	}
	err = writeAndClose(temporary, data)
	if err == nil && os.Rename(temporary.Name(), f.target) == nil {
		return nil
	}
	_ = os.Remove(temporary.Name())
	if err != nil {
		return err
	}
	return f.overwrite(data) // a mount point cannot be renamed over, nor another user's file in /tmp
}

// overwrite first writes what lies past the old end, so that a full disk does not cost the old content.
func (f *File) overwrite(data []byte) error {
	file, err := os.OpenFile(f.path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	oldSize, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return errors.Join(err, file.Close())
	}
	overlap := min(oldSize, int64(len(data)))
	if _, err := file.Write(data[overlap:]); err != nil {
		return errors.Join(err, file.Truncate(oldSize), file.Close())
	}
	if _, err := file.WriteAt(data[:overlap], 0); err != nil {
		return errors.Join(err, file.Close())
	}
	return errors.Join(file.Truncate(int64(len(data))), file.Close())
}

func (f *File) writeThrough(data []byte) error {
	file, err := os.OpenFile(f.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return writeAndClose(file, data)
}

func (f *File) createTemporary() (*os.File, error) {
	folder, _ := filepath.Split(f.target)
	name := folder + ".plan-" + strconv.FormatUint(rand.Uint64(), 36) + ".tmp"
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func writeAndClose(file *os.File, data []byte) error {
	_, err := file.Write(data)
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	return err
}

// An Error says which file could not be read or written, and why.
type Error struct {
	verb, path string
	cause      error
}

func (e *Error) Error() string { return fmt.Sprintf("cannot %s %s: %v", e.verb, e.path, e.cause) }
func (e *Error) Unwrap() error { return e.cause }

// Unwritable names the user's path in an error, in place of a temporary file's. It is nil if err is.
func Unwritable(path string, err error) error {
	if err == nil {
		return nil
	}
	return &Error{"write", path, Cause(err)}
}

// Unreadable words the failure to read a path.
func Unreadable(path string, err error) error { return &Error{"read", path, Cause(err)} }

// Cause strips the operation and the path from an error of package os.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

//go:build unix

package outfile

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPrepareLeavesNoTrace(t *testing.T) {
	folder := t.TempDir()
	_, err := Prepare(filepath.Join(folder, "out"))
	require.NoError(t, err)
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Empty(t, entries)
}

func TestWriteReplacesTheFileAndKeepsItsMode(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	earlyReader, err := os.Open(path)
	require.NoError(t, err)

	file, err := Prepare(path)
	require.NoError(t, err)
	require.NoError(t, file.Write([]byte("new")))

	old, _ := io.ReadAll(earlyReader)
	assert.Equal(t, "old", string(old))
	require.NoError(t, earlyReader.Close())
	text, _ := os.ReadFile(path)
	assert.Equal(t, "new", string(text))
	info, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o600), info.Mode())
}

func TestPrepareRefuses(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("input", nil, 0o444))
	require.NoError(t, os.Link("input", "twin"))
	require.NoError(t, os.Symlink("loop", "loop"))

	_, err := Prepare("twin", "input")
	assert.EqualError(t, err, "cannot write twin: that would overwrite the input input")
	for _, path := range []string{"", ".", "loop", "input/below", "missing/", "missing/out"} {
		_, err := Prepare(path)
		assert.ErrorContains(t, err, "cannot write "+path+": ")
	}
	if os.Geteuid() != 0 {
		_, err := Prepare("input")
		assert.ErrorIs(t, err, fs.ErrPermission)
	}
}

func TestAFileThatCannotBeRenamedOverIsWrittenInPlace(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out")
	require.NoError(t, os.WriteFile(path, []byte("an old text"), 0o600))
	file, err := Prepare(path)
	require.NoError(t, err)
	file.target = filepath.Join(folder, "obstacle") // a rename fails on it, as on a mount point
	require.NoError(t, os.Mkdir(file.target, 0o700))

	for _, want := range []string{"short", "longer than any before", ""} {
		require.NoError(t, file.Write([]byte(want)))
		text, _ := os.ReadFile(path)
		assert.Equal(t, want, string(text))
	}
	entries, _ := os.ReadDir(folder)
	assert.Len(t, entries, 2, "no temporary file is left")
}

//go:build !unix

package outfile

import "io/fs"

func checkWritable(_ string, info fs.FileInfo) error {
	if info.Mode().Perm()&0o200 == 0 {
		return fs.ErrPermission
	}
	return nil
}

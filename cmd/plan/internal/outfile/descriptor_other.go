//go:build !unix

package outfile

import (
	"errors"
	"os"
)

// These systems have no paths for descriptors.

func descriptorOf(string) (fd int, found bool) { return 0, false }
func isLog(int, string) bool                   { return false }
func duplicate(int, string) (*os.File, error)  { return nil, errors.ErrUnsupported }

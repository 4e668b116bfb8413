// Package guard keeps a panic from ending the process.
package guard

import (
	"fmt"
	"runtime/debug"
)

// Call returns a function's error, or its panic as an error with the stack.
func Call(run func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("panic: %v\n%s", value, debug.Stack())
		}
	}()
	return run()
}

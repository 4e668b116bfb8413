// Package guard keeps a panic from ending the process.
package guard

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"sync"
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

// Parallel runs a function once on each of some threads, the first of which is the caller's. It waits for all, and
// returns the first of their panics as an error.
func Parallel(threads int, run func(thread int)) error {
	faults := make([]error, max(threads, 1))
	work := func(thread int) {
		faults[thread] = Call(func() error { run(thread); return nil })
	}
	var group sync.WaitGroup
	for thread := 1; thread < threads; thread++ {
		group.Go(func() { work(thread) })
	}
	work(0)
	group.Wait()
	return cmp.Or(faults...)
}

// Package base holds what the commands share: flags and help, input and output, errors and limits.
package base

import "time"

// Started is what time limits count from.
var Started = time.Now()

// A Command is a word that may follow "plan".
type Command struct {
	Name    string
	Summary string // for the help
	Run     func(args []string) error
}

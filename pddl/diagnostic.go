package pddl

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/xslices"
)

// An *ErrorList is exactly one of these.
var (
	// ErrInvalid means that the text is not correct PDDL.
	ErrInvalid = errors.New("invalid PDDL")
	// ErrUnsupported means that the text uses a feature beyond classical planning.
	ErrUnsupported = errors.New("unsupported PDDL feature")
)

// Severity tells errors from warnings.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Diagnostic is a remark on a place in a file.
type Diagnostic struct {
	File     string   `json:"file"`
	Line     int      `json:"line"`   // from 1
	Column   int      `json:"column"` // from 1, in characters
	Severity Severity `json:"severity"`
	Message  string   `json:"message"`

	// Unsupported marks an error about a feature beyond classical planning.
	Unsupported bool `json:"unsupported,omitempty"`
	// Excerpt is the source line above a line with a caret.
	Excerpt string `json:"-"`
}

// String renders "file:line:column: severity: message" and the excerpt, with no final newline.
func (d Diagnostic) String() string {
	heading := fmt.Sprintf("%s:%d:%d: %s: %s", d.File, d.Line, d.Column, d.Severity, d.Message)
	if d.Excerpt == "" {
		return heading
	}
	return heading + "\n" + d.Excerpt
}

// ErrorList holds the errors found in one reading, in the order of the text.
type ErrorList struct { //nolint:errname // named like go/scanner's
	Diagnostics []Diagnostic
}

// Error renders every diagnostic.
func (l *ErrorList) Error() string {
	return strings.Join(xslices.Map(l.Diagnostics, Diagnostic.String), "\n")
}

// Unwrap returns ErrUnsupported if any error is about an unsupported feature, since mending the
// others would not help, and otherwise ErrInvalid.
func (l *ErrorList) Unwrap() error {
	if slices.ContainsFunc(l.Diagnostics, func(d Diagnostic) bool { return d.Unsupported }) {
		return ErrUnsupported
	}
	return ErrInvalid
}

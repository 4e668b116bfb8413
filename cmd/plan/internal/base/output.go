package base

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/pddl"
)

// WriteStdout prints a command's result. A full disk or a closed pipe is an error.
func WriteStdout(data []byte) error {
	if len(data) == 0 {
		return nil
	}
	_, err := os.Stdout.Write(data)
	return outfile.Unwritable("to standard output", err)
}

// EncodeJSON returns a value as one line of JSON.
func EncodeJSON(value any) []byte {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err) // the values are this program's own structs
	}
	return buffer.Bytes()
}

var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "&", "&amp;")

// DotString quotes a text for Graphviz.
func DotString(text string) string { return `"` + dotEscaper.Replace(text) + `"` }

// OrEmpty makes a nil list appear in JSON as [] and not as null.
func OrEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

// CostJSON gives a cost the same digits as in the text of a plan.
func CostJSON(cost float64) *json.Number { return new(json.Number(units.Cost(cost))) }

// DiagnosticsOf returns the diagnostics that an error carries, if any.
func DiagnosticsOf(err error) []pddl.Diagnostic {
	if list, ok := errors.AsType[*pddl.ErrorList](err); ok {
		return list.Diagnostics
	}
	return nil
}

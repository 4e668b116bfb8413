package main

import (
	"bytes"
	"encoding/json"
	"os"

	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
)

// writeStdout prints a command's result. A full disk or a closed pipe is an error.
func writeStdout(data []byte) error {
	if len(data) == 0 {
		return nil
	}
	if _, err := os.Stdout.Write(data); err != nil {
		return usageError("cannot write to standard output: %v", outfile.Cause(err))
	}
	return nil
}

// encodeJSON returns a value as one line of JSON.
func encodeJSON(value any) []byte {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err) // the values are this program's own structs
	}
	return buffer.Bytes()
}

// orEmpty makes a nil list appear in JSON as [] and not as null.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

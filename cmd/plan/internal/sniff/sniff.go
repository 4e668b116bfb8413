// Package sniff tells domain files from problem files by their first words, even ones that do not parse.
package sniff

import (
	"io"
	"os"
	"slices"
	"strings"
	"unicode"
)

// headSize is how much of a file is looked at.
const headSize = 256 << 10

// Definitions holds the names that a file declares, in lower case; "" where it has none.
type Definitions struct {
	Domain    string
	Problem   string
	ForDomain string // what the problem gives as its domain
}

// File looks at the start of a file.
func File(path string) (Definitions, error) {
	text, err := head(path)
	return Text(text), err
}

func head(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close() //nolint:errcheck // only read from
	text, err := io.ReadAll(io.LimitReader(file, headSize))
	return string(text), err
}

// HoldsSAS reports whether a regular file is the output of Fast Downward's translator.
func HoldsSAS(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false // a pipe can be read only once
	}
	text, _ := head(path)
	return strings.HasPrefix(text, "begin_version")
}

// HoldsPDDL reports whether a file defines a domain or a problem. A missing file does not.
func HoldsPDDL(path string) bool {
	found, _ := File(path)
	return found.Domain != "" || found.Problem != ""
}

// Text looks at the content of a file.
func Text(text string) Definitions {
	words := split(text)
	return Definitions{
		Domain:    wordAfter(words, "(", "define", "(", "domain"),
		Problem:   wordAfter(words, "(", "define", "(", "problem"),
		ForDomain: wordAfter(words, "(", ":domain"),
	}
}

// split returns the names and opening parentheses outside comments. Dropping the zero bytes is enough
// to make ASCII of UTF-16.
func split(text string) []string {
	text = strings.ToLower(strings.ReplaceAll(text, "\x00", ""))
	var words []string
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		code, _, _ := strings.Cut(line, ";")
		words = slices.AppendSeq(words, strings.FieldsFuncSeq(strings.ReplaceAll(code, "(", " ( "), isSeparator))
	}
	return words
}

func isSeparator(r rune) bool { return r == ')' || r > unicode.MaxASCII || unicode.IsSpace(r) }

func wordAfter(words []string, start ...string) string {
	for i := len(start); i < len(words); i++ {
		if slices.Equal(words[i-len(start):i], start) {
			return words[i]
		}
	}
	return ""
}

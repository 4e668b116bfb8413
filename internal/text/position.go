package text

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Line returns the number of the line that holds an offset, counting from 1.
func (f *File) Line(offset int) int {
	if f.lineStarts == nil {
		f.lineStarts = []int32{0}
		for i, c := range f.Text {
			if c == '\n' || c == '\r' && !bytes.HasPrefix(f.Text[i+1:], []byte("\n")) {
				f.lineStarts = append(f.lineStarts, int32(i+1))
			}
		}
	}
	line, _ := slices.BinarySearch(f.lineStarts, int32(offset+1))
	return line
}

// Locate returns the line and column of an offset, counting characters from 1, and an excerpt: the
// source line, clipped if it is long, above a caret.
func (f *File) Locate(offset int) (line, column int, excerpt string) {
	const reach = 100 // bytes shown on each side of the caret

	offset = min(offset, len(f.Text))
	line = f.Line(offset)
	before := f.Text[f.lineStarts[line-1]:offset]
	column = utf8.RuneCount(before) + 1

	after := f.Text[offset:min(len(f.Text), offset+reach+1)]
	if end := bytes.IndexAny(after, "\r\n"); end >= 0 {
		after = after[:end]
	}
	left, right := printable(before[max(0, len(before)-reach):]), printable(after)
	if len(before) > reach {
		left = "..." + left
	}
	if len(after) > reach {
		right += "..."
	}
	margin := fmt.Sprintf("%5d", line)
	return line, column, fmt.Sprintf("%s | %s\n%*s | %s^",
		margin, strings.TrimRight(left+right, " \t"), len(margin), "", strings.Map(blank, left))
}

// printable keeps control characters and cut-off runes away from the user's terminal.
func printable(text []byte) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\t' {
			return ' '
		}
		return r
	}, strings.ToValidUTF8(string(text), ""))
}

// blank keeps tabs, so that the caret lines up at any tab width.
func blank(r rune) rune {
	if r == '\t' {
		return r
	}
	return ' '
}

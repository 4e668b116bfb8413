package display

import (
	"os"
	"runtime"
	"strings"

	"golang.org/x/term"
)

// The cursor rests at the start of the live line. Whatever follows it is then ours to erase: the ^C that
// the terminal echoes, and the rows into which a window that is made narrower breaks the line.
const (
	// eraseBelow must not be sent from the first column: in the top row, tmux would keep the line as history.
	eraseBelow = "\x1b[J"
	// The window may have shrunk since it was measured, and a line that wrapped would take the cursor along.
	wrapOff, wrapOn = "\x1b[?7l", "\x1b[?7h"
)

// hasEscapes is false where a console may not know escape sequences.
const hasEscapes = runtime.GOOS != "windows"

// drawing returns what replaces the live line with another, which is cut short of the margin.
func drawing(line string, columns int) string {
	line = line[:min(len(line), columns-1)]
	if !hasEscapes {
		return erasing(columns) + line + "\r"
	}
	return "\r" + wrapOff + line + wrapOn + eraseBelow + "\r"
}

// erasing returns what removes the live line.
func erasing(columns int) string {
	if !hasEscapes {
		return "\r" + strings.Repeat(" ", max(columns-1, 0)) + "\r"
	}
	return "\r " + eraseBelow + "\r"
}

func stderrColumns() int {
	columns, _, err := term.GetSize(int(os.Stderr.Fd()))
	switch {
	case err != nil || os.Getenv("TERM") == "dumb":
		return 0
	case columns < 2:
		return 80
	default:
		return columns
	}
}

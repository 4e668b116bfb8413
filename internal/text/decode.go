// Package text turns the bytes of a user's file into plain UTF-8, and points back into it.
package text

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// MaxSize is the size in bytes of the largest file that may be decoded. Decoding at most triples
// it, so an offset always fits an int32.
const MaxSize = 512 << 20

// A Note describes something irregular that was read all the same.
type Note struct {
	Offset  int
	Message string
}

// File is a decoded file.
type File struct {
	Name  string
	Text  []byte // the input itself where that is plain ASCII
	Notes []Note // at most one of each kind

	lineStarts []int32 // built when first needed
}

// Decode reads UTF-8, UTF-16, UTF-32 or Windows-1252 as a person sees it: every kind of space is a
// space, every dash a hyphen, invisible characters are dropped and accents are composed.
func Decode(name string, raw []byte) *File {
	file := &File{Name: name, Text: raw}
	if encoding, ok := detectWide(raw); ok {
		file.Text = encoding.toUTF8(raw)
		file.Notes = append(file.Notes, Note{0, fmt.Sprintf("the file is in UTF-%d; other planners may need UTF-8", 8*encoding.width)})
	} else if rest, marked := bytes.CutPrefix(raw, []byte("\ufeff")); marked {
		file.Text = rest
		file.Notes = append(file.Notes, Note{0, "the file starts with a byte-order mark, which other planners may refuse"})
	}
	if !isASCII(file.Text) {
		file.normalize()
	}
	return file
}

func isASCII(text []byte) bool {
	var seen uint64
	for ; len(text) >= 8; text = text[8:] {
		seen |= binary.LittleEndian.Uint64(text)
	}
	for _, c := range text {
		seen |= uint64(c)
	}
	return seen&0x8080808080808080 == 0
}

// wideEncoding is UTF-16 or UTF-32.
type wideEncoding struct {
	width int // of a code unit, in bytes
	order binary.ByteOrder
}

// detectWide goes by the byte-order mark, or else by most of the first characters being ASCII.
func detectWide(raw []byte) (wideEncoding, bool) {
	const sampleSize = 64
	for _, e := range [...]wideEncoding{
		{4, binary.LittleEndian}, {4, binary.BigEndian}, {2, binary.LittleEndian}, {2, binary.BigEndian},
	} {
		units, ascii := min(len(raw)/e.width, sampleSize), 0
		for i := range units {
			if unit := e.unit(raw[i*e.width:]); unit > 0 && unit < utf8.RuneSelf {
				ascii++
			}
		}
		if units > 0 && e.unit(raw) == 0xfeff || ascii > units/2 {
			return e, true
		}
	}
	return wideEncoding{}, false
}

func (e wideEncoding) unit(raw []byte) rune {
	if e.width == 2 {
		return rune(e.order.Uint16(raw))
	}
	return rune(e.order.Uint32(raw))
}

func (e wideEncoding) toUTF8(raw []byte) []byte {
	text := make([]byte, 0, len(raw)/e.width)
	for ; len(raw) >= e.width; raw = raw[e.width:] {
		r := e.unit(raw)
		if utf16.IsSurrogate(r) && len(raw) >= 2*e.width {
			if pair := utf16.DecodeRune(r, e.unit(raw[e.width:])); pair != unicode.ReplacementChar {
				r, raw = pair, raw[e.width:]
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return bytes.TrimPrefix(text, []byte("\ufeff"))
}

// normalize rewrites the characters beyond ASCII, and notes those outside comments.
func (f *File) normalize() {
	plain := make([]byte, 0, len(f.Text))
	var inComment, notedLegacy, notedLookalike bool
	for rest := f.Text; len(rest) > 0; {
		r, size := rune(rest[0]), 1
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRune(rest)
		}
		if r == utf8.RuneError && size == 1 {
			r = fromWindows1252(rest[0])
			if !inComment && !notedLegacy {
				notedLegacy = true
				f.Notes = append(f.Notes, Note{len(plain), "the file is not in UTF-8; it is read as Windows-1252"})
			}
		}
		rest = rest[size:]

		seen := appearance(r)
		if seen != r && !inComment && !notedLookalike {
			notedLookalike = true
			f.Notes = append(f.Notes, Note{len(plain), describeReplacement(r, seen)})
		}
		if seen != invisible {
			plain = utf8.AppendRune(plain, seen)
		}
		inComment = seen == ';' || inComment && seen != '\n' && seen != '\r'
	}
	f.Text = norm.NFC.Bytes(plain)
}

const invisible rune = -1

// appearance returns the ASCII character that r looks like, invisible, or else r itself.
func appearance(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		return r
	case r == '\u0085' || r == '\u2028' || r == '\u2029':
		return '\n'
	case unicode.IsSpace(r):
		return ' '
	case r >= '\u2010' && r <= '\u2015' || r == '\u2212':
		return '-'
	case r >= '\uff01' && r <= '\uff5e': // full-width forms
		return r - '\uff01' + '!'
	case unicode.In(r, unicode.Cf, unicode.Variation_Selector):
		return invisible
	}
	return r
}

func describeReplacement(r, seen rune) string {
	if seen == invisible {
		return fmt.Sprintf("the invisible character %U is skipped; other planners may refuse it", r)
	}
	return fmt.Sprintf("the character %U is read as %q; other planners may refuse it", r, seen)
}

// fromWindows1252 decodes a byte above ASCII. The code page is Latin-1 but for 32 characters.
func fromWindows1252(c byte) rune {
	if c >= 0xa0 {
		return rune(c)
	}
	return [32]rune{
		'€', 0x81, '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', 0x8d, 'Ž', 0x8f,
		0x90, '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', 0x9d, 'ž', 'Ÿ',
	}[c-0x80]
}

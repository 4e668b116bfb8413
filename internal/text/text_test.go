package text

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestDecode(t *testing.T) {
	for raw, want := range map[string]struct {
		text  string
		notes int
	}{
		"":                            {"", 0},
		"(a)":                         {"(a)", 0},
		"\xff\xfe\xe9\x00(":           {"é", 1},
		"caf\xe9 \x80 caf\xc3\xa9":    {"café € café", 1},
		"; caf\xe9\u00a0\n(a)":        {"; café \n(a)", 0},
		"e\u0301":                     {"é", 0},
		"a\u2011b\u3000c\u200b\u2060": {"a-b c", 1},
	} {
		file := Decode("f", []byte(raw))
		assert.Equal(t, want.text, string(file.Text), "%q", raw)
		assert.Len(t, file.Notes, want.notes, "%q", raw)
	}
}

func TestLocateCountsCharactersAndEveryLineEnd(t *testing.T) {
	file := Decode("f", []byte("a\r\nb\rc\n\tü\x1b x\n"))
	line, column, excerpt := file.Locate(strings.Index(string(file.Text), "x"))
	assert.Equal(t, []int{4, 5}, []int{line, column})
	assert.Equal(t, "    4 | \tü  x\n      | \t   ^", excerpt)
}

func TestLocateClipsALongLine(t *testing.T) {
	side := strings.Repeat("a", 1000)
	_, column, excerpt := Decode("f", []byte(side+"X"+side)).Locate(len(side))
	source, caret, _ := strings.Cut(excerpt, "\n")
	assert.Equal(t, 1001, column)
	assert.Equal(t, "    1 | ..."+side[:100]+"X"+side[:100]+"...", source)
	assert.Equal(t, strings.Index(source, "X"), strings.Index(caret, "^"))
}

func TestDidYouMean(t *testing.T) {
	candidates := slices.Values([]string{"a", "on", "on-table", "ontable", "holding"})
	for name, want := range map[string]string{
		"no": "on", "on_table": "on-table", "hodling": "holding", "holdin": "holding", "b": "", "clear": "", strings.Repeat("o", 99): "",
	} {
		if want != "" {
			want = `; did you mean "` + want + `"?`
		}
		assert.Equal(t, want, DidYouMean(name, candidates), name)
	}
}

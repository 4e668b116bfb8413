package compare

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
)

// The placeholders in the command of an external planner.
const (
	domainMark  = "{domain}"
	problemMark = "{problem}"
	planMark    = "{plan}"
	seedMark    = "{seed}"
)

// A Config is a planner with its settings.
type Config struct {
	Name     string
	External bool
	Words    []string // the flags for this program, or the whole command of an external planner

	description string // for the records: as the user wrote it
	// dealtApart marks a configuration that does not move the others' runs to other shards,
	// so that the shards of an experiment that was begun without it can be resumed.
	dealtApart bool
}

// DefaultConfigs returns each back end with and without the agenda, and the default planner.
func DefaultConfigs() []Config {
	var configs []Config
	for _, search := range []string{"ehc", "gbfs", "graphplan"} {
		configs = append(configs,
			ownConfig(search, "--search", search, "--ordering", "none"),
			ownConfig(search+"+agenda", "--search", search, "--ordering", "h"))
	}
	planner := ownConfig("default")
	planner.dealtApart = true
	return append(configs, planner)
}

func ownConfig(name string, flags ...string) Config {
	return Config{Name: name, Words: flags, description: strings.Join(append([]string{"plan"}, flags...), " ")}
}

// ParseConfig reads NAME=FLAGS.
func ParseConfig(text string) (Config, error) {
	name, flags, err := splitDefinition(text, "NAME=FLAGS")
	return ownConfig(name, flags...), err
}

// ParseExternal reads NAME=COMMAND. Each run has a folder of its own, so the program and the words
// that name files are made absolute.
func ParseExternal(text string) (Config, error) {
	name, words, err := splitDefinition(text, "NAME=COMMAND")
	if err != nil {
		return Config{}, err
	}
	config := Config{Name: name, External: true, Words: words, description: strings.Join(words, " ")}
	if !config.uses(problemMark) {
		return Config{}, errors.New("the command has no " + problemMark)
	}
	program, err := exec.LookPath(words[0])
	if err != nil {
		return Config{}, fmt.Errorf("cannot run %s: %w", words[0], outfile.Cause(errors.Unwrap(err)))
	}
	words[0] = program
	for i, word := range words {
		info, err := os.Stat(word)
		if err == nil && (info.Mode().IsRegular() || strings.ContainsAny(word, `/\`)) {
			if words[i], err = filepath.Abs(word); err != nil {
				return Config{}, err
			}
		}
	}
	return config, nil
}

func splitDefinition(text, form string) (name string, words []string, err error) {
	name, rest, found := strings.Cut(strings.ToValidUTF8(text, "?"), "=")
	if name = strings.TrimSpace(name); !found || name == "" || strings.HasPrefix(name, "--") {
		return "", nil, errors.New("want " + form)
	}
	words, err = SplitWords(rest)
	return name, words, err
}

func (c *Config) uses(mark string) bool {
	return slices.ContainsFunc(c.Words, func(word string) bool { return strings.Contains(word, mark) })
}

// SplitWords splits at spaces, except inside single or double quotes. Nothing else is special.
func SplitWords(text string) ([]string, error) {
	var (
		words  []string
		quote  rune // that is open
		inWord bool
	)
	for _, r := range text {
		if quote == 0 && unicode.IsSpace(r) {
			inWord = false
			continue
		}
		if !inWord {
			words, inWord = append(words, ""), true
		}
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		default:
			words[len(words)-1] += string(r)
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("a %c is not closed", quote)
	}
	return words, nil
}

package base

import (
	"errors"
	"strings"

	"github.com/spf13/pflag"
)

// A Description is what the help, the man page and the completions say of a command.
type Description struct {
	Help
	Groups []FlagGroup
}

// A FlagGroup is some flags under a heading.
type FlagGroup struct {
	Title string
	Flags []Flag
}

// A Flag is one that the help shows.
type Flag struct {
	Name, Letter string
	Value        string // a word like FILE; empty if it takes none
	Meaning      string
	Choices      []string // all the values, if they are few
}

// describeOnly makes a command stop once it has defined its flags. No real argument holds a zero byte.
const describeOnly = "\x00describe"

type describedError struct{ Description }

func (*describedError) Error() string { return "the command was only described" }

// Describe returns a command's own account of its flags, without carrying it out.
func Describe(run func(args []string) error) Description {
	described, ok := errors.AsType[*describedError](run([]string{describeOnly}))
	if !ok {
		panic("a command must parse its flags first")
	}
	return described.Description
}

const choicesKey = "choices"

func (f *FlagSet) describe() Description {
	d := Description{Help: f.help}
	place := 0
	f.VisitAll(func(flag *pflag.Flag) {
		if next := len(d.Groups); next < len(f.groups) && f.groups[next].first == place {
			d.Groups = append(d.Groups, FlagGroup{Title: f.groups[next].title})
		}
		if place++; flag.Hidden {
			return
		}
		shown := Flag{Name: flag.Name, Letter: flag.Shorthand, Meaning: flag.Usage, Choices: flag.Annotations[choicesKey]}
		if rest, named := strings.CutPrefix(flag.Usage, "`"); named {
			shown.Value, shown.Meaning, _ = strings.Cut(rest, "` ")
		}
		group := &d.Groups[len(d.Groups)-1]
		group.Flags = append(group.Flags, shown)
	})
	return d
}

// Spellings returns the ways to write the flag, like "-q" and "--quiet".
func (f Flag) Spellings() []string {
	if f.Letter == "" {
		return []string{"--" + f.Name}
	}
	return []string{"-" + f.Letter, "--" + f.Name}
}

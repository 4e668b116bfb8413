package dialect

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
)

const asFF = "--format=ff"

// ArgsUnderName returns the arguments of a program that was started under a name, and whether that
// name is FF's.
func ArgsUnderName(program string, args []string) ([]string, bool) {
	if name := strings.ToLower(filepath.Base(program)); name != "ff" && name != "ff.exe" {
		return args, false
	}
	return slices.Concat([]string{asFF}, args), true
}

func speaksFF(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return word == "-o" || word == "-f" || word == asFF })
}

// ff is the command line of FF and Metric-FF.
type ff struct {
	folder, domain, problem, mostCost string
	bestFirst                         bool
	weighsH                           bool // -h is a weight, and no call for help
}

func (f *ff) define(flags *base.FlagSet) {
	hiddenFlag(flags, "p", keepIn(&f.folder))
	hiddenFlag(flags, "o", keepIn(&f.domain))
	hiddenFlag(flags, "f", keepIn(&f.problem))
	hiddenFlag(flags, "b", keepIn(&f.mostCost))
	synonym(flags, "r", "seed")
	flags.BoolVarP(&f.bestFirst, "E", "E", false, "")
	flags.Lookup("E").Hidden = true

	// These choose how much FF logs and how it searches, and promise nothing about the plan.
	flags.BoolP("C", "C", false, "")
	flags.Lookup("C").Hidden = true
	for _, letter := range []string{"i", "s", "w", "g"} {
		hiddenFlag(flags, letter, ignoreNumber)
	}
	if f.weighsH {
		hiddenFlag(flags, "h", ignoreNumber)
	}
}

func followedByNumber(words []string, flag string) bool {
	i := slices.Index(words, flag)
	return i >= 0 && i+1 < len(words) && isNumber(words[i+1])
}

func ignoreNumber(value string) error {
	if !isNumber(value) {
		return errors.New("want a number")
	}
	return nil
}

func isNumber(word string) bool {
	_, err := strconv.ParseFloat(word, 64)
	return err == nil && strings.Trim(word, "0123456789.") == ""
}

func (*ff) hint(flag, _ string) string {
	if flag == "-O" {
		return "in place of FF's -O, use --optimal, or --anytime with a --time-limit"
	}
	return ""
}

func (f *ff) translate(flags *base.FlagSet, call *Call) (operands []string, err error) {
	call.MostCost = f.mostCost
	if f.bestFirst && !flags.Changed("search") {
		err = flags.Set("search", "gbfs")
	}
	if !flags.Changed("format") {
		err = errors.Join(err, flags.Set("format", formatWords[FF]))
	}
	switch {
	case f.domain == "" && f.problem == "" && f.folder == "":
		return flags.Args(), err
	case f.domain == "" || f.problem == "":
		return nil, flags.Mistake("FF's flags name both files: -o DOMAIN -f PROBLEM. A file for the plan is the third argument")
	default:
		return slices.Concat([]string{f.path(f.domain), f.path(f.problem)}, flags.Args()), err
	}
}

// path puts -p before a name. FF adds no separator, so -p may also be the start of a name.
func (f *ff) path(name string) string {
	joined := f.folder + name
	if _, err := os.Stat(joined); err != nil {
		if info, err := os.Stat(f.folder); err == nil && info.IsDir() {
			return filepath.Join(f.folder, name)
		}
	}
	return joined
}

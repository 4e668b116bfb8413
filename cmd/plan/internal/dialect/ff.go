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

func speaksFF(args []string) bool {
	return slices.ContainsFunc(beforeOperands(args), func(word string) bool { return word == "-o" || word == "-f" || word == FF.flag() })
}

// ff is the command line of FF 2.3, and of Metric-FF 1.0 and 2.1.
type ff struct {
	folder, domain, problem string
	mostCost                string
	ignoresCosts            bool // Metric-FF's searches 0 to 2 do, and with them the bound
}

func (f *ff) define(flags *base.FlagSet, args []string) []string {
	hiddenFlag(flags, "p", keepIn(&f.folder))
	hiddenFlag(flags, "o", keepIn(&f.domain))
	hiddenFlag(flags, "f", keepIn(&f.problem))
	hiddenFlag(flags, "b", keepIn(&f.mostCost))
	hiddenFlag(flags, "s", func(value string) error {
		const firstWithCosts = 3
		search, err := parseNumber(value)
		f.ignoresCosts = search < firstWithCosts
		return err
	})
	synonym(flags, "r", "seed")
	hiddenSwitch(flags, "E")

	// These choose how much FF logs and how it searches, and promise nothing about the plan.
	hiddenSwitch(flags, "C")
	hiddenSwitch(flags, "O")
	ignored := []string{"i", "d", "w", "g"}
	if followedByNumber(beforeOperands(args), "-h") { // a weight, and no call for help
		ignored = append(ignored, "h")
	}
	for _, letter := range ignored {
		hiddenFlag(flags, letter, func(value string) error {
			_, err := parseNumber(value)
			return err
		})
	}
	return args
}

func followedByNumber(words []string, flag string) bool {
	i := slices.Index(words, flag)
	return i >= 0 && i+1 < len(words) && isNumber(words[i+1])
}

func parseNumber(word string) (float64, error) {
	if !isNumber(strings.TrimPrefix(word, "-")) {
		return 0, errors.New("want a number")
	}
	return strconv.ParseFloat(word, 64)
}

// isNumber accepts no sign.
func isNumber(word string) bool {
	_, err := strconv.ParseFloat(word, 64)
	return err == nil && strings.Trim(word, "0123456789.") == ""
}

func (f *ff) translate(flags *base.FlagSet, call *Call) (operands []string, err error) {
	const noBound = -1
	if bound, err := parseNumber(f.mostCost); err != nil || bound != noBound && !f.ignoresCosts {
		call.MostCost = f.mostCost // which is checked later
	}
	if flags.Changed("E") {
		err = setUnlessGiven(flags, "search", "gbfs")
	}
	err = errors.Join(err, setUnlessGiven(flags, "format", formatWords[FF]))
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

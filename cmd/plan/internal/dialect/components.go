package dialect

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// componentOptions are the arguments that Fast Downward's driver passes on to its translator and its search.
type componentOptions struct {
	given       bool
	searchStage bool     // the driver's own --search, which has no value and runs that stage
	translator  []string // its options, as given
	search      []string // expressions like "astar(lmcut())", and definitions like "h=ff()"
}

// takeFrom returns the arguments without the components' options.
func (c *componentOptions) takeFrom(args []string) (others []string) {
	toTranslator := false
	for rest := args; len(rest) > 0; rest = rest[1:] {
		word, next := rest[0], ""
		if len(rest) > 1 {
			next = rest[1]
		}
		switch {
		case word == "--" && !startsComponentOptions(next):
			return append(others, rest...)
		case word == "--translate-options", word == "--search-options":
			toTranslator = word == "--translate-options"
		case toTranslator:
			c.translator = append(c.translator, word)
		case word == "--", word == "--if-unit-cost", word == "--if-non-unit-cost", word == "--always":
		case startsComponentOptions(word) && strings.Contains(next, "("):
			c.search, rest = append(c.search, next), rest[1:]
		case strings.HasPrefix(word, "--search=") && strings.Contains(word, "("):
			c.search = append(c.search, word)
		case word == "--search" && (strings.HasPrefix(next, "--") || strings.ContainsAny(next, "./")): // no name of a search
			c.searchStage = true
		default:
			others = append(others, word)
			continue
		}
		c.given = true
	}
	return others
}

func startsComponentOptions(word string) bool {
	return slices.Contains([]string{
		"--search", "--evaluator", "--heuristic", "--landmarks", "--translate-options", "--search-options", "--if-unit-cost",
	}, word)
}

// A configuration is what a caller may rely on when it chooses one of Fast Downward's searches.
type configuration struct {
	mode   string // anytime, optimal or ""
	bounds []float64
}

// The words of Fast Downward's expressions that say what kind of plan to expect.
var (
	greedySearches = []string{"eager_greedy", "lazy", "lazy_greedy", "lazy_wastar", "ehc"}
	// These find a cheapest plan, unless they have a weight or an estimate that may be too high.
	bestFirstSearches = []string{"astar", "eager", "eager_wastar"}
	inadmissible      = []string{"w", "weight", "ff", "add", "cea", "cg", "goalcount", "landmark_sum"}
)

// describe adds to a configuration what the options say. Where it is in doubt it promises more, and it refuses what
// would change the task.
func (c *componentOptions) describe(chosen *configuration) error {
	if slices.Contains(c.translator, "--relaxed") {
		return errors.New("the translator's --relaxed changes the task, which Cairn does not")
	}
	if len(c.search) == 0 {
		return nil
	}
	text := strings.Join(c.search, " ")
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.'
	})
	has := func(some ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(some, word) })
	}
	switch {
	case has("iterated"):
		chosen.mode = anytime
	case has(greedySearches...), has(bestFirstSearches...) && has(inadmissible...):
	case !has(bestFirstSearches...):
		return fmt.Errorf("there is no stand-in for the search %q; use --alias lama-first or seq-opt-lmcut", text)
	case slices.ContainsFunc(valuesOf("cost_type", words), func(value string) bool { return value != "normal" }):
		return errors.New("a plan can be proved optimal only for the task's own costs, so leave out cost_type")
	default:
		chosen.mode = optimal
	}

	for _, value := range valuesOf("bound", words) {
		if bound, err := parseScaled(value); err == nil { // else it is infinity
			chosen.bounds = append(chosen.bounds, bound)
		}
	}
	return nil
}

// valuesOf returns the word after each occurrence of a parameter's name.
func valuesOf(name string, words []string) (values []string) {
	for i := 1; i < len(words); i++ {
		if words[i-1] == name {
			values = append(values, words[i])
		}
	}
	return values
}

// parseScaled reads a number like 20 or 5k.
func parseScaled(word string) (float64, error) {
	if !unicode.IsDigit(rune(word[0])) {
		return 0, strconv.ErrSyntax
	}
	return strconv.ParseFloat(strings.NewReplacer("k", "e3", "m", "e6", "g", "e9").Replace(word), 64)
}

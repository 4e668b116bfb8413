package base

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-planner/cairn"
)

// ParsedFlag defines a flag whose value is read by a function.
func ParsedFlag[T any](flags *FlagSet, target *T, name, usage string, parse func(string) (T, error)) {
	flags.Func(name, usage, func(text string) (err error) {
		*target, err = parse(text)
		return err
	})
}

// ListFlag is like ParsedFlag for a flag that may be repeated.
func ListFlag[T any](flags *FlagSet, target *[]T, name, usage string, parse func(string) (T, error)) {
	flags.Func(name, usage, func(text string) error {
		value, err := parse(text)
		*target = append(*target, value)
		return err
	})
}

// ChoiceFlag defines a flag that takes one of some words. The target gets the word's index.
func ChoiceFlag[T ~int](flags *FlagSet, target *T, name, usage string, words []string) {
	ParsedFlag(flags, target, name, usage, func(text string) (T, error) { return Choose[T](text, words) })
	flags.Lookup(name).Annotations = map[string][]string{choicesKey: words}
}

// Choose returns the index of a word among some, or an error that lists them.
func Choose[T ~int](word string, words []string) (T, error) {
	index := slices.Index(words, strings.ToLower(word))
	if index < 0 {
		return 0, errors.New("want one of " + strings.Join(words, ", ") + DidYouMean(word, words, ""))
	}
	return T(index), nil
}

// OrderingWords holds the values of --ordering, indexed by the library's.
var OrderingWords = []string{
	cairn.OrderingAuto: "auto", cairn.OrderingH: "h", cairn.OrderingE: "e", cairn.OrderingNone: "none",
}

// GroundingWords holds the values of --grounding, indexed by the library's.
var GroundingWords = []string{cairn.GroundingAuto: "auto", cairn.GroundingWhole: "whole", cairn.GroundingLazy: "lazy"}

// GroundedWhole is the line that says why --grounding lazy was not followed.
func GroundedWhole(ordering cairn.Ordering) string {
	why := "an atom or a formula has over 64 arguments, or the goal over 16 million literals"
	if ordering == cairn.OrderingE {
		why = "--ordering e needs its planning graph"
	}
	return "plan: the whole task was grounded, since " + why + "\n"
}

// ParsePositive reads a whole number from 1.
func ParsePositive(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, errors.New("want a whole number from 1")
	}
	return n, nil
}

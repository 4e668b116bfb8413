package main

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-planner/cairn"
)

// parsedFlag defines a flag whose value is read by a function.
func parsedFlag[T any](flags *flagSet, target *T, name, usage string, parse func(string) (T, error)) {
	flags.Func(name, usage, func(text string) (err error) {
		*target, err = parse(text)
		return err
	})
}

// listFlag is like parsedFlag for a flag that may be repeated.
func listFlag[T any](flags *flagSet, target *[]T, name, usage string, parse func(string) (T, error)) {
	flags.Func(name, usage, func(text string) error {
		value, err := parse(text)
		*target = append(*target, value)
		return err
	})
}

// choiceFlag defines a flag that takes one of some words. The target gets the word's index.
func choiceFlag[T ~int](flags *flagSet, target *T, name, usage string, words []string) {
	parsedFlag(flags, target, name, usage, func(text string) (T, error) {
		index := slices.Index(words, strings.ToLower(text))
		if index < 0 {
			return 0, errors.New("want one of " + strings.Join(words, ", ") + didYouMean(text, words, ""))
		}
		return T(index), nil
	})
}

// The words for the library's choices, indexed by their values.
var (
	searchWords = []string{
		cairn.SearchAuto: "auto", cairn.SearchEHC: "ehc", cairn.SearchGBFS: "gbfs", cairn.SearchGraphplan: "graphplan",
	}
	orderingWords = []string{
		cairn.OrderingAuto: "auto", cairn.OrderingH: "h", cairn.OrderingE: "e", cairn.OrderingNone: "none",
	}
	switchWords = []string{cairn.Auto: "auto", cairn.On: "on", cairn.Off: "off"}
)

func parsePositive(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, errors.New("want a whole number from 1")
	}
	return n, nil
}

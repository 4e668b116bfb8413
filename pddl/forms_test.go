package pddl_test

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/internal/model"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

func inUTF16(order binary.AppendByteOrder, text string) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		encoded = order.AppendUint16(encoded, unit)
	}
	return string(encoded)
}

func inUTF32(order binary.AppendByteOrder, text string) string {
	var encoded []byte
	for _, r := range text {
		encoded = order.AppendUint32(encoded, uint32(r))
	}
	return string(encoded)
}

func TestEveryFormOfAFileGivesTheSameTask(t *testing.T) {
	replacing := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	between := func(before, after string) func(string) string {
		return func(s string) string { return before + s + after }
	}
	for name, form := range map[string]struct {
		rewrite func(string) string
		warning string // in each file
	}{
		"upper case":          {strings.ToUpper, ""},
		"CRLF":                {replacing("\n", " ; note\r\n"), ""},
		"CR":                  {replacing("\n", " ; note\r"), ""},
		"tabs and form feeds": {replacing("  ", "\t", "\n", "\f\n"), ""},
		"end-of-file mark":    {between("", "\x1a\x00"), ""},
		"tight":               {replacing(" (", "(", ") ", ")", " ?", "?", "- ", "-", " :", ":", "\n    :", ":"), ""},
		"loose":               {replacing("(", "( ", ")", " )", "?", "? ", ":", ": "), ""},
		"block comments":      {replacing("(:", "#| (\n ) |# (:"), ""},
		"accents in comments": {between("; tourn\xe9e \x93(\x94\n; é\u00a0\n", ""), ""},
		"byte-order mark":     {between("\ufeff", ""), "byte-order mark"},
		"UTF-16LE":            {func(s string) string { return inUTF16(binary.LittleEndian, "\ufeff; 🚚\n"+s) }, "UTF-16"},
		"UTF-16BE":            {func(s string) string { return inUTF16(binary.BigEndian, "\ufeff"+s) }, "UTF-16"},
		"UTF-16LE unmarked":   {func(s string) string { return inUTF16(binary.LittleEndian, s) }, "UTF-16"},
		"UTF-16BE unmarked":   {func(s string) string { return inUTF16(binary.BigEndian, s) }, "UTF-16"},
		"UTF-32LE":            {func(s string) string { return inUTF32(binary.LittleEndian, "\ufeff"+s) }, "UTF-32"},
		"UTF-32BE unmarked":   {func(s string) string { return inUTF32(binary.BigEndian, s) }, "UTF-32"},
		"non-breaking spaces": {replacing(" ", "\u00a0"), "U+00A0"},
		"line separators":     {replacing("\n", "\u2028"), "U+2028"},
		"invisible spaces":    {replacing(" ", "\u200b ", "a", "a\u00ad", "(", "(\ufeff"), "invisible"},
		"typographic dashes":  {replacing(" - ", " \u2013 "), "U+2013"},
		"full-width forms":    {replacing("(", "\uff08", ")", "\uff09"), "U+FF08"},
		"a title":             {between("Week 3 (draft) :)\n=====\n", ""), "text around"},
		"a Markdown page":     {between("# Task\n\nSee `(:goal)`.\n\n~~~lisp\n", "~~~\n\n1) Run it (twice).\n"), "text around"},
		"a tight fence":       {func(s string) string { return "```pddl\n" + strings.TrimSpace(s) + "```" }, "text around"},
		"a Lisp package":      {between("(in-package \"PDDL\")\n", "(in-package :user)"), "text around"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, example := range []string{"courier", "laundry", "lanterns", "ferry"} {
				clean := tasktest.Example(t, example)
				task, warnings, err := parse(t, tasktest.Text{Domain: form.rewrite(clean.Domain), Problem: form.rewrite(clean.Problem)})
				require.NoError(t, err)
				assert.Equal(t, model.Open(clean.Parse(t)), model.Open(task))
				if form.warning == "" {
					assert.Empty(t, warnings)
				} else if assert.Len(t, warnings, 2) {
					assert.Contains(t, warnings[0].Message, form.warning)
				}
			}
		})
	}
}

func TestToleratedFormsGiveTheSamePlanAndOneWarning(t *testing.T) {
	const types = "\n  (:types place parcel)"
	want := pddltest.NewInterpreter(tasktest.Example(t, "courier").Parse(t)).Explore().Plan
	for _, c := range []struct {
		warning string
		edit
	}{
		{`refuse "(:types ...)" after "(:action ...)"`, edit{types, "", "(at ?x ?p))))", "(at ?x ?p)))" + types + ")"}},
		{`refuse "(:init ...)" after "(:init ...)"`, edit{"(at box depot)", "(at box depot)) (:init"}},
		{":parameters is out of the order", edit{":parameters (?from ?to - place)", "", "(van-at ?to)))", "(van-at ?to)) :parameters (?from ?to - place))"}},
		{"lacks :typing", edit{"(:requirements :strips :typing)", ""}},
		{`did you mean ":strips"?`, edit{":strips", ":strip :fluents"}},
		{`no "(:types ...)"`, edit{types, ""}},
		{`no "(:domain NAME)"`, edit{"(:domain courier)", ""}},
		{`is for the domain "post"`, edit{"(:domain courier)", "(:domain post)"}},
		{"only the problem declares", edit{"(van-at ?p) (loaded ?x)", "(van-at ?p) (loaded ?x) (road mill ?p) (road depot mill)"}},
		{"declared again", edit{types, types + "(:constants depot - place)"}},
		{`"loaded" is declared twice`, edit{"(loaded ?x - parcel)", "(loaded ?x - parcel) (loaded ?y)"}},
		{`"=" is built in`, edit{"(:predicates", "(:predicates (= ?a ?b)"}},
		{`"wait" is written twice`, edit{"(:action load", "(:action wait :effect ()) (:action WAIT\n:effect ()) (:action load"}},
		{"nothing follows :precondition", edit{"(:action load", "(:action wait :precondition :effect (and)) (:action load"}},
		{`"not" is needless`, edit{"(:init", "(:init (not (loaded box)) (not (van-at town)) (van-at depot)"}},
		{`"=" is built in`, edit{"(:init", "(:init (= mill mill) (not (= mill town))"}},
		{`refuse "and" here`, edit{"(:init", "(:init (and", "(road mill town)", "(road mill town))"}},
		{`"box-" is read as a name and the "-"`, edit{":parameters (?from ?to - ", ":parameters (?from ?to- ", "box - ", "box- "}},
		{"further parameters", edit{":parameters (?from ?to - place)", ":parameters (?from - place) :vars (?to - place)"}},
		{"PDDL of 1998", edit{"(at box town))", "(at box town)) (:length (:serial 4))"}},
		{"PDDL of 1998", edit{types, types + "(:constants mill town - place)", "depot mill town -", "depot -",
			"(road mill town)", "", "(:action drive", "(:timeless (road mill town)) (:action drive"}},
		{"empty :constraints", edit{"(at box town))", "(at box town)) (:constraints (and))"}},
		{"number of steps", edit{"(at box town))", "(at box town)) (:metric minimize (total-time))"}},
	} {
		t.Run(c.warning, func(t *testing.T) {
			task, warnings, err := parse(t, edited(t, "courier", c.edit))
			require.NoError(t, err)
			assert.Equal(t, want, pddltest.NewInterpreter(task).Explore().Plan)
			require.Len(t, warnings, 1)
			assert.Contains(t, warnings[0].Message, c.warning)

			err = pddl.Strict(warnings)
			require.ErrorIs(t, err, pddl.ErrInvalid)
			assert.ErrorContains(t, err, "error: "+warnings[0].Message)
		})
	}
	assert.NoError(t, pddl.Strict(nil))
}

func TestDefinitionsMayStandInEitherFile(t *testing.T) {
	clean := tasktest.Example(t, "ferry")
	both := clean.Problem + "\nAnd the domain:\n" + clean.Domain
	for _, text := range []tasktest.Text{
		{Domain: clean.Problem, Problem: clean.Domain},
		{Domain: both, Problem: both},
		{Domain: clean.Domain + clean.Problem, Problem: clean.Problem},
		{Domain: clean.Domain, Problem: both},
	} {
		task, warnings, err := parse(t, text)
		require.NoError(t, err)
		assert.Equal(t, model.Open(clean.Parse(t)), model.Open(task))
		assert.NotEmpty(t, warnings)
	}
}

func TestAnAccentedNameIsOneNameInEverySpelling(t *testing.T) {
	text := edited(t, "courier", edit{"depot mill town", "depot MÜHLE town", "(road depot mill)", "(road depot mu\u0308hle)", "(road mill town)", "(road m\xfchle town)"})
	assert.Equal(t, "(drive mühle town)", pddltest.NewInterpreter(text.Parse(t)).Explore().Plan[2])
}

package pddl_test

import (
	"errors"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
)

func TestSyntaxOfAnotherLanguageGetsOneMessageThatNamesIt(t *testing.T) {
	for _, c := range []struct {
		example string
		edit
		want string
	}{
		{"courier", edit{"(road ?from ?to))", ";(road ?from ?to))"},
			`domain:8:56 this ")" is part of a comment, so it closes nothing: move it before the ";"`},
		{"courier", edit{"(at box town)))", "(at box town)) ; done)"},
			`problem:6:31 this ")" is part of a comment, so it closes nothing: move it before the ";"`},
		{"courier", edit{"(:objects depot mill town - place box - parcel)", ""},
			`problem:4:18 unknown object "depot": the problem has no "(:objects ...)"`},
		{"courier", edit{"(:predicates (van-at", "(:predicates ("},
			`domain:4:18 expected a name, found "?p"`},
		{"courier", edit{"(:goal (at box town))", "(:goal (at) box town)"},
			`problem:6:10 "(at ...)" is closed too early, before its argument "box"`},
		{"ferry", edit{"(:objects mainland", "(:objects"},
			`problem:5:18 unknown object "mainland"; did you mean "island"?`},
		{"ferry", edit{"(fare ?from ?to - port)", "fare ?from ?to - port"},
			`domain:6:28 expected a declaration such as "(name ?x - type)", found "fare"`},
		{"lanterns", edit{"(live ?p - post)", "(live)"},
			`domain:7:13 "live" is already declared with 0 parameters`},
		{"courier", edit{"(at ?x - parcel", "(at ?x -"},
			`domain:5:25 expected a name, found "?p"`},
		{"courier", edit{"(:action drive", "(define (action drive)", "(:action load", "(define (action load)"},
			`domain:6:3 an action is written "(:action NAME :parameters ...)" inside the domain, without a "define" of its own`},
		{"courier", edit{"(:action drive", "(define (:action drive)"},
			`domain:6:3 "(:action ...)" lies inside the "(define" of line 6, but sections stand directly in the definition`},
		{"courier", edit{"(:action drive", "(define (:action drive", "(van-at ?to)))", "(van-at ?to))))"},
			`domain:6:3 "(:action ...)" lies inside the "(define" of line 6, but sections stand directly in the definition`},
		{"courier", edit{"(:action drive", "(:action (drive)"},
			`domain:6:12 the name of an action has no parentheses: write "(:action drive :parameters (...) ...)"`},
		{"courier", edit{"(:action drive", "(:action (drive ?from ?to)"},
			`domain:6:12 the name of an action has no parentheses: write "(:action drive :parameters (...) ...)"`},
		{"courier", edit{"(:action drive", "(action drive", "(:action load", "(action load", "(:predicates", "(predicates"},
			`domain:4:4 a section starts with a colon, as in "(:predicates ...)"`},
		{"courier", edit{"(:action drive", "(:actions (:action drive", "(at ?x ?p))))", "(at ?x ?p)))))"},
			`domain:6:3 "(:action ...)" lies inside the "(:actions" of line 6, but sections stand directly in the definition`},
		{"courier", edit{"(:action drive", "(drive"},
			`domain:6:4 an action starts with ":action", as in "(:action drive ...)"`},
		{"courier", edit{"(:init", "(:state (:init", "(:goal", ") (:goal"},
			`problem:4:3 "(:init ...)" lies inside the "(:state" of line 4, but sections stand directly in the definition`},
		{"courier", edit{"(:goal (at box town))", "", "(road mill town))", "(road mill town) (:goal (at box town)))"},
			`problem:5:44 "(:goal ...)" lies inside the "(:init" of line 4, which is closed too late: move a ")" from line 5 to here`},
		{"courier", edit{"(:goal (at box town))", ":goal (at box town)"},
			`problem:6:3 a section is written in parentheses, as in "(:goal ...)"`},
		{"courier", edit{":precondition (and (van-at ?from) (road ?from ?to))", "(:precondition (and (van-at ?from) (road ?from ?to)))"},
			`domain:8:5 :precondition has no parentheses of its own: write ":precondition (...)"`},
		{"courier", edit{":precondition (and (van-at ?from) (road ?from ?to))", ":precondition and (van-at ?from) (road ?from ?to)"},
			`domain:8:19 "and" belongs right after a "(", as in "(and ...)"`},
		{"courier", edit{"(and (van-at ?from) (road ?from ?to))", "((van-at ?from) (road ?from ?to))"},
			`domain:8:19 a formula starts with a word: write "(and ...)" to join several, or drop the extra parentheses around one`},
		{"courier", edit{"(and (van-at ?from) (road ?from ?to))", "((van-at ?from) and (road ?from ?to))"},
			`domain:8:19 a formula starts with a word: write "(and ...)" to join several, or drop the extra parentheses around one`},
		{"courier", edit{"(and (van-at ?from) (road ?from ?to))", "(and van-at(?from) road(?from, ?to))"},
			`domain:8:24 "van-at" belongs right after a "(", as in "(van-at ...)"`},
		{"courier", edit{"(road ?from ?to))", "(road ?from, ?to))"},
			`domain:8:45 names are separated by spaces, not commas`},
		{"courier", edit{"(road ?from ?to))", "(road ?from - place ?to - place))"},
			`domain:8:51 an atom takes no types: a variable is given its type in :parameters, or after "exists" or "forall"`},
		{"courier", edit{"(road ?from ?to))", "(!= ?from ?to))"},
			`domain:8:39 an inequality is written "(not (= A B))"`},
		{"courier", edit{"(road ?from ?to))", "(not (?from = ?to)))"},
			`domain:8:44 an equation is written "(= A B)"`},
		{"courier", edit{"(road ?from ?to))", "(place ?to))"},
			`domain:8:40 "place" is a type, not a predicate: it follows a "-" in :parameters or (:objects ...)`},
		{"courier", edit{"(road ?from ?to))", "(= (road ?from ?to) true))"},
			`domain:8:39 "road" is a predicate, which has no value: write the atom alone, or "(not ATOM)"`},
		{"courier", edit{"(not (van-at ?from))", "not (van-at ?from)"},
			`domain:9:18 "not" belongs right after a "(", as in "(not ...)"`},
		{"courier", edit{"(not (van-at ?from))", "(not van-at ?from)"},
			`domain:9:23 "van-at" belongs right after a "(", as in "(van-at ...)"`},
		{"courier", edit{"(not (van-at ?from))", "(if (van-at ?to) (van-at ?from))"},
			`domain:9:19 there is no "if": an effect says "(when CONDITION EFFECT)", and a condition "(imply CONDITION CONDITION)"`},
		{"courier", edit{"(not (van-at ?from))", "(forall ?x - parcel (loaded ?x))"},
			`domain:9:26 expected variables in parentheses, such as "(?x - type)", found "?x"`},
		{"courier", edit{"(not (van-at ?from))", "(forall (?x - parcel) (loaded ?x) (at ?x ?to))"},
			`domain:9:18 "(forall (VARIABLES) EFFECT)" takes 2 parts, not 3; join several with "(and ...)", or check the parentheses`},
		{"courier", edit{":parameters (?from ?to - place)", ":parameters (?from - place) (?to - place)"},
			`domain:7:33 :parameters takes one list, such as "(?x - type ?y - type)"`},
		{"courier", edit{":parameters (?from ?to - place)", ":parameters ((?from - place) (?to - place))"},
			`domain:7:18 names and their types form one plain list, as in "a b - type c - type", without inner parentheses`},
		{"courier", edit{":parameters (?from ?to - place)", ":parameters ?from ?to - place"},
			`domain:7:17 expected variables in parentheses, such as "(?x - type)", found "?from"`},
		{"courier", edit{":parameters (?from ?to - place)", ":parameters (from to - place)"},
			`domain:7:18 expected a variable such as "?x", found "from"`},
		{"courier", edit{":parameters (?from ?to - place)", ":parameters (?from: place, ?to: place)"},
			`domain:7:18 a type follows " - ", not ":"`},
		{"courier", edit{":parameters (?from ?to - place)", ":parameters (?from-place ?to-place)"},
			`domain:8:32 the variable "?from" is not declared, since "?from-place" is one name: put spaces around the "-" before a type`},
		{"courier", edit{":parameters (?from ?to - place)", ":parameters (?from place ?to place)"},
			`domain:7:24 a type follows a "-", as in "?from - place"`},
		{"courier", edit{":parameters (?from ?to - place)", ""},
			`domain:8:32 the variable "?from" is not declared in the action "drive", which has no :parameters`},
		{"courier", edit{"(road ?from ?to - place)", "(road ?from - place)"},
			`domain:8:39 "road" takes 1 argument, not 2`},
		{"courier", edit{"(:predicates (van-at", "(:predicates (and (van-at", "(loaded ?x - parcel))", "(loaded ?x - parcel)))"},
			`domain:4:21 "(van-at ...)" lies inside the "(and" of line 4, which is closed too late`},
		{"courier", edit{"(:types place parcel)", "(:types (place parcel))"},
			`domain:3:11 expected a name, found "(place ...)"`},
		{"courier", edit{"(:types place parcel)", "(:types place, parcel)"},
			`domain:3:11 names are separated by spaces, not commas`},
		{"courier", edit{"(:types place parcel)", "(:types place)"},
			`problem:3:43 unknown type "parcel"`},
		{"courier", edit{"(:action load", "// step 1) load\n(:action load"},
			`domain:11:1 this section is outside the definition, which a ")" in line 10 has ended`},
		{"courier", edit{"(:action load", "# load (a parcel)\n(:action load"},
			`domain:10:3 expected a section such as "(:action ...)" or "(:init ...)", found "#"; comments start with ";"`},
		{"courier", edit{"depot mill town - place box - parcel", "(depot mill town - place) (box - parcel)"},
			`problem:3:13 names and their types form one plain list, as in "a b - type c - type", without inner parentheses`},
		{"courier", edit{"depot mill town - place box - parcel", "place - depot mill town parcel - box"},
			`problem:3:13 objects come before the "-", and their type after it`},
		{"courier", edit{"(van-at depot)", "(van-at depot - place)"},
			`problem:4:24 an atom takes no types: an object is given its type in (:objects ...)`},
		{"courier", edit{"(van-at depot)", "(van-at \"depot\")"},
			`problem:4:18 unknown object "\"depot\""; did you mean "depot"?`},
		{"courier", edit{"(van-at depot) (at box depot)", "(van-at depot), (at box depot),"},
			`problem:4:24 formulas are separated by spaces, not commas`},
		{"courier", edit{"(van-at depot)", "(forall (?p - place) (van-at ?p))"},
			`problem:4:10 the initial state takes no "forall": list each atom that is true`},
		{"courier", edit{"(van-at depot)", "(van-at depot (at box mill))"},
			`problem:4:24 "(at ...)" lies inside the "(van-at" of line 4, which is closed too late`},
		{"courier", edit{"(define (problem errand)", "(define (problem errand))", "town)))", "town))"},
			`problem:1:25 this ")" ends the definition too early: move it to line 6`},
		{"courier", edit{"(define (problem errand)", "(define problem errand"},
			`problem:1:1 a definition has its name in parentheses: "(define (domain NAME) ...)" or "(define (problem NAME) ...)"`},
		{"courier", edit{"(define (problem errand)", "(define (problem errand", "town)))", "town))))"},
			`problem:1:24 the "(define" of line 1 is closed too late: move a ")" from line 6 to here`},
		{"courier", edit{"(:goal (at box town))", "(:goal at box town)"},
			`problem:6:10 "at" belongs right after a "(", as in "(at ...)"`},
	} {
		assert.Equal(t, c.want, brief(errorsOf(t, edited(t, c.example, c.edit), pddl.ErrInvalid)), "%q", c.edit)
	}
}

var token = regexp.MustCompile(`;.*|[()]|[^\s()]+`)

// balancedMistakes returns the texts that differ from one by a single mistake that keeps the parentheses in balance.
func balancedMistakes(text string) (mistakes []string) {
	replace := func(start, end int, replacements ...string) {
		for _, replacement := range replacements {
			mistakes = append(mistakes, text[:start]+replacement+text[end:])
		}
	}
	var open []int
	tokens := token.FindAllStringIndex(text, -1)
	for i, span := range tokens {
		switch start, end := span[0], span[1]; text[start] {
		case ';':
		case '(':
			open = append(open, start)
		case ')':
			first := open[len(open)-1]
			open = open[:len(open)-1]
			inside := text[first+1 : start]
			replace(first, end, "", inside, "(("+inside+"))", "["+inside+"]")
			for _, distance := range []int{-9, -2, 2, 9} { // the ")" moves by so many tokens
				switch to := tokens[min(max(i+distance, 0), len(tokens)-1)][0]; {
				case to > end:
					replace(start, to, " "+text[end:to]+")")
				case to > first && to < start:
					replace(to, end, ")"+text[to:start]+" ")
				}
			}
		default:
			replace(start, end, "", text[start:end]+"q", "("+text[start:end]+")")
		}
	}
	return mistakes
}

func TestAMistakeInABalancedFileGetsOneMessageThatCountsNoParentheses(t *testing.T) {
	refused, repeated := 0, 0
	for _, example := range []string{"courier", "laundry", "lanterns", "ferry"} {
		text := tasktest.Example(t, example)
		for _, file := range []*string{&text.Domain, &text.Problem} {
			clean := *file
			for _, *file = range balancedMistakes(clean) {
				_, _, err := parse(t, text)
				if list, ok := errors.AsType[*pddl.ErrorList](err); ok {
					assert.NotRegexp(t, "probably missing|too many", brief(list.Diagnostics), *file)
					refused++
					repeated += min(len(list.Diagnostics)-1, 1)
				}
			}
			*file = clean
		}
	}
	t.Logf("%d of %d mistakes get more than one message", repeated, refused)
	assert.Greater(t, refused, 2000)
	assert.Less(t, repeated, refused/50)
}

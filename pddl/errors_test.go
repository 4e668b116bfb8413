package pddl_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
)

func TestAnErrorShowsItsLineAndACaret(t *testing.T) {
	_, _, err := parse(t, edited(t, "courier", edit{"  (:goal (at box town", "\t(:goal (at box tonw"}))
	assert.EqualError(t, err, `problem.pddl:6:17: error: unknown object "tonw"; did you mean "town"?`+
		"\n    6 | \t(:goal (at box tonw)))"+
		"\n      | \t               ^")
}

func TestMistakes(t *testing.T) {
	for _, c := range []struct {
		example string
		edit
		want string
	}{
		{"courier", edit{"(and (van-at ?p) (at", "(and (van_at ?p) (at", "(not (loaded", "(not (lodaed", "box town", "box tonw"},
			`domain:12:25 unknown predicate "van_at"; did you mean "van-at"?` + "\n" +
				`domain:17:24 unknown predicate "lodaed"; did you mean "loaded"?` + "\n" +
				`problem:6:18 unknown object "tonw"; did you mean "town"?`},
		{"courier", edit{"(van-at ?to)))", "(van-at ?to))", "(not (loaded", "(not (lodaed"},
			`domain:9:52 a ")" is probably missing here: the "(:action" of line 6 is not closed` + "\n" +
				`domain:17:24 unknown predicate "lodaed"; did you mean "loaded"?`},
		{"courier", edit{"(road ?from ?to))", "(road ?from ?too))"},
			`domain:8:51 the variable "?too" is not declared in the action "drive"; did you mean "?to"?`},
		{"courier", edit{"(road ?from ?to))", "(road ?from to))"},
			`domain:8:51 unknown object "to"; did you mean "?to"?`},
		{"courier", edit{"(road ?from ?to))", "(road ?from))"},
			`domain:8:39 "road" takes 2 arguments, not 1`},
		{"courier", edit{"(road ?from ?to))", "(road ?from (?to)))"},
			`domain:8:51 expected an object or a variable, found "(?to ...)"`},
		{"courier", edit{"(and (van-at ?from) (road ?from ?to))", "(van-at ?from) (road ?from ?to)"},
			`domain:8:34 :precondition takes one formula; join several with "(and ...)", or check the parentheses`},
		{"courier", edit{"(and (van-at ?from)", "(amd (van-at ?from)"},
			`domain:8:20 unknown operator "amd"; did you mean "and"?`},
		{"courier", edit{"(and (van-at ?from)", "(and van-at"},
			`domain:8:24 "van-at" belongs right after a "(", as in "(van-at ...)"`},
		{"courier", edit{"(and (van-at ?from)", "(when (van-at ?from)"},
			`domain:8:19 "when" belongs in effects; a condition says "(imply CONDITION CONDITION)"`},
		{"courier", edit{"(and (van-at ?from)", "(not (van-at ?from)"},
			`domain:8:19 "(not CONDITION)" takes 1 part, not 2; join several with "(and ...)", or check the parentheses`},
		{"courier", edit{"(and (van-at ?from)", "(exists ?x"},
			`domain:8:27 expected variables in parentheses, such as "(?x - type)", found "?x"`},
		{"courier", edit{"(and (van-at ?from)", "(and (= ?from)"},
			`domain:8:24 "=" takes 2 arguments, not 1`},
		{"courier", edit{"(and (not (van-at ?from))", "(or (not (van-at ?from))"},
			`domain:9:13 "(or ...)" cannot be an effect`},
		{"courier", edit{"(and (not (van-at ?from))", "(imply (not (van-at ?from))"},
			`domain:9:13 "imply" belongs in conditions; an effect says "(when CONDITION EFFECT)"`},
		{"courier", edit{"(not (van-at ?from))", "(not (and (van-at ?from)))"},
			`domain:9:23 expected an atom, found "(and ...)"`},
		{"courier", edit{":precondition", ":preconditions"},
			`domain:8:5 unknown keyword ":preconditions"; did you mean ":precondition"?`},
		{"courier", edit{":precondition", "precondition"},
			`domain:8:5 unknown keyword "precondition"; did you mean ":precondition"?`},
		{"courier", edit{":precondition", ":effect"},
			`domain:9:5 a second :effect; the first is at line 8`},
		{"courier", edit{"(:action load", "(:acton load"},
			`domain:10:4 unknown section ":acton"; did you mean ":action"?`},
		{"courier", edit{"(:action load", "(:action drive"},
			`domain:10:12 an action named "drive" is already defined at line 6`},
		{"courier", edit{"(:action load", "(:action"},
			`domain:11:5 expected a name, found ":parameters"`},
		{"courier", edit{"(:action load", "// loading\n(:action load"},
			`domain:10:3 expected a section such as "(:action ...)" or "(:init ...)", found "//"; comments start with ";"`},
		{"courier", edit{"(?from ?to - place)", "(?from ?to - plaec)"},
			`domain:7:30 unknown type "plaec"; did you mean "place"?`},
		{"courier", edit{"(?from ?to - place)", "(?from ?to ?to - place)"},
			`domain:7:28 the variable "?to" is declared twice`},
		{"courier", edit{"(?from ?to - place)", "(?from ?to -)"},
			`domain:7:28 expected a type after "-"`},
		{"courier", edit{"(van-at ?p - place)", "(van-at p - place)"},
			`domain:4:24 expected a variable such as "?x", found "p"`},
		{"courier", edit{"(loaded ?x - parcel)", "(loaded ?x - parcel) (loaded)"},
			`domain:5:65 "loaded" is already declared with 1 parameter`},
		{"courier", edit{"place parcel", "place - parcel parcel - place"},
			`domain:3:26 the types form a cycle: "parcel" cannot be a kind of "place", which is a kind of "parcel"`},
		{"courier", edit{"(domain courier)", "(domain the courier)"},
			`domain:1:9 a domain has one name, without spaces`},
		{"courier", edit{"(domain courier)", "(domian courier)"},
			`domain:1:9 expected "(domain NAME)" or "(problem NAME)", found "(domian ...)"`},
		{"courier", edit{"depot mill town", "depot, mill, town"},
			`problem:3:13 names are separated by spaces, not commas`},
		{"courier", edit{"(:objects", "(:constants"},
			`problem:3:3 a problem cannot hold "(:constants ...)"`},
		{"courier", edit{"(:init", "(:init (= mill town)"},
			`problem:4:10 two names always stand for two objects, and one name for one`},
		{"courier", edit{"(:init", "(:init (not (road depot mill))"},
			`problem:4:10 the initial state lists this atom as both true and false`},
		{"courier", edit{"(van-at depot)", "(van-at ?p)"},
			`problem:4:18 the variable "?p" is not declared in the initial state, which lists only objects`},
		{"courier", edit{"(:goal (at box town))", ""},
			`problem:1:9 the problem has no "(:goal ...)"`},
		{"courier", edit{"(:goal (at box town))", "(:goal)"},
			`problem:6:3 the goal is empty; "(:goal (and))" is a goal that always holds`},
		{"courier", edit{"(:goal (at box town))", "(:goal (at box town)) (:goal (van-at mill))"},
			`problem:6:25 a second :goal section; the first is at line 6`},
		{"courier", edit{"(at box town)", "(at box town) (van-at depot)"},
			`problem:6:24 the goal is one formula; join several with "(and ...)"`},
		{"ferry", edit{"0.1", "-0.1"},
			`domain:10:71 an action cost cannot be negative`},
		{"ferry", edit{"0.1", "0,1"},
			`domain:10:71 expected a number such as "2.5" or a function such as "(distance ?a ?b)", found "0,1"`},
		{"ferry", edit{"9.5", "-9.5"},
			`problem:6:60 an action cost cannot be negative`},
		{"ferry", edit{"9.5", "nan"},
			`problem:6:60 expected a number such as "2.5", found "nan"`},
		{"ferry", edit{"9.5", "1e300"},
			`problem:6:60 the action cost is too large: the limit is 1e+15`},
		{"ferry", edit{"9.5)", "9.5) (= (fare mainland island) 9)"},
			`problem:6:91 this function was already given the value 9.5`},
		{"ferry", edit{"(fare ?from ?to))", "(faer ?from ?to))"},
			`domain:14:76 unknown function "faer"; did you mean "fare"?`},
		{"ferry", edit{"(increase (total-cost) 0.1", "(increase (total_cost) 0.1"},
			`domain:10:59 unknown function "total_cost"; did you mean "total-cost"?`},
		{"ferry", edit{"(route ?from ?to))", "(fare ?from ?to))"},
			`domain:13:39 "fare" is a function, not a predicate`},
		{"ferry", edit{"minimize", "minimise"},
			`problem:10:12 expected "minimize", found "minimise"`},
		{"lanterns", edit{"(live ?from)", "(safe ?from)"},
			`domain:10:35 the rules cannot be stratified: "safe" depends on its own negation through this use of "live"`},
		{"lanterns", edit{":effect (closed ?from ?to)", ":effect (live ?to)"},
			`domain:14:13 "live" is a derived predicate, which no effect may change`},
		{"lanterns", edit{"(broken pier)", "(live pier)"},
			`problem:4:27 "live" is a derived predicate, so only its rules can make it true`},
		{"lanterns", edit{"(:derived (safe ?p - post)", "(:derived (safe ?p ?q - post)"},
			`domain:10:13 "safe" is already declared with 1 parameter`},
	} {
		assert.Equal(t, c.want, brief(errorsOf(t, edited(t, c.example, c.edit), pddl.ErrInvalid)), "%q", c.edit)
	}
}

func TestFilesThatAreNotWhatTheyShouldBe(t *testing.T) {
	clean := tasktest.Example(t, "courier")
	for problem, want := range map[string]string{
		" \n":                          "problem:1:1 the file is empty",
		"; to do":                      "problem:1:1 the file holds only comments",
		"\n(load box depot)":           `problem:2:1 expected "(define (domain NAME) ...)"`,
		"\x1f\x8b\x08\x00\xc3\x9a\x81": "problem:1:1 the file is not text",
		`{\rtf1 ` + clean.Problem:      "problem:1:1 the file is in Rich Text Format",
		clean.Domain:                   "domain:1:1 no problem is defined",
		"(:init)\n" + clean.Problem:    "problem:1:1 this section is outside",
		clean.Problem + "End\n(:metric minimize (total-cost))":                    "problem:8:1 this section is outside",
		clean.Problem + strings.Replace(clean.Problem, "box town", "box mill", 1): "problem:7:9 a second problem is defined",
		clean.Problem[:130]: `problem:4:36 a ")" is probably missing here`,
	} {
		got := brief(errorsOf(t, tasktest.Text{Domain: clean.Domain, Problem: problem}, pddl.ErrInvalid))
		assert.True(t, strings.HasPrefix(got, want), "%q gives %s", problem, got)
	}
}

func TestUnsupportedFeaturesAreNamed(t *testing.T) {
	const precondition, effect, goal = "(route ?from ?to))", "(aboard ?to)", "(:goal (ashore island))"
	for _, c := range []struct {
		feature string
		edit
	}{
		{"durative actions", edit{"(:action land", "(:durative-action land"}},
		{"processes and events", edit{"(:action land", "(:event land"}},
		{"hierarchical tasks", edit{":effect (and (not (aboard ?p))", ":expansion (and (not (aboard ?p))"}},
		{"domains that extend", edit{"(:types", "(:extends boats) (:types"}},
		{"open worlds", edit{":typing", ":typing :open-world"}},
		{"numeric fluents", edit{precondition, "(<= (fare ?from ?to) 5))"}},
		{"numeric fluents", edit{precondition, "(= (fare ?from ?to) 5))"}},
		{"numeric fluents", edit{effect, "(increase (fare ?from ?to) 1)"}},
		{"numeric fluents", edit{effect, "(assign (total-cost) 1)"}},
		{"numeric fluents", edit{effect, "(decrease total-cost 1)"}},
		{"numeric expressions", edit{"0.1", "(* 2 (fare ?p ?p))"}},
		{"numeric metrics", edit{"minimize", "maximize"}},
		{"numeric metrics", edit{"minimize (total-cost)", "minimize (+ (total-cost) 1)"}},
		{"object fluents", edit{"(fare ?from ?to - port)", "(fare ?from ?to - port) - number (home) - port"}},
		{"object fluents", edit{"(fare ?from ?to - port)", "(fare ?from ?to - port) - number (home) - port", "(:init", "(:init (= (home) island)",
			precondition, "(= (home) ?to) (route (home) ?to))", effect, "(assign (home) ?to)"}},
		{"numeric fluents", edit{precondition, "(<= (fare ?from ?to) 5))", effect, "(decrease (fare ?from ?to) 1)", "minimize", "maximize"}},
		{"preferences", edit{goal, "(:goal (preference nice (ashore island)))", "minimize (total-cost)", "minimize (* 2 (is-violated nice))"}},
		{"preferences", edit{goal, "(:goal (preference nice (ashore island)))"}},
		{"trajectory constraints", edit{goal, goal + "(:constraints (always (ashore island)))"}},
		{"timed initial literals", edit{"(:init", "(:init (at 10 (route island skerry))"}},
		{"uncertain states", edit{"(:init", "(:init (oneof (ashore skerry) (ashore island))"}},
		{"probabilistic effects", edit{effect, "(probabilistic 0.5 (aboard ?to))"}},
	} {
		text := edited(t, "ferry", c.edit)
		diagnostics := errorsOf(t, text, pddl.ErrUnsupported)
		require.Len(t, diagnostics, 1, c.edit)
		assert.Contains(t, diagnostics[0].Message, c.feature)
		_, _, err := parse(t, text)
		assert.NotErrorIs(t, err, pddl.ErrInvalid)
	}
}

// Each parenthesis of each example is left out and doubled in turn.
func TestAnUnbalancedParenthesisIsFoundNearby(t *testing.T) {
	total, onItsLine := 0, 0
	for _, example := range []string{"courier", "blocks", "laundry", "lanterns", "ferry"} {
		clean := tasktest.Example(t, example)
		for _, file := range []*string{&clean.Domain, &clean.Problem} {
			original := *file
			for i, c := range original {
				if c != '(' && c != ')' || strings.HasPrefix(original[i:], "(define") {
					continue
				}
				line := 1 + strings.Count(original[:i], "\n")
				for _, replacement := range []string{"", string(c) + string(c)} {
					*file = original[:i] + replacement + original[i+1:]
					diagnostics := errorsOf(t, clean, pddl.ErrInvalid)
					assert.Len(t, diagnostics, 1, *file)
					assert.InDelta(t, line, diagnostics[0].Line, 2, "%s\n%s", *file, brief(diagnostics))
					if total++; diagnostics[0].Line == line {
						onItsLine++
					}
				}
			}
			*file = original
		}
	}
	t.Logf("%d of %d on the very line", onItsLine, total)
	assert.Greater(t, onItsLine, total*95/100)
}

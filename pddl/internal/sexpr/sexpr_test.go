package sexpr_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/internal/sexpr"
)

func scan(t *testing.T, source string) (*sexpr.Tree, *text.File, sexpr.Contents) {
	t.Helper()
	file := text.Decode("file", []byte(source))
	tree := sexpr.NewTree(file.Text)
	return tree, file, tree.Scan(limit.From(t.Context()), file)
}

// render writes a node with single spaces.
func render(tree *sexpr.Tree, n sexpr.Node) string {
	if !tree.IsList(n) {
		return tree.Word(n)
	}
	var items []string
	for item := range tree.Items(n).All() {
		items = append(items, render(tree, item))
	}
	return "(" + strings.Join(items, " ") + ")"
}

// randomList returns one list twice: plainly, and with any layout, comments and letter case.
func randomList(random *rand.Rand, depth int) (plain, loose string) {
	gaps := []string{" ", "  ", "\t", "\n", "\r\n", "\r", " ; a comment (\n", " #| ) |# "}
	var items []string
	for range random.IntN(6) {
		item := []string{"", "?", "a-long-name_"}[random.IntN(3)] + fmt.Sprint("w", random.IntN(20))
		written := item
		if depth > 0 && random.IntN(2) == 0 {
			item, written = randomList(random, depth-1)
		} else if random.IntN(3) == 0 {
			written = strings.ToUpper(item)
		}
		items, loose = append(items, item), loose+written+gaps[random.IntN(len(gaps))]
	}
	return "(" + strings.Join(items, " ") + ")", "(" + loose + ")"
}

func TestLayoutAndCaseDoNotMatter(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		plain, loose := randomList(random, 3)
		plain = "(define (domain d) " + plain + ")"
		tree, _, contents := scan(t, plain+"(DEFINE(domain D)"+loose+")"+plain[:len(plain)-1]+" more)")
		require.Empty(t, contents.Faults, loose)
		require.Len(t, contents.Definitions, 3, loose)
		first, second, longer := contents.Definitions[0], contents.Definitions[1], contents.Definitions[2]
		require.Equal(t, plain, render(tree, second))
		require.True(t, tree.Same(first, second))
		require.False(t, tree.Same(first, longer))
	}
}

func TestSpacingIsMended(t *testing.T) {
	for written, want := range map[string]string{
		"(road ?from?to)":       "(road ?from ?to)",
		"(?p -place)":           "(?p - place)",
		"(go:parameters(? x))":  "(go :parameters (?x))",
		"(open? a-b -1 x:y)":    "(open? a-b -1 x:y)",
		"(a;comment\nb #|c|#d)": "(a b d)",
		"(ÉTÉ)":                 "(été)",
	} {
		tree, _, contents := scan(t, "(define (domain d) "+written+")")
		assert.Equal(t, "(define (domain d) "+want+")", render(tree, contents.Definitions[0]))
	}
}

// Enough words make the table grow several times, and are interned in batches.
func TestEachWordHasOneSymbol(t *testing.T) {
	var words []string
	for i := range 20_000 {
		words = append(words, []string{"o", "a-name-too-long-for-its-hash-"}[i%2]+fmt.Sprint(i))
	}
	list := "(all " + strings.Join(words, " ") + ")"
	tree, _, contents := scan(t, "(define (problem p) "+list+strings.ToUpper(list)+list+")")
	lists := tree.Arguments(contents.Definitions[0])
	lists.Take()
	require.Equal(t, 3, lists.Len())
	for n := range lists.All() {
		require.Equal(t, list, render(tree, n))
		for word := range tree.Items(n).All() {
			require.Equal(t, tree.Lookup(tree.Word(word)), tree.Symbol(word))
		}
	}
	assert.Equal(t, sexpr.NoSymbol, tree.Lookup("o1"))
	assert.Equal(t, sexpr.Goal, tree.Lookup(":goal"))
}

func TestNodesKnowTheirFileAndOffset(t *testing.T) {
	tree, first, _ := scan(t, "(define (domain d))")
	second := text.Decode("second", []byte("; title\n(define (problem p) (:init (a) b))"))
	header := tree.Arguments(tree.Scan(limit.From(t.Context()), second).Definitions[0])
	header.Take()
	section := header.Take()
	file, offset := tree.Position(section)
	assert.Same(t, second, file)
	assert.Equal(t, strings.Index(string(second.Text), "(:init"), offset)
	file, _ = tree.Position(0)
	assert.Same(t, first, file)
	assert.False(t, tree.IsFlat(section))
	assert.Equal(t, "b", tree.Name(tree.WordAfter(tree.Arguments(section).First())))
}

const sound = `(define (domain d)
  (:predicates (p ?x) (q ?x))
  (:action go
    :parameters (?x)
    :precondition (and (p ?x)
                       (not (q ?x)))
    :effect (and (q ?x)
                 (not (p ?x))))
  (:action stay
    :parameters (?x)
    :effect (p ?x)))`

func TestAMissingParenthesisIsOneFaultInItsLine(t *testing.T) {
	for offset, c := range sound {
		if c != ')' {
			continue
		}
		_, file, contents := scan(t, sound[:offset]+" "+sound[offset+1:])
		require.Len(t, contents.Faults, 1, "%s", file.Text)
		assert.Equal(t, file.Line(offset), file.Line(contents.Faults[0].Offset), "%s\n%v", file.Text, contents.Faults)
		assert.Len(t, contents.Damaged, 1)
		assert.False(t, contents.Abandoned)
	}
}

func TestFaults(t *testing.T) {
	for _, c := range []struct {
		edits []string
		line  int
		want  string
	}{
		{[]string{"(and (p ?x)", "(and (p ?x))"}, 5, `one closing parenthesis too many: this ends the "(and" of line 5 too early`},
		{[]string{"(and (q ?x)", "(and q ?x)"}, 7, `a "(" is probably missing before "q"`},
		{[]string{"(and (q ?x)", "(and ((q ?x)"}, 7, "one opening parenthesis too many"},
		{[]string{"(q ?x))\n  (:action go", "(q ?x) ; both)\n  (:action go"}, 2, `this ")" is part of a comment`},
		{[]string{"(p ?x))))", "(p ?x)))", ":effect (p ?x)", ":effect (p ?x))"}, 8, `is closed too late: move a ")" from line 11`},
		{[]string{"  (:action stay", "```\n(:action stay"}, 9, "a Markdown mark stands inside the definition"},
		{[]string{"(domain d)", "domain d"}, 1, "a definition has its name in parentheses"},
		{[]string{"(p ?x) (q", strings.Repeat("(", sexpr.MaxDepth)}, 2, "nested too deeply"},
	} {
		_, file, contents := scan(t, strings.NewReplacer(c.edits...).Replace(sound))
		require.Len(t, contents.Faults, 1, c.want)
		assert.Contains(t, contents.Faults[0].Message, c.want)
		assert.Equal(t, c.line, file.Line(contents.Faults[0].Offset), c.want)
	}
}

func TestTextAroundADefinitionIsSkippedWithOneNote(t *testing.T) {
	tree, _, contents := scan(t, "Here it is (at last):\n```pddl\n(define (domain d))\n```\nEnjoy :)")
	assert.Empty(t, contents.Faults)
	assert.Len(t, contents.Notes, 1)
	require.Len(t, contents.Definitions, 1)
	assert.Equal(t, "(define (domain d))", render(tree, contents.Definitions[0]))
}

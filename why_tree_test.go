package cairn_test

import (
	"slices"
	"strings"
)

// A tree is a word or a list of PDDL. Tests change a domain through it, without the product's reader.
type tree struct {
	word  string
	parts []*tree
}

// readTrees returns the lists in a text, and skips the words between them.
func readTrees(text string) []*tree {
	stack := []*tree{{}}
	for word := range strings.FieldsSeq(strings.NewReplacer("(", " ( ", ")", " ) ").Replace(comment.ReplaceAllString(text, ""))) {
		switch top := stack[len(stack)-1]; word {
		case "(":
			stack = append(stack, &tree{})
			top.parts = append(top.parts, stack[len(stack)-1])
		case ")":
			stack = stack[:len(stack)-1]
		default:
			top.parts = append(top.parts, &tree{word: word})
		}
	}
	return slices.DeleteFunc(stack[0].parts, func(t *tree) bool { return t.word != "" })
}

func readTree(text string) *tree { return readTrees(text)[0] }

func (t *tree) String() string {
	if t.word != "" {
		return t.word
	}
	words := make([]string, len(t.parts))
	for i, part := range t.parts {
		words[i] = part.String()
	}
	return "(" + strings.Join(words, " ") + ")"
}

func (t *tree) head() string {
	if len(t.parts) == 0 {
		return ""
	}
	return t.parts[0].word
}

func (t *tree) isAtom() bool {
	return t.head() != "" && t.head() != "and" && t.head() != "or" && !slices.ContainsFunc(t.parts, func(part *tree) bool { return part.word == "" })
}

func (t *tree) sections(head string) []*tree {
	return slices.DeleteFunc(slices.Clone(t.parts), func(part *tree) bool { return part.head() != head })
}

// after returns the part that follows a keyword, or nil.
func (t *tree) after(keyword string) *tree {
	if i := slices.IndexFunc(t.parts, func(part *tree) bool { return part.word == keyword }); i >= 0 {
		return t.parts[i+1]
	}
	return nil
}

// eachAtom visits the atoms of a condition or an effect, and says of each whether it stands negated.
func (t *tree) eachAtom(negated bool, visit func(atom *tree, negated bool)) {
	if t.isAtom() {
		visit(t, negated)
		return
	}
	for i, part := range t.parts {
		isVariables := i == 1 && (t.head() == "forall" || t.head() == "exists")
		if part.word == "" && !isVariables {
			part.eachAtom(negated != (t.head() == "not" || t.head() == "imply" && i == 1), visit)
		}
	}
}

// splitEffect returns the literals of an effect, and the conditions within it.
func (t *tree) splitEffect() (literals, conditions []*tree) {
	var within []*tree
	switch t.head() {
	case "and":
		within = t.parts[1:]
	case "when":
		within, conditions = t.parts[2:], t.parts[1:2:2]
	case "forall":
		within = t.parts[2:]
	default:
		return []*tree{t}, nil
	}
	for _, part := range within {
		more, moreConditions := part.splitEffect()
		literals, conditions = append(literals, more...), append(conditions, moreConditions...)
	}
	return literals, conditions
}

// conjuncts returns the parts of a tree's outer conjunctions.
func (t *tree) conjuncts() (all []*tree) {
	if t.head() != "and" {
		return []*tree{t}
	}
	for _, part := range t.parts[1:] {
		all = append(all, part.conjuncts()...)
	}
	return all
}

// variableTypes notes the type of each variable that is declared within a tree.
func (t *tree) variableTypes(types map[string]string) {
	for i, part := range t.parts {
		part.variableTypes(types)
		for j := i - 1; part.word == "-" && j >= 0 && strings.HasPrefix(t.parts[j].word, "?"); j-- {
			types[t.parts[j].word] = t.parts[i+1].String()
		}
	}
}

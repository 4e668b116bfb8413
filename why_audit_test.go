package cairn_test

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/pddltest"
)

// An audit holds what is said of a task to the plain interpreter, or to the text of the domain.
type audit struct {
	t     *testing.T
	text  tasktest.Text
	plain *pddltest.Interpreter
	space pddltest.Space
	blame pddl.Blame
	said  string
	seen  map[string]int // how often each kind of claim was checked
}

// A claim is one form that a line can take. Its check gets the pattern's groups, from 1.
type claim struct {
	kind    string
	pattern *regexp.Regexp
	holds   func(a *audit, m []string) bool
}

// says takes a pattern in which ATOM is a literal or a step, LIST is formulas, and NAME is a word in quotes.
func says(kind, pattern string, holds func(a *audit, m []string) bool) claim {
	words := strings.NewReplacer("ATOM", `(\([^()]*\)|\(not \([^()]*\)\))`, "LIST", `(.*\).*?)`, "NAME", `"([^"]*)"`,
		"ACHIEVER", `(?:one case of |a conditional effect of )?(?:"([^"]*)"|a rule)`, "OUTCOME", `(gives the task a plan|removes this obstacle|may help, .*)`)
	return claim{kind, regexp.MustCompile("^" + words.Replace(pattern) + "$"), holds}
}

// claims has every form of line in an explanation, so a new one fails the audit until it has a check.
var claims = []claim{
	says("unreachable", `the goals? .* (?:cannot be reached|holds in no reachable state)`, func(a *audit, _ []string) bool {
		return !slices.ContainsFunc(a.blame.Goals, func(goal string) bool { return a.canHold(goal) })
	}),
	says("minimal", `the goals .* (?:exclude each other: .*|though any \d+ of them can)`, func(a *audit, _ []string) bool {
		return !slices.ContainsFunc(a.blame.Goals, func(goal string) bool {
			return !a.canHold(slices.DeleteFunc(slices.Clone(a.blame.Goals), func(other string) bool { return other == goal })...)
		})
	}),
	says("undecided", `the goals .* never hold together|a short search could not tell whether .*`, func(a *audit, _ []string) bool { return !a.canHold(a.blame.Goals...) }),
	says("ring", `the goals .* form a ring, and none of them can be the last to be reached`, func(a *audit, _ []string) bool { return !a.canHold(a.blame.Goals...) }),
	says("rules out", `to make ATOM true, NAME needs (.*), which rules out ATOM`, func(a *audit, m []string) bool { return !a.canBeMet(m[2], m[3]+m[4]) }),
	says("rules out", `ATOM could come from ATOM, which needs (.*), and that rules out ATOM`, func(a *audit, m []string) bool { return !a.canHold(m[3], m[4]) }),
	says("undoes", `ATOM could come from ATOM, which undoes ATOM`, func(a *audit, m []string) bool {
		made, kept := a.test(m[1]), a.test(m[3])
		return !a.someStep(m[2], func(before, after pddltest.State) bool { return !made(before) && made(after) && kept(after) })
	}),
	says("shortage", `the goals .* cannot hold together: there is enough for only (\d+) of them`, func(a *audit, m []string) bool {
		return m[1] == strconv.Itoa(len(a.blame.Goals)-1)
	}),
	says("prerequisite", `each needs a NAME fact of its own`, func(a *audit, m []string) bool {
		return !slices.ContainsFunc(a.blame.Goals, func(goal string) bool {
			own := readTree(goal)
			own.parts[0].word = m[1]
			return a.canHold(goal, "(not "+own.String()+")")
		})
	}),
	says("pool", `no action raises the total number of (.*) facts`, func(a *audit, m []string) bool {
		count := func(s pddltest.State) int {
			return len(slices.DeleteFunc(a.plain.Atoms(s), func(atom string) bool { return !strings.Contains(m[1], `"`+readTree(atom).head()+`"`) }))
		}
		return !a.someStep("(", func(before, after pddltest.State) bool { return count(after) > count(before) })
	}),
	says("stock", `the initial state has only \d+: LIST`, func(a *audit, m []string) bool { return a.holdInitially(m[1]) }),
	says("reverse", `the initial state has only ATOM, with the arguments the other way round`, func(a *audit, m []string) bool { return a.holdInitially(m[1]) }),
	says("recount", `the initial state has ATOM, and that does not suffice`, func(a *audit, m []string) bool { return a.holdInitially(m[1]) }),
	says("unwanted", `(?:.* missing from the initial state, and )?the initial state has LIST`, func(a *audit, m []string) bool { return a.holdInitially(m[1]) }),
	says("missing", `.* (?:is|are) missing from the initial state`, func(a *audit, _ []string) bool {
		return len(a.blame.MissingFacts)+len(a.blame.MissingValues) > 0 // checkBlame looks at those
	}),
	says("never true", `ATOM (?:is not in the initial state, and .* true|never follows from the rules)`, func(a *audit, m []string) bool { return !a.canHold(m[1]) }),
	says("never true", `each way to make it true needs something that never holds`, func(a *audit, _ []string) bool { return !a.canHold(a.blame.Goals...) }),
	says("never true", `the goal needs something that is not true initially and that no action can make true`, func(a *audit, _ []string) bool { return !a.space.Solvable }),
	says("never false", `ATOM is in the initial state, and .* false`, func(a *audit, m []string) bool { return !a.canHold("(not " + m[1] + ")") }),
	says("link", `ATOM could come from ATOM, which needs ATOM`, (*audit).linkHolds),
	says("link", `ATOM could come from (?:ATOM|a rule), (?:given|which needs a value for) .*`, func(a *audit, m []string) bool { return !a.canHold(m[1]) }),
	says("blocked", `ATOM could come from ACHIEVER, which needs LIST(?:; that never holds|; those never hold together)?`, func(a *audit, m []string) bool {
		return strings.Contains(m[3], "a value for") || !a.canBeMet(cmp.Or(m[2], readTree(m[1]).head()), m[3])
	}),
	says("blocked", `ATOM could come from ACHIEVER`, func(a *audit, _ []string) bool { return strings.Contains(a.said, "and there is none") }),
	says("empty type", `ACHIEVER needs an object of type (.*) for \S+, and there is none`, func(a *audit, m []string) bool {
		return !a.canHold("(exists (?x - " + m[2] + ") (and))")
	}),
	says("too few objects", `ACHIEVER needs different objects for (.*), and only (.*) fits?`, func(_ *audit, m []string) bool {
		return len(strings.Fields(m[3])) < len(strings.Fields(m[2])) // the last link has the conditions, and is checked
	}),
	says("contradiction", `ACHIEVER needs LIST, which never (?:holds|hold together)`, func(a *audit, m []string) bool { return m[1] == "" || !a.canBeMet(m[1], m[2]) }),
	says("one way", `on the way, ATOM gives up (.*), and from there nothing brings it back(?: or leads to (.*))?`, func(a *audit, m []string) bool {
		lost, goal := a.test(m[2]), a.test(cmp.Or(m[3], m[2]))
		return a.someStep(m[1], func(before, after pddltest.State) bool {
			return lost(before) && !slices.ContainsFunc(a.statesFrom(after), func(s pddltest.State) bool { return lost(s) || goal(s) })
		})
	}),
	says("used up", `LIST (?:is|are) used up by (".*"); if (?:it|they) lasted, the task would have a plan`, func(a *audit, m []string) bool {
		return a.holdInitially(m[1]) && a.changes(strings.Split(m[2], `"`)[1], negation(a.blame.UsedUp[0]), false) && a.hasOutcome(a.withLasting(), "gives the task a plan")
	}),
	says("lost move", `NAME deletes ATOM, but adds no other NAME fact`, func(a *audit, m []string) bool {
		literals, _ := a.action(readTree(a.text.Domain), m[1]).after(":effect").splitEffect()
		return a.changes(m[1], negation(m[2]), true) && !slices.ContainsFunc(literals, func(l *tree) bool { return l.head() == m[3] && l.String() != m[2] })
	}),
	says("no return", `NAME deletes ATOM, but does not bring back ATOM, which NAME gave up for it`, func(a *audit, m []string) bool {
		return a.changes(m[1], negation(m[2]), true) && !a.changes(m[1], m[3], false) && a.changes(m[4], negation(m[3]), false) && a.changes(m[4], m[2], false)
	}),
	says("wrong need", `NAME needs ATOM, but deletes ATOM`, func(a *audit, m []string) bool { return a.needs(m[1], m[2]) && a.changes(m[1], negation(m[3]), true) }),
	says("wrong need", `NAME needs ATOM, which is also its effect`, func(a *audit, m []string) bool { return a.needs(m[1], m[2]) && a.changes(m[1], m[2], true) }),
	says("idle", `NAME adds nothing new(?:, and no action (adds|deletes) NAME)?`, func(a *audit, m []string) bool {
		literal := map[string]string{"adds": "(" + m[3] + ")", "deletes": "(not (" + m[3] + "))"}[m[2]]
		return (literal == "" || !a.someActionChanges(literal)) &&
			!a.someStep("("+m[1]+" ", func(before, after pddltest.State) bool {
				return slices.ContainsFunc(a.plain.Atoms(after), func(atom string) bool {
					return a.changes(m[1], atom, false) && !slices.Contains(a.plain.Atoms(before), atom)
				})
			})
	}),
	says("idle", `NAME deletes NAME facts, and no action adds one`, func(a *audit, m []string) bool {
		return a.changes(m[1], "(not ("+m[2]+"))", false) && !a.someActionChanges("("+m[2]+")")
	}),
	says("edit", `(adding|writing) LIST (?:to|in) the (effect|precondition) of NAME OUTCOME`, func(a *audit, m []string) bool {
		return slices.Equal(a.blame.Actions, m[4:5]) && a.hasOutcome(a.edited(m[4], ":"+m[3], readTrees(m[2])), m[5])
	}),
	says("change", `(?:adding|taking) .* (?:state|out) OUTCOME(?:; or you may have meant .*)?`, func(a *audit, m []string) bool { return a.hasOutcome(changed(a.text, a.blame), m[1]) }),
	says("caveat", `but the actions keep ATOM apart from ATOM, which holds initially, .*`, func(a *audit, m []string) bool { return a.holdInitially(m[2]) && !a.canHold(m[1], m[2]) }),
	says("caveat", `but NAME deletes NAME facts and no action adds one, .*`, func(a *audit, m []string) bool {
		return a.changes(m[1], "(not ("+m[2]+"))", false) && !a.someActionChanges("("+m[2]+")")
	}),
	says("caveat", `but ATOM does not fit the types of NAME, .*`, func(a *audit, m []string) bool {
		return slices.Contains(slices.Concat(a.blame.MissingFacts, a.blame.MissingValues), m[1])
	}),
	says("ellipsis", `\.\.\. and so on, for \d+ more steps \.\.\.`, func(*audit, []string) bool { return true }),
}

var (
	neverApplies = regexp.MustCompile(`the action ("[^:\n]*) can never apply([^:]*):`)
	lacksValue   = regexp.MustCompile(`the step (\([^()]*\)) cannot be taken[;\n]`)
	quoted       = regexp.MustCompile(`"([^"]*)"`)
	variable     = regexp.MustCompile(`\?[^\s()]+`)
)

func runAudit(t *testing.T, text tasktest.Text, options cairn.Options, seen map[string]int) {
	t.Helper()
	a := &audit{t: t, text: text, plain: pddltest.NewInterpreter(text.Parse(t)), seen: seen}
	var complete bool
	if a.space, complete = a.plain.ExploreUpTo(4 * tasktest.MaxStates); !complete {
		return
	}
	options.OnWarning = func(d pddl.Diagnostic) { a.said += d.Message + "\n" }
	result := solve(t, text, options)
	a.said, a.blame = a.said+result.Reason, result.Blame
	a.require("verdict", a.space.Solvable == (result.Status == cairn.Solved))
	a.checkWarnings()
	if result.Status != cairn.Unsolvable || strings.Contains(result.Reason, " ...") && !strings.Contains(result.Reason, "and so on") {
		return // a formula that is clipped cannot be read back
	}
	a.checkBlame()
	for line := range strings.SplitSeq(strings.Replace(result.Reason, "cannot be reached: ", "cannot be reached\n  ", 1), "\n  ") {
		i := slices.IndexFunc(claims, func(c claim) bool { return c.pattern.MatchString(line) })
		a.require("a line of a known form", i >= 0, line)
		a.require(claims[i].kind, claims[i].holds(a, claims[i].pattern.FindStringSubmatch(line)), line)
	}
}

func (a *audit) require(kind string, holds bool, line ...string) {
	a.seen[kind]++
	require.True(a.t, holds, "%s %q\n%v\n%s", kind, line, a.text, a.said)
}

func (a *audit) checkWarnings() {
	anyStep := func(_, _ pddltest.State) bool { return true }
	for _, m := range neverApplies.FindAllStringSubmatch(a.said, -1) {
		for _, name := range quoted.FindAllStringSubmatch(m[1]+m[2], -1) {
			a.require("never applies", !a.someStep("("+name[1]+" ", anyStep))
		}
	}
	for _, m := range lacksValue.FindAllStringSubmatch(a.said, -1) {
		a.require("no cost", !a.someStep(m[1], anyStep))
	}
}

func (a *audit) checkBlame() {
	a.require("together", a.blame.Goals == nil || !a.canHold(a.blame.Goals...))
	goals := readTree(a.text.Problem).sections(":goal")[0].parts[1].conjuncts()
	for _, fact := range a.blame.MissingFacts {
		a.require("missing", !a.holdInitially(fact))
		a.require("no goal", !slices.ContainsFunc(goals, func(goal *tree) bool { return goal.String() == fact }))
	}
	a.require("in the way", a.holdInitially(strings.Join(a.blame.UnwantedFacts, " ")))
}

// linkHolds checks that a step makes a literal only where another holds, in the task with the change that is advised.
func (a *audit) linkHolds(m []string) bool {
	repaired := *a
	repaired.text = changed(a.text, a.blame)
	repaired.plain = pddltest.NewInterpreter(repaired.text.Parse(a.t))
	repaired.space, _ = repaired.plain.ExploreUpTo(4 * tasktest.MaxStates)
	made, needed := a.test(m[1]), a.test(m[3])
	isOnlyWay := len(slices.DeleteFunc(a.effectsOf(readTree(m[2]).head()), func(l *tree) bool { return !isAlike(l, readTree(m[1])) })) == 1
	return a.changes(readTree(m[2]).head(), m[1], false) &&
		!(isOnlyWay && repaired.someStep(m[2], func(before, after pddltest.State) bool { return !made(before) && made(after) && !needed(before) }))
}

// hasOutcome checks what is promised of a changed task. Only the product can say what is within reach without deletes.
func (a *audit) hasOutcome(text tasktest.Text, outcome string) bool {
	if outcome != "gives the task a plan" {
		return text.Parse(a.t).UnreachableGoals(limit.From(a.t.Context())) == nil
	}
	space, complete := pddltest.NewInterpreter(text.Parse(a.t)).ExploreUpTo(8 * tasktest.MaxStates)
	return space.Solvable || !complete
}

func beforeGoal(text tasktest.Text) string {
	before, _, _ := strings.Cut(text.Problem, "(:goal")
	return before
}

// test returns whether goals hold in a state.
func (a *audit) test(goals ...string) func(pddltest.State) bool {
	problem := beforeGoal(a.text) + "(:goal (and " + strings.Join(goals, " ") + ")))"
	return pddltest.NewInterpreter(tasktest.Parse(a.t, a.text.Domain, problem)).IsGoal
}

func (a *audit) canHold(goals ...string) bool {
	return slices.ContainsFunc(a.space.States, a.test(goals...))
}

func formulasIn(list string) (formulas []string) {
	for _, t := range readTrees(list) {
		formulas = append(formulas, t.String())
	}
	return formulas
}

func (a *audit) holdInitially(list string) bool {
	return a.test(formulasIn(list)...)(a.space.States[0])
}

// canBeMet reports whether some conditions of an action, or of the rules for a predicate, ever hold for some objects.
func (a *audit) canBeMet(owner, list string) bool {
	types, conditions := map[string]string{}, strings.Join(formulasIn(list), " ")
	for _, section := range readTree(a.text.Domain).parts {
		if section.head() == ":action" && section.parts[1].word == owner || section.head() == ":derived" && section.parts[1].head() == owner {
			section.variableTypes(types)
		}
	}
	conditions = "(and " + conditions + ")"
	for _, name := range slices.Compact(slices.Sorted(slices.Values(variable.FindAllString(list, -1)))) {
		conditions = "(exists (" + name + " - " + cmp.Or(types[name], "object") + ") " + conditions + ")"
	}
	return a.canHold(conditions)
}

// someStep reports whether a test holds for a step from a reachable state. A step is given whole or by its beginning.
func (a *audit) someStep(step string, test func(before, after pddltest.State) bool) bool {
	return slices.ContainsFunc(a.space.States, func(s pddltest.State) bool {
		return slices.ContainsFunc(a.plain.Successors(s), func(t pddltest.Transition) bool {
			return strings.HasPrefix(strings.Replace(t.Step, ")", " )", 1), strings.Replace(step, ")", " )", 1)) && test(s, t.Next)
		})
	})
}

func (a *audit) statesFrom(start pddltest.State) []pddltest.State {
	states := []pddltest.State{start}
	for i := 0; i < len(states); i++ {
		for _, transition := range a.plain.Successors(states[i]) {
			if !slices.Contains(states, transition.Next) {
				states = append(states, transition.Next)
			}
		}
	}
	return states
}

func (a *audit) action(domain *tree, name string) *tree {
	actions := domain.sections(":action")
	i := slices.IndexFunc(actions, func(action *tree) bool { return action.parts[1].word == name })
	a.require("an action", i >= 0, name)
	return actions[i]
}

func (a *audit) effectsOf(action string) []*tree {
	literals, _ := a.action(readTree(a.text.Domain), action).after(":effect").splitEffect()
	return literals
}

// changes reports whether an action has a literal in its effect, or unless exactly, one of the same predicate and sign.
func (a *audit) changes(action, literal string, exactly bool) bool {
	return slices.ContainsFunc(a.effectsOf(action), func(l *tree) bool { return l.String() == literal || !exactly && isAlike(l, readTree(literal)) })
}

func (a *audit) someActionChanges(literal string) bool {
	return slices.ContainsFunc(readTree(a.text.Domain).sections(":action"), func(action *tree) bool { return a.changes(action.parts[1].word, literal, false) })
}

func isAlike(a, b *tree) bool {
	return a.head() == b.head() && (a.head() != "not" || a.parts[1].head() == b.parts[1].head())
}

func (a *audit) needs(action, literal string) (found bool) {
	a.action(readTree(a.text.Domain), action).after(":precondition").eachAtom(false, func(atom *tree, negated bool) {
		found = found || signed(atom, negated) == literal
	})
	return found
}

func signed(atom *tree, negated bool) string {
	if negated {
		return "(not " + atom.String() + ")"
	}
	return atom.String()
}

func negation(literal string) string {
	if t := readTree(literal); t.head() == "not" {
		return t.parts[1].String()
	}
	return "(not " + literal + ")"
}

// edited returns the task with one literal added to a part of an action, or with each of some pairs written first for second.
func (a *audit) edited(action, keyword string, literals []*tree) tasktest.Text {
	domain := readTree(a.text.Domain)
	part := a.action(domain, action).after(keyword)
	if len(literals) == 1 {
		*part = *readTree("(and " + part.String() + literals[0].String() + ")")
	}
	for _, conjunct := range part.conjuncts() {
		for pair := range slices.Chunk(literals[len(literals)%2:], 2) {
			if conjunct.String() == pair[1].String() {
				*conjunct = *pair[0]
			}
		}
	}
	return tasktest.Text{Domain: domain.String(), Problem: a.text.Problem}
}

// withLasting returns the task in which every condition of the domain can count on the literals that are used up.
func (a *audit) withLasting() tasktest.Text {
	domain, sample := readTree(a.text.Domain), readTree(a.blame.UsedUp[0])
	var conditions []*tree
	for _, action := range domain.sections(":action") {
		_, within := action.after(":effect").splitEffect()
		conditions = append(append(conditions, within...), cmp.Or(action.after(":precondition"), &tree{}))
	}
	for _, rule := range domain.sections(":derived") {
		conditions = append(conditions, rule.parts[2])
	}
	renamed := func(literal string) string {
		atom := readTree(strings.TrimPrefix(strings.Replace(literal, "))", ")", 1), "(not "))
		atom.parts[0].word = "lasting"
		return atom.String()
	}
	for _, condition := range conditions {
		condition.eachAtom(false, func(atom *tree, negated bool) {
			if !isAlike(readTree(signed(atom, negated)), sample) {
				return
			}
			if lasts := renamed(atom.String()); negated {
				*atom = *readTree("(and " + atom.String() + "(not " + lasts + "))")
			} else {
				*atom = *readTree("(or " + atom.String() + lasts + ")")
			}
		})
	}
	var facts []string
	for _, literal := range a.blame.UsedUp {
		facts = append(facts, renamed(literal))
	}
	declaration, predicates := readTree(facts[0]), domain.sections(":predicates")[0]
	for i, argument := range declaration.parts[1:] {
		argument.word = "?x" + strconv.Itoa(i)
	}
	predicates.parts = append(predicates.parts, declaration)
	return changed(tasktest.Text{Domain: domain.String(), Problem: a.text.Problem}, pddl.Blame{MissingFacts: facts})
}

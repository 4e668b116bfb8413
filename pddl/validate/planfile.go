package validate

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/text"
)

// planReader reads steps in any of these forms, with or without a label such as "3:", "0.001:" or
// "step 3:" before them and a duration such as "[1.000]" after them:
//
//	(stack a b)
//	STACK A B       as FF prints it
//	stack a b (1)   as Fast Downward logs it, with its cost
//
// Other lines may stand before the first step and after the last, as in a planner's log.
type planReader struct {
	text     string
	at       int
	isAction func(name string) bool

	steps []step
	time  float64 // of the label that awaits its step, or NaN

	// framed is set when a step is marked by more than its first word, so that it stands out from
	// the lines around the plan.
	framed     bool
	firstProse *text.Note
	lastProse  *text.Note // the first since the latest step
}

const expectedStep = `expected a step such as "(action object ...)"`

func readPlan(meter *limit.Meter, file *text.File, isAction func(string) bool) ([]step, *text.Note) {
	p := planReader{text: string(file.Text), isAction: isAction, time: math.NaN()}
	for p.skipBlanks(); p.at < len(p.text); p.skipBlanks() {
		start := p.at
		if mistake := p.item(); mistake != nil || meter.Spend(16+p.at-start) != nil {
			return nil, mistake
		}
	}
	if p.firstProse != nil && !p.framed {
		return nil, p.firstProse
	}
	if !slices.ContainsFunc(p.steps, func(s step) bool { return math.IsNaN(s.time) }) {
		slices.SortStableFunc(p.steps, func(a, b step) int { return cmp.Compare(a.time, b.time) })
	}
	return p.steps, nil
}

func (p *planReader) skipBlanks() {
	for p.at < len(p.text) && (p.text[p.at] <= ' ' || p.text[p.at] == ';') {
		if p.text[p.at] == ';' {
			p.takeUntil("\r\n")
		} else {
			p.at++
		}
	}
}

// takeUntil moves to the first of some characters, or to the end, and returns what it passed.
func (p *planReader) takeUntil(ends string) string {
	rest := p.text[p.at:]
	if length := strings.IndexAny(rest, ends); length >= 0 {
		rest = rest[:length]
	}
	p.at += len(rest)
	return rest
}

// item reads a label, a step, a duration or a line of other text.
func (p *planReader) item() *text.Note {
	switch rest := p.text[p.at:]; {
	case rest[0] == '(':
		return p.parenthesised()
	case rest[0] == ')':
		return &text.Note{Offset: p.at, Message: "one closing parenthesis too many"}
	case strings.HasPrefix(rest, "```") || strings.HasPrefix(rest, "~~~"):
		p.takeUntil("\r\n")
	case p.duration() || p.label():
	default:
		return p.line()
	}
	return nil
}

func (p *planReader) parenthesised() *text.Note {
	start := p.at
	var words []string
	p.at++
	for p.skipBlanks(); p.at < len(p.text) && p.text[p.at] != '('; p.skipBlanks() {
		if p.text[p.at] != ')' {
			words = append(words, strings.ToLower(p.takeUntil("(); \t\r\n")))
			continue
		}
		p.at++
		if len(words) == 0 {
			return &text.Note{Offset: start, Message: "the step names no action"}
		}
		p.framed = true
		return p.add(words, start)
	}
	return &text.Note{Offset: start, Message: "this parenthesis is never closed"}
}

// duration moves past "[1.000]" or "[D:1.00; C:0.10]" after a step.
func (p *planReader) duration() bool {
	ahead := *p
	if len(p.steps) == 0 || p.text[p.at] != '[' {
		return false
	}
	inside := ahead.takeUntil("]\r\n")[1:]
	if !strings.HasPrefix(p.text[ahead.at:], "]") || strings.Trim(inside, digits+" :;CD") != "" {
		return false
	}
	p.at = ahead.at + 1
	return true
}

const digits = "0123456789."

// label moves past "3:", "0.001:" or "step 3:", or past a list mark such as "3." or "-".
func (p *planReader) label() bool {
	rest := p.text[p.at:]
	if strings.HasPrefix(rest, "- (") || strings.HasPrefix(rest, "* (") {
		p.at++
		return true
	}
	if len(rest) > len("step") && strings.EqualFold(rest[:len("step")], "step") {
		rest = strings.TrimLeft(rest[len("step"):], " \t")
	}
	number := rest[:len(rest)-len(strings.TrimLeft(rest, digits))]
	time, err := strconv.ParseFloat(number, 64)
	rest = strings.TrimLeft(rest[len(number):], " \t")
	switch {
	case err != nil:
		return false
	case strings.HasPrefix(rest, ":"):
		p.time, rest = time, rest[1:]
	case strings.HasPrefix(rest, ")"):
		rest = rest[1:]
	case !strings.HasSuffix(number, ".") && !strings.HasPrefix(rest, "("):
		return false
	}
	p.at = len(p.text) - len(rest)
	return true
}

// line reads the rest of a line as a step without parentheses, or else as other text.
func (p *planReader) line() *text.Note {
	start := p.at
	line := strings.ToLower(p.takeUntil(";\r\n"))
	words := strings.Fields(line)
	labelled := !math.IsNaN(p.time)
	if len(words) == 0 {
		return nil
	}
	if !labelled && !p.isAction(words[0]) {
		p.prose(line, start)
		return nil
	}
	if last := words[len(words)-1]; len(words) > 1 && (isNumberIn(last, "(", ")") || isNumberIn(last, "[", "]")) {
		words, p.framed = words[:len(words)-1], true
	}
	p.framed = p.framed || labelled
	if len(words) == 1 && words[0] == "reach-goal" && !p.isAction(words[0]) {
		p.time = math.NaN() // FF ends a plan for a disjunctive goal with this step of its own
		return nil
	}
	return p.add(words, start)
}

func isNumberIn(word, opening, closing string) bool {
	return len(word) > 2 && strings.HasPrefix(word, opening) && strings.TrimLeft(word[1:], digits) == closing
}

func (p *planReader) prose(line string, offset int) {
	if p.lastProse == nil {
		p.lastProse = &text.Note{Offset: offset, Message: expectedStep}
		p.firstProse = cmp.Or(p.firstProse, p.lastProse)
	}
	// These announce a plan even if it has no steps.
	for _, phrase := range [...]string{"found legal plan", "the empty plan solves it", "plan length: 0 step"} {
		p.framed = p.framed || strings.Contains(line, phrase)
	}
}

func (p *planReader) add(words []string, offset int) *text.Note {
	if len(p.steps) > 0 && p.lastProse != nil {
		return p.lastProse
	}
	p.steps = append(p.steps, step{words, offset, p.time})
	p.time, p.lastProse = math.NaN(), nil
	return nil
}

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

// planFile is a plan as it is written.
type planFile struct {
	text  string
	steps []writtenStep // in the order in which they are taken
}

type writtenStep struct {
	start, end int32   // in the text; the start is at its "(", if it has one
	time       float64 // from its label, or NaN
}

func (s writtenStep) isTimed() bool { return !math.IsNaN(s.time) }

func (f *planFile) plan() plan {
	p := plan{length: len(f.steps), step: func(number int) string {
		s := f.steps[number-1]
		return strings.TrimPrefix(f.text[s.start:s.end], "(")
	}}
	if slices.ContainsFunc(f.steps, writtenStep.isTimed) {
		p.withNext = func(number int) bool { return f.steps[number-1].time == f.steps[number].time }
	}
	return p
}

func (f *planFile) offset(number int) int { return int(f.steps[number-1].start) }

// planReader reads steps in any of these forms, with or without a label such as "3:", "0.001:" or
// "step 3:" before them and a duration such as "[1.000]" after them:
//
//	(stack a b)
//	STACK A B       as FF prints it
//	stack a b (1)   as Fast Downward logs it, with its cost
//
// Other lines may stand before the first step and after the last, as in a planner's log.
type planReader struct {
	planFile
	at   int
	time float64 // of the label that awaits its step, or NaN

	resemblance func(line string) resemblance
	least       resemblance // that makes a step of a line with no other mark

	// framed is set when a step is marked by more than its first word, so that it stands out from
	// the lines around the plan.
	framed     bool
	firstProse *text.Note
	lastProse  *text.Note // the first since the latest step
}

const (
	expectedStep  = `expected a step such as "(action object ...)"`
	namesNoAction = "the step names no action"
)

func readPlan(meter *limit.Meter, content string, resemblance func(string) resemblance) (*planFile, *text.Note) {
	start, end, isLog := planInLog(content)
	fresh := planReader{planFile: planFile{text: content[:end]}, at: start, time: math.NaN(), resemblance: resemblance, framed: isLog}

	// A line that only starts like a step is other text beside marked steps, and else a faulty step.
	p := fresh
	p.least = wholeStep
	mistake := p.read(meter)
	if mistake != nil {
		p = fresh
		p.least = startsLikeStep
		mistake = p.read(meter)
	}
	if !slices.ContainsFunc(p.steps, func(s writtenStep) bool { return !s.isTimed() }) {
		slices.SortStableFunc(p.steps, func(a, b writtenStep) int { return cmp.Compare(a.time, b.time) })
	}
	return &p.planFile, mistake
}

func (p *planReader) read(meter *limit.Meter) *text.Note {
	const shortestLine = 16 // a guess, which keeps the room for steps within the size of the text
	p.steps = make([]writtenStep, 0, 1+min(strings.Count(p.text[p.at:], "\n"), len(p.text)/shortestLine))
	for p.skipBlanks(); p.at < len(p.text); p.skipBlanks() {
		start := p.at
		if mistake := p.item(); mistake != nil || meter.Spend(16+p.at-start) != nil {
			return mistake
		}
	}
	if p.framed {
		return nil
	}
	return p.firstProse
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
	p.at++
	if p.skipBlanks(); strings.HasPrefix(p.text[p.at:], ")") {
		return &text.Note{Offset: start, Message: namesNoAction}
	}
	for ; p.at < len(p.text) && p.text[p.at] != '('; p.at++ {
		switch p.text[p.at] {
		case ';':
			p.at += lineLength(p.text[p.at:]) - 1
		case ')':
			p.at++
			p.framed = true
			return p.add(start, p.at-1)
		}
	}
	return &text.Note{Offset: start, Message: "this parenthesis is never closed"}
}

// duration moves past "[1.000]" or "[D:1.00; C:0.10]" after a step.
func (p *planReader) duration() bool {
	if len(p.steps) == 0 || p.text[p.at] != '[' {
		return false
	}
	ahead := *p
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
	if number == "" {
		return false
	}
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
	line := strings.TrimRight(p.takeUntil(";\r\n"), " \t")
	step, hasCost := cutCost(line)
	labelled := !math.IsNaN(p.time)
	least := p.least
	if hasCost {
		least = startsLikeStep
	}
	switch {
	case !labelled && p.resemblance(step) < least:
		p.prose(strings.ToLower(line), start)
		return nil
	case strings.EqualFold(step, "reach-goal") && p.resemblance(step) == otherText:
		p.time, p.framed = math.NaN(), true // FF ends a plan for a disjunctive goal with this step of its own
		return nil
	}
	p.framed = p.framed || labelled || hasCost
	return p.add(start, start+len(step))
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

func (p *planReader) add(start, end int) *text.Note {
	if len(p.steps) > 0 && p.lastProse != nil {
		return p.lastProse
	}
	step := writtenStep{int32(start), int32(end), p.time}
	if last := len(p.steps) - 1; last >= 0 && !step.isTimed() && strings.Trim(p.text[p.steps[last].end:start], ") \t") == "" {
		step.time = p.steps[last].time // "1: (a) (b)" stamps both
	}
	p.steps = append(p.steps, step)
	p.time, p.lastProse = math.NaN(), nil
	return nil
}

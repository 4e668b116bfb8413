package validate

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/text"
)

// jsonStart matches the start of an object or of a list of strings, which no log has, after any Markdown fence.
var jsonStart = regexp.MustCompile(`^\s*(` + "```" + `\w*)?\s*(\{\s*["}]|\[\s*["\]])`)

// asJSON reports whether a plan is in JSON. It blanks out a fence, so that offsets stay as they are.
func asJSON(content string) (string, bool) {
	match := jsonStart.FindStringSubmatch(content)
	if match == nil || match[1] == "" {
		return content, match != nil
	}
	content = strings.Replace(content, match[1], strings.Repeat(" ", len(match[1])), 1)
	return strings.TrimRight(content, "` \t\r\n"), true
}

// jsonPlan is the object that plan --json prints, or its list of steps alone.
type jsonPlan struct {
	*json.Decoder
	meter   *limit.Meter
	text    string
	steps   []string
	offsets []int
	found   bool
	status  string
}

func (p *jsonPlan) plan() plan { return planOf(p.steps) }

func (p *jsonPlan) offset(number int) int { return p.offsets[number-1] }

func readJSONPlan(meter *limit.Meter, content string) (*jsonPlan, *text.Note) {
	p := &jsonPlan{Decoder: json.NewDecoder(strings.NewReader(content)), meter: meter, text: content}
	switch err := p.read(); {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, &text.Note{Offset: len(content), Message: "the JSON is cut short"}
	case err != nil:
		return nil, &text.Note{Offset: p.next(), Message: "the JSON is not a plan: " + err.Error()}
	case !p.found && p.status != "":
		return nil, &text.Note{Message: "the JSON holds no plan: its status is " + text.Quote(p.status)}
	case !p.found:
		return nil, &text.Note{Message: `the JSON has no list of steps under "plan"`}
	case p.next() < len(content):
		return nil, &text.Note{Offset: p.next(), Message: "more text follows the JSON"}
	}
	return p, nil
}

// next returns the offset of the next value.
func (p *jsonPlan) next() int {
	return len(p.text) - len(strings.TrimLeft(p.text[p.InputOffset():], " \t\r\n,:"))
}

func (p *jsonPlan) read() error {
	if p.text[p.next()] == '[' {
		return p.readSteps()
	}
	_, err := p.Token()
	for err == nil && p.More() {
		var key json.Token
		switch key, err = p.Token(); {
		case err != nil:
		case key == "plan" && strings.HasPrefix(p.text[p.next():], "["):
			err = p.readSteps()
		case key == "status":
			err = p.Decode(&p.status)
		default:
			err = p.Decode(new(json.RawMessage))
		}
	}
	return p.close(err)
}

func (p *jsonPlan) readSteps() error {
	p.steps, p.offsets, p.found = nil, nil, true
	_, err := p.Token()
	for err == nil && p.More() {
		offset, step := p.next(), ""
		if offset < len(p.text) && p.text[offset] != '"' {
			return errors.New(`expected a step such as "(action object ...)" in a string`)
		}
		err = cmp.Or(p.Decode(&step), p.meter.Spend(16+len(step)))
		p.steps, p.offsets = append(p.steps, step), append(p.offsets, offset)
	}
	return p.close(err)
}

// close reads the end of an object or a list, unless there has been an error.
func (p *jsonPlan) close(err error) error {
	if err == nil {
		_, err = p.Token()
	}
	return err
}

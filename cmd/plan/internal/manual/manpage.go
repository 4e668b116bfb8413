package manual

import (
	"fmt"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/exit"
)

// ManPage returns plan(1) in roff. It has no date, so that a release builds the same on any day.
func (m *Manual) ManPage() []byte {
	page := fmt.Appendf(nil, ".TH PLAN 1 \"\" \"Cairn %s\" \"User Commands\"\n.nh\n.ad l\n", roff(base.Version()))
	page = append(page, ".SH NAME\nplan \\- find, validate and compare plans for tasks in classical PDDL\n.SH SYNOPSIS\n.nf\n"...)
	for _, c := range append([]command{m.main}, m.subcommands...) {
		page = fmt.Appendf(page, "%s\n", roff(c.Usage))
	}
	page = appendCommand(append(page, ".fi\n.SH DESCRIPTION\n"...), m.main)
	for _, c := range m.subcommands {
		page = appendCommand(fmt.Appendf(page, ".SH \"PLAN %s\"\n", strings.ToUpper(c.name)), c)
	}
	page = append(page, ".SH \"EXIT STATUS\"\n"...)
	for _, meaning := range exit.Meanings {
		page = fmt.Appendf(page, ".TP\n.B %d\n%s\n", meaning.Code, meaning.Sentence)
	}
	return append(page, ".SH \"SEE ALSO\"\nThe manual in the folder docs of the release.\n"...)
}

func appendCommand(page []byte, c command) []byte {
	page = fmt.Appendf(page, "%s\n", roff(c.About))
	for _, group := range c.Groups {
		page = fmt.Appendf(page, ".SS \"%s\"\n", roff(group.Title))
		for _, flag := range group.Flags {
			term := `\fB` + roff(strings.Join(flag.Spellings(), ", ")) + `\fR`
			if flag.Value != "" {
				term += ` \fI` + roff(flag.Value) + `\fR`
			}
			page = fmt.Appendf(page, ".TP\n%s\n%s\n", term, roff(flag.Meaning))
		}
	}
	for section := range strings.SplitSeq(strings.TrimSpace(c.Sections), "\n\n") {
		if section != "" {
			page = fmt.Appendf(page, ".PP\n.nf\n%s\n.fi\n", roff(section))
		}
	}
	if len(c.Examples) > 0 {
		page = fmt.Appendf(page, ".SS Examples\n.nf\n%s\n.fi\n", roff(strings.Join(c.Examples, "\n")))
	}
	return page
}

// roff escapes text so that it prints as it is, and can be copied into a shell.
func roff(text string) string {
	escaped := strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "`", `\(ga`, "\n.", "\n\\&.").Replace("\n" + text)
	return escaped[1:]
}

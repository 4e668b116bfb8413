package sexpr

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/cairn-planner/cairn/internal/text"
)

// imbalance is a section whose parentheses do not balance.
type imbalance struct {
	section Node
	offset  int // where that shows
	missing int // closing parentheses; negative if there are too many
	later   int // more of the same, which showed further on

	// intruder is the section that starts at the offset, if any, and holder the list around it that stands
	// directly in the definition.
	intruder, holder Node
}

// unbalanced notes that the latest section lacks closing parentheses, or has too many.
func (s *scanner) unbalanced(found imbalance) {
	found.section = s.section
	last := len(s.imbalances) - 1
	if last < 0 || s.imbalances[last].section != s.section {
		s.Damaged = append(s.Damaged, s.section)
	} else if s.imbalances[last].missing > 0 == (found.missing > 0) {
		s.imbalances[last].later += found.missing
		return
	}
	s.imbalances = append(s.imbalances, found)
}

// reportImbalances gives a fault for each damaged section. If the file balances as a whole, no parenthesis
// is missing or in excess: one is in the wrong place, which is one fault for the two sections.
func (s *scanner) reportImbalances() {
	total := 0
	for _, im := range s.imbalances {
		total += im.missing + im.later
	}
	for rest := s.imbalances; len(rest) > 0 && len(s.Faults) < maxFaults; {
		first, count := rest[0], 1
		if total != 0 {
			s.fault(cmp.Or(s.commentedOut(first), s.locate(first).Note))
			for count < len(rest) && rest[count].section == first.section {
				count++
			}
		} else {
			for open := first.missing + first.later; open != 0; count++ {
				open += rest[count].missing + rest[count].later
			}
			partner := slices.IndexFunc(rest, func(im imbalance) bool { return im.missing > 0 != (first.missing > 0) })
			s.fault(s.misplaced(first, rest[partner]))
		}
		rest = rest[count:]
	}
	s.Abandoned = s.Abandoned || len(s.Damaged) >= maxFaults
}

func (s *scanner) locate(im imbalance) finding {
	b := newBalancer(s.file, s.offset(im.section), im.offset)
	if im.missing > 0 {
		return b.findMissing(im.missing)
	}
	return b.findExcess()
}

// commentedOut looks for a comment that ends in just the closing parentheses that a section lacks.
func (s *scanner) commentedOut(im imbalance) text.Note {
	for at := s.offset(im.section); at < im.offset && im.missing > 0; at++ {
		if s.text[at] != ';' {
			continue
		}
		end := endOfLine(s.text, at)
		comment := bytes.TrimSpace(s.text[at:end])
		excess := bytes.Count(comment, []byte(")")) - bytes.Count(comment, []byte("("))
		body := bytes.TrimRight(comment, ")")
		isSmiley := bytes.HasSuffix(body, []byte(":")) || bytes.HasSuffix(body, []byte("-"))
		if excess > 0 && excess == im.missing+im.later && len(comment)-len(body) >= excess && !isSmiley {
			return text.Note{Offset: at + len(comment) - excess, Message: `this ")" is part of a comment, so it closes nothing: move it before the ";"`}
		}
		at = end
	}
	return text.Note{}
}

func (s *scanner) offset(n Node) int { return int(s.tree.nodes[n].offset) }

// misplaced describes two imbalances that cancel out.
func (s *scanner) misplaced(first, partner imbalance) text.Note {
	here, there := s.locate(first), s.file.Line(s.locate(partner).Offset)
	name := func(list Node) string { return listName(s.file, s.tree.Word(list+1), s.offset(list)) }
	intruder := text.Quote("(" + s.tree.Word(first.intruder+1) + " ...)")
	move := fmt.Sprintf(`is closed too late: move a ")" from line %d to here`, there)
	switch {
	case first.holder != 0 && !s.tree.Head(first.holder).isSection() && s.tree.Head(first.holder) != Problem && s.tree.Head(first.holder) != Domain:
		return text.Note{Offset: s.offset(first.holder), Message: fmt.Sprintf(
			"%s lies inside %s, but sections stand directly in the definition", intruder, name(first.holder))}
	case first.missing < 0 && here.list != "":
		here.Message = fmt.Sprintf(`this ")" ends %s too early: move it to line %d`, here.list, there)
	case first.missing < 0:
		here.Message = fmt.Sprintf(`a ")" here or a little earlier ends the definition too early: move it to line %d`, there)
	case first.holder != 0 && here.list == name(first.holder):
		here.Message = fmt.Sprintf("%s lies inside %s, which %s", intruder, here.list, move)
	default:
		here.Message = cmp.Or(here.list, "a list") + " " + move
	}
	return here.Note
}

func listName(file *text.File, head string, offset int) string {
	return fmt.Sprintf("the %s of line %d", text.Quote("("+head), file.Line(offset))
}

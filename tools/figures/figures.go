package main

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/text"
	"github.com/cairn-planner/cairn/pddl/ground"
	"github.com/cairn-planner/cairn/search"
	"github.com/cairn-planner/cairn/search/graphplan"
)

// figures lists the regions of the page. The literal numbers below are the paper's.
var figures = []struct {
	region string
	draw   func(*lab) string
}{
	{"setting", (*lab).setting},
	{"figure 5", (*lab).figure5},
	{"figure 6", (*lab).figure6},
	{"figure 7", (*lab).figure7},
	{"figure 8", (*lab).figure8},
	{"figure 9", (*lab).figure9},
	{"figure 10", (*lab).figure10},
	{"figure 11", (*lab).figure11},
	{"figure 12", (*lab).figure12},
	{"figure 13", (*lab).figure13},
	{"hanoi's first entry", (*lab).hanoiFirstEntry},
}

func (l *lab) setting() string {
	return fmt.Sprintf("Measured on %s/%s with %d cores and %s, on one thread, with %v for each run.\n",
		runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version(), l.timeLimit)
}

func stack(n int) *task { return generated(generate.Stack(n, 1)) }
func tyres(n int) *task { return generated(generate.Tyreworld(n)) }
func hanoi(n int) *task { return generated(generate.Hanoi(n)) }

func (l *lab) large(letter string) *task {
	return l.published("paper/blocks/large-" + letter + ".pddl")
}

// seconds adds the unit to a time of the paper.
func seconds(theirs string) string {
	if theirs == unsolved {
		return theirs
	}
	return theirs + " s"
}

// orderingRow is a row of Figures 5 to 7.
type orderingRow struct {
	name                        string
	task                        *task
	actions, entriesE, entriesH int
	secondsE, secondsH          string
}

func (l *lab) compareOrderings(rows []orderingRow) string {
	t := newTable("Task", "Actions", "Entries, ≤e", "Entries, ≤h", "Same agenda", "Time, ≤e", "Time, ≤h")
	for _, row := range rows {
		ours := [6]any{skipped, skipped, skipped, skipped, skipped, skipped}
		if row.task != nil {
			e, h := l.order(row.task, cairn.OrderingE), l.order(row.task, cairn.OrderingH)
			if l.err != nil {
				return ""
			}
			same := map[bool]string{true: "yes", false: "no"}[slices.EqualFunc(e.entries, h.entries, slices.Equal)]
			ours = [6]any{h.task.NumActions(), len(e.entries), len(h.entries), same, milliseconds(e.time), milliseconds(h.time)}
		}
		t.row(row.name, beside(ours[0], row.actions), beside(ours[1], row.entriesE), beside(ours[2], row.entriesH),
			ours[3], beside(ours[4], seconds(row.secondsE)), beside(ours[5], seconds(row.secondsH)))
	}
	return t.String()
}

func (l *lab) figure5() string {
	return l.compareOrderings([]orderingRow{
		{"bw_large_a", l.large("a"), 162, 1, 1, "0.69", "0.07"},
		{"bw_large_b", l.large("b"), 242, 5, 5, "1.45", "0.11"},
		{"bw_large_c", l.large("c"), 450, 7, 7, "4.85", "0.22"},
		{"bw_large_d", l.large("d"), 722, 11, 11, "14.18", "0.35"},
		{"parcplan", generated(parcplan), 1960, 4, 4, "25.84", "1.47"},
		{"stack_20", stack(20), 800, 19, 19, "6.91", "0.36"},
		{"stack_40", stack(40), 3200, 39, 39, "160.00", "1.74"},
		{"stack_60", stack(60), 7200, 59, 59, "840.42", "4.85"},
		{"stack_80", stack(80), 12800, 79, 79, unsolved, "11.38"},
	})
}

func (l *lab) figure6() string {
	return l.compareOrderings([]orderingRow{
		{"fixit1", tyres(1), 26, 6, 6, "0.05", "0.01"},
		{"fixit2", tyres(2), 59, 6, 6, "0.20", "0.03"},
		{"fixit3", tyres(3), 108, 6, 6, "0.45", "0.06"},
		{"fixit4", tyres(4), 173, 6, 6, "0.84", "0.10"},
		{"fixit5", tyres(5), 254, 6, 6, "1.56", "0.15"},
		{"fixit10", tyres(10), 899, 6, 6, "16.29", "0.64"},
		{"hanoi3", hanoi(3), 48, 3, 3, "0.05", "0.02"},
		{"hanoi4", hanoi(4), 90, 4, 4, "0.10", "0.04"},
		{"hanoi5", hanoi(5), 150, 5, 5, "0.19", "0.08"},
		{"hanoi6", hanoi(6), 231, 6, 6, "0.35", "0.12"},
		{"hanoi7", hanoi(7), 336, 7, 7, "0.63", "0.19"},
		{"fridge", l.published("paper/fridge/p-5fridges-5screws.pddl"), 779, 2, 2, "0.77", "0.55"},
	})
}

func (l *lab) figure7() string {
	return l.compareOrderings([]orderingRow{
		{"bull", l.published("paper/bulldozer/big-bull1.pddl"), 61, 2, 1, "0.09", "0.03"},
		{"sched6", l.published("ipc/schedule/probschedule-4-1.pddl"), 104, 1, 4, "1.0", "0.12"},
		{"wood1", l.published("paper/woodshop/wood1.pddl"), 15, 1, 3, "0.03", "0.01"},
		{"wood2", l.published("paper/woodshop/wood2.pddl"), 15, 6, 5, "0.03", "0.01"},
	})
}

func (l *lab) figure8() string {
	task := generated(parcplan)
	var text strings.Builder
	o := l.order(task, cairn.OrderingH)
	for i, entry := range o.entries {
		fmt.Fprintf(&text, "    %d:", i+1)
		for _, goal := range entry {
			text.WriteString(" " + o.task.FactName(goal))
		}
		text.WriteString("\n")
	}
	t := newTable("Configuration", "Actions in the plan", "Actions tried", "Time")
	alone, g, gr := l.solve(task, plain), l.solve(task, withG), l.solve(task, withGR)
	t.row("Graphplan", alone.length(), beside(alone.tried(), "52,893"), beside(alone.time(), "47 s"))
	t.row("+G", beside(g.length(), 20), beside(g.tried(), 70), beside(g.time(), "14 s"))
	t.row("+G+R", gr.length(), gr.tried(), beside(gr.time(), "under 8 s"))
	return text.String() + "\n" + t.String()
}

func (l *lab) figure9() string {
	t := newTable("Task", "Length", "Length, +G", "Graphplan", "+G", "+G+R", "+G+R+L")
	s := series{lab: l}
	for _, row := range []struct {
		letter          string
		length, lengthG any
		seconds         [4]string
	}{
		{"a", 12, 12, [...]string{"0.70", "0.74", "0.58", "0.34"}},
		{"b", 18, 22, [...]string{"26.71", "0.86", "0.55", "0.52"}},
		{"c", unsolved, 48, [...]string{unsolved, "7.34", "2.42", "2.58"}},
		{"d", unsolved, 54, [...]string{unsolved, "11.62", "3.74", "3.81"}},
	} {
		lengths := [4]any{skipped, skipped, skipped, skipped}
		times := lengths
		if task := l.large(row.letter); task != nil {
			for c := range withGRL + 1 {
				r := s.solve(task, c)
				lengths[c], times[c] = r.length(), r.time()
			}
		}
		cells := []any{"bw_large_" + row.letter, beside(lengths[plain], row.length), beside(lengths[withG], row.lengthG)}
		for c, theirs := range row.seconds {
			cells = append(cells, beside(times[c], seconds(theirs)))
		}
		t.row(cells...)
	}
	return t.String()
}

func (l *lab) figure10() string {
	t := newTable("Blocks", "Graphplan", "+G", "+G+R")
	s := series{lab: l}
	for _, n := range []int{10, 12, 13, 20, 40, 60, 80, 100} {
		t.row(n, s.solve(stack(n), plain).time(), s.solve(stack(n), withG).time(), s.solve(stack(n), withGR).time())
	}
	return t.String()
}

func (l *lab) figure11() string {
	t := newTable("Task", "Time", "Reading and grounding", "Agenda", "Relevance and the rest", "Graphplan")
	for _, row := range []struct {
		name                      string
		task                      *task
		agenda, relevance, search int
	}{
		{"stack_20", stack(20), 16, 75, 7},
		{"stack_40", stack(40), 7, 90, 2},
		{"stack_60", stack(60), 4, 94, 1},
		{"stack_80", stack(80), 3, 96, 1},
		{"parcplan", generated(parcplan), 12, 76, 11},
	} {
		r := l.solve(row.task, withGR)
		share := func(part time.Duration) any {
			return r.cell(fmt.Sprintf("%.0f %%", 100*part.Seconds()/r.total.Seconds()))
		}
		percent := func(theirs int) string { return fmt.Sprint(theirs, " %") }
		t.row(row.name, r.time(), share(r.Stats.ParseTime+r.Stats.GroundTime), beside(share(r.Stats.AgendaTime), percent(row.agenda)),
			beside(share(r.Stats.SearchTime-r.inGraphplan), percent(row.relevance)), beside(share(r.inGraphplan), percent(row.search)))
	}
	return t.String()
}

func (l *lab) figure12() string {
	t := newTable("Tyres", "Graphplan", "+G+R", "+G+R+L", "Tried, Graphplan", "Tried, +G+R+L")
	s := series{lab: l}
	for i, theirs := range [][5]string{
		{"0.10 s, 12/19", "0.15 s, 14/19", "0.16 s, 17/19", "1,298", "88"},
		{"17.47 s, 18/30", "0.41 s, 24/32", "0.32 s, 30/34", "1,290,182", "210"},
		{unsolved, "2.87 s, 32/44", "0.63 s, 41/46", unsolved, "366"},
		{unsolved, unsolved, "1.12 s, 52/60", unsolved, "565"},
		{unsolved, unsolved, "1.93 s, 63/73", unsolved, "807"},
		{unsolved, unsolved, "3.42 s, 73/85", unsolved, "1,092"},
		{unsolved, unsolved, "4.81 s, 84/98", unsolved, "1,420"},
		{unsolved, unsolved, "8.07 s, 95/121", unsolved, "1,791"},
		{unsolved, unsolved, "11.27 s, 106/124", unsolved, "2,205"},
		{unsolved, unsolved, "16.89 s, 118/136", unsolved, "2,662"},
	} {
		summary := func(r run) any { return r.cell(fmt.Sprintf("%v, %v/%v", r.time(), r.steps(), r.length())) }
		task := tyres(i + 1)
		alone, gr, grl := s.solve(task, plain), s.solve(task, withGR), s.solve(task, withGRL)
		t.row(i+1, beside(summary(alone), theirs[0]), beside(summary(gr), theirs[1]), beside(summary(grl), theirs[2]),
			beside(alone.tried(), theirs[3]), beside(grl.tried(), theirs[4]))
	}
	return t.String()
}

func (l *lab) figure13() string {
	t := newTable("Discs", "Steps", "Steps, +G", "Graphplan", "+G", "Tried", "Tried, +G")
	s := series{lab: l}
	for i, theirs := range [][2]string{
		{"0.02", "0.02"}, {"0.08", "0.07"}, {"0.33", "0.25"}, {"1.57", "3.10"}, {"9.71", "88.45"}, {"69.44", "2339.94"},
	} {
		alone, g := s.solve(hanoi(i+2), plain), s.solve(hanoi(i+2), withG)
		t.row(i+2, alone.steps(), g.steps(), beside(alone.time(), seconds(theirs[0])), beside(g.time(), seconds(theirs[1])),
			alone.tried(), g.tried())
	}
	return t.String()
}

// hanoiFirstEntry solves the first entry as it is, and again with the goal of the whole state in
// which its plan ends.
func (l *lab) hanoiFirstEntry() string {
	t := newTable("Discs", "Steps", "Tried for the entry's one goal", "Tried for the state it ends in")
	for discs := 3; discs <= 6; discs++ {
		o := l.order(hanoi(discs), cairn.OrderingH)
		if l.err != nil {
			return ""
		}
		first, ok := l.searchFor(o.task, o.entries[0])
		if !ok {
			break
		}
		simulator, state, next := o.task.NewSimulator(), o.task.Initial(), o.task.Initial()
		for _, action := range first.Plan {
			simulator.Apply(state, action, next)
			state, next = next, state
		}
		whole, ok := l.searchFor(o.task, state.AppendFacts(nil))
		if !ok {
			break
		}
		t.row(discs, first.Stats.TimeSteps, text.Grouped(first.Stats.ActionsTried), text.Grouped(whole.Stats.ActionsTried))
	}
	return t.String()
}

func (l *lab) searchFor(task *ground.Task, goal []ground.Fact) (result search.Result, solved bool) {
	ctx, cancel := context.WithTimeout(context.Background(), l.timeLimit)
	defer cancel()
	result, err := graphplan.New().Search(ctx, search.Problem{Task: task, Start: task.Initial(), Goal: goal})
	return result, err == nil && result.Outcome == search.Solved
}

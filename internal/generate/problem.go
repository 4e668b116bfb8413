package generate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const namesPerLine = 12

// problem collects the lines of a problem's three lists.
type problem struct {
	objects, init, goal []string
}

// declare adds objects of a type; "" leaves them untyped.
func (p *problem) declare(typeName string, names ...string) {
	for chunk := range slices.Chunk(names, namesPerLine) {
		line := strings.Join(chunk, " ")
		if typeName != "" {
			line += " - " + typeName
		}
		p.objects = append(p.objects, line)
	}
}

func (p *problem) holds(predicate string, arguments ...string) {
	p.init = append(p.init, atom(predicate, arguments))
}

func (p *problem) wants(predicate string, arguments ...string) {
	p.goal = append(p.goal, atom(predicate, arguments))
}

// task writes the problem out and pairs it with its domain.
func (p *problem) task(kind string, size int, domain string) Task {
	name := kind + "-" + strconv.Itoa(size)
	text := fmt.Sprintf("(define (problem %s)\n  (:domain %s)\n  (:objects%s)\n  (:init%s)\n  (:goal (and%s)))\n",
		name, domain, indented(p.objects), indented(p.init), indented(p.goal))
	return Task{Name: name, Domain: domainText(domain), Problem: text}
}

func atom(predicate string, arguments []string) string {
	return "(" + strings.Join(append([]string{predicate}, arguments...), " ") + ")"
}

func indented(lines []string) string {
	const newLine = "\n    "
	return newLine + strings.Join(lines, newLine)
}

// numbered returns prefix1 to prefixN.
func numbered(prefix string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i+1)
	}
	return names
}
